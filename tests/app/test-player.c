/* What Animate mode shows, frame by frame, without a screen. */
#include "../support/pn-test.h"
#include "app/animate/pn-player.h"

#define FRAME (1.0 / 60)

typedef struct {
  PnAnimationPlan *plan;
  PnPlayer *player;
} Fixture;

static void set_up(Fixture *f, gconstpointer description) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  f->plan = pn_animation_plan_new(study, job, NULL);
  f->player = pn_player_new(f->plan, 1);
}

static void tear_down(Fixture *f, gconstpointer data) {
  pn_player_free(f->player);
  pn_animation_plan_free(f->plan);
}

static PnOrnament look(const Fixture *f, const char *id) {
  g_autoptr(PnDecoration) decoration = pn_player_decorate(f->player);
  PnOrnament ornament = {0};
  for (guint p = 0; p < f->plan->net->n_places; p++)
    if (g_str_equal(f->plan->net->places[p].id, id))
      ornament.tokens = f->plan->net->initial[p];
  pn_decoration_apply(decoration, id, &ornament);
  ornament.badge = NULL;
  return ornament;
}

static guint count_travelling(const Fixture *f) {
  guint tokens = 0;
  for (guint t = 0; t < f->plan->net->n_transitions; t++)
    for (guint i = 0; i < f->plan->net->transitions[t].n_arcs; i++)
      tokens += look(f, f->plan->net->transitions[t].arcs[i].id).travelling;
  return tokens;
}

static void test_tokens_travel(Fixture *f, gconstpointer data) {
  g_assert_cmpint(look(f, "t").light, ==, PN_LIGHT_ENABLED);
  g_assert_cmpint(look(f, "u").light, ==, PN_LIGHT_NONE);
  pn_player_step(f->player, NULL);
  pn_player_advance(f->player, 0.1);
  g_assert_true(look(f, "a").tokens == 0 && look(f, "b").tokens == 0 && count_travelling(f) == 2);
  pn_player_advance(f->player, 0.3);
  g_assert_true(look(f, "b").tokens == 0 && count_travelling(f) == 3);
  pn_player_advance(f->player, 0.3);
  g_assert_true(look(f, "b").tokens == 3 && count_travelling(f) == 0);
  g_assert_false(pn_player_is_moving(f->player));
  pn_player_go_back(f->player);
  g_assert_true(look(f, "a").tokens == 2 && look(f, "b").tokens == 0);
}

/* Both nets take 3 + 1 tokens and give 6 + 1, by the marking before; then they take 1 and give 1. */
static void test_weights_vary(Fixture *f, gconstpointer data) {
  const guint32 all[] = {0, 1};
  const PnStep step = {all, f->plan->net->n_transitions};
  for (int round = 0; round < 3; round++) {
    if (round == 1)
      pn_player_go_back(f->player);
    pn_player_step(f->player, &step);
    pn_player_advance(f->player, 0.1);
    g_assert_cmpuint(count_travelling(f), ==, round < 2 ? 4 : 1);
    pn_player_advance(f->player, 0.3);
    g_assert_cmpuint(count_travelling(f), ==, round < 2 ? 7 : 1);
    g_assert_true(look(f, "a").tokens == 0 && look(f, "b").tokens == (round < 2 ? 0 : 6));
    pn_player_advance(f->player, 0.3);
    g_assert_true(look(f, "b").tokens == 6 && look(f, "c").tokens == 1);
  }
}

static void test_faulty_weight(Fixture *f, gconstpointer data) {
  pn_player_step(f->player, NULL);
  pn_assert_error(pn_player_get_fault(f->player), PN_ERROR_NO_ANSWER, "weight");
  pn_player_advance(f->player, 1);
  g_assert_true(look(f, "a").tokens == 1 && look(f, "b").tokens == 1);
  pn_player_go_back(f->player);
  g_assert_null(pn_player_get_fault(f->player));
}

static void test_no_token_is_lost(Fixture *f, gconstpointer data) {
  pn_player_set_speed(f->player, 4, TRUE);
  pn_player_set_playing(f->player, TRUE);
  for (int frame = 0; frame < 2000; frame++) {
    pn_player_advance(f->player, FRAME);
    gint64 a = look(f, "a").tokens, b = look(f, "b").tokens, c = look(f, "c").tokens;
    g_assert_true(a >= 0 && b >= 0 && c >= 0);
    g_assert_cmpint(a + b + c + count_travelling(f), ==, 3);
  }
  g_assert_cmpfloat(pn_timeline_get_now(pn_player_get_timeline(f->player)), >, 10);
}

