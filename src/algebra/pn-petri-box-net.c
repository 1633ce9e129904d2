/* From a finished box to an ordinary net. */
#include "algebra/pn-petri-box.h"

#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

/* Texts are parsed again into trees when the net is analysed. */
#define STEPS_FOR_A_BYTE 8
/* Longer products of numbers are left as products. */
#define MOST_FOLDED_LIMBS 4
#define MOST_STEM_CHARACTERS 24

/* The stem with the next number that gives a free name. */
static char *take_numbered(GHashTable *taken, GHashTable *counts, const char *stem) {
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(counts, stem));
  char *name = NULL;
  do {
    g_free(name);
    name = g_strdup_printf("%s%u", stem, ++number);
  } while (g_hash_table_contains(taken, name));
  g_hash_table_insert(counts, g_strdup(stem), GUINT_TO_POINTER(number));
  g_hash_table_add(taken, name);
  return name;
}

/* A name for each place and then for each transition, none of which could be mistaken for an action. */
static GPtrArray *name_nodes(const PnPetriBox *box) {
  const GPtrArray *actions = box->source->actions;
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autofree guint *n_uses = g_new0(guint, 2 * (gsize)actions->len + 1);
  for (guint t = 0; t < box->transitions->len; t++) {
    const PnBag *label = ((const PnBoxTransition *)g_ptr_array_index(box->transitions, t))->label;
    for (guint i = 0; i < label->n; i++)
      if (n_uses[label->items[i]]++ == 0)
        g_hash_table_add(taken, g_ptr_array_index(actions, label->items[i] / 2));
  }

  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  for (guint p = 0; p < box->places->len; p++)
    g_ptr_array_add(names, take_numbered(taken, counts, "p"));
  for (guint t = 0; t < box->transitions->len; t++) {
    const PnBag *label = ((const PnBoxTransition *)g_ptr_array_index(box->transitions, t))->label;
    const char *action = label->n > 0 ? g_ptr_array_index(actions, label->items[0] / 2) : "tau";
    if (label->n == 1 && label->items[0] % 2 == 0 && n_uses[label->items[0]] == 1) {
      g_ptr_array_add(names, g_strdup(action));
      continue;
    }
    g_autofree char *brief = g_utf8_substring(
        action, 0, MIN(g_utf8_strlen(action, 4L * MOST_STEM_CHARACTERS), MOST_STEM_CHARACTERS));
    g_autofree char *stem = g_strconcat(brief, "_", NULL);
    g_ptr_array_add(names, take_numbered(taken, counts, stem));
  }
  return names;
}

static gboolean is_short(mpq_srcptr value) {
  return mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)) <= MOST_FOLDED_LIMBS;
}

static void append_operand(GString *text, const PnAmount *amount, guint n_times, gboolean adds) {
  if (text->len > 0)
    g_string_append(text, adds ? " + " : " * ");
  if (adds && n_times > 1)
    g_string_append_printf(text, "%u * ", n_times);
  g_string_append_printf(text, amount->simple ? "%s" : "(%s)", amount->text);
  if (!adds && n_times > 1)
    g_string_append_printf(text, "^%u", n_times);
}

