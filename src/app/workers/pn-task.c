#include "app/workers/pn-task.h"

#include "app/widgets/pn-dialogs.h"

#include <glib/gi18n.h>

/* How long work runs before a toast appears, and how often that is brought up to date. */
#define PATIENCE_MS 500
#define RETRY_MS 50

typedef struct {
  GtkWidget *widget;
  PnTaskFunc work;
  PnTaskDoneFunc done;
  gpointer data;
  GDestroyNotify destroy;
  GCancellable *cancellable;
  PnJob *job;
  GError *error;
  char *doing;
  GMutex lock; /* over the progress */
  char *progress;
  guint timer;
  AdwToast *toast;
  gconstpointer toast_root; /* only compared */
  GApplication *application;
} Task;

static void on_progress(const char *text, double fraction, gpointer data) {
  Task *task = data;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&task->lock);
  g_free(task->progress);
  task->progress = g_strdup(text);
}

static char *make_title(Task *task) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&task->lock);
  return task->progress ? g_markup_printf_escaped("%s… %s", task->doing, task->progress)
                        : g_markup_printf_escaped("%s…", task->doing);
}

static void drop_toast(Task *task) {
  if (task->toast)
    adw_toast_dismiss(task->toast);
  g_clear_object(&task->toast);
}

static gboolean on_slow(gpointer data) {
  Task *task = data;
  g_autofree char *title = make_title(task);
  GtkRoot *root = g_cancellable_is_cancelled(task->cancellable) ? NULL : gtk_widget_get_root(task->widget);
  /* The toast follows a tab to another window. */
  if (root != task->toast_root)
    drop_toast(task);
  task->toast_root = root;
  if (task->toast) {
    adw_toast_set_title(task->toast, title);
  } else if (root) {
    task->toast = g_object_new(ADW_TYPE_TOAST, "title", title, "timeout", 0, "button-label", _("_Cancel"),
                               "priority", ADW_TOAST_PRIORITY_HIGH, NULL);
    g_signal_connect_object(task->toast, "button-clicked", G_CALLBACK(g_cancellable_cancel),
                            task->cancellable, G_CONNECT_SWAPPED);
    pn_toast_show(task->widget, task->toast);
  }
  return G_SOURCE_CONTINUE;
}

static void run(GTask *thread, gpointer source, gpointer data, GCancellable *cancellable) {
  Task *task = data;
  task->work(task->data, task->job, &task->error);
  g_task_return_boolean(thread, TRUE);
}

/* A tab that is being dragged is in no window, so the outcome waits for it to land. */
static gboolean report(gpointer data) {
  Task *task = data;
  gboolean wanted = !g_cancellable_is_cancelled(task->cancellable);
  if (wanted && !gtk_widget_get_root(task->widget))
    return G_SOURCE_CONTINUE;
  g_auto(GStrv) notes = pn_job_take_notes(task->job);
  if (wanted)
    task->done(task->widget, task->data, (const char *const *)notes, task->error);
  if (task->destroy)
    task->destroy(task->data);
  pn_job_free(task->job);
  g_clear_error(&task->error);
  g_object_unref(task->cancellable);
  g_free(task->doing);
  g_free(task->progress);
  g_mutex_clear(&task->lock);
  g_free(task);
  return G_SOURCE_REMOVE;
}

static void on_finished(GObject *source, GAsyncResult *result, gpointer data) {
  Task *task = data;
  g_autoptr(GApplication) application = task->application;
  g_clear_handle_id(&task->timer, g_source_remove);
  drop_toast(task);
  if (report(task) == G_SOURCE_CONTINUE)
    g_timeout_add(RETRY_MS, report, task);
  if (application)
    g_application_release(application);
}

void pn_task_run(GtkWidget *widget, const char *doing, PnTaskFunc work, PnTaskDoneFunc done, gpointer data,
                 GDestroyNotify destroy) {
  Task *task = g_memdup2(&(Task){widget, work, done, data, destroy, g_cancellable_new()}, sizeof(Task));
  task->job = pn_job_new(task->cancellable);
  task->doing = g_strdup(doing);
  g_mutex_init(&task->lock);
  pn_job_set_progress_func(task->job, on_progress, task);
  g_signal_connect_object(widget, "destroy", G_CALLBACK(g_cancellable_cancel), task->cancellable,
                          G_CONNECT_SWAPPED);
  if (doing)
    task->timer = g_timeout_add(PATIENCE_MS, on_slow, task);
  if (g_set_object(&task->application, g_application_get_default()))
    g_application_hold(task->application);
  g_autoptr(GTask) thread = g_task_new(NULL, NULL, on_finished, task);
  g_task_set_task_data(thread, task, NULL);
  g_task_run_in_thread(thread, run);
}
