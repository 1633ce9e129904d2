/* When a pane runs its analysis, and what it makes of the outcome. */
#include "app/panes/pn-pane-private.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

typedef struct {
  const PnPaneKind *kind;
  PnStudy *study;
  gpointer request;
  gboolean asked_for;
} Order;

typedef struct {
  PnResult *result;
  GError *failure;
  gboolean large;
  gboolean held_back; /* it was not run, or only in part, because the net is large */
} Outcome;

static void free_order(gpointer data) {
  Order *order = data;
  if (order->request != NULL)
    (order->kind->free_request != NULL ? order->kind->free_request : g_free)(order->request);
  pn_study_unref(order->study);
  g_free(order);
}

static void free_outcome(gpointer data) {
  Outcome *outcome = data;
  g_clear_pointer(&outcome->result, pn_result_unref);
  g_clear_error(&outcome->failure);
  g_free(outcome);
}

gboolean pn_study_is_large(PnStudy *study, PnJob *job) {
  g_autoptr(GError) error = NULL;
  guint64 usual_limit = pn_job_get_max_states(job);
  pn_job_set_max_states(job, PN_MOST_SMALL_STATES);
  const PnSpace *space = pn_study_get_space(study, job, &error);
  pn_job_set_max_states(job, usual_limit);
  return space != NULL ? pn_space_get_n_states(space) > PN_MOST_SMALL_STATES
                       : g_error_matches(error, PN_ERROR, PN_ERROR_LIMIT);
}

static gpointer analyse(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  Outcome *outcome = g_new0(Outcome, 1);
  outcome->large = !order->kind->manual && pn_study_is_large(order->study, job);
  outcome->held_back = outcome->large && !order->asked_for;
  if (outcome->held_back)
    pn_job_set_max_states(job, PN_MOST_SMALL_STATES);
  if (!outcome->held_back || order->kind->partial)
    outcome->result = order->kind->run(order->study, order->request, job, &outcome->failure);
  return outcome;
}

/* Takes the result and the failure. */
static void present(PnPane *self, PnResult *result, GError *failure, const char *const *notes) {
  PnResult *old = self->result;
  self->result = result;
  g_clear_error(&self->failure);
  self->failure = failure;
  self->stale = self->outdated;
  pn_facts_show(self->facts, result, notes);
  if (self->kind->shown != NULL) {
    self->quiet = TRUE;
    self->kind->shown(self, result, self->data);
    self->quiet = FALSE;
  }
  pn_pane_offer_views(self);
  pn_discard(old, (GDestroyNotify)pn_result_unref);
}

static void schedule(PnPane *self);

static void on_outcome(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  PnPane *self = owner;
  Outcome *outcome = output;
  gboolean superseded = pn_runner_is_busy(self->runner);
  self->large = outcome->large;
  self->partial = outcome->held_back && outcome->result != NULL;
  if (outcome->result != NULL || (outcome->failure != NULL && !superseded)) {
    present(self, g_steal_pointer(&outcome->result), g_steal_pointer(&outcome->failure), notes);
    self->stale |= superseded;
  } else if (!superseded) {
    g_clear_error(&self->failure);
  }
  free_outcome(outcome);
  if (!superseded)
    self->asked_for = FALSE;
  schedule(self);
}

static void adapt(PnPane *self) {
  self->quiet = TRUE;
  if (self->kind->adapt != NULL)
    self->kind->adapt(self, pn_document_get_net(self->document), self->data);
  self->quiet = FALSE;
}

static gboolean make_request(PnPane *self, gpointer *request, GError **error) {
  const PnNet *net = pn_document_get_net(self->document);
  if (pn_net_get_fault(net) != NULL)
    return pn_fail(error, PN_ERROR_INPUT, "%s", pn_net_get_fault(net));
  if (pn_net_count(net, PN_KIND_PLACE) + pn_net_count(net, PN_KIND_TIMED) +
          pn_net_count(net, PN_KIND_IMMEDIATE) ==
      0)
    return pn_fail(error, PN_ERROR_INPUT, _("Results appear here as you draw the net."));
  return self->kind->ask == NULL || (*request = self->kind->ask(self, self->data, error)) != NULL;
}

static void start(PnPane *self, gboolean asked_for) {
  static const PnWork work = {analyse, on_outcome, free_order, free_outcome};
  g_autoptr(GError) error = NULL;
  Order order = {self->kind, .asked_for = asked_for};
  self->outdated = FALSE;
  self->asked_for = FALSE;
  if (make_request(self, &order.request, &error)) {
    self->asked_for = asked_for && (self->large || self->kind->manual);
    order.study = pn_study_ref(pn_document_get_study(self->document));
    pn_runner_start(self->runner, &work, g_memdup2(&order, sizeof order));
  } else {
    pn_runner_cancel(self->runner);
    present(self, NULL, g_error_new_literal(PN_PANE_HINT, 0, error->message), NULL);
  }
}

static gboolean on_idle(gpointer data) {
  PnPane *self = data;
  self->idle = 0;
  adapt(self);
  if (!self->kind->manual && !self->asked_for)
    start(self, FALSE);
  pn_pane_show_state(self);
  return G_SOURCE_REMOVE;
}

/* Ahead of drawing, which during a drag might leave no idle time. */
static void schedule(PnPane *self) {
  if (self->outdated && self->idle == 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
    self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
  pn_pane_show_state(self);
}

void pn_pane_changed(PnPane *self) {
  if (self->quiet || self->runner == NULL)
    return;
  self->outdated = self->stale = TRUE;
  if (self->kind->manual)
    g_clear_error(&self->failure);
  schedule(self);
}

void pn_pane_run(PnPane *self) {
  g_clear_handle_id(&self->idle, g_source_remove);
  adapt(self);
  pn_runner_cancel(self->runner);
  start(self, TRUE);
  pn_pane_show_state(self);
}

static void on_revised(PnPane *self) {
  pn_pane_choose_nothing(self);
  pn_pane_changed(self);
}

static void on_cancelled(PnPane *self) {
  self->asked_for = FALSE;
  g_clear_error(&self->failure);
  schedule(self);
}

static void on_unmap(PnPane *self) {
  g_clear_handle_id(&self->idle, g_source_remove);
  if (!self->asked_for && pn_runner_is_busy(self->runner)) {
    self->outdated = TRUE;
    pn_runner_cancel(self->runner);
  }
  pn_pane_decorate(self);
}

void pn_pane_start_watching(PnPane *self) {
  self->outdated = TRUE;
  g_signal_connect_swapped(self->document, "revised", G_CALLBACK(on_revised), self);
  g_signal_connect_swapped(self->runner, "cancelled", G_CALLBACK(on_cancelled), self);
  g_signal_connect_after(self, "map", G_CALLBACK(schedule), NULL);
  g_signal_connect_after(self, "unmap", G_CALLBACK(on_unmap), NULL);
}

void pn_pane_stop_watching(PnPane *self) {
  g_signal_handlers_disconnect_by_data(self->document, self);
  g_signal_handlers_disconnect_by_func(self, on_unmap, NULL);
  g_clear_handle_id(&self->idle, g_source_remove);
  pn_runner_clear(&self->runner);
}

PnPaneState pn_pane_get_state(PnPane *self) {
  if (pn_runner_is_busy(self->runner) || (self->idle != 0 && !self->kind->manual))
    return PN_PANE_WORKING;
  if (self->failure != NULL)
    return PN_PANE_FAILED;
  return self->result == NULL || self->stale || self->partial ? PN_PANE_WAITING : PN_PANE_CURRENT;
}
