#include "analysis/fluid/pn-fluid-mean.h"

#include "analysis/fluid/pn-series.h"
#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_poly.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#define BATCH 64
#define FIT_NODES 7
#define FIT_TOLERANCE 1e-11
#define NEGLIGIBLE_SHARE 1e-13 /* of the mean so far */
#define MOST_FITTED_MASS 0.005 /* so that a narrow bump of the function is seen */
#define NO_MASS 1e-290
#define FAR_MASS 1e-270       /* a mean that still grows where so little is left must be extrapolated */
#define NARROWEST 1e-40       /* as a share of all levels */
#define MANY_PIECES 1000      /* endless pieces, as of floor(), then stop */
#define ENDLESS_TAIL 1e-20    /* where this much is left */
#define SERIES_TOLERANCE 1e-7 /* of an extrapolation, as a share of the mean */

G_STATIC_ASSERT(PN_MAX_PIECE_DEGREE < PN_MAX_ORDERS && FIT_NODES <= PN_MAX_ORDERS);

/* Rows on which the function is the same. */
typedef struct {
  GBytes *parts;
  GArray *rows;
} Group;

typedef struct {
  const Group *group;
  PnPiece piece;
} Task;

typedef struct {
  const PnFluidSolution *solution;
  const PnObservable *observable;
  PnLevelLine line;
  gint32 *tokens;
  GQueue tasks; /* lowest levels first, so that the bulk of the mean is known early */
  guint n_tasks;
  double sums[PN_MAX_LAYERS], size, far_size;
  double left_out; /* about what the levels past the last piece would add */
  double most;     /* about the function's largest size */
  double extrapolation_error;
  double noise; /* relative: near a pole, the function magnifies the rounding of its argument */
  PnJob *job;
} Integral;

static void free_group(gpointer data) {
  Group *group = data;
  g_bytes_unref(group->parts);
  g_array_unref(group->rows);
  g_free(group);
}

static const gint32 *get_tokens(const Integral *integral, guint32 row) {
  const PnFluidChain *chain = integral->solution->chain;
  pn_space_get_tokens(chain->space, chain->marking[row], integral->tokens);
  return integral->tokens;
}

static GPtrArray *group_rows(const Integral *integral, GError **error) {
  g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func(free_group);
  g_autoptr(GHashTable) by_parts = g_hash_table_new(g_bytes_hash, g_bytes_equal);
  guint n_parts = pn_program_get_n_parts(pn_observable_get_program(integral->observable));
  g_autofree double *values = g_new0(double, n_parts + 1);
  for (guint32 row = 0; row < integral->solution->chain->n_rows; row++) {
    if (!pn_observable_get_parts(integral->observable, get_tokens(integral, row), values, error))
      return NULL;
    g_autoptr(GBytes) parts = g_bytes_new(values, n_parts * sizeof(double));
    Group *group = g_hash_table_lookup(by_parts, parts);
    if (group == NULL) {
      g_ptr_array_add(groups, group = g_new(Group, 1));
      *group = (Group){g_bytes_ref(parts), g_array_new(FALSE, FALSE, sizeof(guint32))};
      g_hash_table_insert(by_parts, group->parts, group);
    }
    g_array_append_val(group->rows, row);
  }
  return g_steal_pointer(&groups);
}

static double sum_over(const Group *group, const double *by_row) {
  double sum = 0;
  for (guint k = 0; k < group->rows->len; k++)
    sum += by_row[g_array_index(group->rows, guint32, k)];
  return sum;
}

static double evaluate(const Integral *integral, const Group *group, double level) {
  return pn_program_get_point(pn_observable_get_program(integral->observable),
                              g_bytes_get_data(group->parts, NULL), &integral->line, level);
}

static void see_value(Integral *integral, double value) {
  if (isfinite(value))
    integral->most = fmax(integral->most, fabs(value));
}

/* An undefined value is an error only where there is probability. */
static gboolean add_value(Integral *integral, const Group *group, const double *layers, double mass,
                          GError **error) {
  if (isnan(layers[0]) && mass > pn_level_get_resolution(integral->solution->level))
    return pn_observable_fail(integral->observable,
                              get_tokens(integral, g_array_index(group->rows, guint32, 0)), error);
  if (!isnan(layers[0]) && fabs(mass) > NO_MASS) {
    for (guint layer = 0; layer < PN_MAX_LAYERS; layer++)
      integral->sums[layer] += layers[layer];
    integral->size += fabs(layers[0]);
  }
  return TRUE;
}

