#include "simulate/engine/pn-step-diagram.h"

#include <math.h>

#define NONE G_MAXUINT32

enum {
  SKIP,
  TAKE
};

typedef struct {
  guint32 child[2];
  double share[2]; /* of the mass below */
  double log_mass; /* of the ways to complete a step from here */
  double mean;     /* of the weight that they add */
} Node;

/* In a maximal step, a transition that is left out must end up short of tokens. While that is undecided a
 * flag says so. Transitions with the same contested inputs share one. */
typedef struct {
  const PnIncidences *inputs;
  guint32 slot;
  guint32 last; /* the layer that decides it */
} Debt;

typedef struct {
  guint32 last; /* the last layer that takes from it */
  guint32 slot;
} Use;

/* A node's key has a slot for each open debt, and for the tokens taken from each place that is contested
 * both above and below. Slots are 0 when free. Only the keys of two layers are kept. */
struct PnStepDiagram {
  const PnTransfer *transfers;
  const PnCandidate *candidates;
  guint n;
  const gint64 *excess;
  const gint32 *tokens;
  GArray *nodes, *layer_end;
  Use *uses; /* by place */
  GArray *debts, *free_slots;
  guint width;
  GArray *keys, *next_keys, *table;
};

PnStepDiagram *pn_step_diagram_new(const PnCompiled *net) {
  PnStepDiagram *self = g_new0(PnStepDiagram, 1);
  self->uses = g_new(Use, net->n_places + 1);
  self->nodes = g_array_new(FALSE, FALSE, sizeof(Node));
  self->debts = g_array_new(FALSE, FALSE, sizeof(Debt));
  GArray **words[] = {&self->layer_end, &self->free_slots, &self->keys, &self->next_keys, &self->table};
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    *words[i] = g_array_sized_new(FALSE, FALSE, sizeof(guint32), 16);
  return self;
}

