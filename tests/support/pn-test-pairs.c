#include "pn-test-pairs.h"

#include "formats/pn-load.h"

#include <string.h>

/* Each row adds up to this or to 0. It can be divided by 6 again and again. */
#define WHOLE G_GINT64_CONSTANT(2176782336)

PnNet *pn_test_shuffle(const PnNet *net, GRand *rand) {
  PnNet *copy = pn_net_new(pn_net_get_timing(net));
  for (guint i = 0; i < pn_net_get_size(net); i++)
    pn_net_insert(copy, g_rand_int_range(rand, 0, (int)i + 1), pn_element_copy(pn_net_get(net, i), NULL));
  for (guint i = 0; i < pn_net_get_size(copy); i++) {
    PnElement *element = pn_net_get(copy, i);
    if (pn_kind_is_transition(pn_element_get_kind(element))) {
      g_autofree char *label = pn_element_dup_label(element, NULL);
      pn_element_set(element, PN_FIELD_LABEL, label);
    }
    g_autofree char *name = g_strdup_printf("node%u", i);
    if (pn_kind_is_node(pn_element_get_kind(element)))
      pn_net_rename(copy, element, name);
  }
  return copy;
}

PnTestMachine pn_test_machine_new(GRand *rand, int n_states) {
  PnTestMachine machine = {n_states};
  for (int s = 0; s < n_states; s++) {
    int n_edges = s == n_states - 1 && g_rand_boolean(rand) ? 0 : g_rand_int_range(rand, 1, 4);
    machine.drift[s] = n_edges ? g_rand_int_range(rand, -1, 2) : 0;
    for (int e = 0; e < n_edges; e++) {
      int target = e == 0 ? (s + 1) % n_states : g_rand_int_range(rand, 0, n_states);
      machine.weight[g_rand_int_range(rand, 0, 3) / 2][s][target] += WHOLE / n_edges;
    }
  }
  return machine;
}

/* Moves weight between two targets, in opposite ways for the twins, which are entered in that ratio. */
static void skew(PnTestMachine *machine, int s, int twin, int sixths, int twin_sixths) {
  for (int label = 0; label < 2; label++) {
    int targets[PN_TEST_MOST_STATES], n = 0;
    for (int t = 0; t < twin; t++)
      if (t != s && machine->weight[label][s][t] > 0)
        targets[n++] = t;
    if (n < 2)
      continue;
    gint64 *own = machine->weight[label][s], *other = machine->weight[label][twin];
    gint64 unit = MIN(own[targets[0]], own[targets[1]]) / MAX(sixths, twin_sixths);
    own[targets[0]] += unit * twin_sixths;
    own[targets[1]] -= unit * twin_sixths;
    other[targets[0]] -= unit * sixths;
    other[targets[1]] += unit * sixths;
  }
}

void pn_test_machine_split(PnTestMachine *machine, PnTestSplit split, GRand *rand) {
  int twin = machine->n_states++, s = g_rand_int_range(rand, 1, twin);
  int sixths = split == PN_TEST_SPLIT_BACKWARD ? 3 : 2;
  machine->drift[twin] = machine->drift[s];
  for (int label = 0; label < 2; label++) {
    memcpy(machine->weight[label][twin], machine->weight[label][s], sizeof machine->weight[label][s]);
    for (int from = 0; from <= twin; from++) {
      gint64 *row = machine->weight[label][from];
      int kept = split == PN_TEST_SPLIT_FORWARD ? 3 * g_rand_int_range(rand, 0, 3) : sixths;
      g_assert_cmpint(row[s] % 6, ==, 0);
      row[twin] = row[s] / 6 * (6 - kept);
      row[s] -= row[twin];
    }
  }
  if (split != PN_TEST_SPLIT_FORWARD)
    skew(machine, s, twin, split == PN_TEST_SPLIT_BROKEN ? 4 : sixths, 6 - sixths);
}

PnStudy *pn_test_machine_study(const PnTestMachine *machine, PnTiming timing) {
  g_autoptr(GString) text = g_string_new(NULL);
  gboolean continuous = timing == PN_TIMING_CONTINUOUS;
  g_string_printf(text, "timing %s; place p0 tokens=1%s", pn_timing_to_string(timing),
                  continuous ? "; fluid q" : "");
  for (int s = 0; s < machine->n_states; s++) {
    int drift = continuous ? machine->drift[s] : 0;
    for (int i = 0; i < 2 * machine->n_states; i++) {
      gint64 weight = machine->weight[i % 2][s][i / 2];
      if (weight == 0)
        continue;
      g_string_append_printf(
          text, "; timed t%d_%d label=%c in=p%d out=p%d %s=%" G_GINT64_FORMAT "/%" G_GINT64_FORMAT "%s", s, i,
          'a' + i % 2, s, i / 2, continuous ? "rate" : "probability", weight,
          continuous ? WHOLE : weight + WHOLE,
          drift > 0   ? " fill=q"
          : drift < 0 ? " drain=q*4"
                      : "");
      drift = 0;
    }
  }
  return pn_test_study(text->str);
}

PnResult *pn_test_compare(PnStudy *first, PnStudy *second) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnResult *result = pn_compare_run(first, &(PnCompareRequest){second, .all = TRUE}, job, &error);
  g_assert_no_error(error);
  return result;
}

gboolean pn_test_holds(const PnResult *comparison, PnRelation relation) {
  PnVerdictKind kind = pn_compare_get_verdict(comparison, relation)->kind;
  g_assert_cmpint(kind, !=, PN_VERDICT_UNDECIDED);
  return kind == PN_VERDICT_YES;
}

PnStudy *pn_test_example(const char *name) {
  g_autofree char *relative = g_build_filename("data", "examples", name, NULL);
  g_autofree char *path = pn_test_source_path(relative);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnNet *net = pn_load_path(path, NULL, job, &error);
  g_assert_no_error(error);
  return pn_study_new(net);
}
