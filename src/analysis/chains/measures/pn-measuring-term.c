#include "analysis/chains/measures/pn-measuring-private.h"

#include "analysis/chains/measures/pn-fluid-change.h"
#include "analysis/fluid/pn-fluid-term.h"
#include "base/pn-error.h"
#include "markov/steady/pn-first-passage.h"
#include "markov/transient/pn-transient-solver.h"

#include <glib/gi18n.h>

typedef struct {
  PnTermWork *work;
  const PnMeasuring *measuring;
} Reaching;

static void set_value(PnTermWork *work, const PnMeasuring *measuring, guint index, PnScalar value) {
  work->value[index] = pn_scalar_to_double(value);
  if (value.arithmetic != PN_FRACTIONS)
    return;
  if (!work->exact)
    work->exact = pn_scalars_new(PN_FRACTIONS, measuring->n_times);
  pn_scalar_set(pn_at(work->exact, index), value);
}

/* `endless` is 0, or the value if that is not finite. */
static void set_constant(PnTermWork *work, const PnMeasuring *measuring, PnScalar value, double endless) {
  for (guint i = 0; i < measuring->n_times; i++) {
    if (endless == 0)
      set_value(work, measuring, i, value);
    else
      work->value[i] = endless;
  }
}

gboolean pn_term_work_prepare(PnTermWork *work, const PnMeasuring *measuring, PnJob *job, GError **error) {
  const PnTerm *term = work->term;
  if (work->reward || work->goal || pn_term_reads_level(term) || term->kind == PN_TERM_FLUID_CHANGE)
    return TRUE;
  if (pn_term_has_reward(term))
    work->reward = pn_reward_new(measuring->subject, term, job, error);
  else
    work->goal = pn_net_chain_mark(measuring->subject, term->observable, job, error);
  return work->reward || work->goal;
}

gboolean pn_term_work_observe(PnTermWork *work, const PnMeasuring *measuring, guint index,
                              const PnOccupancy *occupancy, PnJob *job, GError **error) {
  g_autoptr(PnScalars) sum = pn_scalars_new(measuring->subject->arithmetic, 1);
  if (!pn_term_work_prepare(work, measuring, job, error) ||
      !pn_reward_collect(work->reward, measuring->subject, occupancy, pn_at(sum, 0), error))
    return FALSE;
  set_value(work, measuring, index, pn_at(sum, 0));
  if (pn_measuring_needs_digits(measuring, index))
    pn_rare_event_bound_add_reward(&work->rarity, work->reward, pn_measuring_get_process(measuring),
                                   occupancy, measuring->steady);
  /* A second solution can make it again, but not by class. */
  if (index + 1 == measuring->n_times && !measuring->lumped)
    g_clear_pointer(&work->reward, pn_reward_free);
  return pn_job_check(job, error);
}

static gboolean solve_level(PnTermWork *work, const PnMeasuring *measuring, PnJob *job, GError **error) {
  const PnNetChain *subject = measuring->subject;
  const PnObservable *observable = work->term->observable;
  if (work->term->kind != PN_TERM_MEAN)
    return pn_fail(error, PN_ERROR_NO_ANSWER,
                   _("Only P(…) and E(…) can be solved for a level. Try simulation."));
  if (subject->kind != PN_CHAIN_TIME)
    return pn_fail(error, PN_ERROR_INPUT, _("Only the chain “time” has fluid levels."));
  return measuring->steady ? pn_fluid_term_steady(subject->study, observable, work->value, job, error)
                           : pn_fluid_term_transient(subject->study, observable, measuring->times,
                                                     measuring->n_times, work->value, job, error);
}

static gboolean add_up_goal(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  const Reaching *reaching = data;
  g_autoptr(PnScalars) sum = pn_scalars_new(occupancy->probability->arithmetic, 1);
  gboolean possible = FALSE;
  for (guint32 s = 0; s < reaching->measuring->n_states; s++)
    if (reaching->work->goal[s]) {
      pn_scalar_add(pn_at(sum, 0), pn_at(occupancy->probability, s));
      possible = TRUE;
    }
  set_value(reaching->work, reaching->measuring, index, pn_at(sum, 0));
  if (possible && pn_measuring_needs_digits(reaching->measuring, index))
    pn_rare_event_bound_add_probability(&reaching->work->rarity, sum->real[0]);
  return TRUE;
}

