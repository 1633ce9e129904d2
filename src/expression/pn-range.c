#include "expression/pn-range.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean pn_range_holds_exact(PnRange range, mpq_srcptr value) {
  if (range == PN_RANGE_ANY)
    return TRUE;
  if (pn_range_is_whole(range))
    return mpz_cmp_ui(mpq_denref(value), 1) == 0 && pn_range_holds(range, mpq_get_d(value));
  /* Rounding is slow, and only a number of many digits can be too large for a double. */
  if (mpz_size(mpq_numref(value)) > 1 && isinf(pn_rational_to_double(value)))
    return FALSE;
  /* The ends of the other ranges are 0 and 1, so a number that lies as it does to those stands in for it. */
  return pn_range_holds(range, mpq_cmp_ui(value, 1, 1) > 0 ? 2 : mpq_sgn(value));
}

const char *pn_range_describe(PnRange range) {
  static const char *const demands[] = {
      [PN_RANGE_ANY] = N_("It must be a number."),
      [PN_RANGE_NOT_NEGATIVE] = N_("It must be a number that is not negative."),
      [PN_RANGE_POSITIVE] = N_("It must be above 0."),
      [PN_RANGE_PROBABILITY] = N_("It must be above 0 and at most 1."),
      [PN_RANGE_WHOLE] = N_("It must be a whole number from 0 to 2147483647."),
      [PN_RANGE_COUNT] = N_("It must be a whole number from 1 to 2147483647."),
  };
  return _(demands[range]);
}

char *pn_range_describe_value(double value) {
  return isfinite(value) ? pn_double_to_text(value, 0)
                         : g_strdup(isnan(value) ? _("undefined") : _("too large"));
}

gboolean pn_range_refuse(PnRange range, double value, PnErrorCode code, GError **error) {
  g_autofree char *found = pn_range_describe_value(value);
  /* Translators: the second is a sentence, such as "It must be above 0." */
  return pn_fail(error, code, _("The value is %s. %s"), found, pn_range_describe(range));
}
