/* Plots and tables under the pointer and the keyboard. */
#include "pn-ui-results.h"

/* Twelve markings, so that the plot of the markings shows only the largest. */
#define QUEUE                                                                                                \
  "param N value=11; place free tokens=N; timed arrive rate=0.5 in=free out=busy; timed serve in=busy "      \
  "out=free"

static PnPane *open_pane(const char *name) {
  pn_ui_open_net(pn_test_net(QUEUE));
  PnPane *pane = pn_ui_show_pane(name);
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  return pane;
}

static const PnChart *get_chart(PnPane *pane) {
  return pn_plot_view_get_chart(PN_PLOT_VIEW(pn_pane_get_view(pane)));
}

static gboolean shows(const PnChart *chart, const char *name) {
  for (guint i = 0; i < pn_chart_get_n_curves(chart); i++)
    if (g_str_equal(pn_chart_get_name(chart, i), name))
      return pn_chart_is_shown(chart, i);
  g_assert_not_reached();
}

static char *export_view(PnPane *pane, const char *name) {
  g_autofree char *path = pn_ui_scratch_path(name);
  char *text = NULL;
  pn_ui_click_widget(pn_ui_find_in(pn_pane_get_view(pane), "Export…"));
  pn_ui_choose_file(path);
  pn_ui_wait_until(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer slot) {
  *(GAsyncResult **)slot = g_object_ref(result);
}

static void test_legend(void) {
  PnPane *pane = open_pane("transient");
  const PnChart *chart = get_chart(pane);
  GtkWidget *area = pn_ui_get_area(pane);
  g_assert_true(shows(chart, "11 free") && !shows(chart, "11 busy"));
  pn_ui_click_at(area, gtk_widget_get_width(area) - 30, 14, 1, 1);
  g_assert_false(shows(chart, "11 free"));

  pn_ui_click("Choose Curves");
  pn_ui_type("11 b");
  pn_ui_wait_until(pn_ui_peek(pn_ui_find("PnCurveChooser"), "11 free") == NULL);
  pn_ui_click("11 busy");
  pn_ui_screenshot("viewers-curves");
  pn_ui_keys("Escape");
  pn_ui_click("Logarithmic Scale");

  PnNet *net = pn_document_begin(pn_ui_document());
  pn_element_set(pn_net_lookup(net, "arrive"), PN_FIELD_RATE, "0.4");
  pn_document_commit(pn_ui_document());
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  g_assert_true(!shows(chart, "11 free") && shows(chart, "11 busy") && pn_chart_is_logarithmic(chart));
  pn_ui_screenshot("viewers-log");
}

static void test_zoom(void) {
  PnPane *pane = open_pane("transient");
  const PnChart *chart = get_chart(pane);
  GtkWidget *area = pn_ui_get_area(pane);
  PnPoint centre = pn_box_centre(pn_chart_get_frame(chart));
  pn_ui_drag(area, centre.x - 100, centre.y - 30, centre.x, centre.y + 30);
  g_assert_true(pn_chart_is_zoomed_in_y(chart));
  pn_ui_screenshot("viewers-zoom");
  pn_ui_click_at(area, centre.x, centre.y, 1, 2);
  g_assert_false(pn_chart_is_zoomed(chart));
  pn_ui_xdotool("click 4");
  g_assert_true(pn_chart_is_zoomed(chart) && !pn_chart_is_zoomed_in_y(chart));
  pn_ui_click_widget(pn_ui_find_in(GTK_WIDGET(pane), "Zoom to Fit"));
  g_assert_false(pn_chart_is_zoomed(chart));

  pn_ui_keys("Right");
  g_autofree char *spoken =
      gtk_test_accessible_check_property(GTK_ACCESSIBLE(area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, "");
  g_assert_nonnull(strstr(spoken, "11 free: 1\n"));
  pn_ui_keys("plus");
  g_assert_true(pn_chart_is_zoomed(chart));
  pn_ui_keys("0");
  g_assert_false(pn_chart_is_zoomed(chart));
}

/* The X server has no fingers to offer. */
static void pinch(GtkWidget *area, double scale) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(area);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_GESTURE_ZOOM(controller))
      g_signal_emit_by_name(controller, "scale-changed", scale);
  }
  pn_ui_settle();
}

