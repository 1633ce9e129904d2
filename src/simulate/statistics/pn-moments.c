#include "simulate/statistics/pn-moments.h"

#include <math.h>

/* For each value; the products of pairs follow. */
enum {
  FIRST,
  SECOND,
  THIRD,
  UNDECIDED,
  PLUS_INFINITE,
  MINUS_INFINITE,
  NOT_BINARY,
  N_SUMS
};

static gsize get_pair(guint n, guint low, guint high) {
  return (gsize)n * N_SUMS + (gsize)high * (high - 1) / 2 + low;
}

gsize pn_moments_get_size(guint n) {
  return get_pair(n, 0, n);
}

void pn_moments_add(PnExactSum *block, const double *values, guint n, mpz_ptr scratch) {
  for (guint i = 0; i < n; i++) {
    PnExactSum *sums = block + (gsize)i * N_SUMS;
    double x = values[i];
    if (x == 0)
      continue;
    if (!isfinite(x)) {
      sums[isnan(x) ? UNDECIDED : x > 0 ? PLUS_INFINITE : MINUS_INFINITE].whole++;
      continue;
    }
    sums[NOT_BINARY].whole += x != 1;
    for (guint power = 1; power <= 3; power++)
      pn_exact_sum_add_product(&sums[FIRST + power - 1], (const double[]){x, x, x}, power, scratch);
    for (guint k = 0; k < i; k++)
      if (isfinite(values[k]))
        pn_exact_sum_add_product(&block[get_pair(n, k, i)], (const double[]){x, values[k]}, 2, scratch);
  }
}

static void get_average(const PnExactSum *sum, guint64 runs, mpq_ptr average) {
  pn_exact_sum_get(sum, average);
  mpz_mul_ui(mpq_denref(average), mpq_denref(average), runs);
  mpq_canonicalize(average);
}

/* E(xy) - E(x) E(y). */
static void get_covariance(const PnExactSum *xy, const PnExactSum *x, const PnExactSum *y, guint64 runs,
                           mpq_ptr covariance) {
  g_autoptr(PnRationals) means = pn_rationals_new(2);
  get_average(x, runs, &means[0]);
  get_average(y, runs, &means[1]);
  get_average(xy, runs, covariance);
  mpq_mul(&means[0], &means[0], &means[1]);
  mpq_sub(covariance, covariance, &means[0]);
}

/* The square of a double may be out of the range of doubles. */
static double get_root(mpq_srcptr square) {
  if (mpq_sgn(square) <= 0)
    return 0;
  mpf_t root;
  mpf_init2(root, 64);
  mpf_set_q(root, square);
  mpf_sqrt(root, root);
  double value = mpf_get_d(root);
  mpf_clear(root);
  return value;
}

/* The third central moment is cov(x², x) - 2 E(x) var(x). */
static double get_skew(const PnExactSum *sums, guint64 runs, mpq_srcptr variance, double mean) {
  g_auto(PnRational) ratio = pn_rational_zero();
  get_covariance(&sums[THIRD], &sums[SECOND], &sums[FIRST], runs, &ratio);
  mpq_div(&ratio, &ratio, variance);
  return pn_rational_to_double(&ratio) - 2 * mean;
}

void pn_moments_read(const PnExactSum *block, guint index, guint64 runs, PnMoments *moments) {
  const PnExactSum *sums = block + (gsize)index * N_SUMS;
  g_auto(PnRational) value = pn_rational_zero();
  get_average(&sums[FIRST], runs, &value);
  *moments = (PnMoments){
      .runs = (double)runs,
      .undecided = pn_exact_sum_get_double(&sums[UNDECIDED]),
      .mean = pn_rational_to_double(&value),
      .binary = pn_exact_sum_get_double(&sums[NOT_BINARY]) == 0,
  };
  get_covariance(&sums[SECOND], &sums[FIRST], &sums[FIRST], runs, &value);
  if (mpq_sgn(&value) > 0 && runs > 1) {
    moments->deviation = get_root(&value) * sqrt(moments->runs / (moments->runs - 1));
    moments->skew = get_skew(sums, runs, &value, moments->mean);
  }
  gboolean plus = pn_exact_sum_get_double(&sums[PLUS_INFINITE]) > 0,
           minus = pn_exact_sum_get_double(&sums[MINUS_INFINITE]) > 0;
  if (plus || minus)
    moments->mean = plus && minus ? NAN : plus ? INFINITY : -INFINITY;
  else if (moments->undecided > 0)
    moments->mean = NAN;
}

double pn_moments_correlate(const PnExactSum *block, guint n, guint first, guint second, guint64 runs) {
  const PnExactSum *x = block + (gsize)first * N_SUMS, *y = block + (gsize)second * N_SUMS;
  g_autoptr(PnRationals) c = pn_rationals_new(3);
  get_covariance(&x[SECOND], &x[FIRST], &x[FIRST], runs, &c[0]);
  get_covariance(&y[SECOND], &y[FIRST], &y[FIRST], runs, &c[1]);
  get_covariance(&block[get_pair(n, MIN(first, second), MAX(first, second))], &x[FIRST], &y[FIRST], runs,
                 &c[2]);
  mpq_mul(&c[0], &c[0], &c[1]);
  if (mpq_sgn(&c[0]) <= 0)
    return 0;
  mpq_mul(&c[1], &c[2], &c[2]);
  mpq_div(&c[1], &c[1], &c[0]);
  return mpq_sgn(&c[2]) * fmin(get_root(&c[1]), 1);
}
