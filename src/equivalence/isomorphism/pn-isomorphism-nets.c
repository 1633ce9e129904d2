/* A net as a coloured graph. An expression's shape goes into its owner's colour, and each mention of a place
 * in it becomes an edge. */
#include "equivalence/isomorphism/pn-isomorphism.h"

typedef struct {
  const PnCompiled *net;
  GHashTable *palette;
  GArray *keys, *first, *target, *colour;
} Drawing;

static void drawing_clear(Drawing *d) {
  g_array_unref(d->first);
  g_array_unref(d->target);
  g_array_unref(d->colour);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Drawing, drawing_clear)

static void add_edge(Drawing *d, guint32 target, const char *role, gint64 number) {
  guint32 colour = pn_palette_take(d->palette, g_strdup_printf("%s %" G_GINT64_FORMAT, role, number));
  g_array_append_val(d->target, target);
  g_array_append_val(d->colour, colour);
}

/* Ends the node's row, and takes its description. */
static void add_node(Drawing *d, char *description) {
  guint64 key = pn_palette_take(d->palette, description);
  g_array_append_val(d->keys, key);
  g_array_append_val(d->first, d->target->len);
}

static void add_expression(Drawing *d, GString *description, const PnProgram *program) {
  g_autofree char *tree = program ? pn_program_describe(program) : NULL;
  g_string_append_c(description, '\n');
  for (char *at = tree; at && *at;) {
    g_string_append_c(description, *at);
    if (*at++ == '#')
      add_edge(d, (guint32)g_ascii_strtoull(at, &at, 10), "reads", (gint64)description->len);
  }
}

static void add_arcs(Drawing *d, PnIncidences arcs, const char *role) {
  for (guint i = 0; i < arcs.n; i++)
    add_edge(d, arcs.items[i].place, role, arcs.items[i].weight);
}

static void add_transition(Drawing *d, const PnRule *transition) {
  GString *description = g_string_new(NULL);
  g_string_printf(description, "transition %u %d %s", transition->priority, transition->servers,
                  transition->label);
  mpq_srcptr guard = transition->guard ? pn_program_get_constant(transition->guard) : NULL;
  add_expression(d, description, guard && mpq_sgn(guard) != 0 ? NULL : transition->guard);
  add_expression(d, description, transition->value.program);
  add_expression(d, description, transition->weight.program);
  add_arcs(d, transition->transfer.inputs, "input");
  add_arcs(d, transition->transfer.outputs, "output");
  /* Of parallel inhibitors the lightest counts. */
  gint64 lightest = G_MAXINT64;
  for (const PnArc *arc = transition->arcs, *end = arc + transition->n_arcs; arc < end; arc++) {
    if (arc->role == PN_ARC_INHIBITOR && !arc->program)
      lightest = MIN(lightest, arc->weight);
    if (lightest < G_MAXINT64 && (arc + 1 == end || arc[1].place != arc->place)) {
      add_edge(d, arc->place, "inhibitor", lightest);
      lightest = G_MAXINT64;
    }
  }
  add_node(d, g_string_free(description, FALSE));
}

static void add_fluid(Drawing *d, const PnCompiled *other) {
  const PnCompiled *net = d->net;
  for (guint q = 0; q < net->n_fluid_places; q++) {
    const PnFluidPlace *place = &net->fluid_places[q];
    g_autofree char *capacity = place->exact_capacity ? pn_rational_to_fraction(place->exact_capacity) : NULL;
    add_node(d, g_strdup_printf("fluid %s %s", capacity ? capacity : "-",
                                pn_compiled_find_fluid_place(other, place->name) >= 0 ? place->name : ""));
  }
  for (guint i = 0; i < net->n_fluid_arcs; i++) {
    const PnFluidArc *arc = &net->fluid_arcs[i];
    GString *description = g_string_new(arc->fills ? "fills" : "drains");
    add_expression(d, description, arc->flow.program);
    add_edge(d, net->n_places + arc->transition, "end", 0);
    add_edge(d, net->n_places + net->n_transitions + arc->place, "end", 0);
    add_node(d, g_string_free(description, FALSE));
  }
}

