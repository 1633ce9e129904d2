#include "semantics/pn-compiled.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"
#include "model/pn-check.h"
#include "model/pn-field-table.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_NAMED_TRANSITIONS 8

typedef struct {
  PnCompiled net; /* first, so that the two convert */
  GStringChunk *texts;
  GPtrArray *blocks, *programs;
  PnScope *scope;
  PnRationals *capacities;
} Owner;

typedef struct {
  Owner *owner;
  const PnNet *source;
  GHashTable *numbers; /* a node's id to its number among its kind */
  PnPlace *places;
  gint32 *initial;
  PnRule *transitions;
  PnFluidPlace *fluid_places;
  PnFluidArc *fluid_arcs;
} Compiler;

static gpointer allocate(Owner *owner, gsize n, gsize size) {
  gpointer block = g_malloc0_n(n + 1, size);
  g_ptr_array_add(owner->blocks, block);
  return block;
}

static const char *keep(Owner *owner, const char *text) {
  return g_string_chunk_insert(owner->texts, text);
}

/* The net has passed its check, so none of these readers fails. */
static gint32 read_whole(const Owner *owner, const PnElement *element, PnField field) {
  const char *text = pn_element_get_or_default(element, field);
  gint32 value = PN_UNLIMITED;
  if (text != NULL && !(field == PN_FIELD_SERVERS && g_str_equal(text, PN_INFINITE_SERVERS)))
    pn_scope_evaluate_whole(owner->scope, text, 0, &value, NULL);
  return value;
}

static const PnProgram *read_program(Owner *owner, const PnElement *element, PnField field) {
  const char *text = pn_element_get_or_default(element, field);
  if (text == NULL)
    return NULL;
  PnProgram *program = pn_program_parse(text, owner->scope, NULL);
  g_ptr_array_add(owner->programs, program);
  return program;
}

static PnQuantity read_quantity(Owner *owner, const PnElement *element, PnField field) {
  const PnFieldRow *row = pn_field_find_row(field, pn_element_get_kind(element), owner->net.timing);
  return row != NULL ? (PnQuantity){read_program(owner, element, field), field, row->range} : (PnQuantity){0};
}

static guint add_place(Compiler *compiler, const PnElement *element) {
  Owner *owner = compiler->owner;
  guint number = owner->net.n_places++;
  compiler->places[number] =
      (PnPlace){keep(owner, pn_element_get_id(element)), keep(owner, pn_element_get_name(element)),
                read_whole(owner, element, PN_FIELD_CAPACITY)};
  compiler->initial[number] = read_whole(owner, element, PN_FIELD_TOKENS);
  return number;
}

static guint add_fluid_place(Compiler *compiler, const PnElement *element) {
  Owner *owner = compiler->owner;
  guint number = owner->net.n_fluid_places++;
  PnFluidPlace *place = &compiler->fluid_places[number];
  *place = (PnFluidPlace){keep(owner, pn_element_get_id(element)), keep(owner, pn_element_get_name(element)),
                          INFINITY, NULL};
  const char *capacity = pn_element_get(element, PN_FIELD_CAPACITY);
  if (capacity != NULL && pn_scope_evaluate(owner->scope, capacity, &owner->capacities[number], NULL)) {
    place->exact_capacity = &owner->capacities[number];
    place->capacity = pn_rational_to_double(place->exact_capacity);
  }
  return number;
}

static guint add_transition(Compiler *compiler, const PnElement *element) {
  Owner *owner = compiler->owner;
  guint number = owner->net.n_transitions++;
  PnRule *transition = &compiler->transitions[number];
  g_autofree char *label = pn_element_dup_label(element, NULL);
  *transition = (PnRule){.id = keep(owner, pn_element_get_id(element)),
                         .name = keep(owner, pn_element_get_name(element)),
                         .label = keep(owner, label),
                         .servers = 1,
                         .guard = read_program(owner, element, PN_FIELD_GUARD)};
  if (pn_element_get_kind(element) == PN_KIND_IMMEDIATE) {
    owner->net.has_immediates = TRUE;
    transition->priority = read_whole(owner, element, PN_FIELD_PRIORITY);
    transition->value = read_quantity(owner, element, PN_FIELD_WEIGHT);
  } else if (owner->net.timing == PN_TIMING_CONTINUOUS) {
    transition->servers = read_whole(owner, element, PN_FIELD_SERVERS);
    transition->value = read_quantity(owner, element, PN_FIELD_RATE);
  } else {
    transition->value = read_quantity(owner, element, PN_FIELD_PROBABILITY);
    transition->weight = read_quantity(owner, element, PN_FIELD_WEIGHT);
  }
  return number;
}

