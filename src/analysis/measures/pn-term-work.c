#include "analysis/measures/pn-term-work.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

void pn_term_work_set_value(PnTermWork *work, guint index, PnScalar value) {
  work->value[index] = pn_scalar_to_double(value);
  if (value.arithmetic != PN_FRACTIONS)
    return;
  if (!work->exact)
    work->exact = pn_scalars_new(PN_FRACTIONS, work->question->n_times);
  pn_scalar_set(pn_at(work->exact, index), value);
}

gboolean pn_term_work_is_linear(const PnTermWork *work) {
  const PnTermClass *class = work->term->class;
  return class->reward && !class->steady && !class->transient && !work->term->reads_level;
}

gboolean pn_term_work_prepare(PnTermWork *work, PnJob *job, GError **error) {
  const PnTerm *term = work->term;
  const PnNetChain *subject = work->question->subject;
  if (term->reads_level)
    return TRUE;
  if (term->class->reward && !work->reward &&
      !(pn_scalars_reserve(subject->arithmetic, 2.0 * subject->n_states, job, error) &&
        (work->reward = term->class->reward(term, subject, job, error))))
    return FALSE;
  for (guint i = 0; i < PN_MAX_TERM_ARGUMENTS && !pn_term_work_is_linear(work); i++)
    if (term->observables[i] && pn_observable_is_condition(term->observables[i]) && !work->holds[i] &&
        !(work->holds[i] = pn_net_chain_mark(subject, term->observables[i], job, error)))
      return FALSE;
  return TRUE;
}

gboolean pn_term_work_observe(PnTermWork *work, guint index, const PnOccupancy *occupancy, PnJob *job,
                              GError **error) {
  const PnQuestion *question = work->question;
  g_autoptr(PnScalars) sum = pn_scalars_new(question->subject->arithmetic, 1);
  if (!pn_term_work_prepare(work, job, error) ||
      !pn_reward_collect(work->reward, question->subject, occupancy, pn_at(sum, 0), error))
    return FALSE;
  pn_term_work_set_value(work, index, pn_at(sum, 0));
  if (pn_question_needs_digits(question, index))
    pn_rare_event_bound_add_reward(&work->rarity, work->reward, question->process, occupancy,
                                   question->steady);
  /* A second solution can make it again, but not by class. */
  if (index + 1 == question->n_times && question->process == question->subject->process)
    g_clear_pointer(&work->reward, pn_reward_free);
  return pn_job_check(job, error);
}

static void forget_states(PnTermWork *work) {
  g_clear_pointer(&work->reward, pn_reward_free);
  for (guint i = 0; i < PN_MAX_TERM_ARGUMENTS; i++)
    g_clear_pointer(&work->holds[i], g_free);
}

/* Such a term is a fraction even where a transient is not. It then gets a chain of its own, unlumped. */
static gboolean solve_timeless(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnQuestion *asked = work->question;
  PnQuestion own = *asked;
  if (own.exact && own.subject->arithmetic != PN_FRACTIONS) {
    if (!(own.subject =
              pn_study_get_net_chain(own.subject->study, own.subject->kind, PN_FRACTIONS, job, error)))
      return FALSE;
    own.process = own.subject->process;
    own.n_states = own.subject->n_states;
    forget_states(work);
  }
  work->question = &own;
  gboolean solved =
      pn_term_work_prepare(work, job, error) && work->term->class->steady(work, accuracy, job, error);
  work->question = asked;
  for (guint i = 1; i < asked->n_times; i++) {
    work->value[i] = work->value[0];
    if (work->exact)
      pn_scalar_set(pn_at(work->exact, i), pn_at(work->exact, 0));
  }
  return solved;
}

gboolean pn_term_work_solve(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnTerm *term = work->term;
  const PnTermClass *class = term->class;
  if (term->reads_level)
    return class->levels ? class->levels(work, accuracy, job, error)
                         : pn_fail(error, PN_ERROR_NO_ANSWER,
                                   _("Only P(…) and E(…) can be solved for a level. Try simulation."));
  PnTermSolver solve = work->question->steady || class->is_timeless ? class->steady : class->transient;
  if (!solve)
    return pn_fail(error, PN_ERROR_NO_ANSWER, _("The term %s(…) cannot be solved here. Try simulation."),
                   term->name);
  return class->is_timeless ? solve_timeless(work, accuracy, job, error)
                            : pn_term_work_prepare(work, job, error) && solve(work, accuracy, job, error);
}

void pn_term_work_clear(PnTermWork *work) {
  forget_states(work);
  g_free(work->value);
  pn_scalars_free(work->exact);
}
