/* The joint distribution of a level and the state of its chain, stationary or at a time. Immutable, so
 * threads share it. It keeps nothing of its model. */
#pragma once

#include "fluid/doubling/pn-boundary-value.h"

#include <math.h>

typedef enum {
  PN_LEVEL_CONSTANT,  /* the level stays at a boundary */
  PN_LEVEL_DOUBLING,  /* stationary */
  PN_LEVEL_SERICOLA,  /* at a time, where the capacity cannot be reached */
  PN_LEVEL_INVERSION, /* at a time, from the Laplace transform */
} PnLevelMethod;

/* A level at a time that is less accurate is refused. */
#define PN_MAX_LEVEL_ERROR 1e-3

/* The probability of the runs that PN_LEVEL_SERICOLA leaves out. */
#define PN_SERICOLA_TRUNCATION 1e-18

/* Masses and integrals come in layers, of which the first has the values. An inversion adds two layers of
 * doubts: the real and the imaginary part of twice the change from a series half as long. What is linear in
 * the values has the modulus of its doubts as its error. The real part alone would oscillate, and be 0 just
 * at a jump, where the error is largest. */
#define PN_MAX_LAYERS 3

/* In a mean the doubts of two bends can cancel, so this share of the error of a probability is added. */
#define PN_HIDDEN_SHARE 0.1

/* Of one quantity in all layers, with 0 for those that a level lacks. */
static inline double pn_layers_get_error(const double *layers) {
  return hypot(layers[1], layers[2]);
}

typedef struct {
  double level;
  double *mass; /* by layer, then state */
  double total;
} PnAtom;

/* A density that its solver keeps in a form of its own. `add` adds to the first layer, and may stop early if
 * the job is cancelled. */
typedef struct {
  gpointer data;
  void (*add)(gconstpointer data, const PnCuts *cuts, double *integrals, PnJob *job);
  GDestroyNotify free;
} PnDensity;

typedef struct {
  guint32 n_states;
  guint n_layers;
  double capacity;
  double start, end; /* there is no density outside */
  GArray *atoms;     /* of PnAtom, ascending: 0, the capacity if any, and wherever the density may jump */
  double *marginal;  /* by state */
  double mean_drift, mean, variance;
  PnLevelMethod method;
  guint steps;  /* doublings, jumps or terms */
  double error; /* of a probability: what the stationary solution's invariants miss by, a bound under
                   PN_LEVEL_SERICOLA, an estimate under PN_LEVEL_INVERSION */
  /* Estimates under PN_LEVEL_INVERSION, else 0. The noise is the relative error that the doubts do not show.
   */
  double noise, mean_error, variance_error;

  /* Private. The density is the sum of these. */
  GArray *parts;
  PnDensity density; /* or all NULL */
} PnLevel;

void pn_level_free(PnLevel *level);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnLevel, pn_level_free)

const PnAtom *pn_level_get_empty(const PnLevel *level);
/* NULL if there is no capacity. */
const PnAtom *pn_level_get_full(const PnLevel *level);
/* The larger error of a state's masses at 0 and at the capacity. */
double pn_level_get_boundary_error(const PnLevel *level, guint32 state);
/* Smaller probabilities are lost in the method's error. */
double pn_level_get_resolution(const PnLevel *level);

/* The integrals of the part without atoms, by layer, row and state. The caller frees them. */
double *pn_level_integrate(const PnLevel *level, const PnCuts *cuts, PnJob *job, GError **error);

static inline const double *pn_level_get_integrals(const PnLevel *level, const PnCuts *cuts,
                                                   const double *integrals, guint layer, guint row) {
  return integrals + ((gsize)layer * pn_cuts_count_rows(cuts) + row) * level->n_states;
}

/* Sorts levels, drops repeats, and returns how many are left. */
guint pn_sort_levels(double *levels, guint n);

/* The largest estimated errors among some samples. Those of densities are 0 but under PN_LEVEL_INVERSION. */
typedef struct {
  double probability, density;
} PnSampleErrors;

/* For each level, n_states numbers and then their total. A density is the limit from above, except at the
 * capacity. */
typedef struct {
  gsize stride;
  double *cdf, *tail, *density;
  PnSampleErrors of_totals, of_states; /* no less than the level's own */
} PnLevelSamples;

/* The levels may come in any order. */
PnLevelSamples *pn_level_sample(const PnLevel *level, const double *levels, guint n_levels, PnJob *job,
                                GError **error);
void pn_level_samples_free(PnLevelSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnLevelSamples, pn_level_samples_free)

static inline gsize pn_level_samples_get_total_index(const PnLevelSamples *samples, guint k) {
  return (k + 1) * samples->stride - 1;
}

/* Asks for the least level x with P(level ≤ x) ≥ probability or, from the tail, with P(level > x) ≤
 * probability. The answer is NAN where the probability is too near 0 or 1 for the level's resolution. */
typedef struct {
  double probability; /* strictly between 0 and 1 */
  gboolean from_tail;
  double level;
  double error; /* of the level, as far as the density there tells; 0 but under PN_LEVEL_INVERSION */
} PnQuantile;

gboolean pn_level_find_quantiles(const PnLevel *level, PnQuantile *quantiles, guint n, PnJob *job,
                                 GError **error);

/* For the solvers that make a level. */

typedef struct {
  PnBoundaryValue *solution;             /* owned */
  double complex weights[PN_MAX_LAYERS]; /* a layer gets the real part of the solution times its weight */
} PnLevelPart;

PnLevel *pn_level_new(const PnFluidModel *model, PnLevelMethod method);
/* The masses of the atom at that level, which is made if need be and is never above the capacity. */
double *pn_level_touch_atom(PnLevel *level, double at);
/* Sets the totals, the marginal and the moments. */
gboolean pn_level_finish(PnLevel *level, const PnFluidModel *model, PnJob *job, GError **error);

/* A drift times a time is rounded twice, and may then miss the level that a user has typed. */
gboolean pn_level_is_at_most(double level, double limit);
