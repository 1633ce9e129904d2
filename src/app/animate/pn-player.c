#include "app/animate/pn-player.h"

#include "app/animate/pn-flights.h"
#include "simulate/engine/pn-trap.h"

#include <math.h>

/* In seconds. */
#define FLIGHT 0.6
#define HURRY 0.45
#define PATIENCE 2.0 /* with a picture in which nothing moves, at speed 1 */
#define WORK_A_FRAME 0.004

#define FASTEST_TRAVEL 4 /* past this speed the eye cannot follow tokens */
#define PIPE_SPEED 60.0  /* of the largest flow, in drawing units a second */
#define TRAP_SUSPICION                                                                                       \
  6 /* immediate firings in a row; the simulator's own patience would take minutes here */
#define TRAP_BUDGET 200

struct PnPlayer {
  const PnAnimationPlan *plan;
  PnTimeline *timeline;
  const PnStretch *stretch;
  PnFlights *flights;
  double speed;
  gboolean travel, playing;
  double *phases; /* by fluid arc */
  double idle;    /* seconds of play since anything moved */
  guint timeless;
  GError *trap;

  gboolean hurrying, has_choice;
  double hurry_left; /* seconds */
  GArray *choice;
};

PnPlayer *pn_player_new(const PnAnimationPlan *plan, guint64 seed) {
  const PnCompiled *net = plan->net;
  double tops[PN_MAX_HISTOGRAMS];
  for (guint q = 0; q < MIN(net->n_fluid_places, PN_MAX_HISTOGRAMS); q++)
    tops[q] = pn_histogram_choose_top(fmin(plan->highest[q], net->fluid_places[q].capacity),
                                      net->fluid_places[q].capacity);
  PnPlayer *self = g_new0(PnPlayer, 1);
  self->plan = plan;
  self->timeline = pn_timeline_new(net, seed, tops);
  self->stretch = pn_simulator_get_stretch(pn_timeline_get_simulator(self->timeline));
  self->flights = pn_flights_new(plan);
  self->phases = g_new0(double, net->n_fluid_arcs + 1);
  self->choice = g_array_new(FALSE, FALSE, sizeof(guint32));
  pn_player_set_speed(self, 1, TRUE);
  return self;
}

void pn_player_free(PnPlayer *player) {
  if (!player)
    return;
  pn_timeline_free(player->timeline);
  pn_flights_free(player->flights);
  g_clear_error(&player->trap);
  g_array_unref(player->choice);
  g_free(player->phases);
  g_free(player);
}

PnTimeline *pn_player_get_timeline(const PnPlayer *player) {
  return player->timeline;
}

const PnStretch *pn_player_get_stretch(const PnPlayer *player) {
  return player->stretch;
}

const GError *pn_player_get_fault(const PnPlayer *player) {
  return player->trap ? player->trap : pn_timeline_get_fault(player->timeline);
}

static gboolean is_level_moving(const PnPlayer *self) {
  for (guint q = 0; q < self->plan->net->n_fluid_places; q++)
    if (self->stretch->slopes[q] != 0)
      return TRUE;
  return FALSE;
}

gboolean pn_player_is_over(const PnPlayer *player) {
  return player->trap || (player->stretch->dead && !is_level_moving(player));
}

void pn_player_set_speed(PnPlayer *player, double speed, gboolean travel) {
  player->speed = speed;
  player->travel = travel;
}

void pn_player_set_playing(PnPlayer *player, gboolean playing) {
  player->playing = playing && !pn_player_is_over(player);
}

gboolean pn_player_is_playing(const PnPlayer *player) {
  return player->playing;
}

static gboolean shows_travel(const PnPlayer *self) {
  return self->travel && (!self->playing || self->speed <= FASTEST_TRAVEL);
}

