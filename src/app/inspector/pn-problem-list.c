#include "app/inspector/pn-problem-list.h"

#include "app/widgets/pn-widgets.h"
#include "model/pn-check.h"

#include <glib/gi18n.h>

#define MAX_ROWS 50
#define ROW_HEIGHT 52
#define MAX_HEIGHT 140

#define PN_TYPE_PROBLEM_LIST (pn_problem_list_get_type())
G_DECLARE_FINAL_TYPE(PnProblemList, pn_problem_list, PN, PROBLEM_LIST, GtkBox)

struct _PnProblemList {
  GtkBox parent_instance;
  PnCanvas *canvas;
  PnDocument *document;
  GPtrArray *problems;
  gboolean checking;
  GtkLabel *heading;
  GtkListBox *list;
  GtkWidget *scroller;
};

G_DEFINE_FINAL_TYPE(PnProblemList, pn_problem_list, GTK_TYPE_BOX)

static void show(PnProblemList *self) {
  guint count = self->problems->len;
  g_autofree char *heading = g_strdup_printf(ngettext("%u problem", "%u problems", count), count);
  gtk_label_set_label(self->heading, heading);
  gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
  gtk_widget_set_size_request(self->scroller, -1, (int)MIN(count * ROW_HEIGHT, MAX_HEIGHT));
  pn_widget_remove_children(GTK_WIDGET(self->list));
  PnDecoration *marks = count > 0 ? pn_decoration_new() : NULL;
  for (guint i = 0; i < count; i++) {
    const PnProblem *problem = self->problems->pdata[i];
    pn_decoration_set_light(marks, problem->element, PN_LIGHT_PROBLEM);
    if (i >= MAX_ROWS)
      continue;
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", pn_text_new(problem->message, "caption"), NULL);
    pn_widget_set_label(row, problem->message);
    gtk_list_box_append(self->list, row);
  }
  pn_canvas_set_decoration(self->canvas, "problems", marks);
}

static void run_check(GTask *task, gpointer source, gpointer study, GCancellable *cancellable) {
  g_task_return_pointer(task, pn_check_net(pn_study_get_net(study)), (GDestroyNotify)g_ptr_array_unref);
}

static void start_check(PnProblemList *self);

static void on_checked(GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(PnProblemList) self = data;
  g_autoptr(GPtrArray) problems = g_task_propagate_pointer(G_TASK(result), NULL);
  self->checking = FALSE;
  if (!gtk_widget_get_root(GTK_WIDGET(self)))
    return;
  if (g_task_get_task_data(G_TASK(result)) != pn_document_get_study(self->document)) {
    start_check(self);
    return;
  }
  g_clear_pointer(&self->problems, g_ptr_array_unref);
  self->problems = g_steal_pointer(&problems);
  show(self);
}

static void start_check(PnProblemList *self) {
  if (self->checking)
    return;
  self->checking = TRUE;
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_checked, g_object_ref(self));
  g_task_set_task_data(task, pn_study_ref(pn_document_get_study(self->document)),
                       (GDestroyNotify)pn_study_unref);
  g_task_run_in_thread(task, run_check);
}

static void on_row_activated(PnProblemList *self, GtkListBoxRow *row) {
  const PnProblem *problem = self->problems->pdata[gtk_list_box_row_get_index(row)];
  g_signal_emit_by_name(self, "chosen", problem->element, (int)problem->field);
}

GtkWidget *pn_problem_list_new(PnCanvas *canvas) {
  PnProblemList *self = g_object_new(PN_TYPE_PROBLEM_LIST, NULL);
  self->canvas = g_object_ref(canvas);
  self->document = pn_canvas_get_document(canvas);
  g_signal_connect_object(self->document, "revised", G_CALLBACK(start_check), self, G_CONNECT_SWAPPED);
  start_check(self);
  return GTK_WIDGET(self);
}

static void pn_problem_list_finalize(GObject *object) {
  PnProblemList *self = PN_PROBLEM_LIST(object);
  g_clear_pointer(&self->problems, g_ptr_array_unref);
  g_object_unref(self->canvas);
  G_OBJECT_CLASS(pn_problem_list_parent_class)->finalize(object);
}

static void pn_problem_list_class_init(PnProblemListClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_problem_list_finalize;
  g_signal_new("chosen", PN_TYPE_PROBLEM_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_STRING, G_TYPE_INT);
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-problem-list.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnProblemList, heading);
  gtk_widget_class_bind_template_child(widget_class, PnProblemList, list);
  gtk_widget_class_bind_template_child(widget_class, PnProblemList, scroller);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

static void pn_problem_list_init(PnProblemList *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
