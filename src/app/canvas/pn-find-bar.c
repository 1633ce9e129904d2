#include "app/canvas/pn-find-bar.h"

#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

#define LEGIBLE_ZOOM 0.6

static char *fold(const char *text) {
  g_autofree char *normal = g_utf8_normalize(text, -1, G_NORMALIZE_ALL);
  return g_utf8_casefold(normal ? normal : "", -1);
}

/* The ids, with exact matches first. */
static GPtrArray *list_matches(PnFindBar *self, const char *text) {
  const PnNet *net = pn_sheet_get_net(self->sheet);
  GPtrArray *ids = g_ptr_array_new();
  g_autofree char *wanted = fold(text);
  int n_exact = 0;
  for (guint i = 0; *wanted && i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    PnKind kind = pn_element_get_kind(element);
    for (PnField field = PN_FIELD_NAME;
         field <= PN_FIELD_TEXT && (pn_kind_is_node(kind) || kind == PN_KIND_NOTE); field++) {
      g_autofree char *own = pn_element_get(element, field) ? fold(pn_element_get(element, field)) : NULL;
      if (own && strstr(own, wanted)) {
        g_ptr_array_insert(ids, g_str_equal(own, wanted) ? n_exact++ : -1,
                           (gpointer)pn_element_get_id(element));
        break;
      }
    }
  }
  return ids;
}

/* Goes to the first match, or by `step` from the present one. */
static void search(PnFindBar *self, int step) {
  const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));
  g_autoptr(GPtrArray) ids = list_matches(self, text);
  self->shown = step == 0 || ids->len == 0 ? 0 : (self->shown + ids->len + step) % ids->len;
  /* Translators: which search result is shown, of how many. */
  g_autofree char *count = g_strdup_printf(_("%u of %u"), MIN(self->shown + 1, ids->len), ids->len);
  gtk_label_set_label(GTK_LABEL(self->count), *text ? count : "");
  pn_widget_set_class(self->entry, "error", *text && ids->len == 0);
  PnDecoration *decoration = pn_decoration_new();
  for (guint i = 0; i < ids->len; i++)
    pn_decoration_set_light(decoration, ids->pdata[i], i == self->shown ? PN_LIGHT_CHOSEN : PN_LIGHT_ENABLED);
  pn_sheet_set_decoration(self->sheet, "find", decoration);
  if (ids->len == 0)
    return;
  if (pn_sheet_get_viewport(self->sheet)->zoom < LEGIBLE_ZOOM / 2)
    pn_sheet_zoom(self->sheet, LEGIBLE_ZOOM, NULL);
  pn_tools_point_out(self->tools, ids->pdata[self->shown]);
  pn_sheet_reveal_element(self->sheet, ids->pdata[self->shown]);
}

static void on_typed(PnFindBar *self) {
  search(self, 0);
}

static void on_next(PnFindBar *self) {
  search(self, 1);
}

static void on_previous(PnFindBar *self) {
  search(self, -1);
}

static void hide(PnFindBar *self) {
  gtk_widget_hide(self->box);
  pn_sheet_set_decoration(self->sheet, "find", NULL);
}

static void on_stop(PnFindBar *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->sheet));
  hide(self);
}

void pn_find_bar_show(PnFindBar *self) {
  gtk_widget_show(self->box);
  gtk_widget_grab_focus(self->entry);
  gtk_editable_select_region(GTK_EDITABLE(self->entry), 0, -1);
  search(self, 0);
}

void pn_find_bar_connect(PnFindBar *self) {
  g_object_connect(self->entry, "swapped-signal::changed", on_typed, self, "swapped-signal::activate",
                   on_next, self, "swapped-signal::next-match", on_next, self,
                   "swapped-signal::previous-match", on_previous, self, "swapped-signal::stop-search",
                   on_stop, self, NULL);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "enter", G_CALLBACK(hide), self);
  gtk_widget_add_controller(GTK_WIDGET(self->sheet), focus);
}
