/* Layouts on a grid of equal cells, which need no Graphviz. */
#include "render/pn-layout-private.h"

#define CELL_GAP 30.0
#define UNSEEN G_MAXUINT

static PnPoint measure_cell(const PnLayoutGraph *graph) {
  PnPoint cell = {0, 0};
  for (guint i = 0; i < graph->n_nodes; i++)
    cell = (PnPoint){MAX(cell.x, graph->nodes[i].width), MAX(cell.y, graph->nodes[i].height)};
  return pn_point_snap((PnPoint){cell.x + CELL_GAP, cell.y + CELL_GAP}, 20);
}

/* Fills `order` breadth first, component by component, and gives each node its layer. */
static void search(const PnLayoutGraph *graph, guint *order, guint *layers) {
  g_autofree guint *first = g_new(guint, graph->n_nodes);
  g_autofree guint *next = g_new(guint, 2 * (gsize)graph->n_edges + 1);
  for (guint i = 0; i < graph->n_nodes; i++)
    first[i] = layers[i] = UNSEEN;
  for (guint end = 2 * graph->n_edges; end-- > 0;) {
    guint node = end % 2 ? graph->edges[end / 2].target : graph->edges[end / 2].source;
    next[end] = first[node];
    first[node] = end;
  }
  guint n_seen = 0, n_done = 0;
  for (guint root = 0; root < graph->n_nodes; root++) {
    if (layers[root] != UNSEEN)
      continue;
    layers[root] = n_seen > 0 ? layers[order[n_seen - 1]] + 1 : 0;
    for (order[n_seen++] = root; n_done < n_seen; n_done++) {
      for (guint end = first[order[n_done]]; end != UNSEEN; end = next[end]) {
        guint other = end % 2 ? graph->edges[end / 2].source : graph->edges[end / 2].target;
        if (layers[other] == UNSEEN) {
          layers[other] = layers[order[n_done]] + 1;
          order[n_seen++] = other;
        }
      }
    }
  }
}

void pn_layout_in_layers(PnLayoutGraph *graph) {
  g_autofree guint *order = g_new(guint, graph->n_nodes);
  g_autofree guint *layers = g_new(guint, graph->n_nodes);
  search(graph, order, layers);
  PnPoint cell = measure_cell(graph);
  guint side = MAX(10, (guint)(1.3 * sqrt(graph->n_nodes)));
  guint column = 0, row = 0, band_top = 0, band_height = 0;
  for (guint i = 0; i < graph->n_nodes; i++, row++) {
    if (i > 0 && (layers[order[i]] != layers[order[i - 1]] || row == side)) {
      row = 0;
      if (++column % side == 0) {
        band_top += band_height;
        band_height = 0;
      }
    }
    band_height = MAX(band_height, row + 1);
    /* Every other band runs backwards, so that layers stay neighbours where it folds. */
    double along = column / side % 2 ? side - 1 - column % side : column % side, across = band_top + row;
    graph->nodes[order[i]].position = (PnPoint){along * cell.x, across * cell.y};
  }
}

static gboolean claim(GHashTable *taken, int x, int y) {
  return g_hash_table_add(taken, GUINT_TO_POINTER(((guint)x & 0xffff) << 16 | ((guint)y & 0xffff)));
}

static PnPoint claim_nearest(GHashTable *taken, int x, int y) {
  for (int ring = 0;; ring++)
    for (int dx = -ring; dx <= ring; dx++)
      for (int dy = -ring; dy <= ring; dy += ABS(dx) == ring ? 1 : 2 * ring)
        if (claim(taken, x + dx, y + dy))
          return (PnPoint){x + dx, y + dy};
}

void pn_layout_spread(PnLayoutGraph *graph) {
  PnBox bounds = pn_box_grow(pn_layout_get_bounds(graph), 1);
  /* About one cell in four is used. */
  double scale = sqrt(4.0 * graph->n_nodes / ((bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0)));
  PnPoint cell = measure_cell(graph);
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  for (PnLayoutNode *node = graph->nodes; node < graph->nodes + graph->n_nodes; node++) {
    PnPoint spot = claim_nearest(taken, (int)((node->position.x - bounds.x0) * scale),
                                 (int)((node->position.y - bounds.y0) * scale));
    node->position = (PnPoint){spot.x * cell.x, spot.y * cell.y};
  }
}
