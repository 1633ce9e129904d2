/* The clipboard holds a fragment as a value, which serves every tab. */
#include "app/canvas/pn-canvas-private.h"

#include "app/edit/pn-arrange.h"
#include "app/edit/pn-fragment.h"

#define PASTE_STEP 60.0

typedef PnNet PnFragment;
GType pn_fragment_get_type(void);
G_DEFINE_BOXED_TYPE(PnFragment, pn_fragment, pn_net_copy, pn_net_free)

static PnNet *copy_selection(PnCanvas *self) {
  return pn_fragment_new(pn_document_get_net(self->document), pn_canvas_get_selection(self));
}

void pn_canvas_copy(PnCanvas *self) {
  g_autoptr(PnNet) fragment = copy_selection(self);
  if (fragment)
    gdk_clipboard_set(gtk_widget_get_clipboard(GTK_WIDGET(self)), pn_fragment_get_type(), fragment);
}

static PnBox measure(const PnNet *fragment) {
  g_autoptr(GPtrArray) elements = g_ptr_array_new();
  for (guint i = 0; i < pn_net_get_size(fragment); i++)
    g_ptr_array_add(elements, pn_net_get(fragment, i));
  return pn_arrange_get_bounds(elements);
}

/* Judged by a few of its nodes, which is enough to keep a copy off its original. */
static gboolean would_cover(PnCanvas *self, const PnNet *fragment, PnPoint shift) {
  for (guint i = 0; i < MIN(pn_net_get_size(fragment), 12); i++) {
    const PnElement *element = pn_net_get(fragment, i);
    if (!pn_element_has_position(element))
      continue;
    PnPoint position = pn_point_add(pn_element_get_position(element), shift);
    const PnShape *shape = pn_scene_hit(pn_sheet_get_scene(self->sheet), position, 0).shape;
    if ((shape && shape->kind == PN_KIND_NOTE) ||
        pn_scene_find_node(pn_sheet_get_scene(self->sheet), position, PN_PLACE_DIAMETER / 2))
      return TRUE;
  }
  return FALSE;
}

static void insert(PnCanvas *self, const PnNet *fragment, const PnPoint *at) {
  PnBox bounds = measure(fragment), visible = pn_sheet_get_visible(self->sheet);
  PnPoint centre = at ? *at : pn_box_centre(pn_box_meets(bounds, visible) ? bounds : visible);
  PnPoint shift = pn_point_snap(pn_point_subtract(centre, pn_box_centre(bounds)), PN_GRID);
  for (guint tries = 0; tries < 20 && would_cover(self, fragment, shift); tries++)
    shift = pn_point_add(shift, (PnPoint){PASTE_STEP, PASTE_STEP});
  GHashTable *added = pn_fragment_paste(fragment, pn_sheet_begin_edit(self->sheet), shift);
  pn_document_commit(self->document);
  pn_tools_set_tool(self->tools, PN_TOOL_SELECT);
  pn_sheet_select(self->sheet, added);
  PnBox pasted = {bounds.x0 + shift.x, bounds.y0 + shift.y, bounds.x1 + shift.x, bounds.y1 + shift.y};
  pn_sheet_reveal(self->sheet, pn_box_grow(pasted, PN_PLACE_DIAMETER));
}

gboolean pn_canvas_can_paste(PnCanvas *self) {
  GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(self));
  return gdk_clipboard_get_content(clipboard) &&
         gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), pn_fragment_get_type());
}

void pn_canvas_paste(PnCanvas *self, const PnPoint *at) {
  g_auto(GValue) value = G_VALUE_INIT;
  g_value_init(&value, pn_fragment_get_type());
  if (pn_canvas_can_paste(self) &&
      gdk_content_provider_get_value(gdk_clipboard_get_content(gtk_widget_get_clipboard(GTK_WIDGET(self))),
                                     &value, NULL))
    insert(self, g_value_get_boxed(&value), at);
}

void pn_canvas_duplicate(PnCanvas *self) {
  g_autoptr(PnNet) fragment = copy_selection(self);
  if (fragment)
    insert(self, fragment, NULL);
}
