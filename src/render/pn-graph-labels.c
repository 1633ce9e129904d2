/* Each label of a link takes the first of its spots that is free, else the least covered. */
#include "render/pn-graph-drawing-private.h"

#define GAP 2.0
/* Any nearer to another link, and a label could be taken for that one's. */
#define CLEARANCE 6.0
/* Two labels side by side with less between them read as one. */
#define WORD_GAP 10.0
#define N_SPOTS 14

typedef struct {
  PnBox line, label;
} Extent;

static PnBox enclose_label(const PnDrawnLink *link) {
  PnPoint size = pn_lettering_measure(PN_FACE_DETAIL, link->text);
  return pn_box_around(link->label, size.x / 2, size.y / 2);
}

static guint measure_cover(const PnGraphDrawing *drawing, const Extent *extents, guint index, PnBox box) {
  guint cost = 0;
  PnBox spaced = {box.x0 - WORD_GAP, box.y0, box.x1 + WORD_GAP, box.y1};
  for (guint i = 0; i < drawing->links->len; i++) {
    const GArray *line = pn_drawn_link(drawing, i)->line;
    PnBox near = pn_box_grow(box, i == index ? 0 : CLEARANCE);
    if (pn_box_meets(extents[i].line, near) && pn_polyline_meets_box(line, near))
      cost += pn_polyline_meets_box(line, box) ? 3 : 1;
    if (i != index && pn_box_meets(extents[i].label, spaced))
      cost += pn_box_meets(extents[i].label, box) ? 12 : 5;
  }
  for (guint i = 0; i < drawing->states->len; i++)
    if (pn_box_meets(pn_drawn_state(drawing, i)->extent, box))
      cost += 12;
  return cost;
}

/* On either side of the line, from its middle outwards. */
static PnBox find_spot(const GArray *line, PnPoint half, guint spot) {
  static const double ways[N_SPOTS / 2] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.25, 0.75};
  PnPoint along, on = pn_polyline_walk(line, pn_polyline_length(line) * ways[spot / 2], &along);
  double distance = (fabs(along.y) * half.x + fabs(along.x) * half.y + GAP) * (spot % 2 == 0 ? 1 : -1);
  return pn_box_around((PnPoint){on.x + along.y * distance, on.y - along.x * distance}, half.x, half.y);
}

static void place(PnGraphDrawing *drawing, Extent *extents, guint index) {
  PnDrawnLink *link = pn_drawn_link(drawing, index);
  PnBox *best = &extents[index].label;
  PnPoint half = {(best->x1 - best->x0) / 2, (best->y1 - best->y0) / 2};
  guint least = measure_cover(drawing, extents, index, *best);
  for (guint spot = 0; spot < N_SPOTS && least > 0; spot++) {
    PnBox box = find_spot(link->line, half, spot);
    guint cost = measure_cover(drawing, extents, index, box);
    if (cost < least) {
      least = cost;
      *best = box;
    }
  }
  link->label = pn_box_centre(*best);
}

void pn_graph_drawing_place_labels(PnGraphDrawing *drawing) {
  guint n_links = drawing->links->len;
  g_autofree Extent *extents = g_new0(Extent, n_links);
  for (guint i = 0; i < n_links; i++) {
    const PnDrawnLink *link = pn_drawn_link(drawing, i);
    extents[i] = (Extent){PN_BOX_EMPTY, enclose_label(link)};
    for (guint k = 0; k < link->line->len; k++)
      extents[i].line = pn_box_join(extents[i].line, pn_box_around(pn_polyline_at(link->line, k), 0, 0));
  }
  for (guint i = 0; i < n_links; i++) {
    place(drawing, extents, i);
    drawing->bounds = pn_box_join(drawing->bounds, pn_box_join(extents[i].line, extents[i].label));
  }
}
