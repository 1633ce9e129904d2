#include "semantics/pn-term.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

typedef struct {
  const PnCompiled *net;
  const PnExpr *call;
  const char *measure;
  PnTerm *term;
} Reading;

typedef struct {
  const char *function;
  PnTermKind kind;
  const char *arguments; /* c a condition, e an expression, n a name, s any number of steps */
  const char *example;
} Signature;

static const Signature signatures[] = {
    {"P", PN_TERM_MEAN, "c", "P(#p > 0)"},
    {"E", PN_TERM_MEAN, "e", "E(#p)"},
    {"throughput", PN_TERM_FIRINGS, "n", "throughput(t)"},
    {"frequency", PN_TERM_FIRINGS, "n", "frequency(a)"},
    {"steps_with", PN_TERM_STEPS_WITH, "n", "steps_with(a)"},
    {"moves", PN_TERM_MOVES, "cc", "moves(#p > 0, #p == 0)"},
    {"trace", PN_TERM_TRACE, "cs", "trace(#p > 0, {a}, {a, b})"},
    {"time_until", PN_TERM_TIME_UNTIL, "c", "time_until(#p > 0)"},
    {"reached", PN_TERM_REACHED, "c", "reached(#p > 0)"},
    {"fluid_change", PN_TERM_FLUID_CHANGE, "ne", "fluid_change(q, 3)"},
};

static gboolean fits_signature(const PnExpr *call, const char *arguments) {
  guint n = pn_expr_get_n_children(call);
  for (guint i = 0; i < n; i++) {
    PnExprKind kind = pn_expr_get_kind(pn_expr_get_child(call, i));
    if (*arguments == '\0' || (*arguments == 's') != (kind == PN_EXPR_STEP) ||
        (*arguments == 'n' && kind != PN_EXPR_NAME))
      return FALSE;
    if (*arguments != 's')
      arguments++;
  }
  return *arguments == '\0' || *arguments == 's';
}

static const char *get_name(const Reading *reading, guint argument) {
  return pn_expr_get_name(pn_expr_get_child(reading->call, argument));
}

static gboolean read_observable(const Reading *reading, guint argument, gboolean is_condition,
                                PnObservable **observable, GError **error) {
  *observable = pn_observable_new(reading->net, pn_expr_get_child(reading->call, argument), is_condition,
                                  reading->measure, error);
  return *observable != NULL;
}

static gboolean read_transition(const Reading *reading, GError **error) {
  int transition = pn_compiled_find_transition(reading->net, get_name(reading, 0));
  if (transition < 0)
    return pn_fail(error, PN_ERROR_INPUT, _("There is no transition “%s”."), get_name(reading, 0));
  reading->term->counted = g_new0(guint8, reading->net->n_transitions);
  reading->term->counted[transition] = TRUE;
  return TRUE;
}

static gboolean read_action(const Reading *reading, GError **error) {
  reading->term->counted = pn_find_action(reading->net, get_name(reading, 0));
  return reading->term->counted ||
         pn_fail(error, PN_ERROR_INPUT, _("There is no action “%s”."), get_name(reading, 0));
}

static void read_steps(const Reading *reading) {
  guint n = pn_expr_get_n_children(reading->call);
  reading->term->steps = g_new0(char *, n);
  for (guint i = 1; i < n; i++)
    reading->term->steps[i - 1] = g_strdup(get_name(reading, i));
}

static gboolean read_fluid_change(const Reading *reading, GError **error) {
  int place = pn_compiled_find_fluid_place(reading->net, get_name(reading, 0));
  if (place < 0)
    return pn_fail(error, PN_ERROR_INPUT, _("There is no fluid place “%s”."), get_name(reading, 0));
  g_autoptr(PnProgram) count = pn_program_new(pn_expr_get_child(reading->call, 1), FALSE, pn_scope_resolve,
                                              reading->net->scope, error);
  if (!count)
    return FALSE;
  mpq_srcptr n = pn_program_get_constant(count);
  if (!n || mpz_cmp_ui(mpq_denref(n), 1) != 0 || mpq_sgn(n) < 0 ||
      mpz_cmp_ui(mpq_numref(n), PN_MAX_TERM_FIRINGS) > 0)
    return pn_fail(error, PN_ERROR_INPUT, _("The number of firings must be a whole number from 0 to %d."),
                   PN_MAX_TERM_FIRINGS);
  reading->term->fluid_place = place;
  reading->term->n_firings = mpz_get_ui(mpq_numref(n));
  return TRUE;
}

static gboolean read_arguments(const Reading *reading, const Signature *signature, GError **error) {
  PnTerm *term = reading->term;
  if (!fits_signature(reading->call, signature->arguments))
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” is written as in %s."), term->function, signature->example);
  if (term->kind == PN_TERM_FLUID_CHANGE)
    return read_fluid_change(reading, error);
  if (g_str_equal(term->function, "throughput"))
    return read_transition(reading, error);
  if (signature->arguments[0] == 'n')
    return read_action(reading, error);
  if (term->kind == PN_TERM_TRACE)
    read_steps(reading);
  return read_observable(reading, 0, signature->arguments[0] == 'c', &term->observable, error) &&
         (term->kind != PN_TERM_MOVES || read_observable(reading, 1, TRUE, &term->after, error));
}

PnTerm *pn_term_new(const PnCompiled *net, const PnExpr *call, const char *measure, GError **error) {
  const char *function = pn_expr_get_name(call);
  for (guint i = 0; i < G_N_ELEMENTS(signatures); i++) {
    if (!g_str_equal(function, signatures[i].function))
      continue;
    g_autoptr(PnTerm) term = g_new0(PnTerm, 1);
    term->kind = signatures[i].kind;
    term->function = signatures[i].function;
    Reading reading = {net, call, measure, term};
    return read_arguments(&reading, &signatures[i], error) ? g_steal_pointer(&term) : NULL;
  }
  pn_fail(error, PN_ERROR_INPUT, _("There is no function “%s”."), function);
  return NULL;
}

void pn_term_free(PnTerm *term) {
  if (!term)
    return;
  pn_observable_free(term->observable);
  pn_observable_free(term->after);
  g_free(term->counted);
  g_strfreev(term->steps);
  g_free(term);
}

gboolean pn_term_reads_level(const PnTerm *term) {
  guint before = 0, after = 0;
  if (term->observable)
    pn_observable_get_fluid_places(term->observable, &before);
  if (term->after)
    pn_observable_get_fluid_places(term->after, &after);
  return before + after > 0;
}
