/* The sum of an infinite series from its first terms, which have one sign and follow a smooth law. */
#pragma once

#include <glib.h>

#define PN_SERIES_TERMS 12

typedef struct {
  double sum;
  double error; /* how far the best two estimates are apart; INFINITY if the terms follow no such law */
  gboolean diverges;
} PnSeriesSum;

/* Terms that are a sum of geometric sequences times polynomials, by the ε algorithm (Wynn, 1956). */
PnSeriesSum pn_series_sum_geometric(const double *terms);
/* Terms a(x) ~ rˣ xᵖ at x = first, first + 1, …, where r may be 1, by the u transformation (Levin, 1973): the
 * rest after a term is taken to be a(x) x times a polynomial in 1/x. `decay` gets an estimate of log r. */
PnSeriesSum pn_series_sum_levin(const double *terms, double first, double *decay);