/* The product of the activities' probabilities, or the sum of their weights, with parameters by name. */
static char *combine_amounts(const GPtrArray *activities) {
  const PnSyntax *first = g_ptr_array_index(activities, 0);
  if (activities->len == 1)
    return g_strdup(first->amount->text);

  gboolean adds = first->immediate;
  g_auto(PnRational) folded = pn_rational_zero();
  mpq_set_ui(&folded, !adds, 1);
  g_autoptr(GPtrArray) distinct = g_ptr_array_new();
  g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < activities->len; i++) {
    PnAmount *amount = ((const PnSyntax *)g_ptr_array_index(activities, i))->amount;
    guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, amount));
    if (amount->literal && is_short(amount->value) && is_short(&folded))
      (adds ? mpq_add : mpq_mul)(&folded, &folded, amount->value);
    else if (g_hash_table_insert(counts, amount, GUINT_TO_POINTER(count + 1)))
      g_ptr_array_add(distinct, amount);
  }

  const PnAmount *lone = distinct->len == 1 ? g_ptr_array_index(distinct, 0) : NULL;
  gboolean neutral = mpq_cmp_ui(&folded, !adds, 1) == 0;
  if (neutral && lone != NULL && GPOINTER_TO_UINT(g_hash_table_lookup(counts, lone)) == 1)
    return g_strdup(lone->text);
  g_autofree char *number = pn_rational_to_fraction(&folded);
  GString *text = g_string_new(neutral && distinct->len > 0 ? "" : number);
  for (guint i = 0; i < distinct->len; i++) {
    const PnAmount *amount = g_ptr_array_index(distinct, i);
    append_operand(text, amount, GPOINTER_TO_UINT(g_hash_table_lookup(counts, amount)), adds);
  }
  return g_string_free(text, FALSE);
}

typedef struct {
  PnPetriBox *box;
  PnTextRange range;
  PnNet *net;
  GPtrArray *nodes; /* the places, then the transitions */
  guint32 *weights; /* by place; all 0 between uses */
  GArray *touched;  /* the places where they are not */
  guint n_arcs;
} Writer;

/* Finds the arcs on one side of a transition. */
static gboolean gather_arcs(Writer *writer, const PnBag *units, gboolean outputs) {
  const PnLists *places = &writer->box->places_of_port;
  g_array_set_size(writer->touched, 0);
  for (guint u = 0; u < units->n; u++) {
    guint32 port = outputs ? PN_PORT_AFTER(units->items[u]) : PN_PORT_BEFORE(units->items[u]);
    for (guint32 i = places->first[port]; i < places->first[port + 1]; i++)
      if (writer->weights[places->items[i]]++ == 0)
        g_array_append_val(writer->touched, places->items[i]);
    if (!pn_source_spend(writer->box->source, places->first[port + 1] - places->first[port], writer->range))
      return FALSE;
  }
  return TRUE;
}

/* Counted before any is made, so that a refusal is quick. */
static gboolean check_arcs(Writer *writer) {
  const GPtrArray *transitions = writer->box->transitions;
  guint n_arcs = 0;
  for (guint side = 0; side < 2 * transitions->len; side++) {
    const PnBoxTransition *transition = g_ptr_array_index(transitions, side / 2);
    if (!gather_arcs(writer, transition->units, side % 2))
      return FALSE;
    for (guint i = 0; i < writer->touched->len; i++)
      writer->weights[g_array_index(writer->touched, guint32, i)] = 0;
    n_arcs += writer->touched->len;
    if (n_arcs > PN_ALGEBRA_MAX_ARCS)
      return pn_source_exceed(writer->box->source, writer->range,
                              _("This term makes too many arcs: the limit is %u."), PN_ALGEBRA_MAX_ARCS);
  }
  return TRUE;
}

static PnElement *add_numbered(PnNet *net, PnKind kind, char prefix, guint index, const char *name) {
  char id[16];
  g_snprintf(id, sizeof id, "%c%u", prefix, index + 1);
  return pn_net_add(net, kind, id, name);
}

static gboolean add_arcs(Writer *writer, guint t, gboolean outputs) {
  const PnBoxTransition *transition = g_ptr_array_index(writer->box->transitions, t);
  const char *own = pn_element_get_id(g_ptr_array_index(writer->nodes, writer->box->places->len + t));
  if (!gather_arcs(writer, transition->units, outputs))
    return FALSE;
  for (guint i = 0; i < writer->touched->len; i++) {
    guint32 p = g_array_index(writer->touched, guint32, i);
    const char *place = pn_element_get_id(g_ptr_array_index(writer->nodes, p));
    PnElement *arc = add_numbered(writer->net, PN_KIND_ARC, 'a', writer->n_arcs++, NULL);
    pn_element_set_ends(arc, outputs ? own : place, outputs ? place : own);
    g_autofree char *weight = writer->weights[p] > 1 ? g_strdup_printf("%u", writer->weights[p]) : NULL;
    pn_element_set(arc, PN_FIELD_WEIGHT, weight);
    writer->weights[p] = 0;
  }
  return TRUE;
}

