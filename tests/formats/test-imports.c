#include "pn-formats-test.h"

#include "model/pn-check.h"

static PnLoaded *load_fixture(const char *name, const char *net_name, PnDialect dialect, PnJob *job) {
  g_autofree char *path = fixture_path(name);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GError) error = NULL;
  PnLoaded *loaded = pn_load_file(file, net_name, job, &error);
  g_assert_no_error(error);
  g_assert_no_error(loaded->fault);
  g_assert_cmpint(loaded->dialect, ==, dialect);
  g_assert_true(loaded->imported);
  return loaded;
}

static void assert_sound(const PnNet *net) {
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  g_assert_cmpstr(problems->len > 0 ? ((PnProblem *)problems->pdata[0])->message : NULL, ==, NULL);
}

static const PnElement *find_arc(const PnNet *net, const char *source, const char *target) {
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *arc = pn_net_get(net, i);
    if (pn_net_lookup(net, pn_element_get_source(arc)) == pn_net_find(net, PN_KIND_PLACE, source) &&
        pn_net_lookup(net, pn_element_get_target(arc)) == pn_net_find(net, PN_KIND_PLACE, target))
      return arc;
  }
  g_error("No arc from %s to %s", source, target);
}

static void assert_arc(const PnNet *net, const char *source, const char *target, PnKind kind,
                       const char *value) {
  const PnElement *arc = find_arc(net, source, target);
  g_assert_cmpint(pn_element_get_kind(arc), ==, kind);
  g_assert_cmpstr(pn_element_get_or_default(arc, kind == PN_KIND_FLUID_ARC ? PN_FIELD_FLOW : PN_FIELD_WEIGHT),
                  ==, value);
}

static PnPoint locate(const PnNet *net, const char *name) {
  return pn_element_get_position(pn_net_find(net, PN_KIND_PLACE, name));
}

/* The arc's first bend, from its source's centre. */
static void assert_bend(const PnNet *net, const char *source, const char *target, guint count, double dx,
                        double dy) {
  guint n_bends;
  const PnPoint *bends = pn_element_get_bends(find_arc(net, source, target), &n_bends);
  g_assert_cmpuint(n_bends, ==, count);
  g_assert_cmpfloat(bends[0].x - locate(net, source).x, ==, dx);
  g_assert_cmpfloat(bends[0].y - locate(net, source).y, ==, dy);
}

static void assert_note(const PnNet *net, const char *text) {
  g_assert_cmpuint(pn_net_count(net, PN_KIND_NOTE), ==, 1);
  for (guint i = 0; i < pn_net_get_size(net); i++)
    if (pn_element_get_kind(pn_net_get(net, i)) == PN_KIND_NOTE)
      g_assert_cmpstr(pn_element_get(pn_net_get(net, i), PN_FIELD_TEXT), ==, text);
}

static void test_pnml_pages(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnLoaded) loaded = load_fixture("pages.pnml", NULL, PN_DIALECT_PNML, job);
  const PnNet *net = loaded->net;
  g_assert_cmpstrv(loaded->net_names, ((const char *[]){"Workshop", "n2", NULL}));
  assert_sound(net);
  assert_field(net, PN_KIND_PLACE, "idle", PN_FIELD_TOKENS, "4");
  assert_field(net, PN_KIND_TIMED, "work_2", PN_FIELD_LABEL, "work");
  assert_arc(net, "idle", "work", PN_KIND_ARC, "2");
  assert_arc(net, "in use", "work_2", PN_KIND_ARC, "1");
  assert_bend(net, "idle", "work", 1, 100, -60);
  g_assert_cmpfloat(locate(net, "work_2").y, >, locate(net, "idle").y + 2 * PN_PLACE_DIAMETER);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "rate 1");
  assert_contains(notes, "work_2");
}

static void test_other_timing(void) {
  static const struct {
    const char *timing, *values, *note;
  } cases[] = {
      {"continuous", "probability='0.1'", "“t”, have rate 1"},
      {"discrete", "rate='3'", "“t”, have probability 1/2"},
      {"discrete-weighted", "rate='3'", "“t”, have probability 1/2"},
      {"continuous", "rate='3' probability='0.1'"},
      {"discrete", "rate='3' probability='0.1'"},
      {"discrete", ""},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf(
        "<pnml><net id='n'><toolspecific tool='penstock' version='1'><timing>%s</timing></toolspecific>"
        "<transition id='t'><toolspecific tool='penstock' version='1'><timed %s/></toolspecific></transition>"
        "</net></pnml>",
        cases[i].timing, cases[i].values);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnNet) net = load_text(text, job);
    g_autofree char *notes = take_notes(job);
    if (cases[i].note != NULL)
      assert_contains(notes, cases[i].note);
    else
      g_assert_cmpstr(notes, ==, "");
  }
}