static void test_pinch(void) {
  PnPane *pane = open_pane("transient");
  pn_ui_settle();
  pinch(pn_ui_get_area(pane), 2);
  g_assert_true(pn_chart_is_zoomed(get_chart(pane)));
  pinch(pn_ui_get_area(pane), 0.6);
  g_assert_false(pn_chart_is_zoomed(get_chart(pane)));
}

static void test_tab_skips_other_panes(void) {
  PnPane *pane = open_pane("transient");
  GtkWidget *chooser =
      gtk_widget_get_parent(gtk_widget_get_ancestor(pn_ui_find("Steady State"), GTK_TYPE_BOX));
  pn_ui_click_widget(pn_ui_find_in(chooser, "Transient"));
  pn_ui_keys("Tab");
  GtkRoot *root = GTK_ROOT(pn_ui_window());
  g_assert_true(gtk_widget_is_ancestor(gtk_root_get_focus(root), GTK_WIDGET(pane)));
  pn_ui_keys("shift+Tab Left");
  g_assert_cmpstr(gtk_button_get_label(GTK_BUTTON(gtk_root_get_focus(root))), ==, "Steady State");
}

static void test_export_on_white(void) {
  pn_ui_set_dark(TRUE);
  PnPane *pane = open_pane("transient");
  g_autofree char *pdf = export_view(pane, "plot.pdf"), *csv = export_view(pane, "plot.csv");
  g_assert_true(g_str_has_prefix(pdf, "%PDF"));
  g_assert_nonnull(strstr(csv, ",11 busy"));

  pn_ui_click_widget(pn_ui_find_in(GTK_WIDGET(pane), "Copy"));
  GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(pane));
  pn_ui_wait_until(
      gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "image/svg+xml"));
  g_autoptr(GAsyncResult) result = NULL;
  gdk_clipboard_read_texture_async(clipboard, NULL, keep_result, &result);
  pn_ui_wait_until(result != NULL);
  g_autoptr(GdkTexture) texture = gdk_clipboard_read_texture_finish(clipboard, result, NULL);
  gsize width = (gsize)gdk_texture_get_width(texture);
  g_autofree guint32 *pixels = g_new(guint32, width * gdk_texture_get_height(texture));
  gdk_texture_download(texture, (guchar *)pixels, width * 4);
  g_assert_cmphex(pixels[0], ==, 0xffffffff);
  pn_ui_set_dark(FALSE);
}

static gboolean starts_with(PnPane *pane, const char *marking) {
  if (pn_listing_get_size(pn_table_view_get_listing(PN_TABLE_VIEW(pn_pane_get_view(pane)))) == 0)
    return FALSE;
  g_autofree char *text = pn_ui_dup_cell(pane, 0, 1);
  return g_str_equal(text, marking);
}

static void test_sort_and_filter(void) {
  PnPane *pane = open_pane("states");
  GtkWidget *view = pn_pane_get_view(pane);
  pn_ui_click_widget(pn_ui_find_in(view, "Marking"));
  pn_ui_wait_until(starts_with(pane, "2 free + 9 busy"));
  pn_ui_click("Sort");
  pn_ui_click_widget(pn_ui_find_in(pn_ui_find("GtkPopoverMenu"), "Marking"));
  pn_ui_wait_until(starts_with(pane, "free + 10 busy"));
  pn_ui_click("free + 10 busy");
  g_assert_cmpint(pn_ui_get_ornament("busy").tokens, ==, 10);

  pn_ui_click("Filter");
  pn_ui_type("\"3 busy\"");
  pn_ui_find("1 of 12");
  g_assert_false(pn_ui_get_ornament("busy").has_tokens);
  pn_document_set_parameter(pn_ui_document(), "N", "5", TRUE);
  pn_ui_find("1 of 6");
  pn_ui_screenshot("viewers-filter");
  g_autofree char *csv = export_view(pane, "states.csv");
  g_assert_cmpstr(csv, ==, "State,Marking,Kind,Edges\n3,2 free + 3 busy,tangible,2\n");

  pn_ui_click("2 free + 3 busy");
  pn_ui_keys("ctrl+c");
  pn_ui_find("Copied to the clipboard");
  g_auto(GValue) value = G_VALUE_INIT;
  GdkContentProvider *content = gdk_clipboard_get_content(gtk_widget_get_clipboard(view));
  g_assert_true(gdk_content_provider_get_value(content, g_value_init(&value, G_TYPE_STRING), NULL));
  g_assert_true(g_str_has_suffix(g_value_get_string(&value), "3\t2 free + 3 busy\ttangible\t2\n"));
}

