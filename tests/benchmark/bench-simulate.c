/* Firings a second on one core, through the whole analysis, with every place and transition estimated. */
#include "../simulate/pn-usual-simulation.h"
#include "../support/pn-test.h"
#include "base/pn-init.h"
#include "formats/pn-load.h"

#include <time.h>

#define KANBAN_TARGET 1e7
#define REPEATS 3

static double measure(const char *title, PnNet *net, double until) {
  g_autoptr(PnStudy) study = pn_study_new(net);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  pn_job_set_threads(job, 1);
  PnSimulationRequest request = usual_simulation(TRUE);
  request.until = until;
  request.runs = 10;
  double best = 0;
  for (int i = 0; i < REPEATS; i++) {
    g_autoptr(GError) error = NULL;
    clock_t start = clock();
    g_autoptr(PnResult) result = pn_simulation_run(study, &request, job, &error);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    g_assert_no_error(error);
    best = fmax(best, (double)json_object_get_int_member(pn_result_get_json(result), "firings") / seconds);
  }
  g_print("%-48s %6.2f million firings a second\n", title, best / 1e6);
  return best;
}

static PnNet *load(const char *example) {
  g_autofree char *relative = g_build_filename("data", "examples", example, NULL);
  g_autofree char *path = pn_test_source_path(relative);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  PnNet *net = pn_load_path(path, NULL, job, NULL);
  g_assert_nonnull(net);
  for (guint i = pn_net_get_size(net); i-- > 0;)
    if (pn_element_get_kind(pn_net_get(net, i)) == PN_KIND_MEASURE)
      pn_element_free(pn_net_steal(net, i));
  return net;
}

static PnNet *make_ring(const char *timing, const char *value, guint n) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_append_printf(text, "timing %s\n", timing);
  for (guint i = 0; i < n; i++)
    g_string_append_printf(text, "place think%u tokens=1; place fork%u tokens=1\n", i, i);
  for (guint i = 0; i < n; i++)
    g_string_append_printf(text,
                           "timed take%u %s in=think%u,fork%u,fork%u out=eat%u\n"
                           "timed put%u %s in=eat%u out=think%u,fork%u,fork%u\n",
                           i, value, i, i, (i + 1) % n, i, i, value, i, i, i, (i + 1) % n);
  return pn_test_net(text->str);
}

int main(void) {
  pn_init();
  PnNet *kanban = load("kanban.pnml");
  g_assert_true(pn_net_set_parameter(kanban, "N", "5", NULL));
  double speed = measure("Kanban, N = 5", kanban, 4e5);
  g_print("%-48s %6.2f times the target\n", "", speed / KANBAN_TARGET);
  measure("1,000 philosophers", make_ring("continuous", "rate=1", 1000), 1000);
  measure("Queue with immediate routing",
          pn_test_net("place idle tokens=20; timed arrive servers=infinite in=idle out=fork;"
                      "immediate left in=fork out=a; immediate right weight='1+#a' in=fork out=b;"
                      "timed ta rate=5 in=a out=idle; timed tb rate=9 in=b out=idle"),
          2e4);
  measure("Document preparation, with its fluid level", load("documents.pnml"), 2e5);
  measure("Shared memory, discrete time", load("shared-memory.dtsi"), 2e5);
  measure("100 philosophers, discrete time", make_ring("discrete", "probability=0.5", 100), 2000);
  return 0;
}
