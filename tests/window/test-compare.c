/* Compare mode, and the Quotient and Logic panes. */
#include "pn-ui-results.h"

#include "app/views/pn-graph-view.h"
#include "app/workers/pn-runner.h"

#include <glib/gstdio.h>
#include <unistd.h>

static void rest(void) {
  for (int round = 0; round < 3; round++) { /* the verdicts, their evidence, its layout */
    pn_ui_wait_until(pn_runner_count_workers() == 0);
    pn_ui_settle();
  }
}

static void shoot(const char *name) {
  if (g_getenv("PN_SCREENSHOTS"))
    pn_ui_point_at(pn_ui_window(), 200, 20);
  rest();
  pn_ui_screenshot(name);
}

static void compare_with(PnDocument *second) {
  pn_ui_resize(1024, 700);
  pn_page_compare(pn_ui_page(), second);
}

static void open_pair(const char *first, const char *second) {
  PnDocument *document = pn_ui_open_example(first), *other = pn_ui_open_example(second);
  pn_workspace_show(pn_ui_window(), document);
  compare_with(other);
}

static GtkWidget *get_side(guint side) {
  GtkCenterBox *box = GTK_CENTER_BOX(gtk_widget_get_parent(pn_ui_find("PnLattice")));
  return side ? gtk_center_box_get_end_widget(box) : gtk_center_box_get_start_widget(box);
}

static PnCanvas *get_canvas(guint side) {
  return PN_CANVAS(pn_ui_find_in(get_side(side), "PnCanvas"));
}

static PnOrnament get_ornament(guint side, const char *id) {
  return pn_ui_get_ornament_on(get_canvas(side), id);
}

static void show_exhibit(const char *title) {
  rest();
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnExhibits"), title));
  rest();
}

static void test_fit_clears_the_zoom_buttons(void) {
  PnNet *net = pn_test_net("place near; place far");
  pn_element_set_position(pn_net_lookup(net, "near"), (PnPoint){0, 0});
  pn_element_set_position(pn_net_lookup(net, "far"), (PnPoint){680, 480});
  compare_with(pn_ui_open_net(net));
  rest();
  GtkWidget *bar = gtk_widget_get_parent(pn_ui_find_in(get_side(0), "Zoom Out"));
  graphene_rect_t covered;
  g_assert_true(gtk_widget_compute_bounds(bar, pn_ui_sheet(get_canvas(0)), &covered));
  PnPoint far = pn_ui_locate(get_canvas(0), (PnPoint){700, 500});
  g_assert_true(far.x < covered.origin.x || far.y < covered.origin.y);
}

static void test_formula(void) {
  pn_ui_resize(1024, 700);
  pn_ui_click("Backward or forward");
  pn_ui_find("Step backward bisimulation: equivalent");
  pn_ui_find("<a>[1] <b> <c> true");
  pn_ui_find_in(get_side(1), "p1: fails, probability 1/2");
  g_assert_cmpint(get_ornament(1, "t2").light, ==, PN_LIGHT_CHOSEN);
  shoot("compare-formula");
  pn_ui_click("Next Stage");
  pn_ui_keys("space");
  pn_ui_find("3/3");
  g_assert_cmpint(get_ornament(0, "p3").tokens, ==, 1);
  g_assert_cmpint(get_ornament(1, "p5").tokens, ==, 1);
  show_exhibit("Step by step");
  shoot("compare-walk");
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnTableView"), "<b> <c> true"));
  pn_ui_find("2/3");
  PnTableView *walk = PN_TABLE_VIEW(pn_ui_find("PnTableView"));
  for (int times = 0; times < 2; times++)
    gtk_widget_activate_action(GTK_WIDGET(walk), "table.sort", "i", 0);
  rest();
  pn_ui_click("Next Stage");
  g_assert_cmpuint(pn_listing_get_row(pn_table_view_get_listing(walk), 0), ==, 2);
  g_assert_cmpuint(pn_table_view_get_chosen(walk), ==, 0);
  pn_ui_click("Show the Initial Marking");
  pn_ui_find("–/3");
  g_assert_false(get_ornament(1, "p5").has_tokens);
  pn_ui_click("step-backward");
  pn_ui_find("The markings of both nets fall into 6 classes.");
  pn_ui_click("net-isomorphism");
  pn_ui_find("Places and transitions number*");
  pn_ui_set_dark(TRUE);
  shoot("compare-structure-dark");
  pn_ui_set_dark(FALSE);
}

