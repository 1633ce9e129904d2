#include "app/compare/pn-evidence-view.h"

#include "app/compare/pn-exhibits.h"
#include "app/panes/pn-facts.h"
#include "app/views/pn-verdict-badge.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

#include <glib/gi18n.h>

#define NO_STAGE G_MAXUINT

struct _PnEvidenceView {
  GtkBox parent_instance;
  GtkBox *column;
  GtkLabel *title, *summary, *evidence, *reason, *position, *stage_title;
  GtkWidget *evidence_box, *stepper, *previous, *next;
  PnVerdictBadge *badge;
  PnFacts *facts;
  PnExhibits *exhibits;
  PnRunner *runner;
  PnResult *comparison;
  const PnVerdict *verdict;
  guint stage;
  gboolean exhibited; /* the exhibits are this verdict's */
};

G_DEFINE_FINAL_TYPE(PnEvidenceView, pn_evidence_view, GTK_TYPE_BOX)

typedef struct {
  PnResult *comparison;
  PnRelation relation;
} Order;

static void show_stage(PnEvidenceView *self, guint index, const PnEvidenceStage *other) {
  guint n = self->verdict ? self->verdict->stages->len : 0;
  const PnEvidenceStage *stage = index < n ? self->verdict->stages->pdata[index] : NULL;
  self->stage = stage ? index : NO_STAGE;
  g_autofree char *position = stage ? g_strdup_printf("%u/%u", index + 1, n) : g_strdup_printf("–/%u", n);
  gtk_label_set_text(self->position, position);
  gtk_label_set_text(self->stage_title, stage ? stage->title : "");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->stage_title), stage ? stage->title : NULL);
  gtk_widget_set_visible(self->stepper, n > 0);
  gboolean can_go_back = stage && index > 0, can_go_on = !stage || index + 1 < n;
  gboolean loses_focus =
      gtk_widget_is_focus(can_go_on ? self->previous : self->next) && can_go_back != can_go_on;
  gtk_widget_set_sensitive(self->previous, can_go_back);
  gtk_widget_set_sensitive(self->next, can_go_on);
  if (loses_focus)
    gtk_widget_grab_focus(can_go_on ? self->next : self->previous);
  pn_exhibits_follow(self->exhibits, !self->exhibited ? NULL : stage ? stage : other);
  g_signal_emit_by_name(self, "staged", self->verdict, stage ? stage : other);
}

void pn_evidence_view_dismiss(PnEvidenceView *self) {
  show_stage(self, NO_STAGE, NULL);
}

static void on_step(PnEvidenceView *self, GtkWidget *button) {
  show_stage(self,
             self->stage == NO_STAGE ? 0
             : button == self->next  ? self->stage + 1
                                     : self->stage - 1,
             NULL);
}

static void on_stage_chosen(PnEvidenceView *self, guint index) {
  if (self->exhibited)
    show_stage(self, index, NULL);
}

static void on_class_chosen(PnEvidenceView *self, guint index) {
  g_autoptr(PnEvidenceStage) stage = self->exhibited && index < self->verdict->n_classes
                                         ? pn_verdict_show_class(self->verdict, index)
                                         : NULL;
  show_stage(self, NO_STAGE, stage);
}

static void on_state_chosen(PnEvidenceView *self, guint side, guint state) {
  g_autoptr(PnEvidenceStage) stage =
      self->exhibited ? pn_verdict_show_state(self->verdict, side, state) : NULL;
  show_stage(self, NO_STAGE, stage);
}

static void on_copy(PnEvidenceView *self) {
  const PnVerdict *verdict = self->verdict;
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)),
                         verdict->formula ? verdict->formula : verdict->evidence);
  pn_toast(GTK_WIDGET(self), "%s", _("Copied to the clipboard"));
}

static gpointer gather(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  return pn_evidence_run(order->comparison, order->relation, TRUE, job, error);
}

static void order_free(gpointer item) {
  pn_discard(((Order *)item)->comparison, (GDestroyNotify)pn_result_unref);
  g_free(item);
}

