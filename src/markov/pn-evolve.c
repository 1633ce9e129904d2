#include "markov/pn-evolve.h"

#include "markov/pn-course.h"
#include "markov/pn-folding.h"

#include <glib/gi18n.h>

#define SPEED_MARGIN 1.02 /* every state may stay, so the uniformised chain has no period */
/* Costs, as in pn-course.h. */
#define TRIFLE 2e6
#define WORTH_ORDERING 2e9
#define SETTLING_BUDGET 1e10
#define SQUARING_PREFERRED 3e9 /* it keeps the relative accuracy of rare states */

typedef struct {
  const PnFolding *folding;
  PnOccupancyFunc func;
  gpointer data;
  PnJob *job;
} Unfolding;

static double find_speed(const PnRates *rates) {
  double most = 0;
  for (guint32 s = 0; s < rates->n; s++) {
    double outflow = pn_rates_outflow(rates, s);
    most = MAX(most, outflow);
  }
  return most > 0 ? most * SPEED_MARGIN : 1e-300;
}

static gboolean run_course(PnCourse *course, PnJob *job, GError **error) {
  const PnRates *rates = course->rates;
  if (course->n_times == 0)
    return TRUE;
  course->speed = course->continuous ? find_speed(rates) : 1;
  if (!isfinite(course->speed * course->times[course->n_times - 1] * 4))
    return pn_course_fail(course, error);
  double walking = pn_course_estimate_uniformising(course), squaring = pn_course_estimate_squaring(course);
  double integrating = INFINITY;
  g_autoptr(PnOrdering) ordering = NULL;
  /* Implicit steps lose the unlikely states that a finer truncation is meant for. */
  if (course->continuous && course->truncation >= PN_USUAL_TRUNCATION && walking > WORTH_ORDERING &&
      squaring > SQUARING_PREFERRED && pn_ordering_is_affordable(rates)) {
    /* A chain that is too large to be ordered may still settle. */
    if ((ordering = pn_ordering_new(rates->n, rates->first, rates->target, job, NULL)))
      integrating = pn_course_estimate_integrating(course, ordering);
  }
  double other = MIN(squaring, integrating), budget = INFINITY;
  if (walking > MAX(other, TRIFLE) || walking > PN_MAX_TRANSIENT_WORK)
    budget = MIN(other / 4, SETTLING_BUDGET);
  if (!pn_course_uniformise(course, budget, job, error))
    return FALSE;
  if (course->n_done == course->n_times)
    return TRUE;
  if (other > PN_MAX_TRANSIENT_WORK)
    return pn_course_fail(course, error);
  return squaring <= integrating ? pn_course_square(course, job, error)
                                 : pn_course_integrate(course, ordering, job, error);
}

static gboolean unfold(const Unfolding *unfolding, guint index, PnNumbers *distribution, GError **error) {
  if (!unfolding->folding->reduction)
    return unfolding->func(index, &(PnOccupancy){distribution}, unfolding->data, error);
  g_auto(PnOccupancy) occupancy = {0};
  return pn_folding_unfold(unfolding->folding, distribution, &occupancy, unfolding->job, error) &&
         unfolding->func(index, &occupancy, unfolding->data, error);
}

static gboolean unfold_doubles(guint index, const double *probability, gpointer data, GError **error) {
  const Unfolding *unfolding = data;
  return unfold(unfolding, index,
                &(PnNumbers){PN_DOUBLES, unfolding->folding->rates->n, {(char *)probability}}, error);
}

static gboolean step_exactly(const PnRates *rates, const PnNumbers *now, PnNumbers *next, double *work,
                             PnJob *job, GError **error) {
  pn_numbers_set_zero(next);
  for (guint32 s = 0; s < rates->n; s++) {
    guint32 begin = rates->first[s], end = rates->first[s + 1];
    if (pn_scalar_is_zero(pn_at(now, s)))
      continue;
    if (begin == end)
      pn_scalar_add(pn_at(next, s), pn_at(now, s));
    for (guint32 e = begin; e < end; e++)
      pn_scalar_add_product(pn_at(next, rates->target[e]), pn_at(now, s), pn_rates_weight(rates, e));
    if (!pn_scalar_charge(pn_at(now, s), end - begin + 1, work, job, error))
      return FALSE;
  }
  *work += 10.0 * rates->n;
  return TRUE;
}

