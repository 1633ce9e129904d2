/* A formula passes through the editor, which divides and raises integers as integers, to solvers that know
 * only part of its language. DSPN-Tool compares only integers, and gets Abs, Sqrt, Exp, Floor and Ceil in a
 * spelling that it cannot read; GSPNRG, which reads guards, has no negation. So a term is written either in
 * reals, or, times a `scale` that clears its denominators, in integers: #p / 2 > 0.25 becomes 2 * #p > 1,
 * which is also free of rounding. */
#include "formats/greatspn/pn-pnpro-expr.h"

#include "base/pn-error.h"
#include "expression/pn-program.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define IN_REALS 0
/* Tokens times the scale must fit in 32 bits. */
#define MOST_SCALE 10000
/* Some rules write an operand twice, so a nested formula could double at each level. */
#define MOST_BYTES (1 << 20)

typedef struct {
  GString *out;
  PnSpelling *spelling;
  const char *fault;
} Writer;

static void write_term(Writer *writer, const PnExpr *expr, gulong scale);

static gboolean is_integer_name(const Writer *writer, const PnExpr *expr) {
  return pn_expr_get_kind(expr) == PN_EXPR_NAME &&
         g_hash_table_contains(writer->spelling->integers, pn_expr_get_name(expr));
}

static gboolean get_constant(const Writer *writer, const PnExpr *expr, mpq_ptr value) {
  g_autoptr(PnProgram) program = pn_program_new(expr, FALSE, pn_scope_resolve, writer->spelling->scope, NULL);
  mpq_srcptr constant = program != NULL ? pn_program_get_constant(program) : NULL;
  if (constant != NULL)
    mpq_set(value, constant);
  return constant != NULL;
}

/* Whether a part of a formula gives way to its value. Plain arithmetic stays, and so follows its constants.
 */
static gboolean folds(const Writer *writer, const PnExpr *expr, gboolean in_reals, mpq_ptr value) {
  PnExprKind kind = pn_expr_get_kind(expr);
  gboolean stays = kind == PN_EXPR_NAME ? in_reals || is_integer_name(writer, expr)
                                        : kind >= PN_EXPR_NEGATE && kind <= PN_EXPR_DIVIDE;
  return !stays && get_constant(writer, expr, value);
}

static gulong limit_scale(double scale) {
  return scale <= MOST_SCALE ? (gulong)scale : IN_REALS;
}

static gulong join_scales(gulong a, gulong b) {
  gulong multiple = a;
  while (b != IN_REALS && multiple % b != 0)
    multiple += a;
  return b != IN_REALS ? limit_scale((double)multiple) : IN_REALS;
}

static gboolean has_minus(const Writer *writer, const PnExpr *expr) {
  g_auto(PnRational) value = pn_rational_zero();
  if (folds(writer, expr, FALSE, &value))
    return mpq_sgn(&value) < 0;
  gboolean found = pn_expr_get_kind(expr) == PN_EXPR_NEGATE || pn_expr_get_kind(expr) == PN_EXPR_SUBTRACT;
  for (guint i = 0; !found && i < pn_expr_get_n_children(expr); i++)
    found = has_minus(writer, pn_expr_get_child(expr, i));
  return found;
}

/* A scale at which the term can be written in integers, as it can at each multiple; else IN_REALS. */
static gulong find_scale(const Writer *writer, const PnExpr *expr) {
  PnExprKind kind = pn_expr_get_kind(expr);
  g_auto(PnRational) value = pn_rational_zero();
  if (folds(writer, expr, FALSE, &value))
    return limit_scale(mpz_get_d(mpq_denref(&value)));
  if (kind == PN_EXPR_NAME || kind == PN_EXPR_TOKENS || pn_expr_kind_is_condition(kind))
    return 1;
  gulong scale = find_scale(writer, pn_expr_get_child(expr, kind == PN_EXPR_IF));
  if (kind == PN_EXPR_DIVIDE)
    return get_constant(writer, pn_expr_get_child(expr, 1), &value) && mpq_sgn(&value) > 0 &&
                   mpz_cmp_ui(mpq_denref(&value), MOST_SCALE) <= 0
               ? limit_scale((double)scale * mpz_get_d(mpq_numref(&value)))
               : IN_REALS;
  /* Its remainders round towards 0. */
  if (kind == PN_EXPR_FLOOR || kind == PN_EXPR_CEIL)
    return scale != IN_REALS && !has_minus(writer, pn_expr_get_child(expr, 0)) ? 1 : IN_REALS;
  if (kind == PN_EXPR_POWER || kind == PN_EXPR_EXP || kind == PN_EXPR_LOG || kind == PN_EXPR_SQRT)
    return IN_REALS;
  for (guint i = 1 + (kind == PN_EXPR_IF); i < pn_expr_get_n_children(expr); i++) {
    gulong next = find_scale(writer, pn_expr_get_child(expr, i));
    scale = kind == PN_EXPR_MULTIPLY ? limit_scale((double)scale * (double)next) : join_scales(scale, next);
  }
  return scale;
}

