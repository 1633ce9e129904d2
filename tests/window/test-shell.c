/* The first view, tabs, modes and the menu. */
#include "pn-ui-results.h"

#include "app/document/pn-workspace.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

static gboolean has_text(GtkWidget *widget, gconstpointer data) {
  return GTK_IS_LABEL(widget) && *gtk_label_get_text(GTK_LABEL(widget));
}

static gboolean is_nameless(GtkWidget *widget, gconstpointer data) {
  gboolean is_control =
      GTK_IS_BUTTON(widget) || GTK_IS_ENTRY(widget) || GTK_IS_SCALE(widget) || GTK_IS_DROP_DOWN(widget);
  return is_control && gtk_widget_get_mapped(widget) && !pn_widget_search(widget, has_text, NULL) &&
         !gtk_test_accessible_has_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

static void assert_named(const char *part) {
  GtkWidget *nameless = pn_widget_search(pn_ui_find(part), is_nameless, NULL);
  g_assert_cmpstr(nameless ? G_OBJECT_TYPE_NAME(nameless) : NULL, ==, NULL);
}

static void test_example(void) {
  pn_ui_resize(1024, 700);
  pn_ui_screenshot("start");
  pn_ui_click("Document preparation");
  pn_ui_find("documents.pnml");
  pn_ui_find("place “p1”, tokens 1");
  pn_ui_settle();
  pn_ui_click_node(pn_ui_canvas(), "t1");
  pn_ui_find("Servers");
  pn_ui_screenshot("editor");
  assert_named("AdwHeaderBar");
  assert_named("PnCanvas");
  assert_named("PnInspector");

  pn_ui_keys("F6");
  g_assert_true(
      gtk_widget_is_ancestor(gtk_root_get_focus(GTK_ROOT(pn_ui_window())), pn_ui_find("PnInspector")));
  pn_ui_keys("F9");
  g_assert_null(pn_ui_peek(NULL, "PnInspector"));
}

static void test_pair(void) {
  pn_ui_set_dark(TRUE);
  pn_ui_screenshot("start-dark");
  pn_ui_click("Concurrent or sequential");
  pn_ui_wait_until(pn_ui_page() && pn_page_get_mode(pn_ui_page()) == PN_MODE_COMPARE);
  g_assert_cmpuint(g_list_model_get_n_items(pn_workspace_get_documents()), ==, 2);
  pn_ui_keys("ctrl+1");
  pn_ui_screenshot("editor-dark");
}

static void test_no_edits_while_animating(void) {
  pn_ui_open_example("documents.pnml");
  pn_ui_click_node(pn_ui_canvas(), "p1");
  pn_ui_keys("plus ctrl+c");
  g_autoptr(PnStudy) study = pn_study_ref(pn_document_get_study(pn_ui_document()));
  pn_ui_keys("ctrl+2 ctrl+z ctrl+v ctrl+a Delete ctrl+l");
  g_assert_true(pn_document_get_study(pn_ui_document()) == study);
  pn_ui_keys("ctrl+1 ctrl+z");
  g_assert_false(pn_document_can_undo(pn_ui_document()));
}

static void test_close_during_analysis(void) {
  PnDocument *document = pn_ui_open_example("kanban.pnml");
  g_object_add_weak_pointer(G_OBJECT(document), (gpointer *)&document);
  pn_document_set_parameter(document, "N", "8", TRUE);
  PnPane *pane = pn_ui_show_pane("steady");
  pn_pane_run(pane);
  g_assert_cmpint(pn_pane_get_state(pane), ==, PN_PANE_WORKING);
  pn_ui_keys("ctrl+w");
  pn_ui_click("Discard");
  pn_ui_find("New Net");
  pn_ui_wait_until(document == NULL && pn_runner_count_workers() == 0);
}

static void test_help(void) {
  pn_ui_keys("F1");
  GtkWidget *help = pn_ui_find("PnHelp");
  pn_ui_click_widget(pn_ui_find_in(help, "Search"));
  pn_ui_type("rubber band");
  pn_ui_wait_until(!pn_ui_peek(help, "nets.md"));
  pn_ui_find_in(help, "Selecting and arranging");
  pn_ui_screenshot("help");
  pn_ui_keys("Escape");
  pn_ui_wait_until(!pn_ui_peek(NULL, "PnHelp"));

  pn_ui_click("Main Menu");
  pn_ui_click("Keyboard Shortcuts");
  pn_ui_find_in(pn_ui_find("GtkShortcutsWindow"), "Ctrl");
  pn_ui_screenshot("shortcuts");
  pn_ui_keys("Escape");
  pn_ui_click("Main Menu");
  pn_ui_click("About Penstock");
  pn_ui_find("AdwAboutWindow");
  pn_ui_screenshot("about");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/shell/example", test_example);
  pn_ui_add_test("/shell/pair", test_pair);
  pn_ui_add_test("/shell/no-edits-while-animating", test_no_edits_while_animating);
  pn_ui_add_test("/shell/close-during-analysis", test_close_during_analysis);
  pn_ui_add_test("/shell/help", test_help);
}
