#include "app/edit/pn-edit-arcs.h"

#include "app/edit/pn-edit.h"
#include "expression/pn-expr.h"
#include "expression/pn-name.h"

/* How far each half of a split read arc stands aside. */
#define SPLIT_DISTANCE 20.0

gboolean pn_edit_find_arc_kind(PnKind source, PnKind target, PnArcForm form, PnKind *kind) {
  PnKind place = pn_kind_is_place(source) ? source : target,
         transition = pn_kind_is_place(source) ? target : source;
  if (!pn_kind_is_place(place) || !pn_kind_is_transition(transition))
    return FALSE;
  *kind = form == PN_FORM_INHIBITOR      ? PN_KIND_INHIBITOR
          : place == PN_KIND_FLUID_PLACE ? PN_KIND_FLUID_ARC
                                         : PN_KIND_ARC;
  return form != PN_FORM_ORDINARY ? source == PN_KIND_PLACE
                                  : place == PN_KIND_PLACE || transition == PN_KIND_TIMED;
}

static PnElement *get_source(const PnNet *net, const PnElement *arc) {
  return pn_net_lookup(net, pn_element_get_source(arc));
}

static PnElement *get_target(const PnNet *net, const PnElement *arc) {
  return pn_net_lookup(net, pn_element_get_target(arc));
}

/* Those that carry tokens or inhibit, and have both their ends. */
static GPtrArray *list_arcs(const PnNet *net, GHashTable *ids) {
  g_autoptr(GPtrArray) elements = pn_ids_resolve(ids, net);
  GPtrArray *arcs = g_ptr_array_new();
  for (guint i = 0; i < elements->len; i++) {
    PnElement *arc = elements->pdata[i];
    if (pn_element_get_kind(arc) != PN_KIND_FLUID_ARC && get_source(net, arc) && get_target(net, arc))
      g_ptr_array_add(arcs, arc);
  }
  return arcs;
}

static char *name_ends(const PnElement *source, const PnElement *target) {
  return g_strdup_printf("%p %p", (gconstpointer)source, (gconstpointer)target);
}

/* The first arc of that kind from each node to each other. */
static GHashTable *index_arcs(const PnNet *net, PnKind kind) {
  GHashTable *index = pn_ids_new();
  for (guint i = pn_net_get_size(net); i-- > 0;) {
    PnElement *arc = pn_net_get(net, i);
    if (pn_element_get_kind(arc) == kind)
      g_hash_table_replace(index, name_ends(get_source(net, arc), get_target(net, arc)), arc);
  }
  return index;
}

static PnElement *find_arc(GHashTable *index, const PnElement *source, const PnElement *target) {
  g_autofree char *ends = name_ends(source, target);
  return g_hash_table_lookup(index, ends);
}

static void make_reset(const PnNet *net, PnElement *input) {
  g_autofree char *name = pn_name_quote(pn_element_get_name(get_source(net, input)));
  g_autofree char *weight = g_strconcat("#", name, NULL);
  pn_element_set(input, PN_FIELD_WEIGHT, weight);
}

/* An opposite arc that is there already becomes the other half. */
static PnElement *add_half(PnNet *net, GHashTable *index, const PnElement *arc) {
  const PnElement *from = get_target(net, arc), *to = get_source(net, arc);
  PnElement *half = find_arc(index, from, to);
  if (!half)
    half = pn_net_add_arc(net, PN_KIND_ARC, NULL, from, to);
  pn_arc_mirror(half, arc);
  return half;
}

PnElement *pn_edit_connect(PnNet *net, PnArcForm form, const PnElement *source, const PnElement *target,
                           const GArray *bends) {
  PnKind kind = PN_KIND_ARC;
  pn_edit_find_arc_kind(pn_element_get_kind(source), pn_element_get_kind(target), form, &kind);
  g_autoptr(GHashTable) index = index_arcs(net, kind), halves = pn_net_pair_halves(net);
  PnElement *arc = find_arc(index, source, target), *back = find_arc(index, target, source);
  if (!arc) {
    arc = pn_net_add_arc(net, kind, NULL, source, target);
    pn_arc_mirror(form == PN_FORM_READ && back ? arc : NULL, back);
  } else if (kind != PN_KIND_FLUID_ARC && (form != PN_FORM_READ || g_hash_table_contains(halves, arc))) {
    pn_edit_add_to_field(arc, PN_FIELD_WEIGHT, 1);
  }
  if (form == PN_FORM_RESET)
    make_reset(net, arc);
  else if (pn_arc_is_reset(net, arc))
    pn_element_set(arc, PN_FIELD_WEIGHT, NULL);
  if (bends && bends->len > 0)
    pn_element_set_bends(arc, (const PnPoint *)bends->data, bends->len);
  if (form == PN_FORM_READ)
    add_half(net, index, arc);
  return arc;
}

