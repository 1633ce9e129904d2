/* The geometry of a net's drawing: outlines, arc paths and the places of captions. */
#pragma once

#include "render/net/pn-shape.h"

typedef struct PnScene PnScene;

/* Keeps nothing of the net. A scene may be made on a worker and then handed to another thread. */
PnScene *pn_scene_new(const PnNet *net);
void pn_scene_free(PnScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnScene, pn_scene_free)

/* Around everything drawn; all 0 for an empty net. */
PnBox pn_scene_get_bounds(const PnScene *scene);
/* From the bottom up: notes, arcs, nodes. */
const PnShape *pn_scene_get_shapes(const PnScene *scene, guint *n_shapes);
/* Either half of a read arc gives its one shape. */
const PnShape *pn_scene_lookup(const PnScene *scene, const char *id);
PnLettering *pn_scene_get_lettering(PnScene *scene);

typedef void (*PnDamageFunc)(PnBox box, gpointer data);

/* Follows a change of geometry in the elements whose ids are in the set, and in their arcs, without placing
 * captions anew. Reports where the drawing was and where it is now. */
void pn_scene_move(PnScene *scene, const PnNet *net, GHashTable *ids, PnDamageFunc damage, gpointer data);
/* Reports where two drawings differ. */
void pn_scene_compare(const PnScene *a, const PnScene *b, PnDamageFunc damage, gpointer data);

typedef struct {
  const PnShape *shape; /* NULL if nothing is there */
  PnCaption caption;    /* PN_N_CAPTIONS for the shape itself */
} PnHit;

/* Nodes come before captions, arcs and notes. */
PnHit pn_scene_hit(const PnScene *scene, PnPoint point, double tolerance);

/* The nearest node whose outline, widened by `margin`, holds the point; or NULL. */
const PnShape *pn_scene_find_node(const PnScene *scene, PnPoint point, double margin);