static void test_several_nets(void) {
  g_autofree char *path = fixture_path("pages.pnml"), *text = pn_test_read(path);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) first = pn_load_path(path, NULL, job, NULL), by_id = pn_load_path(path, "n1", NULL, NULL);
  assert_same_net(first, by_id);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "“Workshop”, was taken");
  assert_refused(text, "n2", "colours");
  assert_refused(text, "n3", "The file has: Workshop, n2.");
}

static void test_process_mining(void) {
  g_autoptr(PnLoaded) loaded = load_fixture("mined.pnml", NULL, PN_DIALECT_PNML, NULL);
  const PnNet *net = loaded->net;
  assert_sound(net);
  g_assert_cmpuint(pn_net_count(net, PN_KIND_PLACE), ==, 2);
  assert_field(net, PN_KIND_IMMEDIATE, "skip", PN_FIELD_LABEL, "tau");
  assert_field(net, PN_KIND_IMMEDIATE, "skip", PN_FIELD_WEIGHT, "0.25");
  assert_field(net, PN_KIND_IMMEDIATE, "skip", PN_FIELD_PRIORITY, "1");
  assert_field(net, PN_KIND_TIMED, "check ticket", PN_FIELD_RATE, "0.5");
}

static void test_inhibitor_spellings(void) {
  static const char *const spellings[] = {
      " type=\"inhibitor\">", "><type value=\"inhibitor\"/>", "><type value=\"inhibition\"/>",
      "><arctype><text> Inhibitor </text></arctype>", "><type><text>inhibitor</text></type>"};
  for (guint i = 0; i < G_N_ELEMENTS(spellings); i++) {
    g_autofree char *text =
        vary_fixture("mined.pnml", "><arctype><text>inhibitor</text></arctype>", spellings[i]);
    g_autoptr(PnNet) net = load_text(text, NULL);
    assert_arc(net, "source", "check ticket", PN_KIND_INHIBITOR, "1");
  }
}

static void test_a_stray_value_does_not_make_it_pipe(void) {
  g_autofree char *text = vary_fixture("pages.pnml", "<name><text>in use",
                                       "<capacity><value>1</value></capacity><name><text>in use");
  g_autoptr(PnNet) net = load_text(text, NULL);
  assert_field(net, PN_KIND_PLACE, "in use", PN_FIELD_CAPACITY, "1");
  assert_field(net, PN_KIND_TIMED, "work", PN_FIELD_RATE, NULL);
}

static void test_pipe(void) {
  g_autoptr(PnLoaded) loaded = load_fixture("queue-pipe.xml", NULL, PN_DIALECT_PIPE, NULL);
  const PnNet *net = loaded->net;
  assert_sound(net);
  assert_field(net, PN_KIND_PLACE, "waiting room", PN_FIELD_TOKENS, "1");
  assert_field(net, PN_KIND_PLACE, "waiting room", PN_FIELD_CAPACITY, "3");
  assert_field(net, PN_KIND_PLACE, "done", PN_FIELD_CAPACITY, NULL);
  assert_field(net, PN_KIND_PARAMETER, "arrival rate", PN_FIELD_VALUE, "1.5");
  assert_field(net, PN_KIND_TIMED, "arrive", PN_FIELD_RATE, "\"arrival rate\"");
  assert_field(net, PN_KIND_TIMED, "arrive", PN_FIELD_SERVERS, NULL);
  assert_field(net, PN_KIND_TIMED, "serve", PN_FIELD_RATE, "max(1, #\"waiting room\") / 3");
  assert_field(net, PN_KIND_TIMED, "serve", PN_FIELD_SERVERS, PN_INFINITE_SERVERS);
  assert_field(net, PN_KIND_IMMEDIATE, "leave", PN_FIELD_WEIGHT, "2.0");
  assert_field(net, PN_KIND_IMMEDIATE, "leave", PN_FIELD_PRIORITY, "1");
  assert_arc(net, "done", "arrive", PN_KIND_INHIBITOR, "2");
  assert_bend(net, "waiting room", "serve", 1, 150, 150);
  assert_note(net, "A small queue");
}

