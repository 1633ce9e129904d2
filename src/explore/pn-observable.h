/* What stands inside P(…), E(…) and the other terms of a measure: an expression over a marking that may also
 * use `dead`, `enabled(x)` and `level(q)`. In enabled(x), x is a transition if one has that name, and
 * otherwise an action. Immutable, so threads share it. */
#pragma once

#include "explore/pn-compiled.h"

/* The parts and the operations that involve a level. They are evaluated in arrays on the stack. */
#define PN_MAX_LEVEL_NODES 256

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
/* Whether the tokens in that place can matter to it. */
gboolean pn_observable_reads_place(const PnObservable *observable, guint32 place);
/* Whether it is plain to see that it is never negative. */
gboolean pn_observable_is_unsigned(const PnObservable *observable);
/* The place p if the whole observable is #p; else -1. */
int pn_observable_get_place(const PnObservable *observable);

/* The value in a marking. These fail with PN_ERROR_NO_ANSWER where it is undefined, or if it reads a level.
 */
gboolean pn_observable_get_value(const PnObservable *observable, const gint32 *tokens, double *value,
                                 GError **error);
gboolean pn_observable_get_exact(const PnObservable *observable, const gint32 *tokens, mpq_ptr value,
                                 GError **error);

/* As a function of the levels. Its parts are the largest subexpressions that read no level: markings with
 * equal parts give the same function. A part is NAN where it is undefined, which matters only if it is used.
 */
guint pn_observable_get_n_parts(const PnObservable *observable);
gboolean pn_observable_get_parts(const PnObservable *observable, const gint32 *tokens, double *parts,
                                 GError **error);

/* The level of fluid place q as base[q] + slope[q] * s. Only the places that are read are looked at. */
typedef struct {
  const double *base, *slope;
} PnLevelLine;

/* The value at one point of the line. NAN where it is undefined. */
double pn_observable_get_point(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                               double s);
/* The same at a point that has probability, such as a capacity: what differs only by rounding is equal there,
 * so that 3 × 0.3 is 0.9 and floor(0.3 / 0.1) is 3. */
double pn_observable_get_atom(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                              double s);
/* The same where a piece ends: sides of a comparison that cross there are equal, whatever the rounding. */
double pn_observable_get_crossing(const PnObservable *observable, const double *parts,
                                  const PnLevelLine *line, double s);
/* Sets the error for a value that is undefined in that marking, and returns FALSE. */
gboolean pn_observable_fail(const PnObservable *observable, const gint32 *tokens, GError **error);

#define PN_MAX_PIECE_DEGREE 8

/* An open interval of s on which the function is smooth. A condition is constant there. */
typedef struct {
  double from, to;
  int degree;                                   /* -1 if it is no polynomial: use pn_observable_get_point() */
  double coefficients[PN_MAX_PIECE_DEGREE + 1]; /* of s^0, s^1, …; NAN if it is undefined */
} PnPiece;

/* The first piece of (from, to), where `to` may be INFINITY; the next begins at piece->to. Pieces end where a
 * comparison, min, max, abs, floor or ceil switches, so there may be no last one. Linear crossings are solved
 * directly and others by interval bisection, which fails with PN_ERROR_LIMIT if it cannot tell two sides
 * apart. */
gboolean pn_observable_get_piece(const PnObservable *observable, const double *parts, const PnLevelLine *line,
                                 double from, double to, PnPiece *piece, GError **error);
