/* Small nets are compared again after each edit, and large ones wait for the button. */
#include "app/compare/pn-compare-mode.h"

#include "app/compare/pn-compare-side.h"
#include "app/compare/pn-evidence-view.h"
#include "app/compare/pn-lattice.h"
#include "app/panes/pn-pane.h"
#include "app/views/pn-viewer.h"
#include "app/widgets/pn-widgets.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define PN_TYPE_COMPARE_MODE (pn_compare_mode_get_type())
G_DECLARE_FINAL_TYPE(PnCompareMode, pn_compare_mode, PN, COMPARE_MODE, AdwBin)

#define TOO_LARGE g_quark_from_static_string("pn-compare-too-large")
#define SHARE_OF_NETS 0.6
#define NONE_CHOSEN PN_N_RELATIONS

struct _PnCompareMode {
  AdwBin parent_instance;
  PnCompareSide *first, *second;
  PnLattice *lattice;
  GtkStack *stack;
  PnEvidenceView *evidence;
  GtkWidget *notice, *notice_icon, *button;
  GtkLabel *message, *notes;
  AdwBin *progress;
  PnRunner *runner;
  PnResult *comparison;
  PnRelation chosen; /* by the user */
  gboolean outdated;
};

G_DEFINE_FINAL_TYPE(PnCompareMode, pn_compare_mode, ADW_TYPE_BIN)

typedef struct {
  PnStudy *first;
  PnCompareRequest request;
  gboolean asked_for;
} Order;

static void order_free(gpointer item) {
  Order *order = item;
  pn_discard(order->first, (GDestroyNotify)pn_study_unref);
  pn_discard(order->request.second, (GDestroyNotify)pn_study_unref);
  g_hash_table_unref(order->request.renamings[0]);
  g_hash_table_unref(order->request.renamings[1]);
  g_free(order);
}

static gpointer compare(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  if (!order->asked_for &&
      (pn_study_is_large(order->first, job) || pn_study_is_large(order->request.second, job))) {
    g_set_error_literal(error, TOO_LARGE, 0, _("Large nets are compared only when you ask."));
    return NULL;
  }
  return pn_compare_run(order->first, &order->request, job, error);
}

static void set_comparison(PnCompareMode *self, PnResult *comparison) {
  pn_discard(self->comparison, (GDestroyNotify)pn_result_unref);
  self->comparison = comparison;
  PnDocument *first = pn_compare_side_get_document(self->first);
  pn_lattice_show(self->lattice,
                  pn_net_get_timing(comparison ? pn_study_get_net(pn_result_get_study(comparison))
                                               : pn_document_get_net(first)),
                  comparison);
  gtk_widget_set_visible(GTK_WIDGET(self->notes), FALSE);
}

static void show_notice(PnCompareMode *self, const char *message, gboolean is_fault, gboolean with_button) {
  set_comparison(self, NULL);
  pn_evidence_view_set(self->evidence, NULL, 0);
  gtk_label_set_text(self->message, message);
  gtk_widget_set_visible(self->notice_icon, is_fault);
  gtk_widget_set_visible(self->button, with_button);
  gtk_stack_set_visible_child(self->stack, self->notice);
}

/* Until the user chooses: the bisimulation that keeps all results if it holds, else the coarsest no. */
static PnRelation pick_relation(const PnCompareMode *self) {
  if (self->chosen != NONE_CHOSEN && pn_compare_get_verdict(self->comparison, self->chosen))
    return self->chosen;
  PnRelation usual =
      pn_relation_get_default(pn_net_get_timing(pn_study_get_net(pn_result_get_study(self->comparison))));
  for (PnRelation r = 0; r < usual; r++) {
    const PnVerdict *verdict = pn_compare_get_verdict(self->comparison, r);
    if (verdict && verdict->kind == PN_VERDICT_NO &&
        pn_compare_get_verdict(self->comparison, usual)->kind != PN_VERDICT_YES)
      return r;
  }
  return usual;
}

static void show_evidence(PnCompareMode *self) {
  PnRelation relation = pick_relation(self);
  pn_lattice_select(self->lattice, relation);
  pn_evidence_view_set(self->evidence, self->comparison, relation);
  gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->evidence));
}

static void set_stale(PnCompareMode *self, gboolean stale) {
  pn_widget_set_class(GTK_WIDGET(self), "stale", stale);
}

static void on_compared(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  PnCompareMode *self = owner;
  set_stale(self, pn_runner_is_busy(self->runner));
  if (error) {
    show_notice(self, error->message, error->domain != TOO_LARGE, error->domain == TOO_LARGE);
    return;
  }
  set_comparison(self, output);
  g_autofree char *text = notes ? g_strjoinv("\n", (char **)notes) : g_strdup("");
  gtk_label_set_text(self->notes, text);
  gtk_widget_set_visible(GTK_WIDGET(self->notes), *text != '\0');
  show_evidence(self);
}

