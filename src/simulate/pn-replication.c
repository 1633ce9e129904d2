#include "simulate/pn-replication.h"

#include "simulate/rewards/pn-impulse-rewards.h"
#include "simulate/rewards/pn-instant-rewards.h"
#include "simulate/rewards/pn-passages.h"
#include "simulate/rewards/pn-rate-rewards.h"

#include <math.h>

/* Events between pulses. A step or a piece of a level may take a thousand times as long as a firing. */
#define QUICK_PULSE 1024
#define SLOW_PULSE 8

struct PnReplicator {
  const PnReplicationPlan *plan;
  PnSimulator *simulator;
  const PnStretch *stretch;
  PnPassages *passages;
  PnRateRewards *integrator; /* under `steady` */
  PnImpulseRewards *counter; /* under `steady`, if some term counts */
  PnInstantRewards *probe;   /* otherwise */
  PnInstantRewards *follower;
  gboolean only_passages, has_traces, has_moves;
  PnPulseFunc pulse;
  gpointer data;
  guint pulse_interval, until_pulse;

  guint64 *firings; /* by transition */

  guint64 run;
  gboolean averaging, passages_open;
  double dwelt; /* how far into the stretch the averages have come */
  PnReplicationOutcome outcome;
};

PnReplicator *pn_replicator_new(const PnReplicationPlan *plan, PnPulseFunc pulse, gpointer data) {
  const PnCompiled *net = plan->net;
  PnReplicator *self = g_new0(PnReplicator, 1);
  self->plan = plan;
  self->simulator = pn_simulator_new(net);
  self->stretch = pn_simulator_get_stretch(self->simulator);
  self->passages = pn_passages_new(plan->meters, plan->n_terms, self->simulator);
  self->follower = pn_instant_rewards_new(net, plan->meters, plan->n_followed);
  if (plan->steady) {
    self->integrator = pn_rate_rewards_new(net, plan->meters, plan->n_terms, self->simulator);
    self->counter = pn_impulse_rewards_new(net, plan->meters, plan->n_terms);
  } else {
    self->probe = pn_instant_rewards_new(net, plan->meters, plan->n_terms);
  }
  self->firings = g_new0(guint64, net->n_transitions + 1);
  self->pulse = pulse;
  self->data = data;
  self->pulse_interval = net->timing == PN_TIMING_CONTINUOUS ? QUICK_PULSE : SLOW_PULSE;
  self->only_passages = plan->n_histograms == 0;
  for (guint i = 0; i < plan->n_terms; i++) {
    const PnMeter *meter = &plan->meters[i];
    self->only_passages &= meter->enter != NULL;
    self->has_traces |= meter->start != NULL;
    self->has_moves |= meter->after != NULL;
    if (meter->reads_level)
      self->pulse_interval = SLOW_PULSE;
  }
  self->outcome = (PnReplicationOutcome){
      .values = g_new0(double, plan->n_terms + 1),
      .trends = g_new0(double, plan->n_terms + 1),
      .extremes = g_new0(double, plan->n_terms + 1),
      .course = g_new0(double, (gsize)plan->n_times * plan->n_followed + 1),
      .histograms = g_new0(PnHistogram, plan->n_histograms),
      .highest = g_new0(double, plan->n_histograms),
  };
  return self;
}

void pn_replicator_free(PnReplicator *replicator) {
  if (!replicator)
    return;
  g_clear_pointer(&replicator->integrator, pn_rate_rewards_free);
  g_clear_pointer(&replicator->counter, pn_impulse_rewards_free);
  g_clear_pointer(&replicator->probe, pn_instant_rewards_free);
  pn_instant_rewards_free(replicator->follower);
  pn_passages_free(replicator->passages);
  pn_simulator_free(replicator->simulator);
  g_free(replicator->firings);
  g_free(replicator->outcome.values);
  g_free(replicator->outcome.trends);
  g_free(replicator->outcome.extremes);
  g_free(replicator->outcome.course);
  g_free(replicator->outcome.histograms);
  g_free(replicator->outcome.highest);
  g_free(replicator);
}