/* `stopped` stays in the goal. Sets `truncation` to what a second run should have. */
static gboolean follow_goal(PnTermWork *work, const PnMeasuring *measuring, const PnProcess *stopped,
                            double *truncation, PnAccuracy *accuracy, PnJob *job, GError **error) {
  PnAccuracy own = {0};
  work->rarity = (PnRareEventBound){0};
  if (!pn_transient_of_process_finely(stopped, *truncation, measuring->times, measuring->n_times, add_up_goal,
                                      &(Reaching){work, measuring}, &own, job, error))
    return FALSE;
  work->doubt = pn_rare_event_bound_find_doubt(&work->rarity, &own);
  *truncation = pn_rare_event_bound_find_truncation(&work->rarity, &own);
  pn_accuracy_merge(accuracy, &own);
  return TRUE;
}

static gboolean solve_reached_by(PnTermWork *work, const PnMeasuring *measuring, PnAccuracy *accuracy,
                                 PnJob *job, GError **error) {
  g_autoptr(PnProcess) stopped =
      pn_process_stop(pn_measuring_get_process(measuring), work->goal, measuring->n_states, job, error);
  double truncation = PN_USUAL_TRUNCATION;
  if (!stopped || !follow_goal(work, measuring, stopped, &truncation, accuracy, job, error))
    return FALSE;
  GError *failure = NULL;
  return isinf(truncation) || follow_goal(work, measuring, stopped, &truncation, accuracy, job, &failure) ||
         pn_rare_event_bound_give_up(failure, job, error);
}

static gboolean solve_reached(PnTermWork *work, const PnMeasuring *measuring, PnAccuracy *accuracy,
                              PnJob *job, GError **error) {
  if (!measuring->steady)
    return solve_reached_by(work, measuring, accuracy, job, error);
  const PnProcess *process = pn_measuring_get_process(measuring);
  g_autoptr(PnScalars) chance = pn_scalars_new(measuring->subject->arithmetic, 1);
  if (!pn_first_passage_find_chance(process, work->goal, measuring->n_states, pn_at(chance, 0), accuracy, job,
                                    error))
    return FALSE;
  set_value(work, measuring, 0, pn_at(chance, 0));
  return TRUE;
}

/* The terms that do not depend on the time are fractions even where a transient is not. */
static gboolean solve_constant(PnTermWork *work, const PnMeasuring *measuring, PnAccuracy *accuracy,
                               PnJob *job, GError **error) {
  const PnTerm *term = work->term;
  const PnNetChain *subject = measuring->subject;
  const PnProcess *process = pn_measuring_get_process(measuring);
  guint32 n_states = measuring->n_states;
  if (measuring->options.exact && subject->arithmetic != PN_FRACTIONS) {
    if (!(subject = pn_study_get_net_chain(subject->study, subject->kind, PN_FRACTIONS, job, error)))
      return FALSE;
    process = subject->process;
    n_states = subject->n_states;
    g_clear_pointer(&work->goal, g_free);
    if (!pn_term_work_prepare(work, measuring, job, error))
      return FALSE;
  }
  g_autoptr(PnScalars) value = pn_scalars_new(subject->arithmetic, 1);
  double endless = 0;
  gboolean sure = TRUE;
  if (!(term->kind == PN_TERM_FLUID_CHANGE
            ? pn_fluid_change_find(subject, term->fluid_place, term->n_firings, pn_at(value, 0), &endless,
                                   job, error)
            : pn_first_passage_find_time(process, work->goal, n_states, pn_at(value, 0), &sure, accuracy, job,
                                         error)))
    return FALSE;
  set_constant(work, measuring, pn_at(value, 0), sure ? endless : INFINITY);
  return TRUE;
}

gboolean pn_term_work_solve(PnTermWork *work, const PnMeasuring *measuring, PnAccuracy *accuracy, PnJob *job,
                            GError **error) {
  if (pn_term_reads_level(work->term)) {
    gboolean solved = solve_level(work, measuring, job, error);
    accuracy->methods |= solved ? PN_METHOD_LEVELS : 0;
    return solved;
  }
  if (!pn_term_work_prepare(work, measuring, job, error))
    return FALSE;
  return work->term->kind == PN_TERM_REACHED ? solve_reached(work, measuring, accuracy, job, error)
                                             : solve_constant(work, measuring, accuracy, job, error);
}

void pn_term_work_clear(PnTermWork *work) {
  pn_reward_free(work->reward);
  g_free(work->goal);
  g_free(work->value);
  pn_scalars_free(work->exact);
}
