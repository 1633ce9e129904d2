/* Sorting and filtering the rows of a table. */
#pragma once

#include "analysis/pn-table.h"

/* Numbers are shown, and so searched, with this many digits. */
#define PN_SHOWN_DIGITS 6
#define PN_UNSORTED (-1)

typedef struct {
  /* A row must hold each word, in any case and any cell. Words in double quotes must stand as they are, and
   * not within a longer name. In a table of markings, a text with #, a comparison, a logical operator or
   * enabled(…) outside quotes is a condition, which one of the row's markings must meet. */
  const char *filter;
  int column; /* or PN_UNSORTED */
  gboolean descending;
} PnRowQuery;

/* The rows, as an array of guint32. Texts sort with their numbers by value, so p2 comes before p10; empty
 * cells come last, and equal ones keep their order. A faulty condition is a PN_ERROR_INPUT. */
GArray *pn_row_order_new(const PnTable *table, const PnRowQuery *query, PnJob *job, GError **error);
