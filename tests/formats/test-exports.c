#include "pn-formats-test.h"

#include "analysis/export/pn-export.h"

#include <glib/gstdio.h>

#define RICH_NET                                                                                             \
  "param N value=2; param r value=1/3; measure m value='E(#a)';"                                             \
  "place a tokens=N; place 'b <1>' capacity=N; place Max capacity=1;"                                        \
  "timed t rate='r * max(1, #a, 1/2)^2 + (#Max > 0)' servers=infinite label='x|^y' in=a out='b <1>';"        \
  "timed u rate='-(-1e-3) / N' guard='!#a || #a / 2 > 0.25' in='b <1>' out=Max inhibit=a*3,a*N;"             \
  "immediate N weight=0.5 priority=N label=tau in=Max out=a"

/* Every edge as a line of text, with the weight to twelve digits, since a project holds only decimals. */
static char *describe_graph(const PnNet *net) {
  g_autoptr(PnStudy) study = pn_study_new(pn_net_copy(net));
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  const PnSpace *space = pn_study_get_space(study, job, &error);
  g_assert_no_error(error);
  const PnGraph *graph = pn_space_get_graph(space);
  const PnRows *rows = pn_graph_get_rows(graph);
  GString *text = g_string_new(NULL);
  for (guint32 state = 0; state < rows->n_states; state++)
    for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++) {
      guint32 event = pn_rows_event(rows, edge);
      g_autofree char *weight = pn_double_to_text(rows->weight[event], 12);
      g_string_append_printf(text, "%u %u %s %s\n", state, rows->target[edge], weight,
                             pn_graph_get_label(graph, rows->label[event]));
    }
  return g_string_free(text, FALSE);
}

static void assert_project_behaves_alike(const PnNet *net, PnJob *job) {
  g_autofree char *project = save_text(net, PN_NET_FORMAT_PNPRO, job);
  g_autoptr(PnNet) reopened = load_text(project, NULL);
  g_autofree char *wanted = describe_graph(net), *got = describe_graph(reopened);
  g_assert_cmpstr(got, ==, wanted);
}

static void test_project_keeps_behaviour(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) rich = pn_test_net(RICH_NET);
  assert_project_behaves_alike(rich, job);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "Not exported: measures.");
  assert_contains(notes, "Capacities became inhibitor arcs.");
  assert_contains(notes, "depends on the marking, as in: “t”.");
  assert_contains(notes, "“b <1>” to “b__1_”");

  g_autoptr(GRand) rand = g_rand_new_with_seed(3);
  for (int i = 0; i < 60; i++) {
    g_autoptr(PnNet) net = pn_test_random_net(rand, PN_TIMING_CONTINUOUS, TRUE);
    assert_project_behaves_alike(net, NULL);
  }
}

