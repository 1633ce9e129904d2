/* Vectors in one of three arithmetics, so that an algorithm is written once for doubles and for fractions.
 * The operands of an operation have the arithmetic of its result, but may be doubles where that is scaled.
 * Loops that decide the speed use `real` directly. */
#pragma once

#include "base/pn-job.h"
#include "base/pn-number.h"
#include "base/pn-team.h"
#include "markov/pn-scaled.h"

typedef enum {
  PN_DOUBLES,
  PN_SCALED,
  PN_FRACTIONS,
} PnArithmetic;

typedef struct {
  PnArithmetic arithmetic;
  gsize n;
  union {
    char *bytes;
    double *real;
    PnScaled *scaled;
    PnRational *exact;
  };
} PnScalars;

/* Refers to one item of a vector, until that is resized. */
typedef struct {
  PnArithmetic arithmetic;
  union {
    char *bytes;
    double *real;
    PnScaled *scaled;
    PnRational *exact;
  };
} PnScalar;

/* All 0. */
PnScalars *pn_scalars_new(PnArithmetic arithmetic, gsize n);
PnScalars *pn_scalars_copy(const PnScalars *vector);
void pn_scalars_free(PnScalars *vector);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnScalars, pn_scalars_free)

void pn_scalars_grow(PnScalars *vector, gsize n);
void pn_scalars_set_zero(PnScalars *vector);
/* Of doubles or scaled numbers. */
PnScalars *pn_scalars_to_doubles(const PnScalars *vector);

/* As large as the job allows, which may be NULL. */
PnTeam *pn_solver_team_new(const PnJob *job);
/* pn_job_reserve() for a solver's work space. It costs nothing for a small amount. */
gboolean pn_solver_reserve(PnJob *job, double bytes, GError **error);
/* The same for so many numbers. */
gboolean pn_scalars_reserve(PnArithmetic arithmetic, double n, PnJob *job, GError **error);

static inline gsize pn_arithmetic_size(PnArithmetic arithmetic) {
  return arithmetic == PN_DOUBLES ? sizeof(double)
                                  : (arithmetic == PN_SCALED ? sizeof(PnScaled) : sizeof(PnRational));
}

/* The arithmetic in which products of such numbers neither underflow nor overflow. */
static inline PnArithmetic pn_arithmetic_widen(PnArithmetic arithmetic) {
  return arithmetic == PN_DOUBLES ? PN_SCALED : arithmetic;
}

static inline PnScalar pn_at(const PnScalars *vector, gsize index) {
  return (PnScalar){vector->arithmetic, {vector->bytes + index * pn_arithmetic_size(vector->arithmetic)}};
}

typedef enum {
  PN_SCALAR_SET,
  PN_SCALAR_ADD,
  PN_SCALAR_MULTIPLY,
  PN_SCALAR_DIVIDE,
} PnScalarOperation;

/* What the functions below do for other numbers than doubles. */
void pn_scalar_apply(PnScalarOperation operation, PnScalar to, PnScalar a);
void pn_scalar_apply_product(PnScalar to, PnScalar a, PnScalar b);
void pn_scalar_apply_whole(PnScalar to, PnScalar a, long factor);

static inline void pn_scalar_set(PnScalar to, PnScalar a) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real = *a.real;
  else
    pn_scalar_apply(PN_SCALAR_SET, to, a);
}

static inline void pn_scalar_add(PnScalar to, PnScalar a) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real += *a.real;
  else
    pn_scalar_apply(PN_SCALAR_ADD, to, a);
}

static inline void pn_scalar_multiply(PnScalar to, PnScalar a) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real *= *a.real;
  else
    pn_scalar_apply(PN_SCALAR_MULTIPLY, to, a);
}

static inline void pn_scalar_divide(PnScalar to, PnScalar a) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real /= *a.real;
  else
    pn_scalar_apply(PN_SCALAR_DIVIDE, to, a);
}

static inline void pn_scalar_add_product(PnScalar to, PnScalar a, PnScalar b) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real += *a.real * *b.real;
  else
    pn_scalar_apply_product(to, a, b);
}

static inline void pn_scalar_add_multiple(PnScalar to, PnScalar a, long factor) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real += *a.real * (double)factor;
  else
    pn_scalar_apply_whole(to, a, factor);
}

static inline void pn_scalar_set_whole(PnScalar to, long value) {
  if (to.arithmetic == PN_DOUBLES)
    *to.real = (double)value;
  else if (to.arithmetic == PN_SCALED)
    *to.scaled = (PnScaled){(double)value, 0};
  else
    mpq_set_si(to.exact, value, 1);
}

static inline gboolean pn_scalar_is_zero(PnScalar a) {
  if (a.arithmetic == PN_FRACTIONS)
    return mpq_sgn(a.exact) == 0;
  return (a.arithmetic == PN_DOUBLES ? *a.real : a.scaled->digits) == 0;
}

static inline double pn_scalar_to_double(PnScalar a) {
  if (a.arithmetic == PN_FRACTIONS)
    return pn_rational_to_double(a.exact);
  return a.arithmetic == PN_DOUBLES ? *a.real : pn_scaled_to_double(*a.scaled);
}

/* For doubles and scaled numbers. */
static inline PnScaled pn_scalar_to_scaled(PnScalar a) {
  return a.arithmetic == PN_DOUBLES ? pn_scaled(*a.real, 0) : *a.scaled;
}

/* Sets `to` from a number that may be wider. What no double holds in full becomes 0, or fails if it is large.
 */
gboolean pn_scalar_narrow(PnScalar to, PnScalar a, GError **error);
/* For doubles and fractions. */
void pn_scalar_set_fraction(PnScalar to, mpq_srcptr value);
guint64 pn_scalar_hash(PnScalar a, guint64 seed);

/* The work that is allowed for one solution, in units of about a nanosecond. */
#define PN_MAX_SCALAR_WORK 6e10

/* Adds the cost of so many operations on numbers like `a` to `work`, and fails with PN_ERROR_LIMIT once that
 * is too much. Fractions grow as they are worked on, so no estimate beforehand would do. */
gboolean pn_scalar_charge(PnScalar a, double operations, double *work, PnJob *job, GError **error);
/* Sets the error for a chain that outgrows its 32-bit indices, and returns FALSE. */
gboolean pn_fail_too_many_edges(GError **error);
/* Sets the error for a number that no double holds, and returns FALSE. */
gboolean pn_fail_out_of_range(GError **error);
/* That error for a double that is not finite. */
gboolean pn_scalar_check_range(PnScalar value, GError **error);
