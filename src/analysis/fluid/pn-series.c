#include "analysis/fluid/pn-series.h"

#include <gsl/gsl_poly.h>
#include <math.h>

#define N PN_SERIES_TERMS
/* Of the logarithm of the terms, from one to the next. */
#define LEAST_DECAY 5e-4
#define ROUNDING 1e-9

static void add_up(const double *terms, double *sums) {
  for (guint k = 0; k < N; k++)
    sums[k] = (k > 0 ? sums[k - 1] : 0) + terms[k];
}

/* These methods also give a value to a divergent series, but one that lies back from its partial sums. */
static void offer(PnSeriesSum *series, double estimate, double other, double partial, double term) {
  if (fabs(estimate - other) < series->error && (estimate - partial) / term >= 0)
    *series = (PnSeriesSum){estimate, fabs(estimate - other)};
}

PnSeriesSum pn_series_sum_geometric(const double *terms) {
  double column[N], before[N] = {0};
  add_up(terms, column);
  double partial = column[N - 1];
  if (fabs(terms[N - 1]) <= 1e-14 * fabs(partial))
    return (PnSeriesSum){partial};
  PnSeriesSum series = {partial, INFINITY, !(log(terms[N - 1] / terms[N - 2]) < -LEAST_DECAY)};
  for (guint order = 1; order + 2 < N && !series.diverges; order++) {
    guint n = N - order;
    for (guint k = 0; k < n; k++) {
      double next = before[k + 1] + 1 / (column[k + 1] - column[k]);
      before[k] = column[k];
      column[k] = next;
    }
    if (order % 2 == 0)
      offer(&series, column[n - 1], column[0], partial, terms[N - 1]);
  }
  return series;
}

PnSeriesSum pn_series_sum_levin(const double *terms, double first, double *decay) {
  double sums[N], nodes[N], above[N], below[N], last = first + N - 1;
  add_up(terms, sums);
  double step = log(terms[N - 1] / terms[N - 2]), earlier = log(terms[N - 2] / terms[N - 3]);
  *decay = step + (step - earlier) * (last - 1.5);
  PnSeriesSum series = {sums[N - 1], INFINITY, step > -ROUNDING && *decay > -LEAST_DECAY};
  /* From the last term backwards, so that the low orders rest on the terms that follow the law best. */
  for (guint k = 0; k < N; k++) {
    nodes[k] = 1 / (last - k);
    below[k] = terms[N - 1] / terms[N - 1 - k] * nodes[k];
    above[k] = (sums[N - 1 - k] - sums[N - 1]) * below[k];
  }
  double numerators[N], denominators[N];
  gsl_poly_dd_init(numerators, nodes, above, N);
  gsl_poly_dd_init(denominators, nodes, below, N);
  for (guint k = 2; k < N && !series.diverges; k++)
    offer(&series, sums[N - 1] + numerators[k] / denominators[k],
          sums[N - 1] + numerators[k - 1] / denominators[k - 1], sums[N - 1], terms[N - 1]);
  return series;
}
