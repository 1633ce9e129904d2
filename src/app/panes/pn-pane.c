#include "app/panes/pn-pane.h"

#include "app/panes/pn-chooser.h"
#include "app/panes/pn-facts.h"
#include "app/views/pn-plot-view.h"
#include "app/views/pn-table-view.h"
#include "app/views/pn-viewer.h"
#include "app/workers/pn-runner.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

#define CONTROLS_WIDTH 216
#define FACTS_WIDTH 216
/* With less left for the views, the facts get no column of their own. */
#define COMFORTABLE_CENTRE 520
#define LEAST_FACTS_HEIGHT 100
#define MOST_STRIP_SHARE 0.25
#define BADGE_DIGITS 3
#define LONGEST_BADGE 11

/* The domain of a failure that is no fault: the pane only lacks something to work on. */
#define HINT g_quark_from_static_string("pn-pane-hint")

/* What the chooser offers under one title: a plot, a table, both, or a widget of the pane's own. */
typedef struct {
  char *id, *title;
  PnPlot *plot; /* these two belong to the result */
  PnTable *table;
  GtkWidget *plot_view, *table_view; /* made when first needed */
  GtkWidget *own;
  PnFillDrawingFunc draw; /* if that is a drawing */
} Topic;

struct _PnPane {
  GtkWidget parent_instance;
  GtkWidget *controls_column, *centre, *facts_column;
  GtkGrid *controls;
  GtkBox *header, *chooser_box, *bars;
  GtkWidget *stale_label, *button, *forms, *table_button, *badge_button, *unfocus_button, *progress;
  GtkStack *stack;
  GtkWidget *message_page, *message_icon, *message_label, *message_button, *simulate_button;
  PnFacts *facts;
  PnChooser *chooser;
  PnControls *form;

  PnPaneKind kind;
  const PnPaneHints *hints;
  gpointer data;
  PnDocument *document;
  PnCanvas *canvas;
  PnRunner *runner;
  guint idle;
  gboolean quiet;     /* the kind is changing its own controls */
  gboolean outdated;  /* the net or a control changed since the last run began */
  gboolean large;     /* the net, when last looked at */
  gboolean asked_for; /* the run under way is a long one that the user started, and survives edits */

  PnResult *result;
  gboolean stale, partial;
  gboolean dimmed; /* it has been stale for long enough to say so */
  GError *failure;

  GHashTable *topics; /* by id */
  GPtrArray *offered; /* of those, in order */
  GPtrArray *own_topics;
  char *wanted; /* the id that the user chose last */
  const char *const *marked_plots;
  double marker;
  Topic *topic;    /* in front, or NULL */
  GtkWidget *view; /* its widget */
};

G_DEFINE_FINAL_TYPE(PnPane, pn_pane, GTK_TYPE_WIDGET)

/* What is laid over the canvas */

static void find_focus(GtkWidget *view, GHashTable *tokens, GPtrArray *lit) {
  if (PN_IS_TABLE_VIEW(view)) {
    guint row = pn_table_view_get_chosen(PN_TABLE_VIEW(view));
    if (row != PN_NO_ROW)
      pn_table_get_focus(pn_table_view_get_listing(PN_TABLE_VIEW(view))->table, row, tokens, lit);
  } else if (PN_IS_GRAPH_VIEW(view)) {
    const PnSpace *space;
    guint32 marking = pn_graph_view_get_marking(PN_GRAPH_VIEW(view), &space);
    if (marking != PN_NO_STATE)
      pn_focus_marking(space, marking, tokens);
  }
}

static void add_badges(PnDecoration *decoration, const GPtrArray *badges) {
  for (guint i = 0; i < badges->len; i++) {
    const PnBadge *badge = badges->pdata[i];
    PnCell value = badge->value;
    if (value.text != NULL && !isnan(value.number) && strlen(value.text) > LONGEST_BADGE)
      value.text = NULL;
    gboolean is_large = fabs(value.number) >= 999 && fabs(value.number) < 999999;
    value.number = is_large ? round(value.number) : value.number;
    g_autofree char *text =
        pn_cell_format(&value, is_large ? PN_COLUMN_COUNT : PN_COLUMN_NUMBER, BADGE_DIGITS);
    if (*text != '\0')
      pn_decoration_set_badge(decoration, badge->element, text);
  }
}

static void add_tokens(gpointer place, gpointer count, gpointer decoration) {
  pn_decoration_set_tokens(decoration, place, GPOINTER_TO_INT(count));
}

