#include "analysis/measures/pn-term.h"

static PnReward *count_moves(const PnTerm *term, const PnNetChain *subject, PnJob *job, GError **error) {
  g_autofree guint8 *before = pn_net_chain_mark(subject, term->observables[0], job, error);
  g_autofree guint8 *after = before ? pn_net_chain_mark(subject, term->observables[1], job, error) : NULL;
  return after ? pn_reward_of_edges(subject, NULL, before, after, job, error) : NULL;
}

static PnMeter meter(const PnTerm *term) {
  return (PnMeter){.before = term->observables[0], .after = term->observables[1]};
}

const PnTermClass pn_term_moves = {
    .example = "moves(#p > 0, #p == 0)",
    .help = "firings or steps per unit of time from a marking with c1 to one with c2",
    .range = {0, INFINITY},
    .reward = count_moves,
    .meter = meter};
