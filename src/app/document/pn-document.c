#include "app/document/pn-document.h"

#include "app/document/pn-history.h"
#include "app/edit/pn-arrange.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

struct _PnDocument {
  GObject parent_instance;
  PnNet *net;
  PnHistory *history;
  PnStudy *study;
  gboolean study_is_exact; /* even its geometry is the net's */
  PnScope *scope;          /* made on demand */
  gboolean step_open, setting_parameter;

  PnAlgebra algebra;
  char *text, *saved_text;
  GCancellable *layout;

  GFile *origin;
  char *stamp, *title;
  guint number;
  gboolean saves_there, saving, has_saved_state;
  guint64 saved_state;

  gboolean modified, can_undo, can_redo;
};

G_DEFINE_FINAL_TYPE(PnDocument, pn_document, G_TYPE_OBJECT)

enum {
  PROP_TITLE = 1,
  PROP_MODIFIED,
  PROP_CAN_UNDO,
  PROP_CAN_REDO,
  PROP_TEXT,
  N_PROPS
};
enum {
  CHANGED,
  REVISED,
  N_SIGNALS
};

static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

static void drop_study(gpointer study, gpointer data) {
  pn_study_unref(study);
}

/* Giving back a large state space takes too long for the main loop. */
static void release_study(PnStudy *study) {
  static GThreadPool *pool;
  if (!pool)
    pool = g_thread_pool_new(drop_study, NULL, 1, FALSE, NULL);
  g_thread_pool_push(pool, study, NULL);
}

static gboolean mean_same(const PnNet *a, const PnNet *b) {
  if (pn_net_get_timing(a) != pn_net_get_timing(b) ||
      g_strcmp0(pn_net_get_fault(a), pn_net_get_fault(b)) != 0 ||
      g_strcmp0(pn_net_get_doubt(a), pn_net_get_doubt(b)) != 0)
    return FALSE;
  for (guint i = 0, j = 0;; i++, j++) {
    while (i < pn_net_get_size(a) && pn_element_get_kind(pn_net_get(a, i)) == PN_KIND_NOTE)
      i++;
    while (j < pn_net_get_size(b) && pn_element_get_kind(pn_net_get(b, j)) == PN_KIND_NOTE)
      j++;
    if (i == pn_net_get_size(a) || j == pn_net_get_size(b))
      return i == pn_net_get_size(a) && j == pn_net_get_size(b);
    if (!pn_element_means_same(pn_net_get(a, i), pn_net_get(b, j)))
      return FALSE;
  }
}

static void revise(PnDocument *self) {
  g_clear_pointer(&self->study, release_study);
  g_clear_pointer(&self->scope, pn_scope_free);
  self->study = pn_study_new(pn_net_copy(self->net));
  self->study_is_exact = TRUE;
}

static void update_flag(PnDocument *self, gboolean *flag, gboolean value, guint property) {
  if (*flag == value)
    return;
  *flag = value;
  g_object_notify_by_pspec(G_OBJECT(self), properties[property]);
}

static char *find_title(PnDocument *self) {
  if (self->origin)
    return pn_file_dup_title(self->origin);
  if (*pn_net_get_name(self->net))
    return g_strdup(pn_net_get_name(self->net));
  return self->number > 1 ? g_strdup_printf(_("Untitled %u"), self->number) : g_strdup(_("Untitled"));
}

/* Brings the properties up to date. */
static void update(PnDocument *self) {
  gboolean saved =
      self->has_saved_state && (self->text ? g_strcmp0(self->text, self->saved_text) == 0
                                           : self->saved_state == pn_history_get_state(self->history));
  update_flag(self, &self->modified, !saved, PROP_MODIFIED);
  update_flag(self, &self->can_undo, pn_history_can_undo(self->history), PROP_CAN_UNDO);
  update_flag(self, &self->can_redo, pn_history_can_redo(self->history), PROP_CAN_REDO);
  g_autofree char *title = find_title(self);
  if (g_strcmp0(title, self->title) != 0) {
    g_free(self->title);
    self->title = g_steal_pointer(&title);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_TITLE]);
  }
}

/* Emits "changed", and "revised" if the meaning changed. */
static void announce(PnDocument *self) {
  gboolean revised = !mean_same(self->net, pn_study_get_net(self->study));
  self->study_is_exact = FALSE;
  if (revised)
    revise(self);
  update(self);
  g_signal_emit(self, signals[CHANGED], 0);
  if (revised)
    g_signal_emit(self, signals[REVISED], 0);
}

PnDocument *pn_document_new(PnNet *net) {
  PnDocument *self = g_object_new(PN_TYPE_DOCUMENT, NULL);
  self->net = net;
  self->history = pn_history_new(net);
  revise(self);
  update(self);
  return self;
}

const PnNet *pn_document_get_net(PnDocument *self) {
  return self->net;
}

PnStudy *pn_document_get_study(PnDocument *self) {
  return self->study;
}

PnStudy *pn_document_dup_snapshot(PnDocument *self) {
  return self->study_is_exact && !self->step_open ? pn_study_ref(self->study)
                                                  : pn_study_new(pn_net_copy(self->net));
}

