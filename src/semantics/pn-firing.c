#include "semantics/pn-firing.h"

#include "base/pn-error.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

static gboolean refuse_quantity(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                const PnQuantity *quantity, double value, GError **error) {
  g_autofree char *marking = pn_compiled_describe_marking(net, tokens, PN_MARKING_IN_MESSAGE);
  g_autofree char *found = pn_range_describe_value(value);
  /* Translators: the first is a field, such as "rate"; the last is a sentence. */
  return pn_fail(error, PN_ERROR_NO_ANSWER, _("The %s of transition “%s” is %s in the marking %s. %s"),
                 pn_field_get_title(quantity->field), net->transitions[transition].name, found, marking,
                 pn_range_describe(quantity->range));
}

static gboolean refuse_ability(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                               GError **error) {
  const PnRule *rule = &net->transitions[transition];
  if (rule->guard != NULL && isnan(pn_program_run(rule->guard, tokens)))
    return refuse_quantity(net, transition, tokens, &(PnQuantity){rule->guard, PN_FIELD_GUARD}, NAN, error);
  double weight = NAN;
  const PnArc *arc = pn_rule_find_faulty_arc(rule, tokens, &weight);
  const char *ends[] = {net->places[arc->place].name, rule->name};
  gboolean is_output = arc->role == PN_ARC_OUTPUT;
  g_autofree char *marking = pn_compiled_describe_marking(net, tokens, PN_MARKING_IN_MESSAGE);
  g_autofree char *found = pn_range_describe_value(weight);
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("The weight of the arc from “%s” to “%s” is %s in the marking %s. %s"), ends[is_output],
                 ends[!is_output], found, marking, pn_range_describe(PN_RANGE_WHOLE));
}

guint32 pn_firing_find_priority(const PnCompiled *net, const gint32 *tokens) {
  guint32 highest = 0;
  for (guint32 t = 0; net->has_immediates && t < net->n_transitions; t++)
    if (net->transitions[t].priority > highest && pn_rule_test(&net->transitions[t], tokens) != PN_UNABLE)
      highest = net->transitions[t].priority;
  return highest;
}

gboolean pn_firing_is_enabled(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                              guint32 priority, gboolean *enabled, GError **error) {
  const PnRule *rule = &net->transitions[transition];
  PnAbility ability = rule->priority == priority ? pn_rule_test(rule, tokens) : PN_UNABLE;
  *enabled = ability != PN_UNABLE;
  return ability != PN_ABLE_IF_DEFINED || refuse_ability(net, transition, tokens, error);
}

gboolean pn_firing_list_enabled(const PnCompiled *net, const gint32 *tokens, guint32 *enabled,
                                guint *n_enabled, GError **error) {
  guint32 priority = pn_firing_find_priority(net, tokens);
  *n_enabled = 0;
  for (guint32 t = 0; t < net->n_transitions; t++) {
    gboolean is_enabled;
    if (!pn_firing_is_enabled(net, t, tokens, priority, &is_enabled, error))
      return FALSE;
    if (is_enabled)
      enabled[(*n_enabled)++] = t;
  }
  return TRUE;
}

/* `*own` is set if it had to be made, for g_free(). */
static const PnTransfer *get_transfer(const PnRule *rule, const gint32 *tokens, PnTransfer **own) {
  if (!rule->arcs_vary)
    return &rule->transfer;
  pn_rule_weigh(rule, tokens, *own = pn_transfers_new(rule, 1));
  return *own;
}

static gint32 count_servers(const PnRule *rule, const gint32 *tokens) {
  g_autofree PnTransfer *own = NULL;
  return rule->servers == 1 ? 1
                            : pn_rule_count_servers(rule, &get_transfer(rule, tokens, &own)->inputs, tokens);
}

static gboolean evaluate(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                         const PnQuantity *quantity, mpq_ptr value, GError **error) {
  gboolean defined = pn_program_run_exact(quantity->program, tokens, NULL, value);
  return (defined && pn_range_holds_exact(quantity->range, value)) ||
         refuse_quantity(net, transition, tokens, quantity, defined ? pn_rational_to_double(value) : NAN,
                         error);
}

