/* A GreatSPN project of one net. Its places have no capacities, so these become inhibitor arcs; and a
 * transition with fluid arcs gets a continuous twin for each, which tests for what the transition needs. The
 * editor hands the net to its solvers as a .net file, so nothing is written that would change its meaning on
 * the way. */
#include "base/pn-error.h"
#include "expression/pn-label.h"
#include "expression/pn-name.h"
#include "expression/pn-program.h"
#include "formats/greatspn/pn-greatspn.h"
#include "formats/greatspn/pn-pnpro-expr.h"
#include "formats/pn-identifiers.h"
#include "formats/pn-writers.h"
#include "formats/text/pn-xml-write.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define KEYWORDS                                                                                             \
  "True False Infinite clock Act PROB_TA in CN Card Subclass Min Max Mod Pow Fract Factorial Abs Sin Cos "   \
  "Tan Asin Acos Atan Exp Log Sqrt Ceil Floor Round Binomial If All when ever is ordered unordered "         \
  "circular enum agent FromList FromTable FromTimeTable Call FBA"
/* In a .net file, an arc's weight from here on stands for an INTEGER constant. */
#define FIRST_CONSTANT_WEIGHT 20000
#define VARIES G_MAXINT32
#define MOST_NAMES_IN_NOTE 8

/* The arcs between one transition and one place. GreatSPN takes one of each kind. */
enum {
  INPUT,
  OUTPUT,
  INHIBITOR,
  N_LINK_KINDS
};
typedef struct {
  const PnElement *place, *arcs[N_LINK_KINDS];
  char *weights[N_LINK_KINDS];
} Link;

typedef struct {
  const PnNet *net;
  PnJob *job;
  GString *nodes, *edges;
  PnIdentifiers *identifiers;
  GHashTable *names; /* by element */
  GHashTable *links; /* by transition, an array */
  PnSpelling spelling;
  guint n_constants;
  const char *subject; /* our name of the element that is being written */
  GPtrArray *evaluated, *unportable, *varying, *varying_arcs; /* the subjects of which PnSpelling said so */
  GError *fault;
} Writer;

static const char *name_of(const Writer *writer, const PnElement *element) {
  return g_hash_table_lookup(writer->names, element);
}

static void mention(const Writer *writer, GPtrArray *subjects, gboolean applies) {
  if (applies && subjects->len <= MOST_NAMES_IN_NOTE && !g_ptr_array_find(subjects, writer->subject, NULL))
    g_ptr_array_add(subjects, (gpointer)writer->subject);
}

static void refuse(Writer *writer, gboolean applies, const char *reason) {
  if (applies && writer->fault == NULL)
    pn_fail(&writer->fault, PN_ERROR_INPUT, "%s: %s", writer->subject, reason);
}

static void append_expression(Writer *writer, GString *out, const char *attribute, const char *text,
                              PnSlot slot) {
  if (text == NULL || writer->fault != NULL)
    return;
  g_autofree char *spelt = pn_pnpro_spell(text, &writer->spelling, slot, &writer->fault);
  g_prefix_error(&writer->fault, "%s: ", writer->subject);
  pn_xml_append_attribute(out, attribute, spelt);
  mention(writer, writer->evaluated, writer->spelling.evaluated);
  mention(writer, writer->unportable, writer->spelling.unportable);
}

/* `centre` is in grid units. */
static double to_grid(double coordinate, double centre) {
  return round((coordinate / PN_GREATSPN_GRID - centre) * 1000) / 1000;
}

static void append_point(GString *out, PnPoint point, PnPoint centre) {
  pn_xml_append_number(out, "x", to_grid(point.x, centre.x));
  pn_xml_append_number(out, "y", to_grid(point.y, centre.y));
}

static void begin_node(Writer *writer, const char *tag, const char *name, PnKind kind, PnPoint position) {
  g_string_append_printf(writer->nodes, "      <%s name=\"%s\"", tag, name);
  append_point(writer->nodes, position, pn_greatspn_get_centre(kind));
}

static void append_layout(GString *out, const PnElement *node) {
  PnPoint offset;
  if (pn_element_get_offset(node, PN_CAPTION_NAME, &offset)) {
    pn_xml_append_number(out, "label-x", to_grid(offset.x, 0));
    pn_xml_append_number(out, "label-y", to_grid(offset.y, 0));
  }
  if (pn_kind_is_transition(pn_element_get_kind(node)) && pn_element_get_rotation(node) != 0)
    pn_xml_append_number(out, "rotation", pn_element_get_rotation(node) * G_PI / 180);
}

