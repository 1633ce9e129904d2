/* Numbers that are not negative, with the precision of a double and no underflow or overflow. The far end of
 * a long queue is less likely than the near one by a factor that no double holds. */
#pragma once

#include <glib.h>
#include <math.h>

#define PN_SCALED_STEP 0x1p512
#define PN_SCALED_TOP 0x1p256

/* digits × PN_SCALED_STEP^power, where digits is 0 or within a factor PN_SCALED_TOP of 1. */
typedef struct {
  double digits;
  gint64 power;
} PnScaled;

static inline PnScaled pn_scaled(double digits, gint64 power) {
  for (; digits >= PN_SCALED_TOP && digits < INFINITY; power++)
    digits /= PN_SCALED_STEP;
  for (; digits < 1 / PN_SCALED_TOP && digits > 0; power--)
    digits *= PN_SCALED_STEP;
  return (PnScaled){digits, power};
}

static inline PnScaled pn_scaled_add(PnScaled a, PnScaled b) {
  if (a.power == b.power)
    return pn_scaled(a.digits + b.digits, a.power);
  if (a.digits == 0 || b.digits == 0)
    return a.digits == 0 ? b : a;
  PnScaled large = a.power > b.power ? a : b, small = a.power > b.power ? b : a;
  if (large.power > small.power + 1)
    return large;
  return pn_scaled(large.digits + small.digits / PN_SCALED_STEP, large.power);
}

static inline PnScaled pn_scaled_multiply(PnScaled a, PnScaled b) {
  return pn_scaled(a.digits * b.digits, a.power + b.power);
}

static inline PnScaled pn_scaled_divide(PnScaled a, PnScaled b) {
  return pn_scaled(a.digits / b.digits, a.power - b.power);
}

static inline double pn_scaled_to_double(PnScaled a) {
  return a.power == 0 ? a.digits : ldexp(a.digits, 512 * (int)CLAMP(a.power, -4, 4));
}

static inline double pn_scaled_ratio(PnScaled a, PnScaled b) {
  return pn_scaled_to_double(pn_scaled_divide(a, b));
}
