#include "formats/greatspn/pn-greatspn.h"

#include "expression/pn-label.h"

#include <string.h>

PnPoint pn_greatspn_get_centre(PnKind kind) {
  return (PnPoint){kind == PN_KIND_IMMEDIATE ? 0.15 : kind == PN_KIND_TIMED ? 0.45 : 1, 1};
}

void pn_greatspn_set_tags(PnElement *transition, const char *tags) {
  g_auto(GStrv) parts = g_strsplit(tags != NULL ? tags : "", "|", -1);
  g_autoptr(GString) label = g_string_new(NULL);
  for (guint i = 0; parts[i] != NULL; i++) {
    gboolean conjugate = g_str_has_suffix(g_strstrip(parts[i]), "?");
    parts[i][strlen(parts[i]) - conjugate] = '\0';
    if (*parts[i] == '\0')
      continue;
    g_autofree char *action = pn_label_from_name(parts[i]);
    g_string_append_printf(label, "%s%s%s", label->len > 0 ? "|" : "", conjugate ? "^" : "", action);
  }
  pn_element_set(transition, PN_FIELD_LABEL, label->str);
}
