/* The values that a quantity may take. The checker, the explorer and the simulator all ask here. */
#pragma once

#include "base/pn-error.h"
#include "base/pn-number.h"

#include <float.h>

typedef enum {
  PN_RANGE_ANY,
  PN_RANGE_NOT_NEGATIVE,
  PN_RANGE_POSITIVE,
  PN_RANGE_PROBABILITY, /* above 0, and at most 1 */
  PN_RANGE_WHOLE,       /* from 0 to G_MAXINT32 */
  PN_RANGE_COUNT,       /* from 1 */
} PnRange;

static inline gboolean pn_range_is_whole(PnRange range) {
  return range == PN_RANGE_WHOLE || range == PN_RANGE_COUNT;
}

/* NAN and the infinities lie in none. */
static inline gboolean pn_range_holds(PnRange range, double value) {
  switch (range) {
  case PN_RANGE_ANY:
    return value >= -DBL_MAX && value <= DBL_MAX;
  case PN_RANGE_NOT_NEGATIVE:
    return value >= 0 && value <= DBL_MAX;
  case PN_RANGE_POSITIVE:
    return value > 0 && value <= DBL_MAX;
  case PN_RANGE_PROBABILITY:
    return value > 0 && value <= 1;
  case PN_RANGE_WHOLE:
  case PN_RANGE_COUNT:
    return value >= (range == PN_RANGE_COUNT) && value <= G_MAXINT32 && value == (gint32)value;
  }
  return FALSE;
}

gboolean pn_range_holds_exact(PnRange range, mpq_srcptr value);

/* A sentence: "It must be above 0." */
const char *pn_range_describe(PnRange range);
/* The number, "undefined" for NAN, or "too large". */
char *pn_range_describe_value(double value);
/* Sets an error of both, and returns FALSE. */
gboolean pn_range_refuse(PnRange range, double value, PnErrorCode code, GError **error);
