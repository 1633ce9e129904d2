#include "simulate/engine/pn-simulator.h"

#include "base/pn-error.h"
#include "simulate/engine/pn-stepper.h"
#include "simulate/engine/pn-trap.h"

#include <glib/gi18n.h>
#include <math.h>

/* A trap is looked for after so many timeless firings, and again whenever their number has doubled. The
 * search gets a small share of the effort that the firings took. */
#define FIRST_TRAP_CHECK 256
#define FIRINGS_PER_SEARCHED 16

/* What a run's future depends on, beside the tokens and levels. */
typedef struct {
  PnRandom random;
  double time;
  double wait; /* until the next firing */
  guint32 timeless;
} RunState;

struct PnSimulator {
  const PnCompiled *net;
  PnRace *race;
  PnStepper *stepper; /* NULL in continuous time */
  RunState run;
  PnEnabled enabled;
  PnStretch stretch;
  double *levels, *slopes;
  double *reversed; /* room for the levels and then the slopes of pn_simulator_look_back() */
  guint32 *fired;
};

PnSimulator *pn_simulator_new(const PnCompiled *net) {
  PnSimulator *self = g_new0(PnSimulator, 1);
  self->net = pn_compiled_ref(net);
  self->race = pn_race_new(net);
  if (net->timing != PN_TIMING_CONTINUOUS)
    self->stepper = pn_stepper_new(net, self->race);
  self->levels = g_new0(double, net->n_fluid_places + 1);
  self->slopes = g_new0(double, net->n_fluid_places + 1);
  self->reversed = g_new0(double, 2 * net->n_fluid_places + 1);
  self->fired = g_new0(guint32, net->n_transitions + 1);
  self->stretch = (PnStretch){
      .tokens = pn_race_get_tokens(self->race),
      .levels = self->levels,
      .slopes = self->slopes,
      .drifts = pn_race_get_drifts(self->race),
      .flows = pn_race_get_flows(self->race),
      .fired = {self->fired, 0},
  };
  return self;
}

void pn_simulator_free(PnSimulator *simulator) {
  if (!simulator)
    return;
  g_clear_pointer(&simulator->stepper, pn_stepper_free);
  pn_race_free(simulator->race);
  g_free(simulator->levels);
  g_free(simulator->slopes);
  g_free(simulator->reversed);
  g_free(simulator->fired);
  pn_compiled_unref(simulator->net);
  g_free(simulator);
}

const PnStretch *pn_simulator_get_stretch(const PnSimulator *simulator) {
  return &simulator->stretch;
}

static double get_bound(const PnSimulator *self, guint q) {
  return self->slopes[q] < 0 ? 0 : self->net->fluid_places[q].capacity;
}

static double get_time_to_bound(const PnSimulator *self, guint q) {
  return self->slopes[q] == 0 ? INFINITY : (get_bound(self, q) - self->levels[q]) / self->slopes[q];
}

/* A level that reaches its bound is set to it, so that it is exactly empty or full. */
double pn_simulator_get_level(const PnSimulator *simulator, guint place, double elapsed) {
  if (elapsed >= get_time_to_bound(simulator, place))
    return get_bound(simulator, place);
  double level = simulator->levels[place] + simulator->slopes[place] * elapsed;
  return CLAMP(level, 0, simulator->net->fluid_places[place].capacity);
}

PnLevelLine pn_simulator_look_back(const PnSimulator *simulator, const guint32 *places, guint n) {
  double *levels = simulator->reversed, *slopes = levels + simulator->net->n_fluid_places;
  for (const guint32 *q = places; q < places + n; q++) {
    levels[*q] = pn_simulator_get_level(simulator, *q, simulator->stretch.span);
    slopes[*q] = -simulator->slopes[*q];
  }
  return (PnLevelLine){levels, slopes};
}

static inline void find_next_event(PnSimulator *self) {
  PnStretch *stretch = &self->stretch;
  double span = self->run.wait;
  for (guint q = 0; q < self->net->n_fluid_places; q++) {
    self->slopes[q] = stretch->vanishing ? 0 : stretch->drifts[q];
    if (self->levels[q] == get_bound(self, q))
      self->slopes[q] = 0;
    double reach = get_time_to_bound(self, q);
    span = MIN(span, reach);
  }
  stretch->time = self->run.time;
  stretch->span = span;
  stretch->next = stretch->time + span;
  stretch->due = stretch->time + self->run.wait;
  stretch->fires = span == self->run.wait && span < INFINITY;
}

static gboolean halt(PnSimulator *self) {
  self->run.wait = INFINITY;
  self->enabled.total = 0;
  self->stretch.time = self->run.time;
  self->stretch.next = self->stretch.span = self->stretch.due = INFINITY;
  self->stretch.fires = FALSE;
  self->stretch.dead = TRUE;
  memset(self->slopes, 0, self->net->n_fluid_places * sizeof(double));
  return FALSE;
}

static inline gboolean settle(PnSimulator *self, GError **error) {
  if (!pn_race_settle(self->race, &self->enabled, error))
    return halt(self);
  self->stretch.vanishing = self->enabled.vanishing;
  self->stretch.dead = self->enabled.total == 0;
  self->stretch.rate = self->stepper ? 1 : self->enabled.total;
  return TRUE;
}

/* In discrete time the ticks go on in a dead marking, as empty steps. */
static inline gboolean enter_marking(PnSimulator *self, GError **error) {
  if (!settle(self, error))
    return FALSE;
  if (self->enabled.vanishing)
    self->run.wait = 0;
  else if (self->stepper)
    self->run.wait = 1;
  else
    self->run.wait = -log(pn_random_uniform(&self->run.random)) / self->enabled.total;
  find_next_event(self);
  return TRUE;
}

