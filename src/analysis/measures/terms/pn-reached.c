#include "analysis/measures/pn-term-work.h"
#include "markov/steady/pn-first-passage.h"
#include "markov/transient/pn-transient-solver.h"
#include "simulate/rewards/pn-passages.h"

static gboolean solve_ever(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnQuestion *question = work->question;
  g_autoptr(PnScalars) chance = pn_scalars_new(question->subject->arithmetic, 1);
  if (!pn_first_passage_find_chance(question->process, work->holds[0], question->n_states, pn_at(chance, 0),
                                    accuracy, job, error))
    return FALSE;
  pn_term_work_set_value(work, 0, pn_at(chance, 0));
  return TRUE;
}

static gboolean add_up_goal(guint index, const PnOccupancy *occupancy, gpointer data, GError **error) {
  PnTermWork *work = data;
  g_autoptr(PnScalars) sum = pn_scalars_new(occupancy->probability->arithmetic, 1);
  gboolean possible = FALSE;
  for (guint32 s = 0; s < work->question->n_states; s++)
    if (work->holds[0][s]) {
      pn_scalar_add(pn_at(sum, 0), pn_at(occupancy->probability, s));
      possible = TRUE;
    }
  pn_term_work_set_value(work, index, pn_at(sum, 0));
  if (possible && pn_question_needs_digits(work->question, index))
    pn_rare_event_bound_add_probability(&work->rarity, sum->real[0]);
  return TRUE;
}

/* `stopped` stays in the goal. Sets `truncation` to what a second run should have. */
static gboolean follow_goal(PnTermWork *work, const PnProcess *stopped, double *truncation,
                            PnAccuracy *accuracy, PnJob *job, GError **error) {
  PnAccuracy own = {0};
  work->rarity = (PnRareEventBound){0};
  if (!pn_transient_of_process_finely(stopped, *truncation, work->question->times, work->question->n_times,
                                      add_up_goal, work, &own, job, error))
    return FALSE;
  work->doubt = pn_rare_event_bound_find_doubt(&work->rarity, &own);
  *truncation = pn_rare_event_bound_find_truncation(&work->rarity, &own);
  pn_accuracy_merge(accuracy, &own);
  return TRUE;
}

static gboolean solve_by_times(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_autoptr(PnProcess) stopped =
      pn_process_stop(work->question->process, work->holds[0], work->question->n_states, job, error);
  double truncation = PN_USUAL_TRUNCATION;
  if (!stopped || !follow_goal(work, stopped, &truncation, accuracy, job, error))
    return FALSE;
  GError *failure = NULL;
  return isinf(truncation) || follow_goal(work, stopped, &truncation, accuracy, job, &failure) ||
         pn_rare_event_bound_give_up(failure, job, error);
}

static double has_held(const PnPassage *passage, double time) {
  return passage->decided || isfinite(time) ? isfinite(passage->value) && passage->value <= time : NAN;
}

static PnMeter meter(const PnTerm *term) {
  return (PnMeter){.enter = pn_passage_look_for, .read = has_held, .data = term->observables[0]};
}

const PnTermClass pn_term_reached = {
    .example = "reached(#p > 0)",
    .help = "the probability that the condition ever holds; in a transient, that it has held by that time",
    .range = {0, 1},
    .steady = solve_ever,
    .transient = solve_by_times,
    .meter = meter,
    .exports.label = TRUE};
