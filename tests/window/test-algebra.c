/* The text of an algebra document, beside its net. */
#include "pn-ui-results.h"

#include "app/document/pn-document-file.h"

#include <string.h>

static GtkTextBuffer *get_buffer(void) {
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(pn_ui_find_in(pn_ui_find("PnAlgebraView"), "GtkTextView")));
}

/* Whether just these parts of the text, joined by bars, carry the tag. */
static gboolean is_tagged(const char *name, const char *want) {
  GtkTextBuffer *buffer = get_buffer();
  GtkTextTag *tag = gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), name);
  g_autoptr(GString) got = g_string_new(NULL);
  GtkTextIter at;
  gtk_text_buffer_get_start_iter(buffer, &at);
  do {
    if (gtk_text_iter_starts_tag(&at, tag) && got->len > 0)
      g_string_append_c(got, '|');
    if (gtk_text_iter_has_tag(&at, tag))
      g_string_append_unichar(got, gtk_text_iter_get_char(&at));
  } while (gtk_text_iter_forward_char(&at));
  return g_str_equal(got->str, want);
}

static gboolean has_transition(const char *name) {
  return pn_net_find(pn_document_get_net(pn_ui_document()), PN_KIND_TIMED, name) != NULL;
}

static gboolean text_holds(const char *part) {
  return strstr(pn_document_get_text(pn_ui_document()), part) != NULL;
}

static void open_text(const char *name, const char *text) {
  g_autofree char *path = pn_ui_scratch_path(name);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  pn_ui_open_path(path);
}

static void test_typing(void) {
  /* With a tab before it, for Ctrl+Home to go to. */
  pn_ui_open_example("loop-1.dtsi");
  open_text("typed.dtsi", "// Ещё\nmain ({â}, 1/2).");
  pn_ui_wait_until(is_tagged("can-fire", "({â}, 1/2)"));
  pn_ui_click("Algebra text");
  pn_ui_keys("ctrl+End BackSpace");
  pn_ui_type("; Then.");
  pn_ui_find("Line 2, column 18: There is no term “Then”.");
  g_assert_true(is_tagged("fault", "Then") && is_tagged("ready", ""));
  g_assert_false(gtk_widget_is_sensitive(pn_ui_find("Edit as Net")));
  pn_ui_wait_until(has_transition("a_1"));
  pn_ui_screenshot("algebra-fault");

  pn_ui_keys("ctrl+Home F8");
  pn_ui_type("({b}, 0,25)");
  pn_ui_wait_until(has_transition("b"));
  pn_ui_find("3 places, 2 transitions");
  g_assert_true(is_tagged("fault", ""));
  g_assert_true(is_tagged("comment", "// Ещё") && is_tagged("keyword", "main") && is_tagged("action", "â|b"));
  pn_ui_keys("ctrl+s");
  g_autofree char *path = pn_ui_scratch_path("typed.dtsi"), *saved = NULL;
  pn_ui_wait_until((g_free(saved), g_file_get_contents(path, &saved, NULL, NULL)) &&
                   g_str_equal(saved, "// Ещё\nmain ({â}, 1/2); ({b}, 0,25)."));
}

static void test_wrong_at_first(void) {
  open_text("wrong.stafp", "main (a, 1/2)");
  pn_ui_find_in(GTK_WIDGET(pn_ui_show_pane("states")), "Line 1, column 14*");
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("PnAlgebraView"), "Line 1, column 14*"));
  g_assert_true(is_tagged("fault", ")"));
  pn_ui_type(".");
  pn_ui_wait_until(has_transition("a"));
}

/* The net on show is then the last good one, and its results would pass for the text's. */
static void test_no_results_for_a_wrong_text(void) {
  PnDocument *other = pn_ui_open_example("loop-2.dtsi"), *document = pn_ui_open_example("loop-1.dtsi");
  g_autofree char *good = g_strdup(pn_document_get_text(document));
  PnPane *pane = pn_ui_show_pane("steady");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_document_set_text(document, "main Nothing.");
  pn_ui_find_in(GTK_WIDGET(pane), "There is no term “Nothing”*");
  g_assert_true(has_transition("a"));
  pn_ui_keys("ctrl+shift+c");
  pn_ui_find("Could Not Export");
  pn_ui_keys("Escape");
  pn_page_compare(pn_ui_page(), other);
  pn_ui_find("There is no term “Nothing”*");
  pn_ui_screenshot("algebra-fault-compared");

  pn_page_set_mode(pn_ui_page(), PN_MODE_EDIT);
  pn_document_set_text(document, good);
  pn_ui_wait_until(pn_pane_get_state(pane) == PN_PANE_CURRENT);
}