static void test_pipe_variants(void) {
  g_autofree char *bare = vary_fixture("queue-pipe.xml", " id=\"Net-One\" type=\"P/T net\"", "");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) version_5 = load_text(bare, job);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "block on any token");
  assert_arc(version_5, "done", "arrive", PN_KIND_INHIBITOR, "1");

  g_autofree char *weightless = vary_fixture("queue-pipe.xml", "Job,2", "Job,0");
  g_autoptr(PnNet) unblocked = load_text(weightless, NULL);
  assert_arc(unblocked, "done", "arrive", PN_KIND_ARC, "0");

  g_autofree char *varying =
      vary_fixture("queue-pipe.xml", "expression=\"1.5\"", "expression=\"0,5 * #(P1, Job)\"");
  g_autoptr(PnNet) inlined = load_text(varying, NULL);
  assert_sound(inlined);
  assert_field(inlined, PN_KIND_TIMED, "arrive", PN_FIELD_RATE, "0.5 * #done");
}

static void assert_repair_shop(const PnNet *net) {
  assert_sound(net);
  assert_field(net, PN_KIND_PARAMETER, "N", PN_FIELD_VALUE, "3");
  assert_field(net, PN_KIND_PLACE, "Up", PN_FIELD_TOKENS, "N");
  assert_field(net, PN_KIND_TIMED, "fail", PN_FIELD_SERVERS, PN_INFINITE_SERVERS);
  assert_field(net, PN_KIND_IMMEDIATE, "restart", PN_FIELD_PRIORITY, "3");
  assert_arc(net, "Down", "fail", PN_KIND_INHIBITOR, "2");
}

static void test_pnpro(void) {
  g_autoptr(PnLoaded) loaded = load_fixture("repair.pnpro", NULL, PN_DIALECT_PNPRO, NULL);
  const PnNet *net = loaded->net;
  g_assert_cmpstrv(loaded->net_names, ((const char *[]){"Repair", "Tank", "Coloured", NULL}));
  assert_repair_shop(net);
  assert_field(net, PN_KIND_PARAMETER, "half", PN_FIELD_VALUE, "floor(N / 2)");
  assert_field(net, PN_KIND_PARAMETER, "mu", PN_FIELD_VALUE, "1 / 2");
  assert_field(net, PN_KIND_TIMED, "fail", PN_FIELD_LABEL, "wear|^alarm");
  assert_field(net, PN_KIND_TIMED, "repair", PN_FIELD_SERVERS, NULL); /* its rate is a formula */
  assert_field(net, PN_KIND_TIMED, "repair", PN_FIELD_RATE, "if(#Down > 1, 2 * mu, mu)");
  assert_field(net, PN_KIND_IMMEDIATE, "restart", PN_FIELD_GUARD, "!(#Fixed == 0)");
  assert_bend(net, "Up", "fail", 1, 100, -60);
  g_assert_cmpfloat(locate(net, "restart").x, ==, locate(net, "Up").x);
  assert_note(net, "Machines fail & mend");
}

static void test_pnpro_fluid_and_template(void) {
  g_autoptr(PnLoaded) loaded = load_fixture("repair.pnpro", "Tank", PN_DIALECT_PNPRO, NULL);
  assert_field(loaded->net, PN_KIND_TIMED, "fill", PN_FIELD_RATE, "0");
  assert_arc(loaded->net, "fill", "Tank", PN_KIND_FLUID_ARC, "speed");
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_compiled_new(loaded->net, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "speed");
  g_assert_true(pn_net_set_parameter(loaded->net, "speed", "2", NULL));
  assert_sound(loaded->net);
}

