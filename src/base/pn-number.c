#include "base/pn-number.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Of a sum of many probabilities. */
#define TRUSTED_DIGITS 14

/* The count stands in one more slot, before the first. */
PnRationals *pn_rationals_new(gsize n) {
  PnRationals *slots = g_new(PnRationals, n + 1);
  memcpy(slots, &n, sizeof n);
  for (gsize i = 1; i <= n; i++)
    mpq_init(&slots[i]);
  return slots + 1;
}

void pn_rationals_free(PnRationals *rationals) {
  if (rationals == NULL)
    return;
  gsize n;
  memcpy(&n, rationals - 1, sizeof n);
  for (gsize i = 0; i < n; i++)
    mpq_clear(&rationals[i]);
  g_free(rationals - 1);
}

/* The length of an exponent such as "e-6", or 0. */
static gsize scan_exponent(const char *text, gint64 *exponent) {
  *exponent = 0;
  if (*text != 'e' && *text != 'E')
    return 0;
  if (!g_ascii_isdigit(text[text[1] == '-' || text[1] == '+' ? 2 : 1]))
    return 0;
  char *end;
  *exponent = g_ascii_strtoll(text + 1, &end, 10);
  return end - text;
}

gsize pn_rational_scan(const char *text, mpq_ptr value) {
  g_autoptr(GString) digits = g_string_new(NULL);
  const char *at = text;
  gint64 decimals = 0, exponent;
  while (g_ascii_isdigit(*at))
    g_string_append_c(digits, *at++);
  if (*at == '.' && g_ascii_isdigit(at[1]))
    for (at++; g_ascii_isdigit(*at); decimals++)
      g_string_append_c(digits, *at++);
  if (digits->len == 0)
    return 0;
  at += scan_exponent(at, &exponent);
  if (exponent > PN_MAX_DECIMAL_EXPONENT || exponent < -PN_MAX_DECIMAL_EXPONENT)
    return 0;

  exponent -= decimals;
  mpz_set_str(mpq_numref(value), digits->str, 10);
  mpz_ui_pow_ui(mpq_denref(value), 10, ABS(exponent));
  if (exponent > 0) {
    mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
  }
  mpq_canonicalize(value);
  return at - text;
}

double pn_rational_to_double(mpq_srcptr value) {
  long above = (long)mpz_sizeinbase(mpq_numref(value), 2), below = (long)mpz_sizeinbase(mpq_denref(value), 2);
  if (above <= DBL_MANT_DIG && below <= DBL_MANT_DIG)
    return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));

  /* A quotient of 62 or 63 bits, made odd if inexact, rounds as the true value does. */
  long shift = 62 - (above - below);
  mpz_t quotient, remainder;
  mpz_inits(quotient, remainder, NULL);
  mpz_abs(quotient, mpq_numref(value));
  mpz_mul_2exp(quotient, quotient, MAX(shift, 0));
  mpz_mul_2exp(remainder, mpq_denref(value), MAX(-shift, 0));
  mpz_tdiv_qr(quotient, remainder, quotient, remainder);
  guint64 bits = 0;
  mpz_export(&bits, NULL, 1, sizeof bits, 0, 0, quotient);
  bits |= mpz_sgn(remainder) != 0;
  mpz_clears(quotient, remainder, NULL);
  return mpq_sgn(value) * ldexp((double)bits, (int)CLAMP(-shift, -5000, 5000));
}

char *pn_rational_to_fraction(mpq_srcptr value) {
  char *text = g_malloc(mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3);
  return mpq_get_str(text, 10, value);
}

char *pn_rational_to_text(mpq_srcptr value) {
  if (mpz_cmp_ui(mpq_denref(value), 1) != 0) {
    g_autofree char *decimal = pn_double_to_text(pn_rational_to_double(value), 10);
    g_auto(PnRational) read = pn_rational_zero();
    gboolean negative = *decimal == '-';
    if (pn_rational_scan(decimal + negative, &read) > 0) {
      if (negative)
        mpq_neg(&read, &read);
      if (mpq_equal(&read, value))
        return g_steal_pointer(&decimal);
    }
  }
  return pn_rational_to_fraction(value);
}

static guint64 hash_integer(guint64 hash, mpz_srcptr value) {
  for (gsize i = 0; i < mpz_size(value); i++) {
    hash = (hash ^ mpz_getlimbn(value, (mp_size_t)i)) * 0x9e3779b97f4a7c15u;
    hash ^= hash >> 29;
  }
  return hash;
}

guint pn_rational_hash(mpq_srcptr value) {
  return (guint)hash_integer(hash_integer(mpq_sgn(value) < 0, mpq_numref(value)), mpq_denref(value));
}

double pn_round_up(double value) {
  double unit = pow(10, floor(log10(value))), digits = value / unit;
  return unit * (digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10);
}

char *pn_double_to_text(double value, int digits) {
  if (isnan(value))
    return g_strdup("nan");
  if (isinf(value))
    return g_strdup(value > 0 ? "inf" : "-inf");
  if (value == 0)
    return g_strdup("0");
  char format[16], text[G_ASCII_DTOSTR_BUF_SIZE];
  for (int precision = digits > 0 ? MIN(digits, 17) : 15;; precision++) {
    g_snprintf(format, sizeof format, "%%.%dg", precision);
    g_ascii_formatd(text, sizeof text, format, value);
    if (digits > 0 || precision == 17 || g_ascii_strtod(text, NULL) == value)
      return g_strdup(text);
  }
}

char *pn_double_to_display(double value, int digits) {
  if (digits > 0 && value > 0.9 && value < 1) {
    int nines = (int)floor(-log10(1 - value));
    digits = MAX(digits, MIN(nines + (digits + 1) / 2, TRUSTED_DIGITS));
  }
  return pn_double_to_text(value, digits);
}
