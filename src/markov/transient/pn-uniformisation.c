/* Uniformisation (Jensen, 1953). With a rate Λ above every outflow and P = I + Q / Λ,
 *
 *   p(t) = Σ exp(−Λt) (Λt)^k / k! × p(0) P^k.
 *
 * One sequence of powers serves a batch of times, each with its own weighted sum. The next batch goes on from
 * the last time of this one.
 *
 * A step never increases the distance to a stationary vector. So the sequence ends once it is within the
 * tolerance of the steady state, which is solved for apart. A small change from step to step is only the cue
 * to do so: on a stiff chain it proves nothing. */
#include "markov/transient/pn-transient-problem.h"

#include "base/pn-error.h"
#include "markov/steady/pn-long-run.h"
#include "markov/transient/pn-poisson.h"
#include "markov/transient/pn-powers.h"

#include <float.h>
#include <glib/gi18n.h>

#define FINE_TRUNCATION 1e-40 /* where steps are cheap, rare events get their digits too */
#define CHEAP_STEP 2e4
#define BATCH_BYTES 6e7
#define MOST_STEPS 1e11
#define STEPS_PER_LOOK 32
#define WORTH_SOLVING 1000 /* steps to go */
#define QUIET 1e-8
#define SETTLED 1e-12
#define SETTLED_ENTRY 1e-8 /* relative, for entries above UNSEEN or a finer truncation */
#define UNSEEN 1e-30

typedef struct {
  double mean, start; /* in steps; none before the start has a weight */
  PnPoisson *poisson; /* made when the powers come near */
  PnScalars *sum;
  double missing; /* the weight that is not in the sum yet */
} Window;

typedef struct {
  PnTransientProblem *problem;
  PnPowers *powers;
  double budget, truncation;
  double origin, origin_error; /* the time that the batch starts from */
  guint64 origin_step, reported_steps;
  Window *windows; /* by time */
  PnScalars *steady;
  PnAccuracy steady_accuracy;
  gboolean solved, settled;
  double distance; /* to the steady state, once settled */
  double unseen;   /* the part of it in entries that are not near it relatively */
} Run;

static void window_clear(Window *window) {
  g_clear_pointer(&window->poisson, pn_poisson_free);
  g_clear_pointer(&window->sum, pn_scalars_free);
}

