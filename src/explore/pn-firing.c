#include "explore/pn-firing.h"

#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

typedef enum {
  QUANTITY_RATE,
  QUANTITY_PROBABILITY,
  QUANTITY_WEIGHT,
  QUANTITY_SHARE,
  QUANTITY_FLOW,
  QUANTITY_GUARD,
} Quantity;

/* `value` is NAN if there is none. */
static gboolean refuse(const PnCompiled *net, guint32 transition, const gint32 *tokens, Quantity quantity,
                       double value, GError **error) {
  const char *name = net->transitions[transition].name;
  g_autofree char *marking = pn_compiled_describe_marking(net, tokens, PN_MARKING_IN_MESSAGE);
  g_autofree char *found = isnan(value)   ? g_strdup(_("undefined"))
                           : isinf(value) ? g_strdup(_("too large"))
                                          : pn_double_to_text(value, 0);
  switch (quantity) {
  case QUANTITY_RATE:
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("The rate of transition “%s” is %s in the marking %s. It must be a number that is not "
                     "negative."),
                   name, found, marking);
  case QUANTITY_PROBABILITY:
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("The probability of transition “%s” is %s in the marking %s. It must be above 0 and at "
                     "most 1."),
                   name, found, marking);
  case QUANTITY_WEIGHT:
  case QUANTITY_SHARE:
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("The weight of transition “%s” is %s in the marking %s. It must be positive."), name,
                   found, marking);
  case QUANTITY_FLOW:
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("A flow of transition “%s” is %s in the marking %s. It must be a number that is not "
                     "negative."),
                   name, found, marking);
  default:
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("The guard of transition “%s” is undefined in the marking %s."), name, marking);
  }
}

static gboolean arcs_allow(const PnCompiled *net, const PnTransition *transition, const gint32 *tokens) {
  for (guint i = 0; i < transition->inputs.n; i++)
    if (tokens[transition->inputs.items[i].place] < transition->inputs.items[i].weight)
      return FALSE;
  for (guint i = 0; i < transition->inhibitors.n; i++)
    if (tokens[transition->inhibitors.items[i].place] >= transition->inhibitors.items[i].weight)
      return FALSE;
  for (guint i = 0; i < transition->effect.n; i++) {
    PnIncidence change = transition->effect.items[i];
    gint32 capacity = net->places[change.place].capacity;
    if (capacity != PN_UNLIMITED && (gint64)tokens[change.place] + change.weight > capacity)
      return FALSE;
  }
  return TRUE;
}

gboolean pn_firing_is_able(const PnCompiled *net, guint32 transition, const gint32 *tokens, gboolean *able,
                           GError **error) {
  const PnTransition *t = &net->transitions[transition];
  *able = arcs_allow(net, t, tokens);
  if (!*able || t->guard == NULL)
    return TRUE;
  double holds = pn_program_run(t->guard, tokens);
  *able = holds != 0;
  return !isnan(holds) || refuse(net, transition, tokens, QUANTITY_GUARD, NAN, error);
}

gboolean pn_firing_list_enabled(const PnCompiled *net, const gint32 *tokens, guint32 *enabled,
                                guint *n_enabled, GError **error) {
  /* An undefined guard matters only if no transition of higher priority is able. */
  guint32 highest = 0, faulty = G_MAXUINT32;
  *n_enabled = 0;
  for (guint32 t = 0; t < net->n_transitions; t++) {
    guint32 priority = net->transitions[t].priority;
    gboolean able;
    if (priority < highest)
      continue;
    gboolean defined = pn_firing_is_able(net, t, tokens, &able, NULL);
    if (!able)
      continue;
    if (priority > highest) {
      highest = priority;
      faulty = G_MAXUINT32;
      *n_enabled = 0;
    }
    if (!defined)
      faulty = MIN(faulty, t);
    enabled[(*n_enabled)++] = t;
  }
  return faulty == G_MAXUINT32 || refuse(net, faulty, tokens, QUANTITY_GUARD, NAN, error);
}

gint32 pn_firing_count_servers(const PnTransition *transition, const gint32 *tokens) {
  if (transition->servers == 1 || transition->inputs.n == 0)
    return 1;
  gint32 busy = transition->servers == PN_UNLIMITED ? G_MAXINT32 : transition->servers;
  for (guint i = 0; i < transition->inputs.n; i++)
    busy = MIN(busy, tokens[transition->inputs.items[i].place] / transition->inputs.items[i].weight);
  return busy;
}

