/* Intervals of levels, and which integrals over them are wanted. */
#pragma once

#include <glib.h>

typedef struct {
  const double *cuts; /* ascending; interval k is from cuts[k] to cuts[k + 1] */
  guint n_cuts;
  guint n_orders;        /* the integrals of (x − origin)^j × density, for each j below this */
  const double *origins; /* by interval */
} PnCuts;

#define PN_MAX_ORDERS 9

/* The integrals have a row for each cut, with the density there, and then the orders of each interval. */
static inline guint pn_cuts_get_row(const PnCuts *cuts, guint interval, guint order) {
  return cuts->n_cuts + interval * cuts->n_orders + order;
}

static inline guint pn_cuts_count_rows(const PnCuts *cuts) {
  return pn_cuts_get_row(cuts, cuts->n_cuts - 1, 0);
}
