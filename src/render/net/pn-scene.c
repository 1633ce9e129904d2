#include "render/net/pn-scene.h"

#include "render/net/pn-captions.h"

#include <string.h>

struct PnScene {
  PnShape *shapes;
  guint n_shapes, first_arc, first_node;
  GHashTable *by_id;
  PnLettering *lettering; /* made by the thread that draws */
};

static void enclose(PnShape *shape) {
  shape->box = shape->body;
  for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
    if (shape->captions[which].text)
      shape->box = pn_box_join(shape->box, pn_shape_get_caption_box(shape, which));
}

static gboolean is_note(PnKind kind) {
  return kind == PN_KIND_NOTE;
}

static gboolean names_a_node(const PnNet *net, const char *id) {
  const PnElement *element = id ? pn_net_lookup(net, id) : NULL;
  return element && pn_kind_is_node(pn_element_get_kind(element));
}

static void add_shapes(PnScene *scene, const PnNet *net, const PnScope *scope, GHashTable *halves,
                       gboolean (*wanted)(PnKind)) {
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    PnKind kind = pn_element_get_kind(element);
    if (!wanted(kind) || (pn_kind_is_arc(kind) && !(names_a_node(net, pn_element_get_source(element)) &&
                                                    names_a_node(net, pn_element_get_target(element)))))
      continue;
    const PnElement *half = g_hash_table_lookup(halves, element);
    if (half && !pn_arc_is_input(net, element))
      continue;
    PnShape *shape = &scene->shapes[scene->n_shapes++];
    shape->id = g_strdup(pn_element_get_id(element));
    shape->kind = kind;
    shape->form = pn_arc_find_form(net, halves, element);
    shape->back = half ? g_strdup(pn_element_get_id(half)) : NULL;
    pn_shape_describe(shape, element, pn_net_get_timing(net), scope);
    pn_shape_read_geometry(shape, element);
    g_hash_table_insert(scene->by_id, shape->id, shape);
    if (half)
      g_hash_table_insert(scene->by_id, shape->back, shape);
  }
}

static void route_arcs(PnScene *scene, const PnNet *net) {
  for (guint i = scene->first_arc; i < scene->first_node; i++) {
    PnShape *arc = &scene->shapes[i];
    const PnElement *element = pn_net_lookup(net, arc->id);
    arc->source = g_hash_table_lookup(scene->by_id, pn_element_get_source(element));
    arc->target = g_hash_table_lookup(scene->by_id, pn_element_get_target(element));
  }
  pn_shapes_bow_twins(scene->shapes + scene->first_arc, scene->first_node - scene->first_arc);
  for (guint i = scene->first_arc; i < scene->first_node; i++)
    pn_shape_route(&scene->shapes[i]);
}

PnScene *pn_scene_new(const PnNet *net) {
  g_autoptr(PnScope) scope = pn_scope_new(net);
  g_autoptr(GHashTable) halves = pn_net_pair_halves(net);
  PnScene *scene = g_new0(PnScene, 1);
  scene->shapes = g_new0(PnShape, pn_net_get_size(net) + 1);
  scene->by_id = g_hash_table_new(g_str_hash, g_str_equal);
  add_shapes(scene, net, scope, halves, is_note);
  scene->first_arc = scene->n_shapes;
  add_shapes(scene, net, scope, halves, pn_kind_is_arc);
  scene->first_node = scene->n_shapes;
  add_shapes(scene, net, scope, halves, pn_kind_is_node);
  route_arcs(scene, net);
  pn_shapes_place_captions(scene->shapes, scene->n_shapes);
  for (guint i = 0; i < scene->n_shapes; i++)
    enclose(&scene->shapes[i]);
  return scene;
}

void pn_scene_free(PnScene *scene) {
  if (!scene)
    return;
  for (PnShape *shape = scene->shapes; shape < scene->shapes + scene->n_shapes; shape++) {
    g_free(shape->id);
    g_free(shape->back);
    g_free(shape->text);
    for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
      g_free(shape->captions[which].text);
    g_clear_pointer(&shape->bends, g_array_unref);
    g_clear_pointer(&shape->path, g_array_unref);
  }
  g_clear_pointer(&scene->lettering, pn_lettering_free);
  g_hash_table_unref(scene->by_id);
  g_free(scene->shapes);
  g_free(scene);
}

PnBox pn_scene_get_bounds(const PnScene *scene) {
  PnBox bounds = scene->n_shapes > 0 ? PN_BOX_EMPTY : (PnBox){0, 0, 0, 0};
  for (guint i = 0; i < scene->n_shapes; i++)
    bounds = pn_box_join(bounds, scene->shapes[i].box);
  return bounds;
}

const PnShape *pn_scene_get_shapes(const PnScene *scene, guint *n_shapes) {
  *n_shapes = scene->n_shapes;
  return scene->shapes;
}

