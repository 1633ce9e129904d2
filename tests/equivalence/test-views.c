#include "analysis/pn-views.h"
#include "expression/pn-label.h"
#include "support/pn-test.h"

/* The weight from a state with that step, into markings where `place` has a token; any if it is NULL. */
static void assert_weight(PnStudy *study, PnViewKind kind, const char *step, const char *place,
                          const char *wanted) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  const PnGraph *view = pn_study_get_view(study, kind, job, NULL);
  const PnSpace *space = pn_study_get_space(study, job, NULL);
  const PnRows *rows = pn_graph_get_rows(view);
  g_autoptr(PnRationals) sum = pn_rationals_new(1);
  for (guint32 e = 0; e < rows->first[1]; e++) {
    g_autofree char *marking = pn_space_describe(space, pn_graph_get_origin(view, rows->target[e]), 0);
    if (g_str_equal(pn_graph_get_label(view, rows->label[pn_rows_event(rows, e)]), step) &&
        (!place || g_str_equal(marking, place)))
      mpq_add(sum, sum, pn_graph_get_exact_weight(view, pn_rows_event(rows, e)));
  }
  g_autofree char *text = pn_rational_to_fraction(sum);
  g_assert_cmpstr(text, ==, wanted);
}

static void test_concurrent_steps(void) {
  g_autoptr(PnStudy) study = pn_test_study("timing discrete; place p tokens=1; place r tokens=1;"
                                           "timed a in=p probability=1/2; timed b in=r probability=1/3");
  assert_weight(study, PN_VIEW_RAW, "{}", NULL, "1/3");
  assert_weight(study, PN_VIEW_VISIBLE, "{a, b}", NULL, "1/4");
  assert_weight(study, PN_VIEW_VISIBLE, "{a}", NULL, "1/2");
  assert_weight(study, PN_VIEW_INTERLEAVING, "{a}", NULL, "2/3");
  assert_weight(study, PN_VIEW_INTERLEAVING, "{a, b}", NULL, "0");
}

static void test_lost_mass(void) {
  g_autoptr(PnStudy) study = pn_test_study(
      "timing discrete; place p tokens=1; timed a in=p out=p probability=1/2;"
      "timed away label=tau in=p out=r probability=2/3; timed spin label=tau in=r out=r probability=1/2");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  guint32 state;
  g_assert_true(pn_study_find_lost_mass(study, &state, job, NULL));
  g_assert_cmpuint(state, ==, 1);
  g_auto(GStrv) notes = pn_job_take_notes(job);
  g_assert_nonnull(strstr(notes[0], "silent loop"));
  assert_weight(study, PN_VIEW_VISIBLE, "{a}", NULL, "1/3");
  assert_weight(study, PN_VIEW_INTERLEAVING, "{a}", NULL, "1");
}

static void test_vanishing_loop(void) {
  g_autoptr(PnStudy) study = pn_test_study(
      "place p tokens=1; timed a rate=7 in=p out=u; immediate on in=u out=v; immediate x in=u out=x1;"
      "immediate back in=v out=u; immediate y weight=3 in=v out=y1");
  assert_weight(study, PN_VIEW_TIMED, "{a}", "x1", "4");
  assert_weight(study, PN_VIEW_TIMED, "{a}", "y1", "3");
}

static void test_refusals(void) {
  g_autoptr(PnStudy) study = pn_test_study(
      "place p tokens=1; timed a in=p out=u; immediate on in=u out=v; immediate back in=v out=u");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_study_get_view(study, PN_VIEW_TIMED, job, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "“on”, “back”");
  g_clear_error(&error);
  g_assert_null(pn_study_get_view(study, PN_VIEW_VISIBLE, job, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "discrete time");
}

static gboolean is_silent(const PnGraph *graph, guint32 event) {
  g_auto(GStrv) labels = pn_step_split(pn_graph_get_label(graph, pn_graph_get_rows(graph)->label[event]));
  gboolean silent = TRUE;
  for (char **label = labels; *label; label++)
    silent = silent && g_str_equal(*label, PN_LABEL_TAU);
  return silent;
}

/* The probability of each marking after one visible step, by summing over the number of silent ones. */
static double *sum_series(const PnGraph *raw, const guint8 *silent, guint32 start) {
  const PnRows *rows = pn_graph_get_rows(raw);
  double *reached = g_new0(double, rows->n_states), left = 1;
  g_autofree double *mass = g_new0(double, rows->n_states);
  mass[start] = 1;
  for (int sweep = 0; sweep < 50000 && left > 1e-14; sweep++) {
    left = 0;
    for (guint32 s = 0; s < rows->n_states; s++) {
      double here = mass[s];
      left += here;
      mass[s] = 0;
      for (guint32 e = rows->first[s]; here > 0 && e < rows->first[s + 1]; e++)
        (silent[pn_rows_event(rows, e)] ? mass : reached)[rows->target[e]] +=
            here * rows->weight[pn_rows_event(rows, e)];
    }
  }
  return reached;
}

static void test_against_series(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  for (int trial = 0; trial < 40; trial++) {
    g_autoptr(PnStudy) study = pn_study_new(pn_test_random_net(rand, PN_TIMING_DISCRETE, TRUE));
    const PnGraph *raw = pn_study_get_view(study, PN_VIEW_RAW, job, NULL);
    const PnGraph *view = pn_study_get_view(study, PN_VIEW_VISIBLE, job, NULL);
    const PnRows *rows = pn_graph_get_rows(view);
    g_autofree guint8 *silent = g_new(guint8, pn_graph_get_rows(raw)->n_events);
    for (guint32 event = 0; event < pn_graph_get_rows(raw)->n_events; event++)
      silent[event] = is_silent(raw, event);
    for (guint32 s = 0; s < MIN(rows->n_states, 6); s++) {
      g_autofree double *rest = sum_series(raw, silent, pn_graph_get_origin(view, s));
      for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++)
        rest[pn_graph_get_origin(view, rows->target[e])] -= rows->weight[pn_rows_event(rows, e)];
      for (guint32 t = 0; t < pn_graph_get_rows(raw)->n_states; t++)
        g_assert_cmpfloat(fabs(rest[t]), <, 1e-9);
    }
  }
}

PN_TEST_CASES {
  g_test_add_func("/views/concurrent-steps", test_concurrent_steps);
  g_test_add_func("/views/lost-mass", test_lost_mass);
  g_test_add_func("/views/vanishing-loop", test_vanishing_loop);
  g_test_add_func("/views/refusals", test_refusals);
  g_test_add_func("/views/against-series", test_against_series);
}
