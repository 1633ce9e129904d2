/* The text of an algebra document, compiled in the background as it is typed. */
#include "app/algebra/pn-algebra-view.h"
#include "algebra/pn-algebra-edit.h"
#include "app/algebra/pn-algebra-buffer.h"
#include "app/algebra/pn-algebra-help.h"
#include "app/algebra/pn-algebra-work.h"
#include "app/document/pn-document-file.h"
#include "app/document/pn-workspace.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <string.h>

/* Long enough that a word is not reported as wrong at each of its letters. */
#define TYPING_PAUSE_MS 200

#define PN_TYPE_ALGEBRA_VIEW (pn_algebra_view_get_type())
G_DECLARE_FINAL_TYPE(PnAlgebraView, pn_algebra_view, PN, ALGEBRA_VIEW, AdwBin)

struct _PnAlgebraView {
  AdwBin parent_instance;
  PnDocument *document;
  PnCanvas *canvas;
  PnAlgebra algebra;
  PnAlgebraBuffer *buffer;
  PnRunner *compiler, *commands;
  guint pause;
  PnCompilation *compilation; /* of the text as it is, without its net; else NULL */
  gint32 *marked;             /* the marking that the text shows; NULL if none */

  GtkTextView *text_view;
  GtkWidget *fault_button, *stratify_button;
  GtkGrid *syntax;
  GtkLabel *fault_label, *summary;
};

G_DEFINE_FINAL_TYPE(PnAlgebraView, pn_algebra_view, ADW_TYPE_BIN)

static void start(PnAlgebraView *self, PnRunner *runner, const PnWork *work) {
  pn_runner_start(runner, work,
                  pn_algebra_input_new(self->algebra, pn_algebra_buffer_get_text(self->buffer)));
}

static void mark_ready(PnAlgebraView *self) {
  const PnSourceMap *map = self->compilation != NULL ? self->compilation->map : NULL;
  if (map == NULL)
    return;
  guint n_places = pn_source_map_count_places(map);
  g_autofree gint32 *tokens = g_new(gint32, n_places);
  for (guint p = 0; p < n_places; p++) {
    gint64 shown;
    tokens[p] = pn_canvas_get_shown_tokens(self->canvas, pn_source_map_get_place_id(map, p), &shown)
                    ? (gint32)shown
                    : pn_source_map_get_initial_tokens(map, p);
  }
  /* An animation decorates the canvas in every frame. */
  if (self->marked != NULL && memcmp(self->marked, tokens, n_places * sizeof *tokens) == 0)
    return;
  g_autoptr(GArray) ready = pn_source_map_find_ready(map, tokens);
  pn_algebra_buffer_mark_ready(self->buffer, ready);
  g_free(self->marked);
  self->marked = g_steal_pointer(&tokens);
}

static void show_size(PnAlgebraView *self, const PnNet *net) {
  guint n_places = pn_net_count(net, PN_KIND_PLACE);
  guint n_transitions = pn_net_count(net, PN_KIND_TIMED) + pn_net_count(net, PN_KIND_IMMEDIATE);
  g_autofree char *places = g_strdup_printf(ngettext("%u place", "%u places", n_places), n_places);
  g_autofree char *transitions =
      g_strdup_printf(ngettext("%u transition", "%u transitions", n_transitions), n_transitions);
  g_autofree char *both = g_strjoin(", ", places, transitions, NULL);
  gtk_label_set_text(self->summary, both);
}

/* While the net is animated, the text cannot be edited. */
static void update_actions(PnAlgebraView *self) {
  gboolean sound = !gtk_widget_get_visible(self->fault_button);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "algebra.stratify",
                                sound && gtk_text_view_get_editable(self->text_view));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "algebra.make-net", sound);
}

