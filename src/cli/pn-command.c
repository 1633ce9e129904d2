#include "cli/pn-command.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

GArray *pn_command_parse_numbers(const char *option, const char *text, GError **error) {
  g_autoptr(PnNet) empty = pn_net_new(PN_TIMING_CONTINUOUS);
  g_autoptr(PnScope) scope = pn_scope_new(empty);
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  g_auto(GStrv) words = g_strsplit(text, ",", -1);
  g_auto(PnRational) exact;
  mpq_init(&exact);
  for (GStrv word = words; *word != NULL; word++) {
    double number = pn_scope_evaluate(scope, *word, &exact, NULL) ? pn_rational_to_double(&exact) : NAN;
    if (!isfinite(number))
      break;
    g_array_append_val(numbers, number);
  }
  if (numbers->len > 0 && numbers->len == g_strv_length(words))
    return g_steal_pointer(&numbers);
  pn_fail(error, PN_ERROR_INPUT, _("%s takes numbers separated by commas, such as 0.5,1,3/2, not “%s”."),
          option, text);
  return NULL;
}

gboolean pn_command_parse_number(const char *option, const char *text, double *number, GError **error) {
  if (text == NULL)
    return TRUE;
  g_autoptr(GArray) numbers = pn_command_parse_numbers(option, text, NULL);
  if (numbers == NULL || numbers->len != 1)
    return pn_fail(error, PN_ERROR_INPUT, _("%s takes one number, such as 2.5, not “%s”."), option, text);
  *number = g_array_index(numbers, double, 0);
  return TRUE;
}

gboolean pn_command_parse_count(const char *option, const char *text, double most, guint64 *count,
                                GError **error) {
  if (text == NULL)
    return TRUE;
  char *end;
  double number = g_ascii_strtod(text, &end);
  if ((*end != '\0' && !pn_command_parse_number(option, text, &number, NULL)) ||
      !(number >= 1 && number <= most) || number != floor(number))
    return pn_fail(error, PN_ERROR_INPUT, _("%s takes a whole number from 1 to %.0f, not “%s”."), option,
                   most, text);
  *count = (guint64)number;
  return TRUE;
}
