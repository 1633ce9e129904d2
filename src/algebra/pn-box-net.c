/* From a finished box to an ordinary net. */
#include "algebra/pn-box-index.h"

#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

/* Texts are parsed again into trees when the net is analysed. */
#define STEPS_FOR_A_BYTE 8

typedef struct {
  PnBoxNet *box;
  PnTextRange range;
  const PnSourceMap *map;
  PnNet *net;
  GPtrArray *nodes; /* the places, then the transitions */
  guint32 *weights; /* by place; all 0 between uses */
  GArray *touched;  /* the places where they are not */
  guint n_arcs;
} Writer;

/* Finds the arcs on one side of a transition. */
static gboolean gather_arcs(Writer *writer, const PnBag *units, gboolean outputs) {
  const PnLists *places = &writer->map->places;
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
  const PnLists *occurrences = &writer->map->occurrences;
  g_autoptr(GPtrArray) activities = g_ptr_array_new();
  for (guint u = 0; u < units->n; u++)
    for (guint32 i = occurrences->first[units->items[u]]; i < occurrences->first[units->items[u] + 1]; i++)
      g_ptr_array_add(activities, g_ptr_array_index(writer->box->activities, occurrences->items[i]));
  g_autofree char *text = pn_box_combine_amounts(activities);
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
  const PnBoxNet *box = writer->box;
  g_autoptr(GPtrArray) names = pn_box_name_nodes(box);
  for (guint p = 0; p < box->places->len; p++) {
    PnElement *place = add_numbered(writer->net, PN_KIND_PLACE, 'p', p, g_ptr_array_index(names, p));
    pn_element_set(place, PN_FIELD_TOKENS, p < box->n_entries ? "1" : NULL);
    g_ptr_array_add(writer->nodes, place);
    g_ptr_array_add(writer->map->place_ids, g_strdup(pn_element_get_id(place)));
  }
  for (guint t = 0; t < box->transitions->len; t++)
    if (!add_transition(writer, t, g_ptr_array_index(names, box->places->len + t)))
      return FALSE;
  for (guint t = 0; t < box->transitions->len; t++)
    if (!add_arcs(writer, t, FALSE) || !add_arcs(writer, t, TRUE))
      return FALSE;
  return TRUE;
}

PnNet *pn_box_to_net(PnBoxNet *box, PnSourceMap **map) {
  g_autoptr(PnSourceMap) index = pn_source_map_new(box);
  g_autoptr(PnNet) net = pn_net_copy(box->source->definitions);
  g_autoptr(GPtrArray) nodes = g_ptr_array_new();
  g_autoptr(GArray) touched = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autofree guint32 *weights = g_new0(guint32, box->places->len);
  Writer writer = {box, box->source->main->range, index, net, nodes, weights, touched};
  if (!check_arcs(&writer) || !add_elements(&writer))
    return NULL;
  if (map != NULL)
    *map = g_steal_pointer(&index);
  return g_steal_pointer(&net);
}