static void test_net_and_def(void) {
  g_autoptr(PnLoaded) loaded = load_fixture("repair.net", NULL, PN_DIALECT_NET_DEF, NULL);
  g_autoptr(PnLoaded) by_def = load_fixture("repair.def", NULL, PN_DIALECT_NET_DEF, NULL);
  const PnNet *net = loaded->net;
  assert_same_net(by_def->net, net);
  assert_repair_shop(net);
  assert_field(net, PN_KIND_TIMED, "fail", PN_FIELD_RATE, "lambda");
  assert_field(net, PN_KIND_TIMED, "fail", PN_FIELD_LABEL, "wear");
  assert_field(net, PN_KIND_TIMED, "repair", PN_FIELD_RATE, "if(#Down > 1, 1.0, 0.5)");
  assert_field(net, PN_KIND_IMMEDIATE, "restart", PN_FIELD_GUARD, "#Fixed != 0");
  assert_bend(net, "Up", "fail", 2, 60, -60);
  assert_note(net, "Machines fail and mend");
}

static void test_expressions(void) {
  static const char *const cases[][2] = {
      {"1 - (2 - 3) - 4", "1 - (2 - 3) - 4"},
      {"2 / (3 * mu) / 1.0E-4", "2 / (3 * mu) / 1.0E-4"},
      {"Pow[-2, N + 1] * -mu", "(-2) ^ (N + 1) * -mu"},
      {"2 * Mod[N + 1, 2]", "2 * (N + 1 - 2 * floor((N + 1) / 2))"},
      {"1 / Fract[N, 2]", "1 / (N / 2)"},
      {"Round[mu] + Min[1, 2, Abs[3]]", "floor(mu + 1/2) + min(min(1, 2), abs(3))"},
      {"when #Up / 2 == 1 : 1; when True : 2; ever 3;", "if(floor(#Up / 2) == 1, 1, if(true, 2, 3))"},
      {"If[#Up > 0 -> !(N == 1 || N == 2), 1, 2]", "if(!(#Up > 0) || !(N == 1 || N == 2), 1, 2)"},
      {"0,25", "0.25"},
      {"Max[2 * (0,5), (0,25)]", "max(2 * 0.5, 0.25)"},
      {"when #Up > 1 : 0,5; ever 1,5;", "if(#Up > 1, 0.5, 1.5)"},
      {"Max[(1,000), 2]", "max((1,000), 2)"},
      {"2.500000e-01 + 1000", "0.25 + 1000"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *attribute = g_markup_printf_escaped("delay=\"%s\"", cases[i][0]);
    g_autofree char *text = vary_fixture("repair.pnpro", "delay=\"0.1\"", attribute);
    g_autoptr(PnNet) net = load_text(text, NULL);
    assert_field(net, PN_KIND_TIMED, "fail", PN_FIELD_RATE, cases[i][1]);
  }
}

static void test_quotients_round_towards_zero(void) {
  static const char *const cases[][2] = {
      {"7 / 2", "3"},
      {"(N - 10) / 2", "-3"},
      {"7 / -2", "-3"},
      {"-7 / -2", "3"},
      {"Mod[7, 3]", "1"},
      {"Mod[N - 10, 3]", "-1"},
      {"Mod[7, -3]", "1"},
      {"M / 2\"/><constant name=\"M\" consttype=\"INTEGER\" value=\"-7\"/><constant name=\"c\" value=\"1",
       "-3"}};
  g_auto(PnRational) value;
  mpq_init(&value);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = vary_fixture("repair.pnpro", "N / 2", cases[i][0]);
    g_autoptr(PnNet) net = load_text(text, NULL);
    g_autoptr(PnScope) scope = pn_scope_new(net);
    g_assert_true(pn_scope_evaluate(scope, "half", &value, NULL));
    g_autofree char *got = pn_rational_to_fraction(&value);
    g_assert_cmpstr(got, ==, cases[i][1]);
  }
}

static void test_values_in_attributes(void) {
  g_autoptr(PnNet) net = load_text("<?xml\tversion='1.0'?><pnml><net><place id='p' initialMarking='4' "
                                   "capacity='5'/><place id='q' capacity='0'/>"
                                   "<transition id='t'/><arc id='a' source='p' target='t' weight='2'/>"
                                   "<arc id='b' source='t' target='q' inscription='3'/></net></pnml>",
                                   NULL);
  assert_field(net, PN_KIND_PLACE, "p", PN_FIELD_TOKENS, "4");
  assert_field(net, PN_KIND_PLACE, "p", PN_FIELD_CAPACITY, "5");
  assert_field(net, PN_KIND_PLACE, "q", PN_FIELD_CAPACITY, NULL);
  assert_arc(net, "p", "t", PN_KIND_ARC, "2");
  assert_arc(net, "t", "q", PN_KIND_ARC, "3");
}

