#include "app/canvas/pn-clipboard.h"

#include "app/edit/pn-arrange.h"
#include "app/edit/pn-fragment.h"

#define PASTE_STEP 60.0

typedef PnNet PnFragment;
GType pn_fragment_get_type(void);
G_DEFINE_BOXED_TYPE(PnFragment, pn_fragment, pn_net_copy, pn_net_free)

static PnNet *copy_selection(PnSheet *sheet) {
  return pn_fragment_new(pn_sheet_get_net(sheet), pn_sheet_get_selection(sheet));
}

void pn_clipboard_copy(PnSheet *sheet) {
  g_autoptr(PnNet) fragment = copy_selection(sheet);
  if (fragment)
    gdk_clipboard_set(gtk_widget_get_clipboard(GTK_WIDGET(sheet)), pn_fragment_get_type(), fragment);
}

static PnBox measure(const PnNet *fragment) {
  g_autoptr(GPtrArray) elements = g_ptr_array_new();
  for (guint i = 0; i < pn_net_get_size(fragment); i++)
    g_ptr_array_add(elements, pn_net_get(fragment, i));
  return pn_arrange_get_bounds(elements);
}

/* Judged by a few of its nodes, which is enough to keep a copy off its original. */
static gboolean would_cover(PnSheet *sheet, const PnNet *fragment, PnPoint shift) {
  for (guint i = 0; i < MIN(pn_net_get_size(fragment), 12); i++) {
    const PnElement *element = pn_net_get(fragment, i);
    if (!pn_element_has_position(element))
      continue;
    PnPoint position = pn_point_add(pn_element_get_position(element), shift);
    const PnShape *shape = pn_scene_hit(pn_sheet_get_scene(sheet), position, 0).shape;
    if ((shape && shape->kind == PN_KIND_NOTE) ||
        pn_scene_find_node(pn_sheet_get_scene(sheet), position, PN_PLACE_DIAMETER / 2))
      return TRUE;
  }
  return FALSE;
}

static gboolean insert(PnSheet *sheet, const PnNet *fragment, const PnPoint *at) {
  PnBox bounds = measure(fragment), visible = pn_sheet_get_visible(sheet);
  PnPoint centre = at ? *at : pn_box_centre(pn_box_meets(bounds, visible) ? bounds : visible);
  PnPoint shift = pn_point_snap(pn_point_subtract(centre, pn_box_centre(bounds)), PN_GRID);
  for (guint tries = 0; tries < 20 && would_cover(sheet, fragment, shift); tries++)
    shift = pn_point_add(shift, (PnPoint){PASTE_STEP, PASTE_STEP});
  GHashTable *added = pn_fragment_paste(fragment, pn_sheet_begin_edit(sheet), shift);
  pn_document_commit(pn_sheet_get_document(sheet));
  pn_sheet_select(sheet, added);
  PnBox pasted = {bounds.x0 + shift.x, bounds.y0 + shift.y, bounds.x1 + shift.x, bounds.y1 + shift.y};
  pn_sheet_reveal(sheet, pn_box_grow(pasted, PN_PLACE_DIAMETER));
  return TRUE;
}

gboolean pn_clipboard_can_paste(PnSheet *sheet) {
  GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(sheet));
  return gdk_clipboard_get_content(clipboard) &&
         gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), pn_fragment_get_type());
}

gboolean pn_clipboard_paste(PnSheet *sheet, const PnPoint *at) {
  g_auto(GValue) value = G_VALUE_INIT;
  g_value_init(&value, pn_fragment_get_type());
  return pn_clipboard_can_paste(sheet) &&
         gdk_content_provider_get_value(
             gdk_clipboard_get_content(gtk_widget_get_clipboard(GTK_WIDGET(sheet))), &value, NULL) &&
         insert(sheet, g_value_get_boxed(&value), at);
}

gboolean pn_clipboard_duplicate(PnSheet *sheet) {
  g_autoptr(PnNet) fragment = copy_selection(sheet);
  return fragment && insert(sheet, fragment, NULL);
}
