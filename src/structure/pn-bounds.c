#include "structure/pn-bounds.h"

#include "structure/pn-semiflows.h"

#include <glib/gi18n.h>

static PnPlaceBounds *bounds_new(const PnCompiled *net) {
  PnPlaceBounds *bounds = g_new(PnPlaceBounds, 1);
  bounds->least = g_new(gint32, net->n_places + 1);
  bounds->most = g_new(gint32, net->n_places + 1);
  bounds->idle = g_new(gboolean, net->n_transitions + 1);
  for (guint p = 0; p < net->n_places; p++)
    bounds->least[p] = bounds->most[p] = net->initial[p];
  for (guint t = 0; t < net->n_transitions; t++)
    bounds->idle[t] = TRUE;
  return bounds;
}

void pn_place_bounds_free(PnPlaceBounds *bounds) {
  g_free(bounds->least);
  g_free(bounds->most);
  g_free(bounds->idle);
  g_free(bounds);
}

/* By place: the least bound that its capacity or a semiflow gives. */
static gint32 *find_ceilings(const PnCompiled *net, const GPtrArray *semiflows) {
  gint32 *ceilings = g_new(gint32, net->n_places + 1);
  for (guint p = 0; p < net->n_places; p++)
    ceilings[p] = net->places[p].capacity == PN_UNLIMITED ? PN_NO_BOUND : net->places[p].capacity;
  mpz_t sum, share;
  mpz_inits(sum, share, NULL);
  for (guint s = 0; semiflows != NULL && s < semiflows->len; s++) {
    const PnVector *semiflow = g_ptr_array_index(semiflows, s);
    pn_semiflow_count_tokens(semiflow, net, sum);
    for (guint i = 0; i < semiflow->n; i++) {
      gint32 *ceiling = &ceilings[semiflow->items[i].index];
      mpz_import(share, 1, 1, sizeof(gint64), 0, 0, &semiflow->items[i].weight);
      mpz_fdiv_q(share, sum, share);
      if (mpz_cmp_si(share, *ceiling == PN_NO_BOUND ? G_MAXINT32 : *ceiling) <= 0)
        *ceiling = (gint32)mpz_get_si(share);
    }
  }
  mpz_clears(sum, share, NULL);
  return ceilings;
}

static gboolean is_zero(const PnProgram *program) {
  mpq_srcptr value = program != NULL ? pn_program_get_constant(program) : NULL;
  return value != NULL && mpq_sgn(value) == 0;
}

static gboolean is_barred(const PnCompiled *net, const PnRule *rule, const gint32 *ceilings) {
  for (guint i = 0; i < rule->transfer.inputs.n; i++) {
    PnIncidence input = rule->transfer.inputs.items[i];
    if (ceilings[input.place] != PN_NO_BOUND && ceilings[input.place] < input.weight)
      return TRUE;
  }
  /* In discrete time, one of weight 0 can be part of another's step. */
  return is_zero(rule->guard) || (is_zero(rule->value.program) && net->timing == PN_TIMING_CONTINUOUS);
}

/* Starts from "nothing fires", and lets a transition fire once each of its inputs is there or can be fed. */
PnPlaceBounds *pn_place_bounds_prove(const PnCompiled *net, const GPtrArray *semiflows) {
  PnPlaceBounds *bounds = bounds_new(net);
  g_autofree gint32 *ceilings = find_ceilings(net, semiflows);
  g_autofree guint *n_lacking = g_new0(guint, net->n_transitions + 1);
  g_autofree GSList **waiting = g_new0(GSList *, net->n_places + 1);
  g_autoptr(GArray) due = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnIncidences *inputs = &net->transitions[t].transfer.inputs;
    if (is_barred(net, &net->transitions[t], ceilings))
      continue;
    for (guint i = 0; i < inputs->n; i++)
      if (net->initial[inputs->items[i].place] < inputs->items[i].weight) {
        n_lacking[t]++;
        waiting[inputs->items[i].place] =
            g_slist_prepend(waiting[inputs->items[i].place], GUINT_TO_POINTER(t));
      }
    if (n_lacking[t] == 0)
      g_array_append_val(due, t);
  }

  for (guint next = 0; next < due->len; next++) {
    guint t = g_array_index(due, guint, next);
    bounds->idle[t] = FALSE;
    const PnRule *rule = &net->transitions[t];
    for (const PnIncidences *effect = rule->effects; effect < rule->effects + rule->n_effects; effect++)
      for (guint i = 0; i < effect->n; i++) {
        PnIncidence change = effect->items[i];
        if (change.weight < 0) {
          bounds->least[change.place] = 0;
          continue;
        }
        bounds->most[change.place] = ceilings[change.place];
        for (GSList **list = &waiting[change.place]; *list != NULL;
             *list = g_slist_delete_link(*list, *list)) {
          guint other = GPOINTER_TO_UINT((*list)->data);
          if (--n_lacking[other] == 0)
            g_array_append_val(due, other);
        }
      }
  }
  for (guint p = 0; p < net->n_places; p++)
    g_slist_free(waiting[p]);
  return bounds;
}

PnPlaceBounds *pn_place_bounds_measure(const PnSpace *space, PnJob *job, GError **error) {
  const PnCompiled *net = pn_space_get_net(space);
  const PnGraph *graph = pn_space_get_graph(space);
  const PnRows *rows = pn_graph_get_rows(graph);
  g_autoptr(PnPlaceBounds) bounds = bounds_new(net);
  g_autofree gint32 *tokens = g_new(gint32, net->n_places + 1);
  g_autofree guint8 *happens = g_new0(guint8, (gsize)rows->n_events + 1);
  for (guint32 state = 0; state < rows->n_states; state++) {
    if (state % 1024 == 0 &&
        !pn_job_progress(job, (double)state / rows->n_states, error, "%s", _("Finding bounds…")))
      return NULL;
    pn_space_get_tokens(space, state, tokens);
    for (guint p = 0; p < net->n_places; p++) {
      bounds->least[p] = MIN(bounds->least[p], tokens[p]);
      bounds->most[p] = MAX(bounds->most[p], tokens[p]);
    }
    for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++)
      happens[pn_rows_event(rows, edge)] = TRUE;
  }
  for (guint32 event = 0; event < rows->n_events; event++) {
    guint n;
    const guint32 *transitions = pn_graph_get_transitions(graph, event, &n);
    for (guint i = 0; happens[event] && i < n; i++)
      bounds->idle[transitions[i]] = FALSE;
  }
  return g_steal_pointer(&bounds);
}
