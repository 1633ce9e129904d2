#include "app/panes/pn-controls.h"

#include "app/widgets/pn-widgets.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>

#define LABEL_KEY "pn-label"
#define ENTRY_KEY "pn-entry"
#define SLIDER_STEPS 200

static void on_setup(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                             "max-width-chars", 40, NULL));
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkDropDown *pn_choice_new(const char *const *items) {
  GtkDropDown *choice = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(items)), NULL));
  g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
  g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
  /* The list keeps GTK's own rows, which tick the chosen one and are never shortened. */
  gtk_drop_down_set_list_factory(choice, gtk_drop_down_get_factory(choice));
  gtk_drop_down_set_factory(choice, factory);
  return choice;
}

GtkDropDown *pn_pane_add_choice(PnPane *pane, const char *label, const char *const *items) {
  GtkDropDown *choice = pn_choice_new(items);
  pn_pane_add_control(pane, label, GTK_WIDGET(choice));
  g_signal_connect_object(choice, "notify::selected", G_CALLBACK(pn_pane_changed), pane, G_CONNECT_SWAPPED);
  return choice;
}

const char *pn_choice_get_text(GtkDropDown *choice) {
  GtkStringObject *item = gtk_drop_down_get_selected_item(choice);
  return item != NULL ? gtk_string_object_get_string(item) : NULL;
}

void pn_choice_set_items(GtkDropDown *choice, const char *const *items) {
  GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(choice));
  g_autofree char *chosen = g_strdup(pn_choice_get_text(choice));
  guint n_old = g_list_model_get_n_items(G_LIST_MODEL(list)), n_new = 0, selected = GTK_INVALID_LIST_POSITION;
  gboolean same = TRUE;
  for (; items != NULL && items[n_new] != NULL; n_new++) {
    same = same && g_strcmp0(items[n_new], gtk_string_list_get_string(list, n_new)) == 0;
    if (g_strcmp0(items[n_new], chosen) == 0)
      selected = n_new;
  }
  if (same && n_new == n_old)
    return;
  /* In a list of the same length, what is gone was renamed. */
  if (selected == GTK_INVALID_LIST_POSITION)
    selected = n_new == n_old ? gtk_drop_down_get_selected(choice) : 0;
  gtk_string_list_splice(list, 0, n_old, items);
  gtk_drop_down_set_selected(choice, selected);
}

guint pn_choice_set_names(GtkDropDown *choice, const PnNet *net, PnKind kind) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_element_get_kind(pn_net_get(net, i)) == kind)
      g_ptr_array_add(names, (gpointer)pn_element_get_name(pn_net_get(net, i)));
  pn_choice_set_items(choice, (const char *const *)names->pdata);
  return names->len;
}

GtkCheckButton *pn_pane_add_check(PnPane *pane, const char *label, gboolean active) {
  GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                 PANGO_WRAP_WORD_CHAR, NULL);
  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", text, "active", active, NULL);
  pn_widget_set_label(check, label);
  pn_pane_add_control(pane, NULL, check);
  g_signal_connect_object(check, "toggled", G_CALLBACK(pn_pane_changed), pane, G_CONNECT_SWAPPED);
  return GTK_CHECK_BUTTON(check);
}

static void unmark(GtkWidget *entry) {
  gtk_widget_remove_css_class(entry, "error");
}

static GtkEntry *new_entry(const char *label) {
  GtkEntry *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 3, "max-width-chars", 3, NULL);
  pn_widget_set_label(GTK_WIDGET(entry), label);
  g_object_set_data_full(G_OBJECT(entry), LABEL_KEY, g_strdup(label), g_free);
  g_signal_connect(entry, "changed", G_CALLBACK(unmark), NULL);
  return entry;
}

GtkEntry *pn_pane_new_entry(PnPane *pane, const char *label, const char *text, const char *placeholder) {
  GtkEntry *entry = new_entry(label);
  gtk_editable_set_text(GTK_EDITABLE(entry), text != NULL ? text : "");
  gtk_entry_set_placeholder_text(entry, placeholder);
  g_signal_connect_object(entry, "changed", G_CALLBACK(pn_pane_changed), pane, G_CONNECT_SWAPPED);
  g_signal_connect_object(entry, "activate", G_CALLBACK(pn_pane_run), pane, G_CONNECT_SWAPPED);
  return entry;
}

GtkEntry *pn_pane_add_entry(PnPane *pane, const char *label, const char *text, const char *placeholder) {
  GtkEntry *entry = pn_pane_new_entry(pane, label, text, placeholder);
  pn_pane_add_control(pane, label, GTK_WIDGET(entry));
  return entry;
}

char *pn_entry_dup_expression(GtkEntry *entry) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
  return pn_expr_normalise_commas(text, *localeconv()->decimal_point == ',');
}

char *pn_entry_dup_list(GtkEntry *entry) {
  char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
  for (char *at = text; *at != '\0' && *localeconv()->decimal_point == ','; at++)
    if (g_ascii_isdigit(at[0]) && at[1] == ',' && g_ascii_isdigit(at[2]))
      at[1] = '.';
  return text;
}

