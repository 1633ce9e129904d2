#include "semantics/pn-rule.h"

#include <math.h>
#include <string.h>

/* All the arcs between a transition and one place. */
typedef struct {
  guint32 place;
  gint64 input, output; /* parallel arcs add up */
  gint64 least, most;   /* the tokens with which they let it fire */
  const PnArc *unknown; /* the first that could not be counted, or NULL */
} Link;

/* -1 if it is out of range, or varies and there is no marking. */
static gint64 weigh_arc(const PnArc *arc, const gint32 *tokens) {
  if (arc->program == NULL || tokens == NULL)
    return arc->program == NULL ? arc->weight : -1;
  PnFraction small = pn_program_run_small(arc->program, tokens);
  if (small.denominator == 1)
    return pn_range_holds(PN_RANGE_WHOLE, (double)small.numerator) ? small.numerator : -1;
  g_auto(PnRational) exact = pn_rational_zero();
  return pn_program_run_exact(arc->program, tokens, NULL, &exact) &&
                 pn_range_holds_exact(PN_RANGE_WHOLE, &exact)
             ? mpz_get_si(mpq_numref(&exact))
             : -1;
}

/* Reads the link that begins at arc `*next`, and goes past it. FALSE after the last. */
static gboolean read_link(const PnRule *rule, const gint32 *tokens, guint *next, Link *link) {
  if (*next == rule->n_arcs)
    return FALSE;
  const PnArc *first = &rule->arcs[*next];
  *link = (Link){.place = first->place, .most = G_MAXINT32};
  for (; *next < rule->n_arcs && rule->arcs[*next].place == link->place; (*next)++) {
    const PnArc *arc = &rule->arcs[*next];
    gint64 weight = weigh_arc(arc, tokens), *sum = arc->role == PN_ARC_INPUT ? &link->input : &link->output;
    if (weight >= 0 && arc->role == PN_ARC_INHIBITOR)
      link->most = MIN(link->most, weight - 1);
    else if (weight >= 0 && *sum + weight <= G_MAXINT32)
      *sum += weight;
    else if (link->unknown == NULL)
      link->unknown = arc;
  }
  link->least = link->input;
  if (first->capacity != PN_UNLIMITED && link->unknown == NULL && link->output > link->input)
    link->most = MIN(link->most, first->capacity - (link->output - link->input));
  return TRUE;
}

PnAbility pn_rule_test_rest(const PnRule *rule, const gint32 *tokens) {
  double holds = rule->guard != NULL ? pn_program_run(rule->guard, tokens) : 1;
  if (holds == 0 || isnan(holds))
    return holds == 0 ? PN_UNABLE : PN_ABLE_IF_DEFINED;
  PnAbility ability = PN_ABLE;
  Link link;
  for (guint next = 0; rule->arcs_vary && read_link(rule, tokens, &next, &link);) {
    if (tokens[link.place] < link.least || tokens[link.place] > link.most)
      return PN_UNABLE;
    if (link.unknown != NULL)
      ability = PN_ABLE_IF_DEFINED;
  }
  return ability;
}

PnAbility pn_rule_test(const PnRule *rule, const gint32 *tokens) {
  for (guint i = 0; i < rule->n_bounds; i++)
    if (!pn_bound_holds(&rule->bounds[i], tokens))
      return PN_UNABLE;
  return pn_rule_is_bounds_only(rule) ? PN_ABLE : pn_rule_test_rest(rule, tokens);
}

const PnArc *pn_rule_find_faulty_arc(const PnRule *rule, const gint32 *tokens, double *weight) {
  Link link;
  for (guint next = 0; read_link(rule, tokens, &next, &link);) {
    const PnArc *arc = link.unknown;
    if (arc == NULL)
      continue;
    *weight = arc->program != NULL ? pn_program_run(arc->program, tokens) : arc->weight;
    if (weigh_arc(arc, tokens) >= 0)
      *weight += (double)(arc->role == PN_ARC_INPUT ? link.input : link.output);
    return arc;
  }
  return NULL;
}