static void decorate(PnPane *self) {
  if (self->canvas == NULL)
    return;
  g_autoptr(GHashTable) tokens = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) lit = g_ptr_array_new();
  PnDecoration *decoration = NULL;
  if (self->result != NULL && gtk_widget_get_mapped(GTK_WIDGET(self))) {
    decoration = pn_decoration_new();
    find_focus(self->view, tokens, lit);
    g_hash_table_foreach(tokens, add_tokens, decoration);
    for (guint i = 0; i < lit->len; i++)
      pn_decoration_set_light(decoration, lit->pdata[i], PN_LIGHT_CHOSEN);
    if (g_hash_table_size(tokens) == 0 && !self->dimmed &&
        gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->badge_button)))
      add_badges(decoration, pn_result_get_badges(self->result));
  }
  gtk_widget_set_visible(self->unfocus_button, g_hash_table_size(tokens) > 0);
  pn_canvas_set_decoration(self->canvas, self->kind.name, decoration);
}

static void choose_nothing(PnPane *self) {
  if (PN_IS_TABLE_VIEW(self->view))
    pn_table_view_choose(PN_TABLE_VIEW(self->view), PN_NO_ROW);
  else if (PN_IS_GRAPH_VIEW(self->view))
    pn_graph_view_choose(PN_GRAPH_VIEW(self->view), PN_NO_STATE);
}

/* The buttons and the message that go with the state */

static const char *describe_state(PnPane *self, PnPaneState state) {
  if (state == PN_PANE_FAILED)
    return self->failure->message;
  if (state == PN_PANE_WORKING || self->result != NULL || self->hints->manual)
    return "";
  if (self->large)
    return _("The net is large, so it is solved only when you ask.");
  return _("Cancelled.");
}

static void show_message(PnPane *self, PnPaneState state) {
  const GError *failure = state == PN_PANE_FAILED ? self->failure : NULL;
  const char *message = describe_state(self, state);
  gboolean too_large = g_error_matches(failure, PN_ERROR, PN_ERROR_UNBOUNDED) ||
                       g_error_matches(failure, PN_ERROR, PN_ERROR_LIMIT) ||
                       (state == PN_PANE_WAITING && self->large);
  gtk_label_set_text(GTK_LABEL(self->message_label), message);
  gtk_widget_set_visible(self->message_label, *message != '\0');
  gtk_widget_set_visible(self->message_icon, failure != NULL && failure->domain != HINT);
  gtk_widget_set_visible(self->simulate_button, too_large && !self->hints->manual);
  gtk_widget_set_visible(self->message_button,
                         self->result == NULL &&
                             (state == PN_PANE_WAITING || (failure != NULL && self->hints->manual)));
}

/* While a quick run is under way everything stays as it was, so that nothing flickers. */
static void show_state(PnPane *self) {
  if (self->runner == NULL)
    return;
  PnPaneState state = pn_pane_get_state(self);
  gboolean slow = gtk_widget_get_visible(self->progress), settled = state != PN_PANE_WORKING || slow;
  gboolean has_result = self->result != NULL;
  if (settled || !self->stale)
    self->dimmed = has_result && self->stale;
  if (settled || has_result) {
    show_message(self, state);
    gtk_stack_set_visible_child(self->stack, self->view != NULL ? self->view : self->message_page);
  }
  if (settled)
    gtk_widget_set_visible(self->button,
                           has_result && !slow && (state == PN_PANE_WAITING || self->hints->manual));
  pn_widget_set_class(self->button, "suggested-action", self->dimmed);
  pn_widget_set_class(GTK_WIDGET(self->stack), "stale", self->dimmed);
  pn_widget_set_class(GTK_WIDGET(self->facts), "stale", self->dimmed);
  gtk_widget_set_visible(self->stale_label, self->dimmed && !slow);
  gtk_widget_set_visible(GTK_WIDGET(self->chooser), self->topic != NULL);
  gtk_widget_set_visible(self->forms,
                         self->topic != NULL && self->topic->plot != NULL && self->topic->table != NULL);
  gtk_widget_set_visible(self->badge_button, has_result && pn_result_get_badges(self->result)->len > 0);
  decorate(self);
}

/* The plots and tables on offer. Only the one in front is filled. */

static void free_topic(gpointer data) {
  Topic *topic = data;
  g_free(topic->id);
  g_free(topic->title);
  g_free(topic);
}

