#include "analysis/measures/terms/pn-fluid-change.h"

#include "analysis/measures/pn-term-work.h"
#include "base/pn-error.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>

#define MOST_FIRINGS 1000000
#define MOST_WORK 2e10 /* firings times edges */

typedef struct {
  const PnNetChain *subject;
  guint place;
  PnScalars *drift, *total; /* by state, once `known` */
  guint8 *known;
  gint32 *tokens;
  double endless, work;
} Run;

static gboolean learn(Run *run, guint32 state, GError **error) {
  const PnNetChain *subject = run->subject;
  run->known[state] = TRUE;
  pn_rates_sum_row(subject->weights, state, TRUE, pn_at(run->total, state));
  if (subject->rows->flags[state] & PN_STATE_VANISHING)
    return TRUE;
  PnScalar drift = pn_at(run->drift, state);
  pn_space_get_tokens(subject->space, state, run->tokens);
  return subject->arithmetic == PN_FRACTIONS
             ? pn_firing_get_exact_drift(subject->net, run->place, run->tokens, drift.exact, error)
             : pn_firing_get_drift(subject->net, run->place, run->tokens, drift.real, error);
}

static gboolean fire(Run *run, PnScalars *now, PnScalars *next, PnScalar change, PnJob *job, GError **error) {
  const PnRates *weights = run->subject->weights;
  for (guint32 s = 0; s < weights->n; s++) {
    PnScalar mass = pn_at(now, s);
    if (pn_scalar_is_zero(mass))
      continue;
    if ((!run->known[s] && !learn(run, s, error)) ||
        !pn_scalar_charge(mass, weights->first[s + 1] - weights->first[s], &run->work, job, error))
      return FALSE;
    if (!pn_scalar_is_zero(pn_at(run->total, s))) {
      pn_scalar_divide(mass, pn_at(run->total, s));
      pn_scalar_add_product(change, mass, pn_at(run->drift, s));
    } else if (!pn_scalar_is_zero(pn_at(run->drift, s))) {
      run->endless += copysign(INFINITY, pn_scalar_to_double(pn_at(run->drift, s)));
    }
    for (guint32 e = weights->first[s]; e < weights->first[s + 1]; e++)
      pn_scalar_add_product(pn_at(next, weights->target[e]), mass, pn_rates_weight(weights, e));
    pn_scalar_set_whole(mass, 0);
  }
  return TRUE;
}

/* Immediate firings count among the n, and a run that dies sooner keeps what it has. `endless` is to be added
 * to `change`: it is 0, or infinite or NAN if a run may end in a dead marking that has a drift. */
static gboolean find_change(const PnNetChain *subject, guint place, guint n_firings, PnScalar change,
                            double *endless, PnJob *job, GError **error) {
  guint32 n = subject->n_states;
  if ((double)n_firings * ((double)n + subject->rows->n_edges) > MOST_WORK)
    return pn_fail(error, PN_ERROR_LIMIT, _("So many firings take too long on this net. Try simulation."));
  if (!pn_scalars_reserve(subject->arithmetic, 4.0 * n, job, error))
    return FALSE;
  g_autoptr(PnScalars) even = pn_scalars_new(subject->arithmetic, n),
                       odd = pn_scalars_new(subject->arithmetic, n);
  g_autoptr(PnScalars) drift = pn_scalars_new(subject->arithmetic, n);
  g_autoptr(PnScalars) total = pn_scalars_new(subject->arithmetic, n);
  g_autofree guint8 *known = g_new0(guint8, n);
  g_autofree gint32 *tokens = g_new(gint32, subject->net->n_places + 1);
  Run run = {subject, place, drift, total, known, tokens};
  pn_scalar_set_whole(pn_at(even, 0), 1);
  pn_scalar_set_whole(change, 0);
  for (guint k = 0; k <= n_firings; k++)
    if (!fire(&run, k % 2 ? odd : even, k % 2 ? even : odd, change, job, error) ||
        !pn_job_progress(job, k / (n_firings + 1.0), error, _("Evaluating measures")))
      return FALSE;
  *endless = run.endless;
  return pn_scalar_check_range(change, error);
}

gboolean pn_study_find_fluid_change(PnStudy *study, guint place, guint n_firings, double *value, PnJob *job,
                                    GError **error) {
  const PnNetChain *subject = pn_study_get_net_chain(study, PN_CHAIN_TIME, PN_DOUBLES, job, error);
  g_autoptr(PnScalars) change = pn_scalars_new(PN_DOUBLES, 1);
  double endless;
  if (!subject || !find_change(subject, place, n_firings, pn_at(change, 0), &endless, job, error))
    return FALSE;
  *value = change->real[0] + endless;
  return TRUE;
}

static gboolean check(const PnTerm *term, GError **error) {
  mpq_srcptr n = pn_program_get_constant(pn_observable_get_program(term->observables[1]));
  return (n && mpz_cmp_ui(mpq_denref(n), 1) == 0 && mpq_sgn(n) >= 0 &&
          mpz_cmp_ui(mpq_numref(n), MOST_FIRINGS) <= 0) ||
         pn_fail(error, PN_ERROR_INPUT, _("The number of firings must be a whole number from 0 to %d."),
                 MOST_FIRINGS);
}

static guint count_firings(const PnTerm *term) {
  return mpz_get_ui(mpq_numref(pn_program_get_constant(pn_observable_get_program(term->observables[1]))));
}

static gboolean solve(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnNetChain *subject = work->question->subject;
  g_autoptr(PnScalars) change = pn_scalars_new(subject->arithmetic, 1);
  if (!find_change(subject, work->term->fluid_place, count_firings(work->term), pn_at(change, 0), work->value,
                   job, error))
    return FALSE;
  if (work->value[0] == 0)
    pn_term_work_set_value(work, 0, pn_at(change, 0));
  return TRUE;
}

static gboolean add_change(PnPassage *passage, GError **error) {
  const PnTerm *term = passage->meter->data;
  double drift = passage->stretch->vanishing ? 0 : passage->stretch->drifts[term->fluid_place];
  if (drift != 0)
    passage->value += drift * passage->stretch->span;
  return TRUE;
}

static PnMeter meter(const PnTerm *term) {
  return (PnMeter){.enter = add_change, .n_markings = count_firings(term) + 1, .data = term};
}

const PnTermClass pn_term_fluid_change = {
    .example = "fluid_change(q, 3)",
    .help = "the mean of the sum of sojourn time × drift, over the n + 1 markings of the first n firings",
    .range = {-INFINITY, INFINITY},
    .check = check,
    .is_timeless = TRUE,
    .steady = solve,
    .meter = meter};