static void on_gathered(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  PnEvidenceView *self = owner;
  g_autoptr(PnResult) evidence = output;
  const char *failure[] = {error ? error->message : NULL, NULL};
  self->exhibited = evidence != NULL;
  pn_facts_show(self->facts, evidence, error ? failure : notes);
  pn_exhibits_set(self->exhibits, evidence ? self->verdict : NULL, evidence);
  gtk_widget_set_sensitive(GTK_WIDGET(self->exhibits), TRUE);
  show_stage(self, self->stage, NULL);
}

static void on_cancelled(PnEvidenceView *self) {
  on_gathered(self, NULL, NULL, NULL);
}

static void describe(PnEvidenceView *self, const PnVerdict *verdict) {
  gtk_label_set_text(self->title, pn_relation_get_title(verdict->relation));
  g_autofree char *summary = g_strdup_printf(_("Definition: %s"), pn_relation_get_summary(verdict->relation));
  gtk_label_set_text(self->summary, summary);
  pn_verdict_badge_set(self->badge, verdict->kind, pn_verdict_kind_get_title(verdict->kind));
  gtk_label_set_text(self->reason, verdict->reason);
  gtk_label_set_text(self->evidence, verdict->evidence ? verdict->evidence : "");
  gtk_widget_set_visible(self->evidence_box, verdict->evidence != NULL);
}

/* The last exhibits stay, insensitive, until the new ones are there, so that nothing flickers. */
void pn_evidence_view_set(PnEvidenceView *self, PnResult *comparison, PnRelation relation) {
  static const PnWork work = {gather, on_gathered, order_free, (GDestroyNotify)pn_result_unref};
  PnResult *old = self->comparison;
  self->comparison = comparison ? pn_result_ref(comparison) : NULL;
  self->verdict = comparison ? pn_compare_get_verdict(comparison, relation) : NULL;
  self->exhibited = FALSE;
  pn_discard(old, (GDestroyNotify)pn_result_unref);
  pn_runner_cancel(self->runner);
  pn_facts_show(self->facts, NULL, NULL);
  gtk_widget_set_sensitive(GTK_WIDGET(self->exhibits), FALSE);
  show_stage(self, 0, NULL);
  if (!comparison) {
    pn_exhibits_set(self->exhibits, NULL, NULL);
    return;
  }
  describe(self, self->verdict);
  pn_runner_start(self->runner, &work,
                  g_memdup2(&(Order){pn_result_ref(comparison), relation}, sizeof(Order)));
}

static void pn_evidence_view_dispose(GObject *object) {
  PnEvidenceView *self = PN_EVIDENCE_VIEW(object);
  pn_runner_clear(&self->runner);
  pn_discard(g_steal_pointer(&self->comparison), (GDestroyNotify)pn_result_unref);
  G_OBJECT_CLASS(pn_evidence_view_parent_class)->dispose(object);
}

static void pn_evidence_view_class_init(PnEvidenceViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_evidence_view_dispose;
  g_type_ensure(PN_TYPE_FACTS);
  g_type_ensure(PN_TYPE_VERDICT_BADGE);
  g_type_ensure(PN_TYPE_EXHIBITS);
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-evidence-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, column);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, title);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, badge);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, summary);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, evidence_box);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, evidence);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, reason);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, facts);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, stepper);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, previous);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, next);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, position);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, stage_title);
  gtk_widget_class_bind_template_child(widget_class, PnEvidenceView, exhibits);
  gtk_widget_class_bind_template_callback(widget_class, on_step);
  gtk_widget_class_bind_template_callback(widget_class, on_copy);
  gtk_widget_class_bind_template_callback(widget_class, on_stage_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_class_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_state_chosen);
  g_signal_new("staged", PN_TYPE_EVIDENCE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_POINTER, G_TYPE_POINTER);
}

static void pn_evidence_view_init(PnEvidenceView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
  self->runner = pn_runner_new(self);
  g_signal_connect_object(self->runner, "cancelled", G_CALLBACK(on_cancelled), self, G_CONNECT_SWAPPED);
  gtk_box_append(self->column, pn_progress_new(self->runner));
}
