/* Reset arcs, read arcs and weights that read the marking mean what they do in the tool that wrote them. */
#include "pn-formats-test.h"

#include "semantics/pn-compiled.h"

#define DISABLED (-1)

/* The tokens in the first place after the only transition fires in the initial marking. */
static int fire_once(const PnNet *net) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PnCompiledRef) compiled = pn_compiled_new(net, &error);
  g_assert_no_error(error);
  const PnRule *rule = compiled->transitions;
  const gint32 *tokens = compiled->initial;
  PnAbility ability = pn_rule_test(rule, tokens);
  if (ability == PN_UNABLE)
    return DISABLED;
  g_assert_cmpint(ability, ==, PN_ABLE);
  g_autofree PnTransfer *transfer = pn_transfers_new(rule, 1);
  if (rule->arcs_vary)
    pn_rule_weigh(rule, tokens, transfer);
  const PnIncidences *effect = &transfer->effect;
  return tokens[0] + (effect->n > 0 && effect->items[0].place == 0 ? effect->items[0].weight : 0);
}

static PnNet *load_pnml(int tokens, const char *arcs) {
  g_autofree char *text =
      g_strdup_printf("<pnml><net id='n'><place id='p' initialMarking='%d'><name><text>a b</text>"
                      "</name></place><transition id='t'/>%s</net></pnml>",
                      tokens, arcs);
  return load_text(text, NULL);
}

#define ENDS "source='p' target='t'"

static void test_spellings(void) {
  static const char *const shapes[] = {
      "<arc " ENDS " type='KIND'/>",
      "<arc " ENDS "><type value='KIND'/></arc>",
      "<arc " ENDS "><type><text>KIND</text></type></arc>",
      "<arc " ENDS "><arctype><text>KIND</text></arctype></arc>",
      "<arc source='t' target='p' arctype='KIND'/>",
  };
  static const struct {
    const char *word;
    int after[3];
  } kinds[] = {{"reset", {0, 0, 0}}, {"read", {DISABLED, 1, 2}}, {"TEST", {DISABLED, 1, 2}}};
  for (guint s = 0; s < G_N_ELEMENTS(shapes); s++)
    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++)
      for (int tokens = 0; tokens < 3; tokens++) {
        g_autoptr(GString) arc = g_string_new(shapes[s]);
        g_string_replace(arc, "KIND", kinds[k].word, 1);
        g_autoptr(PnNet) net = load_pnml(tokens, arc->str);
        g_assert_cmpint(fire_once(net), ==, kinds[k].after[tokens]);
      }
}

static void test_notation(void) {
  g_autoptr(PnNet) reset = load_pnml(1, "<resetArc id='a' " ENDS " weight='3'/>");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(reset, "a"), PN_FIELD_WEIGHT), ==, "#\"a b\"");
  g_autoptr(PnNet) read = load_pnml(1, "<readArc " ENDS " weight='3'/>");
  g_assert_cmpuint(pn_net_count(read, PN_KIND_ARC), ==, 2);
  for (guint i = 2; i < 4; i++)
    g_assert_cmpstr(pn_element_get(pn_net_get(read, i), PN_FIELD_WEIGHT), ==, "3");
}

/* Against the rule of those tools: test, take, empty, and then give. */
static void test_parallel_arcs(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(11);
  for (int round = 0; round < 400; round++) {
    g_autoptr(GString) arcs = g_string_new(NULL);
    int tokens = g_rand_int_range(rand, 0, 6), taken = 0, tested = 0, given = 0;
    gboolean resets = FALSE;
    for (int n = g_rand_int_range(rand, 1, 6); n > 0; n--) {
      static const char *const kinds[] = {ENDS, ENDS " type='test'", ENDS " type='reset'",
                                          "source='t' target='p'"};
      int kind = g_rand_int_range(rand, 0, 4), weight = g_rand_int_range(rand, 1, 4);
      g_string_append_printf(arcs, "<arc %s weight='%d'/>", kinds[kind], weight);
      taken += kind == 0 ? weight : 0;
      tested = MAX(tested, kind == 1 ? weight : 0);
      resets |= kind == 2;
      given += kind == 3 ? weight : 0;
    }
    g_autoptr(PnNet) net = load_pnml(tokens, arcs->str);
    g_assert_cmpint(fire_once(net), ==,
                    tokens < MAX(taken, tested) ? DISABLED : (resets ? 0 : tokens - taken) + given);
  }
}

