/* A measure, split into its terms and the arithmetic over them. A solver or the simulator finds the value of
 * each term, and this combines them. Immutable. */
#pragma once

#include "analysis/measures/pn-term.h"

typedef struct PnMeasure PnMeasure;

/* Fails with PN_ERROR_INPUT, naming the measure and what is wrong in it. */
PnMeasure *pn_measure_new(const PnNet *source, const PnCompiled *net, const PnElement *element,
                          GError **error);
void pn_measure_free(PnMeasure *measure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnMeasure, pn_measure_free)

/* The measures of `source`, in its order, as an array that owns them. `net` is `source` compiled. */
GPtrArray *pn_measure_list(const PnNet *source, const PnCompiled *net, GError **error);

const char *pn_measure_get_name(const PnMeasure *measure);
guint pn_measure_get_n_terms(const PnMeasure *measure);
const PnTerm *pn_measure_get_term(const PnMeasure *measure, guint index);

/* `values` has one for each term, and may hold infinities. 1/0 is infinite; 0/0 is NAN. */
double pn_measure_combine(const PnMeasure *measure, const double *values);
/* FALSE where the result is no rational; pn_measure_combine() then tells what it is. */
gboolean pn_measure_combine_exact(const PnMeasure *measure, const PnRationals *values, mpq_ptr value);

/* What the arithmetic divides by: the measure has a pole where one of these is 0. */
guint pn_measure_get_n_divisors(const PnMeasure *measure);
double pn_measure_get_divisor(const PnMeasure *measure, guint index, const double *values);
