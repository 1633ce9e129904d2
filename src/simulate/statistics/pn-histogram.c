#include "simulate/statistics/pn-histogram.h"

#include <math.h>

/* Below the capacity it is the capacity halved some times, so that widening ends there. */
double pn_histogram_choose_top(double highest, double capacity) {
  if (!(highest > 0) || isinf(highest))
    return isfinite(capacity) && capacity > 0 ? capacity : 1;
  if (isfinite(capacity))
    return ldexp(capacity, -(int)floor(log2(capacity / highest)));
  double decade = pow(10, floor(log10(highest)));
  static const double multiples[] = {1, 2, 4, 6, 8};
  for (guint i = 0; i < G_N_ELEMENTS(multiples); i++)
    if (multiples[i] * decade >= highest)
      return multiples[i] * decade;
  return 10 * decade;
}

static void add_point(PnHistogram *self, double level, double span) {
  if (level == 0)
    self->empty += span;
  else if (level == self->capacity)
    self->full += span;
  else if (level > self->top)
    self->above += span;
  else
    self->bins[CLAMP((int)ceil(level / self->top * PN_HISTOGRAM_BINS) - 1, 0, PN_HISTOGRAM_BINS - 1)] += span;
}

void pn_histogram_add(PnHistogram *histogram, double from, double to, double span) {
  double scale = PN_HISTOGRAM_BINS / histogram->top;
  double low = fmin(from, to) * scale, high = fmax(from, to) * scale;
  histogram->total += span;
  if (!(low < high) || low >= PN_HISTOGRAM_BINS) {
    add_point(histogram, from == to ? from : (from + to) / 2, span);
    return;
  }
  double pace = span / (high - low);
  for (int bin = (int)low; bin < PN_HISTOGRAM_BINS && bin < high; bin++)
    histogram->bins[bin] += pace * (fmin(high, bin + 1) - fmax(low, bin));
  if (high > PN_HISTOGRAM_BINS)
    histogram->above += pace * (high - PN_HISTOGRAM_BINS);
}

void pn_histogram_widen(PnHistogram *histogram, double level) {
  while (histogram->top < level && isfinite(level)) {
    for (guint bin = 0; bin < PN_HISTOGRAM_BINS; bin++)
      histogram->bins[bin] =
          2 * bin < PN_HISTOGRAM_BINS ? histogram->bins[2 * bin] + histogram->bins[2 * bin + 1] : 0;
    histogram->top *= 2;
    histogram->above = 0;
  }
}
