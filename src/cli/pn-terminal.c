#include "cli/pn-terminal.h"

#include "base/pn-memory.h"
#include "formats/pn-replace.h"

#include <glib/gi18n.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#define WIPE_LINE "\r\033[K"
/* Quick commands show no progress. */
#define QUIET_START (G_USEC_PER_SEC / 2)
/* A library call that cannot be cancelled is not waited for longer. */
#define GRACE G_USEC_PER_SEC
/* With less address space than this, not even a thread may start. */
#define LAST_ROOM (10 << 20)

static gint64 start_time;
static gboolean shows_progress;
static sem_t interrupted;
static atomic_int caught; /* the first signal */
static char out_of_memory[512];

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
  atomic_compare_exchange_strong(&caught, &(int){0}, number);
  sem_post(&interrupted);
}

void pn_terminal_yield_to_signal(void) {
  if (caught == 0 || caught == SIGINT)
    return;
  signal(caught, SIG_DFL);
  raise(caught);
}

static gpointer await_interruption(gpointer cancellable) {
  while (sem_wait(&interrupted) != 0)
    continue;
  g_cancellable_cancel(cancellable);
  g_usleep(GRACE);
  pn_save_shut_down();
  pn_terminal_yield_to_signal();
  _exit(PN_STATUS_INTERRUPTED);
}

static void catch_signals(GCancellable *cancellable) {
  static const int numbers[] = {SIGTERM, SIGHUP, SIGPIPE, SIGXCPU, SIGINT};
  sem_init(&interrupted, 0, 0);
  g_thread_unref(g_thread_new("pn-interruption", await_interruption, cancellable));
  for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
    struct sigaction before;
    sigaction(numbers[i], NULL, &before);
    if (before.sa_handler != SIG_IGN || numbers[i] == SIGINT) /* nohup still works */
      sigaction(numbers[i], &(struct sigaction){.sa_handler = pass_on, .sa_flags = SA_RESTART}, NULL);
  }
}

static void exit_if_out_of_memory(gboolean surely) {
  PnAddressSpace space;
  if (!surely && !(pn_memory_get_address_space(&space) && space.room < LAST_ROOM))
    return;
  G_GNUC_UNUSED ssize_t written = write(STDERR_FILENO, out_of_memory, strlen(out_of_memory));
  _exit(PN_STATUS_NO_ANSWER);
}

static void on_log(const char *domain, GLogLevelFlags level, const char *message, gpointer data) {
  if (level & G_LOG_LEVEL_ERROR)
    exit_if_out_of_memory(strstr(message, "failed to allocate") != NULL);
  g_log_default_handler(domain, level, message, data);
}

static void on_crash(int number) {
  exit_if_out_of_memory(FALSE);
  raise(number);
}

/* Only large allocations ask pn_job_reserve() first. Where another fails, GLib and GMP abort, and some
 * libraries go on with a null pointer. */
static void catch_failed_allocations(void) {
  static const int numbers[] = {SIGABRT, SIGTRAP, SIGSEGV};
  g_snprintf(out_of_memory, sizeof out_of_memory, "penstock-cli: %s\n",
             _("Not enough memory: the system refuses more. See whether ulimit -v or -d sets a limit."));
  g_log_set_default_handler(on_log, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(numbers) && pn_memory_get_address_space(&(PnAddressSpace){0}); i++)
    sigaction(numbers[i], &(struct sigaction){.sa_handler = on_crash, .sa_flags = SA_RESETHAND}, NULL);
}

PnJob *pn_terminal_start_job(void) {
  catch_failed_allocations();
  GCancellable *cancellable = g_cancellable_new(); /* the watching thread keeps it */
  start_time = g_get_monotonic_time();
  catch_signals(cancellable);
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
