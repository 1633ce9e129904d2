/* The geometry of a net's drawing: outlines, arc paths and the places of captions. */
#pragma once

#include "model/pn-net.h"
#include "render/pn-lettering.h"

/* Lights, badges and the selection reach this far past a shape's box. */
#define PN_SHAPE_MARGIN 16.0
/* Badges are wider, and so reach further sideways. */
#define PN_BADGE_REACH 110.0

typedef struct {
  char *text; /* NULL if there is none */
  PnPoint size;
  PnPoint offset; /* from the shape's centre to its own */
  gboolean pinned;
} PnShapeCaption;

typedef struct PnShape PnShape;

/* A node, a note or an arc. */
struct PnShape {
  char *id;
  PnKind kind;
  PnPoint centre; /* of an arc: halfway along */
  PnPoint half;   /* half the size, before rotation */
  int rotation;
  char *text;    /* inside: a label or a note; may be NULL */
  gint64 tokens; /* negative if they have no value */
  PnShapeCaption captions[PN_N_CAPTIONS];
  guint badge_spot; /* for pn_shape_get_badge_box() */

  PnShape *source, *target;
  GArray *bends; /* of PnPoint; may be NULL */
  double bow;    /* how far its middle stands aside, to keep clear of its twins */
  GArray *path;  /* a polyline from outline to outline */

  PnBox body; /* without the captions */
  PnBox box;
};

typedef struct PnScene PnScene;

/* Keeps nothing of the net. A scene may be made on a worker and then handed to another thread. */
PnScene *pn_scene_new(const PnNet *net);
void pn_scene_free(PnScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnScene, pn_scene_free)

/* Around everything drawn; all 0 for an empty net. */
PnBox pn_scene_get_bounds(const PnScene *scene);
/* From the bottom up: notes, arcs, nodes. */
const PnShape *pn_scene_get_shapes(const PnScene *scene, guint *n_shapes);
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

/* Half the size of a node whose label is short, or of an empty note. */
PnPoint pn_shape_get_usual_half(PnKind kind);
/* Where the line from a node's centre to the point crosses its outline. */
PnPoint pn_shape_find_edge(const PnShape *node, PnPoint towards);
/* Whether the point is within the outline of a node or note, widened by `margin`. */
gboolean pn_shape_holds(const PnShape *shape, PnPoint point, double margin);
PnBox pn_shape_get_caption_box(const PnShape *shape, PnCaption caption);
/* Where a badge of that width, at most PN_BADGE_REACH, hides least. */
PnBox pn_shape_get_badge_box(const PnShape *shape, double width);

#define PN_MAX_TOKEN_DOTS 5
/* Where one of that many dots lies, from the centre of its place. */
PnPoint pn_token_get_offset(guint index, guint n_tokens);
