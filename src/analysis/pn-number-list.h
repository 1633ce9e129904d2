/* Lists of numbers as they are typed, in an option or a field. Items stand between commas or semicolons. Each
 * is an expression, or a range: first:last:count for even steps, first:last:count:log for even ratios. */
#pragma once

#include "model/pn-scope.h"

/* Of the times, levels or the like that an analysis is asked about. */
#define PN_MAX_LISTED_NUMBERS 100000
#define PN_MAX_SWEEP_POINTS 1000000

/* They are borrowed. */
typedef struct {
  const double *items;
  guint n;
} PnValues;

typedef struct {
  guint n;
  PnRationals *exact;   /* within a logarithmic range, decimals of 15 digits */
  double *values;       /* the same, all finite */
  gboolean logarithmic; /* some range is, and all values are positive */
} PnNumberList;

/* With a `scope`, expressions may use its parameters. Fails with PN_ERROR_LIMIT past `most` numbers, and
 * otherwise with PN_ERROR_INPUT. Messages begin with `subject`, such as the name of an option. */
PnNumberList *pn_number_list_parse(const char *text, const PnScope *scope, guint most, const char *subject,
                                   GError **error);
void pn_number_list_free(PnNumberList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnNumberList, pn_number_list_free)

/* One expression without parameters. NAN if it has no finite value. */
double pn_number_parse(const char *text);