/* The editor hands the solvers 1 for whatever is not a number or a constant of the right type there. */
static void test_project_holds_what_solvers_read(void) {
  static const struct {
    const char *net, *wanted;
    gboolean evaluated;
  } cases[] = {
      {"param M value=2*N", "consttype=\"INTEGER\" value=\"10\"", TRUE},
      {"param k value=N^-1", "consttype=\"REAL\" value=\"0.2\"", TRUE},
      {"param k value=N^14", "consttype=\"REAL\" value=\"6103515625.0\"", TRUE},
      {"param k value=(N+1)/4", "value=\"1.5\"", TRUE},
      {"param k value=log(1)-1e-7", "value=\"-0.0000001\"", TRUE},
      {"place p tokens=N+1", "marking=\"6\"", TRUE},
      {"place p tokens=N", "marking=\"N\"", FALSE},
      {"timed t rate=N servers=infinite in=a", "consttype=\"REAL\" value=\"5\"", FALSE},
      {"timed t rate=N servers=infinite in=a*N", "delay=\"5\"/>", TRUE},
      {"timed t rate=N/2 servers=N in=a", "delay=\"2.5\" nservers=\"5\"", TRUE},
      {"timed t servers=infinite out=b inhibit=b", "nservers=\"1\"", FALSE},
      {"timed t rate=#a/N servers=infinite in=a", "delay=\"((#a / (1.0 * N)) * #a)\" nservers=\"1\"", FALSE},
      {"timed t rate=#a^-1 in=a", "Pow[1.0 * #a, (0 - 1.0)]", FALSE},
      {"timed t guard=#a/2>N/4 in=a", "guard=\"(2 * #a) &gt; N\"", FALSE},
      {"timed t guard=!(#a*0.1==0.3) in=a", "guard=\"(#a * 1) != 3\"", FALSE},
      {"immediate i priority=N in=a", "priority=\"5\"", TRUE},
      {"place b capacity=N; timed t in=a out=b", "kind=\"INHIBITOR\" tail=\"b\" head=\"t\" mult=\"N\"",
       FALSE},
      {"place b capacity=N; timed t in=a out=b*2", "kind=\"INHIBITOR\" tail=\"b\" head=\"t\" mult=\"4\"",
       TRUE},
      {"timed t servers=infinite in=a,b*0", "tail=\"a\" head=\"t\"/>\n    </edges>", FALSE},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *description = g_strconcat("param N value=5; place a tokens=7; ", cases[i].net, NULL);
    g_autoptr(PnNet) net = pn_test_net(description);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autofree char *project = save_text(net, PN_NET_FORMAT_PNPRO, job), *notes = take_notes(job);
    assert_contains(project, cases[i].wanted);
    g_assert_cmpint(strstr(notes, "written as their values") != NULL, ==, cases[i].evaluated);
    assert_project_behaves_alike(net, NULL);
  }
}

static char *draw_term(GRand *rand, int depth) {
  static const char *const leaves[] = {"#a", "#b", "N", "r", "0.25", "2", "-3"};
  static const char *const shapes[] = {"(A + B)",       "(A - B)",       "(A * B)",      "(A / 1.5)",
                                       "(A / N)",       "min(A, B)",     "max(A, B, 1)", "abs(A)",
                                       "floor(A)",      "ceil(A)",       "(A < B)",      "!(A && B)",
                                       "(A == B || A)", "if(A, B, 0.5)", "(A * B * r)"};
  if (depth == 0)
    return g_strdup(leaves[g_rand_int_range(rand, 0, G_N_ELEMENTS(leaves))]);
  GString *term = g_string_new(shapes[g_rand_int_range(rand, 0, G_N_ELEMENTS(shapes))]);
  g_autofree char *a = draw_term(rand, depth - 1), *b = draw_term(rand, g_rand_int_range(rand, 0, depth));
  g_string_replace(term, "A", a, 0);
  g_string_replace(term, "B", b, 0);
  return g_string_free(term, FALSE);
}

static void test_project_keeps_formulas(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(5);
  for (int i = 0; i < 300; i++) {
    g_autofree char *left = draw_term(rand, 3), *right = draw_term(rand, 1), *rate = draw_term(rand, 1);
    g_autofree char *description =
        g_strdup_printf("param N value=3; param r value=0.4; place a tokens=7; timed t in=a out=b;"
                        "timed u guard='%s >= %s' in=a*2 out=b*2 servers=%s rate='abs(%s)'",
                        left, right, i % 2 ? "infinite" : "N", rate);
    g_autoptr(PnNet) net = pn_test_net(description);
    assert_project_behaves_alike(net, NULL);
  }
}

