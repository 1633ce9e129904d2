#include "equivalence/bisimulation/pn-backward.h"

#include "equivalence/isomorphism/pn-isomorphism.h"
#include "equivalence/pn-balance.h"

#include <glib/gi18n.h>

/* For each state, a number that stands for being a start, and for its total weight of each label. */
static guint64 *make_keys(const PnSystem *system) {
  g_autofree guint64 *coefficients = g_new(guint64, system->n_events + 1);
  g_autofree guint64 *ones = g_new(guint64, system->n_states);
  guint64 *keys = g_new(guint64, system->n_states), seed = pn_random_seed();
  for (guint32 s = 0; s < system->n_states; s++)
    ones[s] = system->modulus.one;
  for (const PnPart *part = system->parts; part != system->parts + system->n_parts; part++) {
    pn_system_blend_labels(system, part, seed, coefficients);
    pn_system_multiply(system, part, coefficients, ones, keys, 0, part->rows.n_states);
    keys[part->first_state] = ~keys[part->first_state];
  }
  return keys;
}

typedef struct {
  const PnRows *rows;
  gboolean forward;
} Turning;

/* Event 2 e is e backwards, and 2 e + 1 is e forwards. */
static gboolean list_turned(PnEdgeSink *sink, gconstpointer data, PnJob *job, GError **error) {
  const Turning *turning = data;
  const PnRows *rows = turning->rows;
  for (guint32 s = 0; s < rows->n_states; s++) {
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++) {
      pn_edge_sink_add(sink, rows->target[e], s, 2 * pn_rows_event(rows, e));
      if (turning->forward)
        pn_edge_sink_add(sink, s, rows->target[e], 2 * pn_rows_event(rows, e) + 1);
    }
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

PnPartition *pn_backward_refine(PnGraph *graph, gboolean forward, PnJob *job, GError **error) {
  g_autoptr(PnSystem) system = pn_system_new(graph, NULL, job, error);
  if (!system)
    return NULL;
  Turning turning = {&system->parts[0].rows, forward};
  g_autoptr(PnSystem) turned =
      pn_system_collect(&system->modulus, system->n_states, system->n_edges * (forward ? 2 : 1),
                        2 * (gsize)system->n_events, list_turned, &turning, job, error);
  if (!turned)
    return NULL;
  for (guint32 event = 0; event < turned->n_events; event++) {
    turned->residue[event] = system->residue[event / 2];
    turned->label[event] = 2 * system->label[event / 2] + event % 2;
  }
  g_autofree guint64 *keys = make_keys(system);
  g_autoptr(PnBlocks) blocks = pn_blocks_refine(turned, keys, PN_REFINE_LABELLED, job, error);
  return blocks ? pn_blocks_to_partition(blocks, 0, system->n_states) : NULL;
}

/* The rest is the search for backward bisimulations of two graphs whose quotients are isomorphic.
 *
 * Let a state's mass be the probability of reaching it in as few steps as can be. It is the same all over a
 * backward class, and two classes that correspond have the same total. Turn each edge round and multiply it
 * by mass(source) / mass(target). Then the bisimulations sought are just the forward bisimulations of the
 * turned graphs in which each class has one mass in each graph, and the same total mass in both.
 *
 * So the search refines. While a block has several masses in one graph, it tries each way to split off the
 * states of one mass in either graph. That holds number partitioning, so there is no quick way in general. */

/* How many steps ahead the charges look. */
#define FORESIGHT 12
/* Choices of a class that the search may look at. */
#define MOST_CHOICES 20000000

typedef struct {
  PnBalancer search;
  const PnSystem *both;
  guint64 *mass;
  guint64 seed;
  gint64 choices; /* left */
} Grouper;

/* States of one block that lie in the same graph and have the same mass. */
typedef struct {
  guint32 *states;
  guint32 size;
} Group;

/* A subset of a group, as ascending indices. */
typedef struct {
  Group group;
  guint32 *chosen;
  guint32 size, fixed; /* the first `fixed` indices stay */
} Subset;

/* Views are numbered breadth first, so a state's mass is complete before its row is read. */
static void find_masses(const PnSystem *both, guint64 *mass, guint64 *keys, PnJob *job) {
  for (const PnPart *part = both->parts; part != both->parts + 2; part++) {
    const PnRows *rows = &part->rows;
    g_autofree guint32 *depth = g_new0(guint32, rows->n_states);
    guint64 *own = mass + part->first_state;
    own[0] = both->modulus.one;
    depth[0] = 1;
    for (guint32 s = 0; s < rows->n_states && pn_job_check(job, NULL); s++) {
      keys[part->first_state + s] = pn_mix(keys[part->first_state + s], depth[s]);
      for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++) {
        guint32 t = rows->target[e];
        guint64 weight = both->residue[part->first_event + pn_rows_event(rows, e)];
        depth[t] = depth[t] ? depth[t] : depth[s] + 1;
        if (depth[t] == depth[s] + 1)
          own[t] =
              pn_residue_add(&both->modulus, own[t], pn_residue_multiply(&both->modulus, own[s], weight));
      }
    }
  }
}