gboolean pn_simulator_start(PnSimulator *simulator, PnRandom random, GError **error) {
  simulator->run = (RunState){random, 0, 0, 0};
  simulator->stretch.fired.n = 0;
  memset(simulator->levels, 0, simulator->net->n_fluid_places * sizeof(double));
  pn_race_set_tokens(simulator->race, simulator->net->initial);
  return enter_marking(simulator, error);
}

static gboolean check_progress(PnSimulator *self, GError **error) {
  guint32 timeless = self->run.timeless;
  if (self->enabled.vanishing && (timeless & (timeless - 1)) == 0 &&
      !pn_trap_check(self->net, self->stretch.tokens, timeless / FIRINGS_PER_SEARCHED, error))
    return FALSE;
  if (timeless < PN_MAX_TIMELESS_FIRINGS)
    return TRUE;
  g_autofree char *names =
      pn_compiled_describe_transitions(self->net, self->fired, pn_race_list(self->race, self->fired));
  return pn_fail(
      error, PN_ERROR_LIMIT,
      _("Time stands still after %d firings in a row, with %s enabled. This may be a timeless trap."),
      PN_MAX_TIMELESS_FIRINGS, names);
}

static inline gboolean choose(PnSimulator *self, const PnStep *choice, GError **error) {
  guint *n = &self->stretch.fired.n;
  if (choice) {
    for (*n = 0; *n < choice->n; (*n)++)
      self->fired[*n] = choice->transitions[*n];
    return TRUE;
  }
  if (self->stepper)
    return pn_stepper_draw(self->stepper, self->enabled.vanishing, &self->run.random, self->fired, n, error);
  self->fired[0] = pn_race_select(self->race, pn_random_uniform(&self->run.random) * self->enabled.total);
  *n = 1;
  return TRUE;
}

gboolean pn_simulator_advance(PnSimulator *simulator, const PnStep *choice, GError **error) {
  PnStretch *stretch = &simulator->stretch;
  RunState *run = &simulator->run;
  for (guint q = 0; q < simulator->net->n_fluid_places; q++)
    simulator->levels[q] = pn_simulator_get_level(simulator, q, stretch->span);
  run->timeless = stretch->next > run->time ? 0 : run->timeless + 1;
  run->time = stretch->next;
  if (!stretch->fires) {
    run->wait -= stretch->span;
    stretch->fired.n = 0;
    find_next_event(simulator);
    return TRUE;
  }
  if ((G_UNLIKELY(run->timeless >= FIRST_TRAP_CHECK) && !check_progress(simulator, error)) ||
      !choose(simulator, choice, error) ||
      !pn_race_fire(simulator->race, simulator->fired, stretch->fired.n, error)) {
    stretch->fired.n = 0;
    return halt(simulator);
  }
  return enter_marking(simulator, error);
}

static gboolean resume(PnSimulator *self, const gint32 *tokens, GError **error) {
  self->stretch.fired.n = 0;
  pn_race_set_tokens(self->race, tokens);
  if (!settle(self, error))
    return FALSE;
  find_next_event(self);
  return TRUE;
}

gboolean pn_simulator_branch(PnSimulator *simulator, const PnSimulator *source, double time, PnRandom random,
                             GError **error) {
  simulator->run = (RunState){random, time, source->stretch.rate > 0 ? 0 : INFINITY, 0};
  for (guint q = 0; q < source->net->n_fluid_places; q++)
    simulator->levels[q] = pn_simulator_get_level(source, q, time - source->run.time);
  return resume(simulator, source->stretch.tokens, error);
}

guint pn_simulator_list_enabled(const PnSimulator *simulator, guint32 *transitions) {
  return simulator->stretch.dead ? 0 : pn_race_list(simulator->race, transitions);
}

double pn_simulator_weigh(PnSimulator *simulator, const PnStep *step) {
  if (simulator->stepper)
    return pn_stepper_weigh(simulator->stepper, simulator->enabled.vanishing, step->transitions, step->n);
  return pn_race_get_value(simulator->race, step->transitions[0]) / simulator->enabled.total;
}

void pn_simulator_get_chances(const PnSimulator *simulator, double *chances) {
  for (guint32 t = 0; t < simulator->net->n_transitions; t++)
    chances[t] = pn_race_get_value(simulator->race, t) / simulator->enabled.total;
}

const double *pn_simulator_get_peaks(const PnSimulator *simulator) {
  return pn_race_get_peaks(simulator->race);
}

GBytes *pn_simulator_save(const PnSimulator *simulator) {
  const PnCompiled *net = simulator->net;
  GByteArray *saved = g_byte_array_new();
  g_byte_array_append(saved, (const guint8 *)&simulator->run, sizeof(RunState));
  g_byte_array_append(saved, (const guint8 *)simulator->levels, net->n_fluid_places * sizeof(double));
  g_byte_array_append(saved, (const guint8 *)simulator->stretch.tokens, net->n_places * sizeof(gint32));
  return g_byte_array_free_to_bytes(saved);
}

void pn_simulator_restore(PnSimulator *simulator, GBytes *saved) {
  const RunState *run = g_bytes_get_data(saved, NULL);
  const double *levels = (const double *)(run + 1);
  simulator->run = *run;
  memcpy(simulator->levels, levels, simulator->net->n_fluid_places * sizeof(double));
  resume(simulator, (const gint32 *)(levels + simulator->net->n_fluid_places), NULL);
}
