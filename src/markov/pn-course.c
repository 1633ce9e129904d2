#include "markov/pn-course.h"

#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>

#define MOST_LOST 1e-6

double pn_course_get_staying(const PnCourse *course, guint32 state) {
  const PnRates *rates = course->rates;
  if (course->continuous)
    return 1 - pn_rates_outflow(rates, state) / course->speed;
  double staying = rates->first[state] == rates->first[state + 1];
  for (guint32 e = rates->first[state]; e < rates->first[state + 1]; e++)
    staying += rates->target[e] == state ? pn_rates_real(rates, e) : 0;
  return staying;
}

gboolean pn_course_deliver(PnCourse *course, double *distribution, const PnAccuracy *accuracy,
                           GError **error) {
  long double sum = 0;
  for (guint32 s = 0; s < course->rates->n; s++)
    sum += distribution[s];
  double total = (double)sum;
  if (!(fabs(total - 1) < 1e-3))
    return pn_fail_out_of_range(error);
  for (guint32 s = 0; s < course->rates->n; s++)
    distribution[s] /= total;
  /* Underflow takes up to DBL_MIN from a rate, and where steps are not taken one by one, from each step. */
  gboolean leaps = accuracy->methods & (PN_METHOD_SQUARING | PN_METHOD_IMPLICIT);
  double lost =
      course->times[course->n_done] * (leaps ? MAX(course->speed, 1) : 1) * DBL_MIN * course->rates->n;
  if (lost > MOST_LOST && leaps)
    return pn_course_fail(course, error);
  PnAccuracy own = *accuracy;
  own.error += leaps ? lost : 0;
  own.unseen += MIN(lost, MOST_LOST);
  pn_accuracy_merge(course->accuracy, &own);
  return course->func(course->n_done++, distribution, course->data, error);
}

gboolean pn_course_fail(const PnCourse *course, GError **error) {
  double time = course->times[course->n_times - 1];
  g_autofree char *when = pn_double_to_text(time, 6), *steps = pn_double_to_text(time * course->speed, 2);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("Time %s is about %s steps away, and the chain does not settle sooner. Ask for an earlier "
                   "time or the steady state, or make the fastest transitions immediate."),
                 when, steps);
}
