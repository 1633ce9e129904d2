/* A file whose unknown data may change the results. */
#include "app/files/pn-opening.h"
#include "pn-ui-results.h"

#define NOTE "Results may be wrong*"

static void write_loop(const char *path, const char *extra) {
  g_autofree char *text =
      g_strdup_printf("<pnml><net id='n'><place id='p' initialMarking='1'/>\n<transition id='t' %s/>"
                      "<arc source='p' target='t'/><arc source='t' target='p'/></net></pnml>",
                      extra);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void test_open_regardless(void) {
  g_autofree char *path = pn_ui_scratch_path("loop.pnml");
  g_autoptr(GFile) file = g_file_new_for_path(path);
  write_loop(path, "meanDelay='3'");
  pn_open_and_show(pn_ui_window(), file);
  pn_ui_find("Line 2: “meanDelay” is unknown in <transition>*");
  pn_ui_screenshot("unknown-data");
  pn_ui_click("Cancel");
  pn_ui_wait_until(pn_ui_peek(NULL, "Open Regardless") == NULL);
  g_assert_null(pn_ui_page());

  pn_open_and_show(pn_ui_window(), file);
  pn_ui_click("Open Regardless");
  pn_ui_wait_until(pn_ui_page() != NULL);
  static const char *const panes[] = {"states", "structure", "transient", "steady"};
  PnPane *pane = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(panes); i++) {
    pane = pn_ui_show_pane(panes[i]);
    pn_ui_await_pane(pane, PN_PANE_CURRENT);
    pn_ui_find_in(GTK_WIDGET(pane), NOTE);
  }
  pn_ui_set_dark(TRUE);
  pn_ui_screenshot("unknown-data-result-dark");
  pn_ui_set_dark(FALSE);

  write_loop(path, "");
  pn_reload(GTK_WIDGET(pn_ui_page()), pn_ui_document());
  pn_ui_wait_until(pn_net_get_doubt(pn_document_get_net(pn_ui_document())) == NULL);
  pn_ui_wait_until(pn_ui_peek(GTK_WIDGET(pane), NOTE) == NULL);
  pn_document_undo(pn_ui_document());
  pn_ui_find_in(GTK_WIDGET(pane), NOTE);
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/unknown-data/open-regardless", test_open_regardless);
}
