/* What the views of plots, tables and graphs share: a strip of tools, and exporting and copying in a worker.
 *
 * Actions: "viewer.export", which asks for a file, and "viewer.copy". */
#pragma once

#include "app/document/pn-document.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"
#include "render/pn-picture.h"

#define PN_TYPE_VIEWER (pn_viewer_get_type())
G_DECLARE_DERIVABLE_TYPE(PnViewer, pn_viewer, PN, VIEWER, GtkWidget)

struct _PnViewerClass {
  GtkWidgetClass parent_class;
  const PnFileType *file_types;
  /* A word for the file's name; NULL while nothing is on show. */
  const char *(*get_id)(PnViewer *self);
  /* What is on show, for a worker. */
  gpointer (*capture)(PnViewer *self);
  /* The rest run on the worker. A class has either get_picture or get_text. */
  GDestroyNotify free_capture;
  gboolean (*write)(gpointer capture, GFile *file, PnJob *job, GError **error);
  PnPicture (*get_picture)(gpointer capture);
  GBytes *(*get_text)(gpointer capture, PnJob *job, GError **error);
};

/* Exports of the viewers within `container` are named after the document. */
void pn_viewer_name_exports(GtkWidget *container, PnDocument *document);

/* For subclasses. */

void pn_viewer_set_content(PnViewer *self, GtkWidget *content);
/* `tool` is a button or a menu button, `icon` may be NULL, and `title` is translated. Returns the tool. */
GtkWidget *pn_viewer_add_tool(PnViewer *self, GtkWidget *tool, const char *icon, const char *title);
/* Shows the runner's progress over the content. */
void pn_viewer_watch(PnViewer *self, PnRunner *runner);
/* To be called when get_id() may have another answer. */
void pn_viewer_update(PnViewer *self);

/* A drawing area that takes the focus, and is drawn again when the theme changes. */
GtkWidget *pn_viewer_new_area(PnViewer *self, GtkDrawingAreaDrawFunc draw);
/* Adds the controller to the widget and returns it. */
gpointer pn_viewer_add_controller(GtkWidget *widget, gpointer controller);
/* Calls `magnify` for each bit of a pinch on the area, with the point between the fingers. */
typedef void (*PnMagnifyFunc)(gpointer viewer, PnPoint centre, double factor);
void pn_viewer_add_pinch(PnViewer *self, GtkWidget *area, PnMagnifyFunc magnify);
/* By how much a scroll event magnifies. */
double pn_viewer_get_zoom_factor(GtkEventControllerScroll *scroll, double dy);
