#include "app/document/pn-document-private.h"

#include <glib/gi18n.h>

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
      g_strcmp0(pn_net_get_fault(a), pn_net_get_fault(b)) != 0)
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

void pn_document_update(PnDocument *self) {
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

void pn_document_announce(PnDocument *self) {
  gboolean revised = !mean_same(self->net, pn_study_get_net(self->study));
  self->study_is_exact = FALSE;
  if (revised)
    revise(self);
  pn_document_update(self);
  g_signal_emit(self, signals[CHANGED], 0);
  if (revised)
    g_signal_emit(self, signals[REVISED], 0);
}

PnDocument *pn_document_new(PnNet *net) {
  PnDocument *self = g_object_new(PN_TYPE_DOCUMENT, NULL);
  self->net = net;
  self->history = pn_history_new(net);
  revise(self);
  pn_document_update(self);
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
  pn_document_update(self);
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

void pn_document_preview(PnDocument *self) {
  self->step_previewed = TRUE;
  pn_document_announce(self);
}

static void close_step(PnDocument *self, gboolean keep) {
  if (!self->step_open)
    return;
  gboolean previewed = self->step_previewed;
  self->step_open = self->step_previewed = self->setting_parameter = FALSE;
  gboolean changed = self->text || (keep ? pn_history_record(self->history, self->net)
                                         : pn_history_revert(self->history, self->net));
  if (changed || previewed)
    pn_document_announce(self);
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
  pn_document_announce(self);
}

void pn_document_redo(PnDocument *self) {
  pn_document_commit(self);
  if (!self->can_redo)
    return;
  pn_history_redo(self->history, self->net);
  pn_document_announce(self);
}

void pn_document_set_parameter(PnDocument *self, const char *name, const char *value, gboolean final) {
  /* The arguments may be the net's own texts. */
  g_autofree char *own_name = g_strdup(name);
  g_autofree char *own_value = g_strdup(value);
  if (!self->setting_parameter)
    pn_document_begin(self);
  self->setting_parameter = TRUE;
  pn_net_set_parameter(self->net, own_name, own_value, NULL);
  (final ? pn_document_commit : pn_document_preview)(self);
  if (final && self->text)
    g_signal_emit_by_name(self, "parameter-chosen", own_name, own_value);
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
  g_cancellable_cancel(self->layout);
  g_clear_object(&self->layout);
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
}

static void pn_document_init(PnDocument *self) {
  self->has_saved_state = TRUE;
}
