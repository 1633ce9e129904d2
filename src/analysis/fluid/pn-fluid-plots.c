#include "analysis/fluid/pn-fluid-grid.h"
#include "analysis/fluid/pn-fluid-report.h"
#include "base/pn-order.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_SERIES 64
#define SHOWN_SERIES 6
#define DEEPEST_TAIL 1e-12

typedef enum {
  DISTRIBUTION,
  DENSITY,
  TAIL,
} Quantity;

/* A level, sampled for drawing. */
typedef struct {
  const PnLevel *level;
  GArray *grid;
  PnLevelSamples *samples;
} Sampling;

static void sampling_clear(Sampling *sampling) {
  g_clear_pointer(&sampling->grid, g_array_unref);
  g_clear_pointer(&sampling->samples, pn_level_samples_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sampling, sampling_clear)

static gboolean sample(Sampling *sampling, const PnLevel *level, PnLevelRange range, PnJob *job,
                       GError **error) {
  if (level == NULL)
    return TRUE;
  sampling->level = level;
  sampling->grid = pn_fluid_make_grid(level, range);
  sampling->samples =
      pn_level_sample(level, (const double *)sampling->grid->data, sampling->grid->len, job, error);
  return sampling->samples != NULL;
}

typedef struct {
  GArray *x, *y;
} Points;

static Points points_new(void) {
  return (Points){g_array_new(FALSE, FALSE, sizeof(double)), g_array_new(FALSE, FALSE, sizeof(double))};
}

static void add_point(Points points, double x, double y) {
  g_array_append_val(points.x, x);
  g_array_append_val(points.y, y);
}

/* Takes the points. */
static void add_series(PnPlot *plot, PnSeries series, Points points) {
  series.n_points = points.x->len;
  series.x = (const double *)points.x->data;
  series.y = (const double *)points.y->data;
  if (series.n_points > 0)
    pn_plot_add_series(plot, &series);
  g_array_unref(points.x);
  g_array_unref(points.y);
}

/* The curve of one state, or with the number of states the total. An atom breaks the line. It is a stem
 * beside a density, and a dot where the other curves land. */
static void add_curve(PnPlot *plot, Quantity quantity, const Sampling *sampling, guint32 state,
                      PnSeries looks) {
  const PnLevel *level = sampling->level;
  const PnLevelSamples *samples = sampling->samples;
  const double *values = quantity == DISTRIBUTION ? samples->cdf
                         : quantity == DENSITY    ? samples->density
                                                  : samples->tail;
  double least = fmax(pn_level_get_resolution(level),
                      1e-3 * fmin(DEEPEST_TAIL, values[pn_level_samples_get_total_index(samples, 0)]));
  Points line = points_new(), atoms = points_new();
  for (guint k = 0; k < sampling->grid->len; k++) {
    double x = g_array_index(sampling->grid, double, k), y = values[k * samples->stride + state];
    const PnAtom *atom = pn_fluid_find_drawn_atom(level, x);
    double mass = atom == NULL ? 0 : state == level->n_states ? atom->total : atom->mass[state];
    if (quantity == TAIL && y < least)
      y = NAN;
    if (mass > PN_LEAST_DRAWN_ATOM && k > 0 && quantity != DENSITY)
      add_point(line, x, NAN);
    if (mass > PN_LEAST_DRAWN_ATOM && !isnan(y))
      add_point(atoms, x, quantity == DENSITY ? mass : y);
    add_point(line, x, y);
  }
  add_series(plot, looks, line);
  looks.style = quantity == DENSITY ? PN_SERIES_ATOMS : PN_SERIES_POINTS;
  looks.companion = TRUE;
  add_series(plot, looks, atoms);
}

static void add_states(const PnFluidReport *report, PnPlot *plot, Quantity quantity,
                       const Sampling *sampling) {
  const PnLevel *level = sampling->level;
  g_autofree guint32 *rows = g_new(guint32, level->n_states);
  for (guint32 row = 0; row < level->n_states; row++)
    rows[row] = row;
  /* Few states keep their order, and so their colours, while a parameter or the time changes. */
  if (level->n_states > SHOWN_SERIES)
    g_qsort_with_data(rows, (int)level->n_states, sizeof *rows, pn_compare_largest_first, level->marginal);
  for (guint32 k = 0; k < MIN(level->n_states, MOST_SERIES); k++) {
    const PnFluidChain *chain = report->solution.chain;
    g_autofree char *name = pn_fluid_chain_describe(chain, rows[k]);
    g_autofree char *id = pn_marking_make_id(chain->space, chain->marking[rows[k]]);
    add_curve(plot, quantity, sampling, rows[k], (PnSeries){name, .hidden = k >= SHOWN_SERIES, .id = id});
  }
}

static void add_plot(PnFluidReport *report, Quantity quantity, const Sampling *now, const Sampling *limit) {
  static const char *const ids[] = {"distribution", "density", "tail"};
  static const char *const titles[] = {N_("Distribution"), N_("Density"), N_("Tail")};
  static const char *const axes[] = {N_("P(level ≤ x)"), N_("Density; atoms as stems"), N_("P(level > x)")};
  double time = report->solution.moment.time;
  g_autofree char *x_title = g_strdup_printf(_("Level of %s"), report->solution.chain->model.place);
  g_autofree char *when = pn_double_to_text(time, 4);
  g_autofree char *name = isfinite(time) ? g_strdup_printf(_("At time %s"), when) : g_strdup(_("Total"));
  PnPlot *plot = pn_plot_new(ids[quantity], _(titles[quantity]), x_title, _(axes[quantity]));
  pn_plot_set_logarithmic(plot, quantity == TAIL);
  add_curve(plot, quantity, now, now->level->n_states, (PnSeries){name, .id = "total"});
  if (report->request->split != PN_FLUID_TOTAL)
    add_states(report, plot, quantity, now);
  if (limit->level != NULL)
    add_curve(plot, quantity, limit, limit->level->n_states,
              (PnSeries){_("Stationary"), .reference = TRUE, .id = "stationary"});
  pn_result_add_plot(report->result, plot);
}

gboolean pn_fluid_report_find_range(const PnFluidReport *report, double tail, PnLevelRange *range,
                                    GError **error) {
  *range = (PnLevelRange){0, report->request->most_level};
  if (range->to > 0)
    return TRUE;
  if (report->limit == NULL)
    return pn_fluid_find_range(report->solution.level, tail, range, report->job, error);
  /* The limit sets the axis, which then stays put as time goes on, unless the level has overshot. */
  const PnLevel *now = report->solution.level;
  if (!pn_fluid_find_range(report->limit, tail, range, report->job, error))
    return FALSE;
  *range = (PnLevelRange){0, fmax(range->to, fmin(now->end, now->mean + 2 * sqrt(now->variance)))};
  return TRUE;
}

gboolean pn_fluid_report_plots(PnFluidReport *report, GError **error) {
  for (guint logarithmic = 0; logarithmic < 2; logarithmic++) {
    g_auto(Sampling) now = {0}, limit = {0};
    PnLevelRange range;
    if (!pn_fluid_report_find_range(report, logarithmic ? DEEPEST_TAIL : PN_UNSEEN_TAIL, &range, error) ||
        !sample(&now, report->solution.level, range, report->job, error) ||
        !sample(&limit, report->limit, range, report->job, error))
      return FALSE;
    add_plot(report, logarithmic ? TAIL : DISTRIBUTION, &now, &limit);
    if (logarithmic)
      continue;
    add_plot(report, DENSITY, &now, &limit);
    report->errors.drawn_density =
        fmax(now.samples->of_totals.density,
             report->request->split != PN_FLUID_TOTAL ? now.samples->of_states.density : 0);
  }
  return TRUE;
}