const PnShape *pn_scene_lookup(const PnScene *scene, const char *id) {
  return id ? g_hash_table_lookup(scene->by_id, id) : NULL;
}

PnLettering *pn_scene_get_lettering(PnScene *scene) {
  if (!scene->lettering)
    scene->lettering = pn_lettering_new();
  return scene->lettering;
}

void pn_scene_move(PnScene *scene, const PnNet *net, GHashTable *ids, PnDamageFunc damage, gpointer data) {
  g_autofree gboolean *moved = g_new0(gboolean, scene->n_shapes + 1);
  GHashTableIter iter;
  gpointer id;
  for (g_hash_table_iter_init(&iter, ids); g_hash_table_iter_next(&iter, &id, NULL);) {
    PnShape *shape = g_hash_table_lookup(scene->by_id, id);
    const PnElement *element = shape ? pn_net_lookup(net, shape->id) : NULL;
    if (element) {
      pn_shape_read_geometry(shape, element);
      moved[shape - scene->shapes] = TRUE;
    }
  }
  for (guint i = 0; i < scene->n_shapes; i++) {
    PnShape *shape = &scene->shapes[i];
    if (!moved[i] &&
        !(shape->path && (moved[shape->source - scene->shapes] || moved[shape->target - scene->shapes])))
      continue;
    PnBox before = shape->box;
    if (shape->path)
      pn_shape_route(shape);
    enclose(shape);
    damage(pn_box_join(before, shape->box), data);
  }
}

static gboolean same_point(PnPoint a, PnPoint b) {
  return a.x == b.x && a.y == b.y;
}

static gboolean look_alike(const PnShape *a, const PnShape *b) {
  if (!b || a->kind != b->kind || a->form != b->form || !same_point(a->centre, b->centre) ||
      a->rotation != b->rotation || a->tokens != b->tokens || a->badge_spot != b->badge_spot ||
      g_strcmp0(a->text, b->text) != 0)
    return FALSE;
  for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
    if (g_strcmp0(a->captions[which].text, b->captions[which].text) != 0 ||
        !same_point(a->captions[which].offset, b->captions[which].offset))
      return FALSE;
  return !a->path || (a->path->len == b->path->len &&
                      memcmp(a->path->data, b->path->data, a->path->len * sizeof(PnPoint)) == 0);
}

static void damage_unmatched(const PnScene *scene, const PnScene *other, PnDamageFunc damage, gpointer data) {
  for (const PnShape *shape = scene->shapes; shape < scene->shapes + scene->n_shapes; shape++)
    if (!look_alike(shape, pn_scene_lookup(other, shape->id)))
      damage(shape->box, data);
}

void pn_scene_compare(const PnScene *a, const PnScene *b, PnDamageFunc damage, gpointer data) {
  damage_unmatched(a, b, damage, data);
  damage_unmatched(b, a, damage, data);
}

/* Lower is better; infinite for a miss. */
static double rank_hit(const PnShape *shape, PnPoint point, double tolerance, PnCaption *caption) {
  *caption = PN_N_CAPTIONS;
  if (pn_kind_is_node(shape->kind) && pn_shape_holds(shape, point, tolerance / 2))
    return 0;
  for (PnCaption which = 0; which < PN_N_CAPTIONS; which++) {
    if (shape->captions[which].text &&
        pn_box_holds(pn_box_grow(pn_shape_get_caption_box(shape, which), 1), point)) {
      *caption = which;
      return 1;
    }
  }
  if (shape->kind == PN_KIND_NOTE)
    return pn_shape_holds(shape, point, 0) ? G_MAXFLOAT : INFINITY;
  double distance = shape->path ? pn_polyline_distance(shape->path, point) : INFINITY;
  return distance <= tolerance + (shape->kind == PN_KIND_FLUID_ARC ? 3 : 0) ? 2 + distance : INFINITY;
}

PnHit pn_scene_hit(const PnScene *scene, PnPoint point, double tolerance) {
  PnHit hit = {NULL, PN_N_CAPTIONS};
  double best = G_MAXDOUBLE;
  for (const PnShape *shape = scene->shapes; shape < scene->shapes + scene->n_shapes; shape++) {
    if (!pn_box_holds(pn_box_grow(shape->box, tolerance), point))
      continue;
    PnCaption caption;
    double rank = rank_hit(shape, point, tolerance, &caption);
    if (rank <= best) {
      best = rank;
      hit = (PnHit){shape, caption};
    }
  }
  return hit;
}

const PnShape *pn_scene_find_node(const PnScene *scene, PnPoint point, double margin) {
  const PnShape *best = NULL;
  for (const PnShape *shape = scene->shapes + scene->first_node; shape < scene->shapes + scene->n_shapes;
       shape++)
    if (pn_box_holds(pn_box_grow(shape->body, margin), point) && pn_shape_holds(shape, point, margin) &&
        (!best || pn_point_distance(shape->centre, point) <= pn_point_distance(best->centre, point)))
      best = shape;
  return best;
}