static Quantity quantity_of(const PnCompiled *net, guint32 transition) {
  if (net->transitions[transition].priority > 0)
    return QUANTITY_SHARE;
  return net->timing == PN_TIMING_CONTINUOUS ? QUANTITY_RATE : QUANTITY_PROBABILITY;
}

static gboolean is_in_range(Quantity quantity, double value) {
  if (quantity == QUANTITY_PROBABILITY)
    return value > 0 && value <= 1;
  return (quantity == QUANTITY_WEIGHT ? value > 0 : value >= 0) && value <= DBL_MAX;
}

static gboolean evaluate(const PnCompiled *net, guint32 transition, const gint32 *tokens, Quantity quantity,
                         const PnProgram *program, mpq_ptr value, GError **error) {
  if (!pn_program_run_exact(program, tokens, NULL, value))
    return refuse(net, transition, tokens, quantity, NAN, error);
  /* Rounding is slow, and only a number of many digits can be too large for a double. */
  gboolean large = mpz_size(mpq_numref(value)) > 1 && isinf(pn_rational_to_double(value));
  gboolean may_be_zero = quantity != QUANTITY_PROBABILITY && quantity != QUANTITY_WEIGHT;
  if (large || mpq_sgn(value) < !may_be_zero ||
      (quantity == QUANTITY_PROBABILITY && mpq_cmp_ui(value, 1, 1) > 0))
    return refuse(net, transition, tokens, quantity, pn_rational_to_double(value), error);
  return TRUE;
}

gboolean pn_firing_get_value(const PnCompiled *net, guint32 transition, const gint32 *tokens, double *value,
                             GError **error) {
  const PnTransition *t = &net->transitions[transition];
  Quantity quantity = quantity_of(net, transition);
  double single = pn_program_run(t->value, tokens);
  *value = single * pn_firing_count_servers(t, tokens);
  return is_in_range(quantity, *value) ||
         refuse(net, transition, tokens, quantity, single < 0 ? single : *value, error);
}

gboolean pn_firing_get_exact_value(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                   mpq_ptr value, GError **error) {
  const PnTransition *t = &net->transitions[transition];
  if (!evaluate(net, transition, tokens, quantity_of(net, transition), t->value, value, error))
    return FALSE;
  gint32 servers = pn_firing_count_servers(t, tokens);
  if (servers != 1) {
    mpz_mul_si(mpq_numref(value), mpq_numref(value), servers);
    mpq_canonicalize(value);
  }
  return TRUE;
}

gboolean pn_firing_get_exact_weight(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                    mpq_ptr weight, GError **error) {
  return evaluate(net, transition, tokens, QUANTITY_WEIGHT, net->transitions[transition].weight, weight,
                  error);
}

gboolean pn_firing_apply(const PnCompiled *net, const guint32 *transitions, guint n, gint32 *tokens,
                         GError **error) {
  /* Taking comes first, so that only the final count can be too large. */
  for (int sign = -1; sign <= 1; sign += 2)
    for (guint i = 0; i < n; i++) {
      const PnIncidences *effect = &net->transitions[transitions[i]].effect;
      for (const PnIncidence *change = effect->items; change < effect->items + effect->n; change++) {
        if ((change->weight > 0) != (sign > 0))
          continue;
        if ((gint64)tokens[change->place] + change->weight > G_MAXINT32)
          return pn_fail(error, PN_ERROR_LIMIT, _("Place “%s” would hold more than the limit of %d tokens."),
                         net->places[change->place].name, G_MAXINT32);
        tokens[change->place] += change->weight;
      }
    }
  return TRUE;
}