static Topic *get_topic(PnPane *self, const char *id, const char *title) {
  Topic *topic = g_hash_table_lookup(self->topics, id);
  if (topic == NULL) {
    topic = g_new0(Topic, 1);
    topic->id = g_strdup(id);
    g_hash_table_insert(self->topics, topic->id, topic);
  }
  g_free(topic->title);
  topic->title = g_strdup(title);
  return topic;
}

static void offer(PnPane *self, Topic *topic) {
  if (!g_ptr_array_find(self->offered, topic, NULL))
    g_ptr_array_add(self->offered, topic);
}

static GtkWidget *add_to_stack(PnPane *self, GtkWidget *view, const char *choice_signal) {
  gtk_stack_add_child(self->stack, view);
  if (choice_signal != NULL)
    g_signal_connect_object(view, choice_signal, G_CALLBACK(decorate), self, G_CONNECT_SWAPPED);
  return view;
}

static Topic *add_own_topic(PnPane *self, const char *id, const char *title, GtkWidget *view) {
  Topic *topic = get_topic(self, id, title);
  topic->own = view;
  g_ptr_array_add(self->own_topics, topic);
  return topic;
}

void pn_pane_add_view(PnPane *self, const char *id, const char *title, GtkWidget *view) {
  add_own_topic(self, id, title, add_to_stack(self, view, NULL));
}

static void fill_drawings(PnPane *self) {
  for (guint i = 0; i < self->own_topics->len; i++) {
    const Topic *topic = self->own_topics->pdata[i];
    if (topic->draw != NULL && self->result != NULL && gtk_widget_get_mapped(topic->own))
      topic->draw(PN_GRAPH_VIEW(topic->own), self->result);
    else if (topic->draw != NULL)
      pn_graph_view_set_graph(PN_GRAPH_VIEW(topic->own), NULL);
  }
}

GtkWidget *pn_pane_add_drawing(PnPane *self, const char *id, const char *title, PnFillDrawingFunc draw) {
  GtkWidget *view = add_to_stack(self, pn_graph_view_new(), "state-chosen");
  add_own_topic(self, id, title, view)->draw = draw;
  g_signal_connect_object(view, "map", G_CALLBACK(fill_drawings), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return view;
}

static GtkWidget *fill_table_view(PnPane *self, Topic *topic) {
  if (topic->table_view == NULL)
    topic->table_view = add_to_stack(self, pn_table_view_new(), "row-chosen");
  PnTableView *view = PN_TABLE_VIEW(topic->table_view);
  pn_table_view_set_table(view, topic->table, self->result);
  const PnListing *listing = pn_table_view_get_listing(view);
  if (self->hints->chooses_first_row && listing != NULL && pn_listing_get_size(listing) > 0 &&
      pn_table_view_get_chosen(view) == PN_NO_ROW)
    pn_table_view_choose(view, pn_listing_get_row(listing, 0));
  return topic->table_view;
}

static GtkWidget *fill_view(PnPane *self, Topic *topic) {
  if (topic->own != NULL)
    return topic->own;
  if (topic->table != NULL &&
      (topic->plot == NULL || gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->table_button))))
    return fill_table_view(self, topic);
  if (topic->plot_view == NULL)
    topic->plot_view = add_to_stack(self, pn_plot_view_new(), NULL);
  pn_plot_view_set_plot(PN_PLOT_VIEW(topic->plot_view), topic->plot);
  gboolean marked = self->marked_plots != NULL && g_strv_contains(self->marked_plots, topic->id);
  pn_plot_view_set_marker(PN_PLOT_VIEW(topic->plot_view), marked ? self->marker : NAN);
  return topic->plot_view;
}

static void show_wanted(PnPane *self) {
  guint index = 0;
  if (self->wanted != NULL &&
      !g_ptr_array_find(self->offered, g_hash_table_lookup(self->topics, self->wanted), &index))
    index = 0;
  self->topic = self->offered->len > 0 ? self->offered->pdata[index] : NULL;
  self->view = self->topic != NULL ? fill_view(self, self->topic) : NULL;
  if (self->topic != NULL)
    pn_chooser_select(self->chooser, index);
  show_state(self);
}

void pn_pane_show_view(PnPane *self, const char *id) {
  char *wanted = g_strdup(id);
  g_free(self->wanted);
  self->wanted = wanted;
  /* From the kind's own functions, the views are about to be offered anew. */
  if (!self->quiet)
    show_wanted(self);
}

