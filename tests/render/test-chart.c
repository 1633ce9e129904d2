#include "render/plot/pn-chart.h"
#include "render/pn-series-look.h"
#include "support/pn-test.h"

#define WIDTH 600
#define HEIGHT 300

typedef cairo_surface_t Image;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Image, cairo_surface_destroy)

static Image *draw_sized(PnChart *chart, int width, int height) {
  Image *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  cairo_t *cr = cairo_create(image);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  pn_chart_draw(chart, cr, width, height, PN_NET_STYLE_LIGHT);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_flush(image);
  return image;
}

static void lay_out(PnChart *chart) {
  cairo_surface_destroy(draw_sized(chart, WIDTH, HEIGHT));
}

/* The point at these shares of the frame, from its lower left corner. */
static PnPoint in_frame(const PnChart *chart, double right, double up) {
  PnBox frame = pn_chart_get_frame(chart);
  return (PnPoint){frame.x0 + right * (frame.x1 - frame.x0), frame.y1 - up * (frame.y1 - frame.y0)};
}

static gboolean has_colour_near(Image *image, PnPoint point, guint32 colour) {
  for (int y = (int)point.y - 2; y <= (int)point.y + 2; y++) {
    for (int x = (int)point.x - 2; x <= (int)point.x + 2; x++) {
      const guint32 *row =
          (gconstpointer)(cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image));
      int distance = 0;
      for (int shift = 0; shift < 24; shift += 8)
        distance += abs((int)(row[x] >> shift & 0xff) - (int)(colour >> shift & 0xff));
      if (distance < 90)
        return TRUE;
    }
  }
  return FALSE;
}

static PnChart *chart_of(PnPlot *plot) {
  PnChart *chart = pn_chart_new();
  pn_chart_set_plot(chart, plot);
  pn_plot_unref(plot);
  return chart;
}

static PnPlot *plot_one(const PnSeries *series) {
  PnPlot *plot = pn_plot_new("one", "One", "x", "y");
  pn_plot_add_series(plot, series);
  return plot;
}

/* Curve i rises from 0 to i + 1. */
static PnPlot *plot_fan(const char *id, guint n_curves) {
  PnPlot *plot = pn_plot_new(id, "Fan", "t", "p");
  for (guint i = 0; i < n_curves; i++) {
    g_autofree char *name = g_strdup_printf("c%u", i);
    pn_plot_add_series(plot, &(PnSeries){name, PN_SERIES_LINE, 3, (double[]){0, 5, 10},
                                         (double[]){0, (i + 1) / 2.0, i + 1}});
  }
  return plot;
}

static void assert_read_out(const PnChart *chart, PnPoint point, const char *expected) {
  g_autofree char *text = pn_chart_read_out(chart, point);
  g_assert_cmpstr(text, ==, expected);
}

static void test_line_and_log_axis(void) {
  guint32 blue = pn_look_get_colour(0, PN_NET_STYLE_LIGHT);
  g_autoptr(PnChart) chart =
      chart_of(plot_one(&(PnSeries){"f", PN_SERIES_LINE, 3, (double[]){0, 1, 2}, (double[]){1, 0.01, 1e-4}}));
  g_autoptr(Image) linear = draw_sized(chart, WIDTH, HEIGHT);
  g_assert_true(has_colour_near(linear, in_frame(chart, 0.25, 0.505), blue));
  g_assert_false(has_colour_near(linear, in_frame(chart, 0.5, 0.5), blue));
  pn_chart_set_logarithmic(chart, TRUE);
  g_autoptr(Image) logarithmic = draw_sized(chart, WIDTH, HEIGHT);
  g_assert_true(has_colour_near(logarithmic, in_frame(chart, 0.5, 0.5), blue));
  g_assert_false(has_colour_near(logarithmic, in_frame(chart, 0.25, 0.505), blue));
}

