#include "simulate/engine/pn-race-tables.h"

#include <math.h>

#define MOST_AFFECTED 64

static void add_reads(GArray *entries, PnIndices places, guint32 transition) {
  for (guint i = 0; i < places.n; i++)
    pn_adjacency_add_entry(entries, places.items[i], transition);
}

static void find_readers(PnRaceTables *self, const PnCompiled *net) {
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  for (guint32 t = 0; t < net->n_transitions; t++) {
    add_reads(entries, net->transitions[t].ability_reads, t);
    add_reads(entries, pn_program_get_places(net->transitions[t].value.program), t);
    for (guint i = self->pipes.first[t]; i < self->pipes.first[t + 1]; i++)
      add_reads(entries, pn_program_get_places(net->fluid_arcs[self->pipes.items[i]].flow.program), t);
  }
  pn_adjacency_init(&self->readers, net->n_places, entries);
}

static void find_affected(PnRaceTables *self, const PnCompiled *net) {
  const PnAdjacency *readers = &self->readers;
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  g_autofree guint32 *listed_for = g_new0(guint32, net->n_transitions + 1);
  for (guint32 t = 0; t < net->n_transitions; t++) {
    PnIndices writes = net->transitions[t].writes;
    gsize n = 0;
    for (guint i = 0; i < writes.n; i++)
      n += readers->first[writes.items[i] + 1] - readers->first[writes.items[i]];
    for (guint i = 0; n <= MOST_AFFECTED && i < writes.n; i++)
      for (guint r = readers->first[writes.items[i]]; r < readers->first[writes.items[i] + 1]; r++) {
        if (listed_for[readers->items[r]] != t + 1)
          pn_adjacency_add_entry(entries, t, readers->items[r]);
        listed_for[readers->items[r]] = t + 1;
      }
  }
  pn_adjacency_init(&self->affected, net->n_transitions, entries);
}

static void find_pipes(PnRaceTables *self, const PnCompiled *net) {
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  for (guint32 arc = 0; arc < net->n_fluid_arcs; arc++)
    pn_adjacency_add_entry(entries, net->fluid_arcs[arc].transition, arc);
  pn_adjacency_init(&self->pipes, net->n_transitions, entries);
}

static int compare_priorities(gconstpointer a, gconstpointer b, gpointer data) {
  const PnRule *transitions = data;
  guint32 left = transitions[*(const guint32 *)a].priority, right = transitions[*(const guint32 *)b].priority;
  return (left > right) - (left < right);
}

static void find_ranks(PnRaceTables *self, const PnCompiled *net) {
  g_autofree guint32 *order = g_new(guint32, net->n_transitions + 1);
  for (guint32 t = 0; t < net->n_transitions; t++)
    order[t] = t;
  g_qsort_with_data(order, (int)net->n_transitions, sizeof *order, compare_priorities,
                    (gpointer)net->transitions);
  guint32 priority = 0, rank = 0, leaf = 0;
  for (guint i = 0; i < net->n_transitions; i++) {
    if (net->transitions[order[i]].priority != priority) {
      priority = net->transitions[order[i]].priority;
      rank++;
      leaf = 0;
    }
    self->racers[order[i]].rank = rank;
    self->racers[order[i]].leaf = leaf++;
  }
  self->n_ranks = rank + 1;

  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  for (guint32 t = 0; t < net->n_transitions; t++)
    pn_adjacency_add_entry(entries, self->racers[t].rank, t);
  pn_adjacency_init(&self->members, self->n_ranks, entries);
}

void pn_race_tables_init(PnRaceTables *rules, const PnCompiled *net) {
  GArray *bounds = g_array_new(FALSE, FALSE, sizeof(PnBound));
  rules->racers = g_new0(PnRacer, net->n_transitions + 1);
  find_pipes(rules, net);
  for (guint32 t = 0; t < net->n_transitions; t++) {
    const PnRule *rule = &net->transitions[t];
    PnRacer *racer = &rules->racers[t];
    racer->first_bound = bounds->len;
    racer->end_bound = g_array_append_vals(bounds, rule->bounds, rule->n_bounds)->len;
    double value =
        pn_program_get_constant(rule->value.program) ? pn_program_run(rule->value.program, NULL) : NAN;
    racer->constant = pn_range_holds(rule->value.range, value) ? value : NAN;
    racer->plain = pn_rule_is_bounds_only(rule) && rule->servers == 1 && racer->constant > 0 &&
                   rules->pipes.first[t] == rules->pipes.first[t + 1];
  }
  rules->bounds = (PnBound *)(void *)g_array_free(bounds, FALSE);
  find_ranks(rules, net);
  find_readers(rules, net);
  find_affected(rules, net);
}

void pn_race_tables_clear(PnRaceTables *rules) {
  pn_adjacency_clear(&rules->members);
  pn_adjacency_clear(&rules->readers);
  pn_adjacency_clear(&rules->affected);
  pn_adjacency_clear(&rules->pipes);
  g_free(rules->racers);
  g_free(rules->bounds);
}
