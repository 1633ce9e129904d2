/* The spectral terms as a formula: as an expression that other programs can read, and typeset. */
#include "analysis/fluid/pn-fluid-report.h"
#include "analysis/fluid/pn-fluid.h"
#include "fluid/steady/pn-spectrum.h"

#include <glib/gi18n.h>
#include <math.h>

#define MARKUP_KEY "fluid formula"

typedef struct {
  int digits;
  const char *minus, *times, *x, *exp_open, *exp_close;
} Notation;

static const Notation plain_notation = {10, "-", " * ", "x", "exp(", ")"};
static const Notation typeset_notation = {6, "−", " ", "<i>x</i>", "e<sup>", "</sup>"};

/* Terms far above 1 cancel each other, so each place before the point takes one more digit. */
static Notation fit_digits(Notation notation, const GArray *modes) {
  double largest = 1;
  for (guint k = 0; k < modes->len; k++) {
    const PnSpectralTerm *mode = &g_array_index(modes, PnSpectralTerm, k);
    largest = fmax(largest, mode->linear ? 0 : cabs(mode->sum));
  }
  notation.digits += (int)log10(largest);
  return notation;
}

static void append_number(GString *text, const Notation *notation, double number) {
  g_autofree char *digits = pn_double_to_text(fabs(number), notation->digits);
  g_string_append_printf(text, "%s%s", number < 0 ? notation->minus : "", digits);
}

static void append_summand(GString *text, const Notation *notation, double number) {
  g_string_append_printf(text, " %s ", number < 0 ? notation->minus : "+");
  append_number(text, notation, fabs(number));
}

static void append_multiple_of_level(GString *text, const Notation *notation, double factor, double origin) {
  append_number(text, notation, factor);
  g_string_append_printf(text, "%s%s%s", notation->times, origin > 0 ? "(" : "", notation->x);
  if (origin > 0) {
    g_autofree char *digits = pn_double_to_text(origin, 0);
    g_string_append_printf(text, " %s %s)", notation->minus, digits);
  }
}

/* It begins with a space and its sign. A conjugate pair makes one damped cosine. */
static char *format_term(const PnSpectralTerm *mode, const Notation *notation) {
  GString *text = g_string_new(NULL);
  gboolean turns = cimag(mode->gamma) != 0;
  append_summand(text, notation, turns ? 2 * cabs(mode->sum) : creal(mode->sum));
  g_string_append_printf(text, "%s%s", notation->times, mode->linear ? notation->x : notation->exp_open);
  if (!mode->linear) {
    append_multiple_of_level(text, notation, creal(mode->gamma), mode->origin);
    g_string_append(text, notation->exp_close);
  }
  if (turns) {
    g_string_append_printf(text, "%scos(", notation->times);
    append_multiple_of_level(text, notation, cimag(mode->gamma), mode->origin);
    append_summand(text, notation, carg(mode->sum));
    g_string_append_c(text, ')');
  }
  return g_string_free(text, FALSE);
}

void pn_fluid_report_formula(PnFluidReport *report, const GArray *modes) {
  static const char *const columns[] = {N_("P(level ≤ x)"), NULL};
  PnTable *table = pn_fluid_report_add_table(report, "formula", _("Formula"), 1, columns);
  const Notation plain = fit_digits(plain_notation, modes), typeset = fit_digits(typeset_notation, modes);
  double constant = 0;
  for (guint k = 0; k < modes->len; k++)
    if (pn_spectral_term_is_constant(&g_array_index(modes, PnSpectralTerm, k)))
      constant += creal(g_array_index(modes, PnSpectralTerm, k).sum);
  g_autoptr(GString) formula = g_string_new(NULL);
  GString *markup = g_string_new(" = ");
  append_number(formula, &plain, constant);
  append_number(markup, &typeset, constant);
  pn_table_add_row(table, (PnCell[]){pn_cell_take_text(g_strconcat("= ", formula->str, NULL))});
  for (guint k = 0; k < modes->len; k++) {
    const PnSpectralTerm *mode = &g_array_index(modes, PnSpectralTerm, k);
    if (pn_spectral_term_is_constant(mode) || cimag(mode->gamma) < 0 || mode->sum == 0)
      continue;
    g_autofree char *term = format_term(mode, &plain), *line = format_term(mode, &typeset);
    g_string_append(formula, term);
    g_string_append_printf(markup, "\n%s", line);
    pn_table_add_row(table, (PnCell[]){pn_cell_text(term + 1)});
  }
  json_object_set_string_member(pn_result_get_json(report->result), "formula", formula->str);
  g_autofree char *subject = g_markup_escape_text(_(columns[0]), -1);
  g_string_prepend(markup, subject);
  pn_result_attach(report->result, MARKUP_KEY, g_string_free(markup, FALSE), g_free);
}

const char *pn_fluid_get_formula_markup(const PnResult *result) {
  return pn_result_get_attached(result, MARKUP_KEY);
}
