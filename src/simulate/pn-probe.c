#include "simulate/pn-probe.h"

#include "simulate/pn-counter.h"
#include "simulate/pn-gauge.h"

#include <math.h>

struct PnProbe {
  const PnTerm *const *terms;
  guint n_terms;
  gboolean continuous;
  PnCounter *counter; /* these two are NULL if no term counts */
  PnSimulator *scout;
};

PnProbe *pn_probe_new(const PnCompiled *net, const PnTerm *const *terms, guint n_terms) {
  PnProbe *self = g_new0(PnProbe, 1);
  *self = (PnProbe){terms, n_terms, net->timing == PN_TIMING_CONTINUOUS, pn_counter_new(net, terms, n_terms),
                    NULL};
  if (self->counter)
    self->scout = pn_simulator_new(net);
  return self;
}

void pn_probe_free(PnProbe *probe) {
  g_clear_pointer(&probe->counter, pn_counter_free);
  pn_simulator_free(probe->scout);
  g_free(probe);
}

static gboolean count_firing(PnProbe *self, GError **error) {
  return pn_counter_leave(self->counter, self->scout, error) &&
         pn_simulator_advance(self->scout, NULL, error) &&
         pn_counter_arrive(self->counter, self->scout, &pn_simulator_get_stretch(self->scout)->fired, error);
}

static gboolean look_ahead(PnProbe *self, const PnSimulator *source, GError **error) {
  const PnStretch *stretch = pn_simulator_get_stretch(self->scout);
  gboolean fires = stretch->fires;
  pn_counter_reset(self->counter);
  if (!pn_counter_dwell(self->counter, self->scout, 0, 0, error) || (fires && !count_firing(self, error)))
    return FALSE;
  if (fires && self->continuous)
    pn_counter_expect(self->counter, source);
  while (stretch->vanishing)
    if (!count_firing(self, error))
      return FALSE;
  while (stretch->rate > 0 && pn_counter_is_pending(self->counter)) {
    fires = stretch->fires;
    if (!pn_simulator_advance(self->scout, NULL, error))
      return FALSE;
    if (fires)
      pn_counter_follow(self->counter, &stretch->fired);
  }
  return TRUE;
}

gboolean pn_probe_read(PnProbe *probe, const PnSimulator *simulator, double time, PnRandom random,
                       double *values, GError **error) {
  const PnStretch *stretch = pn_simulator_get_stretch(simulator);
  gboolean whole = TRUE;
  for (guint i = 0; i < probe->n_terms; i++) {
    if (probe->terms[i]->kind == PN_TERM_MEAN &&
        !pn_gauge_read(probe->terms[i]->observable, simulator, time - stretch->time, &values[i],
                       whole ? error : NULL)) {
      values[i] = NAN;
      whole = FALSE;
    }
  }
  if (!probe->counter)
    return whole;
  GError **first = whole ? error : NULL;
  if (pn_simulator_branch(probe->scout, simulator, time, random, first) &&
      look_ahead(probe, simulator, first)) {
    pn_counter_read(probe->counter, stretch->rate, values);
    return whole;
  }
  for (guint i = 0; i < probe->n_terms; i++)
    if (probe->terms[i]->kind != PN_TERM_MEAN)
      values[i] = NAN;
  return FALSE;
}