static void add_levels(PnReplicator *self, double from, double to, double weight) {
  for (guint q = 0; q < self->plan->n_histograms; q++) {
    double first = pn_simulator_get_level(self->simulator, q, from);
    double last = pn_simulator_get_level(self->simulator, q, to);
    pn_histogram_add(&self->outcome.histograms[q], first, last, weight);
    self->outcome.highest[q] = fmax(self->outcome.highest[q], fmax(first, last));
  }
}

static inline gboolean dwell(PnReplicator *self, double to, GError **error) {
  double from = self->dwelt;
  if (!(to > from))
    return TRUE;
  self->dwelt = to;
  add_levels(self, from, to, to - from);
  return pn_rate_rewards_dwell(self->integrator, from, to, error) &&
         (!self->has_traces || pn_impulse_rewards_dwell(self->counter, self->simulator, from, to, error));
}

static inline gboolean pass_event(PnReplicator *self, GError **error) {
  gboolean fires = self->stretch->fires, counts = self->averaging && fires && self->counter;
  if ((self->averaging && !dwell(self, self->stretch->span, error)) ||
      (counts && self->has_moves && !pn_impulse_rewards_leave(self->counter, self->simulator, error)) ||
      !pn_simulator_advance(self->simulator, NULL, error) ||
      (counts && !pn_impulse_rewards_arrive(self->counter, self->simulator, &self->stretch->fired, error)) ||
      (self->passages_open && !pn_passages_enter(self->passages, &self->passages_open, error)))
    return FALSE;
  self->dwelt = 0;
  for (guint k = 0; k < self->stretch->fired.n; k++)
    self->firings[self->stretch->fired.transitions[k]]++;
  if (self->averaging)
    pn_rate_rewards_arrive(self->integrator);
  if (G_LIKELY(self->until_pulse-- > 0))
    return TRUE;
  self->until_pulse = self->pulse_interval;
  return self->pulse(self->stretch->time < self->plan->until ? self->stretch->time / self->plan->until : 1,
                     self->data, error);
}

/* The empty ticks of a dead marking matter only to averages. */
static inline gboolean is_spent(const PnReplicator *self) {
  return (self->only_passages && !self->passages_open) ||
         (self->stretch->dead && self->stretch->fires && !self->plan->steady);
}

static gboolean pass_events(PnReplicator *self, double time, GError **error) {
  while (self->stretch->next <= time && !is_spent(self))
    if (!pass_event(self, error))
      return FALSE;
  return TRUE;
}

static gboolean take_reading(PnReplicator *self, PnInstantRewards *probe, guint n_terms, double time,
                             double *values, GError **error) {
  guint64 branch;
  memcpy(&branch, &time, sizeof branch);
  gboolean whole = pn_instant_rewards_read(
      probe, self->simulator, time, pn_random_stream(self->plan->seed, self->run, ~branch), values, error);
  pn_passages_read(self->passages, n_terms, time, FALSE, values);
  return whole;
}

/* Up to `time`, with the readings from number `*n_read` that are due by then. */
static gboolean go_to(PnReplicator *self, double time, guint *n_read, GError **error) {
  const PnReplicationPlan *plan = self->plan;
  for (; *n_read < plan->n_times && plan->times[*n_read] <= time; (*n_read)++) {
    double at = plan->times[*n_read], *values = self->outcome.course + (gsize)*n_read * plan->n_followed;
    if (!pass_events(self, at, error) ||
        (!take_reading(self, self->follower, plan->n_followed, at, values, plan->gaps ? NULL : error) &&
         !plan->gaps))
      return FALSE;
  }
  if (!pass_events(self, time, error))
    return FALSE;
  return !self->averaging || dwell(self, time - self->stretch->time, error);
}

