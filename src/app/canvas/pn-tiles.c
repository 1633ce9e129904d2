#include "app/canvas/pn-tiles.h"

#include "app/widgets/pn-widgets.h"

#include <time.h>

#define SIZE 192
#define BUDGET_SECONDS 0.005
#define SPARE_TILES 96

typedef struct {
  gint64 key;
  int column, row;
  cairo_surface_t *surface;
  GskRenderNode *node;    /* NULL until it is first painted */
  PnBox damage;           /* in the tile's pixels */
  guint64 shown, painted; /* frames */
} Tile;

struct PnTiles {
  PnPaintFunc paint;
  gpointer data;
  GHashTable *all;
  double zoom;
  int scale_factor;
  gboolean software;
  guint64 frame;
  GskRenderNode *complete; /* the last frame without holes, which stands in for tiles not yet painted */
  PnViewport complete_viewport;
};

static const PnBox whole_tile = {0, 0, SIZE, SIZE};

static void tile_free(gpointer data) {
  Tile *tile = data;
  g_clear_pointer(&tile->surface, cairo_surface_destroy);
  g_clear_pointer(&tile->node, gsk_render_node_unref);
  g_free(tile);
}

PnTiles *pn_tiles_new(PnPaintFunc paint, gpointer data) {
  PnTiles *tiles = g_new0(PnTiles, 1);
  tiles->paint = paint;
  tiles->data = data;
  tiles->all = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, tile_free);
  return tiles;
}

void pn_tiles_free(PnTiles *tiles) {
  g_hash_table_unref(tiles->all);
  g_clear_pointer(&tiles->complete, gsk_render_node_unref);
  g_free(tiles);
}

void pn_tiles_damage(PnTiles *tiles, PnBox box) {
  GHashTableIter iter;
  gpointer value;
  for (g_hash_table_iter_init(&iter, tiles->all); g_hash_table_iter_next(&iter, NULL, &value);) {
    Tile *tile = value;
    double x = (double)tile->column * SIZE, y = (double)tile->row * SIZE, zoom = tiles->zoom;
    PnBox local = {MAX(box.x0 * zoom - x - 1, 0), MAX(box.y0 * zoom - y - 1, 0),
                   MIN(box.x1 * zoom - x + 1, SIZE), MIN(box.y1 * zoom - y + 1, SIZE)};
    if (local.x0 < local.x1 && local.y0 < local.y1)
      tile->damage = pn_box_join(tile->damage,
                                 (PnBox){floor(local.x0), floor(local.y0), ceil(local.x1), ceil(local.y1)});
  }
}

void pn_tiles_damage_all(PnTiles *tiles) {
  pn_tiles_damage(tiles, (PnBox){-G_MAXFLOAT, -G_MAXFLOAT, G_MAXFLOAT, G_MAXFLOAT});
}

/* GTK's software renderer converts every texture in every frame, pixel by pixel, but copies a cairo node only
 * where the window changed. */
static GskRenderNode *make_node(const PnTiles *tiles, cairo_surface_t *surface) {
  if (!tiles->software) {
    g_autoptr(GdkTexture) texture = pn_texture_from_surface(surface);
    return gsk_texture_node_new(texture, &GRAPHENE_RECT_INIT(0, 0, SIZE, SIZE));
  }
  GskRenderNode *node = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(0, 0, SIZE, SIZE));
  cairo_t *cr = gsk_cairo_node_get_draw_context(node);
  cairo_scale(cr, 1.0 / tiles->scale_factor, 1.0 / tiles->scale_factor);
  cairo_set_source_surface(cr, surface, 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_FAST);
  cairo_paint(cr);
  cairo_destroy(cr);
  return node;
}

static void paint(PnTiles *tiles, Tile *tile) {
  g_clear_pointer(&tile->node, gsk_render_node_unref);
  int pixels = SIZE * tiles->scale_factor;
  if (!tile->surface)
    tile->surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, pixels, pixels);
  cairo_t *cr = cairo_create(tile->surface);
  cairo_scale(cr, tiles->scale_factor, tiles->scale_factor);
  cairo_rectangle(cr, tile->damage.x0, tile->damage.y0, tile->damage.x1 - tile->damage.x0,
                  tile->damage.y1 - tile->damage.y0);
  cairo_clip(cr);
  cairo_translate(cr, -(double)tile->column * SIZE, -(double)tile->row * SIZE);
  cairo_scale(cr, tiles->zoom, tiles->zoom);
  tiles->paint(cr, tiles->data);
  cairo_destroy(cr);
  tile->node = make_node(tiles, tile->surface);
  tile->damage = PN_BOX_EMPTY;
  tile->painted = tiles->frame;
}

