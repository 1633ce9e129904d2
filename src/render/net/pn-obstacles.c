#include "render/net/pn-obstacles.h"

#define CELL 96.0
#define MAX_CELLS_PER_OBSTACLE 64
#define MAX_OBSTACLES_PER_CELL 96

/* Cells of the plane share buckets by a hash. */
struct PnObstacles {
  GArray **buckets;
  guint mask;
};

typedef struct {
  PnObstacle obstacle;
  int x, y;           /* the cell */
  gboolean left, top; /* the obstacle begins in its column, and in its row */
} Entry;

static GArray **find_bucket(const PnObstacles *self, int x, int y) {
  return &self->buckets[((guint)x * 73856093u + (guint)y * 19349663u) & self->mask];
}

static int cell_of(double coordinate) {
  return (int)floor(coordinate / CELL);
}

static void add(PnObstacles *self, PnObstacle obstacle) {
  PnBox box = pn_box_grow(pn_box_between(obstacle.a, obstacle.b), obstacle.reach);
  int x0 = cell_of(box.x0), x1 = cell_of(box.x1), y0 = cell_of(box.y0), y1 = cell_of(box.y1);
  if ((double)(x1 - x0 + 1) * (y1 - y0 + 1) > MAX_CELLS_PER_OBSTACLE)
    return;
  for (int x = x0; x <= x1; x++) {
    for (int y = y0; y <= y1; y++) {
      GArray **bucket = find_bucket(self, x, y);
      Entry entry = {obstacle, x, y, x == x0, y == y0};
      if (!*bucket)
        *bucket = g_array_sized_new(FALSE, FALSE, sizeof(Entry), 8);
      if ((*bucket)->len < MAX_OBSTACLES_PER_CELL)
        g_array_append_val(*bucket, entry);
    }
  }
}

static void add_box(PnObstacles *self, PnObstacleKind kind, const PnShape *owner, PnBox box) {
  add(self, (PnObstacle){kind, 0, {box.x0, box.y0}, {box.x1, box.y1}, owner});
}

void pn_obstacles_add_text(PnObstacles *obstacles, const PnShape *owner, PnBox box) {
  add_box(obstacles, PN_OBSTACLE_TEXT, owner, box);
}

static void add_path(PnObstacles *self, const PnShape *arc) {
  float reach = arc->kind == PN_KIND_FLUID_ARC ? 4 : 1;
  for (guint i = 1; i < arc->path->len; i++) {
    PnPoint a = pn_polyline_at(arc->path, i - 1), b = pn_polyline_at(arc->path, i);
    double pieces = CLAMP(ceil(pn_point_distance(a, b) / (2 * CELL)), 1, 8);
    for (int piece = 0; piece < pieces; piece++)
      add(self, (PnObstacle){PN_OBSTACLE_LINE, reach, pn_point_mix(a, b, piece / pieces),
                             pn_point_mix(a, b, (piece + 1) / pieces), arc});
  }
  double length = pn_polyline_length(arc->path);
  const double heads[] = {length - 7, arc->form == PN_FORM_READ ? 7 : length - 15};
  for (int i = 0; i < (arc->form == PN_FORM_READ || arc->form == PN_FORM_RESET ? 2 : 1); i++)
    add_box(self, PN_OBSTACLE_BODY, arc,
            pn_box_around(pn_polyline_walk(arc->path, heads[i], NULL), 2 + reach, 2 + reach));
}

PnObstacles *pn_obstacles_new(const PnShape *shapes, guint n_shapes) {
  guint n_buckets = 1u << g_bit_storage(2 * (gulong)n_shapes + 64);
  PnObstacles *self = g_new(PnObstacles, 1);
  *self = (PnObstacles){g_new0(GArray *, n_buckets), n_buckets - 1};
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (shape->path)
      add_path(self, shape);
    else
      add_box(self, PN_OBSTACLE_BODY, shape, shape->body);
    for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
      if (shape->captions[which].text && shape->captions[which].pinned)
        pn_obstacles_add_text(self, shape, pn_shape_get_caption_box(shape, which));
  }
  return self;
}

void pn_obstacles_free(PnObstacles *obstacles) {
  for (guint i = 0; i <= obstacles->mask; i++)
    g_clear_pointer(&obstacles->buckets[i], g_array_unref);
  g_free(obstacles->buckets);
  g_free(obstacles);
}

double pn_obstacles_sum(const PnObstacles *obstacles, PnCostFunc cost, const PnShape *shape, PnBox box,
                        double reach, double enough) {
  PnBox near = pn_box_grow(box, reach);
  int x0 = cell_of(near.x0), x1 = cell_of(near.x1), y0 = cell_of(near.y0), y1 = cell_of(near.y1);
  double sum = 0;
  for (int x = x0; x <= x1; x++) {
    for (int y = y0; y <= y1; y++) {
      const GArray *bucket = *find_bucket(obstacles, x, y);
      for (guint i = 0; bucket && i < bucket->len && sum < enough; i++) {
        const Entry *entry = &g_array_index(bucket, Entry, i);
        /* Each counts once, in the first cell that it shares with the box. */
        if (entry->x == x && entry->y == y && (entry->left || x == x0) && (entry->top || y == y0))
          sum += cost(&entry->obstacle, shape, box);
      }
    }
  }
  return sum;
}