/* A trace that began before the end is followed past it, and so is a passage that will soon be decided. */
static gboolean finish(PnReplicator *self, GError **error) {
  self->averaging = FALSE;
  while (pn_passages_want_more(self->passages) ||
         (self->counter && self->stretch->rate > 0 && pn_impulse_rewards_is_pending(self->counter))) {
    gboolean fires = self->stretch->fires;
    if (!pass_event(self, error))
      return FALSE;
    if (fires && self->counter)
      pn_impulse_rewards_follow(self->counter, &self->stretch->fired);
  }
  return TRUE;
}

static void read_totals(const PnReplicator *self, double length, double *totals) {
  pn_rate_rewards_read(self->integrator, length, totals);
  if (self->counter)
    pn_impulse_rewards_read(self->counter, 1, totals);
}

static gboolean average(PnReplicator *self, GError **error) {
  const PnReplicationPlan *plan = self->plan;
  double *values = self->outcome.values, *trends = self->outcome.trends;
  double length = plan->until - plan->warmup;
  double half = plan->net->timing == PN_TIMING_CONTINUOUS ? length / 2 : floor(length / 2);
  guint n_read = 0;
  if (!go_to(self, plan->warmup, &n_read, error))
    return FALSE;
  self->averaging = !self->only_passages;
  self->dwelt = plan->warmup - self->stretch->time;
  pn_rate_rewards_begin(self->integrator);
  if (self->counter)
    pn_impulse_rewards_reset(self->counter);
  if (!go_to(self, plan->warmup + half, &n_read, error))
    return FALSE;
  read_totals(self, half, trends);
  if (!go_to(self, plan->until, &n_read, error) || !finish(self, error))
    return FALSE;
  read_totals(self, length, values);
  for (guint i = 0; i < plan->n_terms; i++) {
    gboolean halved = half > 0 && !plan->meters[i].start && !plan->meters[i].enter;
    trends[i] = halved ? (values[i] - trends[i]) / (length - half) - trends[i] / half : 0;
    values[i] /= length;
    self->outcome.extremes[i] = pn_rate_rewards_get_extreme(self->integrator, i);
  }
  return TRUE;
}

static gboolean sample(PnReplicator *self, GError **error) {
  guint n_read = 0;
  if (!go_to(self, self->plan->until, &n_read, error) ||
      !take_reading(self, self->probe, self->plan->n_terms, self->plan->until, self->outcome.values, error))
    return FALSE;
  for (guint i = 0; i < self->plan->n_terms; i++)
    self->outcome.extremes[i] = fabs(self->outcome.values[i]);
  double elapsed = self->plan->until - self->stretch->time;
  add_levels(self, elapsed, elapsed, 1);
  return finish(self, error);
}

const PnReplicationOutcome *pn_replicator_run(PnReplicator *replicator, guint64 run, GError **error) {
  const PnReplicationPlan *plan = replicator->plan;
  PnReplicationOutcome *outcome = &replicator->outcome;
  replicator->run = run;
  replicator->averaging = FALSE;
  for (guint q = 0; q < plan->n_histograms; q++) {
    outcome->histograms[q] = (PnHistogram){plan->tops[q], plan->net->fluid_places[q].capacity};
    outcome->highest[q] = 0;
  }
  pn_passages_reset(replicator->passages);
  if (!pn_simulator_start(replicator->simulator, pn_random_stream(plan->seed, run, 0), error) ||
      !pn_passages_enter(replicator->passages, &replicator->passages_open, error) ||
      !(plan->steady ? average(replicator, error) : sample(replicator, error)))
    return NULL;
  pn_passages_read(replicator->passages, plan->n_terms, plan->steady ? INFINITY : plan->until, !plan->steady,
                   outcome->values);
  for (guint k = 0; k < plan->n_times; k++)
    pn_passages_read(replicator->passages, plan->n_followed, plan->times[k], TRUE,
                     outcome->course + (gsize)k * plan->n_followed);
  return outcome;
}

const guint64 *pn_replicator_get_firings(const PnReplicator *replicator) {
  return replicator->firings;
}

const double *pn_replicator_get_peaks(const PnReplicator *replicator) {
  return pn_simulator_get_peaks(replicator->simulator);
}
