#include "render/export/pn-result-export.h"
#include "support/pn-test.h"

#include <libxml/parser.h>

static char *scratch(const char *name) {
  return g_build_filename(pn_test_scratch_folder(), name, NULL);
}

static char *export_table(const PnTable *table, const char *name) {
  g_autofree char *path = scratch(name);
  g_autoptr(GError) error = NULL;
  pn_table_export(table, path, NULL, &error);
  g_assert_no_error(error);
  return pn_test_read(path);
}

static char *export_plot(const PnPlot *plot, const char *name) {
  g_autofree char *path = scratch(name);
  g_autoptr(GError) error = NULL;
  pn_plot_export(plot, path, &error);
  g_assert_no_error(error);
  return pn_test_read(path);
}

static PnPlot *new_plot(void) {
  PnPlot *plot = pn_plot_new("p", "Plot", "Level", "Density");
  pn_plot_add_series(
      plot, &(PnSeries){"<a> & \"b\"", PN_SERIES_LINE, 2, (double[]){0, 0.1}, (double[]){1.0 / 3, NAN}});
  pn_plot_add_series(plot, &(PnSeries){"c", PN_SERIES_POINTS, 2, (double[]){0, 0.1}, (double[]){2, 3},
                                       (double[]){1, 2}, (double[]){3, 4}, .hidden = TRUE});
  pn_plot_add_series(
      plot, &(PnSeries){NULL, PN_SERIES_ATOMS, 1, (double[]){0}, (double[]){0.5}, .companion = TRUE});
  return plot;
}

static void test_pictures(void) {
  g_autoptr(PnPlot) plot = new_plot();
  g_autofree char *pdf = export_plot(plot, "plot.PDF"), *svg = export_plot(plot, "plot.svg");
  g_assert_true(g_str_has_prefix(pdf, "%PDF-1.5"));
  xmlDoc *document = xmlReadMemory(svg, (int)strlen(svg), NULL, NULL, XML_PARSE_NONET);
  g_assert_cmpstr((const char *)xmlDocGetRootElement(document)->name, ==, "svg");
  xmlFreeDoc(document);

  g_free(export_plot(plot, "plot.Png"));
  g_autofree char *path = scratch("plot.Png");
  cairo_surface_t *image = cairo_image_surface_create_from_png(path);
  g_assert_cmpint(cairo_image_surface_get_width(image), ==, 1920);
  g_assert_cmphex(*(const guint32 *)(gconstpointer)cairo_image_surface_get_data(image), ==, 0xffffffff);
  cairo_surface_destroy(image);
}

static void draw_nothing(cairo_t *cr, gconstpointer data) {
}

static void test_huge_page(void) {
  g_autoptr(GBytes) svg = pn_picture_encode(&(PnPicture){1e6, 1e3, draw_nothing}, PN_PICTURE_SVG, NULL);
  g_assert_nonnull(
      g_strstr_len(g_bytes_get_data(svg, NULL), (gssize)g_bytes_get_size(svg), "width=\"14400pt\""));
}

static void test_plot_as_csv(void) {
  g_autoptr(PnPlot) plot = new_plot();
  g_autofree char *curves = export_plot(plot, "plot.csv");
  g_assert_cmpstr(curves, ==,
                  "Level,\"<a> & \"\"b\"\"\",c,c (low),c (high),Level,c (atoms)\n"
                  "0,0.3333333333333333,2,1,3,0,0.5\n"
                  "0.1,,3,2,4,,\n");

  g_autoptr(PnPlot) bars = pn_plot_new("b", "Bars", "Place", "Tokens");
  pn_plot_set_categories(bars, (const char *[]){"=p", "q", NULL});
  pn_plot_add_series(bars, &(PnSeries){NULL, PN_SERIES_BARS, 2, (double[]){0, 1}, (double[]){-1, INFINITY}});
  g_autofree char *named = export_plot(bars, "bars.csv");
  g_assert_cmpstr(named, ==, "Place,Tokens\n'=p,-1\nq,inf\n");

  g_autoptr(PnPlot) map = pn_plot_new("m", "Map", "a", "b");
  pn_plot_set_heat_map(map,
                       &(PnHeatMap){"m", 2, 2, (double[]){1, 2}, (double[]){3, 4}, (double[]){5, 6, NAN, 8}});
  g_autofree char *cells = export_plot(map, "map.csv");
  g_assert_cmpstr(cells, ==, "a,b,m\n1,3,5\n2,3,6\n1,4,\n2,4,8\n");
}