static void add_node(Compiler *compiler, const PnElement *element) {
  PnKind kind = pn_element_get_kind(element);
  guint number = kind == PN_KIND_PLACE         ? add_place(compiler, element)
                 : kind == PN_KIND_FLUID_PLACE ? add_fluid_place(compiler, element)
                                               : add_transition(compiler, element);
  g_hash_table_insert(compiler->numbers, (gpointer)pn_element_get_id(element), GUINT_TO_POINTER(number));
}

static void add_arc(Compiler *compiler, const PnElement *arc) {
  Owner *owner = compiler->owner;
  const char *ends[] = {pn_element_get_source(arc), pn_element_get_target(arc)};
  gboolean fills = !pn_kind_is_place(pn_element_get_kind(pn_net_lookup(compiler->source, ends[0])));
  guint place = GPOINTER_TO_UINT(g_hash_table_lookup(compiler->numbers, ends[fills]));
  guint transition = GPOINTER_TO_UINT(g_hash_table_lookup(compiler->numbers, ends[!fills]));
  if (pn_element_get_kind(arc) == PN_KIND_FLUID_ARC) {
    compiler->fluid_arcs[owner->net.n_fluid_arcs++] =
        (PnFluidArc){keep(owner, pn_element_get_id(arc)), place, transition, fills,
                     read_quantity(owner, arc, PN_FIELD_FLOW)};
    return;
  }
  PnArc added = {keep(owner, pn_element_get_id(arc)), place, compiler->places[place].capacity,
                 pn_element_get_kind(arc) == PN_KIND_INHIBITOR ? PN_ARC_INHIBITOR
                 : fills                                       ? PN_ARC_OUTPUT
                                                               : PN_ARC_INPUT};
  if (!pn_scope_evaluate_whole(owner->scope, pn_element_get_or_default(arc, PN_FIELD_WEIGHT), 0,
                               &added.weight, NULL))
    added.program = read_program(owner, arc, PN_FIELD_WEIGHT);
  PnRule *rule = &compiler->transitions[transition];
  if ((rule->n_arcs & (rule->n_arcs - 1)) == 0)
    rule->arcs = g_renew(PnArc, rule->arcs, MAX(2 * rule->n_arcs, 1));
  rule->arcs[rule->n_arcs++] = added;
}

static gboolean compile(Owner *owner, const PnNet *source, GError **error) {
  guint n_places = pn_net_count(source, PN_KIND_PLACE);
  guint n_transitions = pn_net_count(source, PN_KIND_TIMED) + pn_net_count(source, PN_KIND_IMMEDIATE);
  guint n_fluid_places = pn_net_count(source, PN_KIND_FLUID_PLACE);
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  Compiler compiler = {owner, source, numbers};
  PnCompiled *net = &owner->net;
  net->places = compiler.places = allocate(owner, n_places, sizeof(PnPlace));
  net->initial = compiler.initial = allocate(owner, n_places, sizeof(gint32));
  net->transitions = compiler.transitions = allocate(owner, n_transitions, sizeof(PnRule));
  net->fluid_places = compiler.fluid_places = allocate(owner, n_fluid_places, sizeof(PnFluidPlace));
  net->fluid_arcs = compiler.fluid_arcs =
      allocate(owner, pn_net_count(source, PN_KIND_FLUID_ARC), sizeof(PnFluidArc));
  owner->capacities = pn_rationals_new(n_fluid_places);

  for (guint i = 0; i < pn_net_get_size(source); i++)
    if (pn_kind_is_node(pn_element_get_kind(pn_net_get(source, i))))
      add_node(&compiler, pn_net_get(source, i));
  for (guint i = 0; i < pn_net_get_size(source); i++)
    if (pn_kind_is_arc(pn_element_get_kind(pn_net_get(source, i))))
      add_arc(&compiler, pn_net_get(source, i));

  for (guint t = 0; t < n_transitions; t++)
    g_ptr_array_add(owner->blocks, compiler.transitions[t].arcs);
  for (guint t = 0; t < n_transitions; t++)
    if (!pn_rule_complete(&compiler.transitions[t], owner->blocks))
      return pn_fail(error, PN_ERROR_INPUT,
                     _("The arcs between transition “%s” and one place weigh more than %d."),
                     compiler.transitions[t].name, G_MAXINT32);
  return TRUE;
}

