/* A sum of doubles without rounding. It does not depend on the order of its terms, so threads and shards may
 * divide the runs among them in any way, and a variance made from such sums does not cancel. */
#pragma once

#include "base/pn-number.h"

typedef struct {
  gint64 whole; /* of the terms that are small whole numbers, which are the most */
  mpz_t digits; /* of the others, in units of 2^exponent */
  long exponent;
} PnExactSum;

void pn_exact_sum_init(PnExactSum *sum);
void pn_exact_sum_clear(PnExactSum *sum);

/* Adds the product of `n` finite factors. It takes at most 2^31 terms. `scratch` is any initialised number.
 */
void pn_exact_sum_add_product(PnExactSum *sum, const double *factors, guint n, mpz_ptr scratch);
void pn_exact_sum_add_sum(PnExactSum *sum, const PnExactSum *other, mpz_ptr scratch);
void pn_exact_sum_get(const PnExactSum *sum, mpq_ptr value);
double pn_exact_sum_get_double(const PnExactSum *sum);

/* As a hexadecimal significand and a binary exponent, "-1fp-3". */
char *pn_exact_sum_to_text(const PnExactSum *sum);
/* Adds what such a text says. FALSE if it is none. */
gboolean pn_exact_sum_add_text(PnExactSum *sum, const char *text, mpz_ptr scratch);