void pn_step_diagram_free(PnStepDiagram *diagram) {
  GArray *arrays[] = {diagram->nodes, diagram->debts,     diagram->layer_end, diagram->free_slots,
                      diagram->keys,  diagram->next_keys, diagram->table};
  for (guint i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_array_unref(arrays[i]);
  g_free(diagram->uses);
  g_free(diagram);
}

static const PnIncidences *get_inputs(const PnStepDiagram *self, guint layer) {
  return &self->transfers[self->candidates[layer].transition].inputs;
}

static gboolean is_contested(const PnStepDiagram *self, PnIncidence input) {
  return self->excess[input.place] > 0;
}

static guint32 take_slot(PnStepDiagram *self) {
  if (self->free_slots->len == 0)
    return self->width++;
  guint32 slot = g_array_index(self->free_slots, guint32, self->free_slots->len - 1);
  g_array_set_size(self->free_slots, self->free_slots->len - 1);
  return slot;
}

static gboolean contest_the_same(const PnStepDiagram *self, const PnIncidences *a, const PnIncidences *b) {
  for (guint i = 0, k = 0;; i++, k++) {
    while (i < a->n && !is_contested(self, a->items[i]))
      i++;
    while (k < b->n && !is_contested(self, b->items[k]))
      k++;
    if (i == a->n || k == b->n)
      return i == a->n && k == b->n;
    if (a->items[i].place != b->items[k].place || a->items[i].weight != b->items[k].weight)
      return FALSE;
  }
}

/* Gives slots to what this layer touches first, and returns that of its debt. */
static guint32 open_layer(PnStepDiagram *self, guint layer, gboolean maximal) {
  Debt debt = {get_inputs(self, layer), NONE, layer};
  for (guint i = 0; i < debt.inputs->n; i++) {
    Use *use = &self->uses[debt.inputs->items[i].place];
    if (!is_contested(self, debt.inputs->items[i]))
      continue;
    if (use->slot == NONE)
      use->slot = take_slot(self);
    debt.last = MAX(debt.last, use->last);
  }
  if (!maximal)
    return NONE;
  for (guint i = 0; i < self->debts->len; i++)
    if (contest_the_same(self, g_array_index(self->debts, Debt, i).inputs, debt.inputs))
      return g_array_index(self->debts, Debt, i).slot;
  debt.slot = take_slot(self);
  g_array_append_val(self->debts, debt);
  return debt.slot;
}

static void close_layer(PnStepDiagram *self, guint layer) {
  const PnIncidences *inputs = get_inputs(self, layer);
  for (guint i = 0; i < inputs->n; i++)
    if (is_contested(self, inputs->items[i]) && self->uses[inputs->items[i].place].last == layer)
      g_array_append_val(self->free_slots, self->uses[inputs->items[i].place].slot);
  for (guint i = self->debts->len; i-- > 0;) {
    if (g_array_index(self->debts, Debt, i).last != layer)
      continue;
    g_array_append_val(self->free_slots, g_array_index(self->debts, Debt, i).slot);
    g_array_remove_index_fast(self->debts, i);
  }
}

static gboolean is_short(const PnStepDiagram *self, const PnIncidences *inputs, guint layer,
                         const guint32 *key) {
  for (guint i = 0; i < inputs->n; i++) {
    PnIncidence input = inputs->items[i];
    const Use *use = &self->uses[input.place];
    if (is_contested(self, input) && use->last >= layer &&
        key[use->slot] + (guint32)input.weight > (guint32)self->tokens[input.place])
      return TRUE;
  }
  return FALSE;
}

/* Turns a node's key into its child's. FALSE if no step goes that way. */
static gboolean follow(const PnStepDiagram *self, guint layer, int branch, guint32 debt_slot, guint32 *key) {
  const PnIncidences *inputs = get_inputs(self, layer);
  if (branch == TAKE ? is_short(self, inputs, layer, key) : isinf(self->candidates[layer].log_skip))
    return FALSE;
  for (guint i = 0; branch == TAKE && i < inputs->n; i++)
    if (is_contested(self, inputs->items[i]))
      key[self->uses[inputs->items[i].place].slot] += inputs->items[i].weight;
  if (branch == SKIP && debt_slot != NONE)
    key[debt_slot] = TRUE;

  for (guint i = 0; i < self->debts->len; i++) {
    const Debt *debt = &g_array_index(self->debts, Debt, i);
    if (key[debt->slot] && is_short(self, debt->inputs, layer, key))
      key[debt->slot] = FALSE;
    if (key[debt->slot] && debt->last == layer)
      return FALSE;
  }
  for (guint i = 0; i < inputs->n; i++)
    if (is_contested(self, inputs->items[i]) && self->uses[inputs->items[i].place].last == layer)
      key[self->uses[inputs->items[i].place].slot] = 0;
  return TRUE;
}

/* The number within the next layer of the key that stands after its `n_known` keys. */
static guint32 find_key(PnStepDiagram *self, guint n_known) {
  const guint32 *keys = &g_array_index(self->next_keys, guint32, 0), *key = keys + n_known * self->width;
  guint64 hash = 0;
  for (guint i = 0; i < self->width; i++)
    hash = (hash + key[i]) * 0x9e3779b97f4a7c15U;
  for (guint at = hash >> 40;; at++) {
    guint32 *entry = &g_array_index(self->table, guint32, at & (self->table->len - 1));
    if (*entry == NONE)
      return *entry = n_known;
    if (memcmp(keys + *entry * self->width, key, self->width * sizeof *key) == 0)
      return *entry;
  }
}

static void add_layer(PnStepDiagram *self, guint layer, guint first, guint old_width, guint32 debt_slot) {
  guint end = self->nodes->len, n_new = 0;
  g_array_set_size(self->next_keys, 2 * (end - first) * self->width);
  g_array_set_size(self->table, 2U << g_bit_storage(end - first));
  memset(self->table->data, 0xff, self->table->len * sizeof(guint32));
  for (guint node = first; node < end; node++)
    for (int branch = SKIP; branch <= TAKE; branch++) {
      guint32 *key = &g_array_index(self->next_keys, guint32, n_new * self->width), child = NONE;
      for (guint i = 0; i < self->width; i++)
        key[i] = i < old_width ? g_array_index(self->keys, guint32, (node - first) * old_width + i) : 0;
      if (follow(self, layer, branch, debt_slot, key))
        child = end + find_key(self, n_new);
      n_new += child == end + n_new;
      g_array_index(self->nodes, Node, node).child[branch] = child;
    }
  g_array_set_size(self->nodes, end + n_new);
  GArray *keys = self->keys;
  self->keys = self->next_keys;
  self->next_keys = keys;
}

/* In logarithms, since a thousand transitions take the masses out of the range of a double. */
static void weigh_node(Node *nodes, Node *node, const PnCandidate *candidate) {
  double log_mass[2], mean[2];
  for (int branch = SKIP; branch <= TAKE; branch++) {
    const Node *child = node->child[branch] == NONE ? NULL : &nodes[node->child[branch]];
    log_mass[branch] =
        child ? child->log_mass + (branch ? candidate->log_take : candidate->log_skip) : -INFINITY;
    mean[branch] = child ? child->mean + (branch ? candidate->weight : 0) : 0;
  }
  int major = log_mass[TAKE] > log_mass[SKIP];
  double ratio = isinf(log_mass[!major]) ? 0 : exp(log_mass[!major] - log_mass[major]);
  node->log_mass = log_mass[major] + (ratio > 0 ? log1p(ratio) : 0);
  node->share[major] = 1 / (1 + ratio);
  node->share[!major] = ratio / (1 + ratio);
  node->mean = node->share[SKIP] * mean[SKIP] + node->share[TAKE] * mean[TAKE];
}

static void weigh_nodes(PnStepDiagram *self, guint first_final) {
  Node *nodes = &g_array_index(self->nodes, Node, 0);
  for (guint node = first_final; node < self->nodes->len; node++)
    nodes[node] = (Node){{NONE, NONE}, {0, 0}, 0, 0};
  for (guint layer = self->n, node = first_final; layer-- > 0;)
    for (guint first = layer > 0 ? g_array_index(self->layer_end, guint32, layer - 1) : 0; node > first;)
      weigh_node(nodes, &nodes[--node], &self->candidates[layer]);
}

gboolean pn_step_diagram_build(PnStepDiagram *diagram, const PnConflicts *conflicts,
                               const PnCandidate *candidates, guint n, const gint32 *tokens,
                               gboolean maximal) {
  diagram->candidates = candidates;
  diagram->n = n;
  diagram->transfers = conflicts->transfers;
  diagram->excess = conflicts->excess;
  diagram->tokens = tokens;
  diagram->width = 0;
  g_array_set_size(diagram->nodes, 1);
  g_array_set_size(diagram->layer_end, n);
  g_array_set_size(diagram->debts, 0);
  g_array_set_size(diagram->free_slots, 0);
  for (guint layer = 0; layer < n; layer++)
    for (guint i = 0; i < get_inputs(diagram, layer)->n; i++)
      diagram->uses[get_inputs(diagram, layer)->items[i].place] = (Use){layer, NONE};

  guint first = 0;
  guint64 size = 0;
  for (guint layer = 0; layer < n; layer++) {
    guint old_width = diagram->width, end = diagram->nodes->len;
    guint32 debt_slot = open_layer(diagram, layer, maximal);
    size += (guint64)(end - first) * (diagram->width + 1);
    if (size > PN_MAX_STEP_DIAGRAM_SIZE)
      return FALSE;
    add_layer(diagram, layer, first, old_width, debt_slot);
    close_layer(diagram, layer);
    g_array_index(diagram->layer_end, guint32, layer) = first = end;
  }
  weigh_nodes(diagram, first);
  return TRUE;
}

double pn_step_diagram_get_log_total(const PnStepDiagram *diagram, gboolean weighted) {
  const Node *root = &g_array_index(diagram->nodes, Node, 0);
  return root->log_mass + (weighted ? log(root->mean) : 0);
}

guint pn_step_diagram_draw(const PnStepDiagram *diagram, gboolean weighted, PnRandom *random, guint32 *step) {
  const Node *nodes = &g_array_index(diagram->nodes, Node, 0), *node = nodes;
  double weight = 0;
  guint n = 0;
  for (guint layer = 0; layer < diagram->n; layer++) {
    const PnCandidate *candidate = &diagram->candidates[layer];
    double skip = node->share[SKIP], take = node->share[TAKE];
    if (weighted && skip > 0 && take > 0) {
      skip *= weight + nodes[node->child[SKIP]].mean;
      take *= weight + candidate->weight + nodes[node->child[TAKE]].mean;
    }
    gboolean taken = skip == 0 || pn_random_uniform(random) * (skip + take) < take;
    if (taken) {
      step[n++] = candidate->transition;
      weight += candidate->weight;
    }
    node = &nodes[node->child[taken]];
  }
  return n;
}
