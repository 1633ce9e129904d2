/* A file means what its own tool's solver takes it to mean, and unknown data is never passed over silently.
 */
#include "pn-formats-test.h"

#include "analysis/pn-study.h"

/* A place p, a transition t and an arc a between them, each with attributes and children. */
typedef struct {
  const char *root, *net, *place[2], *transition[2], *arc[2];
} Parts;

static const char *or_empty(const char *text) {
  return text != NULL ? text : "";
}

static char *compose(const Parts *parts) {
  return g_strdup_printf("<pnml>%s<net id='n'>%s\n<place id='p' %s>%s</place>\n"
                         "<transition id='t' %s>%s</transition>\n"
                         "<arc id='a' source='p' target='t' %s>%s</arc></net></pnml>",
                         or_empty(parts->root), or_empty(parts->net), or_empty(parts->place[0]),
                         or_empty(parts->place[1]), or_empty(parts->transition[0]),
                         or_empty(parts->transition[1]), or_empty(parts->arc[0]), or_empty(parts->arc[1]));
}

#define TOOL(name, data) "<toolspecific tool='" name "' version='1'>" data "</toolspecific>"
#define PROPERTY(key, value) "<property key='" key "'>" value "</property>"
#define PROM(data) TOOL("StochasticPetriNet", data)
#define EXPONENTIAL PROPERTY("distributionType", "EXPONENTIAL") PROPERTY("distributionParameters", "20.0")
#define PIPE_TIMED "<rate><value>5</value></rate><timed><value>true</value></timed>"

