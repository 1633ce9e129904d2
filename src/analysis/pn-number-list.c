#include "analysis/pn-number-list.h"

#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

/* A single number is a range of one. */
typedef struct {
  PnRationals *ends;
  guint count;
  gboolean logarithmic;
} Range;

static void clear_range(gpointer range) {
  pn_rationals_free(((Range *)range)->ends);
}

static PnScope *new_empty_scope(void) {
  g_autoptr(PnNet) empty = pn_net_new(PN_TIMING_CONTINUOUS);
  return pn_scope_new(empty);
}

/* Not within the arguments of a function, nor within a quoted name. */
static GStrv split(const char *text, const char *separators) {
  GPtrArray *parts = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  int depth = 0;
  gboolean quoted = FALSE;
  for (const char *at = text, *end = text + strlen(text); at <= end; at++) {
    quoted ^= *at == '"';
    depth += quoted ? 0 : (*at == '(') - (*at == ')');
    if (at == end || (!quoted && depth == 0 && strchr(separators, *at))) {
      g_ptr_array_add(parts, g_strstrip(g_strndup(text, at - text)));
      text = at + 1;
    }
  }
  return (GStrv)g_ptr_array_free(parts, FALSE);
}

static gboolean evaluate(const PnScope *scope, const char *text, mpq_ptr value, GError **error) {
  g_autoptr(GError) cause = NULL;
  if (*text == '\0')
    return pn_fail(error, PN_ERROR_INPUT, _("A number is missing."));
  if (!pn_scope_evaluate(scope, text, value, &cause))
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” is no number. %s"), text, cause->message);
  return isfinite(2 * pn_rational_to_double(value)) ||
         pn_fail(error, PN_ERROR_INPUT, _("“%s” is too large."), text);
}

static gboolean read_range(const char *text, const PnScope *scope, Range *range, GError **error) {
  g_auto(GStrv) words = split(text, ":");
  guint n_words = g_strv_length(words);
  *range = (Range){pn_rationals_new(2), 1, n_words == 4 && g_str_equal(words[3], "log")};
  if (n_words == 1)
    return evaluate(scope, text, &range->ends[0], error);
  double count = n_words == 3 || range->logarithmic ? pn_number_parse(words[2]) : NAN;
  if (!(count >= 1) || count != floor(count))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("A range is FIRST:LAST:COUNT or FIRST:LAST:COUNT:log, such as 0.1:0.9:9, not “%s”."),
                   text);
  range->count = (guint)fmin(count, G_MAXUINT);
  if (!evaluate(scope, words[0], &range->ends[0], error) ||
      !evaluate(scope, words[1], &range->ends[1], error))
    return FALSE;
  if (count == 1 && !mpq_equal(&range->ends[0], &range->ends[1]))
    return pn_fail(error, PN_ERROR_INPUT, _("The range “%s” needs at least two points."), text);
  if (range->logarithmic &&
      fmin(pn_rational_to_double(&range->ends[0]), pn_rational_to_double(&range->ends[1])) < DBL_MIN)
    return pn_fail(error, PN_ERROR_INPUT, _("The logarithmic range “%s” needs positive ends."), text);
  return TRUE;
}

static void get_point(const Range *range, guint k, mpq_ptr value) {
  mpq_srcptr first = &range->ends[0], last = &range->ends[1];
  if (k == 0 || k + 1 == range->count) {
    mpq_set(value, k == 0 ? first : last);
  } else if (range->logarithmic) {
    /* Rounded, so that what should be a power of ten or a whole number is one. */
    long double from = pn_rational_to_double(first), ratio = pn_rational_to_double(last) / from;
    long double share = (long double)k / (range->count - 1);
    g_autofree char *text = pn_double_to_text((double)(from * powl(ratio, share)), DBL_DIG);
    pn_rational_scan(text, value);
  } else {
    mpq_sub(value, last, first);
    mpz_mul_ui(mpq_numref(value), mpq_numref(value), k);
    mpz_mul_ui(mpq_denref(value), mpq_denref(value), range->count - 1);
    mpq_canonicalize(value);
    mpq_add(value, value, first);
  }
}

static PnNumberList *list_points(const GArray *ranges, guint n) {
  PnNumberList *list = g_new(PnNumberList, 1);
  *list = (PnNumberList){0, pn_rationals_new(n), g_new(double, n)};
  gboolean positive = TRUE;
  for (guint i = 0; i < ranges->len; i++) {
    const Range *range = &g_array_index(ranges, Range, i);
    list->logarithmic |= range->logarithmic;
    for (guint k = 0; k < range->count; k++, list->n++) {
      get_point(range, k, &list->exact[list->n]);
      list->values[list->n] = pn_rational_to_double(&list->exact[list->n]);
      positive &= list->values[list->n] > 0;
    }
  }
  list->logarithmic &= positive;
  return list;
}

PnNumberList *pn_number_list_parse(const char *text, const PnScope *scope, guint most, const char *subject,
                                   GError **error) {
  g_autoptr(PnScope) empty = scope ? NULL : new_empty_scope();
  g_auto(GStrv) items = split(text, ",;");
  g_autoptr(GArray) ranges = g_array_new(FALSE, TRUE, sizeof(Range));
  g_array_set_clear_func(ranges, clear_range);
  g_array_set_size(ranges, g_strv_length(items));
  guint64 n = 0;
  for (guint i = 0; i < ranges->len; i++) {
    Range *range = &g_array_index(ranges, Range, i);
    if (!read_range(items[i], scope ? scope : empty, range, error)) {
      g_prefix_error(error, _("%s: "), subject);
      return NULL;
    }
    n += range->count;
  }
  if (n <= most)
    return list_points(ranges, (guint)n);
  return pn_fail_null(error, PN_ERROR_LIMIT, _("%s: A list has at most %u numbers."), subject, most);
}

void pn_number_list_free(PnNumberList *list) {
  if (!list)
    return;
  pn_rationals_free(list->exact);
  g_free(list->values);
  g_free(list);
}

double pn_number_parse(const char *text) {
  g_autoptr(PnScope) scope = new_empty_scope();
  g_autoptr(PnRationals) exact = pn_rationals_new(1);
  double number = pn_scope_evaluate(scope, text, exact, NULL) ? pn_rational_to_double(exact) : NAN;
  return isfinite(number) ? number : NAN;
}