void pn_pane_set_marker(PnPane *self, const char *const *plots, double x) {
  self->marked_plots = plots;
  self->marker = x;
}

GtkWidget *pn_pane_get_view(PnPane *self) {
  return self->view;
}

static void gather_topics(PnPane *self) {
  const GPtrArray *plots = pn_result_get_plots(self->result), *tables = pn_result_get_tables(self->result);
  for (guint i = 0; i < plots->len; i++) {
    Topic *topic = get_topic(self, pn_plot_get_id(plots->pdata[i]), pn_plot_get_title(plots->pdata[i]));
    topic->plot = plots->pdata[i];
    offer(self, topic);
  }
  for (guint i = 0; i < tables->len; i++) {
    Topic *topic =
        get_topic(self, pn_table_get_plot_id(tables->pdata[i]), pn_table_get_title(tables->pdata[i]));
    topic->table = tables->pdata[i];
    offer(self, topic);
  }
  for (guint i = 0; i < self->own_topics->len; i++)
    if (gtk_widget_get_visible(((Topic *)self->own_topics->pdata[i])->own))
      offer(self, self->own_topics->pdata[i]);

  g_auto(GStrv) first = g_strsplit(self->hints->order != NULL ? self->hints->order : "", " ", -1);
  for (guint i = g_strv_length(first); i-- > 0;) {
    Topic *topic = g_hash_table_lookup(self->topics, first[i]);
    if (g_ptr_array_remove(self->offered, topic))
      g_ptr_array_insert(self->offered, 0, topic);
  }
}

/* So that no hidden table keeps an old state space alive. */
static void empty_hidden_table(gpointer id, gpointer data, gpointer front) {
  const Topic *topic = data;
  if (topic->table_view != NULL && topic->table_view != front)
    pn_table_view_set_table(PN_TABLE_VIEW(topic->table_view), NULL, NULL);
}

static void offer_views(PnPane *self) {
  for (guint i = 0; i < self->offered->len; i++) {
    Topic *topic = self->offered->pdata[i];
    topic->plot = NULL;
    topic->table = NULL;
  }
  g_ptr_array_set_size(self->offered, 0);
  if (self->result != NULL) {
    gather_topics(self);
    g_autofree const char **titles = g_new0(const char *, self->offered->len + 1);
    for (guint i = 0; i < self->offered->len; i++)
      titles[i] = ((Topic *)self->offered->pdata[i])->title;
    pn_chooser_set_titles(self->chooser, titles);
  }
  fill_drawings(self);
  show_wanted(self);
  g_hash_table_foreach(self->topics, empty_hidden_table, self->view);
}

static void on_chosen(PnPane *self, guint index) {
  if (index < self->offered->len)
    pn_pane_show_view(self, ((Topic *)self->offered->pdata[index])->id);
}

static void init_views(PnPane *self) {
  self->topics = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_topic);
  self->offered = g_ptr_array_new();
  self->own_topics = g_ptr_array_new();
  self->chooser = PN_CHOOSER(pn_chooser_new(_("View")));
  gtk_box_prepend(self->chooser_box, GTK_WIDGET(self->chooser));
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->table_button), self->hints->prefers_tables);
  g_signal_connect_object(self->chooser, "chosen", G_CALLBACK(on_chosen), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->table_button, "toggled", G_CALLBACK(show_wanted), self, G_CONNECT_SWAPPED);
}

/* When the analysis runs, and what becomes of its outcome */

typedef struct {
  PnPaneKind kind;
  PnStudy *study;
  PnRequest *request;
  PnResult *last;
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
  pn_request_free(order->request);
  pn_result_unref(order->last);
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
  const PnPaneHints *hints = &order->kind.analysis->pane;
  outcome->large = !hints->manual && pn_study_is_large(order->study, job);
  outcome->held_back = outcome->large && !order->asked_for;
  if (outcome->held_back && !hints->partial)
    return outcome;
  pn_request_add_wants(order->request, outcome->held_back ? PN_WANT_HASTE : 0);
  outcome->result = order->kind.run != NULL
                        ? order->kind.run(order->study, order->request, order->last, job, &outcome->failure)
                        : pn_request_run(order->request, order->study, job, &outcome->failure);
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
  if (self->kind.shown != NULL) {
    self->quiet = TRUE;
    self->kind.shown(self, result, self->data);
    self->quiet = FALSE;
  }
  offer_views(self);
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
  pn_controls_adapt(self->form, pn_document_get_net(self->document));
  if (self->kind.adapt != NULL)
    self->kind.adapt(pn_document_get_net(self->document), self->data);
  self->quiet = FALSE;
}

