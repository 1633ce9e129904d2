#include "expression/pn-name.h"

#include <glib/gi18n.h>

static gunichar peek(const char *text) {
  gunichar c = g_utf8_get_char_validated(text, -1);
  return g_unichar_validate(c) ? c : 0;
}

static const char *skip_identifier(const char *text) {
  gunichar c = peek(text);
  if (c != '_' && !g_unichar_isalpha(c))
    return text;
  while (c == '_' || g_unichar_isalnum(c) || g_unichar_ismark(c)) {
    text = g_utf8_next_char(text);
    c = peek(text);
  }
  return text;
}

gboolean pn_name_is_identifier(const char *name) {
  return *name != '\0' && *skip_identifier(name) == '\0';
}

char *pn_name_quote(const char *name) {
  static const char *const reserved[] = {"true", "false", "infinite", "tau", "τ", NULL};
  if (pn_name_is_identifier(name) && !g_strv_contains(reserved, name))
    return g_strdup(name);
  GString *quoted = g_string_new("\"");
  for (const char *at = name; *at != '\0'; at++) {
    if (*at == '"' || *at == '\\')
      g_string_append_c(quoted, '\\');
    g_string_append_c(quoted, *at);
  }
  return g_string_free(g_string_append_c(quoted, '"'), FALSE);
}

char *pn_name_scan(const char **cursor) {
  const char *start = *cursor;
  if (*start != '"') {
    *cursor = skip_identifier(start);
    return *cursor > start ? g_strndup(start, *cursor - start) : NULL;
  }
  g_autoptr(GString) name = g_string_new(NULL);
  const char *at = start + 1;
  for (; *at != '"'; at++) {
    if (*at == '\0')
      return NULL;
    if (*at == '\\' && (at[1] == '"' || at[1] == '\\'))
      at++;
    g_string_append_c(name, *at);
  }
  if (name->len == 0 || !g_utf8_validate(name->str, -1, NULL))
    return NULL;
  *cursor = at + 1;
  return g_strdup(name->str);
}

const char *pn_skip_spaces(const char *text) {
  while (g_unichar_isspace(peek(text)))
    text = g_utf8_next_char(text);
  return text;
}

void pn_name_list_append(GString *list, const char *name) {
  if (list->len > 0)
    g_string_append(list, ", ");
  /* Translators: a name in a list of names. */
  g_string_append_printf(list, _("“%s”"), name);
}

char *pn_capitalise(const char *text) {
  GString *result = g_string_new(g_utf8_next_char(text));
  return g_string_free(g_string_prepend_unichar(result, g_unichar_totitle(g_utf8_get_char(text))), FALSE);
}
