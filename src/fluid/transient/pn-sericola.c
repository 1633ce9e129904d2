#include "fluid/transient/pn-sericola.h"

#include "markov/pn-blas.h"
#include "markov/transient/pn-poisson.h"

#include <float.h>
#include <glib/gi18n.h>
#include <gsl/gsl_integration.h>
#include <math.h>

typedef struct {
  guint32 n_states;
  guint n_pieces, degree;
  double *bounds; /* piece j is from bounds[j] to bounds[j + 1] */
  double *tail;   /* Bernstein coefficients, by state, piece and index */
} Polynomials;

static inline gsize locate(const Polynomials *sum, guint32 state, guint piece) {
  return ((gsize)state * sum->n_pieces + piece) * (sum->degree + 1);
}

/* A Bernstein polynomial of degree N in sin²θ is smooth on the scale of 1/√N in θ, so Gauss's rule on panels
 * of that width integrates the density to rounding. */

#define GAUSS_POINTS 12
#define LEAST_WEIGHT 1e-24

typedef struct {
  const Polynomials *sum;
  PnJob *job;
  double *basis;    /* scratch, by index */
  double *weights;  /* by order and index: what the density's coefficients count for, in one piece */
  guint first, end; /* the indices that have weights so far */
  gsl_integration_glfixed_table *gauss;
} Quadrature;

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
static void weigh_level(Quadrature *quadrature, guint piece, double level, double weight, double distance,
                        guint n_orders) {
  const Polynomials *sum = quadrature->sum;
  double width = sum->bounds[piece + 1] - sum->bounds[piece];
  double share = fmin(fmax((level - sum->bounds[piece]) / width, 0), 1);
  guint first, last;
  weight *= sum->degree / (fill_basis(quadrature->basis, sum->degree - 1, share, &first, &last) * width);
  quadrature->first = MIN(quadrature->first, first);
  quadrature->end = MAX(quadrature->end, last + 1);
  for (guint j = 0; j < n_orders; j++) {
    double *weights = quadrature->weights + (gsize)j * sum->degree;
    for (guint k = first; k <= last; k++)
      weights[k] += weight * quadrature->basis[k];
    weight *= distance;
  }
}

/* The weights are the same for all states, so many levels take one pass over them. Clears the weights. */
static void apply_weights(Quadrature *quadrature, guint piece, guint n_orders, double *rows) {
  const Polynomials *sum = quadrature->sum;
  for (guint j = 0; j < n_orders; j++) {
    double *weights = quadrature->weights + (gsize)j * sum->degree;
    for (guint32 i = 0; i < sum->n_states; i++) {
      const double *tail = sum->tail + locate(sum, i, piece);
      double drop = 0;
      for (guint k = quadrature->first; k < quadrature->end; k++)
        drop += weights[k] * (tail[k] - tail[k + 1]);
      rows[(gsize)j * sum->n_states + i] += drop;
    }
    for (guint k = quadrature->first; k < quadrature->end; k++)
      weights[k] = 0;
  }
  quadrature->first = sum->degree;
  quadrature->end = 0;
}

static void integrate_piece(Quadrature *quadrature, guint piece, const PnCuts *cuts, guint interval,
                            double *integrals) {
  double bottom = quadrature->sum->bounds[piece], top = quadrature->sum->bounds[piece + 1];
  double from = fmax(cuts->cuts[interval], bottom), end = fmin(cuts->cuts[interval + 1], top);
  if (from >= end || !pn_job_check(quadrature->job, NULL))
    return;
  double first = asin(sqrt((from - bottom) / (top - bottom)));
  double span = asin(sqrt((end - bottom) / (top - bottom))) - first;
  guint n_panels = 1 + (guint)(span * sqrt(quadrature->sum->degree));
  for (guint panel = 1; panel <= n_panels; panel++) {
    double sine = sin(first + span * panel / n_panels);
    double to = panel == n_panels ? end : bottom + (top - bottom) * sine * sine;
    for (guint point = 0; point < GAUSS_POINTS; point++) {
      double level, weight;
      gsl_integration_glfixed_point(from, to, point, &level, &weight, quadrature->gauss);
      weigh_level(quadrature, piece, level, weight, cuts->n_orders > 1 ? level - cuts->origins[interval] : 0,
                  cuts->n_orders);
    }
    from = to;
  }
  apply_weights(quadrature, piece, cuts->n_orders,
                integrals + (gsize)pn_cuts_get_row(cuts, interval, 0) * quadrature->sum->n_states);
}

