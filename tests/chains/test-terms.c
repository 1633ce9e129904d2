/* What holds for every row of the table of terms, and what is refused to a class that lacks something. */
#include "pn-ask.h"

#include "analysis/measures/pn-term-work.h"
#include "model/pn-check.h"

/* It has all that the examples name. */
#define NET                                                                                                  \
  "place r tokens=1; fluid q; timed t rate=1 label=a in=r out=p drain=q*2; timed u rate=3 label=b in=p "     \
  "out=r "                                                                                                   \
  "fill=q*1"

static const PnTermRow rows[] = {PN_TERMS(PN_TERM_ROW)};

static void test_manual(void) {
  g_autofree char *manual = pn_test_read_source("docs/measures.md");
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autofree char *help = g_regex_escape_string(rows[i].class->help, -1);
    g_autofree char *line = g_strdup_printf("^\\| `%s\\(.*\\)` \\| %s \\|$", rows[i].name, help);
    if (!g_regex_match_simple(line, manual, G_REGEX_MULTILINE, 0))
      g_error("docs/measures.md lacks the row | `%s(…)` | %s |", rows[i].name, rows[i].class->help);
  }
}

static guint count_problems(const char *measure) {
  g_autofree char *description = g_strdup_printf(NET "; measure m value='%s'", measure);
  g_autoptr(PnNet) net = pn_test_net(description);
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  return problems->len;
}

static char *rename_all(const char *text, PnMention mention, const char *old, const char *new) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_hash_table_insert(names, (gpointer)old, (gpointer) new);
  return pn_expr_rename(text, mention, names);
}

/* A name follows only a renaming of its own sort, and the checker misses a node that is not there. */
static void test_names(void) {
  static const struct {
    const char *letters, *name;
    PnMention mention;
  } sorts[] = {{"ce", "p", PN_MENTION_PLACE},
               {"q", "q", PN_MENTION_PLACE},
               {"t", "t", PN_MENTION_TRANSITION},
               {"aS", "a", PN_MENTION_ACTION}};
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    const char *example = rows[i].class->example;
    g_test_message("%s", example);
    g_assert_cmpuint(count_problems(example), ==, 0);
    for (guint k = 0; k < G_N_ELEMENTS(sorts); k++) {
      if (!strpbrk(rows[i].arguments, sorts[k].letters) || (k == 0 && !strchr(example, '#')))
        continue;
      g_autofree char *renamed = rename_all(example, sorts[k].mention, sorts[k].name, "other");
      g_autofree char *kept = rename_all(example, PN_MENTION_PARAMETER, sorts[k].name, "other");
      g_assert_nonnull(strstr(renamed, "other"));
      g_assert_cmpstr(kept, ==, example);
      g_assert_cmpuint(count_problems(renamed), ==, sorts[k].mention != PN_MENTION_ACTION);
    }
  }
}

/* Each example lies in its range, and where a class has both, the solver agrees with the simulation. */
static void test_examples(void) {
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "net.pnml", NULL);
  g_autoptr(PnNet) net = pn_test_net(NET);
  pn_test_save(net, path);
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    const PnTermClass *class = rows[i].class;
    g_assert_cmpfloat(class->range.least, <, class->range.most);
    if (!class->meter || !(class->reward || class->transient || class->is_timeless))
      continue;
    g_autofree char *measure = g_strconcat("m=", class->example, NULL), *out = NULL, *err = NULL;
    g_test_message("%s", measure);
    g_assert_cmpint(pn_test_run_cli(&out, &err, "simulate", path, "--until",
                                    class->is_timeless ? "40" : "0.7", "--runs", "4000", "--seed", "1",
                                    "--confidence", "0.9999", "--compare", "--measure", measure, "--json",
                                    NULL),
                    ==, 0);
    g_autoptr(JsonNode) root = json_from_string(out, NULL);
    JsonObject *found = json_object_get_object_member(
        json_object_get_object_member(json_node_get_object(root), "measures"), "m");
    double computed = read_number(json_object_get_member(found, "computed"));
    g_assert_cmpfloat(computed, >=,
                      fmax(class->range.least, read_number(json_object_get_member(found, "low"))));
    g_assert_cmpfloat(computed, <=,
                      fmin(class->range.most, read_number(json_object_get_member(found, "high"))));
  }
}

static PnMeter meter_nothing(const PnTerm *term) {
  return (PnMeter){0};
}

static void test_lacks(void) {
  g_autoptr(PnStudy) study = pn_test_study(NET);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  const PnNetChain *subject = pn_study_get_net_chain(study, PN_CHAIN_TIME, PN_DOUBLES, job, NULL);
  g_autoptr(PnExpr) call = pn_expr_parse("reached(#p > 0)", NULL);
  g_autoptr(GError) error = NULL;
  PnTermClass class = {0};
  g_autoptr(PnTerm) term = pn_term_new(&(PnTermRow){"reached", "c", &class}, subject->net, call, "m", NULL);
  for (int steady = 0; steady < 2; steady++) {
    PnTermWork work = {term, &(PnQuestion){subject, subject->process, subject->n_states, steady}};
    g_assert_false(pn_term_work_is_linear(&work));
    g_assert_false(pn_term_work_solve(&work, &(PnAccuracy){0}, job, &error));
    pn_assert_error(error, PN_ERROR_NO_ANSWER, "reached(…) cannot be solved");
    g_clear_error(&error);
  }
  g_autoptr(GPtrArray) terms = g_ptr_array_new();
  g_ptr_array_add(terms, term);
  g_assert_null(pn_term_list_meters(terms, FALSE, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "reached(…) cannot be simulated");
  g_clear_error(&error);

  class = (PnTermClass){.needs_time = TRUE, .meter = meter_nothing};
  g_autofree PnMeter *meters = pn_term_list_meters(terms, FALSE, NULL);
  g_assert_nonnull(meters);
  g_assert_null(pn_term_list_meters(terms, TRUE, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "reached(…) needs a time");
}

/* An error names its measure once, also if it speaks of a place of the same name. */
static void test_blame(void) {
  const char *const cases[][2] = {{"E(1 / #p)", "The measure “q” is undefined in the marking *"},
                                  {"E(level(q))", "Measure “q”: *“q”*"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    PnNet *net = pn_test_net("place p; fluid q; timed t fill=q*1");
    pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, "q"), PN_FIELD_VALUE, cases[i][0]);
    g_autoptr(PnStudy) study = pn_study_new(net);
    g_assert_null(
        ask_study(study, (PnChainOptions){.required = (const char *const[]){"q", NULL}}, STEADY, &error));
    g_test_message("%s", error->message);
    g_assert_true(g_pattern_match_simple(cases[i][1], error->message));
  }
}

PN_TEST_CASES {
  g_test_add_func("/terms/manual", test_manual);
  g_test_add_func("/terms/names", test_names);
  g_test_add_func("/terms/examples", test_examples);
  g_test_add_func("/terms/lacks", test_lacks);
  g_test_add_func("/terms/blame", test_blame);
}
