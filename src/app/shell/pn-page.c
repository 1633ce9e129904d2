#include "app/shell/pn-page.h"

#include "app/algebra/pn-algebra-view.h"
#include "app/animate/pn-animate.h"
#include "app/compare/pn-compare-mode.h"
#include "app/fields/pn-field-entry.h"
#include "app/files/pn-file-banner.h"
#include "app/inspector/pn-inspector.h"
#include "app/panes/pn-results.h"
#include "app/widgets/pn-widgets.h"

/* The shares of a new page that the canvas and an algebra's text get. */
#define CANVAS_SHARE 0.52
#define TEXT_SHARE 0.42
/* On a document that has one. */
#define PAGE "page"

struct _PnPage {
  GtkBox parent_instance;
  PnDocument *document;
  PnCanvas *canvas;
  PnCanvas *focused;              /* weak */
  GSignalGroup *focused_document; /* whose own tab may be in another window */
  GtkWidget *banner, *inspector, *results, *animate, *algebra;
  GtkTextView *text; /* within algebra */
  PnMode mode;
  gboolean wants_inspector, wants_results;

  GtkStack *stack;
  GtkPaned *side_paned, *lower_paned, *text_paned;
  GtkBox *lower;
  AdwBin *compare;
};

G_DEFINE_FINAL_TYPE(PnPage, pn_page, GTK_TYPE_BOX)

static void announce(PnPage *self) {
  g_signal_emit_by_name(self, "changed");
}

static void arrange(PnPage *self) {
  gboolean animating = self->mode == PN_MODE_ANIMATE;
  gtk_stack_set_visible_child(self->stack, self->mode == PN_MODE_COMPARE ? GTK_WIDGET(self->compare)
                                                                         : GTK_WIDGET(self->side_paned));
  gtk_widget_set_visible(self->inspector, self->wants_inspector && !animating);
  gtk_widget_set_visible(GTK_WIDGET(self->lower), self->wants_results || animating);
  if (self->results)
    gtk_widget_set_visible(self->results, !animating);
  if (self->text)
    gtk_text_view_set_editable(self->text, !animating);
}

void pn_page_set_panels(PnPage *self, gboolean inspector, gboolean results) {
  self->wants_inspector = inspector;
  self->wants_results = results;
  arrange(self);
}

static void set_comparison(PnPage *self, PnDocument *second) {
  adw_bin_set_child(self->compare, pn_compare_new(self->document, second));
}

PnMode pn_page_get_mode(PnPage *self) {
  return self->mode;
}

void pn_page_set_mode(PnPage *self, PnMode mode) {
  if (mode == self->mode)
    return;
  pn_fields_commit(GTK_WIDGET(self));
  self->mode = mode;
  if (self->animate)
    gtk_box_remove(self->lower, g_steal_pointer(&self->animate));
  pn_canvas_set_editable(self->canvas, mode != PN_MODE_ANIMATE);
  if (mode == PN_MODE_COMPARE && !adw_bin_get_child(self->compare))
    set_comparison(self, NULL);
  arrange(self);
  if (mode == PN_MODE_ANIMATE) {
    self->animate = pn_animate_new(self->document, self->canvas);
    gtk_widget_set_vexpand(self->animate, TRUE);
    gtk_box_append(self->lower, self->animate);
  }
  gtk_widget_grab_focus(GTK_WIDGET(self));
  announce(self);
}

void pn_page_compare(PnPage *self, PnDocument *second) {
  set_comparison(self, second);
  pn_page_set_mode(self, PN_MODE_COMPARE);
}

static gboolean shows_document(GtkWidget *widget, gconstpointer document) {
  return PN_IS_CANVAS(widget) && pn_canvas_get_document(PN_CANVAS(widget)) == document;
}

PnDocument *pn_page_get_document(PnPage *self) {
  return self->document;
}

PnPage *pn_page_find(PnDocument *document) {
  return g_object_get_data(G_OBJECT(document), PAGE);
}

PnPage *pn_tab_get_page(AdwTabPage *tab) {
  return tab && PN_IS_PAGE(adw_tab_page_get_child(tab)) ? PN_PAGE(adw_tab_page_get_child(tab)) : NULL;
}

