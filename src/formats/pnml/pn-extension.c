#include "formats/pnml/pn-extension.h"

#include "base/pn-number.h"
#include "formats/text/pn-decode.h"
#include "formats/text/pn-xml-write.h"

#include <string.h>

#define ESCAPED "-escaped"

static const char *const field_names[PN_N_FIELDS] = {
    [PN_FIELD_NAME] = "name",         [PN_FIELD_LABEL] = "label",
    [PN_FIELD_TEXT] = "text",         [PN_FIELD_TOKENS] = "tokens",
    [PN_FIELD_CAPACITY] = "capacity", [PN_FIELD_RATE] = "rate",
    [PN_FIELD_SERVERS] = "servers",   [PN_FIELD_PROBABILITY] = "probability",
    [PN_FIELD_WEIGHT] = "weight",     [PN_FIELD_PRIORITY] = "priority",
    [PN_FIELD_GUARD] = "guard",       [PN_FIELD_FLOW] = "flow",
    [PN_FIELD_VALUE] = "value",
};

static const char *const offset_names[PN_N_CAPTIONS] = {"nameOffset", "detailOffset"};

/* An arc's weight is <weight value="…"/>, so there the two names change places. */
static const char *name_field(const PnElement *element, PnField field) {
  PnKind kind = pn_element_get_kind(element);
  if ((kind == PN_KIND_ARC || kind == PN_KIND_INHIBITOR) &&
      (field == PN_FIELD_WEIGHT || field == PN_FIELD_VALUE))
    return field_names[field == PN_FIELD_WEIGHT ? PN_FIELD_VALUE : PN_FIELD_WEIGHT];
  return field_names[field];
}

/* Stray spaces would change what these mean. */
static gboolean is_trimmed(PnField field) {
  return field == PN_FIELD_NAME || field == PN_FIELD_SERVERS;
}

gboolean pn_extension_fits_label(const char *text) {
  g_autofree char *trimmed = pn_trim(text);
  return strcmp(trimmed, text) == 0 && pn_xml_can_hold(text);
}

void pn_extension_append_text(GString *out, const char *name, const char *text, gboolean trimmed) {
  if (text == NULL || (trimmed ? pn_extension_fits_label(text) : pn_xml_can_hold(text))) {
    pn_xml_append_attribute(out, name, text);
    return;
  }
  g_autofree char *attribute = g_strconcat(name, ESCAPED, NULL);
  g_autofree char *escaped = g_uri_escape_string(text, "!#$()*+,/:;=?@[]^|", FALSE);
  pn_xml_append_attribute(out, attribute, escaped);
}

static gboolean is_escaped_form(const char *attribute, const char *name) {
  return g_str_has_prefix(attribute, name) && strcmp(attribute + strlen(name), ESCAPED) == 0;
}

static char *unescape(const char *text) {
  g_autofree char *bytes = g_uri_unescape_string(text, NULL);
  return g_utf8_make_valid(bytes != NULL ? bytes : text, -1);
}

char *pn_extension_dup_text(const PnXml *xml, const char *name) {
  for (guint i = 0; xml != NULL && xml->attributes[i].name != NULL; i++)
    if (is_escaped_form(xml->attributes[i].name, name) && *xml->attributes[i].trimmed != '\0')
      return unescape(pn_xml_get(xml, xml->attributes[i].name));
  return g_strdup(pn_xml_get(xml, name));
}

void pn_extension_append_fields(GString *out, const PnElement *element, guint skipped) {
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    if ((skipped & PN_FIELD_BIT(field)) == 0)
      pn_extension_append_text(out, name_field(element, field), pn_element_get(element, field),
                               is_trimmed(field));
}

static void append_points(GString *out, const char *name, const PnPoint *points, guint n_points) {
  if (n_points == 0)
    return;
  g_string_append_printf(out, " %s=\"", name);
  for (guint i = 0; i < n_points; i++) {
    g_autofree char *x = pn_double_to_text(points[i].x, 0), *y = pn_double_to_text(points[i].y, 0);
    g_string_append_printf(out, "%s%s %s", i > 0 ? " " : "", x, y);
  }
  g_string_append_c(out, '"');
}

void pn_extension_append_geometry(GString *out, const PnElement *element, gboolean has_graphics) {
  gboolean is_arc = pn_kind_is_arc(pn_element_get_kind(element));
  if (pn_element_has_position(element) && (!has_graphics || is_arc)) {
    pn_xml_append_number(out, "x", pn_element_get_position(element).x);
    pn_xml_append_number(out, "y", pn_element_get_position(element).y);
  }
  guint n_bends;
  const PnPoint *bends = pn_element_get_bends(element, &n_bends);
  if (!has_graphics || !is_arc)
    append_points(out, "bends", bends, n_bends);
  if (pn_element_get_rotation(element) != 0)
    pn_xml_append_number(out, "rotation", pn_element_get_rotation(element));
  for (PnCaption caption = 0; caption < PN_N_CAPTIONS; caption++) {
    PnPoint offset;
    if (pn_element_get_offset(element, caption, &offset))
      append_points(out, offset_names[caption], &offset, 1);
  }
}

/* The points up to the first fault. */
static GArray *parse_points(const char *text) {
  GArray *points = g_array_new(FALSE, FALSE, sizeof(PnPoint));
  g_auto(GStrv) words = g_strsplit(text, " ", -1);
  double pair[2];
  for (guint i = 0, n = 0; words[i] != NULL; i++) {
    if (*words[i] == '\0')
      continue;
    if (!pn_parse_coordinate(words[i], &pair[n++ % 2]))
      break;
    if (n % 2 == 0)
      g_array_append_vals(points, &(PnPoint){pair[0], pair[1]}, 1);
  }
  return points;
}

static gboolean read_field(const PnXmlAttribute *attribute, PnElement *element) {
  for (PnField field = 0; field < PN_N_FIELDS; field++) {
    const char *name = name_field(element, field);
    if (strcmp(attribute->name, name) == 0) {
      pn_element_set(element, field, is_trimmed(field) ? attribute->trimmed : attribute->verbatim);
      return TRUE;
    }
    if (is_escaped_form(attribute->name, name)) {
      g_autofree char *text = unescape(attribute->trimmed);
      pn_element_set(element, field, text);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean read_geometry(const PnXmlAttribute *attribute, PnElement *element) {
  if (strcmp(attribute->name, "rotation") == 0) {
    double degrees;
    if (pn_parse_coordinate(attribute->trimmed, &degrees))
      pn_element_set_rotation(element, (int)degrees);
    return TRUE;
  }
  g_autoptr(GArray) points = parse_points(attribute->trimmed);
  if (strcmp(attribute->name, "bends") == 0) {
    pn_element_set_bends(element, (PnPoint *)points->data, points->len);
    return TRUE;
  }
  for (PnCaption caption = 0; caption < PN_N_CAPTIONS; caption++)
    if (strcmp(attribute->name, offset_names[caption]) == 0) {
      pn_element_set_offset(element, caption, points->len > 0 ? (PnPoint *)points->data : NULL);
      return TRUE;
    }
  return FALSE;
}

void pn_extension_read(const PnXml *xml, PnElement *element) {
  PnPoint position;
  if (pn_xml_get_point(xml, &position))
    pn_element_set_position(element, position);
  for (PnXmlAttribute *attribute = xml->attributes; attribute->name != NULL; attribute++)
    attribute->read |= read_field(attribute, element) || read_geometry(attribute, element);
}

gboolean pn_extension_is_ours(const PnXml *xml) {
  return pn_xml_is(xml, "toolspecific") && pn_xml_has(xml, "tool", PN_TOOL_NAME);
}
