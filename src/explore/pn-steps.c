#include "explore/pn-steps-private.h"

#include "base/pn-error.h"
#include "base/pn-order.h"
#include "explore/pn-firing.h"

#include <glib/gi18n.h>

PnSteps *pn_steps_new(const PnCompiled *net) {
  PnSteps *steps = g_new0(PnSteps, 1);
  steps->net = pn_compiled_ref(net);
  steps->enabled = g_new(guint32, net->n_transitions + 1);
  steps->values = pn_rationals_new(net->n_transitions);
  steps->chosen = g_new(guint32, net->n_transitions + 1);
  steps->left = g_new(gint32, net->n_places + 1);
  steps->first = g_array_new(FALSE, TRUE, sizeof(guint));
  steps->members = g_array_sized_new(FALSE, FALSE, sizeof(guint32), 1);
  steps->weights = g_array_new(FALSE, FALSE, sizeof(PnRational));
  g_array_set_clear_func(steps->weights, (GDestroyNotify)mpq_clear);
  g_array_set_size(steps->first, 1);
  return steps;
}

void pn_steps_free(PnSteps *steps) {
  if (steps == NULL)
    return;
  pn_compiled_unref(steps->net);
  g_free(steps->enabled);
  pn_rationals_free(steps->values);
  g_free(steps->chosen);
  g_free(steps->left);
  g_array_unref(steps->first);
  g_array_unref(steps->members);
  g_array_unref(steps->weights);
  g_free(steps);
}

gboolean pn_steps_fits(const PnSteps *steps, guint32 transition) {
  const PnIncidences *inputs = &steps->net->transitions[transition].inputs;
  for (guint i = 0; i < inputs->n; i++)
    if (steps->left[inputs->items[i].place] < inputs->items[i].weight)
      return FALSE;
  return TRUE;
}

static void move_inputs(PnSteps *steps, guint32 transition, int sign) {
  const PnIncidences *inputs = &steps->net->transitions[transition].inputs;
  for (guint i = 0; i < inputs->n; i++)
    steps->left[inputs->items[i].place] += sign * inputs->items[i].weight;
}

void pn_steps_choose(PnSteps *steps, guint32 transition) {
  steps->chosen[steps->n_chosen++] = transition;
  move_inputs(steps, transition, -1);
}

void pn_steps_drop_last(PnSteps *steps) {
  move_inputs(steps, steps->chosen[--steps->n_chosen], 1);
}

gboolean pn_steps_refuse_count(const PnSteps *steps, GError **error) {
  g_autofree char *marking = pn_compiled_describe_marking(steps->net, steps->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_LIMIT,
                 _("The marking %s has more than the limit of %d steps (enabled transitions: %u)."), marking,
                 PN_MAX_STEPS, steps->n_enabled);
}

static mpq_ptr weight_at(const PnSteps *steps, guint index) {
  return &g_array_index(steps->weights, PnRational, index);
}

gboolean pn_steps_add(PnSteps *steps, mpq_srcptr weight, GError **error) {
  guint index = pn_steps_get_count(steps), begin = steps->members->len;
  if (index == PN_MAX_STEPS && steps->net->timing != PN_TIMING_CONTINUOUS)
    return pn_steps_refuse_count(steps, error);
  if (index == steps->weights->len) {
    g_array_set_size(steps->weights, index + 1);
    mpq_init(weight_at(steps, index));
  }
  mpq_set(weight_at(steps, index), weight);
  g_array_append_vals(steps->members, steps->chosen, steps->n_chosen);
  if (steps->n_chosen > 1)
    qsort(&g_array_index(steps->members, guint32, begin), steps->n_chosen, sizeof(guint32),
          pn_compare_uint32);
  g_array_append_val(steps->first, steps->members->len);
  return pn_job_check(steps->job, error);
}

static void normalise(PnSteps *steps) {
  g_auto(PnRational) total;
  mpq_init(&total);
  for (guint i = 0; i < pn_steps_get_count(steps); i++)
    mpq_add(&total, &total, weight_at(steps, i));
  for (guint i = 0; i < pn_steps_get_count(steps); i++)
    mpq_div(weight_at(steps, i), weight_at(steps, i), &total);
}

static gboolean find_single_firings(PnSteps *steps, GError **error) {
  steps->n_chosen = 1;
  for (guint i = 0; i < steps->n_enabled; i++) {
    steps->chosen[0] = steps->enabled[i];
    if (mpq_sgn(&steps->values[i]) > 0 && !pn_steps_add(steps, &steps->values[i], error))
      return FALSE;
  }
  if (pn_steps_are_immediate(steps))
    normalise(steps);
  return TRUE;
}

/* Lists the chosen step, and its extensions by those of `options`, positions in `enabled`, that fit. */
static gboolean extend(PnSteps *steps, const guint *options, guint n_options, guint depth, mpq_srcptr weight,
                       GError **error) {
  if (depth > PN_MAX_OPTIONAL_MEMBERS)
    return pn_steps_refuse_count(steps, error);
  if (mpq_sgn(weight) > 0 && !pn_steps_add(steps, weight, error))
    return FALSE;
  g_autofree guint *fitting = g_new(guint, n_options);
  guint n_fitting = 0;
  for (guint i = 0; i < n_options; i++)
    if (pn_steps_fits(steps, steps->enabled[options[i]]))
      fitting[n_fitting++] = options[i];

  g_auto(PnRational) extended;
  mpq_init(&extended);
  for (guint i = 0; i < n_fitting; i++) {
    (pn_steps_are_immediate(steps) ? mpq_add : mpq_mul)(&extended, weight, &steps->values[fitting[i]]);
    pn_steps_choose(steps, steps->enabled[fitting[i]]);
    if (!extend(steps, fitting + i + 1, n_fitting - i - 1, depth + 1, &extended, error))
      return FALSE;
    pn_steps_drop_last(steps);
  }
  return TRUE;
}