/* An arc whose weight reads the marking is a node too. */
static void add_varying_arcs(Drawing *d, guint32 t) {
  const PnRule *rule = &d->net->transitions[t];
  for (const PnArc *arc = rule->arcs; arc < rule->arcs + rule->n_arcs; arc++) {
    if (!arc->program)
      continue;
    GString *description = g_string_new("arc");
    add_expression(d, description, arc->program);
    add_edge(d, arc->place, "end", arc->role);
    add_edge(d, d->net->n_places + t, "end", arc->role);
    add_node(d, g_string_free(description, FALSE));
  }
}

/* The id of the one with that number. Counts those that it passes. */
static const char *find_varying_arc(const PnCompiled *net, guint32 number, guint32 *count) {
  for (const PnRule *rule = net->transitions; rule < net->transitions + net->n_transitions; rule++)
    for (guint i = 0; rule->arcs_vary && i < rule->n_arcs; i++)
      if (rule->arcs[i].program && (*count)++ == number)
        return rule->arcs[i].id;
  return NULL;
}

static Drawing draw(const PnCompiled *net, const PnCompiled *other, GHashTable *palette, GArray *keys) {
  Drawing d = {net,
               palette,
               keys,
               g_array_new(FALSE, FALSE, sizeof(guint32)),
               g_array_new(FALSE, FALSE, sizeof(guint32)),
               g_array_new(FALSE, FALSE, sizeof(guint32))};
  g_array_append_val(d.first, d.target->len);
  for (guint p = 0; p < net->n_places; p++) {
    add_node(&d, g_strdup_printf("place %d %d", net->initial[p], net->places[p].capacity));
  }
  for (guint t = 0; t < net->n_transitions; t++)
    add_transition(&d, &net->transitions[t]);
  add_fluid(&d, other);
  for (guint t = 0; t < net->n_transitions; t++)
    add_varying_arcs(&d, t);
  return d;
}

static PnColoured to_coloured(const Drawing *d) {
  return (PnColoured){d->first->len - 1, (const guint32 *)d->first->data, (const guint32 *)d->target->data,
                      (const guint32 *)d->colour->data};
}

PnOutcome pn_isomorphism_of_nets(const PnCompiled *const nets[2], PnFinding *finding, PnJob *job,
                                 GError **error) {
  g_autoptr(GHashTable) palette = pn_palette_new();
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(guint64));
  g_auto(Drawing) first = draw(nets[0], nets[1], palette, keys);
  g_auto(Drawing) second = draw(nets[1], nets[0], palette, keys);
  PnColoured graphs[] = {to_coloured(&first), to_coloured(&second)};
  return pn_isomorphism_find(graphs, (const guint64 *)keys->data, g_hash_table_size(palette), finding, job,
                             error);
}

guint32 pn_isomorphism_count_nodes(const PnCompiled *net) {
  guint32 n_varying = 0;
  find_varying_arc(net, G_MAXUINT32, &n_varying);
  return net->n_places + net->n_transitions + net->n_fluid_places + net->n_fluid_arcs + n_varying;
}

const char *pn_isomorphism_get_node_id(const PnCompiled *net, guint32 node) {
  if (node < net->n_places)
    return net->places[node].id;
  node -= net->n_places;
  if (node < net->n_transitions)
    return net->transitions[node].id;
  node -= net->n_transitions;
  if (node < net->n_fluid_places)
    return net->fluid_places[node].id;
  node -= net->n_fluid_places;
  return node < net->n_fluid_arcs ? net->fluid_arcs[node].id
                                  : find_varying_arc(net, node - net->n_fluid_arcs, &(guint32){0});
}
