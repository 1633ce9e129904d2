/* What the readers of all dialects share: a net under construction, with the ids that its file uses. */
#pragma once

#include "base/pn-job.h"
#include "formats/import/pn-special-arcs.h"

typedef struct PnImport PnImport;

struct PnImport {
  PnNet *net;
  PnJob *job;
  guint line;       /* where the reader is, for messages */
  gboolean own;     /* the file is ours, so ids, names, faults and geometry stay as they are */
  gboolean reduced; /* something was left out or merged */
  double scale;     /* drawing units in one of the file's */
  char *companion;  /* the name of the file that the lines are in, if that is not the one opened */
  GError *doubt;    /* the refusal of the first unknown data that may change the behaviour */

  /* The habits of a dialect, for its reader to set. */
  gboolean mends_ids;            /* ids may be empty, or shared by a place and a transition */
  gboolean names_in_any_case;    /* expressions go by the names of places, in either case */
  gboolean has_whole_arithmetic; /* see PnTraits */
  /* Gives an arc whose translated weight reads the marking the meaning that it has in the tool. May be NULL.
   */
  void (*adapt_weight)(PnImport *import, PnElement *arc, gboolean is_whole);

  /* The rest is for pn-import.c alone. */
  GStringChunk *texts;
  GHashTable *nodes, *aliases, *reserved, *places, *folded_places, *whole_parameters;
  GHashTable *namesakes; /* from a node to the one before it with the same key */
  GHashTable *special_arcs;
  GArray *arcs, *expressions, *pages;
  GPtrArray *dropped, *doubted;
};

/* `job` may be NULL. */
PnImport *pn_import_new(PnJob *job);
void pn_import_free(PnImport *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnImport, pn_import_free)

/* Fails with PN_ERROR_INPUT, giving the line. */
gboolean pn_import_fail(const PnImport *import, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The refusals that several dialects share. `name` is the node's or the net's. */
gboolean pn_import_refuse_colours(const PnImport *import, const char *name, GError **error);
gboolean pn_import_refuse_delay(const PnImport *import, const char *name, const char *kind, GError **error);
gboolean pn_import_refuse_arc_kind(const PnImport *import, const char *kind, GError **error);
gboolean pn_import_refuse_part(const PnImport *import, const char *name, const char *part, GError **error);
gboolean pn_import_refuse_value(const PnImport *import, const char *what, const char *value, GError **error);
/* Notes that decoration is left out. */
void pn_import_drop(PnImport *import, const char *what);
/* Records that data which may give `topic` is left out. pn-unknown.h tells which data that is. */
void pn_import_doubt(PnImport *import, const char *what, const char *where, const char *topic);

/* Keeps an id that the file uses further down from being made up. */
void pn_import_reserve(PnImport *import, const char *id);
/* Appends an element. Arcs find a node by its `key`, which is also its name if it has none, and its id if it
 * is fit for one. Fails on a repeated key, past the limit of elements, and when cancelled. */
PnElement *pn_import_add(PnImport *import, PnKind kind, const char *key, const char *name, GError **error);
/* The ends are keys, and may be defined later. */
PnElement *pn_import_add_arc(PnImport *import, PnKind kind, const char *id, const char *source,
                             const char *target, GError **error);
void pn_import_mark_arc(PnImport *import, PnElement *arc, PnSpecialArc kind);
/* Sets a field, in the end, from an expression of PIPE or GreatSPN; see pn_translate(). `text` may be NULL.
 */
void pn_import_set_expression(PnImport *import, PnElement *element, PnField field, const char *text,
                              gboolean whole);
/* The same for a parameter, which is `whole` if it is declared an integer. */
PnElement *pn_import_add_parameter(PnImport *import, const char *name, const char *value, gboolean whole,
                                   GError **error);
/* Makes `key` stand for another key. */
gboolean pn_import_add_alias(PnImport *import, const char *key, const char *meaning, GError **error);
/* NULL if there is no such node yet. */
PnElement *pn_import_find(const PnImport *import, const char *key);

/* The part of a text that its offset leads to. */
typedef enum {
  PN_ANCHOR_RIGHT = -1,
  PN_ANCHOR_CENTRE,
  PN_ANCHOR_LEFT,
} PnAnchor;

/* `offset` is from the node's centre, in the file's units. */
void pn_import_place_name(PnImport *import, PnElement *node, PnPoint offset, PnAnchor anchor);
/* Notes that a caption will stand where the renderer chooses, and not where the file has it. */
void pn_import_drop_captions(PnImport *import);
/* Clockwise, from the other tool's upright bar. */
void pn_import_turn(PnElement *transition, double degrees);
/* What is added from now on has coordinates of its own. */
void pn_import_begin_page(PnImport *import);

/* Joins the arcs to their nodes, and resolves the marked ones. For another tool's file it also makes names
 * unique, translates expressions, raises priorities to 1 or more, and tidies the drawing and its names. What
 * is in doubt becomes the net's doubt. */
PnNet *pn_import_finish(PnImport *import, GError **error);
