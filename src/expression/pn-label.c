#include "expression/pn-label.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>

static gboolean is_silent(const char *name) {
  return strcmp(name, PN_LABEL_TAU) == 0 || strcmp(name, "τ") == 0;
}

/* Conjugates come last. */
static int compare_texts(const void *a, const void *b) {
  const char *left = *(const char *const *)a, *right = *(const char *const *)b;
  if ((*left == '^') != (*right == '^'))
    return *left == '^' ? 1 : -1;
  return strcmp(left, right);
}

static char *join_sorted(const char *const *parts, guint n, const char *separator) {
  g_autofree const char **sorted = g_new0(const char *, n + 1);
  for (guint i = 0; i < n; i++)
    sorted[i] = parts[i];
  qsort(sorted, n, sizeof *sorted, compare_texts);
  return g_strjoinv(separator, (char **)sorted);
}

/* Splits canonical text at the separators outside quotes. */
static GStrv split_outside_quotes(const char *text, gsize length, char separator) {
  g_autoptr(GStrvBuilder) parts = g_strv_builder_new();
  const char *end = text + length;
  for (const char *at = text; at < end; at++) {
    const char *start = at = pn_skip_spaces(at);
    for (gboolean quoted = FALSE; at < end && (quoted || *at != separator); at++) {
      if (quoted && *at == '\\' && at + 1 < end)
        at++;
      else if (*at == '"')
        quoted = !quoted;
    }
    g_autofree char *part = g_strndup(start, at - start);
    g_strv_builder_add(parts, part);
  }
  return g_strv_builder_end(parts);
}

char *pn_label_join(const char *const *actions, guint n_actions) {
  return n_actions == 0 ? g_strdup(PN_LABEL_TAU) : join_sorted(actions, n_actions, "|");
}

GStrv pn_label_split(const char *label) {
  return split_outside_quotes(label, strcmp(label, PN_LABEL_TAU) == 0 ? 0 : strlen(label), '|');
}

/* The text up to the next bar, without the spaces at its end. */
static char *scan_loose_name(const char **cursor) {
  const char *start = *cursor, *stop = start + strcspn(start, "|"), *end = start;
  for (const char *at = start; at < stop; at = pn_skip_spaces(end))
    end = MIN(g_utf8_next_char(at), stop);
  *cursor = stop;
  return end > start && *start != '^' ? g_strndup(start, end - start) : NULL;
}

static char *scan_label(const char **cursor, gboolean loose) {
  g_autoptr(GPtrArray) actions = g_ptr_array_new_with_free_func(g_free);
  const char *at = *cursor;
  for (;;) {
    at = pn_skip_spaces(at);
    gboolean conjugate = *at == '^';
    at = pn_skip_spaces(at + conjugate);
    gboolean quoted = *at == '"';
    g_autofree char *name = loose && !quoted ? scan_loose_name(&at) : pn_name_scan(&at);
    if (name == NULL)
      return NULL;
    if (quoted || !is_silent(name)) {
      g_autofree char *spelling = pn_name_quote(name);
      g_ptr_array_add(actions, g_strconcat(conjugate ? "^" : "", spelling, NULL));
    } else if (conjugate) {
      return NULL;
    }
    const char *next = pn_skip_spaces(at);
    if (*next != '|')
      break;
    at = next + 1;
  }
  *cursor = at;
  return pn_label_join((const char *const *)actions->pdata, actions->len);
}

char *pn_label_scan(const char **cursor) {
  return scan_label(cursor, FALSE);
}

char *pn_label_parse(const char *text, GError **error) {
  const char *at = text;
  g_autofree char *label = scan_label(&at, TRUE);
  if (label != NULL && *pn_skip_spaces(at) == '\0')
    return g_steal_pointer(&label);
  return pn_fail_null(error, PN_ERROR_INPUT,
                      _("“%s” is not a label. Write an action, tau, or a multiaction such as a|^x."), text);
}

char *pn_label_from_name(const char *name) {
  char *label = pn_label_parse(name, NULL);
  return label != NULL ? label : pn_name_quote(name);
}

guint pn_label_count(const char *label, const char *action) {
  g_auto(GStrv) actions = pn_label_split(label);
  guint count = 0;
  for (guint i = 0; actions[i] != NULL; i++)
    count += strcmp(actions[i], action) == 0;
  return count;
}

char *pn_action_conjugate(const char *action) {
  return *action == '^' ? g_strdup(action + 1) : g_strconcat("^", action, NULL);
}

char *pn_step_join(const char *const *labels, guint n_labels) {
  g_autofree char *inside = join_sorted(labels, n_labels, ", ");
  return g_strconcat("{", inside, "}", NULL);
}

GStrv pn_step_split(const char *step) {
  return split_outside_quotes(step + 1, strlen(step) - 2, ',');
}

char *pn_step_scan(const char **cursor) {
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
  const char *at = pn_skip_spaces(*cursor);
  if (*at != '{')
    return NULL;
  at = pn_skip_spaces(at + 1);
  while (*at != '}') {
    if (labels->len > 0 && *at++ != ',')
      return NULL;
    char *label = pn_label_scan(&at);
    if (label == NULL)
      return NULL;
    g_ptr_array_add(labels, label);
    at = pn_skip_spaces(at);
  }
  *cursor = at + 1;
  return pn_step_join((const char *const *)labels->pdata, labels->len);
}