static void test_classes(void) {
  open_pair("documents.pnml", "documents-abstract.pnml");
  pn_ui_find("Largest difference in results");
  rest();
  pn_graph_view_choose(PN_GRAPH_VIEW(pn_ui_find("PnGraphView")), 2);
  pn_ui_find_in(get_side(1), "p1 + p3: K3");
  shoot("compare-classes");
  show_exhibit("Classes");
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnTableView"), "K4"));
  pn_ui_find_in(get_side(1), "p3 + p5: K4");
  show_exhibit("Steady state");
  shoot("compare-steady");
  pn_ui_click("Table");
  pn_ui_find("0.444444");
  show_exhibit("Transient");
  g_assert_cmpstr(pn_plot_get_id(pn_plot_view_get_plot(PN_PLOT_VIEW(pn_ui_find("PnPlotView")))), ==,
                  "transient");
  show_exhibit("Distribution of q");
  shoot("compare-distribution");
  pn_ui_click("fluid-trace");
  pn_ui_find("gr, tx, dt");
  shoot("compare-traces");
}

static void test_choosing_and_renaming(void) {
  pn_ui_open_example("cycle-bc.pnml");
  pn_ui_open_example("cycle-bb.pnml");
  pn_ui_click("Compare");
  pn_ui_click_widget(pn_ui_find_in(get_side(1), "cycle-bc.pnml"));
  pn_ui_find("Fluid trace equivalence: not equivalent");
  pn_ui_click_widget(pn_ui_find_in(get_side(1), "Actions"));
  pn_ui_click_widget(
      gtk_grid_get_child_at(GTK_GRID(pn_ui_find_in(pn_ui_find("GtkPopover"), "GtkGrid")), 2, 2));
  pn_ui_type("b");
  pn_ui_find("Net isomorphism: equivalent");
  pn_ui_find("Actions (1)");
  shoot("compare-renaming");
  PnDocument *second = pn_canvas_get_document(get_canvas(1));
  PnNet *net = pn_document_begin(second);
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (g_strcmp0(pn_element_get(pn_net_get(net, i), PN_FIELD_LABEL), "c") == 0)
      pn_element_set(pn_net_get(net, i), PN_FIELD_LABEL, "a");
  pn_document_commit(second);
  g_assert_null(pn_ui_peek(NULL, "Actions (1)"));
  pn_document_undo(second);
  pn_ui_find("Actions (1)");
  pn_ui_click("Hide");
  pn_ui_find("Net isomorphism: not equivalent");
  pn_ui_click("Reset");
  pn_ui_find_in(get_side(1), "Actions");
  g_assert_false(pn_document_can_undo(pn_canvas_get_document(get_canvas(1))));
  pn_ui_click_widget(pn_ui_find_in(get_side(1), "Choose a Net"));
  pn_ui_click("Open File…");
  g_autofree char *path = pn_test_source_path("data/examples/parallel-1.pnml");
  pn_ui_choose_file(path);
  pn_ui_find("The nets cannot be compared: the timing is continuous in net 1 and discrete in net 2.");
  shoot("compare-refused");
}

static void test_editing(void) {
  open_pair("cycle-bb.pnml", "cycle-split-bb.pnml");
  pn_ui_find("Fluid bisimulation: equivalent");
  rest();
  pn_ui_click_node(get_canvas(1), "t1");
  pn_ui_keys("Delete");
  pn_ui_find("Fluid bisimulation: not equivalent");
  pn_ui_keys("ctrl+z");
  pn_ui_find("Fluid bisimulation: equivalent");
}

