#include "analysis/compare/pn-agreement.h"

#include "analysis/chains/transient/pn-horizon.h"
#include "analysis/equivalence/pn-brief.h"
#include "analysis/equivalence/pn-quotient.h"
#include "analysis/fluid/pn-fluid.h"
#include "analysis/measures/terms/pn-fluid-change.h"
#include "analysis/net-chain/pn-net-chain.h"
#include "base/pn-error.h"
#include "base/pn-order.h"
#include "markov/steady/pn-long-run.h"
#include "markov/transient/pn-transient-solver.h"
#include "markov/views/pn-exact-row.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_POINTS 61
#define DOT_EVERY 4
#define MOST_CURVES 8
#define MOST_BARS 24
#define MOST_FIRINGS 5
#define N_TRACES 12
#define LONGEST_TRACE 6

typedef struct {
  PnResult *result;
  const PnJudgement *judgement;
  guint32 n_classes;
  guint32 *class_of_marking[2];
  PnJob *job;
  double gap; /* the largest difference so far; negative if nothing has been held side by side */
} Agreement;

/* A quantity by point, then class, for each net. */
typedef struct {
  guint n_points;
  double x[N_POINTS];
  double *sums[2];
} Curves;

static void curves_clear(Curves *curves) {
  g_free(curves->sums[0]);
  g_free(curves->sums[1]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Curves, curves_clear)

static Curves curves_new(const Agreement *a, guint n_points, double last) {
  gsize size = (gsize)n_points * a->n_classes;
  Curves curves = {n_points, {0}, {g_new0(double, size), g_new0(double, size)}};
  for (guint i = 1; i < n_points; i++)
    curves.x[i] = last * i / (n_points - 1);
  return curves;
}

/* `values` are by state of the graph. */
static void add_by_class(const Agreement *a, Curves *curves, guint side, guint point, const PnGraph *graph,
                         const double *values) {
  for (guint32 s = 0; s < pn_graph_get_rows(graph)->n_states; s++) {
    guint32 k = a->class_of_marking[side][pn_graph_get_origin(graph, s)];
    if (k != PN_NO_STATE)
      curves->sums[side][(gsize)point * a->n_classes + k] += values[s];
  }
}

/* Measures the gap, and returns at most `most` classes: all in their order, or else the highest. */
static GArray *survey(Agreement *a, const Curves *curves, guint most) {
  g_autofree double *height = g_new0(double, a->n_classes);
  for (gsize i = 0; i < (gsize)curves->n_points * a->n_classes; i++) {
    height[i % a->n_classes] += curves->sums[0][i];
    a->gap = MAX(a->gap, fabs(curves->sums[0][i] - curves->sums[1][i]));
  }
  GArray *classes = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint32 k = 0; k < a->n_classes; k++)
    g_array_append_val(classes, k);
  if (classes->len > most)
    g_array_sort_with_data(classes, pn_compare_largest_first, height);
  return g_array_set_size(classes, MIN(classes->len, most));
}

/* The first point, as a table and as bars. */
static void show_bars(Agreement *a, const Curves *curves, const char *id, const char *title) {
  PnTable *table = pn_table_new(id, title);
  pn_table_add_column(table, _("Class"), PN_COLUMN_TEXT);
  pn_table_add_side_columns(table, PN_COLUMN_NUMBER);
  for (guint32 k = 0; k < a->n_classes; k++)
    pn_table_add_row(table,
                     (PnCell[]){pn_cell_take_text(pn_class_name(k)), pn_cell_number(curves->sums[0][k]),
                                pn_cell_number(curves->sums[1][k])});
  pn_table_set_detail(table, a->n_classes > PN_MAX_MATRIX_SIZE);
  pn_result_add_table(a->result, table);
  g_autoptr(GArray) classes = survey(a, curves, MOST_BARS);
  g_auto(GStrv) names = g_new0(char *, classes->len + 1);
  for (guint i = 0; i < classes->len; i++)
    names[i] = pn_class_name(g_array_index(classes, guint32, i));
  PnPlot *plot = pn_plot_new(id, title, _("Class"), _("Probability"));
  pn_plot_set_categories(plot, (const char *const *)names);
  for (guint side = 0; side < 2; side++) {
    double x[MOST_BARS], y[MOST_BARS];
    for (guint i = 0; i < classes->len; i++) {
      x[i] = i;
      y[i] = curves->sums[side][g_array_index(classes, guint32, i)];
    }
    g_autofree char *name = pn_side_name(side);
    pn_plot_add_series(plot, &(PnSeries){name, PN_SERIES_BARS, classes->len, x, y});
  }
  pn_result_add_plot(a->result, plot);
}

