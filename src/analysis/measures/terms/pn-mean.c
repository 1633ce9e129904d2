/* P and E. A condition is 0 or 1, so both are means. */
#include "analysis/fluid/pn-fluid-term.h"
#include "analysis/measures/pn-term-work.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>

static PnReward *observe(const PnTerm *term, const PnNetChain *subject, PnJob *job, GError **error) {
  return pn_reward_of_markings(subject, term->observables[0], job, error);
}

static gboolean solve_level(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnQuestion *question = work->question;
  if (question->subject->kind != PN_CHAIN_TIME)
    return pn_fail(error, PN_ERROR_INPUT, _("Only the chain “time” has fluid levels."));
  gboolean solved = pn_fluid_term_solve(question->subject->study, work->term->observables[0], question->times,
                                        question->n_times, work->value, job, error);
  accuracy->methods |= solved ? PN_METHOD_LEVELS : 0;
  return solved;
}

static PnMeter meter(const PnTerm *term) {
  return (PnMeter){.rate = term->observables[0]};
}

const PnTermClass pn_term_P = {.example = "P(#p > 0)",
                               .help = "the probability of the markings where the condition holds",
                               .range = {0, 1},
                               .reward = observe,
                               .levels = solve_level,
                               .meter = meter,
                               .exports = {.label = TRUE, .reward = TRUE}};

const PnTermClass pn_term_E = {.example = "E(#p)",
                               .help = "the mean of an expression over the marking",
                               .range = {-INFINITY, INFINITY},
                               .reward = observe,
                               .levels = solve_level,
                               .meter = meter,
                               .exports.reward = TRUE};
