#include "analysis/chains/pn-study-chain.h"

#include "analysis/chains/measures/pn-fluid-change.h"
#include "analysis/equivalence/pn-views.h"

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

const double *pn_study_get_steady(PnStudy *study, PnChainKind kind, PnJob *job, GError **error) {
  const PnNetChain *subject = pn_study_get_net_chain(study, kind, PN_DOUBLES, job, error);
  const PnLongRun *run = subject ? pn_net_chain_get_steady(subject, job, error) : NULL;
  return run ? run->probability : NULL;
}

gboolean pn_study_find_fluid_change(PnStudy *study, guint place, guint n_firings, double *value, PnJob *job,
                                    GError **error) {
  const PnNetChain *subject = pn_study_get_net_chain(study, PN_CHAIN_TIME, PN_DOUBLES, job, error);
  g_autoptr(PnScalars) change = pn_scalars_new(PN_DOUBLES, 1);
  double endless;
  if (!subject || !pn_fluid_change_find(subject, place, n_firings, pn_at(change, 0), &endless, job, error))
    return FALSE;
  *value = change->real[0] + endless;
  return TRUE;
}