static Tile *get_tile(PnTiles *tiles, int column, int row) {
  gint64 key = (gint64)column * G_MAXINT32 + row;
  Tile *tile = g_hash_table_lookup(tiles->all, &key);
  if (!tile) {
    tile = g_memdup2(&(Tile){.key = key, .column = column, .row = row, .damage = whole_tile}, sizeof(Tile));
    g_hash_table_insert(tiles->all, &tile->key, tile);
  }
  tile->shown = tiles->frame;
  return tile;
}

static GPtrArray *list_visible(PnTiles *tiles, const PnViewport *viewport) {
  GPtrArray *visible = g_ptr_array_new();
  for (int row = (int)floor(viewport->origin.y / SIZE);
       (double)row * SIZE < viewport->origin.y + viewport->height; row++)
    for (int column = (int)floor(viewport->origin.x / SIZE);
         (double)column * SIZE < viewport->origin.x + viewport->width; column++)
      g_ptr_array_add(visible, get_tile(tiles, column, row));
  return visible;
}

static int compare_ages(gconstpointer first, gconstpointer second) {
  const Tile *a = *(Tile *const *)first, *b = *(Tile *const *)second;
  return (a->painted > b->painted) - (a->painted < b->painted);
}

/* Not the wall clock, or a busy machine would paint ever less. */
static double read_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static gboolean repair(PnTiles *tiles, GPtrArray *visible, gboolean hurry) {
  g_autoptr(GPtrArray) queue = g_ptr_array_new();
  for (guint i = 0; i < visible->len; i++)
    if (!pn_box_is_empty(((Tile *)visible->pdata[i])->damage))
      g_ptr_array_add(queue, visible->pdata[i]);
  g_ptr_array_sort(queue, compare_ages);
  double deadline = read_clock() + BUDGET_SECONDS;
  for (guint i = 0; i < queue->len; i++) {
    if (hurry && i > 0 && read_clock() > deadline)
      return FALSE;
    paint(tiles, queue->pdata[i]);
  }
  return TRUE;
}

static void append_tile(const Tile *tile, GtkSnapshot *snapshot, const PnViewport *viewport) {
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((double)tile->column * SIZE - viewport->origin.x,
                                                        (double)tile->row * SIZE - viewport->origin.y));
  gtk_snapshot_append_node(snapshot, tile->node);
  gtk_snapshot_restore(snapshot);
}

static void append_stand_in(PnTiles *tiles, GtkSnapshot *snapshot, const PnViewport *viewport) {
  const PnViewport *old = &tiles->complete_viewport;
  double ratio = viewport->zoom / old->zoom;
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(old->origin.x * ratio - viewport->origin.x,
                                                        old->origin.y * ratio - viewport->origin.y));
  gtk_snapshot_scale(snapshot, (float)ratio, (float)ratio);
  gtk_snapshot_append_node(snapshot, tiles->complete);
  gtk_snapshot_restore(snapshot);
}

static gboolean is_hidden(gpointer key, gpointer tile, gpointer tiles) {
  return ((Tile *)tile)->shown != ((PnTiles *)tiles)->frame;
}

gboolean pn_tiles_snapshot(PnTiles *tiles, GtkSnapshot *snapshot, const PnViewport *viewport,
                           gboolean hurry) {
  if (viewport->zoom != tiles->zoom || viewport->scale_factor != tiles->scale_factor)
    g_hash_table_remove_all(tiles->all);
  tiles->zoom = viewport->zoom;
  tiles->scale_factor = viewport->scale_factor;
  tiles->software = viewport->software;
  tiles->frame++;
  g_autoptr(GPtrArray) visible = list_visible(tiles, viewport);
  if (g_hash_table_size(tiles->all) > visible->len + SPARE_TILES)
    g_hash_table_foreach_remove(tiles->all, is_hidden, tiles);
  gboolean done = repair(tiles, visible, hurry), has_holes = FALSE;

  GtkSnapshot *layer = gtk_snapshot_new();
  for (guint i = 0; i < visible->len; i++) {
    const Tile *tile = visible->pdata[i];
    if (tile->node)
      append_tile(tile, layer, viewport);
    has_holes |= !tile->node;
  }
  GskRenderNode *node = gtk_snapshot_free_to_node(layer);
  if (!node)
    return done;
  if (has_holes && tiles->complete && tiles->complete_viewport.zoom != viewport->zoom)
    append_stand_in(tiles, snapshot, viewport);
  gtk_snapshot_append_node(snapshot, node);
  if (!has_holes) {
    g_clear_pointer(&tiles->complete, gsk_render_node_unref);
    tiles->complete = gsk_render_node_ref(node);
    tiles->complete_viewport = *viewport;
  }
  gsk_render_node_unref(node);
  return done;
}