void pn_edit_reconnect(PnNet *net, PnElement *arc, gboolean target, const PnElement *node) {
  const PnElement *ends[] = {get_source(net, arc), get_target(net, arc)}, *old = ends[target];
  if (!ends[0] || !ends[1])
    return;
  ends[target] = node;
  pn_element_set_ends(arc, pn_element_get_id(ends[0]), pn_element_get_id(ends[1]));
  const char *weight = pn_element_get(arc, PN_FIELD_WEIGHT);
  if (!weight || pn_element_get_kind(node) != PN_KIND_PLACE)
    return;
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_hash_table_insert(names, (gpointer)pn_element_get_name(old), (gpointer)pn_element_get_name(node));
  g_autofree char *renamed = pn_expr_rename(weight, PN_MENTION_PLACE, names);
  pn_element_set(arc, PN_FIELD_WEIGHT, renamed);
}

void pn_edit_set_form(PnNet *net, GHashTable *ids, PnArcForm form) {
  g_autoptr(GPtrArray) arcs = list_arcs(net, ids);
  g_autoptr(GHashTable) index = index_arcs(net, PN_KIND_ARC), halves = pn_net_pair_halves(net),
                        doomed = pn_ids_new();
  for (guint i = 0; i < arcs->len; i++) {
    PnElement *arc = arcs->pdata[i], *half = g_hash_table_lookup(halves, arc);
    if (pn_arc_find_form(net, halves, arc) == form || g_hash_table_contains(doomed, pn_element_get_id(arc)))
      continue;
    if (half)
      g_hash_table_add(doomed, g_strdup(pn_element_get_id(half)));
    if (pn_arc_is_reset(net, arc))
      pn_element_set(arc, PN_FIELD_WEIGHT, NULL);
    if ((form == PN_FORM_INHIBITOR || form == PN_FORM_RESET) && !pn_arc_is_input(net, arc))
      pn_arc_reverse(arc);
    pn_element_set_kind(arc, form == PN_FORM_INHIBITOR ? PN_KIND_INHIBITOR : PN_KIND_ARC);
    if (form == PN_FORM_RESET)
      make_reset(net, arc);
    if (form == PN_FORM_READ)
      g_hash_table_insert(halves, add_half(net, index, arc), arc);
  }
  pn_edit_delete(net, doomed);
}

/* To its own right, so that the halves part. A straight one gets a bend in the middle. */
static void step_aside(const PnNet *net, PnElement *arc) {
  PnPoint from = pn_element_get_position(get_source(net, arc)),
          to = pn_element_get_position(get_target(net, arc));
  gboolean is_input = pn_arc_is_input(net, arc);
  /* Measured from the place for both halves, since the nodes may coincide. */
  double aside = is_input ? SPLIT_DISTANCE : -SPLIT_DISTANCE;
  PnPoint along = is_input ? pn_point_direction(from, to) : pn_point_direction(to, from),
          middle = pn_point_mix(from, to, 0.5);
  guint n_bends = 0;
  const PnPoint *old = pn_element_get_bends(arc, &n_bends);
  g_autofree PnPoint *bends = g_new(PnPoint, n_bends + 1);
  for (guint i = 0; i < MAX(n_bends, 1); i++)
    bends[i] = pn_point_add(n_bends > 0 ? old[i] : middle,
                            (PnPoint){round(-along.y * aside), round(along.x * aside)});
  pn_element_set_bends(arc, bends, MAX(n_bends, 1));
  pn_element_set_offset(arc, PN_CAPTION_DETAIL, NULL);
}

void pn_edit_split(PnNet *net, GHashTable *ids) {
  g_autoptr(GPtrArray) arcs = list_arcs(net, ids);
  g_autoptr(GHashTable) halves = pn_net_pair_halves(net);
  for (guint i = 0; i < arcs->len; i++)
    if (g_hash_table_contains(halves, arcs->pdata[i]))
      step_aside(net, arcs->pdata[i]);
}

void pn_edit_reverse(PnNet *net, GHashTable *ids) {
  g_autoptr(GPtrArray) elements = pn_ids_resolve(ids, net);
  g_autoptr(GHashTable) halves = pn_net_pair_halves(net);
  for (guint i = 0; i < elements->len; i++) {
    PnElement *arc = elements->pdata[i];
    if (pn_kind_is_arc(pn_element_get_kind(arc)) && pn_arc_find_form(net, halves, arc) == PN_FORM_ORDINARY)
      pn_arc_reverse(arc);
  }
}

/* An arc that only passes the weight of its opposite is kept apart from it, or the next step would count up
 * both. */
void pn_edit_add_weight(PnNet *net, GHashTable *ids, int change) {
  g_autoptr(GPtrArray) arcs = list_arcs(net, ids);
  for (guint i = 0; i < arcs->len; i++)
    pn_edit_add_to_field(arcs->pdata[i], PN_FIELD_WEIGHT, change);
  g_autoptr(GHashTable) halves = pn_net_pair_halves(net);
  for (guint i = 0; i < arcs->len; i++) {
    PnElement *half = g_hash_table_lookup(halves, arcs->pdata[i]);
    if (half && !g_hash_table_contains(ids, pn_element_get_id(half))) {
      step_aside(net, arcs->pdata[i]);
      step_aside(net, half);
    }
  }
}
