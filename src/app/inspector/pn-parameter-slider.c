#include "app/inspector/pn-parameter-slider.h"

#include "app/edit/pn-edit.h"
#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-widgets.h"

#define STEPS 100

#define PN_TYPE_PARAMETER_SLIDER (pn_parameter_slider_get_type())
G_DECLARE_FINAL_TYPE(PnParameterSlider, pn_parameter_slider, PN, PARAMETER_SLIDER, GtkScale)

struct _PnParameterSlider {
  GtkScale parent_instance;
  PnDocument *document;
  char *id;
  double step;
  gboolean pressed, moved, changing;
};

G_DEFINE_FINAL_TYPE(PnParameterSlider, pn_parameter_slider, GTK_TYPE_SCALE)

typedef enum {
  ANY_NUMBER,
  PROBABILITY,
  WHOLE
} Domain;

/* Judged by the fields that name it. */
static Domain find_domain(const PnNet *net, const char *name) {
  Domain domain = ANY_NUMBER;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    PnKind kind = pn_element_get_kind(element);
    for (PnField field = PN_FIELD_TOKENS; field < PN_N_FIELDS; field++) {
      gboolean whole = kind == PN_KIND_PLACE || field == PN_FIELD_SERVERS || field == PN_FIELD_PRIORITY ||
                       (field == PN_FIELD_WEIGHT && pn_kind_is_arc(kind));
      if ((whole || field == PN_FIELD_PROBABILITY) &&
          pn_text_uses_parameter(pn_element_get(element, field), name)) {
        if (whole)
          return WHOLE;
        domain = PROBABILITY;
      }
    }
  }
  return domain;
}

static void set_range(PnParameterSlider *self, const char *name, double value) {
  Domain domain = find_domain(pn_document_get_net(self->document), name);
  double top = pn_round_up(2 * (value != 0 ? fabs(value) : 0.5));
  self->step = top / STEPS;
  /* A weight such as floor(share * #p) is whole though its parameter is not. */
  if (domain == WHOLE && value == floor(value)) {
    top = MAX(top, 10);
    self->step = ceil(top / STEPS);
  } else if (domain == PROBABILITY && value > 0 && value <= 1) {
    top = value < 0.01 ? top : 1;
    self->step = top / STEPS;
    top -= self->step;
  }
  double bottom = value < 0 ? -top : MIN(self->step, value);
  gtk_adjustment_configure(gtk_range_get_adjustment(GTK_RANGE(self)), value, bottom, MAX(top, value),
                           self->step, 10 * self->step, 0);
}

static gboolean read_value(PnParameterSlider *self, const PnElement *parameter, double *value) {
  const char *text = parameter ? pn_element_get(parameter, PN_FIELD_VALUE) : NULL;
  g_auto(PnRational) exact = pn_rational_zero();
  if (!text || text[strspn(text, "0123456789./eE+- ")] != '\0' ||
      !pn_scope_evaluate(pn_document_get_scope(self->document), text, &exact, NULL))
    return FALSE;
  *value = pn_rational_to_double(&exact);
  return fabs(*value) < 1e100 && (*value == 0 || fabs(*value) > 1e-100);
}

static void refresh(PnParameterSlider *self) {
  if (self->changing || self->moved)
    return;
  const PnElement *parameter = pn_net_lookup(pn_document_get_net(self->document), self->id);
  double value = 0;
  gboolean plain = read_value(self, parameter, &value);
  gtk_widget_set_visible(GTK_WIDGET(self), plain);
  if (plain) {
    pn_widget_set_label(GTK_WIDGET(self), pn_element_get_name(parameter));
    set_range(self, pn_element_get_name(parameter), value);
  }
}

static void tell(PnParameterSlider *self, gboolean final) {
  const PnElement *parameter = pn_net_lookup(pn_document_get_net(self->document), self->id);
  double value = gtk_range_get_value(GTK_RANGE(self));
  g_autofree char *text = pn_double_to_text(value, 10);
  self->changing = TRUE;
  if (parameter)
    pn_document_set_parameter(self->document, pn_element_get_name(parameter), text, final);
  self->changing = FALSE;
  self->moved = !final;
  /* At its end the scale makes room to go on. */
  if (final && value >= gtk_adjustment_get_upper(gtk_range_get_adjustment(GTK_RANGE(self))))
    refresh(self);
}

static gboolean pn_parameter_slider_change_value(GtkRange *range, GtkScrollType scroll, double wish) {
  PnParameterSlider *self = PN_PARAMETER_SLIDER(range);
  double old = gtk_range_get_value(range);
  gtk_range_set_value(range, round(wish / self->step) * self->step);
  if (gtk_range_get_value(range) != old)
    tell(self, !self->pressed);
  return TRUE;
}

static gboolean on_event(PnParameterSlider *self, GdkEvent *event) {
  GdkEventType type = gdk_event_get_event_type(event);
  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN) {
    pn_fields_commit(GTK_WIDGET(self));
    self->pressed = TRUE;
  } else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
             type == GDK_GRAB_BROKEN) {
    self->pressed = FALSE;
    if (self->moved)
      tell(self, TRUE);
  }
  return GDK_EVENT_PROPAGATE;
}

/* The wheel scrolls the inspector, and must not change a value that passes under the pointer. */
static void ignore_wheel(GtkWidget *widget) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
  }
}

GtkWidget *pn_parameter_slider_new(PnDocument *document, const char *id) {
  PnParameterSlider *self = g_object_new(PN_TYPE_PARAMETER_SLIDER, NULL);
  self->document = g_object_ref(document);
  self->id = g_strdup(id);
  ignore_wheel(GTK_WIDGET(self));
  GtkEventController *events = gtk_event_controller_legacy_new();
  gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), self);
  gtk_widget_add_controller(GTK_WIDGET(self), events);
  g_signal_connect_object(document, "revised", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  refresh(self);
  return GTK_WIDGET(self);
}

static void pn_parameter_slider_finalize(GObject *object) {
  g_object_unref(PN_PARAMETER_SLIDER(object)->document);
  g_free(PN_PARAMETER_SLIDER(object)->id);
  G_OBJECT_CLASS(pn_parameter_slider_parent_class)->finalize(object);
}

static void pn_parameter_slider_class_init(PnParameterSliderClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = pn_parameter_slider_finalize;
  GTK_RANGE_CLASS(klass)->change_value = pn_parameter_slider_change_value;
}

static void pn_parameter_slider_init(PnParameterSlider *self) {
}