static void run_clear(Run *run) {
  for (guint i = 0; i < run->problem->n_times; i++)
    window_clear(&run->windows[i]);
  g_free(run->windows);
  pn_powers_free(run->powers);
  pn_scalars_free(run->steady);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static double count_steps(const PnTransientProblem *problem, double time) {
  /* By Bernstein's inequality. */
  double mean = time * problem->speed, depth = -log(problem->truncation);
  return problem->continuous ? mean + sqrt(2 * depth * mean) + depth / 3 : mean;
}

double pn_uniformisation_estimate_cost(const PnTransientProblem *problem) {
  double steps = count_steps(problem, problem->times[problem->n_times - 1]);
  const PnRates *rates = problem->rates;
  return steps > MOST_STEPS ? INFINITY : steps * pn_powers_estimate_step(rates->n, rates->first[rates->n]);
}

static gboolean solve_steady(Run *run, PnJob *job, GError **error) {
  g_autoptr(GError) failure = NULL;
  g_autoptr(PnLongRun) steady =
      pn_long_run_of_rates(run->problem->rates, run->problem->initial, job, &failure);
  run->solved = TRUE;
  if (steady) {
    run->steady = pn_powers_arrange(run->powers, steady->probability);
    run->steady_accuracy = steady->accuracy;
  } else if (!g_error_matches(failure, PN_ERROR, PN_ERROR_LIMIT)) {
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
  }
  return TRUE;
}

static gboolean look_for_steady(Run *run, PnJob *job, GError **error) {
  const PnPowers *powers = run->powers;
  const double *now = powers->now->real;
  gsize active = (gsize)powers->n_active * PN_LANES;
  double to_go = count_steps(run->problem, run->problem->times[run->problem->n_times - 1] - run->origin) -
                 (double)(powers->steps - run->origin_step);
  double change = 0, total = 0, distance = 0, unseen = 0;
  if (!run->steady && (run->solved || to_go < WORTH_SOLVING))
    return TRUE;
  for (gsize i = 0; i < active; i++) {
    change += fabs(now[i] - powers->next->real[i]);
    total += now[i];
  }
  if (change > QUIET)
    return TRUE;
  if (!run->solved && !solve_steady(run, job, error))
    return FALSE;
  double negligible = fmin(UNSEEN, fmax(run->problem->truncation, run->steady_accuracy.unseen));
  for (gsize i = 0; run->steady && i < run->steady->n; i++) {
    double gap = fabs(now[i] / total - run->steady->real[i]);
    if (gap > SETTLED_ENTRY * run->steady->real[i] + negligible)
      return TRUE;
    distance += gap;
    unseen += gap > SETTLED_ENTRY * run->steady->real[i] ? gap : 0;
  }
  run->unseen = unseen;
  run->distance = distance;
  run->settled = run->steady &&
                 distance <= SETTLED + 2 * run->steady_accuracy.error + DBL_EPSILON * (double)powers->steps;
  return TRUE;
}

/* Adds the present power, and tells whether that was the window's last. */
static gboolean fill_window(const Run *run, Window *window) {
  guint64 step = run->powers->steps - run->origin_step;
  if (!run->settled && (double)step < window->start)
    return FALSE;
  if (!window->sum)
    window->sum = pn_scalars_new(PN_DOUBLES, run->powers->now->n);
  if (run->settled) {
    for (gsize i = 0; i < window->sum->n; i++)
      window->sum->real[i] += window->missing * run->steady->real[i];
    window->missing = 0;
    return TRUE;
  }
  if (!run->problem->continuous) {
    if ((double)step == window->mean)
      pn_powers_accumulate(run->powers, 1, window->sum);
    return TRUE;
  }
  if (!window->poisson)
    window->poisson = pn_poisson_new(window->mean, run->truncation);
  const PnPoisson *poisson = window->poisson;
  if (step >= poisson->left && step <= poisson->right) {
    pn_powers_accumulate(run->powers, poisson->weight[step - poisson->left], window->sum);
    window->missing = MAX(window->missing - poisson->weight[step - poisson->left], 0);
  }
  return step >= poisson->right;
}

/* The weights that were cut off, and as much again from rescaling the others, with the rounding of each step.
 */
static gboolean deliver(Run *run, gboolean ends_batch, GError **error) {
  PnTransientProblem *problem = run->problem;
  PnPowers *powers = run->powers;
  Window *window = &run->windows[problem->n_done];
  double truncation = run->origin_error + (problem->continuous ? 2 * run->truncation : 0);
  PnAccuracy accuracy = {problem->continuous ? PN_METHOD_UNIFORMISATION : PN_METHOD_STEPS,
                         powers->steps - run->reported_steps, 0,
                         truncation + 4 * DBL_EPSILON * (double)(powers->steps + 1), truncation};
  if (run->settled) {
    accuracy.methods |= PN_METHOD_SETTLED | run->steady_accuracy.methods;
    accuracy.residual = run->steady_accuracy.residual;
    accuracy.error += run->distance + 2 * run->steady_accuracy.error;
    accuracy.unseen += run->unseen + run->steady_accuracy.unseen;
  }
  run->reported_steps = powers->steps;
  pn_powers_restore(powers, window->sum, powers->next->real);
  if (ends_batch && !run->settled) {
    pn_scalars_free(powers->now);
    powers->now = g_steal_pointer(&window->sum);
    run->origin = problem->times[problem->n_done];
    run->origin_step = powers->steps;
    run->origin_error = truncation;
  }
  window_clear(window);
  gboolean wanted = pn_transient_problem_deliver(problem, powers->next->real, &accuracy, error);
  memset(powers->next->real, 0, powers->next->n * sizeof(double));
  return wanted;
}

static gboolean run_batch(Run *run, guint end, PnJob *job, GError **error) {
  PnTransientProblem *problem = run->problem;
  PnPowers *powers = run->powers;
  double all_steps = count_steps(problem, problem->times[problem->n_times - 1]);
  double deviations = problem->continuous ? sqrt(-2 * log(run->truncation)) + 2 : 0;
  for (guint i = problem->n_done; i < end; i++) {
    double mean = (problem->times[i] - run->origin) * problem->speed;
    run->windows[i] = (Window){mean, mean - deviations * sqrt(mean), .missing = 1};
  }
  while (powers->work <= run->budget) {
    for (guint i = problem->n_done; i < end; i++) {
      gboolean full = fill_window(run, &run->windows[i]);
      if (!run->windows[i].sum)
        break;
      if (full && i == problem->n_done && !deliver(run, i + 1 == end, error))
        return FALSE;
    }
    if (problem->n_done == end)
      break;
    double done = run->origin * problem->speed + (double)(powers->steps - run->origin_step);
    if (!pn_powers_step(powers, job, error) ||
        (powers->steps % STEPS_PER_LOOK == 0 && !look_for_steady(run, job, error)) ||
        ((powers->steps % STEPS_PER_LOOK == 0 || powers->n_active > PN_SLICES_PER_PART) &&
         !pn_job_progress(job, MAX(done / all_steps, powers->work / run->budget), error,
                          _("Advancing in time"))))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_uniformisation_solve(PnTransientProblem *problem, double budget, PnJob *job, GError **error) {
  const PnRates *rates = problem->rates;
  gboolean cheap = pn_powers_estimate_step(rates->n, rates->first[rates->n]) <= CHEAP_STEP;
  g_auto(Run) run = {problem, pn_powers_new(problem, job, error), budget,
                     fmin(problem->truncation, cheap ? FINE_TRUNCATION : 1),
                     .windows = g_new0(Window, problem->n_times)};
  guint batch = (guint)CLAMP(BATCH_BYTES / sizeof(double) / rates->n, 1, MIN(problem->n_times, 1024));
  if (!run.powers || !pn_scalars_reserve(PN_DOUBLES, (batch + 2.0) * rates->n, job, error))
    return FALSE;

  while (problem->n_done < problem->n_times && run.powers->work <= budget)
    if (!run_batch(&run, MIN(problem->n_done + batch, problem->n_times), job, error))
      return FALSE;
  return TRUE;
}
