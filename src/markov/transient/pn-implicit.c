/* With the resolvent R = (I − hQ)⁻¹, the generating function of the Laguerre polynomials gives
 *
 *   p exp(τhQ) = Σ L_k(τ) p R (I − R)^k,
 *
 * whose partial sums are Nørsett's restricted approximations. They damp what is much faster than h, and
 * converge quickly for what is slower, so h can grow as the fast parts die out. A step ends when its terms
 * have become negligible, and the last of them estimates its error. R is applied through the GTH factors of
 * the chain that leaks at the rate 1/h into one more state. */
#include "markov/transient/pn-transient-problem.h"

#include "markov/elimination/pn-gth-factors.h"
#include "markov/pn-blas.h"

#include <glib/gi18n.h>

#define SPAN 8            /* τ of a full step */
#define LAGUERRE_BOUND 20 /* of the weight of the terms left out, roughly */
#define NEGLIGIBLE 3e-14
#define MOST_TERMS 48
#define FEW_TERMS 18
#define GROWTH 4
#define SOLVES_PER_GROWTH 300
#define MOST_SOLVES 200000
#define MOST_WORK 1e12

typedef struct {
  const PnTransientProblem *problem;
  PnRates *leaking;
  guint32 *order;
  PnGthFactors *factors;
  PnScalars *now, *terms; /* by turn */
  double h, time;
  guint n_terms;
  PnAccuracy accuracy;
} Run;

static void run_clear(Run *run) {
  pn_rates_free(run->leaking);
  g_free(run->order);
  pn_gth_factors_free(run->factors);
  pn_scalars_free(run->now);
  pn_scalars_free(run->terms);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static double estimate_solve(const PnTransientProblem *problem, const PnOrdering *ordering) {
  return 1.5 * ordering->fill + 20.0 * problem->rates->n;
}

double pn_implicit_estimate_cost(const PnTransientProblem *problem, const PnOrdering *ordering) {
  double growths = (log(problem->times[problem->n_times - 1]) + log(problem->speed)) / log(GROWTH);
  return MAX(growths, 1) * (ordering->multiplications / 10 + 200.0 * problem->rates->n +
                            SOLVES_PER_GROWTH * estimate_solve(problem, ordering));
}

/* Each row ends with its leak. */
static PnRates *add_leaks(const PnRates *rates, PnJob *job, GError **error) {
  g_autoptr(PnRates) leaking = pn_rates_new(PN_DOUBLES, rates->n + 1);
  for (guint32 s = 0; s < rates->n; s++) {
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++)
      *pn_rates_append(leaking, rates->target[e]).real = pn_rates_real(rates, e);
    pn_rates_append(leaking, rates->n);
    if (!pn_rates_end_row(leaking, job, error))
      return NULL;
  }
  return pn_rates_end_row(leaking, job, error) ? g_steal_pointer(&leaking) : NULL;
}

static gboolean set_step(Run *run, double h, PnJob *job, GError **error) {
  run->h = h;
  for (guint32 s = 0; s < run->problem->rates->n; s++)
    run->leaking->weight->real[run->leaking->first[s + 1] - 1] = 1 / h;
  pn_gth_factors_free(run->factors);
  run->factors = pn_gth_factors_new(run->leaking, run->order, h, TRUE, job, error);
  return run->factors && (run->factors->stuck == PN_NO_STATE || pn_fail_out_of_range(error));
}

/* x = x R. A pivot's numbers are its outflow, its column and its row. */
static void apply_resolvent(const Run *run, double *x) {
  const PnGthFactors *factors = run->factors;
  const double *numbers = factors->numbers;
  for (guint f = 0; f < factors->fronts->len; f++) {
    const PnFrontalMatrix *front = &g_array_index(factors->fronts, PnFrontalMatrix, f);
    for (gsize k = 0; k < front->n_pivots; k++) {
      const guint32 *states = &factors->states[front->states + k];
      gsize later = front->size - k - 1;
      double passing = x[states[0]];
      for (gsize j = 1; j <= later; j++)
        x[states[j]] += passing * numbers[later + j];
      numbers += 2 * later + 1;
    }
  }
  x[run->problem->rates->n] = 0;
  for (guint f = factors->fronts->len; f-- > 0;) {
    const PnFrontalMatrix *front = &g_array_index(factors->fronts, PnFrontalMatrix, f);
    for (gsize k = front->n_pivots; k-- > 0;) {
      const guint32 *states = &factors->states[front->states + k];
      gsize later = front->size - k - 1;
      double inflow = x[states[0]];
      numbers -= 2 * later + 1;
      for (gsize i = 1; i <= later; i++)
        inflow += x[states[i]] * numbers[i];
      x[states[0]] = fabs(inflow) > 1e-200 ? inflow / numbers[0] : 0;
    }
  }
}