static char *spell_label(Writer *writer, const PnBag *label) {
  g_autoptr(GPtrArray) actions = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < label->n; i++) {
    char *action = pn_source_spell_action(writer->box->source, label->items[i]);
    g_ptr_array_add(actions, action);
    if (!pn_source_spend(writer->box->source, (strlen(action) + 1) * STEPS_FOR_A_BYTE, writer->range))
      return NULL;
  }
  return pn_label_join((const char *const *)actions->pdata, actions->len);
}

static char *spell_amount(Writer *writer, const PnBag *units) {
  const PnLists *occurrences = &writer->box->occurrences_of_unit;
  g_autoptr(GPtrArray) activities = g_ptr_array_new();
  for (guint u = 0; u < units->n; u++)
    for (guint32 i = occurrences->first[units->items[u]]; i < occurrences->first[units->items[u] + 1]; i++)
      g_ptr_array_add(activities, g_ptr_array_index(writer->box->activities, occurrences->items[i]));
  g_autofree char *text = combine_amounts(activities);
  guint64 steps = (strlen(text) + activities->len) * STEPS_FOR_A_BYTE;
  return pn_source_spend(writer->box->source, steps, writer->range) ? g_steal_pointer(&text) : NULL;
}

static gboolean add_transition(Writer *writer, guint t, const char *name) {
  const PnBoxTransition *transition = g_ptr_array_index(writer->box->transitions, t);
  g_autofree char *label = spell_label(writer, transition->label);
  g_autofree char *amount = label != NULL ? spell_amount(writer, transition->units) : NULL;
  if (amount == NULL)
    return FALSE;
  PnElement *element =
      add_numbered(writer->net, transition->immediate ? PN_KIND_IMMEDIATE : PN_KIND_TIMED, 't', t, name);
  pn_element_set(element, PN_FIELD_LABEL, label);
  pn_element_set(element, transition->immediate ? PN_FIELD_WEIGHT : PN_FIELD_PROBABILITY, amount);
  g_ptr_array_add(writer->nodes, element);
  return TRUE;
}

static gboolean add_elements(Writer *writer) {
  const PnPetriBox *box = writer->box;
  g_autoptr(GPtrArray) names = name_nodes(box);
  for (guint p = 0; p < box->places->len; p++) {
    PnElement *place = add_numbered(writer->net, PN_KIND_PLACE, 'p', p, g_ptr_array_index(names, p));
    pn_element_set(place, PN_FIELD_TOKENS, p < box->n_entries ? "1" : NULL);
    g_ptr_array_add(writer->nodes, place);
    g_ptr_array_add(box->place_ids, g_strdup(pn_element_get_id(place)));
  }
  for (guint t = 0; t < box->transitions->len; t++)
    if (!add_transition(writer, t, g_ptr_array_index(names, box->places->len + t)))
      return FALSE;
  for (guint t = 0; t < box->transitions->len; t++)
    if (!add_arcs(writer, t, FALSE) || !add_arcs(writer, t, TRUE))
      return FALSE;
  return TRUE;
}

PnNet *pn_petri_box_to_net(PnPetriBox *box) {
  g_autoptr(PnNet) net = pn_net_copy(box->source->definitions);
  g_autoptr(GPtrArray) nodes = g_ptr_array_new();
  g_autoptr(GArray) touched = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autofree guint32 *weights = g_new0(guint32, box->places->len);
  Writer writer = {box, box->source->main->range, net, nodes, weights, touched};
  return check_arcs(&writer) && add_elements(&writer) ? g_steal_pointer(&net) : NULL;
}
