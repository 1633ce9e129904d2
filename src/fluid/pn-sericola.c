#include "fluid/pn-level-private.h"
#include "fluid/pn-sericola-private.h"
#include "markov/pn-blas.h"
#include "markov/pn-poisson.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define TRUNCATION 1e-18
#define NEGLIGIBLE 1e-100

typedef struct {
  const PnFluidModel *model;
  PnSericola *sum;
  double *drifts; /* 0 and the positive ones, ascending */
  double rate;
  double *stay;             /* by state: the chance that a jump leads nowhere */
  double *probability;      /* by state, after the jumps so far */
  double *tails, *arriving; /* laid out as the sum */
} Recursion;

void pn_sericola_free(PnSericola *sericola) {
  g_free(sericola->bounds);
  g_free(sericola->tail);
  g_free(sericola);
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
  return 1e-10 * n_pieces * jumps * jumps * (8.0 * generator->n + generator->first[generator->n]);
}

/* to = from × the matrix of one jump, where each state has `count` numbers, `stride` after the one before. */
static void jump(const Recursion *recursion, double *to, const double *from, gsize stride, int count) {
  const PnSparse *generator = recursion->model->generator;
  for (guint32 i = 0; i < generator->n; i++) {
    memset(to + i * stride, 0, count * sizeof(double));
    cblas_daxpy(count, recursion->stay[i], from + i * stride, 1, to + i * stride, 1);
  }
  for (guint32 i = 0; i < generator->n; i++)
    for (guint32 e = generator->first[i]; e < generator->first[i + 1]; e++)
      if (generator->column[e] != i)
        cblas_daxpy(count, generator->value[e] / recursion->rate, from + i * stride, 1,
                    to + generator->column[e] * stride, 1);
}

/* Each coefficient is a weighted mean of its neighbour and of one that arrives. Returns the last. */
static double blend(double *to, const double *arriving, int step, guint count, double value, double keep,
                    double take) {
  *to = value;
  for (guint k = 0; k < count; k++) {
    value = keep * value + (take * *arriving + NEGLIGIBLE);
    arriving += step;
    to += step;
    *to = value;
  }
  return value;
}

/* Below the level that a state's own drift reaches, its tail is known from level 0; above, from the top. */
static void find_tails(Recursion *recursion, guint32 state, guint jumps) {
  const PnSericola *sum = recursion->sum;
  const double *r = recursion->drifts;
  double drift = recursion->model->drift[state], value = recursion->probability[state];
  guint piece = 0;
  for (; piece < sum->n_pieces && r[piece + 1] <= drift; piece++) {
    gsize at = pn_sericola_locate(sum, state, piece);
    double way = drift - r[piece];
    value = blend(recursion->tails + at, recursion->arriving + at, 1, jumps, value,
                  (drift - r[piece + 1]) / way, (r[piece + 1] - r[piece]) / way);
  }
  value = 0;
  for (guint j = sum->n_pieces; j-- > piece;) {
    gsize at = pn_sericola_locate(sum, state, j) + jumps;
    double way = r[j + 1] - drift;
    value = blend(recursion->tails + at, recursion->arriving + at - (jumps > 0), -1, jumps, value,
                  (r[j] - drift) / way, (r[j + 1] - r[j]) / way);
  }
}

/* Raises the sum to that degree, and adds the tails. */
static void accumulate(Recursion *recursion, guint jumps, double weight, PnJob *job) {
  PnSericola *sum = recursion->sum;
  double unit = jumps > 0 ? 1.0 / jumps : 0;
  for (gsize row = 0; row < (gsize)sum->n_states * sum->n_pieces && pn_job_check(job, NULL); row++) {
    double *to = sum->tail + row * (sum->degree + 1);
    for (guint k = jumps; k > 0; k--)
      to[k] += (to[k - 1] - to[k]) * (k * unit);
    cblas_daxpy((int)jumps + 1, weight, recursion->tails + row * (sum->degree + 1), 1, to, 1);
  }
}

