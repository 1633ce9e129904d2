#include "app/views/pn-row-order.h"
#include "support/pn-test.h"

static PnTable *new_table(void) {
  static const struct {
    const char *name;
    double value;
  } rows[] = {{"p10", 0.5}, {"p2", NAN},       {"2 p1 + Ärger", 0.125},
              {NULL, 0.5},  {"p1", -INFINITY}, {"12 p1", 1e-9}};
  PnTable *table = pn_table_new("t", "T");
  pn_table_add_column(table, "Marking", PN_COLUMN_TEXT);
  pn_table_add_column(table, "Value", PN_COLUMN_NUMBER);
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
    pn_table_add_row(table, (PnCell[]){pn_cell_text(rows[i].name), pn_cell_number(rows[i].value)});
  return table;
}

static void test_queries(void) {
  static const struct {
    PnRowQuery query;
    const char *rows;
  } cases[] = {
      {{"", 0}, "254103"},
      {{"", 0, TRUE}, "014523"},
      {{"", 1}, "452031"},
      {{"", 1, TRUE}, "032541"},
      {{"P1", PN_UNSORTED}, "0245"},
      {{"\"p1\"", PN_UNSORTED}, "245"},
      {{"\"2 p1", PN_UNSORTED}, "2"},
      {{"  äRG 0.12 ", PN_UNSORTED}, "2"},
      {{"p1 0.5", 1}, "0"},
      {{"\"\"", PN_UNSORTED}, "012345"},
      {{"nothing", 0}, ""},
  };
  g_autoptr(PnTable) table = new_table();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GArray) order = pn_row_order_new(table, &cases[i].query, NULL, NULL);
    g_autoptr(GString) rows = g_string_new(NULL);
    for (guint k = 0; k < order->len; k++)
      g_string_append_printf(rows, "%u", g_array_index(order, guint32, k));
    g_assert_cmpstr(rows->str, ==, cases[i].rows);
  }
}

#define N_ROWS 10007

/* The rows hold each number below N_ROWS once, shuffled. */
static PnCell get_shuffled(guint row, guint column, gpointer data) {
  guint number = row * 3331 % N_ROWS;
  return column == 0 ? pn_cell_take_text(g_strdup_printf("q + %u p", number)) : pn_cell_number(number);
}

static void test_long_table(void) {
  g_autoptr(PnTable) table = pn_table_new("t", "T");
  pn_table_add_column(table, "Text", PN_COLUMN_TEXT);
  pn_table_add_column(table, "Number", PN_COLUMN_COUNT);
  pn_table_set_source(table, N_ROWS, get_shuffled, NULL, NULL);
  for (int column = 0; column < 2; column++) {
    g_autoptr(GArray) order = pn_row_order_new(table, &(PnRowQuery){NULL, column}, NULL, NULL);
    for (guint k = 0; k < N_ROWS; k++)
      g_assert_cmpfloat(get_shuffled(g_array_index(order, guint32, k), 1, NULL).number, ==, k);
  }

  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancellable);
  g_assert_null(pn_row_order_new(table, &(PnRowQuery){NULL, 0}, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

PN_TEST_CASES {
  g_test_add_func("/row-order/queries", test_queries);
  g_test_add_func("/row-order/long-table", test_long_table);
}