static void test_project_keeps_varying_weights(void) {
  static const char *const weights[] = {"#b", "max(1, #b)", "ceil(#b / N)", "if(#b > 2, #b - 1, 1)",
                                        "#b * (#b + 1) / 2"};
  static const char *const capacities[] = {"", "capacity=3"};
  for (guint i = 0; i < 2 * G_N_ELEMENTS(weights); i++) {
    g_autofree char *description = g_strdup_printf("param N value=2; place a tokens=6; place c %s; timed u "
                                                   "in=a out=b; timed v in=c out=a; timed t in=b out=c",
                                                   capacities[i % 2]);
    g_autoptr(PnNet) net = pn_test_net(description);
    for (guint k = 0; k < pn_net_get_size(net); k++) {
      PnElement *arc = pn_net_get(net, k);
      if (g_strcmp0(pn_element_get_source(arc), "t") == 0 || g_strcmp0(pn_element_get_target(arc), "t") == 0)
        pn_element_set(arc, PN_FIELD_WEIGHT, weights[i / 2]);
    }
    g_autoptr(PnJob) job = pn_job_new(NULL);
    assert_project_behaves_alike(net, job);
    g_autofree char *notes = take_notes(job);
    assert_contains(notes, "put 1 for an arc’s weight that depends on the marking, as at: “t”.");
  }
}

static void test_idle_arcs(void) {
  g_autoptr(PnNet) net = pn_test_net("param N value=0; timed t in=a*0,b*N,c*2 out=d*0");
  g_autofree char *own = save_text(net, PN_NET_FORMAT_PENSTOCK, NULL),
                  *plain = save_text(net, PN_NET_FORMAT_PNML, NULL);
  for (const char *const *text = (const char *const[]){own, plain, NULL}; *text != NULL; text++) {
    assert_contains(*text, "<inscription><text>2<");
    g_assert_true(strstr(*text, "<arc ") == g_strrstr(*text, "<arc "));
  }
  g_autoptr(PnNet) reopened = load_text(own, NULL);
  assert_same_net(reopened, net);
}

static void test_project_keeps_drawing_and_fluid(void) {
  g_autofree char *text = read_fixture("repair.pnpro");
  g_autoptr(PnNet) net = load_text(text, NULL);
  g_autofree char *project = save_text(net, PN_NET_FORMAT_PNPRO, NULL);
  assert_contains(project, "<transition name=\"fail\" x=\"14.55\" y=\"4\"");
  assert_contains(project, "<point x=\"10\" y=\"2\"/>");
  assert_contains(project, ">Machines fail \\&amp; mend</text-box>");

  g_autoptr(PnNet) fluid = pn_test_net("place p tokens=1; fluid q; timed t in=p out=r fill=q*2 drain=q*0.5");
  g_autofree char *hybrid = save_text(fluid, PN_NET_FORMAT_PNPRO, NULL);
  g_autoptr(PnNet) reopened = load_text(hybrid, NULL);
  g_autoptr(PnCompiledRef) compiled = pn_compiled_new(reopened, NULL);
  g_assert_cmpuint(compiled->n_fluid_arcs, ==, 2);
  for (guint i = 0; i < 2; i++) {
    const PnFluidArc *arc = &compiled->fluid_arcs[i];
    g_assert_cmpfloat(pn_program_run(arc->flow.program, compiled->initial), ==, arc->fills ? 2 : 0.5);
    g_assert_cmpuint(compiled->transitions[arc->transition].transfer.inputs.n, ==, 1);
    g_assert_cmpuint(compiled->transitions[arc->transition].transfer.effect.n, ==, 0);
  }
}

static void test_project_keeps_names_and_turns(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t");
  PnElement *transition = pn_net_lookup(net, "t");
  PnPoint offset = {-45, 10};
  pn_element_set_offset(transition, PN_CAPTION_NAME, &offset);
  pn_element_set_rotation(transition, 135);
  g_autofree char *project = save_text(net, PN_NET_FORMAT_PNPRO, NULL);
  g_autoptr(PnNet) reopened = load_text(project, NULL);
  transition = pn_net_find(reopened, PN_KIND_TIMED, "t");
  g_assert_cmpint(pn_element_get_rotation(transition), ==, 135);
  g_assert_true(pn_element_get_offset(transition, PN_CAPTION_NAME, &offset));
  g_assert_cmpfloat(offset.x, ==, -45);
  g_assert_cmpfloat(offset.y, ==, 10);
}