static void test_a_fault_beside_the_def_names_the_net(void) {
  g_autofree char *net = scratch_path("pair.net"), *def = scratch_path("pair.def");
  g_assert_true(g_file_set_contents(net, "|0|\n|\nf x\n", -1, NULL));
  g_assert_true(g_file_set_contents(def, "|256\n%\n|\n", -1, NULL));
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_load_path(def, NULL, NULL, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "pair.net: Line 3");
}

static void test_refusals(void) {
  static const struct {
    const char *fixture, *net, *old, *replacement, *words;
  } cases[] = {
      {"pages.pnml", NULL, "ref=\"busy\"", "ref=\"far\"", "circle"},
      {"pages.pnml", NULL, "target=\"busy\"", "target=\"gone\"", "Line 17: There is no node “gone”"},
      {"pages.pnml", NULL, "<name><text>in use", "<hlinitialMarking/><name><text>in use", "colours"},
      {"pages.pnml", NULL, "<name><text>work", "<delay><interval/></delay><name><text>work", "general delay"},
      {"pages.pnml", NULL, "<arc id=\"4\"", "<transportArc id=\"4\"", "“transportArc”"},
      {"pages.pnml", NULL, "<text>4</text>", "<token><value>4</value></token>",
       "“token” is unknown in <initialMarking>"},
      {"pages.pnml", NULL, "<text> 2 </text>", "<structure/>", "“structure” is unknown in <inscription>"},
      {"pages.pnml", NULL, "<name><text>in use", "<initialmarking>1</initialmarking><name><text>in use",
       "“initialmarking” is unknown in <place>"},
      {"pages.pnml", NULL, "</inscription>", "</inscription><inscription>3</inscription>",
       "two different values"},
      {"pages.pnml", NULL, "<transition id=\"go\"", "<transition id=\"go\" rate=\"3\"", "“rate”"},
      {"mined.pnml", NULL, "<text>inhibitor</text>", "<reset/>", "“reset” is unknown in <arctype>"},
      {"mined.pnml", NULL, ">inhibitor<", ">equal<", "“equal”"},
      {"mined.pnml", NULL, "id=\"-3\"", "id=\"-3\" type=\"reset\"", "“reset” and also “inhibitor”"},
      {"mined.pnml", NULL, "EXPONENTIAL", "UNIFORM",
       "“check ticket” has a deterministic or general delay (UNIFORM)"},
      {"mined.pnml", NULL, "id=\"skip\"", "id=\"skip\" guard=\"x &gt; 1\"", "“guard”"},
      {"queue-pipe.xml", NULL, "Job,2", "Unused,2", "colours"},
      {"queue-pipe.xml", NULL, "<timed>", "<guard/><timed>", "“guard”"},
      {"queue-pipe.xml", NULL, "Job,2", "1,000", "“1,000”"},
      {"queue-pipe.xml", NULL, "#(P0)", "#(P9)", "“P9”"},
      {"queue-pipe.xml", NULL, "rateDefinition=\"r1\"", "rateDefinition=\"r2\"", "“r2”"},
      {"queue-pipe.xml", NULL, "<value>true", "<value>maybe", "“maybe”"},
      {"repair.pnpro", "Coloured", "<project", "<project", "colours"},
      {"repair.pnpro", NULL, "type=\"EXP\" delay=\"0.1\"", "type=\"GEN\" delay=\"I[2]\"", "(GEN I[2])"},
      {"repair.pnpro", NULL, "\"INHIBITOR\"", "\"RESET\"", "“RESET”"},
      {"repair.pnpro", NULL, "delay=\"0.1\"", "delay=\"Sin[1]\"", "“Sin”"},
      {"repair.pnpro", NULL, "delay=\"0.1\"", "delay=\"FN:user(3)\"", "FN:user(3)"},
      {"repair.pnpro", "Tank", "\"CONT\"", "\"EXP\"", "jump"},
      {"repair.pnpro", "Tank", "mult=\"speed\"", "mult=\"#Tank\"", "level of “Tank”"},
      {"repair.pnpro", "Tank", "\"CONTINUOUS\"", "\"CONTINUOUS\" marking=\"0.5\"", "start empty"},
      {"repair.pnpro", "Tank", "<arc tail=\"fill\" head=\"Open\" kind=\"OUTPUT\"/>", "", "moves tokens"},
      {"repair.pnpro", "Tank", "<arc tail=\"fill\" head=\"Tank\"",
       "<arc tail=\"Tank\" head=\"fill\"/><arc tail=\"fill\" head=\"Tank\"", "fluid level"},
      {"repair.net", NULL, "f 1", "f 1", "Line 19: The rate of “repair” is in the .def file"},
      {"repair.net", NULL, "-1.000000e+00 0 0", "2.0 0 127", "general delay"},
      {"repair.net", NULL, "-1.000000e+00 0 0", "-2.0 0 0", "“-2.0”"},
      {"repair.net", NULL, "-1.000000e+00 0 0", "1.0 -3 0", "load-dependent"},
      {"repair.net", NULL, "-1.000000e+00 0 0", "1.0 1 2", "priority group"},
      {"repair.net", NULL, "1.1 1.2 0", "1.1 1.2 0 1.0 1.4 C", "colours"},
      {"repair.net", NULL, "1 1 2 0", "1 4 2 0", "Line 12: “4”"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = vary_fixture(cases[i].fixture, cases[i].old, cases[i].replacement);
    assert_refused(text, cases[i].net, cases[i].words);
  }
}

static void test_crowded_drawing_gets_room(void) {
  g_autoptr(GString) text = g_string_new("<pnml><net>");
  for (int i = 0; i < 6; i++)
    g_string_append_printf(text, "<place id='p%d'><graphics><position x='%d' y='-5'/></graphics></place>", i,
                           25 * MIN(i, 4));
  g_autoptr(PnNet) net = load_text(g_string_append(text, "</net></pnml>")->str, NULL);
  g_assert_cmpfloat(locate(net, "p1").x - locate(net, "p0").x, >, 1.5 * PN_PLACE_DIAMETER);
  g_assert_cmpfloat(locate(net, "p1").y, ==, locate(net, "p0").y);
  g_assert_cmpfloat(locate(net, "p0").y, >, 0);
  g_assert_cmpfloat(locate(net, "p5").y - locate(net, "p4").y, >, PN_PLACE_DIAMETER);
}

static void test_backward_bends_are_turned(void) {
  g_autofree char *text =
      vary_fixture("pages.pnml", "<position x=\"200\" y=\"40\"/>",
                   "<position x='300' y='40'/><position x='100' y='40'/><position x='105' y='95'/>");
  g_autoptr(PnNet) net = load_text(text, NULL);
  assert_bend(net, "idle", "work", 2, 0, -60);
}

#define ISO_NAME(x, y) "<name><graphics><offset x='" #x "' y='" #y "'/></graphics><text>in use"
#define PIPE_NAME(x, y) "<name><graphics><offset x='" #x "' y='" #y "'/></graphics><value>done"

static void test_names_and_turns(void) {
  static const struct {
    const char *fixture, *old, *replacement, *node;
    PnPoint offset; /* (0, 0) for none */
    int rotation;
    gboolean noted;
  } cases[] = {
      {"pages.pnml", "<name><text>in use", ISO_NAME(10, -50), "in use", {10, -50}},
      {"pages.pnml", "<name><text>in use", ISO_NAME(0, -10), "in use", {0, -36}},
      {"pages.pnml", "<name><text>in use", ISO_NAME(0, 0), "in use"},
      /* Under a node that is moved off it, on an arc, and far away. */
      {"pages.pnml", "<place id=\"idle\">",
       "<place id='u'><name><graphics><offset x='0' y='50'/></graphics></name>"
       "<graphics><position x='500' y='100'/></graphics></place><place id='idle'>",
       "u", .noted = TRUE},
      {"pages.pnml", "<name><text>in use", ISO_NAME(-60, 5), "in use", .noted = TRUE},
      {"pages.pnml", "<name><text>in use", ISO_NAME(700, -900), "in use", .noted = TRUE},
      {"pages.pnml", "</inscription>", "<graphics><offset x='5' y='5'/></graphics></inscription>", "idle",
       .noted = TRUE},
      {"queue-pipe.xml", "<name><value>done", PIPE_NAME(22, -20), "done", {0, -48}},
      {"queue-pipe.xml", "<name><value>done", PIPE_NAME(-5.0, 35.0), "done"},
      {"queue-pipe.xml",
       "<rate><value>2.0",
       "<orientation><value>-90</value></orientation><rate><value>2.0",
       "leave",
       {45, 0},
       90},
      {"repair.pnpro", "name=\"Up\"", "name='Up' label-x='-2.5'", "Up", {-50, 30}},
      {"repair.pnpro", "name=\"fail\"", "name='fail' label-y='-3' rotation='3.14159'", "fail", {0, -60}},
      {"repair.pnpro",
       "name=\"restart\"",
       "name='restart' label-y='4' rotation='3.92699'",
       "restart",
       {0, 80},
       45},
      {"repair.pnpro", "name=\"fail\"", "name='fail' nservers-x='0.5'", "fail"},
      {"repair.pnpro", "name=\"fail\"", "name='fail' delay-x='0.5'", "fail", .noted = TRUE},
      {"repair.pnpro", "mult=\"2\"", "mult='2' mult-k='0.7'", "fail", .noted = TRUE},
      {"repair.net",
       "-5.100000e+02 1 0 1 0 4.0 2.0 4.2",
       "1 1 0 1 0 4.0 2.0 4.3125",
       "repair",
       {60, 0},
       90,
       TRUE},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("case %u", i);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autofree char *text = vary_fixture(cases[i].fixture, cases[i].old, cases[i].replacement);
    g_autoptr(PnNet) net = load_text(text, job);
    const PnElement *node = pn_net_find(net, PN_KIND_PLACE, cases[i].node);
    PnPoint offset = {0, 0};
    pn_element_get_offset(node, PN_CAPTION_NAME, &offset);
    g_assert_cmpfloat(offset.x, ==, cases[i].offset.x);
    g_assert_cmpfloat(offset.y, ==, cases[i].offset.y);
    g_assert_cmpint(pn_element_get_rotation(node), ==, cases[i].rotation);
    g_autofree char *notes = take_notes(job);
    g_assert_cmpint(strstr(notes, "captions") != NULL, ==, cases[i].noted);
  }
}

static void test_woped_gives_corners(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) net = load_text(
      "<pnml><net><place id='p'><name><text>idle</text><graphics><offset x='205' y='152'/></graphics></name>"
      "<graphics><position x='200' y='100'/><dimension x='40' y='40'/><fill color='red'/></graphics></place>"
      "<toolspecific tool='WoPeD'/></net></pnml>",
      job);
  PnPoint offset;
  g_assert_true(pn_element_get_offset(pn_net_lookup(net, "p"), PN_CAPTION_NAME, &offset));
  g_assert_cmpfloat(offset.x, ==, 0);
  g_assert_cmpfloat(offset.y, ==, 40);
  g_assert_cmpfloat(locate(net, "idle").x, ==, 220);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "fills");
}

