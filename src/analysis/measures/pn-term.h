/* One term of a measure, such as P(#p > 0) or throughput(t), and the class that gives it its meaning. What a
 * class leaves out is refused with a message. */
#pragma once

#include "analysis/measures/pn-reward.h"
#include "expression/pn-term-table.h"
#include "simulate/rewards/pn-meter.h"

#define PN_MAX_TERM_ARGUMENTS 3

typedef struct PnTerm PnTerm;
typedef struct PnTermWork PnTermWork;

typedef struct {
  double least, most; /* infinite where nothing is known */
} PnTermRange;

/* Sets the work's value at each of its times. */
typedef gboolean (*PnTermSolver)(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error);

typedef struct {
  const char *example;
  const char *help; /* as the manual has it */
  PnTermRange range;
  gboolean (*check)(const PnTerm *term, GError **error); /* if not all arguments will do */
  gboolean needs_time;                                   /* it has no value in the long run */
  gboolean is_timeless; /* it has the same value at all times, which `steady` finds */

  /* On a chain. Without solvers, the term is the mean of its reward. Lumping keeps the reward, and for
   * solvers the conditions. */
  PnReward *(*reward)(const PnTerm *term, const PnNetChain *subject, PnJob *job, GError **error);
  PnTermSolver steady, transient;
  PnTermSolver levels; /* instead of all these, if an argument reads a fluid level */

  PnMeter (*meter)(const PnTerm *term); /* in a simulation */

  /* What a model checker is given. */
  struct {
    gboolean label;  /* the first argument */
    gboolean reward; /* the meter's rate, or that of its counted firings */
    gboolean time;   /* a reward of 1 */
  } exports;
} PnTermClass;

#define PN_DECLARE_TERM(name, arguments)                                                                     \
  extern const PnTermClass pn_term_##name;                                                                   \
  G_STATIC_ASSERT(sizeof(arguments) - 1 <= PN_MAX_TERM_ARGUMENTS);
PN_TERMS(PN_DECLARE_TERM)

/* A row of the table, with its class. */
typedef struct {
  const char *name, *arguments;
  const PnTermClass *class;
} PnTermRow;

#define PN_TERM_ROW(name, arguments) {#name, arguments, &pn_term_##name},

/* Resolved against a net, and immutable. Arguments that it lacks are NULL or 0. */
struct PnTerm {
  const char *name;
  const PnTermClass *class;
  PnObservable *observables[PN_MAX_TERM_ARGUMENTS]; /* c and e, by position */
  guint8 *counted;                                  /* t, a or x, by transition */
  guint32 fluid_place;                              /* q */
  GStrv steps;                                      /* s, in canonical text: "{a, b}" */
  gboolean reads_level;
  PnMeter meter;
};

/* From a PN_EXPR_CALL in the measure of that name. Fails with PN_ERROR_INPUT. */
PnTerm *pn_term_new(const PnTermRow *row, const PnCompiled *net, const PnExpr *call, const char *measure,
                    GError **error);
void pn_term_free(PnTerm *term);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTerm, pn_term_free)

/* Fails with PN_ERROR_INPUT if it needs a time and the long run is asked for. */
gboolean pn_term_require_time(const PnTerm *term, gboolean steady, GError **error);
/* The meters of an array of terms. Fails if one cannot be simulated. */
PnMeter *pn_term_list_meters(const GPtrArray *terms, gboolean steady, GError **error);

static inline gboolean pn_term_is_probability(const PnTerm *term) {
  return term->class->range.least == 0 && term->class->range.most == 1;
}
