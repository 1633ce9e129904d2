#include "analysis/pn-table.h"

#include <math.h>

typedef struct {
  char *title;
  PnColumnKind kind;
} Column;

struct PnTable {
  char *id, *title;
  const char *plot_id;
  GArray *columns, *cells;
  guint n_rows;
  gboolean detail, matrix;
  PnCellFunc source;
  gpointer source_data;
  GDestroyNotify source_destroy;
  PnRowFocusFunc focus;
  gpointer focus_data;
  GDestroyNotify focus_destroy;
  const PnSpace *space;
  PnMarkingFunc marking;
  gpointer marking_data;
  const guint32 *first_marking;
};

PnCell pn_cell_text(const char *text) {
  return pn_cell_take_text(g_strdup(text));
}

PnCell pn_cell_take_text(char *text) {
  return (PnCell){NAN, text};
}

PnCell pn_cell_number(double number) {
  return (PnCell){number, NULL};
}

PnCell pn_cell_exact(mpq_srcptr number) {
  return (PnCell){pn_rational_to_double(number), pn_rational_to_fraction(number)};
}

PnCell pn_cell_rational(mpq_srcptr value, gboolean exact) {
  return exact ? pn_cell_exact(value) : pn_cell_number(pn_rational_to_double(value));
}

void pn_cell_clear(PnCell *cell) {
  g_clear_pointer(&cell->text, g_free);
}

char *pn_cell_format(const PnCell *cell, PnColumnKind kind, int digits) {
  if (cell->text != NULL)
    return g_strdup(cell->text);
  if (isnan(cell->number))
    return g_strdup("");
  return pn_double_to_display(cell->number, kind == PN_COLUMN_COUNT ? 0 : digits);
}

static void column_clear(gpointer data) {
  g_free(((Column *)data)->title);
}

PnTable *pn_table_new(const char *id, const char *title) {
  PnTable *table = g_atomic_rc_box_new0(PnTable);
  table->id = g_strdup(id);
  table->title = g_strdup(title);
  table->columns = g_array_new(FALSE, FALSE, sizeof(Column));
  table->cells = g_array_new(FALSE, FALSE, sizeof(PnCell));
  g_array_set_clear_func(table->columns, column_clear);
  g_array_set_clear_func(table->cells, (GDestroyNotify)pn_cell_clear);
  return table;
}

PnTable *pn_table_ref(PnTable *table) {
  return g_atomic_rc_box_acquire(table);
}

static void table_clear(gpointer data) {
  PnTable *table = data;
  if (table->focus_destroy != NULL)
    table->focus_destroy(table->focus_data);
  if (table->source_destroy != NULL)
    table->source_destroy(table->source_data);
  g_free(table->id);
  g_free(table->title);
  g_array_unref(table->columns);
  g_array_unref(table->cells);
}

void pn_table_unref(PnTable *table) {
  if (table != NULL)
    g_atomic_rc_box_release_full(table, table_clear);
}

void pn_table_add_column(PnTable *table, const char *title, PnColumnKind kind) {
  Column column = {g_strdup(title), kind};
  g_array_append_val(table->columns, column);
}

void pn_table_add_row(PnTable *table, const PnCell *cells) {
  g_array_append_vals(table->cells, cells, table->columns->len);
  table->n_rows++;
}

void pn_table_set_source(PnTable *table, guint n_rows, PnCellFunc func, gpointer data,
                         GDestroyNotify destroy) {
  table->n_rows = n_rows;
  table->source = func;
  table->source_data = data;
  table->source_destroy = destroy;
}

void pn_table_set_focus_func(PnTable *table, PnRowFocusFunc func, gpointer data, GDestroyNotify destroy) {
  table->focus = func;
  table->focus_data = data;
  table->focus_destroy = destroy;
}

void pn_table_set_markings(PnTable *table, const PnSpace *space, PnMarkingFunc func, gpointer data,
                           const guint32 *first) {
  table->space = space;
  table->marking = func;
  table->marking_data = data;
  table->first_marking = first;
}

void pn_table_set_detail(PnTable *table, gboolean detail) {
  table->detail = detail;
}

void pn_table_set_matrix(PnTable *table, gboolean matrix) {
  table->matrix = matrix;
}

void pn_table_set_plot_id(PnTable *table, const char *id) {
  table->plot_id = id;
}

const char *pn_table_get_plot_id(const PnTable *table) {
  return table->plot_id != NULL ? table->plot_id : table->id;
}

const char *pn_table_get_id(const PnTable *table) {
  return table->id;
}

const char *pn_table_get_title(const PnTable *table) {
  return table->title;
}

gboolean pn_table_is_detail(const PnTable *table) {
  return table->detail;
}

gboolean pn_table_is_matrix(const PnTable *table) {
  return table->matrix;
}

guint pn_table_get_n_rows(const PnTable *table) {
  return table->n_rows;
}

guint pn_table_get_n_columns(const PnTable *table) {
  return table->columns->len;
}

const char *pn_table_get_column_title(const PnTable *table, guint column) {
  return g_array_index(table->columns, Column, column).title;
}

PnColumnKind pn_table_get_column_kind(const PnTable *table, guint column) {
  return g_array_index(table->columns, Column, column).kind;
}

PnCell pn_table_get_cell(const PnTable *table, guint row, guint column) {
  if (table->source != NULL)
    return table->source(row, column, table->source_data);
  const PnCell *cell = &g_array_index(table->cells, PnCell, (gsize)row * table->columns->len + column);
  return (PnCell){cell->number, g_strdup(cell->text)};
}

void pn_table_get_focus(const PnTable *table, guint row, GHashTable *tokens, GPtrArray *lit) {
  if (table->space != NULL)
    pn_focus_marking(table->space, pn_table_get_marking(table, row, 0), tokens);
  if (table->focus != NULL)
    table->focus(row, tokens, lit, table->focus_data);
}

const PnSpace *pn_table_get_space(const PnTable *table) {
  return table->space;
}

guint32 pn_table_get_marking(const PnTable *table, guint row, guint member) {
  const guint32 *first = table->first_marking;
  if (member >= (first != NULL ? first[row + 1] - first[row] : 1))
    return PN_NO_STATE;
  return table->marking(first != NULL ? first[row] + member : row, table->marking_data);
}

void pn_focus_marking(const PnSpace *space, guint32 state, GHashTable *tokens) {
  const PnCompiled *net = pn_space_get_net(space);
  for (guint p = 0; p < net->n_places; p++)
    g_hash_table_insert(tokens, (gpointer)net->places[p].id,
                        GINT_TO_POINTER(pn_space_get_place_tokens(space, state, p)));
}

char *pn_marking_make_id(const PnSpace *space, guint32 state) {
  const PnCompiled *net = pn_space_get_net(space);
  GString *id = g_string_new("marking");
  for (guint p = 0; p < net->n_places; p++)
    if (pn_space_get_place_tokens(space, state, p) > 0)
      g_string_append_printf(id, " %s=%d", net->places[p].id, pn_space_get_place_tokens(space, state, p));
  return g_string_free(id, FALSE);
}
