/* What stands inside P(…), E(…) and the other terms of a measure: an expression over a marking that may also
 * use `dead`, `enabled(x)` and `level(q)`. In enabled(x), x is a transition if one has that name, and
 * otherwise an action. Immutable, so threads share it. */
#pragma once

#include "expression/pn-level-line.h"
#include "semantics/pn-compiled.h"

typedef struct PnObservable PnObservable;

/* A condition's value is 1 wherever the expression is not 0. `measure` is the name that errors of evaluation
 * give. Fails with PN_ERROR_INPUT, naming what is unknown. */
PnObservable *pn_observable_new(const PnCompiled *net, const PnExpr *expr, gboolean is_condition,
                                const char *measure, GError **error);
void pn_observable_free(PnObservable *observable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnObservable, pn_observable_free)

gboolean pn_observable_is_condition(const PnObservable *observable);
const char *pn_observable_get_measure(const PnObservable *observable);
/* The fluid places whose levels it reads, ascending. */
const guint32 *pn_observable_get_fluid_places(const PnObservable *observable, guint *n_places);
gboolean pn_observable_reads_level(const PnObservable *observable);
/* Whether the tokens in that place can matter to it. */
gboolean pn_observable_reads_place(const PnObservable *observable, guint32 place);
/* The place p if the whole observable is #p; else -1. */
int pn_observable_get_place(const PnObservable *observable);

/* The value in a marking. These fail where it is undefined, or if it reads a level. */
gboolean pn_observable_get_value(const PnObservable *observable, const gint32 *tokens, double *value,
                                 GError **error);
gboolean pn_observable_get_exact(const PnObservable *observable, const gint32 *tokens, mpq_ptr value,
                                 GError **error);

/* As a function of the levels: its program, with the parts that it has in a marking. */
const PnProgram *pn_observable_get_program(const PnObservable *observable);
gboolean pn_observable_get_parts(const PnObservable *observable, const gint32 *tokens, double *parts,
                                 GError **error);
/* pn_program_get_piece(), which fails with PN_ERROR_LIMIT. */
gboolean pn_observable_get_piece(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                                 double from, double to, PnPiece *piece, GError **error);
/* Sets PN_ERROR_UNDEFINED_MEASURE for that marking, and returns FALSE. */
gboolean pn_observable_fail(const PnObservable *observable, const gint32 *tokens, GError **error);

/* By transition, whether it is the one of that name (`argument` is t), holds that action (a), or either (x).
 */
guint8 *pn_find_transitions(const PnCompiled *net, const char *name, char argument, GError **error);
