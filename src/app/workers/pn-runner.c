#include "app/workers/pn-runner.h"

/* How long superseded work may have run in all before it is cancelled. */
#define PATIENCE_MS 250
/* A library call may ignore cancellation for a while. Past this many such runs, new work waits. */
#define MOST_ABANDONED 2

typedef struct {
  const PnWork *work;
  gpointer input, output;
  GError *error;
  GStrv notes;
  GCancellable *cancellable;
  gint64 started;
  PnRunner *runner; /* for the main thread alone; NULL once the run has ended */
  GMutex lock;      /* over the progress */
  char *text;       /* not NULL exactly while an update is pending */
  double fraction;
} Run;

struct _PnRunner {
  GObject parent_instance;
  gpointer owner;
  Run *current;
  guint n_abandoned;
  const PnWork *next_work;
  gpointer next_input;
  guint deadline;
  gboolean busy;
  char *text;
  double fraction;
};

G_DEFINE_FINAL_TYPE(PnRunner, pn_runner, G_TYPE_OBJECT)

enum {
  PROP_BUSY = 1,
  PROP_TEXT,
  PROP_FRACTION,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];
static int n_workers;

typedef struct {
  gpointer item;
  GDestroyNotify destroy;
} Rubbish;

static void throw_away(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  g_autofree Rubbish *rubbish = data;
  rubbish->destroy(rubbish->item);
  g_atomic_int_add(&n_workers, -1);
  g_task_return_boolean(task, TRUE);
}

void pn_discard(gpointer item, GDestroyNotify destroy) {
  if (item == NULL || destroy == NULL)
    return;
  g_autoptr(GTask) task = g_task_new(NULL, NULL, NULL, NULL);
  g_task_set_task_data(task, g_memdup2(&(Rubbish){item, destroy}, sizeof(Rubbish)), NULL);
  g_atomic_int_inc(&n_workers);
  g_task_run_in_thread(task, throw_away);
}

guint pn_runner_count_workers(void) {
  return (guint)g_atomic_int_get(&n_workers);
}

static void clear_run(gpointer data) {
  Run *run = data;
  g_clear_error(&run->error);
  g_strfreev(run->notes);
  g_object_unref(run->cancellable);
  g_mutex_clear(&run->lock);
  g_free(run->text);
}

static void release_run(gpointer run) {
  g_atomic_rc_box_release_full(run, clear_run);
}

static void set_progress(PnRunner *self, const char *text, double fraction) {
  g_free(self->text);
  self->text = g_strdup(text);
  self->fraction = fraction;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_TEXT]);
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_FRACTION]);
}

static gboolean deliver_progress(gpointer data) {
  Run *run = data;
  g_mutex_lock(&run->lock);
  g_autofree char *text = g_steal_pointer(&run->text);
  double fraction = run->fraction;
  g_mutex_unlock(&run->lock);
  if (run->runner != NULL && run->runner->current == run)
    set_progress(run->runner, text, fraction);
  return G_SOURCE_REMOVE;
}

static void on_progress(const char *text, double fraction, gpointer data) {
  Run *run = data;
  g_mutex_lock(&run->lock);
  if (run->text == NULL)
    g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, deliver_progress, g_atomic_rc_box_acquire(run), release_run);
  g_free(run->text);
  run->text = g_strdup(text);
  run->fraction = fraction;
  g_mutex_unlock(&run->lock);
}

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Run *run = data;
  PnJob *job = pn_job_new(run->cancellable);
  pn_job_set_progress_func(job, on_progress, run);
  run->output = run->work->run(run->input, job, &run->error);
  run->notes = pn_job_take_notes(job);
  pn_job_free(job);
  if (run->work->free_input != NULL && run->input != NULL)
    run->work->free_input(run->input);
  g_task_return_boolean(task, TRUE);
}

gboolean pn_runner_is_busy(PnRunner *self) {
  return self->current != NULL || self->next_work != NULL;
}

static void update_busy(PnRunner *self) {
  if (self->busy == pn_runner_is_busy(self))
    return;
  self->busy = !self->busy;
  set_progress(self, "", -1);
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_BUSY]);
}

static void on_ended(GObject *source, GAsyncResult *result, gpointer data);