static void start(PnCompareMode *self, gboolean asked_for) {
  static const PnWork work = {compare, on_compared, order_free, (GDestroyNotify)pn_result_unref};
  PnDocument *first = pn_compare_side_get_document(self->first),
             *second = pn_compare_side_get_document(self->second);
  self->outdated = FALSE;
  set_stale(self, second != NULL);
  if (!second) {
    pn_runner_cancel(self->runner);
    show_notice(
        self, _("Choose a second net. Each relation then shows its verdict, and its evidence appears here."),
        FALSE, FALSE);
    return;
  }
  if (!self->comparison)
    show_notice(self, "", FALSE, FALSE);
  Order order = {
      pn_study_ref(pn_document_get_study(first)),
      {.second = pn_study_ref(pn_document_get_study(second)),
       .all = TRUE,
       .renamings = {pn_compare_side_dup_renaming(self->first), pn_compare_side_dup_renaming(self->second)},
       .lenient = TRUE},
      asked_for};
  pn_runner_start(self->runner, &work, g_memdup2(&order, sizeof order));
}

static void on_changed(PnCompareMode *self) {
  self->outdated = TRUE;
  pn_evidence_view_dismiss(self->evidence);
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    start(self, FALSE);
}

static void on_map(PnCompareMode *self) {
  if (self->outdated)
    start(self, FALSE);
}

static void on_room_known(PnCompareMode *self, GParamSpec *spec, GtkPaned *paned) {
  int height = gtk_widget_get_height(GTK_WIDGET(self));
  gboolean is_set;
  g_object_get(paned, "position-set", &is_set, NULL);
  if (!is_set && height > 0)
    gtk_paned_set_position(paned, (int)(SHARE_OF_NETS * height));
}

static void on_button(PnCompareMode *self) {
  start(self, TRUE);
}

static void on_cancelled(PnCompareMode *self) {
  set_stale(self, FALSE);
  show_notice(self, _("The comparison was cancelled."), FALSE, TRUE);
}

static void on_relation_chosen(PnCompareMode *self, guint relation) {
  self->chosen = relation;
  show_evidence(self);
}

static void on_staged(PnCompareMode *self, const PnVerdict *verdict, const PnEvidenceStage *stage) {
  pn_compare_side_show(self->first, verdict, stage);
  pn_compare_side_show(self->second, verdict, stage);
}

static void on_dismissed(PnCompareMode *self) {
  pn_evidence_view_dismiss(self->evidence);
}

static void pn_compare_mode_dispose(GObject *object) {
  PnCompareMode *self = PN_COMPARE_MODE(object);
  pn_runner_clear(&self->runner);
  pn_discard(g_steal_pointer(&self->comparison), (GDestroyNotify)pn_result_unref);
  G_OBJECT_CLASS(pn_compare_mode_parent_class)->dispose(object);
}

static void pn_compare_mode_class_init(PnCompareModeClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_compare_mode_dispose;
  g_type_ensure(PN_TYPE_COMPARE_SIDE);
  g_type_ensure(PN_TYPE_LATTICE);
  g_type_ensure(PN_TYPE_EVIDENCE_VIEW);
  gtk_widget_class_set_css_name(widget_class, "compare");
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-compare-mode.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, first);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, second);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, lattice);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, stack);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, evidence);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, notice);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, notice_icon);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, message);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, button);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, notes);
  gtk_widget_class_bind_template_child(widget_class, PnCompareMode, progress);
  gtk_widget_class_bind_template_callback(widget_class, on_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_map);
  gtk_widget_class_bind_template_callback(widget_class, on_room_known);
  gtk_widget_class_bind_template_callback(widget_class, on_button);
  gtk_widget_class_bind_template_callback(widget_class, on_relation_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_staged);
  gtk_widget_class_bind_template_callback(widget_class, on_dismissed);
}

static void pn_compare_mode_init(PnCompareMode *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->chosen = NONE_CHOSEN;
  self->runner = pn_runner_new(self);
  g_signal_connect_object(self->runner, "cancelled", G_CALLBACK(on_cancelled), self, G_CONNECT_SWAPPED);
  adw_bin_set_child(self->progress, pn_progress_new(self->runner));
}

GtkWidget *pn_compare_new(PnDocument *first, PnDocument *second) {
  PnCompareMode *self = g_object_new(PN_TYPE_COMPARE_MODE, NULL);
  pn_compare_side_start(self->first, first, NULL);
  pn_compare_side_start(self->second, second, first);
  pn_viewer_name_exports(GTK_WIDGET(self), first);
  set_comparison(self, NULL);
  return GTK_WIDGET(self);
}