static char *copy_example(const char *example, const char *name) {
  g_autofree char *source = g_build_filename("data", "examples", example, NULL);
  g_autofree char *text = pn_test_read_source(source);
  char *path = pn_ui_scratch_path(name);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

static void choose_file(const char *path) {
  pn_ui_click_widget(pn_ui_find_in(get_side(1), "Choose a Net"));
  pn_ui_click("Open File…");
  pn_ui_choose_file(path);
}

static void delete_node(const char *name) {
  pn_ui_click_node(pn_ui_canvas(), name);
  pn_ui_keys("Delete");
}

static void test_own_file(void) {
  pn_ui_resize(1024, 700);
  g_autofree char *path = copy_example("cycle-bb.pnml", "own.pnml");
  g_autofree char *soft = pn_ui_scratch_path("soft.pnml"), *hard = pn_ui_scratch_path("hard.pnml");
  g_assert_true(symlink(path, soft) == 0 && link(path, hard) == 0);
  PnDocument *document = pn_ui_open_path(path);
  delete_node("t1");
  pn_ui_keys("ctrl+3");
  shoot("compare-choices");
  const char *const names[][2] = {
      {soft, "soft.pnml (on disk)"}, {hard, "hard.pnml (on disk)"}, {path, "own.pnml (on disk)"}};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    choose_file(names[i][0]);
    pn_ui_find_in(pn_ui_find_in(get_side(1), "Choose a Net"), names[i][1]);
    rest();
    pn_ui_find("Fluid bisimulation: not equivalent");
  }
  pn_ui_find_in(get_side(0), "own.pnml (edited)");
  g_assert_cmpuint(g_list_model_get_n_items(pn_workspace_get_documents()), ==, 1);
  g_assert_false(pn_canvas_get_editable(get_canvas(1)));
  pn_ui_set_dark(TRUE);
  shoot("compare-own-file");

  /* With the focus on the copy, Save still means the edited net; and the copy follows the file. */
  pn_ui_click_node(get_canvas(1), "t1");
  pn_ui_keys("ctrl+s");
  pn_ui_find("Net isomorphism: equivalent");
  g_assert_false(pn_document_get_modified(document));
  pn_ui_keys("ctrl+z");
  g_assert_null(pn_net_find(pn_document_get_net(pn_canvas_get_document(get_canvas(1))), PN_KIND_TIMED, "t1"));
  g_unlink(path);
  pn_ui_find_in(get_side(1), "own.pnml (earlier version)");
}

static void test_saved_version(void) {
  g_autofree char *path = copy_example("loop-1.dtsi", "own.dtsi");
  PnDocument *document = pn_ui_open_path(path);
  pn_ui_keys("ctrl+3");
  pn_ui_click("own.dtsi (on disk)");
  pn_ui_find("Net isomorphism: equivalent");
  g_autofree char *other = pn_test_read_source("data/examples/shared-memory.dtsi");
  pn_document_set_text(document, other);
  pn_ui_find("Net isomorphism: not equivalent");
  pn_ui_click_widget(pn_ui_find_in(get_side(1), "Choose a Net"));
  pn_ui_click("Itself");
  pn_ui_find("Net isomorphism: equivalent");
}

static void test_file_with_edits_in_another_tab(void) {
  g_autofree char *first = copy_example("cycle-bb.pnml", "first.pnml");
  g_autofree char *second = copy_example("cycle-bb.pnml", "second.pnml");
  PnDocument *other = pn_ui_open_path(second);
  delete_node("t1");
  pn_ui_open_path(first);
  pn_ui_keys("ctrl+3");
  pn_ui_click("second.pnml (edited)");
  pn_ui_find("Net isomorphism: not equivalent");
  choose_file(second);
  pn_ui_find_in(get_side(1), "second.pnml (on disk)");
  pn_ui_find("Net isomorphism: equivalent");
  /* Without edits the tab is the file, and can be edited here. */
  pn_document_undo(other);
  choose_file(second);
  pn_ui_wait_until(pn_canvas_get_document(get_canvas(1)) == other);
}

static void test_keyboard_and_closing(void) {
  PnDocument *second = pn_ui_open_example("shared-memory-abstract.dtsi");
  pn_ui_open_example("shared-memory.dtsi");
  pn_page_compare(pn_ui_page(), second);
  pn_ui_find("Step trace equivalence: not equivalent");
  rest();
  gtk_widget_grab_focus(pn_ui_find("step-bisimulation"));
  pn_ui_keys("Down space");
  pn_ui_find("Step trace equivalence");
  shoot("compare-algebra");
  PnDocument *first = pn_ui_document();
  pn_workspace_show(pn_ui_window(), second);
  pn_ui_keys("ctrl+w");
  pn_ui_wait_until(pn_ui_document() == first);
  pn_ui_find("Compare With");
}