static void add_integrals(gconstpointer data, const PnCuts *cuts, double *integrals, PnJob *job) {
  const Polynomials *sum = data;
  guint32 n = sum->n_states;
  g_autofree double *basis = g_new(double, sum->degree);
  g_autofree double *weights = g_new0(double, (gsize)MAX(cuts->n_orders, 1) * sum->degree);
  Quadrature quadrature = {
      sum, job, basis, weights, sum->degree, 0, gsl_integration_glfixed_table_alloc(GAUSS_POINTS)};
  guint piece = 0;
  for (guint k = 0; k < cuts->n_cuts; k++) {
    while (piece + 1 < sum->n_pieces && pn_level_is_at_most(sum->bounds[piece + 1], cuts->cuts[k]))
      piece++;
    weigh_level(&quadrature, piece, cuts->cuts[k], 1, 0, 1);
    apply_weights(&quadrature, piece, 1, integrals + (gsize)k * n);
    for (guint j = 0; j < sum->n_pieces && k + 1 < cuts->n_cuts; j++)
      integrate_piece(&quadrature, j, cuts, k, integrals);
  }
  gsl_integration_glfixed_table_free(quadrature.gauss);
}

#define NEGLIGIBLE 1e-100

typedef struct {
  const PnFluidModel *model;
  Polynomials *sum;
  double *drifts;           /* 0 and the positive ones, ascending */
  const PnSparse *arrivals; /* row i has the chances that a jump from each state leads to i */
  double *probability;      /* by state, after the jumps so far */
  double *tails, *before;   /* after the jumps so far, and after one fewer; laid out as the sum */
  double *arriving;         /* scratch, by index */
} Recursion;

static void free_polynomials(gpointer data) {
  Polynomials *sum = data;
  g_free(sum->bounds);
  g_free(sum->tail);
  g_free(sum);
}

static double *list_drifts(const PnFluidModel *model, guint *n_pieces) {
  guint32 n = model->generator->n;
  double *drifts = g_new0(double, n + 1);
  for (guint32 i = 0; i < n; i++)
    drifts[i + 1] = fmax(model->drift[i], 0);
  *n_pieces = pn_sort_levels(drifts, n + 1) - 1;
  return drifts;
}

static double choose_rate(const PnFluidModel *model, double time) {
  double rate = 1 / time;
  for (guint32 i = 0; i < model->generator->n; i++)
    rate = fmax(rate, pn_fluid_model_get_exit_rate(model, i));
  return rate;
}

double pn_sericola_estimate_cost(const PnFluidModel *model, double time) {
  const PnSparse *generator = model->generator;
  guint n_pieces;
  g_free(list_drifts(model, &n_pieces));
  double mean = choose_rate(model, time) * time, jumps = mean + 9 * sqrt(mean) + 20;
  /* Fetching a piece from memory takes as long as working on a hundred of its coefficients. */
  return 2e-10 * n_pieces * jumps * (jumps + 100) * (8.0 * generator->n + generator->first[generator->n]);
}

/* The matrix of one jump, transposed. */
static PnSparse *list_arrivals(const PnFluidModel *model, double rate, PnJob *job, GError **error) {
  const PnSparse *generator = model->generator;
  guint32 n = generator->n;
  PnSparse *arrivals = pn_sparse_new(n, (gsize)n + generator->first[n], job, error);
  if (arrivals == NULL)
    return NULL;
  for (guint32 i = 0; i < n; i++)
    for (guint32 e = generator->first[i]; e < generator->first[i + 1]; e++)
      arrivals->first[generator->column[e] + 1] += generator->column[e] != i;
  for (guint32 i = 0; i < n; i++)
    arrivals->first[i + 1] += arrivals->first[i] + 1;
  g_autofree guint32 *next = g_memdup2(arrivals->first, n * sizeof(guint32));
  for (guint32 i = 0; i < n; i++) {
    arrivals->column[next[i]] = i;
    arrivals->value[next[i]++] = 1 - pn_fluid_model_get_exit_rate(model, i) / rate;
    for (guint32 e = generator->first[i]; e < generator->first[i + 1]; e++)
      if (generator->column[e] != i) {
        guint32 at = next[generator->column[e]]++;
        arrivals->column[at] = i;
        arrivals->value[at] = generator->value[e] / rate;
      }
  }
  return arrivals;
}