static gboolean make_request(PnPane *self, PnRequest **request, GError **error) {
  const PnNet *net = pn_document_get_net(self->document);
  if (pn_net_get_fault(net) != NULL)
    return pn_fail(error, PN_ERROR_INPUT, "%s", pn_net_get_fault(net));
  if (pn_net_count(net, PN_KIND_PLACE) + pn_net_count(net, PN_KIND_TIMED) +
          pn_net_count(net, PN_KIND_IMMEDIATE) ==
      0)
    return pn_fail(error, PN_ERROR_INPUT, _("Results appear here as you draw the net."));
  return pn_controls_read(self->form, *request, error) &&
         (self->kind.ask == NULL || self->kind.ask(net, request, self->data, error));
}

static void start(PnPane *self, gboolean asked_for) {
  static const PnWork work = {analyse, on_outcome, free_order, free_outcome};
  g_autoptr(GError) error = NULL;
  g_autoptr(PnRequest) request = pn_request_new(self->kind.analysis, PN_WANT_PLOTS | PN_WANT_EXTRAS);
  self->outdated = FALSE;
  self->asked_for = FALSE;
  if (make_request(self, &request, &error)) {
    self->asked_for = asked_for && (self->large || self->hints->manual);
    PnStudy *study = pn_document_get_study(self->document);
    gboolean reuses =
        self->kind.run != NULL && self->result != NULL && pn_result_get_study(self->result) == study;
    Order order = {self->kind, pn_study_ref(study), g_steal_pointer(&request),
                   reuses ? pn_result_ref(self->result) : NULL, asked_for};
    pn_runner_start(self->runner, &work, g_memdup2(&order, sizeof order));
  } else {
    pn_runner_cancel(self->runner);
    present(self, NULL, g_error_new_literal(HINT, 0, error->message), NULL);
  }
}

static gboolean on_idle(gpointer data) {
  PnPane *self = data;
  self->idle = 0;
  adapt(self);
  if (!self->hints->manual && !self->asked_for)
    start(self, FALSE);
  show_state(self);
  return G_SOURCE_REMOVE;
}

/* Ahead of drawing, which during a drag might leave no idle time. */
static void schedule(PnPane *self) {
  if (self->outdated && self->idle == 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
    self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
  show_state(self);
}

static void on_changed(PnPane *self) {
  if (self->quiet || self->runner == NULL)
    return;
  self->outdated = self->stale = TRUE;
  if (self->hints->manual)
    g_clear_error(&self->failure);
  schedule(self);
}

void pn_pane_run(PnPane *self) {
  g_clear_handle_id(&self->idle, g_source_remove);
  adapt(self);
  pn_runner_cancel(self->runner);
  start(self, TRUE);
  show_state(self);
}

static void on_revised(PnPane *self) {
  choose_nothing(self);
  on_changed(self);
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
  decorate(self);
}

static void start_watching(PnPane *self) {
  self->outdated = TRUE;
  g_signal_connect_swapped(self->document, "revised", G_CALLBACK(on_revised), self);
  g_signal_connect_swapped(self->runner, "cancelled", G_CALLBACK(on_cancelled), self);
  g_signal_connect_after(self, "map", G_CALLBACK(schedule), NULL);
  g_signal_connect_after(self, "unmap", G_CALLBACK(on_unmap), NULL);
}

static void stop_watching(PnPane *self) {
  g_signal_handlers_disconnect_by_data(self->document, self);
  g_signal_handlers_disconnect_by_func(self, on_unmap, NULL);
  g_clear_handle_id(&self->idle, g_source_remove);
  pn_runner_clear(&self->runner);
}

PnPaneState pn_pane_get_state(PnPane *self) {
  if (pn_runner_is_busy(self->runner) || (self->idle != 0 && !self->hints->manual))
    return PN_PANE_WORKING;
  if (self->failure != NULL)
    return PN_PANE_FAILED;
  return self->result == NULL || self->stale || self->partial ? PN_PANE_WAITING : PN_PANE_CURRENT;
}

const GError *pn_pane_get_failure(PnPane *self) {
  return self->failure;
}

PnResult *pn_pane_get_result(PnPane *self) {
  return self->result;
}

/* Controls and layout */

static void build(PnPane *self) {
  self->form = pn_controls_new(self->controls, self->kind.analysis, self, G_CALLBACK(on_changed),
                               G_CALLBACK(pn_pane_run));
  if (self->kind.build != NULL)
    self->kind.build(self, self->form, self->data);
  else
    for (const PnOption *option = self->kind.analysis->options; option->name != NULL; option++)
      if (option->label != NULL)
        pn_controls_add_option(self->form, option->name);
  gtk_widget_set_visible(self->controls_column,
                         gtk_widget_get_first_child(GTK_WIDGET(self->controls)) != NULL);
}

void pn_pane_add_bar(PnPane *self, GtkWidget *bar) {
  gtk_widget_add_css_class(bar, "pane-bar");
  gtk_box_append(self->bars, bar);
}

static int measure_child(GtkWidget *child, GtkOrientation orientation, int for_size) {
  int minimum;
  gtk_widget_measure(child, orientation, for_size, &minimum, NULL, NULL, NULL);
  return minimum;
}

static int get_left_width(PnPane *self) {
  return MAX(CONTROLS_WIDTH, MAX(measure_child(self->controls_column, GTK_ORIENTATION_HORIZONTAL, -1),
                                 measure_child(self->facts_column, GTK_ORIENTATION_HORIZONTAL, -1)));
}

static void pn_pane_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                            int *natural, int *minimum_baseline, int *natural_baseline) {
  PnPane *self = PN_PANE(widget);
  *minimum = measure_child(self->centre, orientation, -1);
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum += get_left_width(self);
  else /* the strip takes its share of the whole */
    *minimum = MAX(*minimum + measure_child(self->facts_column, orientation, -1),
                   (int)ceil(*minimum / (1 - MOST_STRIP_SHARE)));
  *natural = *minimum;
}