static void test_refusals(void) {
  static const struct {
    const char *net, *words;
    PnNetFormat format;
  } cases[] = {{"timing discrete; timed t in=p", "discrete time", PN_NET_FORMAT_PNPRO},
               {"timed t rate='log(2 + #p)' in=p", "t: “log(2 + #p)”", PN_NET_FORMAT_PNPRO},
               {"timed t rate='floor(sqrt(#p))' in=p", "t: No solver", PN_NET_FORMAT_PNPRO},
               {"timed t rate='#p / (1 + #p) > 0.5' in=p", "t: No solver", PN_NET_FORMAT_PNPRO},
               {"immediate i weight='1 + #p' in=p", "i: No solver", PN_NET_FORMAT_PNPRO},
               {"param N value=1; timed t in=p*20000", "20000", PN_NET_FORMAT_PNPRO},
               {"timed t in=p*#p^2", "t: “#p^2” cannot be exported", PN_NET_FORMAT_PNPRO},
               {"timed t in=p*#p!=1", "reads &&, || or !=", PN_NET_FORMAT_PNPRO},
               {"param big value=1e400", "too large", PN_NET_FORMAT_PNPRO},
               {"timed t rate=#gone in=p", "gone", PN_NET_FORMAT_PNPRO},
               {"place p tokens=unknown", "unknown", PN_NET_FORMAT_PNML}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = pn_test_net(cases[i].net);
    g_autoptr(GError) error = NULL;
    g_assert_null(pn_save_bytes(net, cases[i].format, NULL, &error));
    pn_assert_error(error, PN_ERROR_INPUT, cases[i].words);
  }
}

static void test_plain_pnml(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) net = pn_test_net(RICH_NET "; fluid q");
  g_autofree char *text = save_text(net, PN_NET_FORMAT_PNML, job), *notes = take_notes(job);
  g_assert_null(strstr(text, "toolspecific"));
  g_autoptr(PnNet) reopened = load_text(text, NULL);
  assert_field(reopened, PN_KIND_PLACE, "a", PN_FIELD_TOKENS, "2");
  g_assert_cmpuint(pn_net_count(reopened, PN_KIND_ARC), ==, 6);
  static const char *const lost[] = {"rates", "priorities", "capacities", "guards",   "labels",
                                     "fluid", "measures",   "parameters", "Inhibitor"};
  for (guint i = 0; i < G_N_ELEMENTS(lost); i++)
    assert_contains(notes, lost[i]);
}

static char *export_chain(const char *description, PnChainKind kind, const char *name, PnJob *job,
                          GError **error) {
  g_autoptr(PnStudy) study = pn_test_study(description);
  g_autofree char *path = scratch_path(name);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  PnChainFormat format;
  g_assert_true(pn_chain_format_from_path(path, &format));
  return pn_export_chain(study, kind, format, file, job, error) ? pn_test_read(path) : NULL;
}

static void assert_chain(const char *description, const char *name, const char *wanted) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autofree char *text = export_chain(description, PN_CHAIN_TIME, name, job, NULL);
  g_assert_cmpstr(text, ==, wanted);
}

static void assert_scratch_file(const char *name, const char *wanted) {
  g_autofree char *path = scratch_path(name), *text = pn_test_read(path);
  g_assert_cmpstr(text, ==, wanted);
}

/* From up, at rate 2, to a choice of going back or, three times as likely, down for good. */
#define BREAKING                                                                                             \
  "place up tokens=1; place P; place down; timed fail rate=2 in=up out=P;"                                   \
  "immediate mend in=P out=up; immediate lose weight=3 in=P out=down"