static void add_incidence(PnIncidences *list, guint32 place, gint64 weight) {
  if (weight != 0)
    list->items[list->n++] = (PnIncidence){place, (gint32)weight};
}

void pn_rule_weigh(const PnRule *rule, const gint32 *tokens, PnTransfer *transfer) {
  transfer->inputs.n = transfer->outputs.n = transfer->effect.n = 0;
  Link link;
  for (guint next = 0; read_link(rule, tokens, &next, &link);) {
    add_incidence(&transfer->inputs, link.place, link.input);
    add_incidence(&transfer->outputs, link.place, link.output);
    add_incidence(&transfer->effect, link.place, link.output - link.input);
  }
}

gint32 pn_rule_count_servers(const PnRule *rule, const PnIncidences *inputs, const gint32 *tokens) {
  if (rule->servers == 1 || inputs->n == 0)
    return 1;
  gint32 busy = rule->servers == PN_UNLIMITED ? G_MAXINT32 : rule->servers;
  for (guint i = 0; i < inputs->n; i++)
    busy = MIN(busy, tokens[inputs->items[i].place] / inputs->items[i].weight);
  return busy;
}

static char *describe_effect(const PnRule *rule) {
  GString *text = g_string_new(NULL);
  for (const PnArc *arc = rule->arcs; arc < rule->arcs + rule->n_arcs; arc++) {
    g_autofree char *weight = arc->program != NULL ? pn_program_describe(arc->program) : NULL;
    if (weight != NULL && arc->role != PN_ARC_INHIBITOR)
      g_string_append_printf(text, "%u %d %s\n", arc->place, arc->role, weight);
  }
  return g_string_free(text, FALSE);
}

gboolean pn_rule_has_same_effect(const PnRule *a, const PnRule *b) {
  const PnIncidences *left = &a->transfer.effect, *right = &b->transfer.effect;
  g_autofree char *first = describe_effect(a), *second = describe_effect(b);
  return left->n == right->n && memcmp(left->items, right->items, left->n * sizeof(PnIncidence)) == 0 &&
         g_str_equal(first, second);
}

/* `room` has three places for each arc. */
static PnTransfer lay_out_transfer(const PnRule *rule, PnIncidence *room) {
  return (PnTransfer){{room, 0}, {room + rule->n_arcs, 0}, {room + 2 * (gsize)rule->n_arcs, 0}};
}

PnTransfer *pn_transfers_new(const PnRule *rules, guint n_rules) {
  gsize n_arcs = 0;
  for (guint t = 0; t < n_rules; t++)
    n_arcs += rules[t].arcs_vary ? rules[t].n_arcs : 0;
  PnTransfer *transfers = g_malloc((n_rules + 1) * sizeof(PnTransfer) + 3 * n_arcs * sizeof(PnIncidence));
  PnIncidence *room = (PnIncidence *)(transfers + n_rules);
  for (guint t = 0; t < n_rules; t++) {
    transfers[t] = rules[t].arcs_vary ? lay_out_transfer(&rules[t], room) : rules[t].transfer;
    room += rules[t].arcs_vary ? 3 * rules[t].n_arcs : 0;
  }
  return transfers;
}

static gpointer keep(GPtrArray *blocks, gpointer block) {
  g_ptr_array_add(blocks, block);
  return block;
}

static PnIndices keep_indices(GPtrArray *blocks, GArray *places) {
  PnIndices sorted = pn_indices_from_array(places);
  return (PnIndices){keep(blocks, g_memdup2(sorted.items, sorted.n * sizeof(guint32))), sorted.n};
}

