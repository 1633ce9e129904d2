/* One term of a measure, such as P(#p > 0) or throughput(t), resolved against a net. Immutable. */
#pragma once

#include "semantics/pn-observable.h"

#define PN_MAX_TERM_FIRINGS 1000000

typedef enum {
  PN_TERM_MEAN,         /* P(observable), E(observable) */
  PN_TERM_FIRINGS,      /* throughput(t), frequency(a): each firing of a `counted` transition counts 1 */
  PN_TERM_STEPS_WITH,   /* each step that holds a `counted` transition counts 1 */
  PN_TERM_MOVES,        /* moves(observable, after) */
  PN_TERM_TRACE,        /* trace(observable, steps…) */
  PN_TERM_TIME_UNTIL,   /* time_until(observable) */
  PN_TERM_REACHED,      /* reached(observable) */
  PN_TERM_FLUID_CHANGE, /* fluid_change(fluid_place, n_firings) */
} PnTermKind;

/* Fields that a kind does not use are NULL or 0. */
typedef struct {
  PnTermKind kind;
  const char *function; /* as written: "P", "frequency" */
  PnObservable *observable, *after;
  guint8 *counted; /* by transition */
  GStrv steps;     /* in canonical text, "{a, b}" */
  guint32 fluid_place;
  guint n_firings;
} PnTerm;

/* From a PN_EXPR_CALL in the measure of that name. Fails with PN_ERROR_INPUT. */
PnTerm *pn_term_new(const PnCompiled *net, const PnExpr *call, const char *measure, GError **error);
void pn_term_free(PnTerm *term);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTerm, pn_term_free)

/* Simulation lets every term read levels; the solvers only PN_TERM_MEAN. */
gboolean pn_term_reads_level(const PnTerm *term);
