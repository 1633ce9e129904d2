#include "analysis/measures/pn-term.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

static gboolean fits_arguments(const PnExpr *call, const char *arguments) {
  guint n = pn_expr_get_n_children(call);
  for (guint i = 0; i < n; i++) {
    PnExprKind kind = pn_expr_get_kind(pn_expr_get_child(call, i));
    char argument = pn_expr_get_argument(call, i);
    if (argument == '\0' || (argument == 's') != (kind == PN_EXPR_STEP) ||
        (strchr("taxq", argument) && kind != PN_EXPR_NAME))
      return FALSE;
  }
  return n >= strlen(arguments) || g_ascii_isupper(arguments[n]);
}

static gboolean read_argument(PnTerm *term, const PnCompiled *net, const PnExpr *call, guint index,
                              const char *measure, GError **error) {
  const PnExpr *child = pn_expr_get_child(call, index);
  const char *name = pn_expr_get_name(child);
  char argument = pn_expr_get_argument(call, index);
  if (argument == 's') {
    term->steps[g_strv_length(term->steps)] = g_strdup(name);
    return TRUE;
  }
  if (argument == 'q') {
    int place = pn_compiled_find_fluid_place(net, name);
    term->fluid_place = place;
    return place >= 0 || pn_fail(error, PN_ERROR_INPUT, _("There is no fluid place “%s”."), name);
  }
  if (strchr("tax", argument))
    return (term->counted = pn_find_transitions(net, name, argument, error)) != NULL;
  if (!(term->observables[index] = pn_observable_new(net, child, argument == 'c', measure, error)))
    return FALSE;
  term->reads_level |= pn_observable_reads_level(term->observables[index]);
  return TRUE;
}

PnTerm *pn_term_new(const PnTermRow *row, const PnCompiled *net, const PnExpr *call, const char *measure,
                    GError **error) {
  const PnTermClass *class = row->class;
  guint n = pn_expr_get_n_children(call);
  g_autoptr(PnTerm) term = g_new(PnTerm, 1);
  *term = (PnTerm){row->name, class, .steps = g_new0(char *, n + 1)};
  gboolean sound = fits_arguments(call, row->arguments) ||
                   pn_fail(error, PN_ERROR_INPUT, _("“%s” is written as in %s."), row->name, class->example);
  for (guint i = 0; sound && i < n; i++)
    sound = read_argument(term, net, call, i, measure, error);
  if (!sound || (class->check && !class->check(term, error)))
    return NULL;
  if (class->meter)
    term->meter = class->meter(term);
  term->meter.reads_level = term->reads_level;
  return g_steal_pointer(&term);
}

void pn_term_free(PnTerm *term) {
  for (guint i = 0; i < PN_MAX_TERM_ARGUMENTS; i++)
    pn_observable_free(term->observables[i]);
  g_free(term->counted);
  g_strfreev(term->steps);
  g_free(term);
}

gboolean pn_term_require_time(const PnTerm *term, gboolean steady, GError **error) {
  return !steady || !term->class->needs_time ||
         pn_fail(error, PN_ERROR_INPUT, _("The term %s(…) needs a time."), term->name);
}

PnMeter *pn_term_list_meters(const GPtrArray *terms, gboolean steady, GError **error) {
  g_autofree PnMeter *meters = g_new(PnMeter, terms->len + 1);
  for (guint i = 0; i < terms->len; i++) {
    const PnTerm *term = terms->pdata[i];
    if (!term->class->meter)
      pn_fail(error, PN_ERROR_NO_ANSWER, _("The term %s(…) cannot be simulated."), term->name);
    if (!term->class->meter || !pn_term_require_time(term, steady, error))
      return NULL;
    meters[i] = term->meter;
  }
  return g_steal_pointer(&meters);
}