AdwTabView *pn_page_get_tabs(PnPage *self) {
  return ADW_TAB_VIEW(gtk_widget_get_ancestor(GTK_WIDGET(self), ADW_TYPE_TAB_VIEW));
}

void pn_page_present(PnPage *self) {
  AdwTabView *tabs = pn_page_get_tabs(self);
  if (!tabs)
    return;
  adw_tab_view_set_selected_page(tabs, adw_tab_view_get_page(tabs, GTK_WIDGET(self)));
  gtk_widget_grab_focus(GTK_WIDGET(self));
  gtk_window_present(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))));
}

PnCanvas *pn_page_get_canvas(PnPage *self) {
  if (self->mode != PN_MODE_COMPARE)
    return self->canvas;
  if (self->focused && gtk_widget_is_ancestor(GTK_WIDGET(self->focused), GTK_WIDGET(self->compare)))
    return self->focused;
  GtkWidget *first = pn_widget_search(GTK_WIDGET(self->compare), shows_document, self->document);
  return first ? PN_CANVAS(first) : self->canvas;
}

gboolean pn_page_can_undo(PnPage *self, gboolean redo) {
  if (self->mode == PN_MODE_EDIT && self->text)
    return (redo ? gtk_text_buffer_get_can_redo
                 : gtk_text_buffer_get_can_undo)(gtk_text_view_get_buffer(self->text));
  PnCanvas *canvas = pn_page_get_canvas(self);
  return pn_canvas_get_editable(canvas) &&
         (redo ? pn_document_can_redo : pn_document_can_undo)(pn_canvas_get_document(canvas));
}

void pn_page_undo(PnPage *self, gboolean redo) {
  pn_fields_commit(GTK_WIDGET(self));
  if (!pn_page_can_undo(self, redo))
    return;
  if (self->mode == PN_MODE_EDIT && self->text)
    (redo ? gtk_text_buffer_redo : gtk_text_buffer_undo)(gtk_text_view_get_buffer(self->text));
  else
    (redo ? pn_document_redo : pn_document_undo)(pn_canvas_get_document(pn_page_get_canvas(self)));
}

void pn_page_cycle_focus(PnPage *self, gboolean backwards) {
  GtkWidget *parts[] = {GTK_WIDGET(self->canvas), self->inspector, GTK_WIDGET(self->lower), self->algebra};
  GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
  guint count = G_N_ELEMENTS(parts), index = count - 1;
  for (guint i = 0; i < count; i++)
    if (focus && parts[i] && gtk_widget_is_ancestor(focus, parts[i]))
      index = i;
  for (guint tries = 1; tries < count; tries++) {
    index = (index + (backwards ? count - 1 : 1)) % count;
    if (parts[index] && gtk_widget_get_mapped(parts[index]) &&
        (index == 0 ? gtk_widget_grab_focus(parts[0])
                    : gtk_widget_child_focus(parts[index], GTK_DIR_TAB_FORWARD)))
      return;
  }
}

static void on_focus_moved(PnPage *self) {
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  GtkWidget *focus = root && self->mode == PN_MODE_COMPARE ? gtk_root_get_focus(root) : NULL;
  GtkWidget *canvas = focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(self))
                          ? gtk_widget_get_ancestor(focus, PN_TYPE_CANVAS)
                          : NULL;
  if (canvas && g_set_weak_pointer(&self->focused, PN_CANVAS(canvas))) {
    g_signal_group_set_target(self->focused_document, pn_canvas_get_document(self->focused));
    announce(self);
  }
}

/* A paned knows its size only once it has been allocated. */
static void share_out(GtkPaned *paned, GParamSpec *pspec, gpointer data) {
  gboolean upright = gtk_orientable_get_orientation(GTK_ORIENTABLE(paned)) == GTK_ORIENTATION_VERTICAL;
  int size = upright ? gtk_widget_get_height(GTK_WIDGET(paned)) : gtk_widget_get_width(GTK_WIDGET(paned));
  if (size <= 0)
    return;
  g_signal_handlers_disconnect_by_func(paned, share_out, data);
  gtk_paned_set_position(paned, (int)(size * (upright ? CANVAS_SHARE : TEXT_SHARE)));
}

static gboolean is_text_view(GtkWidget *widget, gconstpointer data) {
  return GTK_IS_TEXT_VIEW(widget);
}

