#include "analysis/measures/pn-term-work.h"
#include "markov/steady/pn-first-passage.h"
#include "simulate/rewards/pn-passages.h"

static gboolean solve(PnTermWork *work, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnQuestion *question = work->question;
  g_autoptr(PnScalars) time = pn_scalars_new(question->subject->arithmetic, 1);
  gboolean sure = TRUE;
  if (!pn_first_passage_find_time(question->process, work->holds[0], question->n_states, pn_at(time, 0),
                                  &sure, accuracy, job, error))
    return FALSE;
  if (sure)
    pn_term_work_set_value(work, 0, pn_at(time, 0));
  else
    work->value[0] = INFINITY;
  return TRUE;
}

static PnMeter meter(const PnTerm *term) {
  return (PnMeter){.enter = pn_passage_look_for, .data = term->observables[0]};
}

const PnTermClass pn_term_time_until = {.example = "time_until(#p > 0)",
                                        .help =
                                            "the mean time from the start until the condition first holds",
                                        .range = {0, INFINITY},
                                        .is_timeless = TRUE,
                                        .steady = solve,
                                        .meter = meter,
                                        .exports = {.label = TRUE, .time = TRUE}};
