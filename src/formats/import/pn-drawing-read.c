#include "formats/import/pn-drawing-read.h"

#include "formats/text/pn-decode.h"

#include <glib/gi18n.h>

void pn_read_bends(PnElement *arc, const PnXml *parent, const char *name, guint n_ends) {
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PnPoint));
  PnPoint point;
  for (const PnXml *xml = pn_xml_first(parent); xml != NULL; xml = xml->next)
    if (pn_xml_take(xml, name) && pn_xml_get_point(xml, &point))
      g_array_append_val(points, point);
  if (points->len > 2 * n_ends)
    pn_element_set_bends(arc, &g_array_index(points, PnPoint, n_ends), points->len - 2 * n_ends);
}

gboolean pn_read_note(PnImport *import, const PnXml *box, const char *text, GError **error) {
  if (*text == '\0')
    return TRUE;
  PnElement *note = pn_import_add(import, PN_KIND_NOTE, NULL, NULL, error);
  if (note == NULL)
    return FALSE;
  pn_element_set(note, PN_FIELD_TEXT, text);
  PnPoint corner, size;
  if (!pn_parse_coordinate(pn_xml_get(box, "width"), &size.x) ||
      !pn_parse_coordinate(pn_xml_get(box, "height"), &size.y))
    size = (PnPoint){0, 0};
  if (pn_xml_get_point(box, &corner))
    pn_element_set_position(note, (PnPoint){corner.x + size.x / 2, corner.y + size.y / 2});
  return TRUE;
}

gboolean pn_read_offset(const PnXml *label, PnPoint *offset) {
  return pn_xml_get_point(pn_xml_child(pn_xml_child(label, "graphics"), "offset"), offset) &&
         (offset->x != 0 || offset->y != 0);
}

static void note_styles(PnImport *import, const PnXml *owner) {
  for (const PnXml *xml = pn_xml_first(pn_xml_child(owner, "graphics")); xml != NULL; xml = xml->next)
    if (pn_xml_is(xml, "fill") || pn_xml_is(xml, "line") || pn_xml_is(xml, "font"))
      pn_import_drop(import, _("fills, line styles and fonts"));
}

void pn_read_lost_graphics(PnImport *import, const PnXml *xml) {
  note_styles(import, xml);
  for (const PnXml *label = xml->children; label != NULL; label = label->next) {
    PnPoint offset;
    note_styles(import, label);
    if (pn_read_offset(label, &offset) && (pn_xml_is(xml, "arc") || !pn_xml_is(label, "name")))
      pn_import_drop_captions(import);
  }
}