PN_TEST_CASES {
  g_test_add_func("/imports/pnml-pages", test_pnml_pages);
  g_test_add_func("/imports/several-nets", test_several_nets);
  g_test_add_func("/imports/other-timing", test_other_timing);
  g_test_add_func("/imports/process-mining", test_process_mining);
  g_test_add_func("/imports/inhibitor-spellings", test_inhibitor_spellings);
  g_test_add_func("/imports/a-stray-value-does-not-make-it-pipe", test_a_stray_value_does_not_make_it_pipe);
  g_test_add_func("/imports/pipe", test_pipe);
  g_test_add_func("/imports/pipe-variants", test_pipe_variants);
  g_test_add_func("/imports/pnpro", test_pnpro);
  g_test_add_func("/imports/pnpro-fluid-and-template", test_pnpro_fluid_and_template);
  g_test_add_func("/imports/net-and-def", test_net_and_def);
  g_test_add_func("/imports/expressions", test_expressions);
  g_test_add_func("/imports/quotients-round-towards-zero", test_quotients_round_towards_zero);
  g_test_add_func("/imports/values-in-attributes", test_values_in_attributes);
  g_test_add_func("/imports/a-fault-beside-the-def-names-the-net", test_a_fault_beside_the_def_names_the_net);
  g_test_add_func("/imports/refusals", test_refusals);
  g_test_add_func("/imports/crowded-drawing-gets-room", test_crowded_drawing_gets_room);
  g_test_add_func("/imports/backward-bends-are-turned", test_backward_bends_are_turned);
  g_test_add_func("/imports/names-and-turns", test_names_and_turns);
  g_test_add_func("/imports/woped-gives-corners", test_woped_gives_corners);
}