static void show_curves(Agreement *a, const Curves *curves, const char *id, const char *title,
                        const char *axis) {
  g_autoptr(GArray) classes = survey(a, curves, MOST_CURVES);
  g_autofree char *caption = g_strdup_printf(_("%s (lines: net 1, dots: net 2)"), axis);
  PnPlot *plot = pn_plot_new(id, title, caption, _("Probability"));
  for (guint i = 0; i < 2 * classes->len; i++) {
    guint32 side = i % 2, k = g_array_index(classes, guint32, i / 2);
    guint n = 0, stride = side && curves->n_points > 5 * DOT_EVERY ? DOT_EVERY : 1;
    double x[N_POINTS], y[N_POINTS];
    for (gsize point = 0; point < curves->n_points; point += stride, n++) {
      x[n] = curves->x[point];
      y[n] = curves->sums[side][point * a->n_classes + k];
    }
    g_autofree char *name = pn_class_name(k);
    pn_plot_add_series(plot, &(PnSeries){name, side ? PN_SERIES_POINTS : PN_SERIES_LINE, n, x, y,
                                         .companion = (gboolean)side});
  }
  pn_result_add_plot(a->result, plot);
}

static gboolean add_steady(Agreement *a, guint place, GError **error) {
  g_auto(Curves) curves = curves_new(a, 1, 0);
  for (guint side = 0; side < 2; side++) {
    PnStudy *study = a->judgement->studies[side];
    PnChain chain;
    const double *steady = pn_study_get_steady(study, PN_CHAIN_TIME, a->job, error);
    if (!steady || !pn_study_get_chain(study, PN_CHAIN_TIME, &chain, a->job, error))
      return FALSE;
    add_by_class(a, &curves, side, 0, chain.graph, steady);
  }
  show_bars(a, &curves, "class-steady", _("Steady state"));
  return TRUE;
}

static PnTable *new_trace_table(const PnSubject *subject, gboolean steady) {
  PnTable *table = steady ? pn_table_new("steady-traces", _("Traces from the steady state"))
                          : pn_table_new("traces", _("Likeliest traces"));
  pn_table_add_column(table, _("Trace"), PN_COLUMN_TEXT);
  if (pn_subject_is_continuous(subject))
    pn_table_add_column(table, _("Sojourn times"), PN_COLUMN_TEXT);
  if (subject->drifts)
    pn_table_add_column(table, _("Drifts"), PN_COLUMN_TEXT);
  pn_table_add_side_columns(table, PN_COLUMN_NUMBER);
  return table;
}

gboolean pn_agreement_add_traces(PnResult *result, const PnJudgement *judgement, double *const *starts,
                                 gboolean exact, PnJob *job, GError **error) {
  const PnSubject *subjects = judgement->subjects.of;
  g_autoptr(GPtrArray) traces =
      pn_trace_list_likeliest(subjects, starts ? starts[0] : NULL, N_TRACES, LONGEST_TRACE, job, error);
  g_autoptr(PnTable) table = new_trace_table(subjects, starts != NULL);
  g_autoptr(PnRationals) probabilities = pn_rationals_new(2);
  for (guint i = 0; traces && i < traces->len; i++) {
    const PnTrace *trace = traces->pdata[i];
    for (guint side = 0; side < 2; side++)
      if (!pn_trace_weigh(trace, &subjects[side], side ? judgement->partner : NULL,
                          starts ? starts[side] : NULL, &probabilities[side], NULL, NULL, job, error))
        return FALSE;
    PnCell cells[5] = {pn_cell_take_text(pn_brief_steps(trace))}, *cell = cells + 1;
    if (trace->rates)
      *cell++ = pn_cell_take_text(pn_brief_sojourns(trace));
    if (trace->drifts)
      *cell++ = pn_cell_take_text(pn_brief_drifts(trace));
    for (guint side = 0; side < 2; side++)
      *cell++ = pn_cell_rational(&probabilities[side], exact);
    pn_table_add_row(table, cells);
  }
  if (traces)
    pn_result_add_table(result, g_steal_pointer(&table));
  return traces != NULL;
}

