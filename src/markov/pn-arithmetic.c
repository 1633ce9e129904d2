#include "markov/pn-arithmetic.h"

#include "base/pn-error.h"
#include "base/pn-memory.h"

#include <float.h>
#include <glib/gi18n.h>

#define SMALL_BYTES 1e6
#define FRACTION_BYTES 96 /* with a limb each above and below the line */

PnScalars *pn_scalars_new(PnArithmetic arithmetic, gsize n) {
  PnScalars *vector = g_new0(PnScalars, 1);
  vector->arithmetic = arithmetic;
  pn_scalars_grow(vector, n);
  return vector;
}

PnScalars *pn_scalars_copy(const PnScalars *vector) {
  PnScalars *copy = pn_scalars_new(vector->arithmetic, vector->n);
  for (gsize i = 0; i < vector->n; i++)
    pn_scalar_set(pn_at(copy, i), pn_at(vector, i));
  return copy;
}

void pn_scalars_free(PnScalars *vector) {
  if (!vector)
    return;
  for (gsize i = 0; vector->arithmetic == PN_FRACTIONS && i < vector->n; i++)
    mpq_clear(&vector->exact[i]);
  pn_block_free(vector->bytes);
  g_free(vector);
}

void pn_scalars_grow(PnScalars *vector, gsize n) {
  vector->bytes = pn_block_resize(vector->bytes, n * pn_arithmetic_size(vector->arithmetic));
  for (gsize i = vector->n; vector->arithmetic == PN_FRACTIONS && i < n; i++)
    mpq_init(&vector->exact[i]);
  vector->n = n;
}

void pn_scalars_set_zero(PnScalars *vector) {
  for (gsize i = 0; i < vector->n; i++)
    pn_scalar_set_whole(pn_at(vector, i), 0);
}

PnScalars *pn_scalars_to_doubles(const PnScalars *vector) {
  PnScalars *plain = pn_scalars_new(PN_DOUBLES, vector->n);
  for (gsize i = 0; i < vector->n; i++)
    plain->real[i] = pn_scalar_to_double(pn_at(vector, i));
  return plain;
}

PnTeam *pn_solver_team_new(const PnJob *job) {
  return pn_team_new(job ? pn_job_get_threads(job) : 1);
}

gboolean pn_solver_reserve(PnJob *job, double bytes, GError **error) {
  return bytes < SMALL_BYTES || pn_job_reserve(job, bytes, _("solving the chain"), error);
}

gboolean pn_scalars_reserve(PnArithmetic arithmetic, double n, PnJob *job, GError **error) {
  gsize size = arithmetic == PN_FRACTIONS ? FRACTION_BYTES : pn_arithmetic_size(arithmetic);
  return pn_solver_reserve(job, n * (double)size, error);
}

void pn_scalar_apply(PnScalarOperation operation, PnScalar to, PnScalar a) {
  gboolean exact = to.arithmetic == PN_FRACTIONS;
  PnScaled scaled = exact ? (PnScaled){0} : pn_scalar_to_scaled(a);
  if (exact && operation == PN_SCALAR_SET)
    mpq_set(to.exact, a.exact);
  else if (exact && operation == PN_SCALAR_ADD)
    mpq_add(to.exact, to.exact, a.exact);
  else if (exact && operation == PN_SCALAR_MULTIPLY)
    mpq_mul(to.exact, to.exact, a.exact);
  else if (exact)
    mpq_div(to.exact, to.exact, a.exact);
  else if (operation == PN_SCALAR_SET)
    *to.scaled = scaled;
  else if (operation == PN_SCALAR_ADD)
    *to.scaled = pn_scaled_add(*to.scaled, scaled);
  else if (operation == PN_SCALAR_MULTIPLY)
    *to.scaled = pn_scaled_multiply(*to.scaled, scaled);
  else
    *to.scaled = pn_scaled_divide(*to.scaled, scaled);
}