static void pass_event(PnPlayer *self, const PnStep *choice) {
  g_autofree gint32 *before =
      shows_travel(self) ? g_memdup2(self->stretch->tokens, self->plan->net->n_places * sizeof(gint32))
                         : NULL;
  pn_timeline_advance(self->timeline, choice);
  self->idle = self->stretch->fired.n > 0 ? 0 : self->idle;
  if (shows_travel(self))
    pn_flights_launch(self->flights, before, self->stretch);
  else
    pn_flights_move(self->flights, 1);
  self->timeless = self->stretch->vanishing && shows_travel(self) ? self->timeless + 1 : 0;
  if (self->timeless % TRAP_SUSPICION == TRAP_SUSPICION - 1)
    pn_trap_check(self->plan->net, self->stretch->tokens, TRAP_BUDGET, &self->trap);
}

void pn_player_finish_step(PnPlayer *player) {
  if (!player->hurrying)
    return;
  player->hurrying = FALSE;
  while (!player->stretch->fires && isfinite(player->stretch->next))
    pass_event(player, NULL);
  PnStep choice = {(const guint32 *)(void *)player->choice->data, player->choice->len};
  if (player->stretch->fires)
    pass_event(player, player->has_choice ? &choice : NULL);
  else if (is_level_moving(player))
    pn_timeline_wait(player->timeline, pn_timeline_get_now(player->timeline) +
                                           player->plan->sojourn * fmax(player->hurry_left, 0) / HURRY);
}

void pn_player_step(PnPlayer *player, const PnStep *choice) {
  pn_player_finish_step(player);
  if (pn_player_is_over(player))
    return;
  player->hurrying = TRUE;
  player->hurry_left = HURRY;
  player->has_choice = choice != NULL;
  g_array_set_size(player->choice, 0);
  if (choice)
    g_array_append_vals(player->choice, choice->transitions, choice->n);
  if (!player->travel || !is_level_moving(player))
    pn_player_finish_step(player);
}

static void stand_still(PnPlayer *self) {
  self->playing = self->hurrying = FALSE;
  self->timeless = 0;
  self->idle = 0;
  g_clear_error(&self->trap);
  pn_flights_move(self->flights, 1);
}

/* Over the moments at which a level only reached its bound. */
void pn_player_go_back(PnPlayer *player) {
  stand_still(player);
  do
    pn_timeline_go_back(player->timeline);
  while (player->plan->net->n_fluid_places > 0 && player->stretch->fired.n == 0 &&
         pn_timeline_can_go_back(player->timeline));
}

void pn_player_seek(PnPlayer *player, double time) {
  stand_still(player);
  pn_timeline_seek(player->timeline, time);
}

static void hurry(PnPlayer *self, double seconds) {
  const PnStretch *stretch = self->stretch;
  double now = pn_timeline_get_now(self->timeline), goal = stretch->dead ? stretch->next : stretch->due;
  double share = fmin(seconds / self->hurry_left, 1);
  double until = now + (isinf(goal) ? self->plan->sojourn * seconds / HURRY : share * (goal - now));
  while (!stretch->fires && stretch->next <= until)
    pass_event(self, NULL);
  pn_timeline_wait(self->timeline, until);
  self->hurry_left -= seconds;
  if (self->hurry_left <= 0)
    pn_player_finish_step(self);
}

/* A vanishing marking takes no time, so the clock waits there until it has been seen. Through a long wait it
 * runs ever faster, up to the firing that ends it. */
static void play(PnPlayer *self, double seconds) {
  self->idle = is_level_moving(self) ? 0 : self->idle + seconds * fmin(self->speed, 1);
  double boost = exp2(CLAMP(4 * (self->idle - PATIENCE), 0, 200));
  double until = pn_timeline_get_now(self->timeline) + seconds * self->speed * boost * self->plan->sojourn;
  gint64 deadline = g_get_monotonic_time() + (gint64)(WORK_A_FRAME * G_USEC_PER_SEC);
  while (self->stretch->next <= until && !pn_player_is_over(self)) {
    if (self->stretch->vanishing && !pn_flights_are_landed(self->flights))
      return;
    pass_event(self, NULL);
    if ((boost > 1 && self->idle == 0) || g_get_monotonic_time() > deadline)
      return;
  }
  if (!pn_player_is_over(self))
    pn_timeline_wait(self->timeline, until);
}

