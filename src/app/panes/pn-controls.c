#include "app/panes/pn-controls.h"

#include "app/widgets/pn-widgets.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>

#define LABEL_KEY "pn-label"
#define ENTRY_KEY "pn-entry"
#define OPTION_KEY "pn-option"
#define OFFER_KEY "pn-offer"
#define WORDS_KEY "pn-words"
#define SLIDER_STEPS 200

struct PnControls {
  GtkGrid *grid;
  const PnAnalysisClass *analysis;
  gpointer owner;
  GCallback changed, activate;
  GPtrArray *made; /* the entries, lists and check buttons, borrowed */
  int n_rows;
};

PnControls *pn_controls_new(GtkGrid *grid, const PnAnalysisClass *analysis, gpointer owner, GCallback changed,
                            GCallback activate) {
  return g_memdup2(&(PnControls){grid, analysis, owner, changed, activate, g_ptr_array_new()},
                   sizeof(PnControls));
}

void pn_controls_free(PnControls *self) {
  g_ptr_array_unref(self->made);
  g_free(self);
}

static gpointer watch(PnControls *self, gpointer control, const char *label, const char *signal) {
  pn_widget_set_label(control, label);
  g_object_set_data_full(control, LABEL_KEY, g_strdup(label), g_free);
  g_signal_connect_object(control, signal, self->changed, self->owner, G_CONNECT_SWAPPED);
  g_ptr_array_add(self->made, control);
  return control;
}

gpointer pn_controls_add(PnControls *self, const char *label, gpointer control) {
  int row = self->n_rows++;
  gtk_widget_set_hexpand(control, TRUE);
  gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
  gtk_grid_attach(self->grid, control, label != NULL, row, label != NULL ? 1 : 2, 1);
  if (label == NULL)
    return control;
  GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "wrap", TRUE,
                                  "max-width-chars", 10, "mnemonic-widget", control, NULL);
  pn_widget_set_label(control, label);
  g_object_bind_property(control, "visible", title, "visible", G_BINDING_SYNC_CREATE);
  g_object_bind_property(control, "sensitive", title, "sensitive", G_BINDING_SYNC_CREATE);
  gtk_grid_attach(self->grid, title, 0, row, 1, 1);
  return control;
}

gpointer pn_controls_bind(PnControls *self, const char *name, gpointer control) {
  g_object_set_data(control, OPTION_KEY, (gpointer)pn_analysis_find_option(self->analysis, name));
  return control;
}

gpointer pn_controls_add_bound(PnControls *self, const char *name, gpointer control) {
  pn_controls_add(self, GTK_IS_CHECK_BUTTON(control) ? NULL : g_object_get_data(control, LABEL_KEY), control);
  return name != NULL ? pn_controls_bind(self, name, control) : control;
}

/* Drop-down lists */

static void on_setup(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                             "max-width-chars", 40, NULL));
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkDropDown *pn_choice_new(void) {
  GtkDropDown *choice = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL));
  g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
  g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
  /* The list keeps GTK's own rows, which tick the chosen one and are never shortened. */
  gtk_drop_down_set_list_factory(choice, gtk_drop_down_get_factory(choice));
  gtk_drop_down_set_factory(choice, factory);
  return choice;
}

const char *pn_choice_get_word(GtkDropDown *choice) {
  const GPtrArray *words = g_object_get_data(G_OBJECT(choice), WORDS_KEY);
  guint index = gtk_drop_down_get_selected(choice);
  return words != NULL && index < words->len ? words->pdata[index] : NULL;
}

