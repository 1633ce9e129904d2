#pragma once

#include "app/panes/pn-chooser.h"
#include "app/panes/pn-facts.h"
#include "app/panes/pn-pane.h"
#include "app/pn-runner.h"

/* The domain of a failure that is no fault: the pane only lacks something to work on. */
#define PN_PANE_HINT g_quark_from_static_string("pn-pane-hint")

/* What the chooser offers under one title: a plot, a table, both, or a widget of the pane's own. */
typedef struct {
  char *id, *title;
  PnPlot *plot; /* these two belong to the result */
  PnTable *table;
  GtkWidget *plot_view, *table_view; /* made when first needed */
  GtkWidget *own;
  PnFillDrawingFunc draw; /* if that is a drawing */
} PnTopic;

struct _PnPane {
  GtkWidget parent_instance;
  GtkWidget *controls_column, *centre, *facts_column;
  GtkGrid *controls;
  GtkBox *header, *chooser_box, *bars;
  GtkWidget *stale_label, *button, *forms, *table_button, *badge_button, *unfocus_button, *progress;
  GtkStack *stack;
  GtkWidget *message_page, *message_icon, *message_label, *message_button, *simulate_button;
  PnFacts *facts;
  PnChooser *chooser;
  int n_controls;

  const PnPaneKind *kind;
  gpointer data;
  PnDocument *document;
  PnCanvas *canvas;
  PnRunner *runner;
  guint idle;
  gboolean quiet;     /* the kind is changing its own controls */
  gboolean outdated;  /* the net or a control changed since the last run began */
  gboolean large;     /* the net, when last looked at */
  gboolean asked_for; /* the run under way is a long one that the user started, and survives edits */

  PnResult *result;
  gboolean stale, partial;
  gboolean dimmed; /* it has been stale for long enough to say so */
  GError *failure;

  GHashTable *topics; /* by id */
  GPtrArray *offered; /* of those, in order */
  GPtrArray *own_topics;
  char *wanted; /* the id that the user chose last */
  char *marked_axis;
  double marker;
  PnTopic *topic;  /* in front, or NULL */
  GtkWidget *view; /* its widget */
};

/* pn-pane-run.c: when to run. */
void pn_pane_start_watching(PnPane *self);
void pn_pane_stop_watching(PnPane *self);

/* pn-pane.c: shows the buttons and the message that go with the state. */
void pn_pane_show_state(PnPane *self);

/* pn-pane-views.c */
void pn_pane_init_views(PnPane *self);
/* Offers what the result has, and fills the view in front. */
void pn_pane_offer_views(PnPane *self);

/* pn-pane-overlay.c: puts the chosen row or state, or else the badges, on the canvas. */
void pn_pane_decorate(PnPane *self);
void pn_pane_choose_nothing(PnPane *self);