static void test_thinning_keeps_a_spike(void) {
  guint n = 200001;
  g_autofree double *x = g_new(double, n), *y = g_new0(double, n);
  for (guint i = 0; i < n; i++)
    x[i] = i;
  y[n / 4 + 17] = 1;
  g_autoptr(PnChart) chart = chart_of(plot_one(&(PnSeries){"f", PN_SERIES_LINE, n, x, y}));
  g_autoptr(Image) image = draw_sized(chart, WIDTH, HEIGHT);
  g_assert_true(
      has_colour_near(image, in_frame(chart, 0.25, 0.9), pn_look_get_colour(0, PN_NET_STYLE_LIGHT)));
}

static void test_atoms_are_stems(void) {
  PnPlot *plot = plot_one(&(PnSeries){"f", PN_SERIES_LINE, 2, (double[]){0, 2}, (double[]){0.1, 0.1}});
  pn_plot_add_series(
      plot, &(PnSeries){"atom", PN_SERIES_ATOMS, 1, (double[]){1}, (double[]){1}, .companion = TRUE});
  g_autoptr(PnChart) chart = chart_of(plot);
  guint32 blue = pn_look_get_colour(0, PN_NET_STYLE_LIGHT);
  g_autoptr(Image) image = draw_sized(chart, WIDTH, HEIGHT);
  g_assert_cmpuint(pn_chart_get_n_curves(chart), ==, 1);
  g_assert_true(has_colour_near(image, in_frame(chart, 0.5, 0.6), blue));
  assert_read_out(chart, in_frame(chart, 0.5, 0.9), "x: 1\natom: 1");
  pn_chart_set_shown(chart, 0, FALSE);
  g_autoptr(Image) hidden = draw_sized(chart, WIDTH, HEIGHT);
  g_assert_false(has_colour_near(hidden, in_frame(chart, 0.5, 0.6), blue));
}

static void test_largest_and_choices(void) {
  g_autoptr(PnChart) chart = chart_of(plot_fan("fan", 30));
  for (guint i = 0; i < 30; i++)
    g_assert_cmpint(pn_chart_is_shown(chart, i), ==, i >= 30 - PN_CHART_LARGEST);
  lay_out(chart);
  g_assert_cmpint(pn_chart_pick_legend(chart, (PnPoint){WIDTH - 20, 14}), ==, 30 - PN_CHART_LARGEST);
  g_assert_cmpint(pn_chart_pick_legend(chart, (PnPoint){WIDTH - 20, 14 + 18 * PN_CHART_LARGEST}), ==,
                  PN_LEGEND_MORE);
  g_assert_cmpint(pn_chart_pick_legend(chart, in_frame(chart, 0.5, 0.5)), ==, PN_LEGEND_NOTHING);

  pn_chart_set_shown(chart, 2, TRUE);
  pn_chart_set_shown(chart, 29, FALSE);
  g_autoptr(PnPlot) again = plot_fan("fan", 31), other = plot_fan("other", 31);
  pn_chart_set_plot(chart, again);
  g_assert_true(pn_chart_is_shown(chart, 2) && !pn_chart_is_shown(chart, 29) && pn_chart_is_shown(chart, 30));
  pn_chart_set_plot(chart, other);
  g_assert_true(!pn_chart_is_shown(chart, 2) && pn_chart_is_shown(chart, 29));
}

static void test_read_out_and_zoom(void) {
  g_autoptr(PnChart) chart = chart_of(plot_fan("fan", 2));
  lay_out(chart);
  assert_read_out(chart, in_frame(chart, 0.4, 0.5), "t: 5\nc0: 0.5\nc1: 1");
  assert_read_out(chart, pn_chart_step(chart, in_frame(chart, 0.5, 0.5), 1, 0), "t: 10\nc0: 1\nc1: 2");
  assert_read_out(chart, (PnPoint){1, 1}, NULL);

  pn_chart_zoom(chart, pn_box_between(in_frame(chart, 0.45, 0), in_frame(chart, 0.6, 1)), FALSE);
  lay_out(chart);
  assert_read_out(chart, in_frame(chart, 1, 1), "t: 5\nc0: 0.5\nc1: 1");
  for (guint i = 0; i < 100; i++)
    pn_chart_zoom(chart, pn_box_between(in_frame(chart, 0.3, 0.3), in_frame(chart, 0.4, 0.4)), TRUE);
  lay_out(chart);
  for (guint i = 0; i < 100 && pn_chart_is_zoomed(chart); i++)
    pn_chart_zoom(chart, pn_box_between(in_frame(chart, -1, -1), in_frame(chart, 2, 2)), TRUE);
  g_assert_false(pn_chart_is_zoomed(chart));
}

