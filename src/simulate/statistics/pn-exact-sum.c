#include "simulate/statistics/pn-exact-sum.h"

#include <math.h>

/* Beyond any sum of products of three doubles. */
#define MAX_BITS 8000

void pn_exact_sum_init(PnExactSum *sum) {
  sum->whole = 0;
  sum->exponent = 0;
  mpz_init(sum->digits);
}

void pn_exact_sum_clear(PnExactSum *sum) {
  mpz_clear(sum->digits);
}

/* Spoils `digits`. */
static void add_digits(PnExactSum *sum, mpz_ptr digits, long exponent) {
  if (exponent < sum->exponent) {
    mpz_mul_2exp(sum->digits, sum->digits, sum->exponent - exponent);
    sum->exponent = exponent;
  }
  mpz_mul_2exp(digits, digits, exponent - sum->exponent);
  mpz_add(sum->digits, sum->digits, digits);
}

void pn_exact_sum_add_product(PnExactSum *sum, const double *factors, guint n, mpz_ptr scratch) {
  double product = 1;
  gboolean whole = TRUE;
  for (guint i = 0; i < n; i++) {
    product *= factors[i];
    whole = whole && fabs(factors[i]) < G_MAXINT32 && factors[i] == (gint32)factors[i];
  }
  if (whole && fabs(product) < G_MAXINT32) {
    sum->whole += (gint64)product;
    return;
  }
  long exponent = 0;
  mpz_set_ui(scratch, 1);
  for (guint i = 0; i < n; i++) {
    int shift;
    mpz_mul_si(scratch, scratch, (long)(frexp(factors[i], &shift) * 0x1p53));
    exponent += shift - 53;
  }
  add_digits(sum, scratch, exponent);
}

void pn_exact_sum_add_sum(PnExactSum *sum, const PnExactSum *other, mpz_ptr scratch) {
  sum->whole += other->whole;
  mpz_set(scratch, other->digits);
  add_digits(sum, scratch, other->exponent);
}

void pn_exact_sum_get(const PnExactSum *sum, mpq_ptr value) {
  mpq_set_si(value, sum->whole, 1);
  mpz_mul_2exp(mpq_numref(value), mpq_numref(value), -sum->exponent);
  mpz_add(mpq_numref(value), mpq_numref(value), sum->digits);
  mpq_div_2exp(value, value, -sum->exponent);
}

double pn_exact_sum_get_double(const PnExactSum *sum) {
  g_auto(PnRational) value = pn_rational_zero();
  pn_exact_sum_get(sum, &value);
  return pn_rational_to_double(&value);
}

char *pn_exact_sum_to_text(const PnExactSum *sum) {
  g_auto(PnRational) value = pn_rational_zero();
  pn_exact_sum_get(sum, &value);
  g_autofree char *digits = g_malloc(mpz_sizeinbase(mpq_numref(&value), 16) + 2);
  mpz_get_str(digits, 16, mpq_numref(&value));
  return g_strdup_printf("%sp%ld", digits, 1 - (long)mpz_sizeinbase(mpq_denref(&value), 2));
}

gboolean pn_exact_sum_add_text(PnExactSum *sum, const char *text, mpz_ptr scratch) {
  const char *mark = strchr(text, 'p');
  gint64 exponent;
  if (!mark || mark - text > MAX_BITS / 4 ||
      !g_ascii_string_to_signed(mark + 1, 10, -MAX_BITS, 0, &exponent, NULL))
    return FALSE;
  g_autofree char *digits = g_strndup(text, mark - text);
  if (mpz_set_str(scratch, digits, 16) != 0)
    return FALSE;
  add_digits(sum, scratch, exponent);
  return TRUE;
}