static void test_marking(void) {
  pn_ui_open_example("shared-memory.dtsi");
  pn_ui_wait_until(is_tagged("can-fire", "({x1}, rho)|({x2}, rho)|({a, ^x1, ^x2}, rho)"));
  PnPane *pane = pn_ui_show_pane("structure");
  pn_pane_show_view(pane, "closed-classes");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_wait_until(is_tagged("can-fire", "({r1}, rho)|({r2}, rho)"));
  g_assert_true(
      is_tagged("ready", "({r1}, rho)|Stop|({r2}, rho)|Stop|({^y1}, weight l)|({^y2}, weight l)|Stop"));
  pn_ui_screenshot("algebra");
  pn_ui_set_dark(TRUE);
  pn_ui_resize(1024, 700);
  pn_ui_click("Syntax");
  pn_ui_find("Never ends");
  pn_ui_keys("Escape");
  pn_ui_wait_until(pn_ui_peek(NULL, "Never ends") == NULL);
  pn_ui_screenshot("algebra-dark");
}

static void test_animation(void) {
  pn_ui_open_example("forked.stafp");
  pn_ui_wait_until(has_transition("a"));
  pn_ui_click("Animate");
  pn_ui_wait_until(is_tagged("can-fire", "(a, 1/4)"));
  pn_ui_find("Next tick");
  g_assert_false(gtk_widget_is_sensitive(pn_ui_find("Stratify")));
  pn_ui_click_node(pn_ui_canvas(), "a");
  pn_ui_keys("f");
  pn_ui_wait_until(is_tagged("can-fire", "(b, 1/3)|(c, 1)"));
  pn_ui_screenshot("algebra-animated");
  pn_ui_click("Edit");
  pn_ui_wait_until(is_tagged("can-fire", "(a, 1/4)"));
}

static void test_parameter(void) {
  PnDocument *document = pn_ui_open_example("shared-memory.dtsi");
  pn_ui_wait_until(has_transition("r1"));
  pn_document_set_parameter(document, "rho", "0.3", TRUE);
  g_assert_true(text_holds("param rho = 0.3.\n"));
  pn_ui_click("Algebra text");
  pn_ui_keys("ctrl+z");
  pn_ui_wait_until(g_str_equal(
      pn_element_get(pn_net_find(pn_document_get_net(document), PN_KIND_PARAMETER, "rho"), PN_FIELD_VALUE),
      "1/2"));
  g_assert_true(text_holds("param rho = 1/2.\n"));
}

static void test_stratify_and_edit(void) {
  PnDocument *formula = pn_ui_open_example("nested.stafp");
  g_autofree char *original = g_strdup(pn_document_get_text(formula));
  pn_ui_click("Stratify");
  pn_ui_wait_until(text_holds("|| (((a, 1) [] (c, 1)); (d, 1))."));
  pn_ui_click("Stratify");
  pn_ui_find("The formula is stratified already.");
  pn_ui_screenshot("algebra-stratified");
  pn_ui_keys("ctrl+z");
  pn_ui_wait_until(g_str_equal(pn_document_get_text(formula), original));

  pn_ui_click("Edit as Net");
  pn_ui_wait_until(pn_ui_document() != formula);
  g_assert_null(pn_document_get_text(pn_ui_document()));
  g_assert_true(has_transition("d"));
  g_assert_true(pn_document_get_modified(pn_ui_document()));
  g_assert_true(pn_canvas_get_editable(pn_ui_canvas()));
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/algebra/typing", test_typing);
  pn_ui_add_test("/algebra/wrong-at-first", test_wrong_at_first);
  pn_ui_add_test("/algebra/no-results-for-a-wrong-text", test_no_results_for_a_wrong_text);
  pn_ui_add_test("/algebra/marking", test_marking);
  pn_ui_add_test("/algebra/animation", test_animation);
  pn_ui_add_test("/algebra/parameter", test_parameter);
  pn_ui_add_test("/algebra/stratify-and-edit", test_stratify_and_edit);
}