static gboolean recur(Recursion *recursion, const PnPoisson *poisson, double *marginal, PnJob *job,
                      GError **error) {
  const PnSericola *sum = recursion->sum;
  guint32 n = sum->n_states;
  gsize stride = pn_sericola_locate(sum, 1, 0);
  g_autofree double *before = g_new(double, n);
  for (guint jumps = 0; jumps <= sum->degree; jumps++) {
    double share = (double)jumps / sum->degree;
    if (!pn_job_progress(job, share * share, error, _("Following the level over time")))
      return FALSE;
    if (jumps > 0) {
      memcpy(before, recursion->probability, n * sizeof(double));
      jump(recursion, recursion->probability, before, 1, 1);
      for (guint piece = 0; piece < sum->n_pieces && pn_job_check(job, NULL); piece++) {
        gsize at = pn_sericola_locate(sum, 0, piece);
        jump(recursion, recursion->arriving + at, recursion->tails + at, stride, (int)jumps);
      }
    }
    for (guint32 i = 0; i < n && pn_job_check(job, NULL); i++)
      find_tails(recursion, i, jumps);
    if (jumps >= poisson->left) {
      double weight = poisson->weight[jumps - poisson->left];
      accumulate(recursion, jumps, weight, job);
      cblas_daxpy((int)n, weight, recursion->probability, 1, marginal, 1);
    }
  }
  return TRUE;
}

/* A state's tail drops at 0 if its drift is not positive, and else where its drift alone has led. */
static void find_atoms(PnLevel *level, const Recursion *recursion, const double *marginal) {
  const PnSericola *sum = recursion->sum;
  for (guint j = 0; j <= sum->n_pieces; j++) {
    double *mass = pn_level_touch_atom(level, sum->bounds[j]);
    for (guint32 i = 0; i < sum->n_states; i++) {
      if (fmax(recursion->model->drift[i], 0) != recursion->drifts[j])
        continue;
      double before = j > 0 ? sum->tail[pn_sericola_locate(sum, i, j - 1) + sum->degree] : marginal[i];
      double after = j < sum->n_pieces ? sum->tail[pn_sericola_locate(sum, i, j)] : 0;
      mass[i] += before - after > TRUNCATION ? before - after : 0;
    }
  }
}

static void add_overflow(PnLevel *level, PnJob *job) {
  const PnSericola *sum = level->sericola;
  const double above[] = {level->capacity, sum->bounds[sum->n_pieces]};
  if (above[0] >= above[1])
    return;
  PnCuts cuts = {above, 2, 1, NULL};
  g_autofree double *slices = g_new0(double, (gsize)pn_cuts_count_rows(&cuts) * sum->n_states);
  pn_sericola_add_slices(sum, &cuts, slices, job);
  cblas_daxpy((int)sum->n_states, 1, slices + (gsize)pn_cuts_get_row(&cuts, 0, 0) * sum->n_states, 1,
              pn_level_touch_atom(level, level->capacity), 1);
}

gboolean pn_sericola_solve(PnLevel *level, const PnFluidModel *model, double time, PnJob *job,
                           GError **error) {
  pn_blas_init();
  guint32 n = model->generator->n;
  double rate = choose_rate(model, time);
  g_autoptr(PnPoisson) poisson = pn_poisson_new(rate * time, TRUNCATION);
  PnSericola *sum = level->sericola = g_new0(PnSericola, 1);
  g_autofree double *drifts = list_drifts(model, &sum->n_pieces);
  sum->n_states = n;
  sum->degree = poisson->right;
  gsize size = pn_sericola_locate(sum, n, 0);
  if (!pn_job_reserve(job, 24.0 * size, _("the matrices of the fluid level"), error))
    return FALSE;
  sum->tail = g_new0(double, size);
  sum->bounds = g_new(double, sum->n_pieces + 1);
  for (guint j = 0; j <= sum->n_pieces; j++)
    sum->bounds[j] = drifts[j] * time;

  g_autofree double *tails = g_new0(double, size), *arriving = g_new0(double, size);
  g_autofree double *probability = g_memdup2(model->initial, n * sizeof(double));
  g_autofree double *stay = g_new(double, n), *marginal = g_new0(double, n);
  for (guint32 i = 0; i < n; i++)
    stay[i] = 1 - pn_fluid_model_get_exit_rate(model, i) / rate;
  Recursion recursion = {model, sum, drifts, rate, stay, probability, tails, arriving};
  if (!recur(&recursion, poisson, marginal, job, error))
    return FALSE;

  find_atoms(level, &recursion, marginal);
  add_overflow(level, job);
  level->steps = sum->degree;
  level->error = TRUNCATION + 4 * DBL_EPSILON * sum->degree;
  return pn_job_check(job, error);
}