/* `arc` gives the bends, and may be NULL. */
static void append_arc(Writer *writer, int kind, const char *place, const char *transition,
                       const char *weight, PnSlot slot, const PnElement *arc) {
  static const char *const kinds[] = {"INPUT", "OUTPUT", "INHIBITOR"};
  GString *out = writer->edges;
  g_string_append_printf(out, "      <arc kind=\"%s\" tail=\"%s\" head=\"%s\"", kinds[kind],
                         kind == OUTPUT ? transition : place, kind == OUTPUT ? place : transition);
  append_expression(writer, out, "mult", g_str_equal(weight, "1") ? NULL : weight, slot);
  mention(writer, writer->varying_arcs,
          slot == PN_SLOT_COUNT && !g_str_equal(weight, "1") && writer->spelling.varies);
  guint n_bends = 0;
  const PnPoint *bends = arc != NULL ? pn_element_get_bends(arc, &n_bends) : NULL;
  g_string_append(out, n_bends > 0 ? ">" : "/>\n");
  for (guint i = 0; i < n_bends; i++) {
    append_point(g_string_append(out, "<point"), bends[i], (PnPoint){0, 0});
    g_string_append(out, i + 1 < n_bends ? "/>" : "/></arc>\n");
  }
}

static void clear_link(gpointer data) {
  for (int kind = 0; kind < N_LINK_KINDS; kind++)
    g_free(((Link *)data)->weights[kind]);
}

static void add_link(Writer *writer, const PnElement *arc, GHashTable *indices) {
  const PnElement *source = pn_net_lookup(writer->net, pn_element_get_source(arc)),
                  *target = pn_net_lookup(writer->net, pn_element_get_target(arc));
  int kind = pn_element_get_kind(arc) == PN_KIND_INHIBITOR  ? INHIBITOR
             : pn_element_get_kind(source) == PN_KIND_PLACE ? INPUT
                                                            : OUTPUT;
  const PnElement *place = kind == OUTPUT ? target : source, *transition = kind == OUTPUT ? source : target;
  GArray *links = g_hash_table_lookup(writer->links, transition);
  char *pair = g_strjoin(" ", name_of(writer, place), name_of(writer, transition), NULL);
  gpointer index = GUINT_TO_POINTER(links->len);
  if (!g_hash_table_lookup_extended(indices, pair, NULL, &index)) {
    index = GUINT_TO_POINTER(links->len);
    g_array_append_vals(links, &(Link){place}, 1);
  }
  g_hash_table_insert(indices, pair, index);

  Link *link = &g_array_index(links, Link, GPOINTER_TO_UINT(index));
  g_autofree char *weight = pn_expr_normalise_commas(pn_element_get_or_default(arc, PN_FIELD_WEIGHT), FALSE);
  g_autofree char *earlier = link->weights[kind];
  link->arcs[kind] = arc;
  link->weights[kind] =
      earlier == NULL ? g_steal_pointer(&weight)
                      : g_strdup_printf(kind == INHIBITOR ? "min(%s, %s)" : "(%s) + (%s)", earlier, weight);
}

/* VARIES if it reads the marking. */
static gint32 evaluate_weight(const Writer *writer, const char *weight) {
  gint32 value = 0;
  return weight == NULL || pn_scope_evaluate_whole(writer->spelling.scope, weight, 0, &value, NULL) ? value
                                                                                                    : VARIES;
}

/* The weight of the inhibitor arc, which also blocks a firing that would overfill the place; or NULL. */
static char *build_threshold(const Writer *writer, const Link *link) {
  const char *capacity = pn_element_get(link->place, PN_FIELD_CAPACITY), *own = link->weights[INHIBITOR];
  const char *input = link->weights[INPUT], *output = link->weights[OUTPUT];
  gint32 taken = evaluate_weight(writer, input), given = evaluate_weight(writer, output),
         gain = given - taken;
  gboolean varies = given > 0 && (given == VARIES || taken == VARIES) && g_strcmp0(input, output) != 0;
  if (capacity == NULL || (gain <= 0 && !varies))
    return g_strdup(own);
  g_autofree char *limit = pn_expr_normalise_commas(capacity, FALSE);
  if (varies) {
    g_autofree char *room =
        g_strdup_printf("max(0, (%s) + 1 + (%s) - (%s))", limit, input != NULL ? input : "0", output);
    return own != NULL ? g_strdup_printf("min(%s, %s)", room, own) : g_steal_pointer(&room);
  }
  return gain == 1 && own == NULL
             ? g_steal_pointer(&limit)
             : g_strdup_printf("max(0, min((%s) - %d, %s))", limit, gain - 1, own != NULL ? own : limit);
}

