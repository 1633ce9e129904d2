#include "pn-test.h"

#include <string.h>

static const struct {
  const char *word;
  PnKind kind;
} kinds[] = {{"place", PN_KIND_PLACE},         {"fluid", PN_KIND_FLUID_PLACE}, {"timed", PN_KIND_TIMED},
             {"immediate", PN_KIND_IMMEDIATE}, {"param", PN_KIND_PARAMETER},   {"measure", PN_KIND_MEASURE}};

static const char *const fields[PN_N_FIELDS] = {
    [PN_FIELD_LABEL] = "label",   [PN_FIELD_TOKENS] = "tokens",     [PN_FIELD_CAPACITY] = "capacity",
    [PN_FIELD_RATE] = "rate",     [PN_FIELD_SERVERS] = "servers",   [PN_FIELD_PROBABILITY] = "probability",
    [PN_FIELD_WEIGHT] = "weight", [PN_FIELD_PRIORITY] = "priority", [PN_FIELD_GUARD] = "guard",
    [PN_FIELD_VALUE] = "value"};

static const struct {
  const char *word;
  PnKind kind;
  gboolean leaves_transition;
} arcs[] = {{"in", PN_KIND_ARC, FALSE},
            {"out", PN_KIND_ARC, TRUE},
            {"inhibit", PN_KIND_INHIBITOR, FALSE},
            {"fill", PN_KIND_FLUID_ARC, TRUE},
            {"drain", PN_KIND_FLUID_ARC, FALSE}};

static PnElement *find_or_add(PnNet *net, PnKind kind, const char *name) {
  PnElement *element = pn_net_lookup(net, name);
  return element != NULL && pn_element_get_kind(element) == kind ? element
                                                                 : pn_net_add(net, kind, name, name);
}

/* Cuts the text at the next comma outside brackets, and returns what follows, or NULL. */
static char *cut_item(char *text) {
  for (int depth = 0; *text != '\0'; text++) {
    depth += (*text == '(') - (*text == ')');
    if (*text == ',' && depth == 0) {
      *text = '\0';
      return text + 1;
    }
  }
  return NULL;
}

static void add_arcs(PnNet *net, const PnElement *transition, gsize which, char *list) {
  gboolean fluid = arcs[which].kind == PN_KIND_FLUID_ARC, leaves = arcs[which].leaves_transition;
  for (char *item = list, *rest; item != NULL; item = rest) {
    rest = cut_item(item);
    g_auto(GStrv) parts = g_strsplit(item, "*", 2);
    const PnElement *place = find_or_add(net, fluid ? PN_KIND_FLUID_PLACE : PN_KIND_PLACE, parts[0]);
    PnElement *arc =
        pn_net_add_arc(net, arcs[which].kind, NULL, leaves ? transition : place, leaves ? place : transition);
    pn_element_set(arc, fluid ? PN_FIELD_FLOW : PN_FIELD_WEIGHT, parts[1]);
  }
}

static void apply_word(PnNet *net, PnElement *element, const char *word) {
  g_auto(GStrv) parts = g_strsplit(word, "=", 2);
  for (PnField field = 0; field < PN_N_FIELDS; field++)
    if (g_strcmp0(fields[field], parts[0]) == 0) {
      pn_element_set(element, field, parts[1]);
      return;
    }
  for (gsize i = 0; i < G_N_ELEMENTS(arcs); i++)
    if (g_str_equal(arcs[i].word, parts[0])) {
      add_arcs(net, element, i, parts[1]);
      return;
    }
  g_error("no such field: %s", word);
}

static void apply_statement(PnNet *net, const char *statement) {
  g_auto(GStrv) words = NULL;
  g_assert_true(g_shell_parse_argv(statement, NULL, &words, NULL));
  if (g_str_equal(words[0], "timing")) {
    PnTiming timing;
    g_assert_true(pn_timing_from_string(words[1], &timing));
    pn_net_set_timing(net, timing);
    return;
  }
  gsize k = 0;
  while (k < G_N_ELEMENTS(kinds) && !g_str_equal(kinds[k].word, words[0]))
    k++;
  g_assert_cmpuint(k, <, G_N_ELEMENTS(kinds));
  PnElement *element = find_or_add(net, kinds[k].kind, words[1]);
  for (GStrv word = words + 2; *word != NULL; word++)
    apply_word(net, element, *word);
}

PnNet *pn_test_net(const char *description) {
  PnNet *net = pn_net_new(PN_TIMING_CONTINUOUS);
  g_auto(GStrv) statements = g_strsplit_set(description, ";\n", -1);
  for (GStrv statement = statements; *statement != NULL; statement++)
    if (*g_strstrip(*statement) != '\0')
      apply_statement(net, *statement);
  return net;
}

PnStudy *pn_test_study(const char *description) {
  return pn_study_new(pn_test_net(description));
}

#define PICK(rand, ...)                                                                                      \
  ((const char *const[]){                                                                                    \
      __VA_ARGS__})[g_rand_int_range(rand, 0, G_N_ELEMENTS(((const char *const[]){__VA_ARGS__})))]