const PnScope *pn_document_get_scope(PnDocument *self) {
  if (!self->scope)
    self->scope = pn_scope_new(self->net);
  return self->scope;
}

const char *pn_document_get_title(PnDocument *self) {
  return self->title;
}

void pn_document_set_number(PnDocument *self, guint number) {
  self->number = number;
  update(self);
}

char *pn_document_dup_stem(PnDocument *self) {
  const char *dot = self->origin ? strrchr(self->title, '.') : NULL;
  return g_strdelimit(dot && dot != self->title ? g_strndup(self->title, dot - self->title)
                                                : g_strdup(self->title),
                      "/", '-');
}

PnNet *pn_document_begin(PnDocument *self) {
  pn_document_commit(self);
  self->step_open = TRUE;
  return self->net;
}

static void close_step(PnDocument *self, gboolean keep) {
  if (!self->step_open)
    return;
  /* Everyone has been told of the values that a dragged parameter went through. */
  gboolean previewed = self->setting_parameter;
  self->step_open = self->setting_parameter = FALSE;
  gboolean changed = self->text || (keep ? pn_history_record(self->history, self->net)
                                         : pn_history_revert(self->history, self->net));
  if (changed || previewed)
    announce(self);
}

void pn_document_commit(PnDocument *self) {
  close_step(self, TRUE);
}

void pn_document_cancel(PnDocument *self) {
  close_step(self, FALSE);
}

gboolean pn_document_can_undo(PnDocument *self) {
  return self->can_undo;
}

gboolean pn_document_can_redo(PnDocument *self) {
  return self->can_redo;
}

void pn_document_undo(PnDocument *self) {
  pn_document_commit(self);
  if (!self->can_undo)
    return;
  pn_history_undo(self->history, self->net);
  announce(self);
}

void pn_document_redo(PnDocument *self) {
  pn_document_commit(self);
  if (!self->can_redo)
    return;
  pn_history_redo(self->history, self->net);
  announce(self);
}

void pn_document_set_parameter(PnDocument *self, const char *name, const char *value, gboolean final) {
  /* The arguments may be the net's own texts. */
  g_autofree char *own_name = g_strdup(name);
  g_autofree char *own_value = g_strdup(value);
  if (!self->setting_parameter)
    pn_document_begin(self);
  self->setting_parameter |= !final;
  pn_net_set_parameter(self->net, own_name, own_value, NULL);
  (final ? pn_document_commit : announce)(self);
  if (final && self->text)
    g_signal_emit_by_name(self, "parameter-chosen", own_name, own_value);
}

/* Documents whose net derives from a text */

PnDocument *pn_document_new_algebra(PnAlgebra algebra, const char *text, PnNet *net) {
  PnTiming timing = algebra == PN_ALGEBRA_DTSIPBC ? PN_TIMING_DISCRETE : PN_TIMING_DISCRETE_WEIGHTED;
  gboolean placed = net && !pn_layout_is_needed(net);
  PnDocument *self = pn_document_new(placed ? net : pn_net_new(timing));
  self->algebra = algebra;
  self->text = g_strdup(text);
  self->saved_text = g_strdup(text);
  if (net && !placed)
    pn_document_set_compiled(self, net);
  return self;
}

const char *pn_document_get_text(PnDocument *self) {
  return self->text;
}

PnAlgebra pn_document_get_algebra(PnDocument *self) {
  return self->algebra;
}

void pn_document_set_text(PnDocument *self, const char *text) {
  g_return_if_fail(self->text && text);
  if (g_str_equal(text, self->text))
    return;
  g_free(self->text);
  self->text = g_strdup(text);
  update(self);
  g_object_notify(G_OBJECT(self), "text");
}

static void show_compiled(PnDocument *self, const PnNet *net) {
  pn_net_assign(self->net, net);
  pn_net_set_fault(self->net, NULL);
  announce(self);
}

static gboolean has_same_shape(const PnElement *a, const PnElement *b) {
  return b && pn_element_get_kind(a) == pn_element_get_kind(b) &&
         g_strcmp0(pn_element_get_source(a), pn_element_get_source(b)) == 0 &&
         g_strcmp0(pn_element_get_target(a), pn_element_get_target(b)) == 0 &&
         g_strcmp0(pn_element_get(a, PN_FIELD_LABEL), pn_element_get(b, PN_FIELD_LABEL)) == 0;
}

/* A new probability must not make the drawing jump, nor wait for Graphviz. */
static gboolean reuse_layout(PnNet *net, const PnNet *old) {
  if (pn_net_get_size(net) != pn_net_get_size(old))
    return FALSE;
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (!has_same_shape(pn_net_get(net, i), pn_net_lookup(old, pn_element_get_id(pn_net_get(net, i)))))
      return FALSE;
  pn_arrange_like(net, old);
  return TRUE;
}

static void lay_out(GTask *task, gpointer source, gpointer net, GCancellable *cancellable) {
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_task_return_boolean(task, pn_layout_complete(net, job, NULL));
}