static void place(GtkWidget *child, int x, int y, int width, int height) {
  if (gtk_widget_get_direction(child) == GTK_TEXT_DIR_RTL)
    x = gtk_widget_get_width(gtk_widget_get_parent(child)) - x - width;
  gtk_widget_size_allocate(child, &(GtkAllocation){x, y, width, height}, -1);
}

/* A scroll bar needs some height even where it does not show; what comes next then lies over the rest. */
static void place_scroller(GtkWidget *scroller, int x, int y, int width, int height) {
  if (gtk_widget_get_visible(scroller))
    place(scroller, x, y, width, MAX(height, measure_child(scroller, GTK_ORIENTATION_VERTICAL, -1)));
}

static int measure_strip(PnPane *self, int width, int height) {
  if (!gtk_widget_get_visible(self->facts_column))
    return 0;
  int wanted = measure_child(GTK_WIDGET(self->facts), GTK_ORIENTATION_VERTICAL, width);
  return MAX(MIN(wanted, (int)(MOST_STRIP_SHARE * height)),
             measure_child(self->facts_column, GTK_ORIENTATION_VERTICAL, -1));
}

/* Height is scarce. Where the controls are many, the facts get a column of their own if there is room, and
 * else a strip below the views. */
static void pn_pane_size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  PnPane *self = PN_PANE(widget);
  int left = get_left_width(self),
      right = MAX(FACTS_WIDTH, measure_child(self->facts_column, GTK_ORIENTATION_HORIZONTAL, -1));
  int controls = gtk_widget_get_visible(self->controls_column)
                     ? measure_child(GTK_WIDGET(self->controls), GTK_ORIENTATION_VERTICAL, left)
                     : 0;
  int centre = MAX(COMFORTABLE_CENTRE, measure_child(self->centre, GTK_ORIENTATION_HORIZONTAL, -1));
  if (controls <= MAX(height - LEAST_FACTS_HEIGHT, 0)) {
    place_scroller(self->controls_column, 0, 0, left, controls);
    place_scroller(self->facts_column, 0, controls, left, height - controls);
    place(self->centre, left, 0, width - left, height);
  } else if (width - left - right >= centre) {
    place_scroller(self->controls_column, 0, 0, left, height);
    place_scroller(self->facts_column, width - right, 0, right, height);
    place(self->centre, left, 0, width - left - right, height);
  } else {
    int strip = measure_strip(self, width - left, height);
    place_scroller(self->controls_column, 0, 0, left, height);
    place_scroller(self->facts_column, left, height - strip, width - left, strip);
    place(self->centre, left, 0, width - left, height - strip);
  }
}