/* What a jump brings to one state, where each state has `count` numbers, `stride` after the one before. */
static void gather(const PnSparse *arrivals, guint32 state, double *to, const double *from, gsize stride,
                   guint count) {
  memset(to, 0, count * sizeof(double));
  for (guint32 e = arrivals->first[state]; e < arrivals->first[state + 1]; e++)
    cblas_daxpy((int)count, arrivals->value[e], from + arrivals->column[e] * stride, 1, to, 1);
}

/* Each coefficient is a weighted mean of its neighbour and of one that arrives. Returns the last. Two are
 * found at once, since the time goes on waiting for the neighbour. */
static double blend(double *to, const double *arriving, gssize step, gssize count, double value, double keep,
                    double take) {
  *to = value;
  for (gssize k = 0; k + 1 < count; k += 2) {
    double first = take * arriving[k * step] + NEGLIGIBLE,
           second = take * arriving[(k + 1) * step] + NEGLIGIBLE;
    to[(k + 1) * step] = keep * value + first;
    value = keep * keep * value + (keep * first + second);
    to[(k + 2) * step] = value;
  }
  if (count % 2 == 1)
    to[count * step] = value = keep * value + (take * arriving[(count - 1) * step] + NEGLIGIBLE);
  return value;
}

/* One piece of one state, from its bottom (`step` 1) or its top (−1), where the tail is `value`. */
static double find_piece(const Recursion *recursion, guint32 state, guint piece, guint jumps, int step,
                         double value) {
  const Polynomials *sum = recursion->sum;
  gather(recursion->arrivals, state, recursion->arriving, recursion->before + locate(sum, 0, piece),
         locate(sum, 1, 0), jumps);
  double drift = recursion->model->drift[state];
  double start = recursion->drifts[piece + (step < 0)], end = recursion->drifts[piece + (step > 0)];
  gsize skipped = step > 0 ? 0 : jumps;
  return blend(recursion->tails + locate(sum, state, piece) + skipped,
               recursion->arriving + skipped - (skipped > 0), step, jumps, value,
               (drift - end) / (drift - start), (end - start) / (drift - start));
}

/* Below the level that a state's own drift reaches, its tail is known from level 0; above, from the top. */
static void find_tails(const Recursion *recursion, guint32 state, guint jumps) {
  guint piece = 0, n_pieces = recursion->sum->n_pieces;
  double value = recursion->probability[state];
  for (; piece < n_pieces && recursion->drifts[piece + 1] <= recursion->model->drift[state]; piece++)
    value = find_piece(recursion, state, piece, jumps, 1, value);
  value = 0;
  for (guint j = n_pieces; j-- > piece;)
    value = find_piece(recursion, state, j, jumps, -1, value);
}

/* Raises a state's sum to that degree, and adds its tails. */
static void accumulate(const Recursion *recursion, guint32 state, guint jumps, double weight) {
  const Polynomials *sum = recursion->sum;
  double unit = jumps > 0 ? 1.0 / jumps : 0;
  for (guint piece = 0; piece < sum->n_pieces; piece++) {
    gsize at = locate(sum, state, piece);
    double *to = sum->tail + at;
    for (guint k = jumps; k > 0; k--)
      to[k] += (to[k - 1] - to[k]) * (k * unit);
    cblas_daxpy((int)jumps + 1, weight, recursion->tails + at, 1, to, 1);
  }
}

