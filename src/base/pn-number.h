/* Rationals, round numbers, and both as text. Nothing here follows the locale. */
#pragma once

#include <glib.h>
#include <stdio.h>

#include <gmp.h>

/* A local rational that clears itself: g_auto(PnRational) x = pn_rational_zero(); */
typedef __mpq_struct PnRational;
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnRational, mpq_clear)

static inline PnRational pn_rational_zero(void) {
  PnRational zero;
  mpq_init(&zero);
  return zero;
}

/* n rationals, all 0, that know their count: g_autoptr(PnRationals) x = pn_rationals_new(n); &x[i] */
typedef __mpq_struct PnRationals;
PnRationals *pn_rationals_new(gsize n);
void pn_rationals_free(PnRationals *rationals);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnRationals, pn_rationals_free)

#define PN_MAX_DECIMAL_EXPONENT 4000

/* Reads an unsigned decimal (3, 0.4, .5, 1e-6) and returns its length in bytes; 0 if there is none, or its
 * exponent is past the limit. A full stop belongs to the number only if a digit follows. */
gsize pn_rational_scan(const char *text, mpq_ptr value);

/* The nearest double; mpq_get_d() would truncate. */
double pn_rational_to_double(mpq_srcptr value);
/* "2/9", "17". */
char *pn_rational_to_fraction(mpq_srcptr value);
/* Exact and brief: "0.25" where a short decimal is exact, else "1/3". */
char *pn_rational_to_text(mpq_srcptr value);
guint pn_rational_hash(mpq_srcptr value);

/* The least of 1, 2, 5, 10, 20, … or of their tenths, hundredths, … that is no less than a positive value. */
double pn_round_up(double value);

/* `digits` significant digits, or with 0 the shortest text that reads back as the same double. Infinity is
 * "inf". */
char *pn_double_to_text(double value, int digits);
/* The same for people, with more digits just below 1, so that an availability keeps its nines and the size
 * of what it lacks: 0.9999999879 to 6 digits. What is within 5e-15 of 1 is taken for rounding noise. */
char *pn_double_to_display(double value, int digits);
