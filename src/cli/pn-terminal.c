#include "cli/pn-terminal.h"

#include "cli/pn-status.h"

#include <glib/gi18n.h>
#include <semaphore.h>
#include <signal.h>
#include <unistd.h>

#define WIPE_LINE "\r\033[K"
/* Quick commands show no progress. */
#define QUIET_START (G_USEC_PER_SEC / 2)
/* A library call that cannot be cancelled is not waited for longer. */
#define GRACE G_USEC_PER_SEC

static gint64 start_time;
static gboolean shows_progress;
static sem_t interrupted;

static void put_text(FILE *stream, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autoptr(GString) plain = g_string_new(NULL);
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(plain, g_unichar_iscntrl(character) ? ' ' : character);
  }
  const char *charset;
  g_autofree char *converted =
      g_get_charset(&charset)
          ? NULL
          : g_convert_with_fallback(plain->str, -1, charset, "UTF-8", "?", NULL, NULL, NULL);
  fputs(converted != NULL ? converted : plain->str, stream);
}

void pn_terminal_put_line(FILE *stream, const char *text) {
  put_text(stream, text);
  fputc('\n', stream);
}

static void show_progress(const char *text, double fraction, gpointer data) {
  if (g_get_monotonic_time() - start_time < QUIET_START)
    return;
  shows_progress = TRUE;
  fputs(WIPE_LINE, stderr);
  if (fraction >= 0)
    fprintf(stderr, "%3.0f%%  ", 100 * fraction);
  put_text(stderr, text);
}

/* A signal handler may do next to nothing, so it wakes a thread. */
static void pass_on(int number) {
  sem_post(&interrupted);
}

static gpointer await_interruption(gpointer cancellable) {
  while (sem_wait(&interrupted) != 0)
    continue;
  g_cancellable_cancel(cancellable);
  g_usleep(GRACE);
  _exit(PN_STATUS_INTERRUPTED);
}

PnJob *pn_terminal_start_job(void) {
  GCancellable *cancellable = g_cancellable_new(); /* the watching thread keeps it */
  start_time = g_get_monotonic_time();
  sem_init(&interrupted, 0, 0);
  g_thread_unref(g_thread_new("pn-interruption", await_interruption, cancellable));
  sigaction(SIGINT, &(struct sigaction){.sa_handler = pass_on, .sa_flags = SA_RESTART}, NULL);
  PnJob *job = pn_job_new(cancellable);
  if (isatty(STDERR_FILENO))
    pn_job_set_progress_func(job, show_progress, NULL);
  return job;
}

void pn_terminal_show_notes(PnJob *job) {
  g_auto(GStrv) notes = pn_job_take_notes(job);
  if (shows_progress)
    fputs(WIPE_LINE, stderr);
  shows_progress = FALSE;
  for (GStrv note = notes; *note != NULL; note++) {
    g_autofree char *line = g_strdup_printf(_("Note: %s"), *note);
    pn_terminal_put_line(stderr, line);
  }
}