/* The nearest double, without its sign. The solvers read no exponent in a formula, and a real has a point. */
static void write_number(Writer *writer, mpq_srcptr value, gboolean as_real) {
  double number = fabs(pn_rational_to_double(value));
  g_autofree char *shortest = pn_double_to_text(number, 0);
  g_auto(PnRational) scaled = pn_rational_zero();
  if (pn_rational_scan(shortest, &scaled) == 0)
    writer->fault = _("A number in it is too large.");
  gsize decimals = 0;
  for (; mpz_cmp_ui(mpq_denref(&scaled), 1) != 0; decimals++) {
    mpz_mul_ui(mpq_numref(&scaled), mpq_numref(&scaled), 10);
    mpq_canonicalize(&scaled);
  }
  g_autofree char *digits = pn_rational_to_fraction(&scaled);
  for (gsize length = strlen(digits); length <= decimals; length++)
    g_string_append_c(writer->out, '0');
  g_string_append(writer->out, digits);
  if (decimals > 0)
    g_string_insert_c(writer->out, (gssize)(writer->out->len - decimals), '.');
  else if (as_real || number > G_MAXINT32)
    g_string_append(writer->out, ".0");
}

/* In a pattern, $1 is the first child at that scale. */
static void write_pattern(Writer *writer, const char *pattern, const PnExpr *expr, gulong scale) {
  for (const char *at = pattern; *at != '\0'; at++)
    if (*at == '$')
      write_term(writer, pn_expr_get_child(expr, *++at - '1'), scale);
    else
      g_string_append_c(writer->out, *at);
}

/* A negation is pushed down to the comparisons. */
static void write_condition(Writer *writer, const PnExpr *expr, gboolean negated) {
  static const char *const symbols[][2] = {
      [PN_EXPR_EQUAL] = {" == ", " != "},   [PN_EXPR_UNEQUAL] = {" != ", " == "},
      [PN_EXPR_LESS] = {" < ", " >= "},     [PN_EXPR_AT_MOST] = {" <= ", " > "},
      [PN_EXPR_GREATER] = {" > ", " <= "},  [PN_EXPR_AT_LEAST] = {" >= ", " < "},
      [PN_EXPR_AND] = {") && (", ") || ("}, [PN_EXPR_OR] = {") || (", ") && ("}};
  PnExprKind kind = pn_expr_get_kind(expr);
  if (kind == PN_EXPR_NOT) {
    write_condition(writer, pn_expr_get_child(expr, 0), !negated);
  } else if (kind == PN_EXPR_AND || kind == PN_EXPR_OR) {
    for (guint i = 0; i < pn_expr_get_n_children(expr); i++) {
      g_string_append(writer->out, i > 0 ? symbols[kind][negated] : "(");
      write_condition(writer, pn_expr_get_child(expr, i), negated);
    }
    g_string_append_c(writer->out, ')');
  } else {
    gboolean compares = pn_expr_kind_is_condition(kind);
    gulong scale = compares ? join_scales(find_scale(writer, pn_expr_get_child(expr, 0)),
                                          find_scale(writer, pn_expr_get_child(expr, 1)))
                            : find_scale(writer, expr);
    writer->spelling->needs_reals |= scale == IN_REALS;
    write_term(writer, compares ? pn_expr_get_child(expr, 0) : expr, scale);
    g_string_append(writer->out, symbols[compares ? kind : PN_EXPR_UNEQUAL][negated]);
    write_pattern(writer, compares ? "$2" : "0", expr, scale);
  }
}