/* Whether the arc is to be written. The solvers divide by the weight of an input, so none may be 0. */
static gboolean check_weight(Writer *writer, const char *weight, int kind) {
  gint32 value = evaluate_weight(writer, weight);
  refuse(writer,
         !pn_name_is_identifier(weight) && value >= FIRST_CONSTANT_WEIGHT &&
             (guint)(value - FIRST_CONSTANT_WEIGHT) < g_hash_table_size(writer->spelling.integers),
         _("GreatSPN’s solvers take an arc’s weight of just over 20000 for the number of a constant."));
  if (value == 0)
    mention(writer, kind == INHIBITOR ? writer->unportable : writer->evaluated,
            kind == INHIBITOR || !g_str_equal(weight, "0"));
  return value > 0 || kind == INHIBITOR;
}

/* Ends a transition's element, and writes its discrete arcs. A twin gives back what it takes. */
static void finish_transition(Writer *writer, const PnElement *transition, const char *name,
                              gboolean is_twin) {
  const GArray *links = g_hash_table_lookup(writer->links, transition);
  append_expression(writer, writer->nodes, "guard", pn_element_get(transition, PN_FIELD_GUARD),
                    PN_SLOT_CONDITION);
  g_string_append(writer->nodes, "/>\n");
  for (guint i = 0; i < links->len; i++)
    for (int kind = 0; kind < N_LINK_KINDS; kind++) {
      const Link *link = &g_array_index(links, Link, i);
      g_autofree char *weight = kind == INHIBITOR
                                    ? build_threshold(writer, link)
                                    : g_strdup(link->weights[is_twin && kind == OUTPUT ? INPUT : kind]);
      if (weight != NULL && check_weight(writer, weight, kind))
        append_arc(writer, kind, name_of(writer, link->place), name, weight, PN_SLOT_COUNT,
                   is_twin ? NULL : link->arcs[kind]);
    }
}

static void append_tags(Writer *writer, const PnElement *transition) {
  g_autofree char *label = pn_element_dup_label(transition, NULL);
  if (pn_element_get(transition, PN_FIELD_LABEL) == NULL)
    return;
  g_auto(GStrv) actions = pn_label_split(label);
  g_autoptr(GString) tags = g_string_new(actions[0] == NULL ? PN_LABEL_TAU : "");
  for (guint i = 0; actions[i] != NULL; i++) {
    gboolean conjugate = *actions[i] == '^';
    if (!pn_is_ascii_identifier(actions[i] + conjugate)) {
      pn_note_loss(writer->job, _("labels that are not plain words"));
      return;
    }
    g_string_append_printf(tags, "%s%s%s", i > 0 ? "|" : "", actions[i] + conjugate, conjugate ? "?" : "");
  }
  pn_xml_append_attribute(writer->nodes, "superposition-tags", tags->str);
}

/* The solvers give one server to a rate that reads the marking, so there the formula counts the busy ones.
 * Without inputs the degree is 1 for us, and boundless for them. */
static void append_rate(Writer *writer, const PnElement *transition) {
  const char *rate = pn_element_get_or_default(transition, PN_FIELD_RATE),
             *servers = pn_element_get_or_default(transition, PN_FIELD_SERVERS);
  gboolean infinite = g_str_equal(servers, PN_INFINITE_SERVERS);
  const GArray *links = g_hash_table_lookup(writer->links, transition);
  g_autoptr(GString) limits = g_string_new(infinite ? "" : servers);
  guint n_inputs = 0;
  for (guint i = 0; i < links->len; i++) {
    const Link *link = &g_array_index(links, Link, i);
    if (evaluate_weight(writer, link->weights[INPUT]) == 0)
      continue;
    g_autofree char *place = pn_name_quote(pn_element_get_name(link->place));
    g_string_append_printf(limits, "%sfloor(#%s / (%s))", limits->len > 0 ? ", " : "", place,
                           link->weights[INPUT]);
    n_inputs++;
  }
  g_autoptr(PnProgram) program = pn_program_parse(rate, writer->spelling.scope, NULL);
  gboolean folded = n_inputs > 0 && !g_str_equal(servers, "1") && pn_program_get_constant(program) == NULL;
  g_autofree char *dotted = pn_expr_normalise_commas(rate, FALSE);
  g_autofree char *total =
      g_strdup_printf("(%s) * %s(%s)", dotted, infinite && n_inputs == 1 ? "" : "min", limits->str);
  append_expression(writer, writer->nodes, "delay", folded ? total : rate, PN_SLOT_RATE);
  refuse(writer, writer->spelling.needs_reals,
         _("No solver of GreatSPN can compare or round fractions as this rate does."));
  mention(writer, writer->varying, writer->spelling.varies);
  append_expression(writer, writer->nodes, "nservers",
                    folded || n_inputs == 0 ? "1"
                    : infinite              ? NULL
                                            : servers,
                    PN_SLOT_INTEGER);
}

