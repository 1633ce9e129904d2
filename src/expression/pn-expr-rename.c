/* Renaming within the text of an expression. */
#include "expression/pn-expr.h"

#include "expression/pn-label.h"
#include "expression/pn-name.h"

typedef struct {
  const char *text;
  PnMention mention;
  GHashTable *names;
  GString *out;
  gsize copied;
} Renaming;

static void replace(Renaming *renaming, const PnExpr *expr, const char *spelling) {
  gsize from = renaming->copied, start;
  pn_expr_get_span(expr, &start, &renaming->copied);
  g_string_append_len(renaming->out, renaming->text + from, (gssize)(start - from));
  g_string_append(renaming->out, spelling);
}

static void rename_name(Renaming *renaming, const PnExpr *expr) {
  const char *name = g_hash_table_lookup(renaming->names, pn_expr_get_name(expr));
  if (name != NULL) {
    g_autofree char *spelling = pn_name_quote(name);
    replace(renaming, expr, spelling);
  }
}

static void rename_in_step(Renaming *renaming, const PnExpr *expr) {
  g_auto(GStrv) labels = pn_step_split(pn_expr_get_name(expr));
  gboolean changed = FALSE;
  for (guint i = 0; labels[i] != NULL; i++) {
    const char *end = labels[i];
    g_autofree char *action = pn_name_scan(&end);
    const char *name = action != NULL && *end == '\0' ? g_hash_table_lookup(renaming->names, action) : NULL;
    if (name != NULL) {
      g_free(labels[i]);
      labels[i] = pn_label_from_name(name);
      changed = TRUE;
    }
  }
  if (changed) {
    g_autofree char *step = pn_step_join((const char *const *)labels, g_strv_length(labels));
    replace(renaming, expr, step);
  }
}

/* What a bare name means as such an argument. */
static PnMention mention_in(char argument) {
  if (argument == 'a' || argument == 's')
    return PN_MENTION_ACTION;
  if (argument == 't' || argument == 'x')
    return PN_MENTION_TRANSITION;
  return argument == 'q' ? PN_MENTION_PLACE : PN_MENTION_PARAMETER;
}

static void rename_below(Renaming *renaming, const PnExpr *expr, PnMention bare_name) {
  if (pn_expr_get_kind(expr) == PN_EXPR_TOKENS && (renaming->mention & PN_MENTION_PLACE))
    rename_name(renaming, expr);
  else if (pn_expr_get_kind(expr) == PN_EXPR_NAME && (renaming->mention & bare_name))
    rename_name(renaming, expr);
  else if (pn_expr_get_kind(expr) == PN_EXPR_STEP && renaming->mention == PN_MENTION_ACTION)
    rename_in_step(renaming, expr);
  for (guint i = 0; i < pn_expr_get_n_children(expr); i++)
    rename_below(renaming, pn_expr_get_child(expr, i), mention_in(pn_expr_get_argument(expr, i)));
}

char *pn_expr_rename(const char *text, PnMention mention, GHashTable *names) {
  g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
  Renaming renaming = {text, mention, names, g_string_new(NULL), 0};
  if (expr != NULL)
    rename_below(&renaming, expr, PN_MENTION_PARAMETER);
  return g_string_free(g_string_append(renaming.out, text + renaming.copied), FALSE);
}
