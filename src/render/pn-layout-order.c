/* Breadth first from the marked places, where a transition waits for all its input places. */
#include "render/pn-layout-private.h"

#define NONE G_MAXUINT

typedef struct {
  guint first_arc, next_arc; /* a node's outgoing arcs, linked through the arcs' entries */
  guint n_awaited;
  gboolean joined, listed;
} Entry;

typedef struct {
  const PnShape *shapes;
  Entry *entries;
  GPtrArray *order;
  GPtrArray *touched; /* transitions that some input has reached */
  guint n_done, n_released;
} Search;

static void list(Search *search, const PnShape *node) {
  Entry *entry = &search->entries[node - search->shapes];
  if (!entry->listed)
    g_ptr_array_add(search->order, (gpointer)node);
  entry->listed = TRUE;
}

static void follow_arcs(Search *search, const PnShape *node) {
  for (guint i = search->entries[node - search->shapes].first_arc; i != NONE;
       i = search->entries[i].next_arc) {
    const PnShape *arc = &search->shapes[i];
    if (pn_kind_is_transition(node->kind) ||
        (arc->kind == PN_KIND_ARC && --search->entries[arc->target - search->shapes].n_awaited == 0))
      list(search, arc->target);
    else
      g_ptr_array_add(search->touched, arc->target);
  }
}

/* When nothing else can go on, the transition that has waited longest does. */
static void spread(Search *search) {
  while (search->n_done < search->order->len || search->n_released < search->touched->len) {
    if (search->n_done < search->order->len)
      follow_arcs(search, search->order->pdata[search->n_done++]);
    else
      list(search, search->touched->pdata[search->n_released++]);
  }
}

GPtrArray *pn_layout_order_nodes(const PnScene *scene, guint *n_joined) {
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  g_autofree Entry *entries = g_new0(Entry, n_shapes + 1);
  g_autoptr(GPtrArray) touched = g_ptr_array_new();
  Search search = {shapes, entries, g_ptr_array_new(), touched, 0, 0};
  for (guint i = 0; i < n_shapes; i++)
    entries[i].first_arc = NONE;
  for (guint i = n_shapes; i-- > 0;) {
    if (!shapes[i].path)
      continue;
    entries[i].next_arc = entries[shapes[i].source - shapes].first_arc;
    entries[shapes[i].source - shapes].first_arc = i;
    entries[shapes[i].source - shapes].joined = entries[shapes[i].target - shapes].joined = TRUE;
    entries[shapes[i].target - shapes].n_awaited += shapes[i].kind == PN_KIND_ARC;
  }
  for (guint i = 0; i < n_shapes; i++)
    if (entries[i].joined &&
        (shapes[i].tokens != 0 || (pn_kind_is_transition(shapes[i].kind) && entries[i].n_awaited == 0)))
      list(&search, &shapes[i]);
  for (guint i = 0; i < n_shapes; i++) {
    spread(&search);
    if (entries[i].joined)
      list(&search, &shapes[i]);
  }
  *n_joined = search.order->len;
  for (guint i = 0; i < n_shapes; i++)
    if (pn_kind_is_node(shapes[i].kind))
      list(&search, &shapes[i]);
  return search.order;
}