static void on_compiled(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  PnAlgebraView *self = owner;
  PnCompilation *compilation = self->compilation = output;
  gboolean sound = compilation->net != NULL;
  gtk_widget_set_visible(self->fault_button, !sound);
  update_actions(self);
  pn_algebra_buffer_mark_fault(self->buffer, sound ? NULL : &compilation->fault.range);
  if (sound) {
    show_size(self, compilation->net);
    pn_document_set_compiled(self->document, g_steal_pointer(&compilation->net));
    mark_ready(self);
  } else {
    gtk_label_set_text(self->fault_label, compilation->error->message);
    pn_document_set_fault(self->document, compilation->error->message);
    gtk_label_set_text(self->summary, _("The net is out of date"));
    pn_algebra_buffer_mark_ready(self->buffer, NULL);
  }
}

static void compile(gpointer data) {
  static const PnWork work = {pn_algebra_work_compile, on_compiled, g_free, pn_compilation_free};
  PnAlgebraView *self = data;
  self->pause = 0;
  start(self, self->compiler, &work);
}

static void on_text_changed(PnAlgebraView *self) {
  pn_runner_cancel(self->compiler);
  pn_runner_cancel(self->commands);
  g_clear_pointer(&self->compilation, pn_compilation_free);
  g_clear_pointer(&self->marked, g_free);
  g_clear_handle_id(&self->pause, g_source_remove);
  self->pause = g_timeout_add_once(TYPING_PAUSE_MS, compile, self);
  pn_document_set_text(self->document, pn_algebra_buffer_get_text(self->buffer));
}

static void replace_all(PnAlgebraView *self, const char *text) {
  const char *old = pn_algebra_buffer_get_text(self->buffer);
  if (g_str_equal(old, text))
    return;
  /* The document must not hear of the empty text in between. */
  g_signal_handlers_block_by_func(self->buffer, on_text_changed, self);
  pn_algebra_buffer_replace(self->buffer, (PnTextRange){0, strlen(old)}, text);
  g_signal_handlers_unblock_by_func(self->buffer, on_text_changed, self);
  on_text_changed(self);
}

static void on_document_text(PnAlgebraView *self) {
  replace_all(self, pn_document_get_text(self->document));
}

static void on_parameter_chosen(PnAlgebraView *self, const char *name, const char *value) {
  const char *text = pn_algebra_buffer_get_text(self->buffer);
  PnTextRange range;
  if (!pn_algebra_find_parameter(text, name, &range))
    return;
  g_autofree char *old = g_strndup(text + range.start, range.end - range.start);
  if (!g_str_equal(old, value))
    pn_algebra_buffer_replace(self->buffer, range, value);
}

static void on_stratified(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  PnAlgebraView *self = owner;
  g_autofree char *text = output;
  if (text == NULL)
    pn_dialog_tell(owner, _("Cannot Stratify"), error->message);
  else if (g_str_equal(text, pn_algebra_buffer_get_text(self->buffer)))
    pn_toast(owner, "%s", _("The formula is stratified already."));
  else
    replace_all(self, text);
}

static void stratify(GtkWidget *widget, const char *action, GVariant *parameter) {
  static const PnWork work = {pn_algebra_work_stratify, on_stratified, g_free, g_free};
  start(PN_ALGEBRA_VIEW(widget), PN_ALGEBRA_VIEW(widget)->commands, &work);
}

static void on_drawn(gpointer owner, gpointer net, const char *const *notes, const GError *error) {
  if (net == NULL) {
    pn_dialog_tell(owner, _("Cannot Make a Net"), error->message);
    return;
  }
  PnDocument *source = PN_ALGEBRA_VIEW(owner)->document;
  g_autofree char *name = pn_document_get_origin(source) ? pn_document_dup_stem(source) : NULL;
  pn_net_set_name(net, name);
  g_autoptr(PnDocument) document = pn_document_new(net);
  pn_document_set_saved(document, NULL);
  pn_workspace_show(owner, document);
}

static void make_net(GtkWidget *widget, const char *action, GVariant *parameter) {
  static const PnWork work = {pn_algebra_work_draw, on_drawn, g_free, (GDestroyNotify)pn_net_free};
  start(PN_ALGEBRA_VIEW(widget), PN_ALGEBRA_VIEW(widget)->commands, &work);
}

