/* Rewinding and steering a run. */
#include "../support/pn-test.h"
#include "simulate/pn-timeline.h"

static const char *const source =
    "fluid q capacity=2; place off tokens=3;"
    "timed up servers=infinite in=off out=on,count;"
    "timed down servers=infinite in=on out=off fill=q*#on; timed use drain=q*1.5";
enum {
  OFF,
  ON,
  COUNT
};
enum {
  UP,
  DOWN,
  USE
};

typedef struct {
  PnStudy *study;
  PnTimeline *timeline;
  const PnStretch *stretch;
} Fixture;

static void set_up(Fixture *f, gconstpointer description) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  f->study = pn_test_study(description);
  f->timeline = pn_timeline_new(pn_study_get_compiled(f->study, job, NULL), 5, (const double[]){0.25});
  f->stretch = pn_simulator_get_stretch(pn_timeline_get_simulator(f->timeline));
}

static void tear_down(Fixture *f, gconstpointer data) {
  pn_timeline_free(f->timeline);
  pn_study_unref(f->study);
}

static void advance(Fixture *f, int events) {
  while (events-- > 0)
    pn_timeline_advance(f->timeline, NULL);
}

static PnSample get_present(const Fixture *f) {
  return pn_timeline_get_sample(f->timeline, pn_timeline_get_n_samples(f->timeline) - 1);
}

static void test_seek(Fixture *f, gconstpointer data) {
  pn_timeline_watch(f->timeline, (const PnWatched[]){{TRUE, 0}, {FALSE, COUNT}}, 2);
  advance(f, 1700);
  pn_timeline_wait(f->timeline, (f->stretch->time + f->stretch->next) / 2);
  PnSample then = get_present(f), oldest = pn_timeline_get_sample(f->timeline, 0);
  PnHistogram histogram = pn_timeline_get_histogram(f->timeline, 0);
  g_assert_true(histogram.top == 2 && histogram.empty > 0 && histogram.full > 0);
  pn_assert_close(histogram.total, then.time, 1e-12);
  advance(f, 2000);
  PnSample end = get_present(f);

  pn_timeline_seek(f->timeline, then.time);
  PnSample again = get_present(f), oldest_again = pn_timeline_get_sample(f->timeline, 0);
  PnHistogram histogram_again = pn_timeline_get_histogram(f->timeline, 0);
  g_assert_cmpmem(&again, sizeof again, &then, sizeof then);
  g_assert_cmpmem(&oldest_again, sizeof oldest, &oldest, sizeof oldest);
  g_assert_cmpmem(&histogram_again, sizeof histogram, &histogram, sizeof histogram);
  pn_timeline_seek(f->timeline, 1e9);
  again = get_present(f);
  g_assert_cmpmem(&again, sizeof again, &end, sizeof end);
}

static void choose(Fixture *f, guint32 transition) {
  while (!f->stretch->fires)
    advance(f, 1);
  pn_timeline_advance(f->timeline, &(PnStep){&transition, 1});
}

static void test_choices(Fixture *f, gconstpointer data) {
  for (int i = 0; i < 20; i++) {
    choose(f, UP);
    choose(f, DOWN);
  }
  double end = f->stretch->time, first, last;
  pn_timeline_seek(f->timeline, 0);
  g_assert_false(pn_timeline_can_go_back(f->timeline));
  while (f->stretch->time < end)
    advance(f, 1);
  g_assert_true(f->stretch->tokens[COUNT] == 20 && f->stretch->tokens[OFF] == 3);

  pn_timeline_go_back(f->timeline);
  g_assert_cmpint(f->stretch->tokens[ON], ==, 1);
  pn_timeline_seek(f->timeline, 0);
  choose(f, USE);
  pn_timeline_get_range(f->timeline, &first, &last);
  g_assert_true(first == 0 && last == f->stretch->time && f->stretch->tokens[COUNT] == 0);
}

static void test_forgets(Fixture *f, gconstpointer data) {
  double first, last;
  advance(f, 1200000);
  pn_timeline_get_range(f->timeline, &first, &last);
  g_assert_true(first > 0 && first < last / 2);
  pn_timeline_seek(f->timeline, 0);
  g_assert_cmpfloat(pn_timeline_get_now(f->timeline), ==, first);
  pn_assert_close(pn_timeline_get_histogram(f->timeline, 0).total, first, 1e-9);
}

static void test_fault(Fixture *f, gconstpointer data) {
  advance(f, 2);
  pn_assert_error(pn_timeline_get_fault(f->timeline), PN_ERROR_NO_ANSWER, "2 p");
  pn_timeline_go_back(f->timeline);
  g_assert_null(pn_timeline_get_fault(f->timeline));
  g_assert_cmpint(f->stretch->tokens[0], ==, 1);
  advance(f, 1);
  g_assert_nonnull(pn_timeline_get_fault(f->timeline));
}

PN_TEST_CASES {
  g_test_add("/timeline/seek", Fixture, source, set_up, test_seek, tear_down);
  g_test_add("/timeline/choices", Fixture, source, set_up, test_choices, tear_down);
  g_test_add("/timeline/forgets", Fixture, source, set_up, test_forgets, tear_down);
  g_test_add("/timeline/fault", Fixture, "timed t rate='1.5-#p' out=p", set_up, test_fault, tear_down);
}
