#include "simulate/rewards/pn-impulse-rewards.h"

#include "expression/pn-label.h"
#include "simulate/engine/pn-adjacency.h"
#include "simulate/rewards/pn-stretch-reward.h"

/* A meter that must see each firing. */
typedef struct {
  const PnMeter *meter;
  guint index;
  double total;
  double before; /* whether the condition before a move held */
  guint n_steps;
  GStrv *steps;    /* the labels of each step of a trace */
  double *matched; /* the weight of the traces that have come so many steps */
} Watch;

struct PnImpulseRewards {
  const PnCompiled *net;
  const PnMeter *meters;
  guint n_meters;
  double *firings; /* by transition */
  Watch *watches;
  guint n_watches;
  PnAdjacency counted; /* transitions, by meter */
  gboolean has_traces;
};

static gboolean counts_each(const PnMeter *meter) {
  return meter->counted && !meter->once_a_step;
}

static Watch make_watch(const PnMeter *meter, guint index) {
  Watch watch = {meter, index, .n_steps = meter->steps ? g_strv_length(meter->steps) : 0};
  watch.steps = g_new(GStrv, watch.n_steps);
  watch.matched = g_new0(double, watch.n_steps + 1);
  for (guint i = 0; i < watch.n_steps; i++)
    watch.steps[i] = pn_step_split(meter->steps[i]);
  return watch;
}

PnImpulseRewards *pn_impulse_rewards_new(const PnCompiled *net, const PnMeter *meters, guint n_meters) {
  PnImpulseRewards *self = g_new0(PnImpulseRewards, 1);
  *self = (PnImpulseRewards){
      net, meters, n_meters, g_new0(double, net->n_transitions + 1), g_new(Watch, n_meters), 0};
  gboolean needed = FALSE;
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnAdjacencyEntry));
  for (guint i = 0; i < n_meters; i++) {
    const PnMeter *meter = &meters[i];
    if (meter->once_a_step || meter->after || meter->start)
      self->watches[self->n_watches++] = make_watch(meter, i);
    self->has_traces |= meter->start != NULL;
    needed |= meter->counted || self->n_watches > 0;
    for (guint32 t = 0; counts_each(meter) && t < net->n_transitions; t++)
      if (meter->counted[t])
        pn_adjacency_add_entry(entries, i, t);
  }
  pn_adjacency_init(&self->counted, n_meters, entries);
  if (!needed)
    g_clear_pointer(&self, pn_impulse_rewards_free);
  return self;
}

void pn_impulse_rewards_free(PnImpulseRewards *counter) {
  for (guint w = 0; w < counter->n_watches; w++) {
    for (guint i = 0; i < counter->watches[w].n_steps; i++)
      g_strfreev(counter->watches[w].steps[i]);
    g_free(counter->watches[w].steps);
    g_free(counter->watches[w].matched);
  }
  pn_adjacency_clear(&counter->counted);
  g_free(counter->watches);
  g_free(counter->firings);
  g_free(counter);
}

void pn_impulse_rewards_reset(PnImpulseRewards *counter) {
  memset(counter->firings, 0, counter->net->n_transitions * sizeof(double));
  for (guint w = 0; w < counter->n_watches; w++) {
    Watch *watch = &counter->watches[w];
    watch->total = 0;
    memset(watch->matched, 0, (watch->n_steps + 1) * sizeof(double));
  }
}

gboolean pn_impulse_rewards_dwell(PnImpulseRewards *counter, const PnSimulator *simulator, double from,
                                  double to, GError **error) {
  for (guint w = 0; w < counter->n_watches; w++) {
    Watch *watch = &counter->watches[w];
    double weight;
    if (!watch->meter->start)
      continue;
    if (from == to ? !pn_stretch_reward_read(watch->meter->start, simulator, from, &weight, error)
                   : !pn_stretch_reward_integrate(watch->meter->start, simulator, from, to, &weight, error))
      return FALSE;
    watch->matched[0] += weight;
  }
  return TRUE;
}

