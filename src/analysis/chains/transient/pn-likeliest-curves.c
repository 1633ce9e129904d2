#include "analysis/chains/transient/pn-likeliest-curves.h"

#include "analysis/chains/pn-largest.h"

#define KEPT 1024
#define MOST_CURVES 64

struct PnLikeliestCurves {
  GPtrArray *largest; /* by time */
  guint32 n;
};

PnLikeliestCurves *pn_likeliest_curves_new(void) {
  PnLikeliestCurves *curves = g_new0(PnLikeliestCurves, 1);
  curves->largest = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  return curves;
}

void pn_likeliest_curves_free(PnLikeliestCurves *curves) {
  if (!curves)
    return;
  g_ptr_array_unref(curves->largest);
  g_free(curves);
}

void pn_likeliest_curves_add(PnLikeliestCurves *curves, const PnScalars *probability, guint32 n) {
  curves->n = n;
  g_ptr_array_add(curves->largest, pn_find_largest(probability, n, KEPT));
}

static GArray *find_highest(const PnLikeliestCurves *curves) {
  g_autoptr(PnScalars) peaks = pn_scalars_new(PN_DOUBLES, curves->n);
  for (guint t = 0; t < curves->largest->len; t++) {
    const GArray *largest = curves->largest->pdata[t];
    for (guint i = 0; i < largest->len; i++) {
      const PnRanked *entry = &g_array_index(largest, PnRanked, i);
      peaks->real[entry->index] = MAX(peaks->real[entry->index], entry->value);
    }
  }
  return pn_find_largest(peaks, curves->n, MOST_CURVES);
}

static double look_up(const GArray *largest, guint32 index) {
  for (guint i = 0; i < largest->len; i++)
    if (g_array_index(largest, PnRanked, i).index == index)
      return g_array_index(largest, PnRanked, i).value;
  return largest->len < KEPT ? 0 : NAN;
}

void pn_likeliest_curves_draw(const PnLikeliestCurves *curves, const PnSeries *model, PnCurveNameFunc name,
                              gconstpointer data, PnPlot *plot) {
  g_autoptr(GArray) highest = find_highest(curves);
  g_autofree double *y = g_new(double, model->n_points);
  for (guint k = 0; k < highest->len; k++) {
    guint32 index = g_array_index(highest, PnRanked, k).index;
    for (guint t = 0; t < model->n_points; t++)
      y[t] = look_up(curves->largest->pdata[t], index);
    g_autofree char *id = NULL, *title = name(index, data, &id);
    pn_plot_add_series(plot, &(PnSeries){title, model->style, model->n_points, model->x, y, .id = id});
  }
}
