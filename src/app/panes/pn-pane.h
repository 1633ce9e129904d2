/* The frame of a result pane. It runs one analysis in a worker and shows the PnResult: facts, method and
 * notes in a column at the left, under the pane's controls; plots and tables at the right, one at a time;
 * badges and the chosen row on the canvas; errors in place of it all.
 *
 * While it is mapped, a small net is solved again after each edit and each change of a control. A large one
 * waits for the button, and its old result is marked stale. */
#pragma once

#include "app/canvas/pn-canvas.h"
#include "app/panes/pn-controls.h"
#include "app/views/pn-graph-view.h"

#define PN_TYPE_PANE (pn_pane_get_type())
G_DECLARE_FINAL_TYPE(PnPane, pn_pane, PN, PANE, GtkWidget)

/* With only `analysis` and `name`, it is a plain pane: a control for each option that has a label. `data` is
 * the pane's own struct. All functions but `run` are called on the main thread. */
typedef struct {
  const PnAnalysisClass *analysis;
  const char *name; /* a fixed word */
  gsize data_size;  /* of its own struct, which starts as zeros */
  /* Adds its controls and its own views. */
  void (*build)(PnPane *pane, PnControls *controls, gpointer data);
  /* Brings the controls in line with the net, before `ask`. Changing them here starts no run. */
  void (*adapt)(const PnNet *net, gpointer data);
  /* Completes or replaces the request that the bound controls have filled. An error shows calmly in place of
   * a result: "The net has no fluid place." */
  gboolean (*ask)(const PnNet *net, PnRequest **request, gpointer data, GError **error);
  /* On a worker, in place of pn_request_run(). `last` is the result on show if it is of this study, or NULL.
   */
  PnResult *(*run)(PnStudy *study, const PnRequest *request, const PnResult *last, PnJob *job,
                   GError **error);
  /* A new result is on show; NULL when there is none any more. Changing controls here starts no run. */
  void (*shown)(PnPane *pane, PnResult *result, gpointer data);
  /* Frees what `data` holds. */
  GDestroyNotify clear;
} PnPaneKind;

/* A net of more markings is large. */
#define PN_MOST_SMALL_STATES 20000
/* On a worker. Explores no further than that. A net with any other fault is not large: its analysis will
 * tell. */
gboolean pn_study_is_large(PnStudy *study, PnJob *job);

PnPane *pn_pane_new(const PnPaneKind *kind, PnDocument *document, PnCanvas *canvas);

/* Puts a wide control, such as a formula, above the views. */
void pn_pane_add_bar(PnPane *self, GtkWidget *bar);
/* Offers a widget of the pane's own beside the result's plots and tables, while it is visible. */
void pn_pane_add_view(PnPane *self, const char *id, const char *title, GtkWidget *view);
/* Fills a view with a graph of the result. */
typedef void (*PnFillDrawingFunc)(PnGraphView *view, const PnResult *result);
/* Offers a drawing, which is laid out only while someone looks at it. */
GtkWidget *pn_pane_add_drawing(PnPane *self, const char *id, const char *title, PnFillDrawingFunc draw);

/* As pressing the button. */
void pn_pane_run(PnPane *self);
/* For `shown`: marks x, such as a moment in time, in the plots with these ids. The list is static. */
void pn_pane_set_marker(PnPane *self, const char *const *plots, double x);
/* Brings the view with this id to the front, now or when a result has it. */
void pn_pane_show_view(PnPane *self, const char *id);

typedef enum {
  PN_PANE_CURRENT, /* the result answers the net and the controls as they are */
  PN_PANE_WORKING,
  PN_PANE_WAITING, /* for the button; any result is stale */
  PN_PANE_FAILED,  /* a message stands in place of a result */
} PnPaneState;

PnPaneState pn_pane_get_state(PnPane *self);
/* Why there is no result, or NULL. */
const GError *pn_pane_get_failure(PnPane *self);
/* NULL if none is on show. */
PnResult *pn_pane_get_result(PnPane *self);
/* The PnPlotView, PnTableView or widget of the pane's own that is in front; or NULL. */
GtkWidget *pn_pane_get_view(PnPane *self);