static gboolean find_bounds(PnRule *rule, GPtrArray *blocks) {
  rule->bounds = keep(blocks, g_new(PnBound, rule->n_arcs));
  Link link;
  for (guint next = 0; read_link(rule, NULL, &next, &link);) {
    if (link.unknown != NULL && link.unknown->program == NULL)
      return FALSE;
    if (link.least > link.most)
      rule->bounds[rule->n_bounds++] = (PnBound){link.place, G_MAXUINT32, 0};
    else if (link.least > 0 || link.most < G_MAXINT32)
      rule->bounds[rule->n_bounds++] = (PnBound){link.place, link.least, link.most - link.least};
  }
  return TRUE;
}

static void split_effect(PnRule *rule, GPtrArray *blocks) {
  PnIncidences *effects = rule->effects =
      keep(blocks, g_new0(PnIncidences, rule->arcs_vary ? rule->n_arcs + 1 : 1));
  effects[rule->n_effects++] = rule->transfer.effect;
  if (!rule->arcs_vary)
    return;
  g_autoptr(GHashTable) by_weight = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (const PnArc *arc = rule->arcs; arc < rule->arcs + rule->n_arcs; arc++) {
    if (arc->program == NULL || arc->role == PN_ARC_INHIBITOR)
      continue;
    char *weight = pn_program_describe(arc->program);
    PnIncidences *effect = g_hash_table_lookup(by_weight, weight);
    if (effect == NULL)
      effect = &effects[g_hash_table_size(by_weight) + 1];
    g_hash_table_insert(by_weight, weight, effect);
    gint64 times = arc->role == PN_ARC_OUTPUT ? 1 : -1;
    if (effect->n > 0 && effect->items[effect->n - 1].place == arc->place)
      times += effect->items[--effect->n].weight;
    effect->items = g_renew(PnIncidence, effect->items, effect->n + 1);
    add_incidence(effect, arc->place, times);
  }
  for (guint k = 1; k <= g_hash_table_size(by_weight); k++) {
    keep(blocks, effects[k].items);
    if (effects[k].n > 0)
      effects[rule->n_effects++] = effects[k];
  }
}

static void add_reads(GArray *places, const PnProgram *program) {
  g_array_append_vals(places, pn_program_get_places(program).items, pn_program_get_places(program).n);
}

static void find_reads_and_writes(PnRule *rule, GPtrArray *blocks) {
  g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(guint32));
  add_reads(places, rule->guard);
  for (guint i = 0; rule->arcs_vary && i < rule->n_arcs; i++) {
    add_reads(places, rule->arcs[i].program);
    g_array_append_val(places, rule->arcs[i].place);
  }
  rule->rest_reads = keep_indices(blocks, places);
  for (guint i = 0; i < rule->n_bounds; i++)
    g_array_append_val(places, rule->bounds[i].place);
  rule->ability_reads = keep_indices(blocks, places);

  g_array_set_size(places, 0);
  for (const PnIncidences *effect = rule->effects; effect < rule->effects + rule->n_effects; effect++)
    for (guint i = 0; i < effect->n; i++)
      g_array_append_val(places, effect->items[i].place);
  rule->writes = keep_indices(blocks, places);
}

/* An input's fault is told before an output's. */
static int compare_arcs(gconstpointer a, gconstpointer b, gpointer data) {
  const PnArc *left = a, *right = b;
  return left->place != right->place ? (left->place > right->place) - (left->place < right->place)
                                     : (int)left->role - (int)right->role;
}

gboolean pn_rule_complete(PnRule *rule, GPtrArray *blocks) {
  g_qsort_with_data(rule->arcs, (int)rule->n_arcs, sizeof(PnArc), compare_arcs, NULL);
  for (guint i = 0; i < rule->n_arcs; i++)
    rule->arcs_vary |= rule->arcs[i].program != NULL;
  rule->transfer = lay_out_transfer(rule, keep(blocks, g_new(PnIncidence, 3 * (gsize)rule->n_arcs + 1)));
  pn_rule_weigh(rule, NULL, &rule->transfer);
  split_effect(rule, blocks);
  if (!find_bounds(rule, blocks))
    return FALSE;
  find_reads_and_writes(rule, blocks);
  return TRUE;
}
