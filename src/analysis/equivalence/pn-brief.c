#include "analysis/equivalence/pn-brief.h"

#include "equivalence/logic/pn-formula.h"

#include <glib/gi18n.h>
#include <string.h>

#define BRIEF_NUMBER 40
#define BRIEF_LIST 300
#define BRIEF_MARKINGS 3

char *pn_brief_rational(mpq_srcptr value) {
  g_autofree char *text = pn_rational_to_fraction(value);
  if (strlen(text) <= BRIEF_NUMBER)
    return g_steal_pointer(&text);
  /* A long trace may be less likely than any double. */
  mpf_t real;
  mpf_init2(real, 64);
  mpf_set_q(real, value);
  mpf_abs(real, real);
  char digits[8];
  mp_exp_t exponent;
  mpf_get_str(digits, &exponent, 10, 6, real);
  mpf_clear(real);
  if (ABS(exponent) < 300) {
    g_autofree char *decimal = pn_double_to_display(pn_rational_to_double(value), 6);
    return g_strconcat("≈", decimal, NULL);
  }
  return g_strdup_printf("≈%s%c%s%se%ld", mpq_sgn(value) < 0 ? "-" : "", digits[0], digits[1] ? "." : "",
                         digits + 1, (long)exponent - 1);
}

static char *brief_list(const PnTrace *trace, guint n, char *(*spell)(const PnTrace *trace, guint position)) {
  GString *text = g_string_new(NULL);
  for (guint begin = 0, end; begin < n; begin = end) {
    g_string_append(text, begin ? ", " : "");
    if (text->len > BRIEF_LIST)
      return g_string_free(g_string_append(text, "…"), FALSE);
    g_autofree char *item = spell(trace, begin);
    for (end = begin + 1; end < n; end++) {
      g_autofree char *next = spell(trace, end);
      if (!g_str_equal(item, next))
        break;
    }
    g_string_append(text, item);
    if (end - begin > 3)
      g_string_append_printf(text, " ×%u", end - begin);
    else
      end = begin + 1;
  }
  return g_string_free(text, FALSE);
}

static char *spell_step(const PnTrace *trace, guint position) {
  return pn_formula_spell_step(trace->steps[position]);
}

char *pn_trace_spell_sojourn(const PnTrace *trace, guint position) {
  if (mpq_sgn(&trace->rates[position]) == 0)
    return g_strdup("inf");
  g_auto(PnRational) mean = pn_rational_zero();
  mpq_inv(&mean, &trace->rates[position]);
  return pn_rational_to_fraction(&mean);
}

char *pn_trace_spell_drifts(const PnTrace *trace, guint position) {
  GString *text = g_string_new(NULL);
  for (guint q = 0; q < trace->n_places; q++) {
    g_autofree char *drift = pn_rational_to_text(&trace->drifts[(gsize)position * trace->n_places + q]);
    g_string_append_printf(text, "%s%s", q ? ":" : "", drift);
  }
  return g_string_free(text, FALSE);
}

char *pn_brief_steps(const PnTrace *trace) {
  return trace->length ? brief_list(trace, trace->length, spell_step) : g_strdup(_("(no step)"));
}

char *pn_brief_sojourns(const PnTrace *trace) {
  return brief_list(trace, trace->length + 1, pn_trace_spell_sojourn);
}

char *pn_brief_drifts(const PnTrace *trace) {
  return brief_list(trace, trace->length + 1, pn_trace_spell_drifts);
}

char *pn_brief_markings(const PnSubject *subject, const guint32 *states, guint n_states, guint32 offset) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(n_states, BRIEF_MARKINGS); i++) {
    g_autofree char *marking = pn_subject_describe(subject, states[i] - offset);
    g_string_append_printf(text, "%s%s", i ? "; " : "", marking);
  }
  if (n_states > BRIEF_MARKINGS)
    g_string_append_printf(text, "; … (+%u)", n_states - BRIEF_MARKINGS);
  return g_string_free(text, FALSE);
}