static void test_large_and_unbounded(void) {
  PnDocument *second = pn_ui_open_net(pn_test_net("place p tokens=25000; timed a in=p"));
  pn_ui_open_net(pn_test_net("place r tokens=25000; timed a in=r"));
  compare_with(second);
  pn_ui_click("Compare Now");
  pn_ui_find("The markings of both nets fall into 25001 classes.");
  shoot("compare-large");
  PnDocument *unbounded = pn_ui_open_net(pn_test_net("timed a out=p"));
  pn_ui_open_net(pn_test_net("timed a out=p*2"));
  compare_with(unbounded);
  pn_ui_find("Fluid bisimulation: undecided");
  pn_ui_find("Net isomorphism: not equivalent");
  shoot("compare-unbounded");
}

static void test_quotient_pane(void) {
  pn_ui_resize(1024, 700);
  PnDocument *document = pn_ui_open_example("documents-abstract.pnml");
  PnPane *pane = pn_ui_show_pane("quotient");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_click("p1 + p3; p1 + p4");
  pn_ui_wait_until(pn_ui_get_ornament("p3").tokens == 1);
  shoot("quotient");
  pn_pane_show_view(pane, "Q");
  pn_ui_find("-3");
  shoot("quotient-matrix");
  pn_pane_show_view(pane, "coloured");
  pn_ui_wait_until(pn_graph_view_get_drawing(PN_GRAPH_VIEW(pn_pane_get_view(pane))) != NULL);
  pn_ui_click("Open as Net");
  pn_ui_wait_until(pn_ui_document() != document);
  g_assert_cmpuint(pn_net_count(pn_document_get_net(pn_ui_document()), PN_KIND_PLACE), ==, 4);
  compare_with(document);
  pn_ui_find("Fluid bisimulation: equivalent");
  shoot("quotient-net");
  pn_ui_open_example("late-choice-2.pnml");
  pane = pn_ui_show_pane("quotient");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_pick(pane, "Relation", "Step backward");
  pn_ui_find("p2; p3");
  shoot("quotient-discrete");
}

static void test_logic_pane(void) {
  pn_ui_resize(1024, 700);
  pn_ui_open_example("documents.pnml");
  PnPane *pane = pn_ui_show_pane("logic");
  pn_ui_find("Type a formula, such as <dt> true.");
  pn_ui_click_widget(pn_ui_find_in(GTK_WIDGET(pane), "formula"));
  pn_ui_type("<tx>[1] true");
  pn_ui_find("holds");
  pn_ui_find("p1 + p4");
  shoot("logic");
  pn_ui_pick(pane, "Logic", "HML-flt");
  pn_ui_find("is not a formula of HML-flt*");
  pn_ui_click_widget(pn_ui_find_in(GTK_WIDGET(pane), "formula"));
  pn_ui_keys("ctrl+a");
  pn_ui_type("<gr> true");
  pn_ui_enter(pane, "Sojourn times", "1/3, 1");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find("2/3");
  shoot("logic-value");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/compare/formula", test_formula);
  pn_ui_add_test("/compare/fit-clears-the-zoom-buttons", test_fit_clears_the_zoom_buttons);
  pn_ui_add_test("/compare/classes", test_classes);
  pn_ui_add_test("/compare/choosing-and-renaming", test_choosing_and_renaming);
  pn_ui_add_test("/compare/editing", test_editing);
  pn_ui_add_test("/compare/own-file", test_own_file);
  pn_ui_add_test("/compare/saved-version", test_saved_version);
  pn_ui_add_test("/compare/file-with-edits-in-another-tab", test_file_with_edits_in_another_tab);
  pn_ui_add_test("/compare/keyboard-and-closing", test_keyboard_and_closing);
  pn_ui_add_test("/compare/large-and-unbounded", test_large_and_unbounded);
  pn_ui_add_test("/compare/quotient-pane", test_quotient_pane);
  pn_ui_add_test("/compare/logic-pane", test_logic_pane);
}