static void append_transition(Writer *writer, const PnElement *transition) {
  GString *out = writer->nodes;
  PnKind kind = pn_element_get_kind(transition);
  begin_node(writer, "transition", name_of(writer, transition), kind, pn_element_get_position(transition));
  append_layout(out, transition);
  pn_xml_append_attribute(out, "type", kind == PN_KIND_TIMED ? "EXP" : "IMM");
  if (kind == PN_KIND_TIMED) {
    append_rate(writer, transition);
  } else {
    append_expression(writer, out, "weight", pn_element_get_or_default(transition, PN_FIELD_WEIGHT),
                      PN_SLOT_RATE);
    refuse(writer, writer->spelling.varies,
           _("No solver of GreatSPN takes a weight that depends on the marking."));
    append_expression(writer, out, "priority", pn_element_get_or_default(transition, PN_FIELD_PRIORITY),
                      PN_SLOT_INTEGER);
  }
  append_tags(writer, transition);
  finish_transition(writer, transition, name_of(writer, transition), FALSE);
}

static void append_twin(Writer *writer, const PnElement *arc) {
  const PnElement *source = pn_net_lookup(writer->net, pn_element_get_source(arc)),
                  *target = pn_net_lookup(writer->net, pn_element_get_target(arc));
  gboolean fills = pn_element_get_kind(target) == PN_KIND_FLUID_PLACE;
  writer->subject = pn_element_get_name(fills ? source : target);
  g_autofree char *wish = g_strjoin("_", name_of(writer, source), name_of(writer, target), NULL);
  const char *name = pn_identifiers_make(writer->identifiers, wish);
  PnPoint from = pn_element_get_position(source), to = pn_element_get_position(target);
  begin_node(writer, "transition", name, PN_KIND_TIMED, (PnPoint){(from.x + to.x) / 2, (from.y + to.y) / 2});
  pn_xml_append_attribute(writer->nodes, "type", "CONT");
  finish_transition(writer, fills ? source : target, name, TRUE);
  append_arc(writer, fills ? OUTPUT : INPUT, name_of(writer, fills ? target : source), name,
             pn_element_get_or_default(arc, PN_FIELD_FLOW), PN_SLOT_RATE, NULL);
  pn_job_note(writer->job, _("Each fluid arc became a continuous transition."));
}

static void append_place(Writer *writer, const PnElement *place) {
  gboolean fluid = pn_element_get_kind(place) == PN_KIND_FLUID_PLACE;
  begin_node(writer, "place", name_of(writer, place), PN_KIND_PLACE, pn_element_get_position(place));
  append_layout(writer->nodes, place);
  append_expression(writer, writer->nodes, "marking", fluid ? NULL : pn_element_get(place, PN_FIELD_TOKENS),
                    PN_SLOT_COUNT);
  g_string_append(writer->nodes, fluid ? " type=\"CONTINUOUS\"/>\n" : "/>\n");
  if (pn_element_get(place, PN_FIELD_CAPACITY) != NULL && fluid)
    pn_note_loss(writer->job, _("the capacities of fluid places"));
  else if (pn_element_get(place, PN_FIELD_CAPACITY) != NULL)
    pn_job_note(writer->job, _("Capacities became inhibitor arcs."));
}

static void append_constant(Writer *writer, const PnElement *parameter, double top) {
  gboolean whole = g_hash_table_contains(writer->spelling.integers, pn_element_get_name(parameter));
  PnPoint position = {3 * PN_GREATSPN_GRID, top + 2 * PN_GREATSPN_GRID * writer->n_constants++};
  begin_node(writer, "constant", name_of(writer, parameter), PN_KIND_PARAMETER, position);
  pn_xml_append_attribute(writer->nodes, "consttype", whole ? "INTEGER" : "REAL");
  append_expression(writer, writer->nodes, "value", pn_element_get(parameter, PN_FIELD_VALUE),
                    whole ? PN_SLOT_INTEGER : PN_SLOT_DECIMAL);
  g_string_append(writer->nodes, "/>\n");
}

