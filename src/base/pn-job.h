/* What a long computation needs from its caller: cancellation, progress, limits and a place for notes.
 * All functions but the setters may be called from any thread. */
#pragma once

#include <gio/gio.h>

typedef struct PnJob PnJob;

/* Called on a worker, at most about twenty times a second. fraction is negative when unknown. */
typedef void (*PnProgressFunc)(const char *text, double fraction, gpointer data);

/* By default a job may use every core and three quarters of the available memory. Under ulimit -v or -d it
 * gets no more threads than there is room for.  */
PnJob *pn_job_new(GCancellable *cancellable);
void pn_job_free(PnJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnJob, pn_job_free)

void pn_job_set_progress_func(PnJob *job, PnProgressFunc func, gpointer data);
void pn_job_set_max_states(PnJob *job, guint64 states);
void pn_job_set_max_memory(PnJob *job, guint64 bytes);
void pn_job_set_threads(PnJob *job, guint threads);
guint64 pn_job_get_max_states(const PnJob *job);
guint64 pn_job_get_max_memory(const PnJob *job);
guint pn_job_get_threads(const PnJob *job);
GCancellable *pn_job_get_cancellable(const PnJob *job);

/* FALSE, with PN_ERROR_CANCELLED, once the job is cancelled. A few nanoseconds. */
gboolean pn_job_check(PnJob *job, GError **error);

/* pn_job_check() that also reports progress. The text is formatted only when a report is due. */
gboolean pn_job_progress(PnJob *job, double fraction, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Whether `bytes` more fit beside what the process holds now. Ask before each large allocation; the
 * PN_ERROR_LIMIT names `what`, a translated noun phrase. Some microseconds. */
gboolean pn_job_reserve(PnJob *job, double bytes, const char *what, GError **error);
/* The part of that which ulimit -v and -d decide, for a mapping that stays mostly untouched. */
gboolean pn_job_reserve_addresses(double bytes, const char *what, GError **error);

/* A remark for the user that does not stop the job. Repeats are dropped. */
void pn_job_note(PnJob *job, const char *format, ...) G_GNUC_PRINTF(2, 3);
GStrv pn_job_take_notes(PnJob *job);
guint pn_job_count_notes(PnJob *job);
/* The notes from that one on. */
GStrv pn_job_copy_notes(PnJob *job, guint first);
