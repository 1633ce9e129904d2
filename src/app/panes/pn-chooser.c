#include "app/panes/pn-chooser.h"

#include "app/panes/pn-controls.h"
#include "app/widgets/pn-widgets.h"

/* More could never fit side by side. */
#define MOST_BUTTONS 16

struct _PnChooser {
  GtkWidget parent_instance;
  GtkWidget *buttons, *list;
  GStrv titles;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(PnChooser, pn_chooser, GTK_TYPE_WIDGET)

static guint chosen_signal;

void pn_chooser_select(PnChooser *self, guint index) {
  self->updating = TRUE;
  gtk_drop_down_set_selected(GTK_DROP_DOWN(self->list), index);
  guint i = 0;
  for (GtkWidget *button = gtk_widget_get_first_child(self->buttons); button != NULL;
       button = gtk_widget_get_next_sibling(button))
    if (i++ == index)
      gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
  self->updating = FALSE;
}

static void choose(PnChooser *self, guint index) {
  if (self->updating)
    return;
  pn_chooser_select(self, index);
  g_signal_emit(self, chosen_signal, 0, index);
}

static void on_toggled(PnChooser *self, GtkWidget *button) {
  guint index = 0;
  for (GtkWidget *before = button; (before = gtk_widget_get_prev_sibling(before)) != NULL;)
    index++;
  if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
    choose(self, index);
}

static void on_selected(PnChooser *self) {
  choose(self, gtk_drop_down_get_selected(GTK_DROP_DOWN(self->list)));
}

void pn_chooser_set_titles(PnChooser *self, const char *const *titles) {
  if (self->titles != NULL && g_strv_equal((const char *const *)self->titles, titles))
    return;
  g_strfreev(self->titles);
  self->titles = g_strdupv((GStrv)titles);
  self->updating = TRUE;
  GListModel *items = gtk_drop_down_get_model(GTK_DROP_DOWN(self->list));
  gtk_string_list_splice(GTK_STRING_LIST(items), 0, g_list_model_get_n_items(items), titles);
  pn_widget_remove_children(self->buttons);
  for (guint i = 0; titles[i] != NULL && g_strv_length(self->titles) <= MOST_BUTTONS; i++) {
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", titles[i], "has-frame", FALSE, "group",
                                     gtk_widget_get_first_child(self->buttons), NULL);
    g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_toggled), self);
    gtk_box_append(GTK_BOX(self->buttons), button);
  }
  self->updating = FALSE;
}

static void pn_chooser_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                               int *natural, int *minimum_baseline, int *natural_baseline) {
  PnChooser *self = PN_CHOOSER(widget);
  int of_buttons;
  gtk_widget_measure(self->list, orientation, -1, minimum, natural, NULL, NULL);
  gtk_widget_measure(self->buttons, orientation, -1, NULL, &of_buttons, NULL, NULL);
  *natural = MAX(*natural, of_buttons);
  if (orientation == GTK_ORIENTATION_VERTICAL)
    *minimum = *natural;
}

static void pn_chooser_size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  PnChooser *self = PN_CHOOSER(widget);
  int needed;
  gtk_widget_measure(self->buttons, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &needed, NULL, NULL);
  gboolean fits = needed <= width && (self->titles == NULL || g_strv_length(self->titles) <= MOST_BUTTONS);
  gtk_widget_set_child_visible(self->buttons, fits);
  gtk_widget_set_child_visible(self->list, !fits);
  gtk_widget_allocate(fits ? self->buttons : self->list, width, height, -1, NULL);
}

/* Tab stops only at the chosen button, and the arrow keys go on to the others. */
static gboolean pn_chooser_focus(GtkWidget *widget, GtkDirectionType direction) {
  PnChooser *self = PN_CHOOSER(widget);
  gboolean by_tab = direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_TAB_BACKWARD;
  if (by_tab && gtk_widget_get_child_visible(self->buttons)) {
    if (gtk_widget_get_focus_child(widget) != NULL)
      return FALSE;
    for (GtkWidget *button = gtk_widget_get_first_child(self->buttons); button != NULL;
         button = gtk_widget_get_next_sibling(button))
      if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
        return gtk_widget_grab_focus(button);
  }
  return GTK_WIDGET_CLASS(pn_chooser_parent_class)->focus(widget, direction);
}

static void pn_chooser_dispose(GObject *object) {
  PnChooser *self = PN_CHOOSER(object);
  self->updating = TRUE;
  g_clear_pointer(&self->buttons, gtk_widget_unparent);
  g_clear_pointer(&self->list, gtk_widget_unparent);
  g_clear_pointer(&self->titles, g_strfreev);
  G_OBJECT_CLASS(pn_chooser_parent_class)->dispose(object);
}

static void pn_chooser_class_init(PnChooserClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_chooser_dispose;
  widget_class->measure = pn_chooser_measure;
  widget_class->size_allocate = pn_chooser_size_allocate;
  widget_class->focus = pn_chooser_focus;
  gtk_widget_class_set_css_name(widget_class, "chooser");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  chosen_signal = g_signal_new("chosen", PN_TYPE_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                               1, G_TYPE_UINT);
}

static void pn_chooser_init(PnChooser *self) {
  self->buttons = g_object_new(GTK_TYPE_BOX, "spacing", 2, "halign", GTK_ALIGN_START, NULL);
  self->list = GTK_WIDGET(pn_choice_new());
  gtk_widget_set_halign(self->list, GTK_ALIGN_START);
  gtk_widget_set_parent(self->buttons, GTK_WIDGET(self));
  gtk_widget_set_parent(self->list, GTK_WIDGET(self));
  g_signal_connect_swapped(self->list, "notify::selected", G_CALLBACK(on_selected), self);
}

GtkWidget *pn_chooser_new(const char *name) {
  PnChooser *self = g_object_new(PN_TYPE_CHOOSER, "hexpand", TRUE, NULL);
  pn_widget_set_label(GTK_WIDGET(self), name);
  pn_widget_set_label(self->list, name);
  return GTK_WIDGET(self);
}