static void show_fault(GtkWidget *widget, const char *action, GVariant *parameter) {
  PnAlgebraView *self = PN_ALGEBRA_VIEW(widget);
  if (self->compilation == NULL || self->compilation->error == NULL)
    return;
  pn_algebra_buffer_select(self->buffer, self->compilation->fault.range);
  gtk_text_view_scroll_mark_onscreen(self->text_view,
                                     gtk_text_buffer_get_insert(GTK_TEXT_BUFFER(self->buffer)));
  gtk_widget_grab_focus(GTK_WIDGET(self->text_view));
}

GtkWidget *pn_algebra_view_new(PnDocument *document, PnCanvas *canvas) {
  PnAlgebraView *self = g_object_new(PN_TYPE_ALGEBRA_VIEW, NULL);
  self->document = g_object_ref(document);
  self->canvas = g_object_ref(canvas);
  self->algebra = pn_document_get_algebra(document);
  self->buffer = pn_algebra_buffer_new(self->algebra, pn_document_get_text(document));
  gtk_text_view_set_buffer(self->text_view, GTK_TEXT_BUFFER(self->buffer));
  gtk_widget_set_visible(self->stratify_button, self->algebra == PN_ALGEBRA_STAFP0);
  pn_algebra_help_fill(self->syntax, self->algebra);

  g_signal_connect_swapped(self->buffer, "changed", G_CALLBACK(on_text_changed), self);
  g_signal_connect_swapped(document, "notify::text", G_CALLBACK(on_document_text), self);
  g_signal_connect_swapped(document, "parameter-chosen", G_CALLBACK(on_parameter_chosen), self);
  g_signal_connect_swapped(canvas, "decorated", G_CALLBACK(mark_ready), self);
  g_signal_connect_swapped(self->text_view, "notify::editable", G_CALLBACK(update_actions), self);
  compile(self);
  return GTK_WIDGET(self);
}

static void let_go(PnAlgebraView *self, gpointer object) {
  g_signal_handlers_disconnect_by_data(object, self);
  g_object_unref(object);
}

static void pn_algebra_view_dispose(GObject *object) {
  PnAlgebraView *self = PN_ALGEBRA_VIEW(object);
  if (self->document != NULL) {
    let_go(self, g_steal_pointer(&self->document));
    let_go(self, g_steal_pointer(&self->canvas));
    let_go(self, g_steal_pointer(&self->buffer));
  }
  pn_runner_clear(&self->compiler);
  pn_runner_clear(&self->commands);
  g_clear_handle_id(&self->pause, g_source_remove);
  g_clear_pointer(&self->compilation, pn_compilation_free);
  g_clear_pointer(&self->marked, g_free);
  G_OBJECT_CLASS(pn_algebra_view_parent_class)->dispose(object);
}

static void pn_algebra_view_class_init(PnAlgebraViewClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = pn_algebra_view_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-algebra-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnAlgebraView, text_view);
  gtk_widget_class_bind_template_child(widget_class, PnAlgebraView, fault_button);
  gtk_widget_class_bind_template_child(widget_class, PnAlgebraView, fault_label);
  gtk_widget_class_bind_template_child(widget_class, PnAlgebraView, summary);
  gtk_widget_class_bind_template_child(widget_class, PnAlgebraView, stratify_button);
  gtk_widget_class_bind_template_child(widget_class, PnAlgebraView, syntax);
  gtk_widget_class_install_action(widget_class, "algebra.stratify", NULL, stratify);
  gtk_widget_class_install_action(widget_class, "algebra.make-net", NULL, make_net);
  gtk_widget_class_install_action(widget_class, "algebra.show-fault", NULL, show_fault);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F8, 0, "algebra.show-fault", NULL);
}

static void pn_algebra_view_init(PnAlgebraView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->compiler = pn_runner_new(self);
  self->commands = pn_runner_new(self);
}