void pn_choice_set_items(GtkDropDown *choice, GStrvBuilder *items) {
  GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(choice));
  const PnOption *option = g_object_get_data(G_OBJECT(choice), OPTION_KEY);
  guint n_old = g_list_model_get_n_items(G_LIST_MODEL(list));
  const char *chosen = n_old == 0 && option != NULL ? option->fallback : pn_choice_get_word(choice);
  g_auto(GStrv) pairs = g_strv_builder_end(items);
  g_strv_builder_unref(items);
  guint n = g_strv_length(pairs) / 2;
  /* In a list of the same length, what is gone was renamed. */
  guint selected = n == n_old ? gtk_drop_down_get_selected(choice) : 0;
  gboolean same = n == n_old;
  GPtrArray *words = g_ptr_array_new_with_free_func(g_free);
  g_autofree const char **titles = g_new0(const char *, n + 1);
  for (guint i = 0; i < n; i++) {
    g_ptr_array_add(words, g_strdup(pairs[2 * i]));
    titles[i] = pairs[2 * i + 1];
    same = same && g_str_equal(titles[i], gtk_string_list_get_string(list, i));
    if (g_strcmp0(words->pdata[i], chosen) == 0)
      selected = i;
  }
  g_object_set_data_full(G_OBJECT(choice), WORDS_KEY, words, (GDestroyNotify)g_ptr_array_unref);
  if (!same)
    gtk_string_list_splice(list, 0, n_old, titles);
  gtk_drop_down_set_selected(choice, selected);
}

GtkDropDown *pn_controls_new_choice(PnControls *self, const char *label, PnOfferFunc offer) {
  GtkDropDown *choice = pn_choice_new();
  g_object_set_data_full(G_OBJECT(choice), OFFER_KEY, offer != NULL ? g_memdup2(&offer, sizeof offer) : NULL,
                         g_free);
  return watch(self, choice, label, "notify::selected");
}

void pn_controls_adapt(PnControls *self, const PnNet *net) {
  for (guint i = 0; i < self->made->len; i++) {
    const PnOfferFunc *offer = g_object_get_data(self->made->pdata[i], OFFER_KEY);
    if (offer == NULL)
      continue;
    GStrvBuilder *items = g_strv_builder_new();
    (*offer)(net, items);
    pn_choice_set_items(self->made->pdata[i], items);
  }
}

static GtkDropDown *new_plain_choice(PnControls *self, const PnOption *option) {
  GtkDropDown *choice =
      pn_controls_bind(self, option->name, pn_controls_new_choice(self, _(option->label), NULL));
  g_auto(GStrv) words = g_strsplit(option->argument, "|", -1);
  GStrvBuilder *items = g_strv_builder_new();
  for (GStrv word = words; *word != NULL; word++)
    g_strv_builder_add_many(items, *word, *word, NULL);
  pn_choice_set_items(choice, items);
  return choice;
}

/* Entries */

static void unmark(GtkWidget *entry) {
  gtk_widget_remove_css_class(entry, "error");
}

static GtkEntry *new_entry(void) {
  return g_object_new(GTK_TYPE_ENTRY, "width-chars", 3, "max-width-chars", 3, NULL);
}

GtkEntry *pn_controls_new_entry(PnControls *self, const char *label, const char *text,
                                const char *placeholder) {
  GtkEntry *entry = new_entry();
  g_object_set(entry, "text", text != NULL ? text : "", "placeholder-text", placeholder, NULL);
  g_signal_connect(entry, "changed", G_CALLBACK(unmark), NULL);
  g_signal_connect_object(entry, "activate", self->activate, self->owner, G_CONNECT_SWAPPED);
  return watch(self, entry, label, "changed");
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

gboolean pn_entry_read_number(GtkEntry *entry, const PnOption *option, double *value, GError **error) {
  g_autofree char *text = pn_entry_dup_expression(entry);
  gboolean sound =
      *text == '\0' ||
      pn_option_read_number(option, text, g_object_get_data(G_OBJECT(entry), LABEL_KEY), value, error);
  pn_widget_set_class(GTK_WIDGET(entry), "error", !sound);
  return sound;
}

/* Options */

static GtkWidget *new_check(PnControls *self, const PnOption *option) {
  GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "label", _(option->label), "xalign", 0.0, "wrap", TRUE,
                                 "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  return watch(self,
               g_object_new(GTK_TYPE_CHECK_BUTTON, "child", text, "active",
                            g_strcmp0(option->fallback, "true") == 0, NULL),
               _(option->label), "toggled");
}