void pn_player_advance(PnPlayer *player, double seconds) {
  pn_flights_move(player->flights, seconds * (player->playing ? fmax(player->speed, 0.5) : 1) / FLIGHT);
  double before = pn_timeline_get_now(player->timeline);
  if (player->hurrying)
    hurry(player, seconds);
  else if (player->playing)
    play(player, seconds);
  pn_player_set_playing(player, player->playing);
  if (pn_timeline_get_now(player->timeline) == before || player->stretch->vanishing)
    return;
  for (guint arc = 0; arc < player->plan->net->n_fluid_arcs; arc++) {
    double flow = player->stretch->flows[arc];
    if (flow > 0)
      player->phases[arc] += seconds * PIPE_SPEED * CLAMP(flow / player->plan->most_flow, 0.2, 1.5);
  }
}

gboolean pn_player_is_waiting(const PnPlayer *player) {
  return !player->playing && !player->hurrying;
}

gboolean pn_player_is_moving(const PnPlayer *player) {
  return !pn_player_is_waiting(player) || !pn_flights_are_landed(player->flights);
}

/* A tank without a capacity never looks full: its surface rises ever more slowly. */
static void decorate_tanks(const PnPlayer *self, PnDecoration *decoration) {
  const PnCompiled *net = self->plan->net;
  double elapsed = pn_timeline_get_now(self->timeline) - self->stretch->time;
  for (guint q = 0; q < net->n_fluid_places; q++) {
    const PnFluidPlace *place = &net->fluid_places[q];
    double level = pn_simulator_get_level(pn_timeline_get_simulator(self->timeline), q, elapsed);
    double height = isfinite(place->capacity) ? place->capacity : level + self->plan->highest[q] / 4;
    g_autofree char *text = pn_format_reading(level, fmin(self->plan->highest[q], place->capacity), 3);
    pn_decoration_set_level(decoration, place->id, level > 0 ? level / height : 0);
    pn_decoration_set_badge(decoration, place->id, text);
  }
}

/* Nothing leaves an empty tank that nothing enters, and nothing enters a full one that nothing leaves. */
static void decorate_pipes(const PnPlayer *self, PnDecoration *decoration) {
  const PnCompiled *net = self->plan->net;
  const PnStretch *stretch = self->stretch;
  g_autofree guint8 *ways = g_new0(guint8, net->n_fluid_places + 1);
  for (guint arc = 0; arc < net->n_fluid_arcs; arc++)
    if (stretch->flows[arc] > 0)
      ways[net->fluid_arcs[arc].place] |= net->fluid_arcs[arc].fills ? 1 : 2;
  for (guint arc = 0; arc < net->n_fluid_arcs; arc++) {
    guint32 q = net->fluid_arcs[arc].place;
    if (stretch->flows[arc] > 0 && (stretch->slopes[q] != 0 || ways[q] == 3))
      pn_decoration_set_running(decoration, net->fluid_arcs[arc].id, self->phases[arc]);
  }
}

PnDecoration *pn_player_decorate(const PnPlayer *player) {
  const PnCompiled *net = player->plan->net;
  PnDecoration *decoration = pn_decoration_new();
  g_autofree guint32 *enabled = g_new(guint32, net->n_transitions + 1);
  guint n_enabled = pn_simulator_list_enabled(pn_timeline_get_simulator(player->timeline), enabled);
  for (guint i = 0; i < n_enabled; i++)
    pn_decoration_set_light(decoration, net->transitions[enabled[i]].id,
                            player->trap ? PN_LIGHT_PROBLEM : PN_LIGHT_ENABLED);
  for (guint i = 0; player->hurrying && i < player->choice->len; i++)
    pn_decoration_set_light(decoration, net->transitions[g_array_index(player->choice, guint32, i)].id,
                            PN_LIGHT_CHOSEN);
  pn_flights_decorate(player->flights, player->stretch->tokens, decoration);
  decorate_tanks(player, decoration);
  if (!player->stretch->vanishing)
    decorate_pipes(player, decoration);
  return decoration;
}