/* It fills at 2 up to 3 and nothing ever fires. */
static void test_tank(Fixture *f, gconstpointer data) {
  const char *pipe = f->plan->net->fluid_arcs[0].id;
  double phase = -1;
  int frames = 0;
  for (pn_player_set_playing(f->player, TRUE); pn_player_is_playing(f->player); frames++) {
    double now = pn_timeline_get_now(pn_player_get_timeline(f->player));
    g_assert_cmpfloat_with_epsilon(look(f, "q").level, 2 * now / 3, 1e-12);
    g_assert_true(look(f, pipe).running && look(f, pipe).phase > phase);
    phase = look(f, pipe).phase;
    pn_player_advance(f->player, FRAME);
  }
  g_assert_cmpint(frames, >, 60);
  g_assert_cmpfloat(pn_timeline_get_now(pn_player_get_timeline(f->player)), ==, 1.5);
  g_assert_true(look(f, "q").level == 1 && !look(f, pipe).running && pn_player_is_over(f->player));
}

static void test_choice_hurries(Fixture *f, gconstpointer data) {
  const PnStretch *stretch = pn_player_get_stretch(f->player);
  double due = stretch->due, level = 0;
  pn_player_step(f->player, &(PnStep){(const guint32[]){1}, 1});
  for (; !pn_player_is_waiting(f->player); pn_player_advance(f->player, FRAME)) {
    g_assert_cmpfloat(look(f, "q").level, >=, level);
    g_assert_cmpint(look(f, "rare").light, ==, PN_LIGHT_CHOSEN);
    level = look(f, "q").level;
  }
  g_assert_cmpfloat(level, >, 0);
  pn_assert_close(stretch->time, due, 1e-12);
  g_assert_cmpuint(stretch->fired.transitions[0], ==, 1);
  pn_player_go_back(f->player);
  g_assert_cmpfloat(stretch->time, ==, 0);
}

static void test_long_wait(Fixture *f, gconstpointer data) {
  const PnStretch *stretch = pn_player_get_stretch(f->player);
  pn_player_set_playing(f->player, TRUE);
  for (int frame = 0; stretch->tokens[0] == 0; frame++) {
    g_assert_cmpint(frame, <, 600);
    pn_player_advance(f->player, FRAME);
  }
  g_assert_cmpfloat(pn_timeline_get_now(pn_player_get_timeline(f->player)), ==, stretch->time);
}

static void test_trap(Fixture *f, gconstpointer data) {
  pn_player_set_playing(f->player, TRUE);
  for (int frame = 0; frame < 600; frame++)
    pn_player_advance(f->player, FRAME);
  pn_assert_error(pn_player_get_fault(f->player), PN_ERROR_NO_ANSWER, "timeless trap");
  g_assert_false(pn_player_is_moving(f->player));
  pn_player_go_back(f->player);
  g_assert_null(pn_player_get_fault(f->player));
}

static void test_readings(Fixture *f, gconstpointer data) {
  if (!pn_test_use_decimal_comma())
    return;
  pn_player_step(f->player, NULL);
  pn_player_finish_step(f->player);
  g_autoptr(PnDecoration) decoration = pn_player_decorate(f->player);
  PnOrnament tank = {0};
  pn_decoration_apply(decoration, "q", &tank);
  g_assert_cmpstr(tank.badge, ==, "3.00");
  g_autofree char *small = pn_format_reading(1.25e-11, 1e-11, 3), *large = pn_format_reading(1250.25, 900, 2);
  g_assert_cmpstr(small, ==, "0.0000000000125");
  g_assert_cmpstr(large, ==, "1250");
}

static void add(const char *path, const char *net, void (*test)(Fixture *f, gconstpointer data)) {
  g_test_add(path, Fixture, net, set_up, test, tear_down);
}

PN_TEST_CASES {
  add("/player/tokens-travel", "place a tokens=2; timed t in=a*2 out=b*3; timed u in=b", test_tokens_travel);
  add("/player/no-token-is-lost",
      "place a tokens=3; timed t rate=9 in=a out=b; immediate i in=b out=c; timed u in=c out=a",
      test_no_token_is_lost);
  add("/player/weights-vary", "place a tokens=3; place c tokens=1; timed t in=a*#a,c out=b*2*#a,c",
      test_weights_vary);
  add("/player/weights-vary-in-a-step",
      "timing discrete; place a tokens=3; place c tokens=1; timed t in=a*#a; timed u in=c out=b*2*#a,c",
      test_weights_vary);
  add("/player/faulty-weight", "place a tokens=2; timed t in=a out=b*#a/2", test_faulty_weight);
  add("/player/tank", "fluid q capacity=3; timed t rate=0 fill=q*2", test_tank);
  add("/player/readings", "fluid q capacity=3; timed t rate=0 fill=q*2", test_readings);
  add("/player/choice-hurries", "fluid q capacity=1e-4; timed t fill=q*1; timed rare rate=1e-9 out=p",
      test_choice_hurries);
  add("/player/long-wait", "place p; timed wake rate='1e-6+#p*1e3' out=p", test_long_wait);
  add("/player/trap", "place p tokens=1; immediate a in=p out=r; immediate b in=r out=p", test_trap);
}
