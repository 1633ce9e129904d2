#include "analysis/equivalence/pn-quotient.h"

#include "markov/views/pn-exact-row.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  PnResult *result;
  const PnQuotient *quotient;
  gboolean exact;
  JsonObject *json; /* or NULL */
} Sheet;

typedef enum {
  BY_CLASS,
  BY_STATE,
} Axis;

/* FALSE for an entry that has no value. */
typedef gboolean (*EntryFunc)(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                              mpq_ptr entry);

typedef struct {
  const char *id, *title;
  Axis rows, columns;
  EntryFunc func;
  guint place;
} Matrix;

static gboolean get_weight(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                           mpq_ptr entry) {
  const PnRows *rows = pn_graph_get_rows(quotient->graph);
  for (guint32 e = rows->first[row]; e < rows->first[row + 1]; e++)
    if (rows->target[e] == column)
      mpq_add(entry, entry, pn_graph_get_exact_weight(quotient->graph, pn_rows_event(rows, e)));
  return TRUE;
}

/* A vanishing start has probabilities, and so no row in the generator. */
static gboolean get_rate(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                         mpq_ptr entry) {
  if (row == column) {
    pn_graph_sum_row(quotient->graph, row, entry);
    mpq_neg(entry, entry);
  }
  get_weight(quotient, row, column, place, entry);
  return !(pn_graph_get_rows(quotient->graph)->flags[row] & PN_STATE_VANISHING);
}

static gboolean get_jump(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                         mpq_ptr entry) {
  g_auto(PnRational) total = pn_rational_zero();
  pn_graph_sum_row(quotient->graph, row, &total);
  get_weight(quotient, row, column, place, entry);
  if (mpq_sgn(&total) == 0)
    mpq_set_ui(entry, row == column, 1);
  else
    mpq_div(entry, entry, &total);
  return TRUE;
}

static gboolean get_drift(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                          mpq_ptr entry) {
  if (row == column)
    mpq_set(entry, pn_quotient_get_drift(quotient, row, place));
  return TRUE;
}

static gboolean get_collector(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                              mpq_ptr entry) {
  mpq_set_ui(entry, quotient->class_of[row] == column, 1);
  return TRUE;
}

static gboolean get_distributor(const PnQuotient *quotient, guint32 row, guint32 column, guint place,
                                mpq_ptr entry) {
  if (quotient->class_of[column] == row)
    mpq_set_ui(entry, 1, quotient->first_member[row + 1] - quotient->first_member[row]);
  return TRUE;
}

static guint32 count(const PnQuotient *quotient, Axis axis) {
  return axis == BY_CLASS ? quotient->n_classes : pn_graph_get_rows(quotient->view)->n_states;
}

static char *name(const PnQuotient *quotient, Axis axis, guint32 index) {
  return axis == BY_CLASS ? pn_class_name(index)
                          : pn_space_describe(quotient->space, pn_graph_get_origin(quotient->view, index),
                                              PN_MARKING_IN_MESSAGE);
}

static void add_matrix(const Sheet *sheet, Matrix matrix) {
  const PnQuotient *quotient = sheet->quotient;
  guint32 n_columns = count(quotient, matrix.columns);
  PnTable *table = pn_table_new(matrix.id, matrix.title);
  pn_table_add_column(table, matrix.rows == BY_CLASS ? _("Class") : _("Marking"), PN_COLUMN_TEXT);
  for (guint32 column = 0; column < n_columns; column++) {
    g_autofree char *title = name(quotient, matrix.columns, column);
    pn_table_add_column(table, title, PN_COLUMN_NUMBER);
  }
  g_autofree PnCell *cells = g_new(PnCell, n_columns + 1);
  g_autoptr(JsonArray) rows = json_array_new();
  for (guint32 row = 0; row < count(quotient, matrix.rows); row++) {
    g_autoptr(PnRationals) entries = pn_rationals_new(n_columns);
    JsonArray *items = json_array_new();
    cells[0] = pn_cell_take_text(name(quotient, matrix.rows, row));
    for (guint32 column = 0; column < n_columns; column++) {
      gboolean defined = matrix.func(quotient, row, column, matrix.place, &entries[column]);
      cells[column + 1] = defined ? pn_cell_rational(&entries[column], sheet->exact) : pn_cell_number(NAN);
      json_array_add_element(items, pn_json_cell(&cells[column + 1]));
    }
    json_array_add_array_element(rows, items);
    pn_table_add_row(table, cells);
  }
  pn_table_set_matrix(table, TRUE);
  pn_table_set_detail(table, TRUE);
  pn_result_add_table(sheet->result, table);
  if (sheet->json)
    json_object_set_array_member(sheet->json, matrix.id, g_steal_pointer(&rows));
}

static void add_continuous(const Sheet *sheet) {
  const PnCompiled *net = pn_space_get_net(sheet->quotient->space);
  add_matrix(sheet, (Matrix){"Q", _("Generator W Q V"), BY_CLASS, BY_CLASS, get_rate});
  add_matrix(sheet, (Matrix){"P", _("Embedded chain W P V"), BY_CLASS, BY_CLASS, get_jump});
  for (guint q = 0; q < net->n_fluid_places; q++) {
    g_autofree char *id = q ? g_strdup_printf("R%u", q + 1) : g_strdup("R");
    g_autofree char *title = g_strdup_printf(_("Drifts W R V of %s"), net->fluid_places[q].name);
    add_matrix(sheet, (Matrix){id, title, BY_CLASS, BY_CLASS, get_drift, q});
  }
}

void pn_quotient_add_matrices(PnResult *result, const PnQuotient *quotient, gboolean exact, gboolean list,
                              PnJob *job) {
  if (count(quotient, BY_STATE) > PN_MAX_MATRIX_SIZE)
    pn_job_note(job, _("Matrices with more than %d rows or columns are left out."), PN_MAX_MATRIX_SIZE);
  if (count(quotient, BY_CLASS) > PN_MAX_MATRIX_SIZE)
    return;
  Sheet sheet = {result, quotient, exact, list ? json_object_new() : NULL};
  if (sheet.json)
    json_object_set_object_member(pn_result_get_json(result), "matrices", sheet.json);
  if (pn_quotient_is_continuous(quotient))
    add_continuous(&sheet);
  else
    add_matrix(&sheet, (Matrix){"P", _("Step matrix W P V"), BY_CLASS, BY_CLASS, get_weight});
  if (count(quotient, BY_STATE) > PN_MAX_MATRIX_SIZE)
    return;
  add_matrix(&sheet, (Matrix){"V", _("Collector V"), BY_STATE, BY_CLASS, get_collector});
  add_matrix(&sheet, (Matrix){"W", _("Distributor W"), BY_CLASS, BY_STATE, get_distributor});
}