static void test_names_stay_text(void) {
  static const char *const cases[][2] = {
      {"=SUM(A1)", "'=SUM(A1)"},
      {"+1", "'+1"},
      {"-x", "'-x"},
      {"@a", "'@a"},
      {" =1", "' =1"},
      {"\t=1", "\"'\t=1\""},
      {"a;=1", "\"a;=1\""},
      {"007", "'007"},
      {"1e5", "'1e5"},
      {"3/4", "'3/4"},
      {"TRUE", "'TRUE"},
      {"2 p1 + p2", "2 p1 + p2"},
      {"a,\"b\"\nc", "\"a,\"\"b\"\"\nc\""},
      {"очередь", "очередь"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnTable) table = pn_table_new("t", "T");
    pn_table_add_column(table, cases[i][0], PN_COLUMN_TEXT);
    pn_table_add_row(table, (PnCell[]){pn_cell_text(cases[i][0])});
    g_autofree char *text = export_table(table, "names.csv");
    g_autofree char *expected = g_strdup_printf("%s\n%s\n", cases[i][1], cases[i][1]);
    g_assert_cmpstr(text, ==, expected);
  }
}

static PnTable *new_table(void) {
  PnTable *table = pn_table_new("t", "T");
  pn_table_add_column(table, "50% & more", PN_COLUMN_TEXT);
  pn_table_add_column(table, "P", PN_COLUMN_NUMBER);
  pn_table_add_column(table, "n", PN_COLUMN_COUNT);
  pn_table_add_row(
      table,
      (PnCell[]){pn_cell_text("p_1\n\\input{x}"), {-0.25, g_strdup("-1/4")}, pn_cell_number(12345678)});
  pn_table_add_row(table, (PnCell[]){pn_cell_text("∅"), pn_cell_number(1.5e-12), pn_cell_number(INFINITY)});
  return table;
}

static void test_fractions_in_csv(void) {
  g_autoptr(PnTable) table = new_table();
  g_autofree char *text = export_table(table, "table.CSV");
  g_assert_cmpstr(text, ==,
                  "50% & more,P,P (exact),n\n\"p_1\n\\input{x}\",-0.25,'-1/4,12345678\n∅,1.5e-12,,inf\n");
}

static void test_latex(void) {
  g_autoptr(PnTable) table = new_table();
  g_autofree char *tabular = export_table(table, "table.tex");
  g_assert_cmpstr(tabular, ==,
                  "\\begin{tabular}{lrr}\n\\hline\n50\\% \\& more & P & n \\\\\n\\hline\n"
                  "p\\_1 $\\backslash$input\\{x\\} & $-\\frac{1}{4}$ & $12345678$ \\\\\n"
                  "$\\emptyset$ & $1.5\\cdot10^{-12}$ & $\\infty$ \\\\\n\\hline\n\\end{tabular}\n");
  pn_table_set_matrix(table, TRUE);
  g_autofree char *matrix = export_table(table, "matrix.tex");
  g_assert_cmpstr(matrix, ==,
                  "\\[\n\\left(\\begin{array}{cc}\n"
                  "-\\frac{1}{4} & 12345678 \\\\[2pt] % p\\_1 $\\backslash$input\\{x\\}\n"
                  "1.5\\cdot10^{-12} & \\infty \\\\[2pt] % $\\emptyset$\n\\end{array}\\right)\n\\]\n");
}

static void test_latex_says_what_it_needs(void) {
  g_autoptr(PnTable) table = new_table();
  pn_table_add_row(table, (PnCell[]){pn_cell_text("очередь"), pn_cell_number(1), pn_cell_number(2)});
  for (int matrix = 0; matrix < 2; matrix++) {
    pn_table_set_matrix(table, matrix);
    g_autofree char *text = export_table(table, "table.tex");
    g_assert_cmpint(g_str_has_prefix(text, "% Some characters need \\usepackage[T2A]"), ==, !matrix);
  }
}

static void test_failures(void) {
  g_autoptr(PnPlot) plot = new_plot();
  g_autoptr(PnTable) table = new_table();
  g_autofree char *odd = scratch("plot.jpg"), *nowhere = scratch("missing/plot.svg"),
                  *kept = scratch("kept.csv");
  g_autoptr(GError) ending = NULL, folder = NULL, cancelled = NULL;
  g_assert_false(pn_plot_export(plot, odd, &ending));
  pn_assert_error(ending, PN_ERROR_INPUT, ".svg .pdf .png .csv");
  g_assert_false(pn_plot_export(plot, nowhere, &folder));
  pn_assert_error(folder, PN_ERROR_INPUT, "missing");

  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_cancellable_cancel(cancellable);
  g_assert_true(g_file_set_contents(kept, "old", -1, NULL));
  g_assert_false(pn_table_export(table, kept, job, &cancelled));
  g_assert_error(cancelled, PN_ERROR, PN_ERROR_CANCELLED);
  g_autofree char *text = pn_test_read(kept);
  g_assert_cmpstr(text, ==, "old");
}

PN_TEST_CASES {
  g_test_add_func("/result-export/pictures", test_pictures);
  g_test_add_func("/result-export/huge-page", test_huge_page);
  g_test_add_func("/result-export/plot-as-csv", test_plot_as_csv);
  g_test_add_func("/result-export/names-stay-text", test_names_stay_text);
  g_test_add_func("/result-export/fractions-in-csv", test_fractions_in_csv);
  g_test_add_func("/result-export/latex", test_latex);
  g_test_add_func("/result-export/latex-says-what-it-needs", test_latex_says_what_it_needs);
  g_test_add_func("/result-export/failures", test_failures);
}
