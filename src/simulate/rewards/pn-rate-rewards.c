#include "simulate/rewards/pn-rate-rewards.h"

#include "simulate/engine/pn-adjacency.h"
#include "simulate/rewards/pn-stretch-reward.h"

#include <math.h>

/* The stopwatch starts anew before a stay that is less than this share of its carry. */
#define RESOLUTION 1e-7

/* A sum of durations, and what rounding has left out of it (Dekker's two-sum). */
typedef struct {
  double sum, carry;
} Stopwatch;

/* A piecewise constant function, integrated up to its last change. */
typedef struct {
  double area, value;
  Stopwatch since;
} Stairs;

struct PnRateRewards {
  const PnCompiled *net;
  const PnMeter *meters;
  guint n_meters;
  const PnSimulator *simulator;
  const PnStretch *stretch;
  Stopwatch now;
  Stairs one;          /* the constant, whose area is the time that has passed */
  Stairs *tokens;      /* by place, which serves every E(#p) */
  Stairs *stairs;      /* by meter */
  double *extremes;    /* by meter */
  PnAdjacency readers; /* meters, by place */
  guint8 *is_stale;
  guint32 *stale, *sloping;
  guint n_stale, n_sloping;
};

static gboolean is_stepped(const PnMeter *meter) {
  return meter->rate && !meter->reads_level && pn_observable_get_place(meter->rate) < 0;
}

PnRateRewards *pn_rate_rewards_new(const PnCompiled *net, const PnMeter *meters, guint n_meters,
                                   const PnSimulator *simulator) {
  PnRateRewards *self = g_new0(PnRateRewards, 1);
  *self = (PnRateRewards){net, meters, n_meters, simulator, pn_simulator_get_stretch(simulator)};
  self->tokens = g_new0(Stairs, net->n_places);
  self->stairs = g_new0(Stairs, n_meters);
  self->extremes = g_new0(double, n_meters);
  self->is_stale = g_new0(guint8, n_meters);
  self->stale = g_new(guint32, n_meters);
  self->sloping = g_new(guint32, n_meters);
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  for (guint32 i = 0; i < n_meters; i++) {
    if (meters[i].rate && meters[i].reads_level)
      self->sloping[self->n_sloping++] = i;
    for (guint32 p = 0; is_stepped(&meters[i]) && p < net->n_places; p++)
      if (pn_observable_reads_place(meters[i].rate, p))
        pn_adjacency_add_entry(entries, p, i);
  }
  pn_adjacency_init(&self->readers, net->n_places, entries);
  return self;
}

void pn_rate_rewards_free(PnRateRewards *integrator) {
  pn_adjacency_clear(&integrator->readers);
  g_free(integrator->tokens);
  g_free(integrator->stairs);
  g_free(integrator->extremes);
  g_free(integrator->is_stale);
  g_free(integrator->stale);
  g_free(integrator->sloping);
  g_free(integrator);
}

void pn_rate_rewards_begin(PnRateRewards *integrator) {
  integrator->now = (Stopwatch){0};
  integrator->one = (Stairs){0, 1};
  integrator->n_stale = 0;
  for (guint p = 0; p < integrator->net->n_places; p++)
    integrator->tokens[p] = (Stairs){0, integrator->stretch->tokens[p]};
  for (guint32 i = 0; i < integrator->n_meters; i++) {
    integrator->stairs[i] = (Stairs){0};
    integrator->extremes[i] = 0;
    integrator->is_stale[i] = is_stepped(&integrator->meters[i]);
    if (integrator->is_stale[i])
      integrator->stale[integrator->n_stale++] = i;
  }
}

static inline double get_area(const Stairs *stairs, Stopwatch now) {
  return stairs->area + stairs->value * ((now.sum - stairs->since.sum) + (now.carry - stairs->since.carry));
}

static inline void take_step(Stairs *stairs, Stopwatch now, double value) {
  *stairs = (Stairs){get_area(stairs, now), value, now};
}

static void restart(Stairs *stairs, guint n, Stopwatch now) {
  for (guint i = 0; i < n; i++)
    stairs[i] = (Stairs){get_area(&stairs[i], now), stairs[i].value};
}

/* Restarting takes time linear in the net. The carry puts that off until stays are 20 orders of magnitude
 * shorter than the run. */
static inline void pass_time(PnRateRewards *self, double duration) {
  if (G_UNLIKELY(duration < RESOLUTION * fabs(self->now.carry))) {
    restart(&self->one, 1, self->now);
    restart(self->tokens, self->net->n_places, self->now);
    restart(self->stairs, self->n_meters, self->now);
    self->now = (Stopwatch){0};
  }
  double sum = self->now.sum + duration;
  self->now = (Stopwatch){sum, self->now.carry + (duration - (sum - self->now.sum))};
}

gboolean pn_rate_rewards_dwell(PnRateRewards *integrator, double from, double to, GError **error) {
  for (; integrator->n_stale > 0; integrator->n_stale--) {
    guint32 i = integrator->stale[integrator->n_stale - 1];
    double value;
    if (!pn_observable_get_value(integrator->meters[i].rate, integrator->stretch->tokens, &value, error))
      return FALSE;
    if (value != integrator->stairs[i].value) {
      take_step(&integrator->stairs[i], integrator->now, value);
      integrator->extremes[i] = MAX(integrator->extremes[i], fabs(value));
    }
    integrator->is_stale[i] = FALSE;
  }
  pass_time(integrator, to - from);
  for (guint k = 0; k < integrator->n_sloping; k++) {
    guint32 i = integrator->sloping[k];
    double area;
    if (!pn_stretch_reward_integrate(integrator->meters[i].rate, integrator->simulator, from, to, &area,
                                     error))
      return FALSE;
    integrator->stairs[i].area += area;
  }
  return TRUE;
}

void pn_rate_rewards_arrive(PnRateRewards *integrator) {
  const PnStretch *stretch = integrator->stretch;
  const PnAdjacency *readers = &integrator->readers;
  Stopwatch now = integrator->now;
  for (guint k = 0; k < stretch->fired.n; k++) {
    PnIndices writes = integrator->net->transitions[stretch->fired.transitions[k]].writes;
    for (guint e = 0; e < writes.n; e++) {
      guint32 p = writes.items[e];
      take_step(&integrator->tokens[p], now, stretch->tokens[p]);
      for (guint r = readers->first[p], end = readers->first[p + 1]; r < end; r++) {
        guint32 i = readers->items[r];
        if (!integrator->is_stale[i])
          integrator->stale[integrator->n_stale++] = i;
        integrator->is_stale[i] = TRUE;
      }
    }
  }
}

void pn_rate_rewards_read(const PnRateRewards *integrator, double length, double *values) {
  double passed = get_area(&integrator->one, integrator->now);
  for (guint i = 0; i < integrator->n_meters; i++) {
    if (!integrator->meters[i].rate)
      continue;
    int place = pn_observable_get_place(integrator->meters[i].rate);
    const Stairs *stairs = place < 0 ? &integrator->stairs[i] : &integrator->tokens[place];
    values[i] = get_area(stairs, integrator->now) / passed * length;
  }
}

double pn_rate_rewards_get_extreme(const PnRateRewards *integrator, guint meter) {
  return integrator->extremes[meter];
}
