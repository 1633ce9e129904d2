#include "analysis/simulation/pn-term-range.h"

#include "structure/pn-bounds.h"
#include "structure/pn-semiflows.h"

#include <math.h>

/* The invariants of a larger net may take longer than its simulation. */
#define MOST_PLACES 100
/* An expression is evaluated in every marking within the bounds, if they are no more than this. */
#define MOST_MARKINGS 4096

/* Widens the range by the values in one marking. FALSE unless they are plain to see: it may read one level,
 * and must then be linear in it. */
static gboolean include(PnTermRange *range, const PnCompiled *net, const PnObservable *observable,
                        const gint32 *tokens) {
  guint n;
  const guint32 *fluid = pn_observable_get_fluid_places(observable, &n);
  double first = NAN, last = NAN;
  if (n == 0) {
    if (pn_observable_get_value(observable, tokens, &first, NULL))
      last = first;
  } else if (n == 1) {
    double parts[PN_MAX_LEVEL_NODES], capacity = net->fluid_places[*fluid].capacity;
    g_autofree double *base = g_new0(double, *fluid + 1), *slope = g_new0(double, *fluid + 1);
    slope[*fluid] = 1;
    PnLevelLine line = {base, slope};
    PnPiece piece;
    if (isinf(capacity) || !pn_observable_get_parts(observable, tokens, parts, NULL) ||
        !pn_observable_get_piece(observable, parts, &line, 0, capacity, &piece, NULL) ||
        piece.to < capacity || (piece.degree != 0 && piece.degree != 1))
      return FALSE;
    double low = piece.coefficients[0],
           high = low + piece.degree * piece.coefficients[piece.degree] * capacity;
    *range = (PnTermRange){fmin(range->least, fmin(low, high)), fmax(range->most, fmax(low, high))};
    first = pn_program_get_atom(pn_observable_get_program(observable), parts, &line, 0);
    last = pn_program_get_atom(pn_observable_get_program(observable), parts, &line, capacity);
  }
  *range = (PnTermRange){fmin(range->least, fmin(first, last)), fmax(range->most, fmax(first, last))};
  return !isnan(first) && !isnan(last);
}

static PnTermRange of_observable(const PnCompiled *net, const PnPlaceBounds *bounds,
                                 const PnObservable *observable) {
  PnSign sign = pn_program_get_sign(pn_observable_get_program(observable));
  PnTermRange unknown = {sign != PN_SIGN_UNKNOWN ? 0 : -INFINITY, INFINITY};
  int place = pn_observable_get_place(observable);
  if (place >= 0)
    return bounds->most[place] == PN_NO_BOUND ? unknown : (PnTermRange){0, bounds->most[place]};

  g_autofree guint32 *read = g_new(guint32, net->n_places + 1);
  guint n_read = 0;
  double n_markings = 1;
  for (guint32 p = 0; p < net->n_places; p++) {
    if (!pn_observable_reads_place(observable, p))
      continue;
    read[n_read++] = p;
    n_markings *= bounds->most[p] == PN_NO_BOUND ? INFINITY : bounds->most[p] + 1.0;
  }
  if (n_markings > MOST_MARKINGS)
    return unknown;
  PnTermRange range = {INFINITY, -INFINITY};
  g_autofree gint32 *tokens = g_new0(gint32, net->n_places + 1);
  for (int number = 0; number < n_markings; number++) {
    for (int i = 0, rest = number; i < (int)n_read; rest /= bounds->most[read[i++]] + 1)
      tokens[read[i]] = rest % (bounds->most[read[i]] + 1);
    if (!include(&range, net, observable, tokens))
      return unknown;
  }
  return range;
}

/* Firings in a unit of time, or in a tick. */
static double get_most_firings(const PnCompiled *net, const PnRule *transition) {
  if (transition->priority > 0)
    return INFINITY;
  if (net->timing != PN_TIMING_CONTINUOUS)
    return 1;
  mpq_srcptr rate = pn_program_get_constant(transition->value.program);
  return rate && transition->servers != PN_UNLIMITED ? pn_rational_to_double(rate) * transition->servers
                                                     : INFINITY;
}

static PnTermRange of_count(const PnCompiled *net, const PnMeter *meter) {
  double most = meter->counted ? 0 : INFINITY;
  for (guint32 t = 0; meter->counted && t < net->n_transitions; t++)
    if (meter->counted[t])
      most += get_most_firings(net, &net->transitions[t]);
  gboolean once_a_tick =
      (meter->once_a_step || meter->after) && net->timing != PN_TIMING_CONTINUOUS && !net->has_immediates;
  return (PnTermRange){0, once_a_tick ? fmin(most, 1) : most};
}

PnTermRange *pn_term_ranges_find(const PnCompiled *net, const GPtrArray *terms, PnJob *job, GError **error) {
  g_autoptr(GPtrArray) semiflows =
      net->n_places <= MOST_PLACES ? pn_semiflows_find(net, PN_SEMIFLOWS_OF_PLACES, job, NULL) : NULL;
  g_autoptr(PnPlaceBounds) bounds = pn_place_bounds_prove(net, semiflows);
  g_autofree PnTermRange *ranges = g_new(PnTermRange, terms->len + 1);
  for (guint i = 0; i < terms->len; i++) {
    if (!pn_job_check(job, error))
      return NULL;
    const PnTerm *term = terms->pdata[i];
    ranges[i] = term->class->range;
    if (term->meter.rate && !pn_term_is_probability(term))
      ranges[i] = of_observable(net, bounds, term->meter.rate);
    else if (pn_meter_counts(&term->meter))
      ranges[i] = of_count(net, &term->meter);
  }
  return g_steal_pointer(&ranges);
}