static void start_next(PnRunner *self) {
  if (self->current != NULL || self->next_work == NULL || self->n_abandoned >= MOST_ABANDONED)
    return;
  Run *run = self->current = g_atomic_rc_box_new0(Run);
  run->work = g_steal_pointer(&self->next_work);
  run->input = g_steal_pointer(&self->next_input);
  run->cancellable = g_cancellable_new();
  run->started = g_get_monotonic_time();
  run->runner = g_object_ref(self);
  g_mutex_init(&run->lock);
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_ended, run);
  g_task_set_task_data(task, run, NULL);
  g_atomic_int_inc(&n_workers);
  g_task_run_in_thread(task, work_in_thread);
}

static void on_ended(GObject *source, GAsyncResult *result, gpointer data) {
  Run *run = data;
  g_autoptr(PnRunner) self = g_steal_pointer(&run->runner);
  gboolean wanted = self->current == run;
  if (wanted) {
    self->current = NULL;
    g_clear_handle_id(&self->deadline, g_source_remove);
  } else {
    self->n_abandoned--;
  }
  start_next(self);
  if (wanted)
    run->work->done(self->owner, run->output, (const char *const *)run->notes, run->error);
  else
    pn_discard(run->output, run->work->free_output);
  update_busy(self);
  release_run(run);
  g_atomic_int_add(&n_workers, -1);
}

static void abandon_current(PnRunner *self) {
  g_clear_handle_id(&self->deadline, g_source_remove);
  if (self->current == NULL)
    return;
  g_cancellable_cancel(self->current->cancellable);
  self->current = NULL;
  self->n_abandoned++;
}

static void drop_next(PnRunner *self) {
  if (self->next_work != NULL)
    pn_discard(g_steal_pointer(&self->next_input), self->next_work->free_input);
  self->next_work = NULL;
}

static gboolean on_deadline(gpointer data) {
  PnRunner *self = data;
  self->deadline = 0;
  abandon_current(self);
  start_next(self);
  return G_SOURCE_REMOVE;
}

void pn_runner_start(PnRunner *self, const PnWork *work, gpointer input) {
  drop_next(self);
  self->next_work = work;
  self->next_input = input;
  if (self->current != NULL && self->deadline == 0) {
    gint64 age = (g_get_monotonic_time() - self->current->started) / 1000;
    self->deadline = g_timeout_add((guint)MAX(PATIENCE_MS - age, 0), on_deadline, self);
  }
  start_next(self);
  update_busy(self);
}

void pn_runner_cancel(PnRunner *self) {
  drop_next(self);
  abandon_current(self);
  update_busy(self);
}

PnRunner *pn_runner_new(gpointer owner) {
  PnRunner *self = g_object_new(PN_TYPE_RUNNER, NULL);
  self->owner = owner;
  return self;
}

void pn_runner_clear(PnRunner **runner) {
  g_autoptr(PnRunner) self = g_steal_pointer(runner);
  if (self == NULL)
    return;
  g_object_run_dispose(G_OBJECT(self)); /* which disconnects its signals */
  pn_runner_cancel(self);
}

static void pn_runner_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  PnRunner *self = PN_RUNNER(object);
  if (id == PROP_BUSY)
    g_value_set_boolean(value, self->busy);
  else if (id == PROP_TEXT)
    g_value_set_string(value, self->text);
  else
    g_value_set_double(value, self->fraction);
}

static void pn_runner_finalize(GObject *object) {
  g_free(PN_RUNNER(object)->text);
  G_OBJECT_CLASS(pn_runner_parent_class)->finalize(object);
}

static void pn_runner_class_init(PnRunnerClass *class) {
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  object_class->get_property = pn_runner_get_property;
  object_class->finalize = pn_runner_finalize;
  properties[PROP_BUSY] = g_param_spec_boolean("busy", NULL, NULL, FALSE, flags);
  properties[PROP_TEXT] = g_param_spec_string("text", NULL, NULL, "", flags);
  properties[PROP_FRACTION] = g_param_spec_double("fraction", NULL, NULL, -G_MAXDOUBLE, 1, -1, flags);
  g_object_class_install_properties(object_class, N_PROPS, properties);
  g_signal_new("cancelled", PN_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pn_runner_init(PnRunner *self) {
  self->text = g_strdup("");
  self->fraction = -1;
}
