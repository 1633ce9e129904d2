#include "analysis/measures/pn-rare-event-bound.h"

#include "base/pn-error.h"
#include "markov/transient/pn-transient-solver.h"

#include <glib/gi18n.h>
#include <math.h>

/* Both are shares of the term. */
#define TOLERATED 1e-6
#define WANTED 1e-13

static void add_size(PnRareEventBound *rarity, double most, double size) {
  rarity->least = rarity->most > 0 ? fmin(rarity->least, size) : size;
  rarity->most = fmax(rarity->most, most);
}

void pn_rare_event_bound_add_probability(PnRareEventBound *rarity, double probability) {
  add_size(rarity, 1, probability);
}

/* Instant states are visited at the pace of the timed ones. */
static double find_fastest(const PnProcess *process) {
  double fastest = 0;
  for (guint32 s = 0; s < process->rates->n; s++)
    if (!pn_process_is_instant(process, s))
      fastest = fmax(fastest, pn_rates_outflow(process->rates, s));
  return fastest;
}

void pn_rare_event_bound_add_reward(PnRareEventBound *rarity, const PnReward *reward,
                                    const PnProcess *process, const PnOccupancy *occupancy,
                                    gboolean long_run) {
  const double *x = pn_reward_get_base(reward, occupancy)->real;
  double size = 0, most_timed = 0, most_instant = 0;
  for (guint32 s = 0; s < reward->value->n; s++) {
    double value = long_run && x[s] == 0 ? 0 : fabs(reward->value->real[s]);
    double *most = pn_process_is_instant(process, s) ? &most_instant : &most_timed;
    *most = MAX(*most, value);
    size += x[s] * value;
  }
  if (reward->per_visit && most_instant > 0)
    most_timed = fmax(most_timed, most_instant * find_fastest(process));
  add_size(rarity, most_timed, size);
}

double pn_rare_event_bound_find_doubt(const PnRareEventBound *rarity, const PnAccuracy *accuracy) {
  double doubt = rarity->most * accuracy->unseen;
  return doubt > TOLERATED * rarity->least + PN_LEAST_TRUNCATION / WANTED ? doubt : 0;
}

double pn_rare_event_bound_find_truncation(const PnRareEventBound *rarity, const PnAccuracy *accuracy) {
  if (pn_rare_event_bound_find_doubt(rarity, accuracy) == 0 ||
      !(accuracy->methods & (PN_METHOD_UNIFORMISATION | PN_METHOD_SETTLED)) ||
      (accuracy->methods & PN_METHOD_IMPLICIT))
    return INFINITY;
  return fmax(WANTED * rarity->least / rarity->most, PN_LEAST_TRUNCATION);
}

gboolean pn_rare_event_bound_give_up(GError *failure, PnJob *job, GError **error) {
  if (!g_error_matches(failure, PN_ERROR, PN_ERROR_LIMIT)) {
    g_propagate_error(error, failure);
    return FALSE;
  }
  pn_job_note(job, _("Unlikely markings could not be solved more finely. %s"), failure->message);
  g_error_free(failure);
  return TRUE;
}
