/* Documents whose net derives from a text. */
#include "app/document/pn-document-private.h"
#include "app/edit/pn-arrange.h"
#include "render/pn-layout.h"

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
  pn_document_update(self);
  g_object_notify(G_OBJECT(self), "text");
}

static void show_compiled(PnDocument *self, const PnNet *net) {
  pn_net_assign(self->net, net);
  pn_net_set_fault(self->net, NULL);
  pn_document_announce(self);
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
  pn_document_announce(self);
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
