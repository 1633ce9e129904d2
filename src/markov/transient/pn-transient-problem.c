#include "markov/transient/pn-transient-problem.h"

#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>

#define MOST_LOST 1e-6

double pn_transient_problem_get_staying(const PnTransientProblem *problem, guint32 state) {
  const PnRates *rates = problem->rates;
  if (problem->continuous)
    return 1 - pn_rates_outflow(rates, state) / problem->speed;
  double staying = rates->first[state] == rates->first[state + 1];
  for (guint32 e = rates->first[state]; e < rates->first[state + 1]; e++)
    staying += rates->target[e] == state ? pn_rates_real(rates, e) : 0;
  return staying;
}

gboolean pn_transient_problem_deliver(PnTransientProblem *problem, double *distribution,
                                      const PnAccuracy *accuracy, GError **error) {
  long double sum = 0;
  for (guint32 s = 0; s < problem->rates->n; s++)
    sum += distribution[s];
  double total = (double)sum;
  if (!(fabs(total - 1) < 1e-3))
    return pn_fail_out_of_range(error);
  for (guint32 s = 0; s < problem->rates->n; s++)
    distribution[s] /= total;
  /* Underflow takes up to DBL_MIN from a rate, and where steps are not taken one by one, from each step. */
  gboolean leaps = accuracy->methods & (PN_METHOD_SQUARING | PN_METHOD_IMPLICIT);
  double lost =
      problem->times[problem->n_done] * (leaps ? MAX(problem->speed, 1) : 1) * DBL_MIN * problem->rates->n;
  if (lost > MOST_LOST && leaps)
    return pn_transient_problem_fail(problem, error);
  PnAccuracy own = *accuracy;
  own.error += leaps ? lost : 0;
  own.unseen += MIN(lost, MOST_LOST);
  pn_accuracy_merge(problem->accuracy, &own);
  return problem->func(problem->n_done++, distribution, problem->data, error);
}

gboolean pn_transient_problem_fail(const PnTransientProblem *problem, GError **error) {
  double time = problem->times[problem->n_times - 1];
  g_autofree char *when = pn_double_to_text(time, 6), *steps = pn_double_to_text(time * problem->speed, 2);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("Time %s is about %s steps away, and the chain does not settle sooner. Ask for an earlier "
                   "time or the steady state, or make the fastest transitions immediate."),
                 when, steps);
}
