/* The frame of a result pane. It runs one analysis in a worker and shows the PnResult: facts, method and
 * notes in a column at the left, under the pane's controls; plots and tables at the right, one at a time;
 * badges and the chosen row on the canvas; errors in place of it all.
 *
 * While it is mapped, a small net is solved again after each edit and each change of a control. A large one
 * waits for the button, and its old result is marked stale. */
#pragma once

#include "analysis/pn-result.h"
#include "app/canvas/pn-canvas.h"
#include "app/views/pn-graph-view.h"

#define PN_TYPE_PANE (pn_pane_get_type())
G_DECLARE_FINAL_TYPE(PnPane, pn_pane, PN, PANE, GtkWidget)

typedef PnResult *(*PnAnalysisFunc)(PnStudy *study, gconstpointer request, PnJob *job, GError **error);

/* What makes one pane differ from another. Only `name` and `run` are required. `data` is the pane's own
 * struct. All functions but `run` are called on the main thread. */
typedef struct {
  const char *name;   /* a fixed word */
  gsize data_size;    /* of its own struct, which starts as zeros */
  const char *order;  /* ids of the views that come first, separated by spaces; then plots, then tables */
  const char *button; /* marked with N_(), with a mnemonic; by default "Solve" */
  gboolean prefers_tables; /* where a table and a plot share an id or a title */
  gboolean partial; /* of a large net it gives a part of its result at once, under a limit on the states */
  gboolean chooses_first_row; /* of each table, as it comes to the front */
  gboolean manual;            /* it explores no markings, and runs only when the button is pressed */

  /* Brings the controls in line with the net, before `ask`. Changing them here starts no run. */
  void (*adapt)(PnPane *pane, const PnNet *net, gpointer data);
  /* Reads the controls into a new request, which shares nothing with them. NULL, with an error, shows the
   * message calmly in place of a result: "The net has no fluid place." */
  gpointer (*ask)(PnPane *pane, gpointer data, GError **error);
  GDestroyNotify free_request; /* by default g_free() */
  PnAnalysisFunc run;          /* on a worker */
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

/* `kind` is static. */
PnPane *pn_pane_new(const PnPaneKind *kind, PnDocument *document, PnCanvas *canvas);
gpointer pn_pane_get_data(PnPane *self);
PnDocument *pn_pane_get_document(PnPane *self);

/* Puts a control in the left column, under the translated label unless that is NULL. Hiding the control hides
 * its label. pn-controls.h has ready-made ones. */
void pn_pane_add_control(PnPane *self, const char *label, GtkWidget *control);
/* Puts a wide control, such as a formula, above the views. */
void pn_pane_add_bar(PnPane *self, GtkWidget *bar);
/* Offers a widget of the pane's own beside the result's plots and tables, while it is visible. */
void pn_pane_add_view(PnPane *self, const char *id, const char *title, GtkWidget *view);
/* Fills a view with a graph of the result. */
typedef void (*PnFillDrawingFunc)(PnGraphView *view, const PnResult *result);
/* Offers a drawing, which is laid out only while someone looks at it. */
GtkWidget *pn_pane_add_drawing(PnPane *self, const char *id, const char *title, PnFillDrawingFunc draw);

/* A control changed, so the result is out of date. */
void pn_pane_changed(PnPane *self);
/* As pressing the button. */
void pn_pane_run(PnPane *self);
/* For `shown`: marks x, such as a moment in time, in the plots whose x axis has this title. */
void pn_pane_set_marker(PnPane *self, const char *x_title, double x);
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
