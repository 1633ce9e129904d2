#include "app/workers/pn-runner.h"
#include "support/pn-test.h"

#define wait_until(condition)                                                                                \
  while (!(condition))                                                                                       \
  g_main_context_iteration(NULL, FALSE), g_usleep(200)

typedef struct {
  char name;
  int gate;    /* the work ends once this is set, or it is cancelled */
  int reports; /* of progress, so far */
  int started, cancelled, freed;
} Input;

static int n_outputs;

static gpointer run(gpointer data, PnJob *job, GError **error) {
  Input *input = data;
  g_atomic_int_set(&input->started, TRUE);
  while (!g_atomic_int_get(&input->gate) &&
         pn_job_progress(job, 0.5, NULL, "report %d", g_atomic_int_add(&input->reports, 1)))
    g_usleep(1000);
  g_atomic_int_set(&input->cancelled, !pn_job_check(job, NULL));
  pn_job_note(job, "note");
  g_atomic_int_inc(&n_outputs);
  return g_strdup_printf("%c", input->name);
}

static void free_input(gpointer input) {
  g_atomic_int_inc(&((Input *)input)->freed);
}

static void free_output(gpointer output) {
  g_atomic_int_add(&n_outputs, -1);
  g_free(output);
}

static void done(gpointer log, gpointer output, const char *const *notes, const GError *error) {
  g_assert_cmpstr(notes[0], ==, "note");
  g_string_append(log, output);
  free_output(output);
}

static const PnWork work = {run, done, free_input, free_output};

static void finish(PnRunner **runner) {
  pn_runner_clear(runner);
  wait_until(pn_runner_count_workers() == 0);
  g_assert_cmpint(g_atomic_int_get(&n_outputs), ==, 0);
}

static void test_only_the_latest_runs(void) {
  g_autoptr(GString) log = g_string_new(NULL);
  PnRunner *runner = pn_runner_new(log);
  Input endless = {'a'}, skipped = {'b', TRUE}, latest = {'c', TRUE};
  pn_runner_start(runner, &work, &endless);
  pn_runner_start(runner, &work, &skipped);
  pn_runner_start(runner, &work, &latest);
  wait_until(!pn_runner_is_busy(runner));
  finish(&runner);
  g_assert_cmpstr(log->str, ==, "c");
  g_assert_true(g_atomic_int_get(&endless.cancelled) && !skipped.started);
  g_assert_true(endless.freed == 1 && skipped.freed == 1 && latest.freed == 1);
}

static void count(guint *n_updates) {
  ++*n_updates;
}

static void test_one_update_pending(void) {
  g_autoptr(GString) log = g_string_new(NULL);
  PnRunner *runner = pn_runner_new(log);
  Input input = {'a'};
  guint n_updates = 0;
  pn_runner_start(runner, &work, &input);
  g_signal_connect_swapped(runner, "notify::text", G_CALLBACK(count), &n_updates);
  /* The job passes on a report every 50 ms, so several are made while the main loop is held up. */
  while (g_atomic_int_get(&input.reports) < 200)
    g_usleep(1000);
  wait_until(n_updates > 0);
  g_assert_cmpuint(n_updates, ==, 1);
  g_autofree char *text = NULL;
  g_object_get(runner, "text", &text, NULL);
  g_assert_cmpint(g_ascii_strtoll(text + strlen("report "), NULL, 10), >, 100);
  g_atomic_int_set(&input.gate, TRUE);
  wait_until(log->len > 0);
  finish(&runner);
}

static void test_owner_leaves(void) {
  for (int gate = 0; gate < 2; gate++) {
    g_autoptr(GString) log = g_string_new(NULL);
    PnRunner *runner = pn_runner_new(log);
    Input input = {'a', gate}, waiting = {'b', TRUE};
    pn_runner_start(runner, &work, &input);
    pn_runner_start(runner, &work, &waiting);
    while (!g_atomic_int_get(gate ? &input.freed : &input.started))
      g_usleep(200);
    finish(&runner);
    g_assert_cmpstr(log->str, ==, "");
    g_assert_true(input.freed == 1 && waiting.freed == 1 && !waiting.started);
  }
}

PN_TEST_CASES {
  g_test_add_func("/runner/only-the-latest-runs", test_only_the_latest_runs);
  g_test_add_func("/runner/one-update-pending", test_one_update_pending);
  g_test_add_func("/runner/owner-leaves", test_owner_leaves);
}