static gboolean evolve_exactly(const Unfolding *unfolding, const double *times, guint n_times,
                               GError **error) {
  const PnFolding *folding = unfolding->folding;
  g_autoptr(PnNumbers) now = pn_numbers_copy(folding->initial), next = pn_numbers_new(PN_FRACTIONS, now->n);
  double work = 0, least_work = 0, last = n_times > 0 ? times[n_times - 1] : 0;
  if (!pn_scalar_charge(pn_at(next, 0), 2 * last, &least_work, unfolding->job, error))
    return FALSE;
  guint64 step = 0;
  for (guint i = 0; i < n_times; i++) {
    for (; (double)step < times[i]; step++) {
      if (!step_exactly(folding->rates, now, next, &work, unfolding->job, error) ||
          !pn_job_progress(unfolding->job, (double)step / last, error, _("Advancing in time")))
        return FALSE;
      PnNumbers *before = now;
      now = next;
      next = before;
    }
    if (!unfold(unfolding, i, now, error))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_evolve_finely(const PnProcess *process, double truncation, const double *times, guint n_times,
                          PnOccupancyFunc func, gpointer data, PnAccuracy *accuracy, PnJob *job,
                          GError **error) {
  g_autoptr(PnFolding) folding = pn_folding_new(process, job, error);
  if (!folding)
    return FALSE;
  Unfolding unfolding = {folding, func, data, job};
  if (folding->initial->arithmetic == PN_FRACTIONS) {
    g_assert(!process->continuous);
    accuracy->methods |= PN_METHOD_EXACT;
    return evolve_exactly(&unfolding, times, n_times, error);
  }
  PnCourse course = {folding->rates,
                     process->continuous,
                     folding->initial->real,
                     times,
                     n_times,
                     .func = unfold_doubles,
                     .data = &unfolding,
                     .accuracy = accuracy,
                     .truncation = truncation};
  return run_course(&course, job, error);
}

gboolean pn_evolve_process(const PnProcess *process, const double *times, guint n_times, PnOccupancyFunc func,
                           gpointer data, PnAccuracy *accuracy, PnJob *job, GError **error) {
  return pn_evolve_finely(process, PN_USUAL_TRUNCATION, times, n_times, func, data, accuracy, job, error);
}

typedef struct {
  PnDistributionFunc func;
  gpointer data;
} Relay;

static gboolean relay_probability(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  const Relay *relay = data;
  return relay->func(index, occupancy->probability->real, relay->data, error);
}

gboolean pn_evolve_chain(const PnChain *chain, const double *times, guint n_times, PnDistributionFunc func,
                         gpointer data, PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_autoptr(PnProcess) process = pn_process_new(chain, PN_DOUBLES, job, error);
  Relay relay = {func, data};
  return process &&
         pn_evolve_process(process, times, n_times, relay_probability, &relay, accuracy, job, error);
}

gboolean pn_evolve_generator(const PnSparse *generator, const double *initial, const double *times,
                             guint n_times, PnDistributionFunc func, gpointer data, PnAccuracy *accuracy,
                             PnJob *job, GError **error) {
  g_autoptr(PnRates) rates = pn_rates_of_matrix(generator, job, error);
  g_autoptr(PnNumbers) start = pn_numbers_new(PN_DOUBLES, generator->n);
  start->real[0] = 1;
  PnCourse course = {rates,
                     TRUE,
                     initial ? initial : start->real,
                     times,
                     n_times,
                     .func = func,
                     .data = data,
                     .accuracy = accuracy,
                     .truncation = PN_USUAL_TRUNCATION};
  return rates && run_course(&course, job, error);
}