static void test_heat_map(void) {
  PnPlot *plot = pn_plot_new("map", "Map", "a", "b");
  pn_plot_set_heat_map(
      plot, &(PnHeatMap){"m", 2, 2, (double[]){2, 1}, (double[]){10, 20}, (double[]){0, 1, NAN, 4}});
  g_autoptr(PnChart) chart = chart_of(plot);
  g_autoptr(Image) image = draw_sized(chart, WIDTH, HEIGHT);
  g_assert_true(has_colour_near(image, in_frame(chart, 0.75, 0.25), pn_look_get_heat(0)));
  g_assert_true(has_colour_near(image, in_frame(chart, 0.25, 0.75), pn_look_get_heat(1)));
  g_assert_true(has_colour_near(image, in_frame(chart, 0.75, 0.75), 0xffffff));
  assert_read_out(chart, in_frame(chart, 0.25, 0.25), "a: 1\nb: 10\nm: 1");
}

static void test_cells_on_uneven_axes(void) {
  PnPlot *plot = pn_plot_new("map", "Map", "a", "b");
  pn_plot_set_heat_map(plot, &(PnHeatMap){"m", 3, 3, (double[]){1e-6, 1e-4, 1e-2}, (double[]){3, 4, 8},
                                          (double[]){0, 0, 0, 0, 1, 0, 0, 0, 0}});
  pn_plot_set_log_spacing(plot, TRUE, FALSE);
  g_autoptr(PnChart) chart = chart_of(plot);
  g_autoptr(Image) image = draw_sized(chart, WIDTH, HEIGHT);
  /* The middle cell takes the middle third of x, and 3.5 to 6 of 2.5 to 10. */
  g_assert_true(has_colour_near(image, in_frame(chart, 0.36, 0.43), pn_look_get_heat(1)));
  g_assert_false(has_colour_near(image, in_frame(chart, 0.3, 0.43), pn_look_get_heat(1)));
  g_assert_true(has_colour_near(image, in_frame(chart, 0.5, 0.5), pn_look_get_heat(0)));
  assert_read_out(chart, in_frame(chart, 0.36, 0.43), "a: 0.0001\nb: 4\nm: 1");
}

static PnPlot *plot_at_random(GRand *rand) {
  static const double awkward[] = {0, 1, -1, 0.5, 3, NAN, INFINITY, -INFINITY, 1e308, -1e308, 1e-320, 1e15};
  double values[4][6];
  PnPlot *plot = pn_plot_new("random", "", "", "<b>\n&");
  for (int i = g_rand_int_range(rand, 0, 4); i >= 0; i--) {
    for (guint k = 0; k < 24; k++)
      values[k / 6][k % 6] = awkward[g_rand_int_range(rand, 0, G_N_ELEMENTS(awkward))];
    gboolean interval = g_rand_boolean(rand);
    if (i > 0)
      pn_plot_add_series(plot, &(PnSeries){"s", g_rand_int_range(rand, 0, 5), g_rand_int_range(rand, 0, 7),
                                           values[0], values[1], interval ? values[2] : NULL,
                                           interval ? values[3] : NULL, .companion = g_rand_boolean(rand)});
  }
  if (g_rand_int_range(rand, 0, 5) == 0)
    pn_plot_set_categories(plot, (const char *[]){"a", "a long name for a category", NULL});
  else if (g_rand_int_range(rand, 0, 5) == 0)
    pn_plot_set_heat_map(plot, &(PnHeatMap){"z", 2, 3, values[0], values[1], values[2]});
  pn_plot_set_logarithmic(plot, g_rand_boolean(rand));
  return plot;
}