static gboolean add_atoms(Integral *integral, const Group *group, GError **error) {
  const PnLevel *level = integral->solution->level;
  for (guint k = 0; k < level->atoms->len; k++) {
    const PnAtom *atom = &g_array_index(level->atoms, PnAtom, k);
    double value = pn_program_get_atom(pn_observable_get_program(integral->observable),
                                       g_bytes_get_data(group->parts, NULL), &integral->line, atom->level);
    see_value(integral, value);
    double layers[PN_MAX_LAYERS] = {0};
    for (gsize layer = 0; layer < level->n_layers; layer++)
      layers[layer] = value * sum_over(group, atom->mass + layer * level->n_states);
    if (!add_value(integral, group, layers, sum_over(group, atom->mass), error))
      return FALSE;
  }
  return TRUE;
}

static Task *make_task(Integral *integral, const Group *group, const PnPiece *piece) {
  integral->n_tasks++;
  return g_memdup2(&(Task){group, *piece}, sizeof(Task));
}

static gboolean fail_to_converge(GError **error) {
  return pn_fail(error, PN_ERROR_NO_ANSWER, _("A mean over a fluid level does not converge."));
}

static gboolean fail_to_extrapolate(const Integral *integral, GError **error) {
  if (isfinite(integral->solution->level->capacity))
    return pn_fail(error, PN_ERROR_LIMIT,
                   _("A mean over a fluid level rests on values or probabilities that floating point does "
                     "not resolve."));
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("A mean over a fluid level does not converge, or too slowly to be found."));
}

/* Of a task's piece, about its start. */
typedef struct {
  double of[PN_MAX_LAYERS][PN_MAX_ORDERS];
} Moments;

static double integrate_polynomial(const PnPiece *piece, const double *moments) {
  double value = 0;
  for (int k = 0; k <= piece->degree; k++)
    for (int j = 0; j <= k && piece->coefficients[k] != 0; j++)
      value += piece->coefficients[k] * gsl_sf_choose(k, j) * pow(piece->from, k - j) * moments[j];
  return value;
}

/* Interpolates at Chebyshev's nodes, and tests between them and at the ends. Returns the error that the
 * misfit may cause, or 0 if that is mere rounding. */
static double integrate_fit(const Integral *integral, const Task *task, const Moments *moments,
                            double *layers) {
  static const double tests[] = {1e-12, 0.19, 0.39, 0.61, 0.81, 1 - 1e-12};
  double from = task->piece.from, width = task->piece.to - from, least = INFINITY, misfit = 0;
  double nodes[FIT_NODES], values[FIT_NODES], differences[FIT_NODES], coefficients[FIT_NODES],
      scratch[FIT_NODES];
  for (guint k = 0; k < FIT_NODES; k++) {
    double level = from + width * (1 - cos(G_PI * (k + 0.5) / FIT_NODES)) / 2;
    nodes[k] = (level - from) / width; /* as it was rounded */
    values[k] = evaluate(integral, task->group, level);
    least = fmin(least, fabs(values[k]));
  }
  gsl_poly_dd_init(differences, nodes, values, FIT_NODES);
  gsl_poly_dd_taylor(coefficients, 0, differences, nodes, FIT_NODES, scratch);
  for (guint k = 0; k < G_N_ELEMENTS(tests); k++) {
    double level = from + width * tests[k];
    if (level > from && level < task->piece.to)
      misfit += fabs(gsl_poly_eval(coefficients, FIT_NODES, (level - from) / width) -
                     evaluate(integral, task->group, level));
  }
  for (guint layer = 0; layer < integral->solution->level->n_layers; layer++)
    for (guint j = 0; j < FIT_NODES; j++)
      layers[layer] += coefficients[j] * (moments->of[layer][j] / pow(width, j));
  return misfit <= (FIT_TOLERANCE + integral->noise) * least ? 0 : misfit * fabs(moments->of[0][0]);
}