/* Its text is LaTeX. */
static void append_note(Writer *writer, const PnElement *note) {
  g_autoptr(GString) text = g_string_new(NULL);
  guint n_lines = 1, column = 0, width = 1;
  for (const char *at = pn_element_get(note, PN_FIELD_TEXT); at != NULL && *at != '\0'; at++) {
    g_string_append_c(g_string_append(text, strchr("{}$#%&_", *at) != NULL ? "\\" : ""), *at);
    n_lines += *at == '\n';
    column = *at == '\n' ? 0 : column + 1;
    width = MAX(width, column);
  }
  PnPoint half = {1 + width / 4.0, 0.5 + n_lines / 2.0};
  g_string_append_printf(writer->nodes, "      <text-box name=\"%s\"",
                         pn_identifiers_make(writer->identifiers, pn_element_get_id(note)));
  append_point(writer->nodes, pn_element_get_position(note), half);
  pn_xml_append_number(writer->nodes, "width", 2 * half.x);
  pn_xml_append_number(writer->nodes, "height", 2 * half.y);
  g_string_append(writer->nodes, " shape=\"ROUND_RECTANGLE\" shadow=\"true\" border-color=\"#000000\" "
                                 "fill-color=\"none\" text-color=\"#000000\">");
  pn_xml_append_text(writer->nodes, text->str);
  g_string_append(writer->nodes, "</text-box>\n");
}

/* The parameters that stand alone as a count of tokens, or else as a rate, a weight or a flow. */
static GHashTable *find_bare_parameters(const PnNet *net, gboolean counts) {
  static const PnField fields[] = {PN_FIELD_TOKENS, PN_FIELD_CAPACITY, PN_FIELD_WEIGHT, PN_FIELD_RATE,
                                   PN_FIELD_FLOW};
  GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < pn_net_get_size(net); i++)
    for (guint k = 0; k < G_N_ELEMENTS(fields); k++) {
      PnKind kind = pn_element_get_kind(pn_net_get(net, i));
      const char *text = pn_element_get(pn_net_get(net, i), fields[k]);
      if (text == NULL || counts == (pn_kind_is_transition(kind) || kind == PN_KIND_FLUID_ARC))
        continue;
      g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
      if (expr != NULL && pn_expr_get_kind(expr) == PN_EXPR_NAME)
        g_hash_table_add(names, g_strdup(pn_expr_get_name(expr)));
    }
  return names;
}

/* Only an INTEGER constant can be a count, and only a REAL one a rate. */
static void choose_integers(Writer *writer) {
  g_autoptr(GHashTable) counts = find_bare_parameters(writer->net, TRUE),
                        rates = find_bare_parameters(writer->net, FALSE);
  for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
    const PnElement *element = pn_net_get(writer->net, i);
    const char *name = pn_element_get_name(element), *value = pn_element_get(element, PN_FIELD_VALUE);
    gint32 whole;
    if (pn_element_get_kind(element) == PN_KIND_PARAMETER &&
        pn_scope_evaluate_whole(writer->spelling.scope, value, 0, &whole, NULL) &&
        (g_hash_table_contains(counts, name) ||
         (!g_hash_table_contains(rates, name) && strpbrk(value, ".,/") == NULL)))
      g_hash_table_add(writer->spelling.integers, (gpointer)name);
  }
}

/* Names that can stay get theirs first. */
static void choose_names(Writer *writer) {
  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
      PnElement *element = pn_net_get(writer->net, i);
      PnKind kind = pn_element_get_kind(element);
      if ((!pn_kind_is_node(kind) && kind != PN_KIND_PARAMETER) || name_of(writer, element) != NULL)
        continue;
      gpointer ours = (gpointer)pn_element_get_name(element);
      gpointer theirs =
          (gpointer)(pass == 0 ? pn_identifiers_claim : pn_identifiers_make)(writer->identifiers, ours);
      g_hash_table_insert(writer->names, element, theirs);
      g_hash_table_insert(kind == PN_KIND_PARAMETER ? writer->spelling.parameters : writer->spelling.places,
                          ours, theirs);
    }
}