/* Sets n_terms, to 0 if they do not fall off in time. */
static gboolean expand(Run *run, PnJob *job, GError **error) {
  gsize n = run->now->n;
  run->n_terms = 0;
  for (gsize k = 0; k < MOST_TERMS && run->n_terms == 0; k++) {
    double *term = &run->terms->real[k * n], size = 0;
    const double *source = k > 0 ? term - n : run->now->real;
    memcpy(term, source, n * sizeof(double));
    apply_resolvent(run, term);
    for (gsize i = 0; i < n; i++) {
      term[i] = k > 0 ? source[i] - term[i] : term[i];
      size += fabs(term[i]);
    }
    run->accuracy.iterations++;
    if (size <= NEGLIGIBLE) {
      run->n_terms = k + 1;
      run->accuracy.error += LAGUERRE_BOUND * size;
    }
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

static void sum_terms(const Run *run, double tau, double *sum) {
  gsize n = run->now->n;
  double laguerre = 1, before = 0;
  memset(sum, 0, n * sizeof(double));
  for (guint k = 0; k < run->n_terms; k++) {
    cblas_daxpy((int)n, laguerre, &run->terms->real[k * n], 1, sum, 1);
    double next = ((2 * k + 1 - tau) * laguerre - k * before) / (k + 1);
    before = laguerre;
    laguerre = next;
  }
}

static gboolean finish_step(Run *run, PnTransientProblem *problem, GError **error) {
  double end = run->time + SPAN * run->h;
  while (problem->n_done < problem->n_times && problem->times[problem->n_done] <= end) {
    g_autoptr(PnScalars) by_state = pn_scalars_new(PN_DOUBLES, problem->rates->n);
    sum_terms(run, (problem->times[problem->n_done] - run->time) / run->h, run->now->real);
    for (guint32 k = 0; k < problem->rates->n; k++)
      by_state->real[run->order[k]] = MAX(run->now->real[k], 0);
    PnAccuracy accuracy = run->accuracy;
    accuracy.iterations = problem->n_done + 1 == problem->n_times ? accuracy.iterations : 0;
    accuracy.unseen = accuracy.error;
    if (!pn_transient_problem_deliver(problem, by_state->real, &accuracy, error))
      return FALSE;
  }
  sum_terms(run, SPAN, run->now->real);
  run->time = end;
  return TRUE;
}

/* Terms that fall off very quickly tell of a gap between the time scales, which is crossed in long strides.
 */
static double choose_growth(guint n_terms) {
  return pow(GROWTH, n_terms <= 4 ? 4 : (n_terms <= 7 ? 2 : 1));
}

gboolean pn_implicit_solve(PnTransientProblem *problem, const PnOrdering *ordering, PnJob *job,
                           GError **error) {
  guint32 n = problem->rates->n;
  g_auto(Run) run = {problem, add_leaks(problem->rates, job, error), g_new(guint32, n + 1),
                     .accuracy = {PN_METHOD_IMPLICIT}};
  if (!run.leaking ||
      !pn_scalars_reserve(PN_DOUBLES, (MOST_TERMS + 2.0) * n + 2 * ordering->fill, job, error))
    return FALSE;
  memcpy(run.order, ordering->state, n * sizeof(guint32));
  run.order[n] = n;
  run.now = pn_scalars_new(PN_DOUBLES, n + 1);
  run.terms = pn_scalars_new(PN_DOUBLES, MOST_TERMS * ((gsize)n + 1));
  for (guint32 k = 0; k < n; k++)
    run.now->real[k] = problem->initial[run.order[k]];
  double h = ldexp(1, -ilogb(problem->speed) - 2), last = problem->times[problem->n_times - 1];
  double most_solves = MIN(MOST_SOLVES, MOST_WORK / estimate_solve(problem, ordering));
  for (guint patience = 0; problem->n_done < problem->n_times;) {
    if ((double)run.accuracy.iterations > most_solves)
      return pn_transient_problem_fail(problem, error);
    double progress = log1p(run.time * problem->speed) / log1p(last * problem->speed);
    if (!pn_job_progress(job, progress, error, _("Advancing in time")) ||
        (h != run.h && !set_step(&run, h, job, error)) || !expand(&run, job, error) ||
        (run.n_terms > 0 && !finish_step(&run, problem, error)))
      return FALSE;
    /* After a step that was too long, some of the shorter ones must pass before another try. */
    patience = run.n_terms == 0 ? 2 * GROWTH : patience - (patience > 0);
    if (run.n_terms == 0)
      h /= GROWTH;
    else if (run.n_terms <= FEW_TERMS && patience == 0)
      h *= choose_growth(run.n_terms);
  }
  return TRUE;
}