static void test_pipe(void) {
  static const struct {
    gboolean is_version_4, infinite;
    const char *arc, *weight;
    int p, q, after;
  } cases[] = {
      {FALSE, FALSE, ENDS, "#(p)", 3, 0, 0},
      {FALSE, FALSE, ENDS, "#(p)", 0, 0, DISABLED},
      {TRUE, FALSE, ENDS, "#(P@Default)", 0, 0, DISABLED},
      {FALSE, FALSE, ENDS, "#(q)", 2, 0, 2},
      {FALSE, TRUE, ENDS, "#(q)", 2, 0, DISABLED},
      {FALSE, FALSE, ENDS, "#(q)/2", 2, 3, 1},
      {FALSE, FALSE, ENDS, "#(q)/2", 1, 3, DISABLED},
      {TRUE, FALSE, ENDS, "ceil(#(q)/2)", 3, 3, 1},
      {FALSE, FALSE, "source='t' target='p'", "#(q)*0.5", 0, 5, 2},
      {TRUE, FALSE, ENDS " type='inhibitor'", "#(q)", 1, 2, 1},
      {TRUE, FALSE, ENDS " type='inhibitor'", "#(q)", 2, 2, DISABLED},
      {TRUE, FALSE, ENDS " type='inhibitor'", "#(q)", 2, 0, 2},
      {FALSE, FALSE, ENDS " type='inhibitor'", "#(q)", 1, 2, DISABLED},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf(
        "<pnml><net %s><place id='p'><initialMarking><value>%d</value></initialMarking></place>"
        "<place id='q'><initialMarking><value>%d</value></initialMarking></place>"
        "<transition "
        "id='t'><timed><value>true</value></timed><infiniteServer><value>%d</value></infiniteServer>"
        "</transition><arc %s><inscription><value>Default,%s</value></inscription></arc></net></pnml>",
        cases[i].is_version_4 ? "id='n'" : "", cases[i].p, cases[i].q, cases[i].infinite, cases[i].arc,
        cases[i].weight);
    g_test_message("%s", text);
    g_autoptr(PnNet) net = load_text(text, NULL);
    g_assert_cmpint(fire_once(net), ==, cases[i].after);
  }
}

static void test_greatspn(void) {
  static const struct {
    const char *weight;
    int tokens, after;
  } cases[] = {{"#p", 0, 0}, {"#p", 4, 0}, {"Max[1,#p]", 0, DISABLED}, {"#p / 2", 5, 3}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *project = g_strdup_printf(
        "<project><gspn><nodes><place name='p' marking='%d'/><transition name='t' type='EXP'/></nodes>"
        "<edges><arc kind='INPUT' tail='p' head='t' mult='%s'/></edges></gspn></project>",
        cases[i].tokens, cases[i].weight);
    g_autofree char *lines = g_strdup_printf(
        "|0|\n|\nf 0 1 0 1 0 0 0\np %d 1 1 1 1 0\nt 1.0 1 0 1 0 2 2 2 2 2 2 0\n1 1 0 0 0.0 0.0 %s\n0\n0\n",
        cases[i].tokens, cases[i].weight);
    g_autoptr(PnNet) from_project = load_text(project, NULL), from_lines = load_text(lines, NULL);
    g_assert_cmpint(fire_once(from_project), ==, cases[i].after);
    g_assert_cmpint(fire_once(from_lines), ==, cases[i].after);
  }
}

PN_TEST_CASES {
  g_test_add_func("/arc-files/spellings", test_spellings);
  g_test_add_func("/arc-files/notation", test_notation);
  g_test_add_func("/arc-files/parallel-arcs", test_parallel_arcs);
  g_test_add_func("/arc-files/pipe", test_pipe);
  g_test_add_func("/arc-files/greatspn", test_greatspn);
}
