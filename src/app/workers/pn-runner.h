/* Runs work on a worker thread, one piece at a time, for one owner on the main thread.
 *
 * Properties, read-only: "busy"; "text" and "fraction", the latest progress (negative when unknown). At most
 * one update of these is pending. */
#pragma once

#include "base/pn-job.h"

#include <gtk/gtk.h>

#define PN_TYPE_RUNNER (pn_runner_get_type())
G_DECLARE_FINAL_TYPE(PnRunner, pn_runner, PN, RUNNER, GObject)

typedef struct {
  /* On the worker. Returns the output, or NULL with an error. */
  gpointer (*run)(gpointer input, PnJob *job, GError **error);
  /* On the main thread, unless the work was cancelled. Takes the output; `error` is set if there is none. */
  void (*done)(gpointer owner, gpointer output, const char *const *notes, const GError *error);
  /* Both may be called on any thread, and may be NULL. */
  GDestroyNotify free_input, free_output;
} PnWork;

PnRunner *pn_runner_new(gpointer owner);
/* Cancels the work and drops the reference, so that the owner is never called again. For its dispose(). */
void pn_runner_clear(PnRunner **runner);

/* `work` is static; takes the input. Work that is under way gets a moment to finish and be shown, so that
 * curves move during a drag, and is then cancelled. Of the work that waits meanwhile only the latest runs. */
void pn_runner_start(PnRunner *self, const PnWork *work, gpointer input);
/* Nothing that was started will be reported. */
void pn_runner_cancel(PnRunner *self);
/* Whether something will be reported; within `done`, something newer. */
gboolean pn_runner_is_busy(PnRunner *self);

/* Frees `item`, which may be NULL, on a worker: returning gigabytes to the system takes a while. */
void pn_discard(gpointer item, GDestroyNotify destroy);
/* The runs and discards that have not ended, cancelled ones too. */
guint pn_runner_count_workers(void);

/* A progress bar with its text and a Cancel button, which shows once the runner has been busy for a moment.
 * The button cancels the runner, which then emits "cancelled". */
GtkWidget *pn_progress_new(PnRunner *runner);
