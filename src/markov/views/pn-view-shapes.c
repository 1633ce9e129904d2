#include "markov/views/pn-view-shapes.h"

#include <string.h>

#define MOST_REMEMBERED_EDGES 2000000
#define LOOP G_MAXUINT32

/* In `pairs` a target is given as the position of the source's first edge to it. */
typedef struct {
  guint n_source, n_view;
  PnViewEdge pairs[]; /* the source's row, then the view's */
} Shape;

struct PnRowShapes {
  const PnRows *rows;
  GHashTable *known;
  gsize n_remembered;
  Shape *current;
  guint room;
  guint32 *edge_to; /* by state: an edge that leads there, the first if the current row has one */
};

static guint hash_shape(gconstpointer item) {
  const Shape *shape = item;
  guint64 hash = 0;
  for (guint i = 0; i < shape->n_source; i++)
    hash = (hash + (hash >> 32) + shape->pairs[i].event + ((guint64)shape->pairs[i].target << 20)) *
           G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
  return hash >> 32;
}

static gboolean are_same_shape(gconstpointer a, gconstpointer b) {
  const Shape *x = a, *y = b;
  return x->n_source == y->n_source && memcmp(x->pairs, y->pairs, x->n_source * sizeof(PnViewEdge)) == 0;
}

PnRowShapes *pn_row_shapes_new(const PnRows *rows) {
  PnRowShapes *shapes = g_new(PnRowShapes, 1);
  *shapes = (PnRowShapes){rows, g_hash_table_new_full(hash_shape, are_same_shape, g_free, NULL),
                          .current = g_new0(Shape, 1), .edge_to = g_new0(guint32, rows->n_states)};
  return shapes;
}

void pn_row_shapes_free(PnRowShapes *shapes) {
  g_hash_table_unref(shapes->known);
  g_free(shapes->current);
  g_free(shapes->edge_to);
  g_free(shapes);
}

static void read_shape(PnRowShapes *shapes, guint32 state) {
  const PnRows *rows = shapes->rows;
  guint32 begin = rows->first[state], n = rows->first[state + 1] - begin;
  if (n > shapes->room) {
    shapes->room = n;
    shapes->current = g_realloc(shapes->current, sizeof(Shape) + n * sizeof(PnViewEdge));
  }
  shapes->current->n_source = n;
  for (guint32 e = begin; e < begin + n; e++) {
    guint32 target = rows->target[e], *first = &shapes->edge_to[target];
    if (*first < begin || *first > e || rows->target[*first] != target)
      *first = e;
    shapes->current->pairs[e - begin] =
        (PnViewEdge){target == state ? LOOP : *first - begin, pn_rows_event(rows, e)};
  }
}

gboolean pn_row_shapes_recall(PnRowShapes *shapes, guint32 state, GArray *edges) {
  read_shape(shapes, state);
  const Shape *shape = g_hash_table_lookup(shapes->known, shapes->current);
  if (!shape)
    return FALSE;
  const guint32 *targets = shapes->rows->target + shapes->rows->first[state];
  g_array_set_size(edges, shape->n_view);
  for (guint i = 0; i < shape->n_view; i++) {
    PnViewEdge edge = shape->pairs[shape->n_source + i];
    g_array_index(edges, PnViewEdge, i) = (PnViewEdge){targets[edge.target], edge.event};
  }
  return TRUE;
}

void pn_row_shapes_remember(PnRowShapes *shapes, guint32 state, const GArray *edges) {
  guint n = shapes->current->n_source;
  if ((shapes->n_remembered += n + edges->len) > MOST_REMEMBERED_EDGES)
    return;
  Shape *shape = g_malloc(sizeof(Shape) + (n + edges->len) * sizeof(PnViewEdge));
  memcpy(shape, shapes->current, sizeof(Shape) + n * sizeof(PnViewEdge));
  shape->n_view = edges->len;
  for (guint i = 0; i < edges->len; i++) {
    PnViewEdge edge = g_array_index(edges, PnViewEdge, i);
    shape->pairs[n + i] = (PnViewEdge){shapes->edge_to[edge.target] - shapes->rows->first[state], edge.event};
  }
  g_hash_table_add(shapes->known, shape);
}