/* Corresponding classes also have the same mean future. So a state's charge is its mass times a random
 * combination of the probabilities of its short traces, the empty one among them. */
static guint64 *find_charges(const Grouper *g) {
  const PnSystem *both = g->both;
  const PnModulus *modulus = &both->modulus;
  g_autofree guint64 *coefficients = g_new(guint64, both->n_events + 1);
  g_autofree guint64 *shorter = g_new(guint64, both->n_states);
  guint64 *future = g_new0(guint64, both->n_states);
  for (guint round = 0; round <= FORESIGHT && pn_job_check(g->search.job, NULL); round++) {
    guint64 seed = pn_random_seed();
    for (guint32 s = 0; s < both->n_states; s++)
      shorter[s] = pn_residue_add(modulus, future[s], modulus->one);
    for (const PnPart *part = both->parts; round < FORESIGHT && part != both->parts + 2; part++) {
      pn_system_blend_labels(both, part, seed, coefficients);
      pn_system_multiply(both, part, coefficients, shorter, future, 0, part->rows.n_states);
    }
  }
  for (guint32 s = 0; s < both->n_states; s++) {
    guint64 charge = pn_residue_multiply(modulus, g->mass[s], shorter[s]);
    future[s] = s < both->parts[1].first_state ? charge : pn_residue_subtract(modulus, 0, charge);
  }
  return future;
}

/* Each edge is an event of its own, numbered through both graphs. */
static gboolean list_turned_edges(PnEdgeSink *sink, gconstpointer data, PnJob *job, GError **error) {
  const PnSystem *both = data;
  guint32 event = 0;
  for (const PnPart *part = both->parts; part != both->parts + 2; part++)
    for (guint32 s = 0; s < part->rows.n_states; s++)
      for (guint32 e = part->rows.first[s]; e < part->rows.first[s + 1]; e++)
        pn_edge_sink_add(sink, part->first_state + part->rows.target[e], part->first_state + s, event++);
  return pn_job_check(job, error);
}

static PnSystem *turn(const PnSystem *both, const guint64 *mass, PnJob *job, GError **error) {
  const PnModulus *modulus = &both->modulus;
  g_autoptr(PnSystem) turned = pn_system_collect(modulus, both->n_states, both->n_edges, both->n_edges,
                                                 list_turned_edges, both, job, error);
  for (guint32 t = 0; turned && t < both->n_states; t++) {
    const PnRows *rows = &turned->parts[0].rows;
    const PnPart *part = pn_system_find_part(both, t);
    guint32 first_edge = part == both->parts ? 0 : both->parts[0].rows.n_edges;
    guint64 inverse = pn_residue_invert(modulus, mass[t]);
    for (guint32 e = rows->first[t]; e < rows->first[t + 1]; e++) {
      guint32 event = pn_rows_event(rows, e);
      guint32 old = part->first_event + pn_rows_event(&part->rows, event - first_edge);
      guint64 ratio = pn_residue_multiply(modulus, mass[rows->target[e]], inverse);
      turned->residue[event] = pn_residue_multiply(modulus, both->residue[old], ratio);
      turned->label[event] = both->label[old];
    }
    if (!pn_job_check(job, error))
      return NULL;
  }
  return g_steal_pointer(&turned);
}

static guint side_of(const Grouper *g, guint32 state) {
  return state >= g->both->parts[1].first_state;
}

/* A state whose block has two masses in one graph, or PN_NO_STATE. */
static guint32 find_mixed(const Grouper *g, const PnBlocks *blocks) {
  g_autofree guint64 *seen = g_new0(guint64, 2 * (gsize)blocks->n_blocks);
  for (guint32 s = 0; s < blocks->n_states; s++) {
    guint64 *mass = &seen[2 * (gsize)blocks->block[s] + side_of(g, s)];
    if (*mass && *mass != g->mass[s])
      return s;
    *mass = g->mass[s];
  }
  return PN_NO_STATE;
}

static int compare_masses(gconstpointer a, gconstpointer b, gpointer data) {
  const Grouper *g = data;
  guint32 s = *(const guint32 *)a, t = *(const guint32 *)b;
  if (side_of(g, s) != side_of(g, t))
    return s < t ? -1 : 1;
  return (g->mass[s] > g->mass[t]) - (g->mass[s] < g->mass[t]);
}

