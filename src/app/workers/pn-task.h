/* One-off work on a worker: opening, saving, exporting, laying out. */
#pragma once

#include "base/pn-job.h"

#include <gtk/gtk.h>

typedef gboolean (*PnTaskFunc)(gpointer data, PnJob *job, GError **error);
/* `error` is NULL on success. */
typedef void (*PnTaskDoneFunc)(GtkWidget *widget, gpointer data, const char *const *notes,
                               const GError *error);

/* If it takes a while, a toast says `doing`, shows its progress and offers to cancel; with NULL there is
 * none. Destroying the widget cancels too. `done` runs unless it was cancelled, and `destroy` always, both on
 * the main thread and once the widget is in a window. The application does not quit before the work has
 * ended. */
void pn_task_run(GtkWidget *widget, const char *doing, PnTaskFunc work, PnTaskDoneFunc done, gpointer data,
                 GDestroyNotify destroy);
