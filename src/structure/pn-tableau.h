/* The rows of Farkas' elimination, indexed so that a step costs what it touches and not the size of the net.
 */
#pragma once

#include "structure/pn-vector.h"

typedef struct {
  PnVector *weights; /* of the variables */
  PnVector *rest;    /* what those weights leave in each column that is not yet eliminated */
  guint64 signature; /* a bit for each variable, modulo 64, to rule out most subsets at once */
  guint32 home;      /* the variable that it is filed under */
  guint slot;        /* its position there */
} PnTableauRow;

typedef struct PnTableau PnTableau;

PnTableau *pn_tableau_new(guint n_variables, guint n_columns);
void pn_tableau_free(PnTableau *tableau);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTableau, pn_tableau_free)

/* Takes the vectors. */
PnTableauRow *pn_tableau_row_new(PnVector *weights, PnVector *rest);
void pn_tableau_row_free(gpointer row);

/* Takes the row. */
void pn_tableau_add(PnTableau *tableau, PnTableauRow *row);
/* Frees the row. */
void pn_tableau_remove(PnTableau *tableau, PnTableauRow *row);
guint pn_tableau_count_rows(const PnTableau *tableau);
guint64 pn_tableau_count_terms(const PnTableau *tableau);
/* The work done so far, in entries looked at. */
guint64 pn_tableau_count_steps(const PnTableau *tableau);

/* Picks the column whose elimination adds the fewest rows, and among those the one with the shortest rows.
 * Lists the rows that are positive and negative there. FALSE when every column is zero. */
gboolean pn_tableau_pick_column(PnTableau *tableau, guint32 *column, GPtrArray *positive,
                                GPtrArray *negative);
/* Whether no third row's support lies within the union of theirs: then their combination is minimal. */
gboolean pn_tableau_are_adjacent(PnTableau *tableau, const PnTableauRow *a, const PnTableauRow *b);
/* Hands over the weights of all rows. The tableau can only be freed afterwards. */
GPtrArray *pn_tableau_steal_weights(PnTableau *tableau);