static void add_text(PnPage *self) {
  self->algebra = pn_algebra_view_new(self->document, self->canvas);
  gtk_paned_set_start_child(self->text_paned, self->algebra);
  g_signal_connect(self->text_paned, "notify::max-position", G_CALLBACK(share_out), NULL);
  self->text = GTK_TEXT_VIEW(pn_widget_search(self->algebra, is_text_view, NULL));
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->text);
  g_signal_connect_object(buffer, "notify::can-undo", G_CALLBACK(announce), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(buffer, "notify::can-redo", G_CALLBACK(announce), self, G_CONNECT_SWAPPED);
}

PnPage *pn_page_new(PnDocument *document) {
  PnPage *self = g_object_new(PN_TYPE_PAGE, NULL);
  self->document = g_object_ref(document);
  self->canvas = PN_CANVAS(pn_canvas_new(document));
  self->banner = pn_file_banner_new(document);
  self->inspector = pn_inspector_new(self->canvas);
  self->focused_document = g_signal_group_new(PN_TYPE_DOCUMENT);
  g_signal_group_connect_object(self->focused_document, "notify", G_CALLBACK(announce), self,
                                G_CONNECT_SWAPPED);
  g_object_set_data(G_OBJECT(document), PAGE, self);
  g_signal_connect_object(document, "notify", G_CALLBACK(announce), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "read", G_CALLBACK(pn_file_banner_show_notes), self->banner,
                          G_CONNECT_SWAPPED);
  gtk_box_prepend(GTK_BOX(self), self->banner);
  gtk_paned_set_end_child(self->text_paned, GTK_WIDGET(self->canvas));
  gtk_paned_set_end_child(self->side_paned, self->inspector);
  if (pn_document_get_text(document))
    add_text(self);
  self->results = pn_results_new(document, self->canvas);
  gtk_widget_set_vexpand(self->results, TRUE);
  gtk_box_append(self->lower, self->results);
  g_signal_connect(self->lower_paned, "notify::max-position", G_CALLBACK(share_out), NULL);
  pn_page_set_panels(self, TRUE, TRUE);
  return self;
}

static gboolean pn_page_grab_focus(GtkWidget *widget) {
  PnPage *self = PN_PAGE(widget);
  if (self->mode == PN_MODE_EDIT && self->algebra)
    return gtk_widget_grab_focus(GTK_WIDGET(self->text));
  return gtk_widget_grab_focus(GTK_WIDGET(pn_page_get_canvas(self)));
}

static void pn_page_root(GtkWidget *widget) {
  GTK_WIDGET_CLASS(pn_page_parent_class)->root(widget);
  g_signal_connect_object(gtk_widget_get_root(widget), "notify::focus-widget", G_CALLBACK(on_focus_moved),
                          widget, G_CONNECT_SWAPPED);
}

static void pn_page_unroot(GtkWidget *widget) {
  g_signal_handlers_disconnect_by_func(gtk_widget_get_root(widget), on_focus_moved, widget);
  GTK_WIDGET_CLASS(pn_page_parent_class)->unroot(widget);
}

static void pn_page_finalize(GObject *object) {
  PnPage *self = PN_PAGE(object);
  if (pn_page_find(self->document) == self)
    g_object_set_data(G_OBJECT(self->document), PAGE, NULL);
  g_clear_weak_pointer(&self->focused);
  g_object_unref(self->focused_document);
  g_object_unref(self->document);
  G_OBJECT_CLASS(pn_page_parent_class)->finalize(object);
}

static void pn_page_class_init(PnPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_page_finalize;
  widget_class->grab_focus = pn_page_grab_focus;
  widget_class->root = pn_page_root;
  widget_class->unroot = pn_page_unroot;
  g_signal_new("changed", PN_TYPE_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-page.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnPage, stack);
  gtk_widget_class_bind_template_child(widget_class, PnPage, side_paned);
  gtk_widget_class_bind_template_child(widget_class, PnPage, lower_paned);
  gtk_widget_class_bind_template_child(widget_class, PnPage, text_paned);
  gtk_widget_class_bind_template_child(widget_class, PnPage, lower);
  gtk_widget_class_bind_template_child(widget_class, PnPage, compare);
}

static void pn_page_init(PnPage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