static gboolean require_whole_mass(const PnSubject *subject, GError **error) {
  g_auto(PnRational) sum = pn_rational_zero();
  for (guint32 s = 0; s < pn_subject_count_states(subject); s++) {
    pn_graph_sum_row(subject->graph, s, &sum);
    if (mpq_cmp_ui(&sum, 1, 1) != 0)
      return pn_fail(error, PN_ERROR_NO_ANSWER, _("This view has no steady state, since its runs can end."));
  }
  return TRUE;
}

static gboolean add_view_steady(Agreement *a, guint place, GError **error) {
  g_auto(Curves) curves = curves_new(a, 1, 0);
  g_autoptr(GPtrArray) starts = g_ptr_array_new_with_free_func(g_free);
  for (guint side = 0; side < 2; side++) {
    const PnSubject *subject = &a->judgement->subjects.of[side];
    g_autoptr(PnLongRun) run =
        require_whole_mass(subject, error)
            ? pn_long_run_of_chain(&(PnChain){subject->graph, PN_CLOCK_VISIBLE}, a->job, error)
            : NULL;
    if (!run)
      return FALSE;
    add_by_class(a, &curves, side, 0, subject->graph, run->probability);
    g_ptr_array_add(starts, g_memdup2(run->probability, run->n_states * sizeof(double)));
  }
  show_bars(a, &curves, "class-steady", _("Steady state"));
  return pn_agreement_add_traces(a->result, a->judgement, (double *const *)starts->pdata, FALSE, a->job,
                                 error);
}

typedef struct {
  const Agreement *agreement;
  Curves *curves;
  guint side;
  PnChain chain;
} Evolving;

static gboolean take_distribution(guint index, const double *probability, gpointer data, GError **error) {
  const Evolving *evolving = data;
  add_by_class(evolving->agreement, evolving->curves, evolving->side, index, evolving->chain.graph,
               probability);
  return TRUE;
}

static gboolean add_transient(Agreement *a, guint place, GError **error) {
  const PnNetChain *first =
      pn_study_get_net_chain(a->judgement->studies[0], PN_CHAIN_TIME, PN_DOUBLES, a->job, error);
  double last;
  if (!first || !pn_horizon_find(first, &last, a->job, error))
    return FALSE;
  guint n_points = N_POINTS;
  if (!pn_subject_is_continuous(a->judgement->subjects.of)) {
    n_points = (guint)CLAMP(last + 1, 2, N_POINTS);
    last = MAX(1, round(last / (n_points - 1))) * (n_points - 1);
  }
  g_auto(Curves) curves = curves_new(a, n_points, last);
  for (Evolving e = {a, &curves, 0}; e.side < 2; e.side++)
    if (!pn_study_get_chain(a->judgement->studies[e.side], PN_CHAIN_TIME, &e.chain, a->job, error) ||
        !pn_transient_of_chain(&e.chain, curves.x, n_points, take_distribution, &e, &(PnAccuracy){0}, a->job,
                               error))
      return FALSE;
  show_curves(a, &curves, "transient", _("Transient"), _("Time"));
  return TRUE;
}

static guint get_place(const Agreement *a, guint side, guint place) {
  return side ? (guint)a->judgement->partner[place] : place;
}