gpointer pn_controls_add_option(PnControls *self, const char *name) {
  const PnOption *option = pn_analysis_find_option(self->analysis, name);
  if (option->offer != NULL)
    return pn_controls_add_bound(self, name, pn_controls_new_choice(self, _(option->label), option->offer));
  if (option->type == PN_OPTION_CHOICE)
    return pn_controls_add_bound(self, name, new_plain_choice(self, option));
  if (option->type == PN_OPTION_FLAG)
    return pn_controls_add_bound(self, name, new_check(self, option));
  return pn_controls_add_bound(self, name,
                               pn_controls_new_entry(self, _(option->label), NULL, option->fallback));
}

static char *dup_text(gpointer control, PnOptionType type) {
  if (GTK_IS_DROP_DOWN(control))
    return g_strdup(pn_choice_get_word(control));
  if (GTK_IS_CHECK_BUTTON(control))
    return g_strdup(gtk_check_button_get_active(control) ? "true" : "false");
  if (*pn_skip_spaces(gtk_editable_get_text(control)) == '\0')
    return NULL;
  if (type == PN_OPTION_NUMBER || type == PN_OPTION_WHOLE)
    return pn_entry_dup_expression(control);
  return type == PN_OPTION_NUMBERS ? pn_entry_dup_list(control) : g_strdup(gtk_editable_get_text(control));
}

gboolean pn_controls_read(PnControls *self, PnRequest *request, GError **error) {
  for (guint i = 0; i < self->made->len; i++) {
    gpointer control = self->made->pdata[i];
    const PnOption *option = g_object_get_data(control, OPTION_KEY);
    if (option == NULL || !gtk_widget_get_visible(control))
      continue;
    g_autofree char *text = dup_text(control, option->type);
    gboolean sound =
        pn_request_set(request, option->name, text, g_object_get_data(control, LABEL_KEY), error);
    pn_widget_set_class(control, "error", !sound);
    if (!sound)
      return FALSE;
  }
  return TRUE;
}

/* Sliders */

static void show_slider_value(GtkRange *slider) {
  g_autofree char *text = pn_double_to_text(gtk_range_get_value(slider), 10);
  gtk_editable_set_text(g_object_get_data(G_OBJECT(slider), ENTRY_KEY), text);
}

/* A value that is typed may lie past the slider's end, which then moves. */
static void take_typed_value(GtkRange *slider) {
  GtkAdjustment *adjustment = gtk_range_get_adjustment(slider);
  g_autofree char *text = pn_entry_dup_expression(g_object_get_data(G_OBJECT(slider), ENTRY_KEY));
  double value = pn_number_parse(text);
  if (value >= 0) {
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

GtkRange *pn_controls_add_slider(PnControls *self, const char *label) {
  GtkRange *slider = g_object_new(GTK_TYPE_SCALE, "hexpand", TRUE, NULL);
  GtkEntry *entry = new_entry();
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
  g_signal_connect_object(slider, "value-changed", self->changed, self->owner, G_CONNECT_SWAPPED);
  g_signal_connect_object(entry, "activate", G_CALLBACK(take_typed_value), slider, G_CONNECT_SWAPPED);
  g_signal_connect_object(focus, "leave", G_CALLBACK(take_typed_value), slider, G_CONNECT_SWAPPED);
  pn_controls_add(self, label, entry);
  return pn_controls_add(self, NULL, slider);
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

gboolean pn_slider_read(GtkRange *slider, gboolean has_range, PnRequest *request, const char *name,
                        GError **error) {
  double wish = pn_slider_get_wish(slider, has_range);
  return isnan(wish) || pn_request_set_numbers(request, name, &wish, 1, error);
}
