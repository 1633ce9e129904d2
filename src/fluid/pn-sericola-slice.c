/* A Bernstein polynomial of degree N in sin²θ is smooth on the scale of 1/√N in θ, so Gauss's rule on panels
 * of that width integrates the density to rounding. */
#include "fluid/pn-level-private.h"
#include "fluid/pn-sericola-private.h"

#include <gsl/gsl_integration.h>
#include <math.h>

#define GAUSS_POINTS 12
#define LEAST_WEIGHT 1e-24

typedef struct {
  const PnSericola *sericola;
  PnJob *job;
  double *basis;    /* scratch, by index */
  double *weights;  /* by order and index: what the density's coefficients count for, in one piece */
  guint first, end; /* the indices that have weights so far */
  gsl_integration_glfixed_table *gauss;
} Slicer;

/* The binomial probabilities that matter, outwards from the mode. Returns their sum. */
static double fill_basis(double *basis, guint degree, double share, guint *first, guint *last) {
  double odds = share / (1 - share), sum = 1;
  *first = *last = MIN((guint)(share * (degree + 1)), degree);
  basis[*first] = 1;
  for (guint k = *last; k < degree && basis[k] > LEAST_WEIGHT; *last = ++k)
    sum += basis[k + 1] = basis[k] * (odds * (degree - k) / (k + 1));
  for (guint k = *first; k > 0 && basis[k] > LEAST_WEIGHT; *first = --k)
    sum += basis[k - 1] = basis[k] * (k / (odds * (degree - k + 1)));
  return sum;
}

/* Adds weight × distance^j × the density at that level to each order j. */
static void weigh_level(Slicer *slicer, guint piece, double level, double weight, double distance,
                        guint n_orders) {
  const PnSericola *sericola = slicer->sericola;
  double width = sericola->bounds[piece + 1] - sericola->bounds[piece];
  double share = fmin(fmax((level - sericola->bounds[piece]) / width, 0), 1);
  guint first, last;
  weight *=
      sericola->degree / (fill_basis(slicer->basis, sericola->degree - 1, share, &first, &last) * width);
  slicer->first = MIN(slicer->first, first);
  slicer->end = MAX(slicer->end, last + 1);
  for (guint j = 0; j < n_orders; j++) {
    double *weights = slicer->weights + (gsize)j * sericola->degree;
    for (guint k = first; k <= last; k++)
      weights[k] += weight * slicer->basis[k];
    weight *= distance;
  }
}

/* The weights are the same for all states, so many levels take one pass over them. Clears the weights. */
static void apply_weights(Slicer *slicer, guint piece, guint n_orders, double *rows) {
  const PnSericola *sericola = slicer->sericola;
  for (guint j = 0; j < n_orders; j++) {
    double *weights = slicer->weights + (gsize)j * sericola->degree;
    for (guint32 i = 0; i < sericola->n_states; i++) {
      const double *tail = sericola->tail + pn_sericola_locate(sericola, i, piece);
      double drop = 0;
      for (guint k = slicer->first; k < slicer->end; k++)
        drop += weights[k] * (tail[k] - tail[k + 1]);
      rows[(gsize)j * sericola->n_states + i] += drop;
    }
    for (guint k = slicer->first; k < slicer->end; k++)
      weights[k] = 0;
  }
  slicer->first = sericola->degree;
  slicer->end = 0;
}

static void integrate_piece(Slicer *slicer, guint piece, const PnCuts *cuts, guint interval, double *slices) {
  double bottom = slicer->sericola->bounds[piece], top = slicer->sericola->bounds[piece + 1];
  double from = fmax(cuts->cuts[interval], bottom), end = fmin(cuts->cuts[interval + 1], top);
  if (from >= end || !pn_job_check(slicer->job, NULL))
    return;
  double first = asin(sqrt((from - bottom) / (top - bottom)));
  double span = asin(sqrt((end - bottom) / (top - bottom))) - first;
  guint n_panels = 1 + (guint)(span * sqrt(slicer->sericola->degree));
  for (guint panel = 1; panel <= n_panels; panel++) {
    double sine = sin(first + span * panel / n_panels);
    double to = panel == n_panels ? end : bottom + (top - bottom) * sine * sine;
    for (guint point = 0; point < GAUSS_POINTS; point++) {
      double level, weight;
      gsl_integration_glfixed_point(from, to, point, &level, &weight, slicer->gauss);
      weigh_level(slicer, piece, level, weight, cuts->n_orders > 1 ? level - cuts->origins[interval] : 0,
                  cuts->n_orders);
    }
    from = to;
  }
  apply_weights(slicer, piece, cuts->n_orders,
                slices + (gsize)pn_cuts_get_row(cuts, interval, 0) * slicer->sericola->n_states);
}

void pn_sericola_add_slices(const PnSericola *sericola, const PnCuts *cuts, double *slices, PnJob *job) {
  guint32 n = sericola->n_states;
  g_autofree double *basis = g_new(double, sericola->degree);
  g_autofree double *weights = g_new0(double, (gsize)MAX(cuts->n_orders, 1) * sericola->degree);
  Slicer slicer = {
      sericola, job, basis, weights, sericola->degree, 0, gsl_integration_glfixed_table_alloc(GAUSS_POINTS)};
  guint piece = 0;
  for (guint k = 0; k < cuts->n_cuts; k++) {
    while (piece + 1 < sericola->n_pieces && pn_level_is_at_most(sericola->bounds[piece + 1], cuts->cuts[k]))
      piece++;
    weigh_level(&slicer, piece, cuts->cuts[k], 1, 0, 1);
    apply_weights(&slicer, piece, 1, slices + (gsize)k * n);
    for (guint j = 0; j < sericola->n_pieces && k + 1 < cuts->n_cuts; j++)
      integrate_piece(&slicer, j, cuts, k, slices);
  }
  gsl_integration_glfixed_table_free(slicer.gauss);
}
