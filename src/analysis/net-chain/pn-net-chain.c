#include "analysis/net-chain/pn-net-chain.h"

#include "analysis/pn-views.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>

static PnClock choose_clock(PnChainKind kind, PnTiming timing) {
  gboolean continuous = timing == PN_TIMING_CONTINUOUS;
  switch (kind) {
  case PN_CHAIN_TIME:
    return continuous ? PN_CLOCK_RATES : PN_CLOCK_TICKS;
  case PN_CHAIN_EMBEDDED:
    return continuous ? PN_CLOCK_JUMPS : PN_CLOCK_MOVES;
  case PN_CHAIN_DTMC:
    return PN_CLOCK_JUMPS;
  default:
    return PN_CLOCK_VISIBLE;
  }
}

gboolean pn_study_get_chain(PnStudy *study, PnChainKind kind, PnChain *chain, PnJob *job, GError **error) {
  PnTiming timing = pn_net_get_timing(pn_study_get_net(study));
  if (!pn_chain_kind_require(kind, timing, error))
    return FALSE;
  PnGraph *graph =
      pn_study_get_view(study, kind == PN_CHAIN_VISIBLE ? PN_VIEW_VISIBLE : PN_VIEW_RAW, job, error);
  const PnCompiled *net = graph ? pn_study_get_compiled(study, job, error) : NULL;
  *chain = (PnChain){graph, choose_clock(kind, timing), net};
  return net != NULL;
}

static void subject_free(gpointer data) {
  PnNetChain *subject = data;
  pn_rates_free(subject->weights);
  pn_process_free(subject->process);
  g_free(subject);
}

static gpointer make_subject(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  PnNetChain subject = *(const PnNetChain *)data;
  if (!pn_study_get_chain(study, subject.kind, &subject.chain, job, error) ||
      !(subject.space = pn_study_get_space(study, job, error)) ||
      !(subject.process = pn_process_new(&subject.chain, subject.arithmetic, job, error)))
    return NULL;
  subject.net = subject.chain.net;
  subject.rows = pn_graph_get_rows(subject.chain.graph);
  subject.n_states = subject.rows->n_states;
  subject.weights = pn_rates_of_graph(subject.chain.graph, subject.arithmetic, NULL);
  return g_memdup2(&subject, sizeof subject);
}

const PnNetChain *pn_study_get_net_chain(PnStudy *study, PnChainKind kind, PnArithmetic arithmetic,
                                         PnJob *job, GError **error) {
  g_autofree char *key = g_strdup_printf("chain %d %d", kind, arithmetic);
  PnNetChain wanted = {study, .kind = kind, .arithmetic = arithmetic};
  return pn_study_remember(study, key, make_subject, &wanted, subject_free, job, error);
}

gboolean pn_net_chain_require_steady(const PnNetChain *subject, PnJob *job, GError **error) {
  if (pn_net_chain_rescales(subject))
    return pn_chain_check_traps(&subject->chain, job, error);
  guint32 lost = PN_NO_STATE;
  if (subject->kind == PN_CHAIN_VISIBLE && !pn_study_find_lost_mass(subject->study, &lost, job, error))
    return FALSE;
  if (lost == PN_NO_STATE)
    return TRUE;
  g_autofree char *marking = pn_space_describe(subject->space, lost, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("The visible chain loses mass, so it has no steady state: the marking %s is dead or in a "
                   "silent loop."),
                 marking);
}

static gpointer solve(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const PnNetChain *subject = data;
  return pn_net_chain_require_steady(subject, job, error)
             ? pn_long_run_of_process(subject->process, job, error)
             : NULL;
}

const PnLongRun *pn_net_chain_get_steady(const PnNetChain *subject, PnJob *job, GError **error) {
  g_autofree char *key = g_strdup_printf("steady %d %d", subject->kind, subject->arithmetic);
  return pn_study_remember(subject->study, key, solve, subject, (GDestroyNotify)pn_long_run_free, job, error);
}

const double *pn_study_get_steady(PnStudy *study, PnChainKind kind, PnJob *job, GError **error) {
  const PnNetChain *subject = pn_study_get_net_chain(study, kind, PN_DOUBLES, job, error);
  const PnLongRun *run = subject ? pn_net_chain_get_steady(subject, job, error) : NULL;
  return run ? run->probability : NULL;
}

void pn_net_chain_rescale(const PnNetChain *subject, guint32 state, PnScalar value, PnScalar scratch) {
  pn_rates_sum_row(subject->weights, state, subject->chain.clock != PN_CLOCK_MOVES, scratch);
  if (!pn_scalar_is_zero(scratch))
    pn_scalar_divide(value, scratch);
}

PnCell pn_cell_scalar(PnScalar value) {
  return value.arithmetic == PN_FRACTIONS ? pn_cell_exact(value.exact) : pn_cell_number(*value.real);
}
