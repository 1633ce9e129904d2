/* A small state graph, laid out, for the screen and for files. Immutable. */
#pragma once

#include "explore/pn-space.h"
#include "render/pn-lettering.h"
#include "render/pn-net-palette.h"
#include "render/pn-picture.h"

#define PN_MAX_DRAWN_STATES 150
#define PN_MAX_DRAWN_EDGES 600

typedef struct {
  PnSpace *space;          /* whose markings the states' origins are */
  PnGraph *graph;          /* the space's own, or a view or quotient of it */
  const guint32 *class_of; /* by state, or NULL: class k has a colour and the mark K(k + 1) */
  gboolean quotient;       /* state k is class k */
} PnGraphSource;

/* All edges from one state to another. */
typedef struct {
  guint32 source, target;
  char *text;
  PnPoint label;
  GArray *line; /* a polyline, from outline to outline */
} PnDrawnLink;

typedef struct PnGraphDrawing PnGraphDrawing;

/* A PN_ERROR_LIMIT, in constant time, if there are too many states or edges to draw. */
gboolean pn_graph_is_drawable(const PnGraph *graph, GError **error);

/* Blocks while it is laid out. Where `earlier`, which may be NULL, has the same shape, everything stays in
 * its place. Keeps nothing of the source. */
PnGraphDrawing *pn_graph_drawing_new(const PnGraphSource *source, const PnGraphDrawing *earlier, PnJob *job,
                                     GError **error);
PnGraphDrawing *pn_graph_drawing_ref(PnGraphDrawing *drawing);
void pn_graph_drawing_unref(PnGraphDrawing *drawing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnGraphDrawing, pn_graph_drawing_unref)

guint32 pn_graph_drawing_get_n_states(const PnGraphDrawing *drawing);
PnBox pn_graph_drawing_get_bounds(const PnGraphDrawing *drawing);
PnBox pn_graph_drawing_get_box(const PnGraphDrawing *drawing, guint32 state);
const PnDrawnLink *pn_graph_drawing_get_links(const PnGraphDrawing *drawing, guint *n_links);
/* The state there, or PN_NO_STATE. */
guint32 pn_graph_drawing_pick(const PnGraphDrawing *drawing, PnPoint point);
/* Its name, its whole marking and its kind, a line each. */
const char *pn_graph_drawing_describe(const PnGraphDrawing *drawing, guint32 state);

typedef struct {
  PnNetStyle style;
  guint32 chosen;    /* or PN_NO_STATE; its edges stand out */
  const GArray *lit; /* of guint32, or NULL */
} PnGraphLook;

/* Vanishing states are dashed, dead ones have a double outline, and an arrow leads into the first. */
void pn_graph_drawing_draw(const PnGraphDrawing *drawing, cairo_t *cr, PnLettering *lettering,
                           const PnGraphLook *look);
/* For a paper. It borrows the drawing. */
PnPicture pn_graph_drawing_get_picture(const PnGraphDrawing *drawing);