gboolean pn_firing_get_value(const PnCompiled *net, guint32 transition, const gint32 *tokens, double *value,
                             GError **error) {
  const PnRule *rule = &net->transitions[transition];
  double single = pn_program_run(rule->value.program, tokens);
  *value = single * count_servers(rule, tokens);
  return pn_range_holds(rule->value.range, *value) ||
         refuse_quantity(net, transition, tokens, &rule->value, single < 0 ? single : *value, error);
}

gboolean pn_firing_get_exact_value(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                   mpq_ptr value, GError **error) {
  const PnRule *rule = &net->transitions[transition];
  if (!evaluate(net, transition, tokens, &rule->value, value, error))
    return FALSE;
  gint32 servers = count_servers(rule, tokens);
  if (servers != 1) {
    mpz_mul_si(mpq_numref(value), mpq_numref(value), servers);
    mpq_canonicalize(value);
  }
  return TRUE;
}

gboolean pn_firing_get_exact_weight(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                    mpq_ptr weight, GError **error) {
  return evaluate(net, transition, tokens, &net->transitions[transition].weight, weight, error);
}

gboolean pn_firing_apply(const PnCompiled *net, const guint32 *transitions, guint n, gint32 *tokens,
                         GError **error) {
  g_autofree gint32 *before = g_memdup2(tokens, net->n_places * sizeof *tokens);
  /* Taking comes first, so that only the final count can be too large. */
  for (int sign = -1; sign <= 1; sign += 2)
    for (guint i = 0; i < n; i++) {
      g_autofree PnTransfer *own = NULL;
      const PnIncidences *effect = &get_transfer(&net->transitions[transitions[i]], before, &own)->effect;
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

gboolean pn_firing_fail_sure_conflict(const PnCompiled *net, const guint32 *rivals, guint n,
                                      const gint32 *tokens, GError **error) {
  g_autofree char *names = pn_compiled_describe_transitions(net, rivals, n);
  g_autofree char *marking = pn_compiled_describe_marking(net, tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("Transitions %s have probability 1 and are in conflict in the marking %s. The timing "
                   "“discrete-weighted” settles such conflicts by weights."),
                 names, marking);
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

gboolean pn_firing_get_flows(const PnCompiled *net, const gint32 *tokens, double *flows, GError **error) {
  for (guint i = 0; i < net->n_fluid_arcs; i++) {
    const PnFluidArc *arc = &net->fluid_arcs[i];
    gboolean runs;
    if (!pn_firing_is_enabled(net, arc->transition, tokens, 0, &runs, error))
      return FALSE;
    flows[i] = runs ? pn_program_run(arc->flow.program, tokens) : 0;
    if (!pn_range_holds(arc->flow.range, flows[i]))
      return refuse_quantity(net, arc->transition, tokens, &arc->flow, flows[i], error);
  }
  return TRUE;
}

/* FALSE wherever it takes GMP to tell, errors included. */
static gboolean sum_small_flows(const PnCompiled *net, guint32 place, const gint32 *tokens, PnFraction *sum) {
  *sum = (PnFraction){0, 1};
  for (const PnFluidArc *arc = net->fluid_arcs; arc < net->fluid_arcs + net->n_fluid_arcs; arc++) {
    gboolean runs = FALSE;
    if (arc->place == place && !pn_firing_is_enabled(net, arc->transition, tokens, 0, &runs, NULL))
      return FALSE;
    PnFraction flow = runs ? pn_program_run_small(arc->flow.program, tokens) : (PnFraction){0, 1};
    if (runs && (flow.denominator == 0 || !pn_range_holds(arc->flow.range, (double)flow.numerator) ||
                 !pn_fraction_add(
                     sum, (PnFraction){arc->fills ? flow.numerator : -flow.numerator, flow.denominator})))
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
  g_auto(PnRational) exact = pn_rational_zero();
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
  g_auto(PnRational) flow = pn_rational_zero();
  mpq_set_ui(drift, 0, 1);
  for (const PnFluidArc *arc = net->fluid_arcs; arc < net->fluid_arcs + net->n_fluid_arcs; arc++) {
    gboolean runs = FALSE;
    if (arc->place == place && !pn_firing_is_enabled(net, arc->transition, tokens, 0, &runs, error))
      return FALSE;
    if (!runs)
      continue;
    if (!evaluate(net, arc->transition, tokens, &arc->flow, &flow, error))
      return FALSE;
    (arc->fills ? mpq_add : mpq_sub)(drift, drift, &flow);
  }
  return TRUE;
}
