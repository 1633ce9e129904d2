#include "app/files/pn-open-questions.h"

#include "app/edit/pn-edit.h"
#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

typedef struct {
  GtkListBox *list;
  PnNetChosenFunc func;
  gpointer data;
  GDestroyNotify destroy;
} NetQuestion;

static void net_question_free(gpointer data) {
  NetQuestion *question = data;
  question->destroy(question->data);
  g_free(question);
}

static void on_net_answer(GtkWidget *parent, guint answer, gpointer data) {
  const NetQuestion *question = data;
  if (answer == 1)
    question->func(parent,
                   gtk_label_get_label(
                       GTK_LABEL(gtk_list_box_row_get_child(gtk_list_box_get_selected_row(question->list)))),
                   question->data);
}

static void confirm(GtkWidget *widget) {
  gtk_widget_activate_default(widget);
}

void pn_ask_for_net(GtkWidget *parent, const char *const *names, PnNetChosenFunc func, gpointer data,
                    GDestroyNotify destroy) {
  GtkListBox *list =
      g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE, "activate-on-single-click",
                   FALSE, "css-classes", (const char *[]){"navigation-sidebar", NULL}, NULL);
  pn_widget_set_label(GTK_WIDGET(list), _("Petri Nets"));
  for (; *names; names++)
    gtk_list_box_append(list, pn_text_new(*names, NULL));
  gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, 0));
  g_signal_connect(list, "row-activated", G_CALLBACK(confirm), NULL);
  pn_dialog_ask(
      parent, _("Which Net?"), _("This file holds several nets."), pn_scroller_new(GTK_WIDGET(list)),
      (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("_Open"), PN_ANSWER_SUGGESTED}, {NULL}}, on_net_answer,
      g_memdup2(&(NetQuestion){list, func, data, destroy}, sizeof(NetQuestion)), net_question_free);
  gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(list, 0)));
}

void pn_ask_about_unknown(GtkWidget *parent, const char *refusal, PnAnswerFunc func, gpointer data,
                          GDestroyNotify destroy) {
  g_autofree char *body = g_strconcat(
      refusal, "\n\n", _("Without it the net may behave otherwise. Every result will say so."), NULL);
  pn_dialog_ask(
      parent, _("The File Has Unknown Data"), body, NULL,
      (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("_Open Regardless"), PN_ANSWER_PLAIN}, {NULL}}, func,
      data, destroy);
}

static void add_value_row(GtkWidget *list, PnDocument *document, const PnElement *parameter) {
  g_autoptr(GHashTable) ids = pn_ids_new_one(pn_element_get_id(parameter));
  GtkBox *row = pn_boxed_list_add_row(list),
         *line = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "margin-start", 4, NULL);
  gtk_box_append(row, GTK_WIDGET(line));
  GtkWidget *entry = pn_field_entry_new(document, ids, PN_FIELD_VALUE, row);
  pn_widget_set_label(entry, pn_element_get_name(parameter));
  gtk_entry_set_activates_default(GTK_ENTRY(entry), TRUE);
  gtk_box_append(line, pn_text_new(pn_element_get_name(parameter), NULL));
  gtk_box_append(line, entry);
}

static void on_values_answer(GtkWidget *parent, guint answer, gpointer list) {
  pn_fields_commit(list);
}

void pn_ask_for_values(GtkWidget *parent, PnDocument *document) {
  const PnNet *net = pn_document_get_net(document);
  GtkWidget *list = NULL;
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    if (pn_element_get_kind(element) != PN_KIND_PARAMETER || pn_element_get(element, PN_FIELD_VALUE))
      continue;
    list = list ? list : pn_boxed_list_new();
    add_value_row(list, document, element);
  }
  if (!list)
    return;
  g_object_set(list, "margin-start", 3, "margin-end", 3, "margin-top", 3, "margin-bottom", 3, NULL);
  pn_dialog_ask(parent, _("Values Needed"),
                _("The file leaves these parameters open. You can change them later in the inspector."),
                pn_scroller_new(list), (PnAnswer[]){{_("_Done"), PN_ANSWER_SUGGESTED}, {NULL}},
                on_values_answer, list, NULL);
  pn_fields_focus(list, NULL, PN_N_FIELDS);
}