static void append_elements(Writer *writer) {
  g_autoptr(GHashTable) indices = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  double bottom = 0;
  for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
    PnElement *element = pn_net_get(writer->net, i);
    bottom = MAX(bottom, pn_element_get_position(element).y);
    if (!pn_kind_is_transition(pn_element_get_kind(element)))
      continue;
    GArray *links = g_array_new(FALSE, FALSE, sizeof(Link));
    g_array_set_clear_func(links, clear_link);
    g_hash_table_insert(writer->links, element, links);
  }
  for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
    PnKind kind = pn_element_get_kind(pn_net_get(writer->net, i));
    if (kind == PN_KIND_ARC || kind == PN_KIND_INHIBITOR)
      add_link(writer, pn_net_get(writer->net, i), indices);
  }
  for (guint i = 0; i < pn_net_get_size(writer->net); i++) {
    const PnElement *element = pn_net_get(writer->net, i);
    PnKind kind = pn_element_get_kind(element);
    writer->subject = pn_element_get_name(element);
    if (pn_kind_is_place(kind))
      append_place(writer, element);
    else if (pn_kind_is_transition(kind))
      append_transition(writer, element);
    else if (kind == PN_KIND_FLUID_ARC)
      append_twin(writer, element);
    else if (kind == PN_KIND_PARAMETER)
      append_constant(writer, element, bottom + 5 * PN_GREATSPN_GRID);
    else if (kind == PN_KIND_NOTE)
      append_note(writer, element);
    else if (kind == PN_KIND_MEASURE)
      pn_note_loss(writer->job, _("measures"));
  }
}

static void note_subjects(PnJob *job, GPtrArray *subjects, const char *sentence) {
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < MIN(subjects->len, MOST_NAMES_IN_NOTE); i++)
    g_string_append_printf(g_string_append(list, i > 0 ? ", " : ""), _("“%s”"), (char *)subjects->pdata[i]);
  if (subjects->len > 0)
    pn_job_note(job, "%s %s%s", sentence, list->str, subjects->len > MOST_NAMES_IN_NOTE ? ", …" : ".");
}

gboolean pn_pnpro_write(GString *out, const PnNet *net, PnJob *job, GError **error) {
  if (pn_net_get_timing(net) != PN_TIMING_CONTINUOUS)
    return pn_fail(error, PN_ERROR_INPUT, _("GreatSPN has no nets in discrete time."));
  if (!pn_require_sound_net(net, error))
    return FALSE;
  g_autoptr(GString) nodes = g_string_new(NULL), edges = g_string_new(NULL);
  g_autoptr(PnIdentifiers) identifiers = pn_identifiers_new(KEYWORDS, job);
  g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL),
                        links = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
  g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal),
                        parameters = g_hash_table_new(g_str_hash, g_str_equal),
                        integers = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(PnScope) scope = pn_scope_new(net);
  g_autoptr(GPtrArray) evaluated = g_ptr_array_new(), unportable = g_ptr_array_new(),
                       varying = g_ptr_array_new(), varying_arcs = g_ptr_array_new();
  Writer writer = {net, job, nodes, edges, identifiers, names, links, {scope, places, parameters, integers}};
  writer.evaluated = evaluated;
  writer.unportable = unportable;
  writer.varying = varying;
  writer.varying_arcs = varying_arcs;
  choose_integers(&writer);
  choose_names(&writer);
  append_elements(&writer);
  if (writer.fault != NULL) {
    g_propagate_error(error, writer.fault);
    return FALSE;
  }
  note_subjects(
      job, evaluated,
      _("Formulas that GreatSPN’s solvers would misread were written as their values, and no longer "
        "follow the constants, in:"));
  note_subjects(job, varying,
                _("Solve this net with GreatSPN’s DSPN-Tool. Its other solvers put 0 for a rate that depends "
                  "on the marking, as in:"));
  note_subjects(
      job, varying_arcs,
      _("Solve this net with GreatSPN’s DSPN-Tool. Its other solvers put 1 for an arc’s weight that "
        "depends on the marking, as at:"));
  note_subjects(
      job, unportable,
      _("GreatSPN’s solvers each read only some guards and inhibitors, and may stop with an error at:"));
  const char *name = *pn_net_get_name(net) != '\0' ? pn_net_get_name(net) : "net";
  pn_xml_append_attribute(g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<project"),
                          "name", name);
  pn_xml_append_attribute(g_string_append(out, " version=\"121\">\n  <gspn"), "name", name);
  g_string_append_printf(
      out, ">\n    <nodes>\n%s    </nodes>\n    <edges>\n%s    </edges>\n  </gspn>\n</project>\n", nodes->str,
      edges->str);
  return TRUE;
}
