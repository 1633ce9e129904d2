/* The document preparation system from an empty window: drawn, saved, reopened, solved and exported. */
#include "pn-ui-results.h"

#include "app/document/pn-document-file.h"
#include "formats/pn-save.h"

static const PnPoint p1 = {140, 100}, t1 = {280, 100}, p2 = {420, 100}, t2 = {560, 200};
static const PnPoint p3 = {140, 300}, t3 = {280, 300}, p4 = {420, 300}, q1 = {400, 200};

static void click_with_shift(PnPoint point) {
  pn_ui_xdotool("keydown shift");
  pn_ui_click_net(point, 1, 1);
  pn_ui_xdotool("keyup shift");
}

/* From a marked place through a transition and a place to t2, and back around the outside. */
static void draw_branch(PnPoint start, PnPoint transition, PnPoint done, double outside) {
  pn_ui_keys("p");
  pn_ui_click_net(start, 1, 2);
  pn_ui_keys("a");
  const PnPoint chain[] = {start, transition, done, t2};
  for (guint i = 0; i < G_N_ELEMENTS(chain); i++)
    pn_ui_click_net(chain[i], 1, 1);
  pn_ui_keys("a");
  pn_ui_click_net(t2, 1, 1);
  click_with_shift((PnPoint){t2.x, outside});
  click_with_shift((PnPoint){start.x, outside});
  pn_ui_click_net(start, 1, 1);
}

static void describe_transition(PnPoint at, const char *label, const char *rate) {
  g_autofree char *keys = g_strdup_printf("\t%s\t%s\n", label, rate);
  pn_ui_click_net(at, 1, 2);
  pn_ui_find("GtkPopover");
  pn_ui_type(keys);
}

static void draw_pipe(PnPoint from, PnPoint to, const char *flow) {
  pn_ui_drag_net(from, to);
  pn_ui_fill("Flow", flow);
}

static void draw(void) {
  pn_ui_click("Continuous Time");
  pn_ui_click("Add Parameter");
  pn_ui_type("unit\t1\n");
  pn_ui_click("Select (S)");
  draw_branch(p1, t1, p2, 50);
  draw_branch(p3, t3, p4, 350);
  pn_ui_keys("f");
  pn_ui_click_net(q1, 1, 1);
  draw_pipe(t1, q1, "unit");
  draw_pipe(t3, q1, "2 * unit");
  draw_pipe(q1, t2, "7 * unit");
  pn_ui_keys("s");
  describe_transition(t1, "tx", "unit");
  describe_transition(t3, "gr", "2 * unit");
  describe_transition(t2, "dt", "3 * unit");
  pn_ui_screenshot("main-job-drawn");
}

static GBytes *read_when_there(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  pn_ui_wait_until(g_file_query_exists(file, NULL));
  return g_file_load_bytes(file, NULL, NULL, NULL);
}

static void save_and_reopen(void) {
  g_autofree char *path = pn_ui_scratch_path("drawn.pnml");
  pn_ui_click("Save");
  pn_ui_choose_file(path);
  pn_ui_wait_until(!pn_document_get_modified(pn_ui_document()));
  pn_ui_keys("ctrl+w ctrl+o");
  pn_ui_choose_file(path);
  pn_ui_wait_until(pn_ui_document() != NULL);
  g_autoptr(GBytes) saved = read_when_there(path);
  g_autoptr(GBytes) reopened =
      pn_save_bytes(pn_document_get_net(pn_ui_document()), PN_NET_FORMAT_PENSTOCK, NULL, NULL);
  g_assert_true(g_bytes_equal(saved, reopened));
}

static JsonObject *solve(const char *title, const char *name) {
  pn_ui_click(title);
  PnPane *pane = pn_ui_show_pane(name);
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  return pn_result_get_json(pn_pane_get_result(pane));
}

static void assert_exported(const char *name, const char *start) {
  g_autofree char *path = pn_ui_scratch_path(name);
  pn_ui_choose_file(path);
  g_autoptr(GBytes) bytes = read_when_there(path);
  g_assert_cmpmem(g_bytes_get_data(bytes, NULL), MIN(g_bytes_get_size(bytes), strlen(start)), start,
                  strlen(start));
}

static void test_main_job(void) {
  draw();
  save_and_reopen();
  JsonObject *tokens = json_object_get_object_member(solve("Steady State", "steady"), "tokens");
  pn_assert_close(json_object_get_double_member(tokens, "p1"), 2.0 / 9 + 4.0 / 9, 1e-9);
  pn_assert_close(json_object_get_double_member(tokens, "p3"), 2.0 / 9 + 1.0 / 9, 1e-9);
  pn_assert_close(json_object_get_double_member(solve("Fluid", "fluid"), "empty"), 2.0 / 63, 1e-9);
  pn_ui_screenshot("main-job-solved");

  pn_ui_click_widget(pn_ui_find_in(pn_pane_get_view(pn_ui_show_pane("fluid")), "Export…"));
  assert_exported("density.pdf", "%PDF");
  pn_ui_keys("ctrl+e");
  assert_exported("net.tex", "\\begin{tikzpicture}");
  pn_ui_click("Main Menu");
  pn_ui_screenshot("main-menu");
  pn_ui_click("Export");
  pn_ui_click("Markov Chain or Graph…");
  assert_exported("chain.mtx", "%%MatrixMarket");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/main-job/documents", test_main_job);
}