static gboolean recur(Recursion *recursion, const PnPoisson *poisson, double *marginal, PnJob *job,
                      GError **error) {
  const Polynomials *sum = recursion->sum;
  guint32 n = sum->n_states;
  g_autofree double *before = g_new(double, n);
  for (guint jumps = 0; jumps <= sum->degree; jumps++) {
    double share = (double)jumps / sum->degree;
    if (!pn_job_progress(job, share * share, error, _("Following the level over time")))
      return FALSE;
    double *older = recursion->before;
    recursion->before = recursion->tails;
    recursion->tails = older;
    memcpy(before, recursion->probability, n * sizeof(double));
    /* State by state, so that a state's numbers are still in the cache when they are used again. */
    for (guint32 i = 0; i < n && pn_job_check(job, NULL); i++) {
      if (jumps > 0)
        gather(recursion->arrivals, i, recursion->probability + i, before, 1, 1);
      find_tails(recursion, i, jumps);
      if (jumps >= poisson->left) {
        double weight = poisson->weight[jumps - poisson->left];
        accumulate(recursion, i, jumps, weight);
        marginal[i] += weight * recursion->probability[i];
      }
    }
  }
  return TRUE;
}

/* A state's tail drops at 0 if its drift is not positive, and else where its drift alone has led. */
static void find_atoms(PnLevel *level, const Recursion *recursion, const double *marginal) {
  const Polynomials *sum = recursion->sum;
  for (guint j = 0; j <= sum->n_pieces; j++) {
    double *mass = pn_level_touch_atom(level, sum->bounds[j]);
    for (guint32 i = 0; i < sum->n_states; i++) {
      if (fmax(recursion->model->drift[i], 0) != recursion->drifts[j])
        continue;
      double before = j > 0 ? sum->tail[locate(sum, i, j - 1) + sum->degree] : marginal[i];
      double after = j < sum->n_pieces ? sum->tail[locate(sum, i, j)] : 0;
      mass[i] += before - after > PN_SERICOLA_TRUNCATION ? before - after : 0;
    }
  }
}

static void add_overflow(PnLevel *level, PnJob *job) {
  const Polynomials *sum = level->density.data;
  const double above[] = {level->capacity, sum->bounds[sum->n_pieces]};
  if (above[0] >= above[1])
    return;
  PnCuts cuts = {above, 2, 1, NULL};
  g_autofree double *integrals = g_new0(double, (gsize)pn_cuts_count_rows(&cuts) * sum->n_states);
  add_integrals(sum, &cuts, integrals, job);
  cblas_daxpy((int)sum->n_states, 1, integrals + (gsize)pn_cuts_get_row(&cuts, 0, 0) * sum->n_states, 1,
              pn_level_touch_atom(level, level->capacity), 1);
}

gboolean pn_sericola_solve(PnLevel *level, const PnFluidModel *model, double time, PnJob *job,
                           GError **error) {
  guint32 n = model->generator->n;
  double rate = choose_rate(model, time);
  g_autoptr(PnPoisson) poisson = pn_poisson_new(rate * time, PN_SERICOLA_TRUNCATION);
  Polynomials *sum = g_new0(Polynomials, 1);
  level->density = (PnDensity){sum, add_integrals, free_polynomials};
  g_autofree double *drifts = list_drifts(model, &sum->n_pieces);
  sum->n_states = n;
  sum->degree = poisson->right;
  gsize size = locate(sum, n, 0);
  if (!pn_job_reserve(job, 24.0 * size, _("the matrices of the fluid level"), error))
    return FALSE;
  sum->tail = g_new0(double, size);
  sum->bounds = g_new(double, sum->n_pieces + 1);
  for (guint j = 0; j <= sum->n_pieces; j++)
    sum->bounds[j] = drifts[j] * time;

  g_autofree double *tails = g_new0(double, size), *before = g_new0(double, size);
  g_autofree double *probability = g_memdup2(model->initial, n * sizeof(double));
  g_autofree double *arriving = g_new(double, sum->degree + 1), *marginal = g_new0(double, n);
  g_autoptr(PnSparse) arrivals = list_arrivals(model, rate, job, error);
  Recursion recursion = {model, sum, drifts, arrivals, probability, tails, before, arriving};
  if (arrivals == NULL || !recur(&recursion, poisson, marginal, job, error))
    return FALSE;

  find_atoms(level, &recursion, marginal);
  add_overflow(level, job);
  level->steps = sum->degree;
  level->error = PN_SERICOLA_TRUNCATION + 4 * DBL_EPSILON * sum->degree;
  return pn_job_check(job, error);
}
