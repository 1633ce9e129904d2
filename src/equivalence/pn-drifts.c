#include "equivalence/pn-drifts.h"

#include "equivalence/pn-pair-table.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>

typedef struct {
  const PnSpace *space;
  const PnCompiled *net;
  const PnRows *rows;
  guint first_place, n_places;
  PnModulus modulus;
  guint64 seed;
  gint32 *tokens;
} Signer;

/* Then a pipe runs exactly where its transition has an edge, and no marking need be unpacked. */
static gboolean flows_follow_edges(const PnCompiled *net) {
  for (const PnFluidArc *arc = net->fluid_arcs; arc != net->fluid_arcs + net->n_fluid_arcs; arc++) {
    mpq_srcptr flow = pn_program_get_constant(arc->flow.program);
    mpq_srcptr rate = pn_program_get_constant(net->transitions[arc->transition].value.program);
    if (!flow || !rate || mpq_sgn(flow) < 0 || mpq_sgn(rate) <= 0)
      return FALSE;
  }
  return TRUE;
}

static guint64 sign_flow(const Signer *signer, guint place, mpq_srcptr flow) {
  return pn_residue_multiply(&signer->modulus, pn_residue_from_rational(&signer->modulus, flow),
                             pn_residue_random(signer->seed, place));
}

static guint64 *sign_events(const Signer *signer) {
  const PnCompiled *net = signer->net;
  g_autofree guint64 *by_transition = g_new0(guint64, net->n_transitions);
  for (const PnFluidArc *arc = net->fluid_arcs; arc != net->fluid_arcs + net->n_fluid_arcs; arc++) {
    if (arc->place < signer->first_place || arc->place >= signer->first_place + signer->n_places)
      continue;
    guint64 *sum = &by_transition[arc->transition];
    guint64 flow = sign_flow(signer, arc->place, pn_program_get_constant(arc->flow.program));
    *sum = (arc->fills ? pn_residue_add : pn_residue_subtract)(&signer->modulus, *sum, flow);
  }
  guint64 *by_event = g_new0(guint64, signer->rows->n_events + 1);
  for (guint32 event = 0; event < signer->rows->n_events; event++) {
    guint n;
    const guint32 *fired = pn_graph_get_transitions(pn_space_get_graph(signer->space), event, &n);
    by_event[event] = n ? by_transition[fired[0]] : 0;
  }
  return by_event;
}

static guint64 sign_edges(const Signer *signer, const guint64 *by_event, guint32 marking) {
  const PnRows *rows = signer->rows;
  guint64 sum = 0;
  for (guint32 e = rows->first[marking]; e < rows->first[marking + 1]; e++)
    sum = pn_residue_add(&signer->modulus, sum, by_event[pn_rows_event(rows, e)]);
  return sum;
}

static gboolean evaluate(const Signer *signer, guint32 marking, PnRationals *drifts, GError **error) {
  pn_space_get_tokens(signer->space, marking, signer->tokens);
  for (guint q = 0; q < signer->n_places; q++) {
    if (signer->rows->flags[marking] & PN_STATE_VANISHING)
      mpq_set_ui(&drifts[q], 0, 1);
    else if (!pn_firing_get_exact_drift(signer->net, signer->first_place + q, signer->tokens, &drifts[q],
                                        error))
      return FALSE;
  }
  return TRUE;
}

/* Appends a marking of each profile to `examples`. */
static gboolean find_profiles(const Signer *signer, const PnGraph *view, PnDrifts *drifts, GArray *examples,
                              PnJob *job, GError **error) {
  g_autofree guint64 *by_event = flows_follow_edges(signer->net) ? sign_events(signer) : NULL;
  g_autoptr(PnRationals) values = pn_rationals_new(drifts->n_places);
  g_auto(PnPairTable) table = {0};
  for (guint32 s = 0; s < drifts->n_states; s++) {
    guint32 marking = pn_graph_get_origin(view, s);
    if (s % 1024 == 0 && !pn_job_progress(job, (double)s / drifts->n_states, error, _("Finding the drifts")))
      return FALSE;
    if (!by_event && !evaluate(signer, marking, values, error))
      return FALSE;
    guint64 sum = by_event ? sign_edges(signer, by_event, marking) : 0;
    for (guint q = 0; !by_event && q < drifts->n_places; q++)
      sum = pn_residue_add(&signer->modulus, sum, sign_flow(signer, q, &values[q]));
    drifts->profile[s] = pn_pair_table_number(&table, sum, 0);
    if (drifts->profile[s] == examples->len)
      g_array_append_val(examples, marking);
  }
  drifts->n_profiles = examples->len;
  return TRUE;
}

PnDrifts *pn_drifts_new(const PnSpace *space, const PnGraph *view, guint first_place, guint n_places,
                        PnJob *job, GError **error) {
  const PnCompiled *net = pn_space_get_net(space);
  guint32 n_states = pn_graph_get_rows(view)->n_states;
  if (!pn_job_reserve(job, 40.0 * n_states, _("the drifts"), error))
    return NULL;
  g_autofree gint32 *tokens = g_new(gint32, net->n_places + 1);
  Signer signer = {space,
                   net,
                   pn_graph_get_rows(pn_space_get_graph(space)),
                   first_place,
                   n_places,
                   pn_modulus_draw(),
                   pn_random_seed(),
                   tokens};
  g_autoptr(PnDrifts) drifts = g_new(PnDrifts, 1);
  *drifts = (PnDrifts){n_places, n_states, 0, g_new(guint32, n_states)};
  g_autoptr(GArray) examples = g_array_new(FALSE, FALSE, sizeof(guint32));
  if (!find_profiles(&signer, view, drifts, examples, job, error) ||
      !pn_job_reserve(job, 96.0 * drifts->n_profiles * drifts->n_places, _("the drifts"), error))
    return NULL;
  drifts->values = pn_rationals_new((gsize)drifts->n_profiles * drifts->n_places);
  for (gsize p = 0; p < drifts->n_profiles; p++)
    if (!pn_job_check(job, error) ||
        !evaluate(&signer, g_array_index(examples, guint32, p), &drifts->values[p * drifts->n_places], error))
      return NULL;
  return g_steal_pointer(&drifts);
}

void pn_drifts_free(PnDrifts *drifts) {
  g_free(drifts->profile);
  g_clear_pointer(&drifts->values, pn_rationals_free);
  g_free(drifts);
}

mpq_srcptr pn_drifts_get(const PnDrifts *drifts, guint32 state, guint place) {
  return &drifts->values[(gsize)drifts->profile[state] * drifts->n_places + place];
}

void pn_drifts_blend(const PnDrifts *drifts, const PnModulus *modulus, const guint64 *factors,
                     guint64 *keys) {
  g_autofree guint64 *sums = g_new0(guint64, drifts->n_profiles);
  for (gsize p = 0; p < drifts->n_profiles; p++) {
    for (guint q = 0; q < drifts->n_places; q++) {
      guint64 drift = pn_residue_from_rational(modulus, &drifts->values[p * drifts->n_places + q]);
      sums[p] = pn_residue_add(modulus, sums[p], pn_residue_multiply(modulus, drift, factors[q]));
    }
  }
  for (guint32 s = 0; s < drifts->n_states; s++)
    keys[s] = sums[drifts->profile[s]];
}
