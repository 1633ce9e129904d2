#include "equivalence/isomorphism/pn-isomorphism.h"

#include "equivalence/pn-balance.h"

#include <string.h>

typedef struct {
  PnBalancer search;
  const PnColoured *graphs;
  guint64 seed;
} Matcher;

GHashTable *pn_palette_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

guint32 pn_palette_take(GHashTable *palette, char *text) {
  gpointer colour;
  if (g_hash_table_lookup_extended(palette, text, NULL, &colour)) {
    g_free(text);
    return GPOINTER_TO_UINT(colour);
  }
  g_hash_table_insert(palette, text, GUINT_TO_POINTER(g_hash_table_size(palette)));
  return g_hash_table_size(palette) - 1;
}

static int compare_numbers(const void *a, const void *b) {
  guint64 x = *(const guint64 *)a, y = *(const guint64 *)b;
  return (x > y) - (x < y);
}

static void read_row(const PnColoured *graph, guint32 node, const guint32 *image, GArray *row) {
  g_array_set_size(row, graph->first[node + 1] - graph->first[node]);
  for (guint32 i = 0, e = graph->first[node]; i < row->len; i++, e++)
    g_array_index(row, guint64, i) =
        (guint64)graph->colour[e] << 32 | (image ? image[graph->target[e]] : graph->target[e]);
}

static gboolean are_equal(const GArray *a, const GArray *b) {
  return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * sizeof(guint64)) == 0);
}

/* If `image` is an isomorphism, makes it the finding. */
static gboolean accept(const Matcher *m, const guint32 *image) {
  guint32 n = m->graphs[0].n_nodes;
  g_autoptr(GArray) mapped = g_array_new(FALSE, FALSE, sizeof(guint64));
  g_autoptr(GArray) actual = g_array_new(FALSE, FALSE, sizeof(guint64));
  for (guint32 s = 0; s < n; s++) {
    read_row(&m->graphs[0], s, image, mapped);
    read_row(&m->graphs[1], image[s], NULL, actual);
    if (!are_equal(mapped, actual)) {
      g_array_sort(mapped, compare_numbers);
      g_array_sort(actual, compare_numbers);
    }
    if (m->search.keys[s] != m->search.keys[n + image[s]] || !are_equal(mapped, actual) ||
        !pn_job_check(m->search.job, NULL))
      return FALSE;
  }
  PnPartition *pairs = m->search.finding->classes = g_new(PnPartition, 1);
  *pairs = (PnPartition){2 * n, n, g_new(guint32, 2 * (gsize)n), g_new(guint32, n)};
  for (guint32 s = 0; s < n; s++)
    pairs->class_of[s] = pairs->class_of[n + image[s]] = pairs->first_state[s] = s;
  return TRUE;
}

/* Tries pairing the nodes of each block in their order. Otherwise `open` is a node of the smallest block
 * that leaves a choice, if there is one. */
static gboolean guess(const Matcher *m, const PnBlocks *blocks, guint32 *open) {
  g_autoptr(PnPartition) classes = pn_blocks_to_partition(blocks, 0, blocks->n_states);
  g_autofree guint32 *first = NULL, *members = NULL, *image = g_new(guint32, m->graphs[0].n_nodes);
  pn_partition_list_members(classes, &first, &members);
  guint32 least = G_MAXUINT32;
  for (guint32 k = 0; k < classes->n_classes; k++) {
    guint32 half = (first[k + 1] - first[k]) / 2;
    for (guint32 i = first[k]; i < first[k] + half; i++)
      image[members[i]] = members[i + half] - m->graphs[0].n_nodes;
    if (half > 1 && half < least) {
      least = half;
      *open = members[first[k]];
    }
  }
  return accept(m, image);
}

static PnOutcome descend(Matcher *m, guint depth) {
  g_autoptr(PnBlocks) blocks = NULL;
  PnOutcome outcome = pn_balancer_refine(&m->search, &blocks);
  guint32 open = PN_NO_STATE;
  if (outcome != PN_OUTCOME_YES || guess(m, blocks, &open))
    return outcome;
  if (open == PN_NO_STATE) {
    if (pn_job_check(m->search.job, m->search.error))
      pn_fail_evidence(m->search.error);
    return PN_OUTCOME_FAILED;
  }
  g_autoptr(GArray) block = pn_balancer_list_block(&m->search, blocks, open);
  g_clear_pointer(&blocks, pn_blocks_free);
  guint64 mark = pn_mix(m->seed, depth), *keys = m->search.keys;
  outcome = PN_OUTCOME_NO;
  keys[open] ^= mark;
  for (guint i = block->len / 2; i < block->len && outcome == PN_OUTCOME_NO; i++) {
    keys[g_array_index(block, guint32, i)] ^= mark;
    outcome = descend(m, depth + 1);
    keys[g_array_index(block, guint32, i)] ^= mark;
  }
  keys[open] ^= mark;
  return outcome;
}

/* Each edge in both directions, so that refinement looks both ways. */
static gboolean list_edges(PnEdgeSink *sink, gconstpointer data, PnJob *job, GError **error) {
  const PnColoured *graphs = data;
  for (guint side = 0; side < 2; side++) {
    const PnColoured *graph = &graphs[side];
    guint32 base = side ? graphs[0].n_nodes : 0;
    for (guint32 s = 0; s < graph->n_nodes; s++) {
      for (guint32 e = graph->first[s]; e < graph->first[s + 1]; e++) {
        pn_edge_sink_add(sink, base + s, base + graph->target[e], 2 * graph->colour[e]);
        pn_edge_sink_add(sink, base + graph->target[e], base + s, 2 * graph->colour[e] + 1);
      }
      if (!pn_job_check(job, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean accept_same_order(const Matcher *m) {
  g_autofree guint32 *image = g_new(guint32, m->graphs[0].n_nodes);
  for (guint32 s = 0; s < m->graphs[0].n_nodes; s++)
    image[s] = s;
  return m->graphs[0].n_nodes == m->graphs[1].n_nodes && accept(m, image);
}

PnOutcome pn_isomorphism_find(const PnColoured graphs[2], const guint64 *keys, guint32 n_colours,
                              PnFinding *finding, PnJob *job, GError **error) {
  guint32 n = graphs[0].n_nodes + graphs[1].n_nodes;
  g_autofree guint64 *marked = g_memdup2(keys, n * sizeof *keys), *charge = g_new(guint64, n);
  Matcher m = {{NULL, marked, charge, 0, finding, job, error, graphs[0].n_nodes}, graphs, pn_random_seed()};
  if (accept_same_order(&m))
    return PN_OUTCOME_YES;
  PnModulus modulus = pn_modulus_draw();
  gsize n_edges = (gsize)graphs[0].first[graphs[0].n_nodes] + graphs[1].first[graphs[1].n_nodes];
  g_autoptr(PnSystem) system =
      pn_system_collect(&modulus, n, 2 * n_edges, 2 * (gsize)n_colours, list_edges, graphs, job, error);
  if (!system)
    return PN_OUTCOME_FAILED;
  for (guint32 event = 0; event < system->n_events; event++) {
    system->residue[event] = modulus.one;
    system->label[event] = event;
  }
  for (guint32 s = 0; s < n; s++)
    charge[s] = s < graphs[0].n_nodes ? 1 : modulus.prime - 1;
  m.search.system = system;
  m.search.budget = pn_system_get_search_budget(system);
  return descend(&m, 0);
}
