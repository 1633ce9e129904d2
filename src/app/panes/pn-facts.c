#include "app/panes/pn-facts.h"

#include "app/views/pn-row-order.h"

#define MOST_FACTS 60
#define ROW_WIDTH 150
#define LONGEST_TEXT 2000
/* A longer value goes below its title. */
#define LONGEST_BESIDE 14

struct _PnFacts {
  GtkBox parent_instance;
  GtkFlowBox *flow; /* one column at the side of a pane, and several below it */
  GPtrArray *rows;  /* kept between results, since new widgets are slow and flicker */
  GtkWidget *notes, *method;
};

G_DEFINE_FINAL_TYPE(PnFacts, pn_facts, GTK_TYPE_BOX)

static GtkWidget *add_label(GtkWidget *box, const char *style, gboolean wraps) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, "wrap", wraps, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, NULL);
  gtk_widget_add_css_class(label, style);
  gtk_box_append(GTK_BOX(box), label);
  return label;
}

static void set_text(GtkWidget *label, const char *text) {
  g_autoptr(GString) shown = g_string_new(text);
  if (g_utf8_strlen(shown->str, -1) > LONGEST_TEXT)
    g_string_append(
        g_string_truncate(shown, (gsize)(g_utf8_offset_to_pointer(shown->str, LONGEST_TEXT) - shown->str)),
        "…");
  if (!g_str_equal(shown->str, gtk_label_get_text(GTK_LABEL(label))))
    gtk_label_set_text(GTK_LABEL(label), shown->str);
  gtk_widget_set_visible(label, shown->len > 0);
}

static void add_row(PnFacts *self) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  GtkWidget *title = add_label(row, "fact-title", TRUE), *value = add_label(row, "numeric", FALSE);
  gtk_widget_set_hexpand(title, TRUE);
  gtk_label_set_selectable(GTK_LABEL(value), TRUE);
  gtk_accessible_update_relation(GTK_ACCESSIBLE(value), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, title, NULL,
                                 -1);
  gtk_flow_box_append(self->flow, g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", row, "focusable", FALSE,
                                               "width-request", ROW_WIDTH, NULL));
  g_ptr_array_add(self->rows, row);
}

static void fill_row(GtkWidget *row, const PnFact *fact) {
  g_autofree char *text = pn_cell_format(&fact->value, fact->kind, PN_SHOWN_DIGITS);
  g_autofree char *whole = pn_cell_format(&fact->value, fact->kind, 0);
  GtkWidget *value = gtk_widget_get_last_child(row);
  gboolean below = g_utf8_strlen(text, -1) > LONGEST_BESIDE;
  set_text(gtk_widget_get_first_child(row), fact->title);
  set_text(value, *text != '\0' ? text : "–");
  gtk_widget_set_tooltip_text(value, g_str_equal(text, whole) ? NULL : whole);
  gtk_label_set_wrap(GTK_LABEL(value), below);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(row),
                                 below ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL);
}

void pn_facts_show(PnFacts *self, const PnResult *result, const char *const *notes) {
  const GPtrArray *facts = result != NULL ? pn_result_get_facts(result) : NULL;
  guint n_facts = facts != NULL ? MIN(facts->len, MOST_FACTS) : 0;
  gtk_widget_set_visible(GTK_WIDGET(self->flow), n_facts > 0);
  gtk_flow_box_set_max_children_per_line(self->flow, MAX(n_facts, 1));
  while (self->rows->len < n_facts)
    add_row(self);
  for (guint i = 0; i < self->rows->len; i++) {
    gtk_widget_set_visible(gtk_widget_get_parent(self->rows->pdata[i]), i < n_facts);
    if (i < n_facts)
      fill_row(self->rows->pdata[i], facts->pdata[i]);
  }
  g_autofree char *joined = notes != NULL ? g_strjoinv("\n", (GStrv)notes) : NULL;
  set_text(self->notes, joined);
  set_text(self->method, result != NULL ? pn_result_get_method(result) : NULL);
  gtk_widget_set_visible(GTK_WIDGET(self), n_facts > 0 || gtk_widget_get_visible(self->notes) ||
                                               gtk_widget_get_visible(self->method));
}

static void pn_facts_finalize(GObject *object) {
  g_ptr_array_unref(PN_FACTS(object)->rows);
  G_OBJECT_CLASS(pn_facts_parent_class)->finalize(object);
}

static void pn_facts_class_init(PnFactsClass *class) {
  G_OBJECT_CLASS(class)->finalize = pn_facts_finalize;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "facts");
}

static void pn_facts_init(PnFacts *self) {
  g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, "hexpand", FALSE, NULL);
  self->rows = g_ptr_array_new();
  self->flow = g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "row-spacing", 2,
                            "column-spacing", 36, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->flow));
  self->notes = add_label(GTK_WIDGET(self), "notes", TRUE);
  self->method = add_label(GTK_WIDGET(self), "method", TRUE);
  pn_facts_show(self, NULL, NULL);
}