/* Min and Max take two arguments. */
static void write_chain(Writer *writer, const PnExpr *expr, gulong scale) {
  PnExprKind kind = pn_expr_get_kind(expr);
  guint n = pn_expr_get_n_children(expr);
  gboolean is_call = kind == PN_EXPR_MIN || kind == PN_EXPR_MAX;
  for (guint i = 0; i < (is_call ? n - 1 : 1); i++)
    g_string_append(writer->out, !is_call ? "(" : kind == PN_EXPR_MIN ? "Min[" : "Max[");
  for (guint i = 0; i < n; i++) {
    const PnExpr *child = pn_expr_get_child(expr, i);
    /* Each factor takes its own share of the scale, and the last what is left. */
    gulong share = kind == PN_EXPR_MULTIPLY && scale != IN_REALS && i + 1 < n ? find_scale(writer, child) : 0;
    g_string_append(writer->out, i == 0 ? "" : is_call ? ", " : kind == PN_EXPR_ADD ? " + " : " * ");
    write_term(writer, child, share > 0 ? share : scale);
    scale /= MAX(share, 1);
    g_string_append(writer->out, is_call && i > 0 ? "]" : !is_call && i + 1 == n ? ")" : "");
  }
}

static void write_quotient(Writer *writer, const PnExpr *expr, gulong scale) {
  gboolean by_number = pn_expr_get_kind(pn_expr_get_child(expr, 1)) == PN_EXPR_NUMBER;
  g_auto(PnRational) divisor = pn_rational_zero();
  if (scale == IN_REALS || !get_constant(writer, pn_expr_get_child(expr, 1), &divisor)) {
    write_pattern(writer, by_number ? "($1 / $2)" : "($1 / (1.0 * $2))", expr, IN_REALS);
    return;
  }
  writer->spelling->evaluated |= !by_number;
  write_pattern(writer, "$1", expr,
                scale / mpz_get_ui(mpq_numref(&divisor)) * mpz_get_ui(mpq_denref(&divisor)));
}

/* floor(x / d) is (x - x mod d) / d. The division leaves no remainder, so it may be done in either way. */
static void write_rounded(Writer *writer, const PnExpr *expr) {
  gulong d = find_scale(writer, pn_expr_get_child(expr, 0));
  g_autofree char *x =
      pn_expr_get_kind(expr) == PN_EXPR_CEIL ? g_strdup_printf("($1 + %lu)", d - 1) : g_strdup("$1");
  g_autofree char *pattern = g_strdup_printf("((%s - Mod[%s, %lu]) / %lu)", x, x, d, d);
  write_pattern(writer, d > 1 ? pattern : "$1", expr, d);
}

/* A term that is whole of itself, or a parameter. */
static void write_atom(Writer *writer, const PnExpr *expr, gulong scale) {
  PnExprKind kind = pn_expr_get_kind(expr);
  if (scale > 1)
    g_string_append_printf(writer->out, "(%lu * ", scale);
  if (kind == PN_EXPR_NAME || kind == PN_EXPR_TOKENS) {
    GHashTable *names = kind == PN_EXPR_NAME ? writer->spelling->parameters : writer->spelling->places;
    g_string_append_printf(writer->out, "%s%s", kind == PN_EXPR_NAME ? "" : "#",
                           (const char *)g_hash_table_lookup(names, pn_expr_get_name(expr)));
  } else if (pn_expr_kind_is_condition(kind)) {
    g_string_append(writer->out, "If[");
    write_condition(writer, expr, FALSE);
    g_string_append(writer->out, ", 1, 0]");
  } else {
    write_rounded(writer, expr);
  }
  g_string_append(writer->out, scale > 1 ? ")" : "");
}

