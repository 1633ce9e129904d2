#include "semantics/pn-contest.h"

#include "base/pn-error.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>

void pn_contest_init(PnContest *contest, const PnCompiled *net) {
  *contest = (PnContest){.net = pn_compiled_ref(net),
                         .enabled = g_new(guint32, net->n_transitions + 1),
                         .values = pn_rationals_new(net->n_transitions),
                         .transfers = pn_transfers_new(net->transitions, net->n_transitions),
                         .chosen = g_new(guint32, net->n_transitions + 1),
                         .left = g_new(gint64, net->n_places + 1)};
}

void pn_contest_clear(PnContest *contest) {
  g_free(contest->enabled);
  pn_rationals_free(contest->values);
  g_free(contest->transfers);
  g_free(contest->chosen);
  g_free(contest->left);
  pn_compiled_unref(contest->net);
}

gboolean pn_contest_begin(PnContest *contest, const gint32 *tokens, PnJob *job, GError **error) {
  const PnCompiled *net = contest->net;
  contest->tokens = tokens;
  contest->job = job;
  contest->n_chosen = 0;
  if (!pn_firing_list_enabled(net, tokens, contest->enabled, &contest->n_enabled, error))
    return FALSE;
  contest->immediate = contest->n_enabled > 0 && net->transitions[contest->enabled[0]].priority > 0;
  gboolean weightless = contest->immediate;
  for (guint i = 0; i < contest->n_enabled; i++) {
    guint32 t = contest->enabled[i];
    if (!pn_firing_get_exact_value(net, t, tokens, &contest->values[i], error))
      return FALSE;
    weightless &= mpq_sgn(&contest->values[i]) == 0;
    if (net->transitions[t].arcs_vary)
      pn_rule_weigh(&net->transitions[t], tokens, &contest->transfers[t]);
  }
  for (guint p = 0; p < net->n_places; p++)
    contest->left[p] = tokens[p];
  return !weightless || pn_firing_fail_weightless(net, contest->enabled, contest->n_enabled, tokens, error);
}

gboolean pn_contest_fits(const PnContest *contest, guint32 transition) {
  const PnIncidences *inputs = &contest->transfers[transition].inputs;
  for (guint i = 0; i < inputs->n; i++)
    if (contest->left[inputs->items[i].place] < inputs->items[i].weight)
      return FALSE;
  return TRUE;
}

static void move_inputs(PnContest *contest, guint32 transition, int sign) {
  const PnIncidences *inputs = &contest->transfers[transition].inputs;
  for (guint i = 0; i < inputs->n; i++)
    contest->left[inputs->items[i].place] += sign * inputs->items[i].weight;
}

void pn_contest_choose(PnContest *contest, guint32 transition) {
  contest->chosen[contest->n_chosen++] = transition;
  move_inputs(contest, transition, -1);
}

void pn_contest_drop_last(PnContest *contest) {
  move_inputs(contest, contest->chosen[--contest->n_chosen], 1);
}

gboolean pn_contest_refuse_count(const PnContest *contest, GError **error) {
  g_autofree char *marking =
      pn_compiled_describe_marking(contest->net, contest->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("The marking %s has more than the limit of %d steps (enabled transitions: %u)."), marking,
                 PN_MAX_STEPS, contest->n_enabled);
}