static void test_continuous_chain(void) {
  assert_chain(BREAKING, "a.MTX",
               "%%MatrixMarket matrix coordinate real general\n% generator, from row to column\n"
               "% row, initial probability, marking:\n% 1 1 up\n% 2 0 down\n2 2 2\n1 1 -1.5\n1 2 1.5\n");
  assert_chain(
      BREAKING, "a.drn",
      "@type: CTMC\n@parameters\n\n@reward_models\nup P_1 down\n@nr_states\n3\n@nr_choices\n3\n@model\n"
      "state 0 !1.5 [1,0,0] init up\n\taction 0\n\t\t1 : 1.5\n"
      "state 1 !1 [0,0,1] deadlock down\n\taction 0\n\t\t1 : 1\n"
      "state 2 !1 [0,1,0] P_1\n\taction 0\n\t\t0 : 1\n");
  assert_chain(BREAKING, "a.tra", "2 2\n0 0 1\n1 0 1.5\n");
  assert_scratch_file("a.sta", "(up,P_1,down)\n0:(0,0,1)\n1:(1,0,0)\n");
  assert_scratch_file("a.lab", "0=\"init\" 1=\"deadlock\"\n0: 1\n1: 0\n");
}

static void test_discrete_chain(void) {
  const char *net = "timing discrete; place a tokens=1; timed t probability=1/4 in=a out=b";
  assert_chain(net, "a.tra", "2 3\n0 0 1\n1 0 0.25\n1 1 0.75\n");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(export_chain(net, PN_CHAIN_VISIBLE, "a.drn", job, &error));
  pn_assert_error(error, PN_ERROR_NO_ANSWER, "loses probability");
}

static void test_prism_orders_states(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autofree char *text =
      export_chain("place a tokens=300; place c tokens=1; timed t in=a out=b; timed u in=c", PN_CHAIN_TIME,
                   "a.tra", job, NULL);
  g_autoptr(GString) wanted = g_string_new("(a,c,b)\n");
  for (int i = 0; i < 602; i++)
    g_string_append_printf(wanted, "%d:(%d,%d,%d)\n", i, i / 2, i % 2, 300 - i / 2);
  assert_scratch_file("a.sta", wanted->str);
  g_assert_true(g_str_has_suffix(text, "\n601 599 1\n601 600 1\n"));
}

#define FORKING "place s tokens=1; immediate i in=s out=a; immediate j weight=3 in=s out=b"

static void test_vanishing_start(void) {
  assert_chain(FORKING "; timed t rate=2 in=a out=b", "a.tra",
               "3 4\n0 0 1\n1 0 2\n2 0 1500000\n2 1 500000\n");
  assert_scratch_file("a.sta", "(s,a,b)\n0:(0,0,1)\n1:(0,1,0)\n2:(1,0,0)\n");
  assert_scratch_file("a.lab", "0=\"init\" 1=\"deadlock\"\n0: 1\n2: 0\n");

  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autofree char *text = export_chain("timing discrete; " FORKING, PN_CHAIN_TIME, "a.drn", job, NULL);
  assert_contains(text, "state 2 [0,0,0] init s\n\taction 0\n\t\t0 : 0.25\n\t\t1 : 0.75\n");
  g_assert_true(strstr(text, "init") == g_strrstr(text, "init"));
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "add 1 to every bound");
}

#define MEASURED                                                                                             \
  BREAKING                                                                                                   \
  "; measure ok value='P(#up > 0)'; measure cost value='E(#down / 2) + throughput(fail)';"                   \
  "measure mttf value='time_until(#down > 0)'; measure doubt value='reached(#P > 0)';"                       \
  "measure mends value='throughput(mend)'; measure pole value='E(1 / #up)'; measure typo value='E(#x)'"