static gboolean add_levels(Agreement *a, guint place, GError **error) {
  const PnVerdict *verdict = &a->judgement->verdict;
  if (MAX(pn_space_get_n_states(verdict->spaces[0]), pn_space_get_n_states(verdict->spaces[1])) >
      PN_MAX_AGREEING_FLUID_STATES)
    return pn_fail(error, PN_ERROR_LIMIT, _("Fluid levels are compared for up to %d markings."),
                   PN_MAX_AGREEING_FLUID_STATES);
  g_autoptr(PnFluidCurve) total =
      pn_fluid_curve_new(a->judgement->studies[0], place, INFINITY, 0, a->job, error);
  if (!total)
    return FALSE;
  g_auto(Curves) curves = curves_new(a, N_POINTS, total->level[total->n_points - 1]);
  for (guint side = 0; side < 2; side++) {
    gsize n_markings = pn_space_get_n_states(verdict->spaces[side]);
    g_autofree double *cdf = g_new0(double, N_POINTS *n_markings);
    if (!pn_fluid_cdf_by_marking(a->judgement->studies[side], get_place(a, side, place), curves.x, N_POINTS,
                                 cdf, a->job, error))
      return FALSE;
    for (guint i = 0; i < N_POINTS; i++)
      add_by_class(a, &curves, side, i, pn_space_get_graph(verdict->spaces[side]), cdf + i * n_markings);
  }
  const char *name = a->judgement->nets[0]->fluid_places[place].name;
  g_autofree char *empty_id = g_strconcat("class-empty-", name, NULL),
                  *id = g_strconcat("distribution-", name, NULL);
  g_autofree char *empty = g_strdup_printf(_("P(empty) of %s"), name);
  g_autofree char *title = g_strdup_printf(_("Distribution of %s"), name);
  show_bars(a, &curves, empty_id, empty);
  show_curves(a, &curves, id, title, _("Level"));
  return TRUE;
}

static gboolean add_fluid_change(Agreement *a, guint place, GError **error) {
  const char *name = a->judgement->nets[0]->fluid_places[place].name;
  g_autofree char *id = g_strconcat("fluid-change-", name, NULL);
  g_autofree char *title = g_strdup_printf(_("Mean fluid change of %s"), name);
  g_autoptr(PnTable) table = pn_table_new(id, title);
  pn_table_add_column(table, _("Firings"), PN_COLUMN_COUNT);
  pn_table_add_side_columns(table, PN_COLUMN_NUMBER);
  for (guint n = 0; n <= MOST_FIRINGS; n++) {
    double values[2];
    for (guint side = 0; side < 2; side++)
      if (!pn_study_find_fluid_change(a->judgement->studies[side], get_place(a, side, place), n,
                                      &values[side], a->job, error))
        return FALSE;
    pn_table_add_row(table,
                     (PnCell[]){pn_cell_number(n), pn_cell_number(values[0]), pn_cell_number(values[1])});
  }
  pn_result_add_table(a->result, g_steal_pointer(&table));
  return TRUE;
}

static void attempt(Agreement *a, gboolean (*add)(Agreement *a, guint place, GError **error), guint place) {
  g_autoptr(GError) error = NULL;
  if (pn_job_check(a->job, NULL) && !add(a, place, &error))
    pn_job_note(a->job, "%s", error->message);
}

static void add_class_results(Agreement *a) {
  const PnVerdict *verdict = &a->judgement->verdict;
  for (guint side = 0; side < 2; side++)
    a->class_of_marking[side] =
        pn_subject_classify_markings(&a->judgement->subjects.of[side], verdict->class_of[side]);
  gboolean timed = verdict->relation == pn_relation_get_default(a->judgement->nets[0]->timing);
  attempt(a, timed ? add_steady : add_view_steady, 0);
  if (timed)
    attempt(a, add_transient, 0);
  for (guint q = 0; q < a->judgement->nets[0]->n_fluid_places; q++)
    attempt(a, add_levels, q);
  g_free(a->class_of_marking[0]);
  g_free(a->class_of_marking[1]);
}

gboolean pn_agreement_add(PnResult *result, const PnJudgement *judgement, PnJob *job, GError **error) {
  const PnVerdict *verdict = &judgement->verdict;
  Agreement a = {result, judgement, verdict->n_classes, .job = job, .gap = -1};
  if (verdict->n_classes == 0 && judgement->nets[0]->n_fluid_places == 0)
    return TRUE;
  if (MAX(pn_space_get_n_states(verdict->spaces[0]), pn_space_get_n_states(verdict->spaces[1])) >
      PN_MAX_AGREEING_STATES)
    pn_job_note(job, _("The results that agree are solved for up to %d markings."), PN_MAX_AGREEING_STATES);
  else if (verdict->n_classes > 0)
    add_class_results(&a);
  else
    for (guint q = 0; q < judgement->nets[0]->n_fluid_places; q++)
      attempt(&a, add_fluid_change, q);
  if (a.gap >= 0)
    pn_result_add_fact(result, _("Largest difference in results"), PN_COLUMN_NUMBER, pn_cell_number(a.gap));
  return pn_job_check(job, error);
}
