/* One element of a net as it is drawn: its outline, texts and path. */
#pragma once

#include "model/pn-arc-form.h"
#include "model/pn-scope.h"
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

  PnArcForm form;
  char *back; /* a read arc is the shape of its input half, and this is the id of the other; else NULL */
  PnShape *source, *target;
  GArray *bends; /* of PnPoint; may be NULL */
  double bow;    /* how far its middle stands aside, to keep clear of its twins */
  GArray *path;  /* a polyline from outline to outline */

  PnBox body; /* without the captions */
  PnBox box;
};

/* Sets the texts, the tokens and the size. */
void pn_shape_describe(PnShape *shape, const PnElement *element, PnTiming timing, const PnScope *scope);
/* Sets the position or the bends, and the captions that are pinned. */
void pn_shape_read_geometry(PnShape *shape, const PnElement *element);
/* Bows apart the straight arcs that join the same two nodes. */
void pn_shapes_bow_twins(PnShape *arcs, guint n_arcs);
/* Sets an arc's path, centre and body from its ends. */
void pn_shape_route(PnShape *arc);

/* Half the size of a node whose label is short, or of an empty note. */
PnPoint pn_shape_get_usual_half(PnKind kind);
/* Where the line from a node's centre to the point crosses its outline. */
PnPoint pn_shape_find_edge(const PnShape *node, PnPoint towards);
/* Whether the point is within the outline of a node or note, widened by `margin`. */
gboolean pn_shape_holds(const PnShape *shape, PnPoint point, double margin);
PnBox pn_shape_get_caption_box(const PnShape *shape, PnCaption caption);

#define PN_MAX_TOKEN_DOTS 5
/* Where one of that many dots lies, from the centre of its place. */
PnPoint pn_token_get_offset(guint index, guint n_tokens);