const PnCompiled *pn_compiled_new(const PnNet *net, GError **error) {
  if (pn_net_get_fault(net) != NULL)
    return pn_fail_null(error, PN_ERROR_INPUT, "%s", pn_net_get_fault(net));
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  for (guint i = 0; i < problems->len; i++) {
    const PnProblem *problem = g_ptr_array_index(problems, i);
    if (problem->blocks)
      return pn_fail_null(error, PN_ERROR_INPUT, "%s", problem->message);
  }
  Owner *owner = g_atomic_rc_box_new0(Owner);
  owner->texts = g_string_chunk_new(1024);
  owner->blocks = g_ptr_array_new_with_free_func(g_free);
  owner->programs = g_ptr_array_new_with_free_func((GDestroyNotify)pn_program_free);
  owner->net.scope = owner->scope = pn_scope_new(net);
  owner->net.name = keep(owner, pn_net_get_name(net));
  owner->net.timing = pn_net_get_timing(net);
  if (compile(owner, net, error))
    return &owner->net;
  pn_compiled_unref(&owner->net);
  return NULL;
}

const PnCompiled *pn_compiled_ref(const PnCompiled *net) {
  return g_atomic_rc_box_acquire((gpointer)net);
}

static void owner_clear(gpointer data) {
  Owner *owner = data;
  g_string_chunk_free(owner->texts);
  g_ptr_array_unref(owner->blocks);
  g_ptr_array_unref(owner->programs);
  pn_scope_free(owner->scope);
  pn_rationals_free(owner->capacities);
}

void pn_compiled_unref(const PnCompiled *net) {
  if (net != NULL)
    g_atomic_rc_box_release_full((gpointer)net, owner_clear);
}

int pn_compiled_find_transition(const PnCompiled *net, const char *name) {
  for (guint t = 0; t < net->n_transitions; t++)
    if (g_str_equal(net->transitions[t].name, name))
      return (int)t;
  return -1;
}

int pn_compiled_find_fluid_place(const PnCompiled *net, const char *name) {
  for (guint q = 0; q < net->n_fluid_places; q++)
    if (g_str_equal(net->fluid_places[q].name, name))
      return (int)q;
  return -1;
}

char *pn_compiled_describe_marking(const PnCompiled *net, const gint32 *tokens, guint most) {
  GString *text = g_string_new(NULL);
  for (guint p = 0, shown = 0; p < net->n_places; p++) {
    if (tokens[p] == 0)
      continue;
    if (shown > 0)
      g_string_append(text, " + ");
    if (most > 0 && shown == most) {
      g_string_append(text, "…");
      break;
    }
    if (tokens[p] > 1)
      g_string_append_printf(text, "%d ", tokens[p]);
    g_string_append(text, net->places[p].name);
    shown++;
  }
  if (text->len == 0)
    g_string_append(text, "∅");
  return g_string_free(text, FALSE);
}

char *pn_compiled_describe_transitions(const PnCompiled *net, const guint32 *transitions, guint n) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(n, MOST_NAMED_TRANSITIONS); i++)
    pn_name_list_append(text, net->transitions[transitions[i]].name);
  if (n > MOST_NAMED_TRANSITIONS)
    g_string_append(text, ", …");
  return g_string_free(text, FALSE);
}
