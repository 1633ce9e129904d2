#include "semantics/pn-steps.h"

#include "base/pn-order.h"
#include "semantics/pn-firing.h"
#include "semantics/pn-weighted-steps.h"

struct PnSteps {
  PnContest contest;
  GArray *first;   /* of guint: where each step's transitions begin, and where the last one's end */
  GArray *members; /* of guint32 */
  GArray *weights; /* of PnRational; there may be more than steps, to be used again */
};

PnSteps *pn_steps_new(const PnCompiled *net) {
  PnSteps *steps = g_new0(PnSteps, 1);
  pn_contest_init(&steps->contest, net);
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
  pn_contest_clear(&steps->contest);
  g_array_unref(steps->first);
  g_array_unref(steps->members);
  g_array_unref(steps->weights);
  g_free(steps);
}

static mpq_ptr weight_at(const PnSteps *steps, guint index) {
  return &g_array_index(steps->weights, PnRational, index);
}

/* Lists the chosen transitions as a step. */
static gboolean add_step(mpq_srcptr weight, gpointer data, GError **error) {
  PnSteps *steps = data;
  const PnContest *contest = &steps->contest;
  guint index = pn_steps_get_count(steps), begin = steps->members->len;
  if (index == PN_MAX_STEPS && contest->net->timing != PN_TIMING_CONTINUOUS)
    return pn_contest_refuse_count(contest, error);
  if (index == steps->weights->len) {
    g_array_set_size(steps->weights, index + 1);
    mpq_init(weight_at(steps, index));
  }
  mpq_set(weight_at(steps, index), weight);
  g_array_append_vals(steps->members, contest->chosen, contest->n_chosen);
  if (contest->n_chosen > 1)
    qsort(&g_array_index(steps->members, guint32, begin), contest->n_chosen, sizeof(guint32),
          pn_compare_uint32);
  g_array_append_val(steps->first, steps->members->len);
  return pn_job_check(contest->job, error);
}

static void normalise(PnSteps *steps) {
  g_auto(PnRational) total = pn_rational_zero();
  for (guint i = 0; i < pn_steps_get_count(steps); i++)
    mpq_add(&total, &total, weight_at(steps, i));
  for (guint i = 0; i < pn_steps_get_count(steps); i++)
    mpq_div(weight_at(steps, i), weight_at(steps, i), &total);
}

static gboolean find_single_firings(PnSteps *steps, GError **error) {
  PnContest *contest = &steps->contest;
  contest->n_chosen = 1;
  for (guint i = 0; i < contest->n_enabled; i++) {
    contest->chosen[0] = contest->enabled[i];
    if (mpq_sgn(&contest->values[i]) > 0 && !add_step(&contest->values[i], steps, error))
      return FALSE;
  }
  if (contest->immediate)
    normalise(steps);
  return TRUE;
}

/* Lists the chosen step, and its extensions by those of `options`, positions in `enabled`, that fit. */
static gboolean extend(PnSteps *steps, const guint *options, guint n_options, guint depth, mpq_srcptr weight,
                       GError **error) {
  PnContest *contest = &steps->contest;
  if (depth > PN_MAX_OPTIONAL_MEMBERS)
    return pn_contest_refuse_count(contest, error);
  if (mpq_sgn(weight) > 0 && !add_step(weight, steps, error))
    return FALSE;
  g_autofree guint *fitting = g_new(guint, n_options);
  guint n_fitting = 0;
  for (guint i = 0; i < n_options; i++)
    if (pn_contest_fits(contest, contest->enabled[options[i]]))
      fitting[n_fitting++] = options[i];

  g_auto(PnRational) extended = pn_rational_zero();
  for (guint i = 0; i < n_fitting; i++) {
    (contest->immediate ? mpq_add : mpq_mul)(&extended, weight, &contest->values[fitting[i]]);
    pn_contest_choose(contest, contest->enabled[fitting[i]]);
    if (!extend(steps, fitting + i + 1, n_fitting - i - 1, depth + 1, &extended, error))
      return FALSE;
    pn_contest_drop_last(contest);
  }
  return TRUE;
}

/* The transitions of probability 1 have been chosen, and have overdrawn some place. */
static gboolean refuse_sure_conflict(const PnContest *contest, GError **error) {
  g_autoptr(GArray) rivals = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint i = 0; i < contest->n_chosen; i++) {
    const PnIncidences *inputs = &contest->transfers[contest->chosen[i]].inputs;
    gboolean overdraws = FALSE;
    for (guint k = 0; k < inputs->n; k++)
      overdraws |= contest->left[inputs->items[k].place] < 0;
    if (overdraws)
      g_array_append_val(rivals, contest->chosen[i]);
  }
  return pn_firing_fail_sure_conflict(contest->net, (guint32 *)rivals->data, rivals->len, contest->tokens,
                                      error);
}

/* A step without some transition of probability 1 weighs nothing. Among the others, its weight is
 * proportional to the product of its members' odds. */
static gboolean find_discrete_steps(PnSteps *steps, GError **error) {
  PnContest *contest = &steps->contest;
  gboolean immediate = contest->immediate, feasible = TRUE;
  g_autofree guint *options = g_new(guint, contest->n_enabled);
  guint n_options = 0;
  for (guint i = 0; i < contest->n_enabled; i++) {
    mpq_ptr value = &contest->values[i];
    if (!immediate && mpq_cmp_ui(value, 1, 1) == 0) {
      feasible &= pn_contest_fits(contest, contest->enabled[i]);
      pn_contest_choose(contest, contest->enabled[i]);
      continue;
    }
    if (!immediate)
      mpz_sub(mpq_denref(value), mpq_denref(value), mpq_numref(value));
    options[n_options++] = i;
  }
  if (!feasible)
    return refuse_sure_conflict(contest, error);

  g_auto(PnRational) weight = pn_rational_zero();
  mpq_set_ui(&weight, !immediate, 1);
  if (!extend(steps, options, n_options, 0, &weight, error))
    return FALSE;
  normalise(steps);
  return TRUE;
}

gboolean pn_steps_find(PnSteps *steps, const gint32 *tokens, PnJob *job, GError **error) {
  PnContest *contest = &steps->contest;
  g_array_set_size(steps->first, 1);
  g_array_set_size(steps->members, 0);
  if (!pn_contest_begin(contest, tokens, job, error))
    return FALSE;
  switch (contest->net->timing) {
  case PN_TIMING_CONTINUOUS:
    return find_single_firings(steps, error);
  case PN_TIMING_DISCRETE:
    return find_discrete_steps(steps, error);
  default:
    return pn_weighted_steps_find(contest, add_step, steps, error);
  }
}

gboolean pn_steps_are_immediate(const PnSteps *steps) {
  return steps->contest.immediate;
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