void pn_scalar_apply_product(PnScalar to, PnScalar a, PnScalar b) {
  if (to.arithmetic == PN_SCALED) {
    *to.scaled =
        pn_scaled_add(*to.scaled, pn_scaled_multiply(pn_scalar_to_scaled(a), pn_scalar_to_scaled(b)));
  } else if (mpq_sgn(a.exact) != 0 && mpq_sgn(b.exact) != 0) {
    g_auto(PnRational) product = pn_rational_zero();
    mpq_mul(&product, a.exact, b.exact);
    mpq_add(to.exact, to.exact, &product);
  }
}

void pn_scalar_apply_whole(PnScalar to, PnScalar a, long factor) {
  if (factor == 0)
    return;
  g_autoptr(PnScalars) whole = pn_scalars_new(to.arithmetic, 1);
  pn_scalar_set_whole(pn_at(whole, 0), factor);
  pn_scalar_apply_product(to, a, pn_at(whole, 0));
}

gboolean pn_scalar_narrow(PnScalar to, PnScalar a, GError **error) {
  double value = to.arithmetic == PN_DOUBLES ? pn_scalar_to_double(a) : 0;
  if (to.arithmetic == PN_DOUBLES)
    *to.real = value < DBL_MIN ? 0 : value;
  else
    pn_scalar_set(to, a);
  return pn_scalar_check_range(to, error);
}

void pn_scalar_set_fraction(PnScalar to, mpq_srcptr value) {
  if (to.arithmetic == PN_FRACTIONS)
    mpq_set(to.exact, value);
  else
    *to.real = pn_rational_to_double(value);
}

static guint64 mix(guint64 hash, guint64 word) {
  hash = (hash ^ word) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
  hash = (hash ^ (hash >> 32)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
  return (hash ^ (hash >> 29)) + 1;
}

static guint64 mix_integer(guint64 hash, mpz_srcptr value) {
  hash = mix(hash, 2 * mpz_size(value) + (mpz_sgn(value) < 0));
  for (gsize i = 0; i < mpz_size(value); i++)
    hash = mix(hash, mpz_getlimbn(value, (mp_size_t)i));
  return hash;
}

guint64 pn_scalar_hash(PnScalar a, guint64 seed) {
  if (a.arithmetic == PN_FRACTIONS)
    return mix_integer(mix_integer(seed, mpq_numref(a.exact)), mpq_denref(a.exact));
  guint64 bits;
  memcpy(&bits, a.real, sizeof bits);
  return mix(seed, bits);
}

gboolean pn_scalar_charge(PnScalar a, double operations, double *work, PnJob *job, GError **error) {
  const double interval = 2e7; /* between looks at the memory, which the digits of fractions fill unseen */
  double cost = a.arithmetic == PN_DOUBLES ? 1 : 4, before = *work;
  if (a.arithmetic == PN_FRACTIONS) {
    double limbs = (double)(mpz_size(mpq_numref(a.exact)) + mpz_size(mpq_denref(a.exact)));
    cost = 100 + limbs * (120 + 8 * sqrt(limbs));
  }
  *work += cost * operations;
  if (*work > PN_MAX_SCALAR_WORK && a.arithmetic == PN_FRACTIONS)
    return pn_fail(error, PN_ERROR_LIMIT, _("The fractions grow too long for this chain. Ask for decimals."));
  if (*work > PN_MAX_SCALAR_WORK)
    return pn_fail(error, PN_ERROR_LIMIT, _("The chain is too tangled for its states to be eliminated."));
  if (floor(before / interval) == floor(*work / interval))
    return TRUE;
  return pn_solver_reserve(job, interval, error) && pn_job_check(job, error);
}

gboolean pn_fail_too_many_edges(GError **error) {
  return pn_fail(error, PN_ERROR_LIMIT, _("The chain has too many edges."));
}

gboolean pn_fail_out_of_range(GError **error) {
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("A number is too large or too small for floating point. Ask for exact fractions."));
}

gboolean pn_scalar_check_range(PnScalar value, GError **error) {
  return value.arithmetic != PN_DOUBLES || isfinite(*value.real) || pn_fail_out_of_range(error);
}
