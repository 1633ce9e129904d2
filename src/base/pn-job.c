#include "base/pn-job.h"

#include "base/pn-error.h"
#include "base/pn-memory.h"

#include <glib/gi18n.h>

#define REPORT_INTERVAL (G_USEC_PER_SEC / 20)
#define MOST_NOTES 100
/* Of a limited address space, threads may take a quarter, and an eighth is kept for all that is too small to
 * ask for. */
#define THREADS_SHARE 4
#define SPARE_SHARE 8

struct PnJob {
  GCancellable *cancellable;
  PnProgressFunc progress;
  gpointer progress_data;
  guint64 max_states, max_memory;
  guint threads;
  GMutex lock; /* over what follows */
  gint64 next_report;
  GPtrArray *notes;
};

PnJob *pn_job_new(GCancellable *cancellable) {
  PnJob *job = g_new0(PnJob, 1);
  job->cancellable = cancellable != NULL ? g_object_ref(cancellable) : NULL;
  job->max_states = G_MAXUINT64;
  job->max_memory = pn_memory_get_resident() + pn_memory_get_available() / 4 * 3;
  pn_job_set_threads(job, g_get_num_processors());
  job->notes = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  g_mutex_init(&job->lock);
  return job;
}

void pn_job_free(PnJob *job) {
  if (job == NULL)
    return;
  g_clear_object(&job->cancellable);
  g_ptr_array_unref(job->notes);
  g_mutex_clear(&job->lock);
  g_free(job);
}

void pn_job_set_progress_func(PnJob *job, PnProgressFunc func, gpointer data) {
  job->progress = func;
  job->progress_data = data;
}

void pn_job_set_max_states(PnJob *job, guint64 states) {
  job->max_states = states;
}

void pn_job_set_max_memory(PnJob *job, guint64 bytes) {
  job->max_memory = bytes;
}

void pn_job_set_threads(PnJob *job, guint threads) {
  PnAddressSpace space;
  if (pn_memory_get_address_space(&space))
    threads = MIN(threads, space.limit / THREADS_SHARE / PN_BLAS_BUFFER_BYTES);
  job->threads = MAX(threads, 1);
}

guint64 pn_job_get_max_states(const PnJob *job) {
  return job->max_states;
}

guint64 pn_job_get_max_memory(const PnJob *job) {
  return job->max_memory;
}

guint pn_job_get_threads(const PnJob *job) {
  return job->threads;
}

GCancellable *pn_job_get_cancellable(const PnJob *job) {
  return job->cancellable;
}

gboolean pn_job_check(PnJob *job, GError **error) {
  if (job != NULL && g_cancellable_is_cancelled(job->cancellable))
    return pn_fail(error, PN_ERROR_CANCELLED, _("Cancelled."));
  return TRUE;
}

gboolean pn_job_progress(PnJob *job, double fraction, GError **error, const char *format, ...) {
  if (job != NULL && job->progress != NULL && g_mutex_trylock(&job->lock)) {
    gint64 now = g_get_monotonic_time();
    if (now >= job->next_report) {
      va_list arguments;
      va_start(arguments, format);
      g_autofree char *text = g_strdup_vprintf(format, arguments);
      va_end(arguments);
      job->next_report = now + REPORT_INTERVAL;
      job->progress(text, MIN(fraction, 1), job->progress_data);
    }
    g_mutex_unlock(&job->lock);
  }
  return pn_job_check(job, error);
}

static char *format_size(double bytes) {
  return g_format_size_full((guint64)MIN(bytes, 1e19), G_FORMAT_SIZE_IEC_UNITS);
}

gboolean pn_job_reserve_addresses(double bytes, const char *what, GError **error) {
  PnAddressSpace space;
  if (!pn_memory_get_address_space(&space))
    return TRUE;
  double needed = ((double)(space.limit - space.room) + bytes) / (1 - 1.0 / SPARE_SHARE);
  if (needed <= (double)space.limit)
    return TRUE;
  g_autofree char *need = format_size(needed), *limit = format_size((double)space.limit);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("Not enough memory for %s: at least %s of address space is needed, and ulimit allows %s."),
                 what, need, limit);
}

gboolean pn_job_reserve(PnJob *job, double bytes, const char *what, GError **error) {
  if (job == NULL)
    return TRUE;
  double needed = (double)pn_memory_get_resident() + bytes;
  if (needed <= (double)job->max_memory)
    return pn_job_reserve_addresses(bytes, what, error);
  g_autofree char *need = format_size(needed), *limit = format_size((double)job->max_memory);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("Not enough memory for %s: at least %s is needed, and the limit is %s."), what, need,
                 limit);
}

void pn_job_note(PnJob *job, const char *format, ...) {
  if (job == NULL)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *note = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  g_mutex_lock(&job->lock);
  if (job->notes->len <= MOST_NOTES && !g_ptr_array_find_with_equal_func(job->notes, note, g_str_equal, NULL))
    g_ptr_array_add(job->notes,
                    g_strdup(job->notes->len < MOST_NOTES ? note : _("Further notes are left out.")));
  g_mutex_unlock(&job->lock);
}

GStrv pn_job_take_notes(PnJob *job) {
  g_mutex_lock(&job->lock);
  GStrv notes = job->notes->len > 0 ? (GStrv)g_ptr_array_steal(job->notes, NULL) : g_new0(char *, 1);
  g_mutex_unlock(&job->lock);
  return notes;
}

guint pn_job_count_notes(PnJob *job) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->lock);
  return job->notes->len;
}

GStrv pn_job_copy_notes(PnJob *job, guint first) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->lock);
  return first < job->notes->len ? g_strdupv((GStrv)job->notes->pdata + first) : g_new0(char *, 1);
}