static void filter_by(const char *text, const char *outcome) {
  pn_ui_keys("ctrl+a");
  pn_ui_type(text);
  pn_ui_find(outcome);
}

static void test_filter_by_condition(void) {
  PnPane *pane = open_pane("states");
  pn_ui_click("Filter");
  filter_by("#busy>2", "9 of 12");
  g_assert_true(starts_with(pane, "8 free + 3 busy"));
  filter_by("#busy >= N - 1 || !enabled(serve)", "3 of 12");
  pn_ui_screenshot("viewers-condition");
  filter_by("1 / #free > 0", "undefined in the marking 11 busy*");
  filter_by("#bsy > 0", "“bsy”*");
  g_assert_null(pn_ui_peek(NULL, "0 of 12"));
  pn_ui_set_dark(TRUE);
  pn_ui_screenshot("viewers-faulty-condition");
  pn_ui_set_dark(FALSE);
  filter_by("free busy", "10 of 12");

  pane = pn_ui_show_pane("steady");
  pn_pane_show_view(pane, "distribution");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_click("Table");
  pn_ui_click("Filter");
  filter_by("#free < 4", "4 of 12");
}

/* The two halves of the fork are one class, which is kept whichever of them the condition means. */
static void test_filter_classes(void) {
  pn_ui_open_net(pn_test_net("place p tokens=1; timed a label=go in=p out=x; timed b label=go in=p out=y"));
  PnPane *pane = pn_ui_show_pane("states");
  pn_ui_pick(pane, "Graph", "Quotient");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_click("Filter");
  filter_by("#x > 0", "1 of 2");
  filter_by("#y > 1", "0 of 2");
  filter_by("#y > 0", "1 of 2");
}

static void test_nines(void) {
  pn_ui_open_net(pn_test_net("param f value=1.21e-8; place up tokens=1; timed fail rate=f in=up out=down;"
                             "timed repair in=down out=up; measure available value='P(#up > 0)'"));
  PnPane *pane = pn_ui_show_pane("steady");
  pn_pane_show_view(pane, "measures");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  pn_ui_find_in(pn_pane_get_view(pane), "0.9999999879");
  g_assert_cmpstr(pn_ui_get_ornament("up").badge, ==, "0.999999988");
  pn_ui_screenshot("viewers-nines-table");

  pane = pn_ui_show_pane("sweep");
  pn_ui_pick(pane, "Find", "Minimum");
  pn_ui_find_in(pn_ui_find("PnFacts"), "0.9999999758");

  pane = pn_ui_show_pane("transient");
  pn_pane_show_view(pane, "measures");
  pn_ui_enter(pane, "Until", "30");
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  PnPoint centre = pn_box_centre(pn_chart_get_frame(get_chart(pane)));
  pn_ui_point_at(pn_ui_get_area(pane), centre.x, centre.y);
  g_autofree char *read_out = pn_chart_read_out(get_chart(pane), centre);
  g_assert_true(g_str_has_suffix(read_out, "available: 0.9999999879"));
  pn_ui_screenshot("viewers-nines-plot");
}

PN_TEST_CASES {
  pn_ui_init();
  pn_ui_add_test("/viewers/legend", test_legend);
  pn_ui_add_test("/viewers/zoom", test_zoom);
  pn_ui_add_test("/viewers/pinch", test_pinch);
  pn_ui_add_test("/viewers/tab-skips-other-panes", test_tab_skips_other_panes);
  pn_ui_add_test("/viewers/export-on-white", test_export_on_white);
  pn_ui_add_test("/viewers/sort-and-filter", test_sort_and_filter);
  pn_ui_add_test("/viewers/filter-by-condition", test_filter_by_condition);
  pn_ui_add_test("/viewers/filter-classes", test_filter_classes);
  pn_ui_add_test("/viewers/nines", test_nines);
}
