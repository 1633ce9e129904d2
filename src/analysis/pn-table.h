/* A table of results. Its rows are stored, or made on demand so that a million cost nothing until seen.
 * Once handed over it is immutable, and may be read from several threads. */
#pragma once

#include "base/pn-job.h"
#include "base/pn-number.h"
#include "explore/pn-space.h"

typedef enum {
  PN_COLUMN_TEXT,
  PN_COLUMN_COUNT,
  PN_COLUMN_NUMBER,
} PnColumnKind;

typedef struct {
  double number; /* NAN in a text cell or an empty one */
  char *text;    /* owned: the text, or a number's exact fraction, or NULL */
} PnCell;

PnCell pn_cell_text(const char *text);
PnCell pn_cell_take_text(char *text);
PnCell pn_cell_number(double number);
PnCell pn_cell_exact(mpq_srcptr number);
/* Exact, or else rounded. */
PnCell pn_cell_rational(mpq_srcptr value, gboolean exact);
void pn_cell_clear(PnCell *cell);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnCell, pn_cell_clear)

/* Its text if it has one, else the number to `digits` as in pn_double_to_display(); counts in full. */
char *pn_cell_format(const PnCell *cell, PnColumnKind kind, int digits);

typedef struct PnTable PnTable;

typedef PnCell (*PnCellFunc)(guint row, guint column, gpointer data);
/* What choosing a row shows on the canvas. Fills `tokens` (place id to GINT_TO_POINTER count, empty places
 * too) if the row is a marking, and adds to `lit` the ids of elements to light. Ids are borrowed. */
typedef void (*PnRowFocusFunc)(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data);
/* A state of the space. */
typedef guint32 (*PnMarkingFunc)(guint index, gpointer data);

/* `id` is a fixed word by which the command line picks the table; `title` is translated. */
PnTable *pn_table_new(const char *id, const char *title);
PnTable *pn_table_ref(PnTable *table);
void pn_table_unref(PnTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTable, pn_table_unref)

void pn_table_add_column(PnTable *table, const char *title, PnColumnKind kind);
/* Takes one cell for each column. */
void pn_table_add_row(PnTable *table, const PnCell *cells);
/* Instead of stored rows. */
void pn_table_set_source(PnTable *table, guint n_rows, PnCellFunc func, gpointer data,
                         GDestroyNotify destroy);
void pn_table_set_focus_func(PnTable *table, PnRowFocusFunc func, gpointer data, GDestroyNotify destroy);
/* The rows are markings: choosing one shows it, and a condition can filter them. With `first`, a row is the
 * class of the markings first[row] to first[row + 1] - 1, and shows the first. All is borrowed. */
void pn_table_set_markings(PnTable *table, const PnSpace *space, PnMarkingFunc func, gpointer data,
                           const guint32 *first);
/* A table with a row for each state, which the command line prints only under --list. */
void pn_table_set_detail(PnTable *table, gboolean detail);
/* The first column names the rows and the others are a matrix, which can be exported as LaTeX. */
void pn_table_set_matrix(PnTable *table, gboolean matrix);
/* It has the numbers of that plot, whose id is static. By default, of the one with its own id. */
void pn_table_set_plot_id(PnTable *table, const char *id);

const char *pn_table_get_plot_id(const PnTable *table);
const char *pn_table_get_id(const PnTable *table);
const char *pn_table_get_title(const PnTable *table);
gboolean pn_table_is_detail(const PnTable *table);
gboolean pn_table_is_matrix(const PnTable *table);
guint pn_table_get_n_rows(const PnTable *table);
guint pn_table_get_n_columns(const PnTable *table);
const char *pn_table_get_column_title(const PnTable *table, guint column);
PnColumnKind pn_table_get_column_kind(const PnTable *table, guint column);
/* The caller clears the cell. */
PnCell pn_table_get_cell(const PnTable *table, guint row, guint column);
void pn_table_get_focus(const PnTable *table, guint row, GHashTable *tokens, GPtrArray *lit);
/* NULL unless the rows are markings. */
const PnSpace *pn_table_get_space(const PnTable *table);
/* One of a row's markings, counted from 0; PN_NO_STATE past the last. */
guint32 pn_table_get_marking(const PnTable *table, guint row, guint member);

/* Fills a PnRowFocusFunc's `tokens` with a marking. */
void pn_focus_marking(const PnSpace *space, guint32 state, GHashTable *tokens);

/* A word for it that stays the same when places are renamed or markings are numbered afresh. */
char *pn_marking_make_id(const PnSpace *space, guint32 state);