static void test_awkward_data(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  g_autoptr(PnChart) chart = pn_chart_new();
  for (guint round = 0; round < 400; round++) {
    g_autoptr(PnPlot) plot = plot_at_random(rand);
    pn_chart_set_plot(chart, plot);
    pn_chart_set_logarithmic(chart, pn_plot_is_logarithmic(plot));
    g_autoptr(Image) image =
        draw_sized(chart, g_rand_int_range(rand, 1, 400), g_rand_int_range(rand, 1, 200));
    cairo_t *cr = cairo_create(image);
    pn_chart_draw_read_out(chart, cr, in_frame(chart, 0.5, 0.5));
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    pn_chart_zoom(chart, pn_box_between(in_frame(chart, 0.2, 0.2), in_frame(chart, 0.3, 0.3)),
                  round % 2 == 0);
    if (round % 3 == 0)
      pn_chart_unzoom(chart);
  }
}

static void test_whole_names_on_paper(void) {
  const char *name = "2 working + to_write + reading + 3 access + a good deal more";
  PnPlot *plot = plot_fan("fan", 2);
  pn_plot_add_series(plot, &(PnSeries){name, PN_SERIES_LINE, 2, (double[]){0, 10}, (double[]){0, 1}});
  g_autoptr(PnChart) chart = chart_of(plot);
  PnPicture picture = pn_chart_get_picture(chart);
  g_autoptr(GBytes) drawn = pn_picture_encode(&picture, PN_PICTURE_SVG, NULL);
  PnBox legend = pn_chart_get_legend(chart), frame = pn_chart_get_frame(chart);
  g_assert_cmpfloat(legend.x1 - legend.x0 - PN_LEGEND_KEY, >=,
                    pn_lettering_measure_line(PN_FACE_DETAIL, name));
  g_assert_cmpfloat(frame.x1 - frame.x0, >, 300);
  pn_chart_set_shown(chart, 2, FALSE);
  g_assert_cmpfloat(pn_chart_get_picture(chart).width, ==, 640);
}

static PnPlot *plot_with_ids(const char *const *ids) {
  PnPlot *plot = pn_plot_new("named", "Named", "t", "p");
  for (; *ids; ids++)
    pn_plot_add_series(
        plot, &(PnSeries){"alike", PN_SERIES_LINE, 2, (double[]){0, 1}, (double[]){0, 1}, .id = *ids});
  return plot;
}

static void test_looks_stay_with_ids(void) {
  g_autoptr(PnChart) chart = chart_of(plot_with_ids((const char *[]){"a", "b", "c", NULL}));
  g_autoptr(PnPlot) next = plot_with_ids((const char *[]){"c", "new", "a", "a", NULL});
  pn_chart_set_plot(chart, next);
  const guint looks[] = {2, 1, 0, 3};
  for (guint i = 0; i < G_N_ELEMENTS(looks); i++)
    g_assert_cmpuint(pn_chart_get_look(chart, i), ==, looks[i]);
}

PN_TEST_CASES {
  g_test_add_func("/chart/cells-on-uneven-axes", test_cells_on_uneven_axes);
  g_test_add_func("/chart/line-and-log-axis", test_line_and_log_axis);
  g_test_add_func("/chart/thinning-keeps-a-spike", test_thinning_keeps_a_spike);
  g_test_add_func("/chart/atoms-are-stems", test_atoms_are_stems);
  g_test_add_func("/chart/largest-and-choices", test_largest_and_choices);
  g_test_add_func("/chart/read-out-and-zoom", test_read_out_and_zoom);
  g_test_add_func("/chart/whole-names-on-paper", test_whole_names_on_paper);
  g_test_add_func("/chart/heat-map", test_heat_map);
  g_test_add_func("/chart/awkward-data", test_awkward_data);
  g_test_add_func("/chart/looks-stay-with-ids", test_looks_stay_with_ids);
}