gboolean pn_entry_get_list(GtkEntry *entry, PnNumberList **list, GError **error) {
  g_autofree char *text = pn_entry_dup_list(entry);
  const char *label = g_object_get_data(G_OBJECT(entry), LABEL_KEY);
  *list = *text != '\0' ? pn_number_list_parse(text, NULL, PN_MAX_LISTED_NUMBERS, label, error)
                        : g_new0(PnNumberList, 1);
  pn_widget_set_class(GTK_WIDGET(entry), "error", *list == NULL);
  return *list != NULL;
}

gboolean pn_entry_get_number(GtkEntry *entry, double least, double most, double *value, GError **error) {
  const char *label = g_object_get_data(G_OBJECT(entry), LABEL_KEY);
  g_autofree char *text = pn_entry_dup_expression(entry);
  if (*text == '\0')
    return TRUE;
  double number = pn_number_parse(text);
  if (number >= least && number <= most) {
    *value = number;
    return TRUE;
  }
  gtk_widget_add_css_class(GTK_WIDGET(entry), "error");
  if (!isfinite(number))
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” needs a number."), label);
  g_autofree char *bound = pn_double_to_text(number < least ? least : most, 0);
  if (number < least)
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” must be at least %s."), label, bound);
  return pn_fail(error, PN_ERROR_INPUT, _("“%s” must be at most %s."), label, bound);
}

gboolean pn_entry_get_whole(GtkEntry *entry, guint64 least, guint64 most, guint64 *value, GError **error) {
  double number = (double)*value;
  if (!pn_entry_get_number(entry, (double)least, (double)most, &number, error))
    return FALSE;
  if (number != floor(number)) {
    gtk_widget_add_css_class(GTK_WIDGET(entry), "error");
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” needs a whole number."),
                   (const char *)g_object_get_data(G_OBJECT(entry), LABEL_KEY));
  }
  *value = (guint64)number;
  return TRUE;
}

static void show_slider_value(GtkRange *slider) {
  g_autofree char *text = pn_double_to_text(gtk_range_get_value(slider), 10);
  gtk_editable_set_text(g_object_get_data(G_OBJECT(slider), ENTRY_KEY), text);
}

/* A value that is typed may lie past the slider's end, which then moves. */
static void take_typed_value(GtkRange *slider) {
  GtkAdjustment *adjustment = gtk_range_get_adjustment(slider);
  double value = gtk_range_get_value(slider);
  if (pn_entry_get_number(g_object_get_data(G_OBJECT(slider), ENTRY_KEY), 0, G_MAXDOUBLE, &value, NULL)) {
    value = g_object_get_data(G_OBJECT(slider), "whole") != NULL ? round(value) : value;
    gtk_adjustment_set_upper(adjustment, fmax(value, gtk_adjustment_get_upper(adjustment)));
    gtk_range_set_value(slider, value);
  }
  show_slider_value(slider);
}

/* Dragging gives round values. */
static gboolean on_change_value(GtkRange *slider, GtkScrollType scroll, double value) {
  double step = gtk_adjustment_get_step_increment(gtk_range_get_adjustment(slider));
  g_autofree char *text = pn_double_to_text(round(value / step) * step, 12);
  gtk_range_set_value(slider, g_ascii_strtod(text, NULL));
  return GDK_EVENT_STOP;
}

GtkRange *pn_pane_add_slider(PnPane *pane, const char *label) {
  GtkRange *slider = g_object_new(GTK_TYPE_SCALE, "hexpand", TRUE, NULL);
  GtkEntry *entry = new_entry(label);
  GtkEventController *focus = gtk_event_controller_focus_new();
  gtk_widget_add_controller(GTK_WIDGET(entry), focus);
  pn_widget_set_label(GTK_WIDGET(slider), label);
  g_object_set_data(G_OBJECT(slider), ENTRY_KEY, entry);
  g_object_bind_property(slider, "visible", entry, "visible", G_BINDING_DEFAULT);
  g_object_bind_property(slider, "sensitive", entry, "sensitive", G_BINDING_DEFAULT);
  pn_slider_set_range(slider, 1, FALSE);
  show_slider_value(slider);
  g_signal_connect(slider, "change-value", G_CALLBACK(on_change_value), NULL);
  g_signal_connect(slider, "value-changed", G_CALLBACK(show_slider_value), NULL);
  g_signal_connect_object(slider, "value-changed", G_CALLBACK(pn_pane_changed), pane, G_CONNECT_SWAPPED);
  g_signal_connect_object(entry, "activate", G_CALLBACK(take_typed_value), slider, G_CONNECT_SWAPPED);
  g_signal_connect_object(focus, "leave", G_CALLBACK(take_typed_value), slider, G_CONNECT_SWAPPED);
  pn_pane_add_control(pane, label, GTK_WIDGET(entry));
  pn_pane_add_control(pane, NULL, GTK_WIDGET(slider));
  return slider;
}

void pn_slider_set_range(GtkRange *slider, double most, gboolean whole) {
  most = most > 0 ? most : 1;
  double step = pow(10, floor(log10(most / SLIDER_STEPS * 2))), value = gtk_range_get_value(slider);
  step = whole ? fmax(step, 1) : step;
  g_object_set_data(G_OBJECT(slider), "whole", GINT_TO_POINTER(whole));
  gtk_adjustment_configure(gtk_range_get_adjustment(slider), fmin(whole ? round(value) : value, most), 0,
                           most, step, 10 * step, 0);
}

double pn_slider_get_wish(GtkRange *slider, gboolean has_range) {
  double value = gtk_range_get_value(slider);
  return has_range || value > 0 ? value : NAN;
}
