#include "formats/text/pn-xml-write.h"

#include "base/pn-number.h"

#include <math.h>

static gboolean is_allowed(gunichar c) {
  return c >= ' ' ? c != 0xfffe && c != 0xffff : c == '\t' || c == '\n' || c == '\r';
}

gboolean pn_xml_can_hold(const char *text) {
  if (!g_utf8_validate(text, -1, NULL))
    return FALSE;
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at))
    if (!is_allowed(g_utf8_get_char(at)))
      return FALSE;
  return TRUE;
}

void pn_xml_append_text(GString *out, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    const char *entity = c == '&'   ? "&amp;"
                         : c == '<' ? "&lt;"
                         : c == '>' ? "&gt;"
                         : c == '"' ? "&quot;"
                                    : NULL;
    if (entity != NULL)
      g_string_append(out, entity);
    else if (!is_allowed(c))
      g_string_append_unichar(out, 0xfffd);
    else if (c < ' ')
      g_string_append_printf(out, "&#%u;", c);
    else
      g_string_append_unichar(out, c);
  }
}

void pn_xml_append_attribute(GString *out, const char *name, const char *value) {
  if (value == NULL)
    return;
  g_string_append_c(out, ' ');
  g_string_append(g_string_append(out, name), "=\"");
  pn_xml_append_text(out, value);
  g_string_append_c(out, '"');
}

void pn_xml_append_number(GString *out, const char *name, double value) {
  /* XML Schema's decimals have no exponent. */
  char fixed[400];
  g_autofree char *text = pn_double_to_text(value, 0);
  gboolean tiny = value != 0 && fabs(value) < 1e-4;
  pn_xml_append_attribute(out, name, tiny ? g_ascii_formatd(fixed, sizeof fixed, "%.36f", value) : text);
}