static void pn_pane_dispose(GObject *object) {
  PnPane *self = PN_PANE(object);
  if (self->document != NULL) {
    stop_watching(self);
    pn_canvas_set_decoration(self->canvas, self->kind.name, NULL);
  }
  g_clear_object(&self->canvas);
  g_clear_object(&self->document);
  pn_widget_remove_children(GTK_WIDGET(self));
  pn_discard(g_steal_pointer(&self->result), (GDestroyNotify)pn_result_unref);
  G_OBJECT_CLASS(pn_pane_parent_class)->dispose(object);
}

static void pn_pane_finalize(GObject *object) {
  PnPane *self = PN_PANE(object);
  if (self->kind.clear != NULL)
    self->kind.clear(self->data);
  g_free(self->data);
  g_free(self->wanted);
  pn_controls_free(self->form);
  g_clear_error(&self->failure);
  g_ptr_array_unref(self->offered);
  g_ptr_array_unref(self->own_topics);
  g_hash_table_unref(self->topics);
  G_OBJECT_CLASS(pn_pane_parent_class)->finalize(object);
}

static void pn_pane_class_init(PnPaneClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_pane_dispose;
  G_OBJECT_CLASS(class)->finalize = pn_pane_finalize;
  widget_class->measure = pn_pane_measure;
  widget_class->size_allocate = pn_pane_size_allocate;
  g_type_ensure(PN_TYPE_FACTS);
  gtk_widget_class_set_css_name(widget_class, "pane");
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-pane.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnPane, controls_column);
  gtk_widget_class_bind_template_child(widget_class, PnPane, centre);
  gtk_widget_class_bind_template_child(widget_class, PnPane, facts_column);
  gtk_widget_class_bind_template_child(widget_class, PnPane, controls);
  gtk_widget_class_bind_template_child(widget_class, PnPane, header);
  gtk_widget_class_bind_template_child(widget_class, PnPane, chooser_box);
  gtk_widget_class_bind_template_child(widget_class, PnPane, bars);
  gtk_widget_class_bind_template_child(widget_class, PnPane, stale_label);
  gtk_widget_class_bind_template_child(widget_class, PnPane, button);
  gtk_widget_class_bind_template_child(widget_class, PnPane, forms);
  gtk_widget_class_bind_template_child(widget_class, PnPane, table_button);
  gtk_widget_class_bind_template_child(widget_class, PnPane, badge_button);
  gtk_widget_class_bind_template_child(widget_class, PnPane, unfocus_button);
  gtk_widget_class_bind_template_child(widget_class, PnPane, stack);
  gtk_widget_class_bind_template_child(widget_class, PnPane, message_page);
  gtk_widget_class_bind_template_child(widget_class, PnPane, message_icon);
  gtk_widget_class_bind_template_child(widget_class, PnPane, message_label);
  gtk_widget_class_bind_template_child(widget_class, PnPane, message_button);
  gtk_widget_class_bind_template_child(widget_class, PnPane, simulate_button);
  gtk_widget_class_bind_template_child(widget_class, PnPane, facts);
  gtk_widget_class_bind_template_callback(widget_class, pn_pane_run);
  gtk_widget_class_bind_template_callback(widget_class, decorate);
  gtk_widget_class_bind_template_callback(widget_class, choose_nothing);
}

static void pn_pane_init(PnPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
  self->runner = pn_runner_new(self);
  self->progress = pn_progress_new(self->runner);
  gtk_box_append(self->header, self->progress);
  g_signal_connect_swapped(self->progress, "notify::visible", G_CALLBACK(show_state), self);
}

PnPane *pn_pane_new(const PnPaneKind *kind, PnDocument *document, PnCanvas *canvas) {
  PnPane *self = g_object_new(PN_TYPE_PANE, "name", kind->name, NULL);
  self->kind = *kind;
  self->hints = &kind->analysis->pane;
  self->data = g_malloc0(kind->data_size);
  self->document = g_object_ref(document);
  self->canvas = g_object_ref(canvas);
  gtk_button_set_label(GTK_BUTTON(self->button),
                       self->hints->button != NULL ? _(self->hints->button) : _("So_lve"));
  pn_viewer_name_exports(GTK_WIDGET(self), document);
  init_views(self);
  build(self);
  start_watching(self);
  return self;
}
