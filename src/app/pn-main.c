#include "app/shell/pn-application.h"
#include "base/pn-init.h"
#include "formats/pn-replace.h"

#include <glib-unix.h>

/* For a worker that cannot be cancelled. */
#define GRACE_SECONDS 5

static gboolean give_up(gpointer data) {
  pn_save_shut_down();
  _exit(EXIT_FAILURE);
}

/* At logout there is no time to ask. Destroying the windows writes the drafts that are due, and cancels
 * the exports. A second signal must not cut that short. */
static gboolean on_terminate(gpointer application) {
  for (GList *windows; (windows = gtk_application_get_windows(application));)
    gtk_window_destroy(windows->data);
  g_timeout_add_seconds(GRACE_SECONDS, give_up, NULL);
  return G_SOURCE_CONTINUE;
}

int main(int argc, char **argv) {
  pn_init();
  g_autoptr(GApplication) application = pn_application_new();
  const int signals[] = {SIGTERM, SIGINT, SIGHUP};
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
    g_unix_signal_add(signals[i], on_terminate, application);
  return g_application_run(application, argc, argv);
}
