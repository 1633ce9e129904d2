/* Times comparisons and quotients from the nets on, exploration included. Each case runs in a process of
 * its own, so that its peak memory is its own. */
#include "analysis/equivalence/pn-quotient.h"
#include "support/pn-test-pairs.h"

#include <stdio.h>
#include <sys/resource.h>

static char *describe_sources(int variant) {
  GString *text = g_string_new("timed serve drain=q*6.5");
  for (int i = 0; i < 20; i++)
    g_string_append_printf(text,
                           "; place off%d tokens=1; timed start%d label=on in=off%d out=on%d;"
                           "timed stop%d label=off rate=3 in=on%d out=off%d fill=q",
                           i, i, i, i, i, i, i);
  return g_string_free(text, FALSE);
}

static char *describe_tandem(int variant) {
  return g_strdup_printf(
      "place f1 tokens=99; place f2 tokens=99; place f3 tokens=99; timed in label=a in=f1 out=u1;"
      "timed t1 label=a rate=2 in=u1,f2 out=f1,u2; timed t2 label=a rate=4 in=u2,f3 out=f2,u3;"
      "timed out label=b rate='8+%d*(#f1+#f2+#f3==0)' in=u3 out=f3",
      variant);
}

static char *describe_queue(int variant) {
  return g_strdup_printf("place free tokens=%d; timed a in=free out=used; timed b in=used out=free",
                         1000000 + variant);
}

static char *describe_slots(int variant) {
  return g_strdup(
      "timing discrete; place f1 tokens=999; place f2 tokens=999; timed a probability=1/2 in=f1 out=u1;"
      "timed b probability=1/3 in=u1,f2 out=f1,u2; timed c probability=1/4 in=u2 out=f2");
}

/* A choice made early or late, beside a walk over 70 × 71 cells. The walk has one exit rate everywhere and
 * hides its direction, so that the vectors of the basis fill in; or else it shows everything. */
static char *describe_choice(int variant, gboolean hides) {
  return g_strdup_printf("place x tokens=69; place y tokens=70; place p tokens=1; %s;"
                         "timed right label=%s rate='1/(2+#x)' in=x out=x2; timed back label=u "
                         "rate='1/(2+#x)' in=x2*69 out=x*69;"
                         "timed up label=%s rate='1-1/(2+#x)' in=y out=y2; timed down label=u "
                         "rate='1-1/(2+#x)' in=y2*70 out=y*70;"
                         "timed v rate='1/(2+#x+3*#y)'; timed w rate='1-1/(2+#x+3*#y)'",
                         variant ? "timed a1 label=a in=p out=r; timed a2 label=a in=p out=s; timed b rate=2 "
                                   "in=r out=p; timed c rate=2 in=s out=p"
                                 : "timed a rate=2 in=p out=r; timed b in=r out=p; timed c in=r out=p",
                         hides ? "u" : "right", hides ? "u" : "up");
}

static char *describe_hidden_choice(int variant) {
  return describe_choice(variant, TRUE);
}

static char *describe_open_choice(int variant) {
  return describe_choice(variant, FALSE);
}

typedef struct {
  const char *title;
  char *(*describe)(int variant);
  int variant; /* of the second net; negative for the quotient of the first */
  PnRelation relation;
} Case;

static const Case cases[] = {
    {"bisimulation, 20 on-off sources", describe_sources, 0, PN_RELATION_FLUID_BISIMULATION},
    {"bisimulation, tandem queues", describe_tandem, 0, PN_RELATION_FLUID_BISIMULATION},
    {"bisimulation, tandem with one odd rate", describe_tandem, 1, PN_RELATION_FLUID_BISIMULATION},
    {"bisimulation, long queue", describe_queue, 0, PN_RELATION_FLUID_BISIMULATION},
    {"bisimulation, long and longer queue", describe_queue, 1, PN_RELATION_FLUID_BISIMULATION},
    {"stochastic bisimulation, slotted queues", describe_slots, 0, PN_RELATION_STOCHASTIC_BISIMULATION},
    {"step bisimulation, slotted queues", describe_slots, 0, PN_RELATION_STEP_BISIMULATION},
    {"step backward, slotted queues", describe_slots, 0, PN_RELATION_STEP_BACKWARD},
    {"traces, sparse basis", describe_open_choice, 1, PN_RELATION_FLUID_TRACE},
    {"traces, dense basis", describe_hidden_choice, 1, PN_RELATION_FLUID_TRACE},
    {"graph isomorphism, tandem queues", describe_tandem, 0, PN_RELATION_GRAPH_ISOMORPHISM},
    {"quotient, 20 on-off sources", describe_sources, -1, PN_RELATION_FLUID_BISIMULATION},
    {"quotient, long queue", describe_queue, -1, PN_RELATION_FLUID_BISIMULATION},
};

static char *answer(const Case *c, PnStudy *first, PnStudy *second, PnJob *job) {
  g_autoptr(GError) error = NULL;
  if (!second) {
    const PnQuotient *quotient = pn_study_get_quotient(first, c->relation, job, &error);
    g_assert_no_error(error);
    return g_strdup_printf("%u classes", quotient->n_classes);
  }
  g_autoptr(PnResult) result =
      pn_compare_run(first, &(PnCompareRequest){second, .relation = c->relation}, job, &error);
  g_assert_no_error(error);
  return g_strdup(pn_verdict_kind_get_title(pn_compare_get_verdict(result, c->relation)->kind));
}

static void run(const Case *c) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autofree char *text = c->describe(0), *other_text = c->describe(MAX(c->variant, 0));
  g_autoptr(PnNet) other = pn_test_net(other_text);
  g_autoptr(PnStudy) first = pn_test_study(text);
  g_autoptr(PnStudy) second = c->variant < 0 ? NULL : pn_study_new(pn_test_shuffle(other, rand));
  g_autoptr(GTimer) timer = g_timer_new();
  guint32 n_first = pn_space_get_n_states(pn_study_get_space(first, job, NULL));
  guint32 n_second = second ? pn_space_get_n_states(pn_study_get_space(second, job, NULL)) : 0;
  double exploring = g_timer_elapsed(timer, NULL);
  g_autofree char *found = answer(c, first, second, job);
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("%-40s %8u %8u %9.2f %7.2f %7.2f %6ld  %s\n", c->title, n_first, n_second, exploring,
         g_timer_elapsed(timer, NULL), (double)usage.ru_utime.tv_sec + (double)usage.ru_utime.tv_usec / 1e6,
         usage.ru_maxrss / 1024, found);
}

int main(int argc, char **argv) {
  if (argc > 1) {
    run(&cases[g_ascii_strtoull(argv[1], NULL, 10) % G_N_ELEMENTS(cases)]);
    return 0;
  }
  printf("%-40s %17s %9s %7s %7s %6s  %s\n", "case", "markings", "explore s", "total s", "user s", "MiB",
         "answer");
  fflush(stdout);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *index = g_strdup_printf("%zu", i);
    int status;
    if (!g_spawn_sync(NULL, (char *[]){argv[0], index, NULL}, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL, NULL,
                      &status, NULL) ||
        status != 0)
      return 1;
  }
  return 0;
}