static gboolean finish_task(Integral *integral, const Task *task, const Moments *moments, GError **error) {
  const PnPiece *piece = &task->piece;
  double mass = moments->of[0][0], layers[PN_MAX_LAYERS] = {0};
  if (fabs(mass) <= NO_MASS)
    return TRUE;
  if (piece->degree >= 0) {
    for (guint layer = 0; layer < integral->solution->level->n_layers; layer++)
      layers[layer] = integrate_polynomial(piece, moments->of[layer]);
    return add_value(integral, task->group, layers, mass, error);
  }
  double middle = piece->from / 2 + piece->to / 2, half = piece->to - middle;
  gboolean narrowest =
      half < NARROWEST * integral->solution->level->end || half < 1000 * DBL_EPSILON * middle;
  double misfit = integrate_fit(integral, task, moments, layers);
  if (narrowest ? misfit <= FIT_TOLERANCE * integral->size
                : misfit <= NEGLIGIBLE_SHARE * integral->size && mass <= MOST_FITTED_MASS) {
    integral->far_size += fabs(mass) < FAR_MASS ? fabs(layers[0]) : 0;
    return add_value(integral, task->group, layers, mass, error);
  }
  gboolean overflows =
      isinf(evaluate(integral, task->group, piece->from)) && isinf(evaluate(integral, task->group, middle));
  if (fabs(mass) < FAR_MASS && (narrowest || overflows)) {
    integral->far_size = INFINITY;
    return TRUE;
  }
  if (narrowest || integral->n_tasks > PN_MAX_MEAN_PIECES)
    return fail_to_extrapolate(integral, error);
  g_queue_push_head(&integral->tasks, make_task(integral, task->group, &(PnPiece){middle, piece->to, -1}));
  g_queue_push_head(&integral->tasks, make_task(integral, task->group, &(PnPiece){piece->from, middle, -1}));
  return TRUE;
}

static void gather_moments(const PnLevel *level, const Task *task, const PnCuts *cuts,
                           const double *integrals, guint layer, double *moments) {
  for (guint k = 0; k + 1 < cuts->n_cuts; k++) {
    if (cuts->cuts[k] < task->piece.from || cuts->cuts[k] >= task->piece.to)
      continue;
    for (guint i = 0; i < cuts->n_orders; i++) {
      double own = sum_over(
          task->group, pn_level_get_integrals(level, cuts, integrals, layer, pn_cuts_get_row(cuts, k, i)));
      for (guint j = i; j < cuts->n_orders; j++)
        moments[j] += gsl_sf_choose(j, i) * pow(cuts->cuts[k] - task->piece.from, j - i) * own;
    }
  }
}

static gboolean run_batch(Integral *integral, GError **error) {
  g_autoptr(GPtrArray) batch = g_ptr_array_new_with_free_func(g_free);
  double levels[2 * BATCH];
  PnCuts cuts = {levels, 0, 1, levels};
  while (batch->len < BATCH && !g_queue_is_empty(&integral->tasks)) {
    Task *task = g_queue_pop_head(&integral->tasks);
    g_ptr_array_add(batch, task);
    levels[cuts.n_cuts++] = task->piece.from;
    levels[cuts.n_cuts++] = task->piece.to;
    cuts.n_orders = MAX(cuts.n_orders, task->piece.degree < 0 ? FIT_NODES : (guint)task->piece.degree + 1);
  }
  cuts.n_cuts = pn_sort_levels(levels, cuts.n_cuts);
  const PnLevel *level = integral->solution->level;
  g_autofree double *integrals = pn_level_integrate(level, &cuts, integral->job, error);
  for (guint k = batch->len; integrals != NULL && k-- > 0;) {
    Moments moments = {0};
    for (guint layer = 0; layer < level->n_layers; layer++)
      gather_moments(level, batch->pdata[k], &cuts, integrals, layer, moments.of[layer]);
    if (!finish_task(integral, batch->pdata[k], &moments, error))
      return FALSE;
  }
  return integrals != NULL;
}

static gboolean run_tasks(Integral *integral, GError **error) {
  gboolean going = TRUE;
  while (going && !g_queue_is_empty(&integral->tasks))
    going = pn_job_progress(integral->job, -1, error, _("Averaging over the level")) &&
            run_batch(integral, error);
  g_queue_clear_full(&integral->tasks, g_free);
  return going;
}

static Integral begin_part(const Integral *whole) {
  return (Integral){whole->solution, whole->observable, whole->line,
                    whole->tokens,   G_QUEUE_INIT,      .job = whole->job};
}

/* Sets `part` to the integral over the levels between two, in either order: of the function, or with degree 0
 * of 1. */
static gboolean integrate_apart(const Integral *whole, const Group *group, double a, double b, int degree,
                                Integral *part, GError **error) {
  *part = begin_part(whole);
  part->noise = 64 * DBL_EPSILON * fmax(a, b) / fabs(a - b);
  g_queue_push_tail(&part->tasks, make_task(part, group, &(PnPiece){fmin(a, b), fmax(a, b), degree, {1}}));
  return run_tasks(part, error);
}

