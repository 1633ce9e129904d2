/* throughput, frequency and steps_with, which count the firings of a set of transitions. */
#include "analysis/measures/pn-term.h"
#include "analysis/net-chain/pn-firings.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>

static PnReward *count_firings(const PnTerm *term, const PnNetChain *subject, PnJob *job, GError **error) {
  g_autoptr(PnFirings) firings = pn_firings_new(subject);
  g_autofree guint *count = g_new0(guint, subject->rows->n_events + 1);
  if (!pn_firings_can_count(firings, term->counted))
    return pn_fail_null(
        error, PN_ERROR_NO_ANSWER,
        _("The visible chain shows only labels, which do not tell these transitions from the others."));
  for (guint32 event = 0; event < subject->rows->n_events; event++) {
    guint n;
    const guint32 *fired = pn_firings_get(firings, event, &n);
    for (guint i = 0; i < n; i++)
      count[event] += term->counted[fired[i]];
    if (term->meter.once_a_step)
      count[event] = count[event] > 0;
  }
  return pn_reward_of_edges(subject, count, NULL, NULL, job, error);
}

static PnMeter meter_firings(const PnTerm *term) {
  return (PnMeter){.counted = term->counted};
}

static PnMeter meter_steps(const PnTerm *term) {
  return (PnMeter){.counted = term->counted, .once_a_step = TRUE};
}

const PnTermClass pn_term_throughput = {.example = "throughput(t)",
                                        .help =
                                            "firings of transition t, timed or immediate, per unit of time",
                                        .range = {0, INFINITY},
                                        .reward = count_firings,
                                        .meter = meter_firings,
                                        .exports.reward = TRUE};

const PnTermClass pn_term_frequency = {
    .example = "frequency(a)",
    .help = "firings per unit of time of the transitions whose label holds the action a",
    .range = {0, INFINITY},
    .reward = count_firings,
    .meter = meter_firings,
    .exports.reward = TRUE};

const PnTermClass pn_term_steps_with = {.example = "steps_with(a)",
                                        .help = "steps per unit of time that hold the action at least once",
                                        .range = {0, INFINITY},
                                        .reward = count_firings,
                                        .meter = meter_steps,
                                        .exports.reward = TRUE};
