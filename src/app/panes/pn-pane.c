/* A pane's widgets. */
#include "app/panes/pn-pane-private.h"

#include "app/views/pn-viewer.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

#define CONTROLS_WIDTH 216
#define FACTS_WIDTH 216
/* With less left for the views, the facts get no column of their own. */
#define COMFORTABLE_CENTRE 520
#define LEAST_FACTS_HEIGHT 100
#define MOST_STRIP_SHARE 0.25

G_DEFINE_FINAL_TYPE(PnPane, pn_pane, GTK_TYPE_WIDGET)

static const char *describe_state(PnPane *self, PnPaneState state) {
  if (state == PN_PANE_FAILED)
    return self->failure->message;
  if (state == PN_PANE_WORKING || self->result != NULL || self->kind->manual)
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
  gtk_widget_set_visible(self->message_icon, failure != NULL && failure->domain != PN_PANE_HINT);
  gtk_widget_set_visible(self->simulate_button, too_large && !self->kind->manual);
  gtk_widget_set_visible(self->message_button,
                         self->result == NULL &&
                             (state == PN_PANE_WAITING || (failure != NULL && self->kind->manual)));
}

/* While a quick run is under way everything stays as it was, so that nothing flickers. */
void pn_pane_show_state(PnPane *self) {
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
                           has_result && !slow && (state == PN_PANE_WAITING || self->kind->manual));
  pn_widget_set_class(self->button, "suggested-action", self->dimmed);
  pn_widget_set_class(GTK_WIDGET(self->stack), "stale", self->dimmed);
  pn_widget_set_class(GTK_WIDGET(self->facts), "stale", self->dimmed);
  gtk_widget_set_visible(self->stale_label, self->dimmed && !slow);
  gtk_widget_set_visible(GTK_WIDGET(self->chooser), self->topic != NULL);
  gtk_widget_set_visible(self->forms,
                         self->topic != NULL && self->topic->plot != NULL && self->topic->table != NULL);
  gtk_widget_set_visible(self->badge_button, has_result && pn_result_get_badges(self->result)->len > 0);
  pn_pane_decorate(self);
}

PnResult *pn_pane_get_result(PnPane *self) {
  return self->result;
}

gpointer pn_pane_get_data(PnPane *self) {
  return self->data;
}

PnDocument *pn_pane_get_document(PnPane *self) {
  return self->document;
}

void pn_pane_add_control(PnPane *self, const char *label, GtkWidget *control) {
  int row = self->n_controls++;
  gtk_widget_set_hexpand(control, TRUE);
  gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
  gtk_grid_attach(self->controls, control, label != NULL, row, label != NULL ? 1 : 2, 1);
  gtk_widget_set_visible(self->controls_column, TRUE);
  if (label == NULL)
    return;
  GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "wrap", TRUE,
                                  "max-width-chars", 10, "mnemonic-widget", control, NULL);
  pn_widget_set_label(control, label);
  g_object_bind_property(control, "visible", title, "visible", G_BINDING_SYNC_CREATE);
  g_object_bind_property(control, "sensitive", title, "sensitive", G_BINDING_SYNC_CREATE);
  gtk_grid_attach(self->controls, title, 0, row, 1, 1);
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
  int controls =
      self->n_controls > 0 ? measure_child(GTK_WIDGET(self->controls), GTK_ORIENTATION_VERTICAL, left) : 0;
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
    pn_pane_stop_watching(self);
    pn_canvas_set_decoration(self->canvas, self->kind->name, NULL);
  }
  g_clear_object(&self->canvas);
  g_clear_object(&self->document);
  pn_widget_remove_children(GTK_WIDGET(self));
  pn_discard(g_steal_pointer(&self->result), (GDestroyNotify)pn_result_unref);
  G_OBJECT_CLASS(pn_pane_parent_class)->dispose(object);
}

static void pn_pane_finalize(GObject *object) {
  PnPane *self = PN_PANE(object);
  if (self->kind->clear != NULL)
    self->kind->clear(self->data);
  g_free(self->data);
  g_free(self->wanted);
  g_free(self->marked_axis);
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
  gtk_widget_class_bind_template_callback(widget_class, pn_pane_decorate);
  gtk_widget_class_bind_template_callback(widget_class, pn_pane_choose_nothing);
}

static void pn_pane_init(PnPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
  self->runner = pn_runner_new(self);
  self->progress = pn_progress_new(self->runner);
  gtk_box_append(self->header, self->progress);
  g_signal_connect_swapped(self->progress, "notify::visible", G_CALLBACK(pn_pane_show_state), self);
}

PnPane *pn_pane_new(const PnPaneKind *kind, PnDocument *document, PnCanvas *canvas) {
  PnPane *self = g_object_new(PN_TYPE_PANE, "name", kind->name, NULL);
  self->kind = kind;
  self->data = g_malloc0(kind->data_size);
  self->document = g_object_ref(document);
  self->canvas = g_object_ref(canvas);
  gtk_button_set_label(GTK_BUTTON(self->button), kind->button != NULL ? _(kind->button) : _("So_lve"));
  pn_viewer_name_exports(GTK_WIDGET(self), document);
  pn_pane_init_views(self);
  pn_pane_start_watching(self);
  return self;
}