static void test_measures_come_along(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autofree char *text = export_chain(MEASURED, PN_CHAIN_TIME, "a.tra", job, NULL), *notes = take_notes(job);
  g_assert_nonnull(text);
  assert_scratch_file("a.lab", "0=\"init\" 1=\"deadlock\" 2=\"ok\" 3=\"mttf\"\n0: 1 3\n1: 0 2\n");
  assert_scratch_file("a.srew", "# Reward structure \"ok\"\n# State rewards\n2 1\n1 1\n");
  assert_scratch_file("a.cost_1.srew", "# Reward structure \"cost_1\"\n# State rewards\n2 1\n0 0.5\n");
  assert_scratch_file("a.cost_2.srew", "# Reward structure \"cost_2\"\n# State rewards\n2 1\n1 2\n");
  assert_scratch_file("a.time.srew", "# Reward structure \"time\"\n# State rewards\n2 2\n0 1\n1 1\n");
  static const char *const said[] = {"reached(…) of “doubt”", "throughput(…) of “mends”", "E(…) of “pole”",
                                     "“typo”", "-importstaterewards 'a.time.srew'"};
  for (guint i = 0; i < G_N_ELEMENTS(said); i++)
    assert_contains(notes, said[i]);

  g_autofree char *drn = export_chain(MEASURED, PN_CHAIN_TIME, "a.drn", job, NULL);
  assert_contains(drn, "@reward_models\nup P_1 down ok cost_1 cost_2 time\n");
  assert_contains(drn, "state 0 !1.5 [1,0,0,1,0,2,1] init up ok\n");
  assert_contains(drn, "state 1 !1 [0,0,1,0,0.5,0,1] deadlock down mttf\n");
}

static void test_storm_knows_every_label(void) {
  assert_chain("place a tokens=1; timed t in=a out=b; timed u rate=2 in=b out=a; measure m value='P(#a > 1)'",
               "a.drn",
               "@type: CTMC\n@parameters\n\n@reward_models\na b m\n@nr_states\n3\n@nr_choices\n3\n@model\n"
               "state 0 !1 [1,0,0] init a\n\taction 0\n\t\t1 : 1\n"
               "state 1 !2 [0,1,0] b\n\taction 0\n\t\t0 : 2\n"
               "state 2 !1 [0,0,1] deadlock m\n\taction 0\n\t\t0 : 1\n");
}

static void test_prism_files_all_or_none(void) {
  g_autofree char *path = scratch_path("a.tra"), *obstacle = scratch_path("a.time.srew");
  g_assert_true(g_file_set_contents(path, "earlier", -1, NULL));
  g_assert_cmpint(g_mkdir(obstacle, 0700), ==, 0);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_assert_null(export_chain(MEASURED, PN_CHAIN_TIME, "a.tra", job, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "a.time.srew");
  assert_scratch_file("a.tra", "earlier");

  g_autoptr(PnNet) net = pn_test_net(MEASURED);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GPtrArray) files = pn_export_list_companions(net, file);
  g_assert_cmpstr(g_file_peek_path(files->pdata[files->len - 1]), ==, obstacle);
  for (guint i = 0; i + 1 < files->len; i++)
    g_assert_false(g_file_query_exists(files->pdata[i], NULL));
}

PN_TEST_CASES {
  g_test_add_func("/exports/project-keeps-behaviour", test_project_keeps_behaviour);
  g_test_add_func("/exports/project-keeps-drawing-and-fluid", test_project_keeps_drawing_and_fluid);
  g_test_add_func("/exports/project-keeps-names-and-turns", test_project_keeps_names_and_turns);
  g_test_add_func("/exports/project-holds-what-solvers-read", test_project_holds_what_solvers_read);
  g_test_add_func("/exports/project-keeps-formulas", test_project_keeps_formulas);
  g_test_add_func("/exports/project-keeps-varying-weights", test_project_keeps_varying_weights);
  g_test_add_func("/exports/idle-arcs", test_idle_arcs);
  g_test_add_func("/exports/refusals", test_refusals);
  g_test_add_func("/exports/plain-pnml", test_plain_pnml);
  g_test_add_func("/exports/continuous-chain", test_continuous_chain);
  g_test_add_func("/exports/discrete-chain", test_discrete_chain);
  g_test_add_func("/exports/prism-orders-states", test_prism_orders_states);
  g_test_add_func("/exports/vanishing-start", test_vanishing_start);
  g_test_add_func("/exports/measures-come-along", test_measures_come_along);
  g_test_add_func("/exports/storm-knows-every-label", test_storm_knows_every_label);
  g_test_add_func("/exports/prism-files-all-or-none", test_prism_files_all_or_none);
}