/* A document cancels its layout before it goes, and a cancelled task gives FALSE. */
static void on_laid_out(GObject *source, GAsyncResult *result, gpointer self) {
  if (g_task_propagate_boolean(G_TASK(result), NULL))
    show_compiled(self, g_task_get_task_data(G_TASK(result)));
}

static void cancel_layout(PnDocument *self) {
  g_cancellable_cancel(self->layout);
  g_clear_object(&self->layout);
}

void pn_document_set_fault(PnDocument *self, const char *fault) {
  cancel_layout(self);
  pn_net_set_fault(self->net, fault);
  announce(self);
}

void pn_document_set_compiled(PnDocument *self, PnNet *net) {
  cancel_layout(self);
  if (!pn_layout_is_needed(net) || reuse_layout(net, self->net)) {
    show_compiled(self, net);
    pn_net_free(net);
    return;
  }
  self->layout = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, self->layout, on_laid_out, self);
  g_task_set_task_data(task, net, (GDestroyNotify)pn_net_free);
  g_task_run_in_thread(task, lay_out);
}

/* The file */

PnContents *pn_document_dup_contents(PnDocument *self) {
  PnContents *contents = g_new0(PnContents, 1);
  contents->net = self->text ? NULL : pn_net_copy(self->net);
  contents->text = g_strdup(self->text);
  /* Half a gesture is no state of the history. */
  contents->state = self->step_open ? G_MAXUINT64 : pn_history_get_state(self->history);
  return contents;
}

const char *pn_document_get_ending(PnDocument *self) {
  return !self->text ? "pnml" : self->algebra == PN_ALGEBRA_DTSIPBC ? "dtsi" : "stafp";
}

GFile *pn_document_get_file(PnDocument *self) {
  return self->saves_there ? self->origin : NULL;
}

GFile *pn_document_get_origin(PnDocument *self) {
  return self->origin;
}

const char *pn_document_get_stamp(PnDocument *self) {
  return self->stamp;
}

void pn_document_set_origin(PnDocument *self, GFile *origin, gboolean saves_there, const char *stamp) {
  g_autofree char *old_stamp = self->stamp;
  self->stamp = g_strdup(stamp);
  self->saves_there = saves_there;
  g_set_object(&self->origin, origin);
  update(self);
  /* The folder may be new though the title is not. */
  g_object_notify(G_OBJECT(self), "title");
}

gboolean pn_document_get_modified(PnDocument *self) {
  return self->modified;
}

void pn_document_set_saved(PnDocument *self, const PnContents *contents) {
  self->has_saved_state = contents != NULL;
  self->saved_state = contents ? contents->state : 0;
  g_free(self->saved_text);
  self->saved_text = contents ? g_strdup(contents->text) : NULL;
  update(self);
}

gboolean pn_document_get_saving(PnDocument *self) {
  return self->saving;
}

void pn_document_set_saving(PnDocument *self, gboolean saving) {
  self->saving = saving;
}

static void pn_document_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec) {
  PnDocument *self = PN_DOCUMENT(object);
  if (id == PROP_TITLE || id == PROP_TEXT)
    g_value_set_string(value, id == PROP_TITLE ? self->title : self->text);
  else
    g_value_set_boolean(value, id == PROP_MODIFIED   ? self->modified
                               : id == PROP_CAN_UNDO ? self->can_undo
                                                     : self->can_redo);
}

static void pn_document_finalize(GObject *object) {
  PnDocument *self = PN_DOCUMENT(object);
  cancel_layout(self);
  g_clear_object(&self->origin);
  release_study(self->study);
  g_clear_pointer(&self->scope, pn_scope_free);
  pn_history_free(self->history);
  pn_net_free(self->net);
  g_free(self->text);
  g_free(self->saved_text);
  g_free(self->stamp);
  g_free(self->title);
  G_OBJECT_CLASS(pn_document_parent_class)->finalize(object);
}

static void pn_document_class_init(PnDocumentClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  object_class->get_property = pn_document_get_property;
  object_class->finalize = pn_document_finalize;
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  properties[PROP_TITLE] = g_param_spec_string("title", NULL, NULL, NULL, flags);
  properties[PROP_MODIFIED] = g_param_spec_boolean("modified", NULL, NULL, FALSE, flags);
  properties[PROP_CAN_UNDO] = g_param_spec_boolean("can-undo", NULL, NULL, FALSE, flags);
  properties[PROP_CAN_REDO] = g_param_spec_boolean("can-redo", NULL, NULL, FALSE, flags);
  properties[PROP_TEXT] = g_param_spec_string("text", NULL, NULL, NULL, flags);
  g_object_class_install_properties(object_class, N_PROPS, properties);
  signals[CHANGED] =
      g_signal_new("changed", PN_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[REVISED] =
      g_signal_new("revised", PN_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("parameter-chosen", PN_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_STRING, G_TYPE_STRING);
  g_signal_new("read", PN_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_BOOLEAN, G_TYPE_STRV);
}

static void pn_document_init(PnDocument *self) {
  self->has_saved_state = TRUE;
}