/* Smallest first. The order of residues is random, and must not show. */
static int compare_groups(gconstpointer a, gconstpointer b) {
  const Group *x = a, *y = b;
  if (x->size != y->size)
    return x->size < y->size ? -1 : 1;
  return (x->states[0] > y->states[0]) - (x->states[0] < y->states[0]);
}

static GArray *find_groups(Grouper *g, GArray *block) {
  GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
  g_array_sort_with_data(block, compare_masses, g);
  guint32 *states = (guint32 *)block->data;
  for (guint begin = 0, end = 0; begin < block->len; begin = end) {
    while (end < block->len && compare_masses(&states[begin], &states[end], g) == 0)
      end++;
    Group group = {states + begin, end - begin};
    g_array_append_val(groups, group);
  }
  g_array_sort(groups, compare_groups);
  return groups;
}

static void subset_begin(Subset *subset) {
  for (guint32 i = 0; i < subset->size; i++)
    subset->chosen[i] = i;
}

static gboolean subset_next(Subset *subset) {
  guint32 i = subset->size;
  while (i > subset->fixed && subset->chosen[i - 1] == subset->group.size - subset->size + i - 1)
    i--;
  if (i == subset->fixed)
    return FALSE;
  for (subset->chosen[i - 1]++; i < subset->size; i++)
    subset->chosen[i] = subset->chosen[i - 1] + 1;
  return TRUE;
}

static guint64 subset_add_charges(const Grouper *g, const Subset *subset, guint64 sum) {
  for (guint32 i = 0; i < subset->size; i++)
    sum = pn_residue_add(&g->both->modulus, sum, g->search.charge[subset->group.states[subset->chosen[i]]]);
  return sum;
}

static void toggle_marks(Grouper *g, const Subset subsets[2], guint depth) {
  for (const Subset *subset = subsets; subset != subsets + 2; subset++)
    for (guint32 i = 0; i < subset->size; i++)
      g->search.keys[subset->group.states[subset->chosen[i]]] ^= pn_mix(g->seed, depth);
}

static PnOutcome descend(Grouper *g, guint depth);

static PnOutcome try_subsets(Grouper *g, Subset subsets[2], guint depth) {
  subset_begin(&subsets[0]);
  do {
    guint64 charge = subset_add_charges(g, &subsets[0], 0);
    subset_begin(&subsets[1]);
    do {
      if ((g->choices -= 1 + subsets[1].size / 16) < 0)
        return PN_OUTCOME_UNDECIDED;
      if (!pn_job_check(g->search.job, g->search.error))
        return PN_OUTCOME_FAILED;
      if (subset_add_charges(g, &subsets[1], charge) != 0)
        continue;
      toggle_marks(g, subsets, depth);
      PnOutcome outcome = descend(g, depth + 1);
      toggle_marks(g, subsets, depth);
      if (outcome != PN_OUTCOME_NO)
        return outcome;
    } while (subset_next(&subsets[1]));
  } while (subset_next(&subsets[0]));
  return PN_OUTCOME_NO;
}

/* Most often a class is made of states with the same future, so those are tried first. */
static void put_likes_first(const Grouper *g, Group group, guint32 model) {
  const PnModulus *modulus = &g->both->modulus;
  for (guint32 i = 0, n = 0; i < group.size; i++) {
    guint32 s = group.states[i];
    guint64 own = pn_residue_multiply(modulus, g->search.charge[s], g->mass[model]);
    guint64 wanted = pn_residue_multiply(modulus, g->search.charge[model], g->mass[s]);
    if (own == wanted || own + wanted == modulus->prime) {
      group.states[i] = group.states[n];
      group.states[n++] = s;
    }
  }
}

/* Splits off the first state of `own` with others of it and some of `other`, as many as can be first. */
static PnOutcome try_groups(Grouper *g, Group own, Group other, guint depth) {
  const PnModulus *modulus = &g->both->modulus;
  guint64 ratio = pn_residue_multiply(modulus, g->mass[own.states[0]],
                                      pn_residue_invert(modulus, g->mass[other.states[0]]));
  g_autofree guint32 *chosen = g_new(guint32, (gsize)own.size + other.size);
  PnOutcome outcome = PN_OUTCOME_NO;
  put_likes_first(g, own, own.states[0]);
  put_likes_first(g, other, own.states[0]);
  for (guint32 size = own.size; size > 0 && outcome == PN_OUTCOME_NO; size--) {
    guint64 needed = pn_residue_to_count(
        modulus, pn_residue_multiply(modulus, ratio, pn_residue_from_count(modulus, size)));
    Subset subsets[] = {{own, chosen, size, 1}, {other, chosen + own.size, (guint32)needed, 0}};
    if (needed <= other.size)
      outcome = try_subsets(g, subsets, depth);
  }
  return outcome;
}