static void test_meanings(void) {
  static const struct {
    const char *id;
    PnKind kind;
    PnField field;
    const char *value, *note;
    Parts parts;
  } cases[] = {
      {"t", PN_KIND_TIMED, PN_FIELD_RATE, "20.0", "pm4py", {.transition = {"", PROM(EXPONENTIAL)}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_RATE,
       "1 / 20.0",
       "ProM",
       {.transition = {"", PROM(EXPONENTIAL PROPERTY("trainingData", ""))}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_RATE,
       "1 / 20.0",
       "“hours”",
       {.net = PROM(PROPERTY("timeUnit", "hours") PROPERTY("executionPolicy", "race (age memory)")),
        .transition = {"", PROM(EXPONENTIAL PROPERTY("weight", "9"))}}},
      {"t",
       PN_KIND_IMMEDIATE,
       PN_FIELD_WEIGHT,
       "0.0",
       NULL,
       {.net = PROM(PROPERTY("executionPolicy", "global preselection")),
        .transition = {"", PROM(PROPERTY("distributionType", "IMMEDIATE") PROPERTY("weight", "0.0"))}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_RATE,
       "4.0",
       NULL,
       {.place = {"invariant='&lt; inf' positionX='1' positionY='2' name='p'"},
        .transition =
            {"distribution='exponential' rate='4.0' urgent='false' firingMode='Random' weight='1.0'"},
        .arc = {"type='timed' inscription='[0,inf)' weight='1'"}}},
      {"t",
       PN_KIND_IMMEDIATE,
       PN_FIELD_WEIGHT,
       "3",
       NULL,
       {.transition = {"distribution='constant' value='1' urgent='true' weight='3'"}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_RATE,
       NULL,
       "rate 1",
       {.root = "<feature isStochastic='false'/>", .transition = {"distribution='constant' value='1'"}}},
      {"a",
       PN_KIND_INHIBITOR,
       PN_FIELD_WEIGHT,
       "2",
       "rate 1",
       {.arc = {"type='tapnInhibitor' inscription='[0,inf)' weight='2'"}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_RATE,
       "1 / mttf",
       NULL,
       {.net =
            TOOL("Petri.NET", "<sensitivity-parameters><ArrayOfSensitivityNetParameter><P><Name>mttf</Name>"
                              "<DefaultValue>4</DefaultValue></P></ArrayOfSensitivityNetParameter>"
                              "</sensitivity-parameters>"),
        .transition = {"", TOOL("Petri.NET",
                                "<priority>-1</priority><distribution type='Exponential'><param1>0.25"
                                "</param1><rate-function>1/mttf</rate-function></distribution>"
                                "<condition/>")}}},
      {"a",
       PN_KIND_ARC,
       PN_FIELD_WEIGHT,
       "2",
       "rate 1",
       {.arc = {"", TOOL("Petri.NET", "<weight>2</weight>")}}},
      {"p",
       PN_KIND_PLACE,
       PN_FIELD_CAPACITY,
       "3",
       "rate 1",
       {.place = {"", TOOL("Petri.NET", "<capacity>3</capacity>")}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_SERVERS,
       "2",
       NULL,
       {.transition = {"", PIPE_TIMED "<numberOfServers><value>2</value></numberOfServers>"}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_SERVERS,
       PN_INFINITE_SERVERS,
       "PIPE 4",
       {.transition = {"", PIPE_TIMED "<infiniteServer><value>true</value></infiniteServer>"
                                      "<numberOfServers><value>1</value></numberOfServers>"}}},
      {"t",
       PN_KIND_TIMED,
       PN_FIELD_RATE,
       "#p * 2",
       NULL,
       {.transition = {"", "<rate><value>#(P)*2</value></rate><timed><value>true</value></timed>"}}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = compose(&cases[i].parts);
    g_test_message("%s", text);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnNet) net = load_text(text, job);
    const PnElement *element = pn_net_lookup(net, cases[i].id);
    g_assert_cmpint(pn_element_get_kind(element), ==, cases[i].kind);
    g_assert_cmpstr(pn_element_get(element, cases[i].field), ==, cases[i].value);
    g_autofree char *notes = take_notes(job);
    if (cases[i].note != NULL)
      assert_contains(notes, cases[i].note);
    else
      g_assert_cmpstr(notes, ==, "");
  }
}

static void test_a_net_in_a_module_is_proms(void) {
  g_autoptr(PnNet) net = load_text(
      "<pnml><module><net><transition id='t'>" PROM(EXPONENTIAL) "</transition></net></module></pnml>", NULL);
  assert_field(net, PN_KIND_TIMED, "t", PN_FIELD_RATE, "1 / 20.0");
}

static PnLoaded *load(const char *text) {
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  return pn_load_bytes(bytes, "sample", NULL, NULL, NULL);
}

static void test_what_is_known_to_differ_is_never_offered(void) {
  static const struct {
    const char *words;
    Parts parts;
  } cases[] = {
      {"preselection",
       {.net = PROM(PROPERTY("executionPolicy", "global preselection")),
        .transition = {"", PROM(EXPONENTIAL)}}},
      {"general delay (constant)", {.transition = {"distribution='constant' value='5'"}}},
      {"“transport”", {.transition = {"delay='3'"}, .arc = {"type='transport'"}}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = compose(&cases[i].parts);
    assert_refused(text, NULL, cases[i].words);
    g_assert_null(load(text));
  }
}

/* Refused with these words; opened regardless, each use of it has the note. */
static void assert_in_doubt(const char *text, const char *words) {
  g_test_message("%s", text);
  assert_refused(text, NULL, words);
  g_autoptr(PnLoaded) loaded = load(text);
  g_assert_null(loaded->net);
  pn_loaded_ignore_unknown(loaded, NULL);
  g_assert_no_error(loaded->fault);
  g_assert_true(loaded->imported);
  g_autoptr(PnStudy) study = pn_study_new(pn_net_copy(loaded->net));
  for (int use = 0; use < 2; use++) {
    g_autoptr(PnJob) job = pn_job_new(NULL);
    pn_study_get_compiled(study, job, NULL);
    g_autofree char *notes = take_notes(job);
    assert_contains(notes, "unknown data");
  }
  g_autofree char *saved = save_text(loaded->net, PN_NET_FORMAT_PENSTOCK, NULL);
  g_autoptr(PnNet) reopened = load_text(saved, NULL);
  g_assert_cmpstr(pn_net_get_doubt(reopened), ==, pn_net_get_doubt(loaded->net));
  pn_net_remove(reopened, (const char *[]){"penstock:doubt"}, 1);
  g_assert_null(pn_net_get_doubt(reopened));
}

static void assert_noted(const char *text, const char *words) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnNet) net = load_text(text, job);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, words);
  g_assert_null(pn_net_get_doubt(net));
}

static void test_doubts_in_pnml(void) {
  static const struct {
    const char *words;
    Parts parts;
  } cases[] = {
      {"Line 3: “firingRate”", {.transition = {"firingRate='2'"}}},
      {"“urgent”", {.transition = {"urgent='true'"}}},
      {"“kind=immediate”", {.transition = {"kind='immediate'"}}},
      {"“time_function” is unknown in <toolspecific> of PTPN",
       {.transition = {"", TOOL("PTPN", "<time_function/>")}}},
      {"“name=lambda”", {.transition = {"", TOOL("X", "<law><param name='lambda'>2</param></law>")}}},
      {"“text=delay 4”", {.transition = {"", TOOL("X", "delay 4")}}},
      {"“key=servers”", {.transition = {"", PROM(EXPONENTIAL PROPERTY("servers", "2"))}}},
      {"“time”", {.transition = {"", TOOL("WoPeD", "<time>5</time>")}}},
      {"“condition”", {.transition = {"", TOOL("Petri.NET", "<condition>x</condition>")}}},
      {"“rate”", {.transition = {"", PIPE_TIMED "<rate><value>6</value></rate>"}}},
      {"Line 2: “invariant”", {.place = {"invariant='&lt;= 4'"}}},
      {"“MaxCapacity”", {.place = {"", "<MaxCapacity>2</MaxCapacity>"}}},
      {"Line 4: “inscription”", {.arc = {"inscription='[2,5]'"}}},
      {"the kind or weight of an arc", {.arc = {"", TOOL("DICE", "<value grammar='akind/inhibitor'/>")}}},
      {"“mode=read”", {.arc = {"mode='read'"}}},
      {"executionPolicy", {.net = PROM(PROPERTY("executionPolicy", "other"))}},
      {"“priorities”", {.net = "<priorities/>"}},
      {"“shared-place”", {.root = "<shared-place name='p'/>"}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = compose(&cases[i].parts);
    assert_in_doubt(text, cases[i].words);
  }
}

static void test_harmless_data_is_named(void) {
  static const struct {
    const char *words;
    Parts parts;
  } cases[] = {
      {"“generated”", {.transition = {"generated='separately'"}}},
      {"“font-weight”", {.transition = {"font-weight='bold'"}}},
      {"<description>", {.transition = {"", "<description>The server's delay</description>"}}},
      {"<labels>", {.net = "<labels>A server with a delay</labels>"}},
      {"<creationTime> of X", {.net = TOOL("X", "<creationTime>12:00</creationTime>")}},
      {"<priority> of X", {.transition = {"", TOOL("X", "<priority>0</priority>")}}},
      {"<cost> of WoPeD", {.transition = {"", TOOL("WoPeD", "<time>0</time><timeUnit>1</timeUnit><cost/>")}}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = compose(&cases[i].parts);
    assert_noted(text, cases[i].words);
  }
}

static void test_unknown_data_in_every_dialect(void) {
  static const struct {
    const char *fixture, *old, *doubtful, *harmless;
  } cases[] = {
      {"queue-pipe.xml", "<timed>", "<myDelay/><timed>", "<myShape/><timed>"},
      {"repair.pnpro", "name=\"fail\"", "name='fail' myDelay='1'", "name='fail' myShape='1'"},
      {"repair.pnpro", "<nodes>", "<nodes><myDelay/>", "<nodes><myShape/>"},
      {"version-1.pnml", "<timed", "<myDelay/><timed", "<myShape/><timed"},
      {"version-1.pnml", "<timing>", "<myDelay/><timing>", "<myShape/><timing>"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *doubtful = vary_fixture(cases[i].fixture, cases[i].old, cases[i].doubtful),
                    *harmless = vary_fixture(cases[i].fixture, cases[i].old, cases[i].harmless);
    assert_in_doubt(doubtful, "“myDelay”");
    assert_noted(harmless, "myShape");
  }
  assert_in_doubt("|0|\n|\nf 0 0 0 0 0 0 0\ncapacity P 3\n", "Line 4: “capacity P 3”");
  assert_noted("|0|\n|\nf 1 0 0 0 0 0 1\nN 3 1.0 1.0 0 round\nTimed layer\n", " round”.");
}

static void test_empty_and_shared_ids(void) {
  static const char *const ids[] = {"", "x"};
  for (guint i = 0; i < G_N_ELEMENTS(ids); i++) {
    g_autofree char *start = g_strdup_printf(
        "<pnml><net><token/><place id='p'/><transition id='t'/><place id='%s'><name><value>q</value></name>"
        "</place><transition id='%s'><name><value>u</value></name></transition>"
        "<arc id='a' source='p' target='%s'/><arc id='b' source='%s' target='t'/><arc id='c' source='%s' "
        "target='%s'",
        ids[i], ids[i], ids[i], ids[i], ids[i], ids[i]);
    g_autofree char *clear = g_strconcat(start, " type='inhibitor'/></net></pnml>", NULL),
                    *open = g_strconcat(start, "/></net></pnml>", NULL);
    g_autoptr(PnNet) net = load_text(clear, NULL);
    static const char *const arcs[][3] = {{"a", "p", "u"}, {"b", "q", "t"}, {"c", "q", "u"}};
    for (guint k = 0; k < G_N_ELEMENTS(arcs); k++) {
      const PnElement *arc = pn_net_lookup(net, arcs[k][0]);
      g_assert_cmpstr(pn_element_get_name(pn_net_lookup(net, pn_element_get_source(arc))), ==, arcs[k][1]);
      g_assert_cmpstr(pn_element_get_name(pn_net_lookup(net, pn_element_get_target(arc))), ==, arcs[k][2]);
    }
    assert_refused(open, NULL, "leaves open which it joins");
  }
}

static void test_greatspn(void) {
  static const struct {
    const char *attributes, *rate, *servers, *note;
  } cases[] = {
      {"delay='mu'", "mu", PN_INFINITE_SERVERS},
      {"delay='0.5' nservers='2'", "0.5", "2"},
      {"delay='2 * mu'", "2 * mu", NULL, "one server"},
      {"delay='N' nservers='2'", "N", NULL, "one server"},
      {"delay='mu' nservers='N'", "mu", "N", "take them as 1"},
      {"delay='N / 4 + 1 / 2' nservers='1'", "N / 4 + 1 / 2"},
      {"delay='(N + 1) / 4.0' nservers='1'", "(N + 1) / 4.0"},
      {"delay='(N + 1) / 4' nservers='1'", "(N + 1) / 4", NULL, "keep their fraction"},
      {"delay='mu * #p / 2' nservers='1'", "mu * #p / 2", NULL, "keep their fraction"},
      {"delay='Pow[2, -1]' nservers='1'", "2 ^ (-1)", NULL, "keep their fraction"},
      {"delay='If[#p / 2 > 1, 5.0, 1.0]' nservers='1'", "if(floor(#p / 2) > 1, 5.0, 1.0)"},
      {"delay='when [#p > 1] : 2.0; when [#p = 1] : 4; ever : 3.0;' nservers='1'",
       "if(#p > 1, 2.0, if(#p == 1, 4, 3.0))"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf(
        "<project><gspn><nodes><place name='p' marking='N'/><transition name='t' type='EXP' %s/>"
        "<constant name='mu' consttype='REAL' value='0.5'/><constant name='N' consttype='INTEGER' value='5'/>"
        "</nodes></gspn></project>",
        cases[i].attributes);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    g_autoptr(PnNet) net = load_text(text, job);
    assert_field(net, PN_KIND_TIMED, "t", PN_FIELD_RATE, cases[i].rate);
    assert_field(net, PN_KIND_TIMED, "t", PN_FIELD_SERVERS, cases[i].servers);
    g_autofree char *notes = take_notes(job);
    if (cases[i].note != NULL)
      assert_contains(notes, cases[i].note);
    else
      g_assert_cmpstr(notes, ==, "");
  }
}

PN_TEST_CASES {
  g_test_add_func("/other-tools/meanings", test_meanings);
  g_test_add_func("/other-tools/a-net-in-a-module-is-proms", test_a_net_in_a_module_is_proms);
  g_test_add_func("/other-tools/what-is-known-to-differ-is-never-offered",
                  test_what_is_known_to_differ_is_never_offered);
  g_test_add_func("/other-tools/doubts-in-pnml", test_doubts_in_pnml);
  g_test_add_func("/other-tools/harmless-data-is-named", test_harmless_data_is_named);
  g_test_add_func("/other-tools/unknown-data-in-every-dialect", test_unknown_data_in_every_dialect);
  g_test_add_func("/other-tools/empty-and-shared-ids", test_empty_and_shared_ids);
  g_test_add_func("/other-tools/greatspn", test_greatspn);
}
