/* Shorthands for the current tab's net. */
#include "pn-ui.h"

#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-widgets.h"

const PnElement *pn_ui_node(const char *name) {
  return pn_net_find(pn_document_get_net(pn_ui_document()), PN_KIND_PLACE, name);
}

const PnElement *pn_ui_arc(const char *source, const char *target) {
  const PnNet *net = pn_document_get_net(pn_ui_document());
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *arc = pn_net_get(net, i);
    const PnElement *from = pn_net_lookup(net, pn_element_get_source(arc)),
                    *to = pn_net_lookup(net, pn_element_get_target(arc));
    if (from && to && from == pn_ui_node(source) && to == pn_ui_node(target))
      return arc;
  }
  return NULL;
}

guint pn_ui_count(PnKind kind) {
  return pn_net_count(pn_document_get_net(pn_ui_document()), kind);
}

void pn_ui_click_net(PnPoint point, int button, int times) {
  PnPoint at = pn_ui_locate(pn_ui_canvas(), point);
  pn_ui_click_at(pn_ui_sheet(pn_ui_canvas()), at.x, at.y, button, times);
}

void pn_ui_drag_net(PnPoint from, PnPoint to) {
  PnPoint a = pn_ui_locate(pn_ui_canvas(), from), b = pn_ui_locate(pn_ui_canvas(), to);
  pn_ui_drag(pn_ui_sheet(pn_ui_canvas()), a.x, a.y, b.x, b.y);
}

static gboolean is_field(GtkWidget *widget, gconstpointer name) {
  return PN_IS_FIELD_ENTRY(widget) && pn_ui_peek(widget, name) == widget;
}

void pn_ui_fill(const char *field, const char *text) {
  GtkWidget *inspector = pn_ui_find("PnInspector"), *entry = NULL;
  pn_ui_wait_until((entry = pn_widget_search(inspector, is_field, field)));
  gtk_widget_grab_focus(entry);
  g_autofree char *line = g_strconcat(text, "\n", NULL);
  pn_ui_type(line);
}
