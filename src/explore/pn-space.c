#include "explore/pn-space.h"

#include "explore/pn-growth.h"
#include "explore/pn-net-generator.h"
#include "explore/pn-search.h"

struct PnSpace {
  const PnCompiled *net;
  PnStore *store;
  PnGraph *graph;
  guint32 n_vanishing, n_dead;
};

/* Takes the graph. */
static PnSpace *space_new(const PnCompiled *net, PnStore *store, PnGraph *graph) {
  PnSpace *space = g_atomic_rc_box_new0(PnSpace);
  *space = (PnSpace){pn_compiled_ref(net), pn_store_ref(store), graph, 0, 0};
  const PnRows *rows = pn_graph_get_rows(graph);
  for (guint32 state = 0; state < rows->n_states; state++) {
    space->n_vanishing += (rows->flags[state] & PN_STATE_VANISHING) != 0;
    space->n_dead += (rows->flags[state] & PN_STATE_DEAD) != 0;
  }
  return space;
}

/* With the same start and effects, the same steps lead to the same states. */
static gboolean has_same_effects(const PnSpace *model, const PnGenerator *generator) {
  const PnPacking *packing = pn_store_get_packing(model->store);
  gboolean same =
      packing->n_slots == generator->n_slots && model->net->n_transitions == generator->net->n_transitions;
  for (guint slot = 0; same && slot < generator->n_slots; slot++)
    same = pn_space_get_place_tokens(model, 0, slot) == generator->initial[slot];
  for (guint t = 0; same && t < model->net->n_transitions; t++)
    same = pn_rule_has_same_effect(&model->net->transitions[t], &generator->net->transitions[t]);
  return same;
}

PnSpace *pn_space_generate(PnGenerator *generator, PnSpace *model, PnJob *job, GError **error) {
  if (model != NULL && has_same_effects(model, generator)) {
    GError *fault = NULL;
    PnGraph *graph = pn_search_reweigh(generator, model->store, model->graph, job, &fault);
    if (graph != NULL)
      return space_new(generator->net, model->store, graph);
    if (fault != NULL) {
      g_propagate_error(error, fault);
      return NULL;
    }
  }
  g_autoptr(PnStore) store =
      pn_store_new(pn_packing_new(generator->n_slots, generator->expected), generator->initial);
  gboolean outgrown;
  PnGraph *graph = pn_search_explore(generator, store, &outgrown, job, error);
  if (outgrown)
    pn_growth_name_fullest(generator->net, store, error);
  return graph != NULL ? space_new(generator->net, store, graph) : NULL;
}

PnSpace *pn_space_explore(const PnCompiled *net, PnJob *job, GError **error) {
  g_autoptr(PnGenerator) generator = pn_net_generator_new(net);
  return pn_space_generate(generator, NULL, job, error);
}

PnSpace *pn_space_ref(PnSpace *space) {
  return g_atomic_rc_box_acquire(space);
}

static void space_clear(gpointer data) {
  PnSpace *space = data;
  pn_compiled_unref(space->net);
  pn_store_unref(space->store);
  pn_graph_unref(space->graph);
}

void pn_space_unref(PnSpace *space) {
  if (space != NULL)
    g_atomic_rc_box_release_full(space, space_clear);
}

const PnCompiled *pn_space_get_net(const PnSpace *space) {
  return space->net;
}

PnGraph *pn_space_get_graph(const PnSpace *space) {
  return space->graph;
}

guint32 pn_space_get_n_states(const PnSpace *space) {
  return pn_store_get_size(space->store);
}

guint32 pn_space_count(const PnSpace *space, PnStateFlags flag) {
  return flag == PN_STATE_VANISHING ? space->n_vanishing : space->n_dead;
}

void pn_space_get_tokens(const PnSpace *space, guint32 state, gint32 *tokens) {
  const PnBits *bits = pn_store_get_packing(space->store)->bits;
  const guint64 *key = pn_store_get_key(space->store, state);
  for (guint p = 0, n = space->net->n_places; p < n; p++)
    tokens[p] = pn_bits_read(bits[p], key);
}

gint32 pn_space_get_place_tokens(const PnSpace *space, guint32 state, guint32 place) {
  return pn_bits_read(pn_store_get_packing(space->store)->bits[place], pn_store_get_key(space->store, state));
}

char *pn_space_describe(const PnSpace *space, guint32 state, guint most) {
  g_autofree gint32 *tokens = g_new(gint32, space->net->n_places + 1);
  pn_space_get_tokens(space, state, tokens);
  return pn_compiled_describe_marking(space->net, tokens, most);
}