gboolean pn_impulse_rewards_leave(PnImpulseRewards *counter, const PnSimulator *simulator, GError **error) {
  for (guint w = 0; w < counter->n_watches; w++) {
    Watch *watch = &counter->watches[w];
    if (watch->meter->before &&
        !pn_stretch_reward_read(watch->meter->before, simulator, pn_simulator_get_stretch(simulator)->span,
                                &watch->before, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean has_labels(const PnCompiled *net, const PnStep *step, GStrv labels) {
  if (g_strv_length(labels) != step->n)
    return FALSE;
  for (guint i = 0; i < step->n; i++) {
    int surplus = 0;
    for (guint k = 0; k < step->n; k++)
      surplus += g_str_equal(labels[i], net->transitions[step->transitions[k]].label) -
                 g_str_equal(labels[i], labels[k]);
    if (surplus != 0)
      return FALSE;
  }
  return TRUE;
}

void pn_impulse_rewards_follow(PnImpulseRewards *counter, const PnStep *fired) {
  for (guint w = 0; w < counter->n_watches; w++) {
    Watch *watch = &counter->watches[w];
    for (guint i = watch->n_steps; i-- > 0;) {
      if (watch->matched[i] > 0 && has_labels(counter->net, fired, watch->steps[i]))
        watch->matched[i + 1] += watch->matched[i];
      watch->matched[i] = 0;
    }
  }
}

static gboolean holds_counted(const PnMeter *meter, const PnStep *step) {
  for (guint i = 0; i < step->n; i++)
    if (meter->counted[step->transitions[i]])
      return TRUE;
  return FALSE;
}

G_GNUC_NO_INLINE static gboolean show_watches(PnImpulseRewards *counter, const PnSimulator *simulator,
                                              const PnStep *fired, GError **error) {
  for (guint w = 0; w < counter->n_watches; w++) {
    Watch *watch = &counter->watches[w];
    double counts = 0;
    if (watch->meter->once_a_step)
      counts = holds_counted(watch->meter, fired);
    else if (watch->before != 0 && !pn_stretch_reward_read(watch->meter->after, simulator, 0, &counts, error))
      return FALSE;
    watch->total += counts;
  }
  if (counter->has_traces)
    pn_impulse_rewards_follow(counter, fired);
  return TRUE;
}

gboolean pn_impulse_rewards_arrive(PnImpulseRewards *counter, const PnSimulator *simulator,
                                   const PnStep *fired, GError **error) {
  for (guint i = 0; i < fired->n; i++)
    counter->firings[fired->transitions[i]]++;
  return counter->n_watches == 0 || show_watches(counter, simulator, fired, error);
}

void pn_impulse_rewards_expect(PnImpulseRewards *counter, const PnSimulator *simulator) {
  pn_simulator_get_chances(simulator, counter->firings);
}

gboolean pn_impulse_rewards_is_pending(const PnImpulseRewards *counter) {
  for (guint w = 0; w < counter->n_watches; w++)
    for (guint i = 0; i < counter->watches[w].n_steps; i++)
      if (counter->watches[w].matched[i] > 0)
        return TRUE;
  return FALSE;
}

void pn_impulse_rewards_read(const PnImpulseRewards *counter, double rate, double *values) {
  for (guint i = 0; i < counter->n_meters; i++) {
    if (!counts_each(&counter->meters[i]))
      continue;
    double firings = 0;
    for (guint k = counter->counted.first[i]; k < counter->counted.first[i + 1]; k++)
      firings += counter->firings[counter->counted.items[k]];
    values[i] = rate * firings;
  }
  for (guint w = 0; w < counter->n_watches; w++) {
    const Watch *watch = &counter->watches[w];
    values[watch->index] = watch->meter->start ? watch->matched[watch->n_steps] : rate * watch->total;
  }
}