gboolean pn_firing_fail_weightless(const PnCompiled *net, const guint32 *enabled, guint n,
                                   const gint32 *tokens, GError **error) {
  g_autofree char *names = pn_compiled_describe_transitions(net, enabled, n);
  g_autofree char *marking = pn_compiled_describe_marking(net, tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(
      error, PN_ERROR_NO_ANSWER,
      _("In the marking %s, every enabled immediate transition has weight 0, so none can win: %s."), marking,
      names);
}

gboolean pn_firing_fail_trap(const PnCompiled *net, const guint8 *fires, GError **error) {
  g_autofree guint32 *transitions = g_new(guint32, net->n_transitions);
  guint n = 0;
  for (guint32 t = 0; t < net->n_transitions; t++)
    if (fires[t])
      transitions[n++] = t;
  g_autofree char *names = pn_compiled_describe_transitions(net, transitions, n);
  return pn_fail(
      error, PN_ERROR_NO_ANSWER,
      _("The net has a timeless trap: the immediate transitions %s fire for ever, and no time passes."),
      names);
}

/* In a tangible marking, every able transition is enabled. */
gboolean pn_firing_get_flows(const PnCompiled *net, const gint32 *tokens, double *flows, GError **error) {
  for (guint i = 0; i < net->n_fluid_arcs; i++) {
    const PnFluidArc *arc = &net->fluid_arcs[i];
    gboolean runs;
    if (!pn_firing_is_able(net, arc->transition, tokens, &runs, error))
      return FALSE;
    flows[i] = runs ? pn_program_run(arc->flow, tokens) : 0;
    if (!is_in_range(QUANTITY_FLOW, flows[i]))
      return refuse(net, arc->transition, tokens, QUANTITY_FLOW, flows[i], error);
  }
  return TRUE;
}

static gboolean add_small(PnFraction *sum, PnFraction term) {
  if (sum->denominator != term.denominator &&
      (__builtin_mul_overflow(sum->numerator, term.denominator, &sum->numerator) ||
       __builtin_mul_overflow(term.numerator, sum->denominator, &term.numerator) ||
       __builtin_mul_overflow(sum->denominator, term.denominator, &sum->denominator)))
    return FALSE;
  return !__builtin_add_overflow(sum->numerator, term.numerator, &sum->numerator);
}

/* FALSE wherever it takes GMP to tell, errors included. */
static gboolean sum_small_flows(const PnCompiled *net, guint32 place, const gint32 *tokens, PnFraction *sum) {
  *sum = (PnFraction){0, 1};
  for (const PnFluidArc *arc = net->fluid_arcs; arc < net->fluid_arcs + net->n_fluid_arcs; arc++) {
    gboolean runs = FALSE;
    PnFraction flow;
    if (arc->place == place && !pn_firing_is_able(net, arc->transition, tokens, &runs, NULL))
      return FALSE;
    if (runs &&
        (!pn_program_run_small(arc->flow, tokens, &flow) || flow.numerator < 0 ||
         !add_small(sum, (PnFraction){arc->fills ? flow.numerator : -flow.numerator, flow.denominator})))
      return FALSE;
  }
  return TRUE;
}

gboolean pn_firing_get_drift(const PnCompiled *net, guint32 place, const gint32 *tokens, double *drift,
                             GError **error) {
  const gint64 exact_in_double = (gint64)1 << DBL_MANT_DIG;
  PnFraction sum;
  if (sum_small_flows(net, place, tokens, &sum) && sum.denominator <= exact_in_double &&
      sum.numerator <= exact_in_double && sum.numerator >= -exact_in_double) {
    *drift = (double)sum.numerator / (double)sum.denominator;
    return TRUE;
  }
  g_auto(PnRational) exact;
  mpq_init(&exact);
  if (!pn_firing_get_exact_drift(net, place, tokens, &exact, error))
    return FALSE;
  *drift = pn_rational_to_double(&exact);
  return TRUE;
}

gboolean pn_firing_get_exact_drift(const PnCompiled *net, guint32 place, const gint32 *tokens, mpq_ptr drift,
                                   GError **error) {
  PnFraction sum;
  if (sum_small_flows(net, place, tokens, &sum)) {
    mpq_set_si(drift, sum.numerator, sum.denominator);
    mpq_canonicalize(drift);
    return TRUE;
  }
  g_auto(PnRational) flow;
  mpq_init(&flow);
  mpq_set_ui(drift, 0, 1);
  for (const PnFluidArc *arc = net->fluid_arcs; arc < net->fluid_arcs + net->n_fluid_arcs; arc++) {
    gboolean runs = FALSE;
    if (arc->place == place && !pn_firing_is_able(net, arc->transition, tokens, &runs, error))
      return FALSE;
    if (!runs)
      continue;
    if (!evaluate(net, arc->transition, tokens, QUANTITY_FLOW, arc->flow, &flow, error))
      return FALSE;
    (arc->fills ? mpq_add : mpq_sub)(drift, drift, &flow);
  }
  return TRUE;
}