static PnOutcome descend(Grouper *g, guint depth) {
  g_autoptr(PnBlocks) blocks = NULL;
  PnOutcome outcome = pn_balancer_refine(&g->search, &blocks);
  if (outcome != PN_OUTCOME_YES)
    return outcome;
  guint32 mixed = find_mixed(g, blocks);
  if (mixed == PN_NO_STATE) {
    g->search.finding->classes = pn_blocks_to_partition(blocks, 0, blocks->n_states);
    return PN_OUTCOME_YES;
  }
  g_autoptr(GArray) block = pn_balancer_list_block(&g->search, blocks, mixed);
  g_clear_pointer(&blocks, pn_blocks_free);
  g_autoptr(GArray) groups = find_groups(g, block);
  Group own = g_array_index(groups, Group, 0);
  outcome = PN_OUTCOME_NO;
  for (guint i = 1; i < groups->len && outcome == PN_OUTCOME_NO; i++) {
    Group other = g_array_index(groups, Group, i);
    if (side_of(g, other.states[0]) != side_of(g, own.states[0]))
      outcome = try_groups(g, own, other, depth);
  }
  return outcome;
}

/* With at most `budget` refinements. */
static PnOutcome search(const PnSystem *both, guint budget, PnFinding *finding, PnJob *job, GError **error) {
  if (!pn_job_reserve(job, 48.0 * both->n_states, _("the partition"), error))
    return PN_OUTCOME_FAILED;
  g_autofree guint64 *keys = make_keys(both), *mass = g_new0(guint64, both->n_states);
  find_masses(both, mass, keys, job);
  g_autoptr(PnSystem) turned = turn(both, mass, job, error);
  if (!turned)
    return PN_OUTCOME_FAILED;
  Grouper g = {{turned, keys, NULL, budget, finding, job, error, both->parts[1].first_state},
               both,
               mass,
               pn_random_seed(),
               budget > 1 ? MOST_CHOICES : 0};
  g_autofree guint64 *charge = find_charges(&g);
  g.search.charge = charge;
  return pn_job_check(job, error) ? descend(&g, 0) : PN_OUTCOME_FAILED;
}

/* The classes of both, given which class of the second goes with which of the first. */
static PnPartition *join(const PnPartition *first, const PnPartition *second, const PnPartition *pairs) {
  PnPartition *joint = g_new(PnPartition, 1);
  guint32 n = first->n_states + second->n_states;
  *joint = (PnPartition){n, first->n_classes, g_new(guint32, n),
                         g_memdup2(first->first_state, first->n_classes * sizeof(guint32))};
  for (guint32 s = 0; s < n; s++)
    joint->class_of[s] = s < first->n_states
                             ? first->class_of[s]
                             : pairs->class_of[first->n_classes + second->class_of[s - first->n_states]];
  return joint;
}

static PnOutcome compare_coarsest(const PnSubjects *subjects, PnFinding *finding, PnJob *job,
                                  GError **error) {
  g_autoptr(GPtrArray) classes = g_ptr_array_new_with_free_func((GDestroyNotify)pn_partition_free);
  g_autoptr(GPtrArray) graphs = g_ptr_array_new_with_free_func((GDestroyNotify)pn_graph_unref);
  PnSubjects quotients = *subjects;
  for (guint side = 0; side < 2; side++) {
    PnPartition *partition = pn_backward_refine(subjects->of[side].graph, FALSE, job, error);
    g_ptr_array_add(classes, partition);
    PnGraph *graph =
        partition ? pn_partition_mean_quotient(partition, subjects->of[side].graph, job, error) : NULL;
    if (!graph)
      return PN_OUTCOME_FAILED;
    g_ptr_array_add(graphs, quotients.of[side].graph = graph);
  }
  g_auto(PnFinding) pairs = {0};
  PnOutcome outcome = pn_isomorphism_of_graphs(&quotients, FALSE, &pairs, job, error);
  if (outcome == PN_OUTCOME_YES)
    finding->classes = join(classes->pdata[0], classes->pdata[1], pairs.classes);
  return outcome;
}

PnOutcome pn_backward_compare(const PnSubjects *subjects, PnFinding *finding, PnJob *job, GError **error) {
  g_autoptr(PnSystem) both = pn_system_new(subjects->of[0].graph, subjects->of[1].graph, job, error);
  PnOutcome outcome = both ? search(both, 1, finding, job, error) : PN_OUTCOME_FAILED;
  if (outcome != PN_OUTCOME_UNDECIDED)
    return outcome;
  outcome = compare_coarsest(subjects, finding, job, error);
  if (outcome == PN_OUTCOME_YES || outcome == PN_OUTCOME_FAILED)
    return outcome;
  return search(both, pn_system_get_search_budget(both), finding, job, error);
}