/* Somewhat more than the end of a piece may be off. */
static double find_blur(double level) {
  return 1e-13 * level + 1e-99;
}

/* Whether the function still grows towards a level, from the side of that sign, as near as can be told. */
static gboolean is_pole(const Integral *integral, const Group *group, double level, double side) {
  double step = side * find_blur(level), near = fabs(evaluate(integral, group, level + step));
  return isinf(near) || near > 1.1 * fabs(evaluate(integral, group, level + 16 * step));
}

/* If one end of a piece is a pole, integrates beside it and moves `end` away by so much. The integrals over
 * ever nearer intervals, each half as wide as the last, form a series. */
static gboolean cut_off_pole(Integral *integral, const Group *group, double *end, double other_end,
                             GError **error) {
  double pole = *end, side = other_end > pole ? 1 : -1, terms[PN_SERIES_TERMS];
  /* Beside 0 doubles are dense, and only the moments set a limit. */
  double width = pole > find_blur(0) ? 0x1p-12 * pole : fmax(1e-30 * integral->solution->level->end, 1e-38);
  width = fmin(width, fabs(other_end - pole) / 4);
  if (width < 1e-8 * pole || !is_pole(integral, group, pole, side))
    return TRUE;
  width = side * ldexp(1, ilogb(width));
  *end = pole + width;
  Integral part, inner;
  for (guint k = 0; k < PN_SERIES_TERMS; k++) {
    if (!integrate_apart(integral, group, pole + width / 2, pole + width, -1, &part, error))
      return FALSE;
    terms[k] = part.sums[0];
    integral->far_size += part.far_size;
    width /= 2;
  }
  PnSeriesSum series = pn_series_sum_geometric(terms);
  if (series.diverges)
    return fail_to_converge(error);
  double layers[PN_MAX_LAYERS] = {series.sum};
  for (guint layer = 1; layer < PN_MAX_LAYERS && part.sums[0] != 0; layer++)
    layers[layer] = series.sum * (part.sums[layer] / part.sums[0]);
  /* The series knows nothing of a peak of the density that is nearer still. */
  if (!integrate_apart(integral, group, pole + width, pole + 2 * width, 0, &part, error) ||
      !integrate_apart(integral, group, pole, pole + width, 0, &inner, error))
    return FALSE;
  gboolean peaks = inner.sums[0] > 1.001 * fabs(part.sums[0]) + NO_MASS;
  integral->extrapolation_error += peaks ? INFINITY : series.error;
  return add_value(integral, group, layers, 1, error);
}

static gboolean list_pieces(Integral *integral, const Group *group, double from, double end, GError **error) {
  const PnLevel *level = integral->solution->level;
  for (guint count = 0; from < end; count++) {
    PnPiece piece;
    if (!pn_job_check(integral->job, error) ||
        !pn_observable_get_piece(integral->observable, g_bytes_get_data(group->parts, NULL), &integral->line,
                                 from, end, &piece, error))
      return FALSE;
    from = piece.to;
    /* Such slivers are left beside a pole, which the series of the next piece covers. */
    if (piece.degree < 0 && piece.to - piece.from < find_blur(piece.from))
      continue;
    see_value(integral, evaluate(integral, group, piece.from / 64 + piece.to * (63.0 / 64)));
    if (piece.degree < 0 && (!cut_off_pole(integral, group, &piece.from, piece.to, error) ||
                             !cut_off_pole(integral, group, &piece.to, piece.from, error)))
      return FALSE;
    if (piece.degree != 0 || piece.coefficients[0] != 0)
      g_queue_push_tail(&integral->tasks, make_task(integral, group, &piece));
    if (count > PN_MAX_MEAN_PIECES || integral->n_tasks > PN_MAX_MEAN_PIECES)
      return pn_fail(error, PN_ERROR_LIMIT, _("A measure has more than %u pieces over a fluid level."),
                     PN_MAX_MEAN_PIECES);
    if (count == MANY_PIECES) {
      PnQuantile far = {fmax(ENDLESS_TAIL, pn_level_get_resolution(level)), TRUE};
      if (!pn_level_find_quantiles(level, &far, 1, integral->job, error))
        return FALSE;
      end = fmin(end, far.level);
      integral->left_out = fmax(integral->left_out, far.probability * fabs(evaluate(integral, group, end)));
    }
  }
  return TRUE;
}