static void write_term(Writer *writer, const PnExpr *expr, gulong scale) {
  static const char *const patterns[] = {
      [PN_EXPR_NEGATE] = "(0 - $1)",     [PN_EXPR_SUBTRACT] = "($1 - $2)",
      [PN_EXPR_IF] = ", $2, $3]",        [PN_EXPR_POWER] = "Pow[1.0 * $1, $2]",
      [PN_EXPR_ABS] = "Max[$1, 0 - $1]", [PN_EXPR_EXP] = "Pow[2.718281828459045, $1]",
      [PN_EXPR_SQRT] = "Pow[$1, 0.5]",   [PN_EXPR_FLOOR] = "Floor[1.0 * $1]",
      [PN_EXPR_CEIL] = "Ceil[1.0 * $1]"};
  PnExprKind kind = pn_expr_get_kind(expr);
  g_auto(PnRational) value = pn_rational_zero();
  if (writer->out->len > MOST_BYTES)
    writer->fault = _("It would be too long.");
  if (writer->fault != NULL)
    return;
  if (folds(writer, expr, scale == IN_REALS, &value)) {
    writer->spelling->evaluated |= kind != PN_EXPR_NUMBER;
    mpz_mul_ui(mpq_numref(&value), mpq_numref(&value), MAX(scale, 1));
    mpq_canonicalize(&value);
    g_string_append(writer->out, mpq_sgn(&value) < 0 ? "(0 - " : "");
    write_number(writer, &value, scale == IN_REALS);
    g_string_append(writer->out, mpq_sgn(&value) < 0 ? ")" : "");
  } else if (kind == PN_EXPR_NAME || kind == PN_EXPR_TOKENS || pn_expr_kind_is_condition(kind) ||
             ((kind == PN_EXPR_FLOOR || kind == PN_EXPR_CEIL) && find_scale(writer, expr) != IN_REALS)) {
    write_atom(writer, expr, scale);
  } else if (kind == PN_EXPR_DIVIDE) {
    write_quotient(writer, expr, scale);
  } else if (kind == PN_EXPR_ADD || kind == PN_EXPR_MULTIPLY || kind == PN_EXPR_MIN || kind == PN_EXPR_MAX) {
    write_chain(writer, expr, scale);
  } else if (patterns[kind] == NULL) {
    writer->fault = _("GreatSPN has no logarithm.");
  } else {
    writer->spelling->needs_reals |= kind == PN_EXPR_FLOOR || kind == PN_EXPR_CEIL;
    if (kind == PN_EXPR_IF) {
      g_string_append(writer->out, "If[");
      write_condition(writer, pn_expr_get_child(expr, 0), FALSE);
    }
    write_pattern(writer, patterns[kind], expr, scale);
  }
}

/* A weight that is not whole is an error here, so it does not matter how the scale is divided out. */
static void write_count(Writer *writer, const PnExpr *expr) {
  gulong scale = find_scale(writer, expr);
  write_term(writer, expr, scale);
  if (scale > 1)
    g_string_append_printf(writer->out, " / %lu", scale);
  if (writer->fault == NULL && (scale == IN_REALS || writer->spelling->needs_reals))
    writer->fault = _("GreatSPN computes an arc’s weight in whole numbers.");
  else if (writer->fault == NULL && strpbrk(writer->out->str, "&|!") != NULL)
    writer->fault = _("No solver of GreatSPN reads &&, || or != in an arc’s weight.");
}

char *pn_pnpro_spell(const char *text, PnSpelling *spelling, PnSlot slot, GError **error) {
  g_autoptr(PnExpr) expr = pn_expr_parse(text, error);
  if (expr == NULL)
    return NULL;
  g_autoptr(GString) out = g_string_new(NULL);
  Writer writer = {out, spelling};
  g_auto(PnRational) value = pn_rational_zero();
  spelling->evaluated = spelling->unportable = spelling->varies = spelling->needs_reals = FALSE;
  if (slot == PN_SLOT_CONDITION) {
    write_condition(&writer, expr, FALSE);
    /* GSPNRG knows no functions, and DSPN-Tool not the words that the editor puts for &&, || and !=. */
    spelling->unportable = spelling->needs_reals || strpbrk(out->str, "[&|!") != NULL;
  } else if (pn_expr_get_kind(expr) == PN_EXPR_NAME &&
             slot == (is_integer_name(&writer, expr) ? PN_SLOT_COUNT : PN_SLOT_RATE)) {
    write_atom(&writer, expr, 1);
  } else if (get_constant(&writer, expr, &value)) {
    spelling->evaluated = pn_expr_get_kind(expr) != PN_EXPR_NUMBER;
    g_string_append(out, mpq_sgn(&value) < 0 ? "-" : "");
    write_number(&writer, &value, FALSE);
  } else if (slot == PN_SLOT_COUNT) {
    spelling->varies = TRUE;
    write_count(&writer, expr);
  } else {
    spelling->varies = TRUE;
    write_term(&writer, expr, IN_REALS);
  }
  if (writer.fault == NULL)
    return g_string_free(g_steal_pointer(&out), FALSE);
  return pn_fail_null(error, PN_ERROR_INPUT, _("“%s” cannot be exported. %s"), text, writer.fault);
}