static void describe_value(GString *text, GRand *rand, PnTiming timing, gboolean varies, int place) {
  if (timing == PN_TIMING_CONTINUOUS && varies)
    g_string_append_printf(text, " rate='1/2+#p%d' servers=%s", place, PICK(rand, "1", "2", "infinite"));
  else if (timing == PN_TIMING_CONTINUOUS)
    g_string_append_printf(text, " rate=%s", PICK(rand, "1", "2", "3", "1/2", "0.3"));
  else if (varies)
    g_string_append_printf(text, " probability='1/(2+#p%d)'", place);
  else
    g_string_append_printf(text, " probability=%s", PICK(rand, "1/2", "1/3", "1/4", "2/3"));
  if (timing == PN_TIMING_DISCRETE_WEIGHTED)
    g_string_append_printf(text, " weight=%s", PICK(rand, "1", "2", "3"));
}

/* The first transitions make a ring, so that plain nets are mostly live. Immediate ones only move tokens to
 * later places, so there is no timeless trap. */
PnNet *pn_test_random_net(GRand *rand, PnTiming timing, gboolean rich) {
  int n_places = g_rand_int_range(rand, 3, 6), n_transitions = n_places + g_rand_int_range(rand, 1, 4);
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "timing %s", pn_timing_to_string(timing));
  for (int p = 0; p < n_places; p++)
    g_string_append_printf(text, "; place p%d tokens=%d", p,
                           p > 2 ? 0 : (p == 0) + g_rand_int_range(rand, 0, 2));
  for (int t = 0; t < n_transitions; t++) {
    int from = t < n_places ? t : g_rand_int_range(rand, 0, n_places);
    int to = t < n_places ? (t + 1) % n_places : g_rand_int_range(rand, 0, n_places);
    int other = g_rand_int_range(rand, 0, n_places), twist = rich ? g_rand_int_range(rand, 0, 8) : -1;
    gboolean immediate = twist >= 6 && from < to && timing != PN_TIMING_DISCRETE_WEIGHTED;
    g_string_append_printf(text, "; %s t%d label=%s in=p%d out=p%d", immediate ? "immediate" : "timed", t,
                           timing == PN_TIMING_CONTINUOUS ? PICK(rand, "a", "b", "c")
                                                          : PICK(rand, "a", "b", "c", "tau"),
                           from, to);
    if (immediate) {
      g_string_append_printf(text, " weight=%s priority=%s", PICK(rand, "1", "2", "3"),
                             PICK(rand, "1", "1", "2"));
      continue;
    }
    describe_value(text, rand, timing, twist == 0 || twist == 1, other);
    if (t >= n_places && g_rand_boolean(rand))
      g_string_append_printf(text, " in=p%d out=p%d", other, g_rand_int_range(rand, 0, n_places));
    if (twist == 2 && other != from)
      g_string_append_printf(text, " inhibit=p%d*2", other);
    if (twist == 3)
      g_string_append_printf(text, " guard='#p%d <= #p%d'", other, from);
  }
  return pn_test_net(text->str);
}

static void add_weighted_arc(PnNet *net, PnKind kind, const PnElement *source, const PnElement *target,
                             const char *weight) {
  pn_element_set(pn_net_add_arc(net, kind, NULL, source, target), PN_FIELD_WEIGHT, weight);
}

/* An immediate transition of weight 0 that takes what `model` does, and gives it to p0. */
static void add_weightless_twin(PnNet *net, const PnElement *model) {
  PnElement *twin = pn_net_add(net, PN_KIND_IMMEDIATE, NULL, NULL);
  pn_element_set(twin, PN_FIELD_WEIGHT, "0");
  pn_element_set(twin, PN_FIELD_PRIORITY, pn_element_get(model, PN_FIELD_PRIORITY));
  for (guint i = 0, n = pn_net_get_size(net); i < n; i++)
    if (g_strcmp0(pn_element_get_target(pn_net_get(net, i)), pn_element_get_id(model)) == 0) {
      const PnElement *place = pn_net_lookup(net, pn_element_get_source(pn_net_get(net, i)));
      add_weighted_arc(net, PN_KIND_ARC, place, twin, "1");
      add_weighted_arc(net, PN_KIND_ARC, twin, pn_net_lookup(net, "p0"), "1");
    }
}

void pn_test_vary_arcs(PnNet *net, GRand *rand) {
  for (guint i = 0, n = pn_net_get_size(net); i < n; i++) {
    const PnElement *transition = pn_net_get(net, i);
    if (pn_element_get_kind(transition) == PN_KIND_IMMEDIATE)
      add_weightless_twin(net, transition);
    if (pn_element_get_kind(transition) != PN_KIND_TIMED || g_rand_boolean(rand))
      continue;
    const PnElement *from = pn_net_lookup(net, PICK(rand, "p0", "p1", "p2"));
    const char *weight = PICK(rand, "#p0", "#p1", "#p2", "floor(#p0/2)", "min(#p1,1)", "if(#p2>0,0,2)");
    add_weighted_arc(net, PN_KIND_ARC, from, transition, weight);
    add_weighted_arc(net, PN_KIND_ARC, transition, pn_net_lookup(net, PICK(rand, "p0", "p1", "p2")), weight);
    if (g_rand_int_range(rand, 0, 4) == 0)
      add_weighted_arc(net, PN_KIND_INHIBITOR, from, transition, PICK(rand, "#p1+1", "2*#p2+1"));
  }
}