/* The transitions of probability 1 have been chosen, and have overdrawn some place. */
static gboolean refuse_sure_conflict(const PnSteps *steps, GError **error) {
  g_autoptr(GArray) rivals = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint i = 0; i < steps->n_chosen; i++) {
    const PnIncidences *inputs = &steps->net->transitions[steps->chosen[i]].inputs;
    gboolean overdraws = FALSE;
    for (guint k = 0; k < inputs->n; k++)
      overdraws |= steps->left[inputs->items[k].place] < 0;
    if (overdraws)
      g_array_append_val(rivals, steps->chosen[i]);
  }
  g_autofree char *names = pn_compiled_describe_transitions(steps->net, (guint32 *)rivals->data, rivals->len);
  g_autofree char *marking = pn_compiled_describe_marking(steps->net, steps->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("Transitions %s have probability 1 and are in conflict in the marking %s. The timing "
                   "“discrete-weighted” settles such conflicts by weights."),
                 names, marking);
}

/* Like pn_steps_choose(), but a place that runs out stays at -1. */
static gboolean choose_regardless(PnSteps *steps, guint32 transition) {
  const PnIncidences *inputs = &steps->net->transitions[transition].inputs;
  gboolean fits = pn_steps_fits(steps, transition);
  steps->chosen[steps->n_chosen++] = transition;
  for (guint i = 0; i < inputs->n; i++) {
    gint32 *left = &steps->left[inputs->items[i].place];
    *left = MAX(*left - inputs->items[i].weight, -1);
  }
  return fits;
}

/* A step without some transition of probability 1 weighs nothing. Among the others, its weight is
 * proportional to the product of its members' odds. */
static gboolean find_discrete_steps(PnSteps *steps, GError **error) {
  gboolean immediate = pn_steps_are_immediate(steps), feasible = TRUE;
  g_autofree guint *options = g_new(guint, steps->n_enabled);
  guint n_options = 0;
  for (guint i = 0; i < steps->n_enabled; i++) {
    mpq_ptr value = &steps->values[i];
    if (!immediate && mpq_cmp_ui(value, 1, 1) == 0) {
      feasible &= choose_regardless(steps, steps->enabled[i]);
      continue;
    }
    if (!immediate)
      mpz_sub(mpq_denref(value), mpq_denref(value), mpq_numref(value));
    options[n_options++] = i;
  }
  if (!feasible)
    return refuse_sure_conflict(steps, error);

  g_auto(PnRational) weight;
  mpq_init(&weight);
  mpq_set_ui(&weight, !immediate, 1);
  if (!extend(steps, options, n_options, 0, &weight, error))
    return FALSE;
  normalise(steps);
  return TRUE;
}

gboolean pn_steps_begin(PnSteps *steps, const gint32 *tokens, PnJob *job, GError **error) {
  const PnCompiled *net = steps->net;
  steps->tokens = tokens;
  steps->job = job;
  steps->n_chosen = 0;
  g_array_set_size(steps->first, 1);
  g_array_set_size(steps->members, 0);
  if (!pn_firing_list_enabled(net, tokens, steps->enabled, &steps->n_enabled, error))
    return FALSE;
  gboolean weightless = pn_steps_are_immediate(steps);
  for (guint i = 0; i < steps->n_enabled; i++) {
    if (!pn_firing_get_exact_value(net, steps->enabled[i], tokens, &steps->values[i], error))
      return FALSE;
    weightless &= mpq_sgn(&steps->values[i]) == 0;
  }
  if (weightless)
    return pn_firing_fail_weightless(net, steps->enabled, steps->n_enabled, tokens, error);
  for (guint p = 0; p < net->n_places; p++)
    steps->left[p] = tokens[p];
  return TRUE;
}

gboolean pn_steps_find(PnSteps *steps, const gint32 *tokens, PnJob *job, GError **error) {
  if (!pn_steps_begin(steps, tokens, job, error))
    return FALSE;
  switch (steps->net->timing) {
  case PN_TIMING_CONTINUOUS:
    return find_single_firings(steps, error);
  case PN_TIMING_DISCRETE:
    return find_discrete_steps(steps, error);
  default:
    return pn_steps_find_weighted(steps, error);
  }
}

gboolean pn_steps_are_immediate(const PnSteps *steps) {
  return steps->n_enabled > 0 && steps->net->transitions[steps->enabled[0]].priority > 0;
}

guint pn_steps_get_count(const PnSteps *steps) {
  return steps->first->len - 1;
}

const guint32 *pn_steps_get_transitions(const PnSteps *steps, guint index, guint *n_transitions) {
  const guint *first = &g_array_index(steps->first, guint, index);
  *n_transitions = first[1] - first[0];
  return &g_array_index(steps->members, guint32, first[0]);
}

mpq_srcptr pn_steps_get_weight(const PnSteps *steps, guint index) {
  return weight_at(steps, index);
}