/* Over the atoms, and the density up to a level. */
static gboolean integrate_up_to(Integral *integral, const GPtrArray *groups, double end, GError **error) {
  for (guint k = 0; k < groups->len; k++)
    if (!add_atoms(integral, groups->pdata[k], error) ||
        !list_pieces(integral, groups->pdata[k], integral->solution->level->start, end, error))
      return FALSE;
  return run_tasks(integral, error);
}

/* Starts again, for a function that grows nearly as fast as the density falls, so that it counts where
 * probabilities underflow. The upper half of the levels that are resolved is cut into equal intervals, whose
 * integrals form a series. */
static gboolean integrate_with_tail(Integral *integral, const GPtrArray *groups, GError **error) {
  const PnLevel *level = integral->solution->level;
  PnQuantile top = {pn_level_get_resolution(level), TRUE};
  if (!pn_level_find_quantiles(level, &top, 1, integral->job, error))
    return FALSE;
  double from = top.level / 2, width = from / PN_SERIES_TERMS, terms[PN_SERIES_TERMS] = {0}, decay;
  if (level->start > 0 || !(width > 0))
    return fail_to_extrapolate(integral, error);
  for (guint g = 0; g < groups->len; g++) {
    const Group *group = groups->pdata[g];
    PnPiece piece;
    if (!pn_observable_get_piece(integral->observable, g_bytes_get_data(group->parts, NULL), &integral->line,
                                 from, level->capacity, &piece, error))
      return FALSE;
    if (piece.to < level->capacity)
      return fail_to_extrapolate(integral, error);
    for (guint k = 0; k < PN_SERIES_TERMS; k++) {
      Integral part;
      if (!integrate_apart(integral, group, from + k * width, from + (k + 1) * width, -1, &part, error))
        return FALSE;
      terms[k] += isinf(part.far_size) ? NAN : part.sums[0];
    }
  }
  PnSeriesSum series = pn_series_sum_levin(terms, PN_SERIES_TERMS + 0.5, &decay);
  if (isfinite(level->capacity) && !(exp(decay * (level->capacity - top.level) / width) < DBL_EPSILON))
    return fail_to_extrapolate(integral, error);
  if (series.diverges)
    return fail_to_converge(error);
  *integral = begin_part(integral);
  integral->extrapolation_error = series.error;
  return integrate_up_to(integral, groups, from, error) &&
         add_value(integral, groups->pdata[0], (double[PN_MAX_LAYERS]){isinf(series.error) ? 0 : series.sum},
                   1, error);
}

static gboolean integrate(Integral *integral, GError **error) {
  g_autoptr(GPtrArray) groups = group_rows(integral, error);
  if (groups == NULL || !integrate_up_to(integral, groups, integral->solution->level->end, error))
    return FALSE;
  if (isinf(integral->solution->moment.time) && integral->far_size > 1e-12 * integral->size &&
      !integrate_with_tail(integral, groups, error))
    return FALSE;
  return (isfinite(integral->sums[0] + integral->far_size) &&
          integral->extrapolation_error <= SERIES_TOLERANCE * integral->size) ||
         fail_to_extrapolate(integral, error);
}

static double estimate_error(const Integral *integral) {
  const PnLevel *level = integral->solution->level;
  if (level->method != PN_LEVEL_INVERSION)
    return level->error * integral->size + integral->extrapolation_error;
  double doubt = pn_layers_get_error(integral->sums) + integral->left_out + integral->extrapolation_error;
  return pn_observable_is_condition(integral->observable)
             ? fmax(doubt, level->error)
             : doubt + (level->noise + PN_HIDDEN_SHARE * level->error) * integral->size;
}

gboolean pn_fluid_find_mean(const PnFluidSolution *solution, const PnObservable *observable,
                            PnFluidMean *mean, PnJob *job, GError **error) {
  const PnCompiled *net = pn_space_get_net(solution->chain->space);
  g_autofree double *base = g_new0(double, net->n_fluid_places), *slope = g_new0(double, net->n_fluid_places);
  g_autofree gint32 *tokens = g_new(gint32, net->n_places + 1);
  slope[solution->chain->place] = 1;
  Integral integral = {solution, observable, {base, slope}, tokens, G_QUEUE_INIT, .job = job};
  gboolean found = integrate(&integral, error);
  g_queue_clear_full(&integral.tasks, g_free);
  mean->value = pn_observable_is_condition(observable) ? CLAMP(integral.sums[0], 0, 1) : integral.sums[0];
  mean->error = estimate_error(&integral);
  mean->unseen = solution->level->method == PN_LEVEL_SERICOLA ? PN_SERICOLA_TRUNCATION * integral.most : 0;
  return found;
}
