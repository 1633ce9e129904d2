#include "analysis/simulation/pn-computed.h"
#include "analysis/simulation/pn-histogram-plot.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean changes_with_time(const PnMeasure *measure) {
  for (guint i = 0; i < pn_measure_get_n_terms(measure); i++)
    if (!pn_measure_get_term(measure, i)->class->is_timeless)
      return TRUE;
  return FALSE;
}

static void add_estimates(PnPlot *plot, const char *id, const char *name, const double *x,
                          const PnInterval *intervals, guint n) {
  g_autofree double *y = g_new(double, n), *low = g_new(double, n), *high = g_new(double, n);
  for (guint k = 0; k < n; k++) {
    y[k] = intervals[k].mean;
    low[k] = intervals[k].low;
    high[k] = intervals[k].high;
  }
  pn_plot_add_series(plot, &(PnSeries){name, PN_SERIES_POINTS, n, x, y, low, high, .id = id});
}

static PnPlot *plot_course(const PnExperiment *self, const PnComputed *computed) {
  PnPlot *plot =
      pn_plot_new("course", _("Over time"),
                  self->plan.net->timing == PN_TIMING_CONTINUOUS ? _("Time") : _("Ticks"), _("Value"));
  g_autofree PnInterval *intervals = g_new(PnInterval, self->plan.n_times);
  for (guint m = 0; m < self->n_followed; m++) {
    const char *name = pn_measure_get_name(self->measures->pdata[m]);
    if (!changes_with_time(self->measures->pdata[m]))
      continue;
    for (guint k = 0; k < self->plan.n_times; k++)
      intervals[k] = pn_experiment_estimate_at(self, m, k).interval;
    const PnElement *measure = pn_net_find(pn_study_get_net(self->measured), PN_KIND_MEASURE, name);
    add_estimates(plot, pn_element_get_id(measure), name, self->plan.times, intervals, self->plan.n_times);
    if (!computed || isnan(computed->values[m]))
      continue;
    g_autofree char *title = g_strdup_printf(_("%s, computed"), name);
    pn_plot_add_series(plot, &(PnSeries){title, PN_SERIES_LINE, computed->n_times, computed->times,
                                         computed->curves + (gsize)m * computed->n_times, .companion = TRUE});
  }
  return plot;
}

static char *make_id(const char *word, guint place) {
  return place == 0 ? g_strdup(word) : g_strdup_printf("%s-%u", word, place + 1);
}

static void plot_level(const PnExperiment *self, guint q, const PnFluidCurve *curve, PnResult *result) {
  const PnFluidPlace *place = &self->plan.net->fluid_places[q];
  PnHistogram histogram = {self->tops[q], place->capacity, .total = 1};
  PnInterval shares[PN_LEVEL_POINTS];
  double edges[PN_LEVEL_POINTS];
  for (guint k = 0; k < PN_LEVEL_POINTS; k++) {
    shares[k] = pn_experiment_estimate_level(self, q, k);
    edges[k] = histogram.top * k / PN_HISTOGRAM_BINS;
  }
  histogram.empty = shares[0].mean;
  histogram.full = histogram.top < place->capacity ? 0 : shares[PN_LEVEL_POINTS - 1].mean;
  for (guint k = 0; k < PN_HISTOGRAM_BINS; k++)
    histogram.bins[k] =
        self->totals.fired
            ? pn_experiment_estimate_bin(self, q, k)
            : fmax(shares[k + 1].mean - shares[k].mean - (k + 1 == PN_HISTOGRAM_BINS) * histogram.full, 0);

  g_autofree char *title = g_strdup_printf(_("Distribution of %s"), place->name);
  g_autofree char *id = make_id("distribution", q), *density_id = make_id("density", q);
  PnPlot *plot = pn_plot_new(id, title, _("Level"), _("Probability"));
  add_estimates(plot, "simulated", _("Simulated"), edges, shares, PN_HISTOGRAM_BINS + 1);
  if (curve)
    pn_plot_add_series(plot, &(PnSeries){_("Computed"), PN_SERIES_LINE, curve->n_points, curve->level,
                                         curve->cdf, .reference = TRUE});
  pn_result_add_plot(result, plot);
  pn_result_add_plot(result, pn_histogram_plot(&histogram, density_id, place->name, curve));
}

void pn_experiment_plot(const PnExperiment *experiment, const PnComputed *computed, PnResult *result) {
  pn_result_add_plot(result, plot_course(experiment, computed));
  for (guint q = 0; q < experiment->plan.n_histograms; q++)
    plot_level(experiment, q, computed ? computed->levels[q] : NULL, result);
}
