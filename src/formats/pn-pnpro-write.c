/* A GreatSPN project of one net. Its places have no capacities, so these become guards; and a transition with
 * fluid arcs gets a continuous twin for each, which tests for what the transition needs. */
#include "base/pn-error.h"
#include "formats/pn-decode.h"
#include "formats/pn-greatspn.h"
#include "formats/pn-identifiers.h"
#include "formats/pn-pnpro-expr.h"
#include "formats/pn-writers.h"
#include "formats/pn-xml-write.h"
#include "model/pn-label.h"
#include "model/pn-name.h"
#include "model/pn-scope.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define KEYWORDS                                                                                             \
  "True False Infinite clock Act PROB_TA in CN Card Subclass Min Max Mod Pow Fract Factorial Abs Sin Cos "   \
  "Tan Asin Acos Atan Exp Log Sqrt Ceil Floor Round Binomial If All when ever is ordered unordered "         \
  "circular enum agent FromList FromTable FromTimeTable Call FBA"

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
  GError *fault;
} Writer;

static const char *name_of(const Writer *writer, const PnElement *element) {
  return g_hash_table_lookup(writer->names, element);
}

static void append_expression(Writer *writer, GString *out, const char *attribute, const char *text,
                              PnValueType type) {
  g_autofree char *spelt = text != NULL && writer->fault == NULL
                               ? pn_pnpro_spell(text, &writer->spelling, type, &writer->fault)
                               : NULL;
  pn_xml_append_attribute(out, attribute, spelt);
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
                       const char *weight, PnValueType type, const PnElement *arc) {
  static const char *const kinds[] = {"INPUT", "OUTPUT", "INHIBITOR"};
  GString *out = writer->edges;
  g_string_append_printf(out, "      <arc kind=\"%s\" tail=\"%s\" head=\"%s\"", kinds[kind],
                         kind == OUTPUT ? transition : place, kind == OUTPUT ? place : transition);
  append_expression(writer, out, "mult", g_str_equal(weight, "1") ? NULL : weight, type);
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

static char *build_guard(const PnElement *transition, const GArray *links) {
  GString *guard = g_string_new(NULL);
  if (pn_element_get(transition, PN_FIELD_GUARD) != NULL)
    g_string_printf(guard, "(%s)", pn_element_get(transition, PN_FIELD_GUARD));
  for (guint i = 0; i < links->len; i++) {
    const Link *link = &g_array_index(links, Link, i);
    const char *capacity = pn_element_get(link->place, PN_FIELD_CAPACITY);
    if (capacity == NULL || link->weights[OUTPUT] == NULL)
      continue;
    g_autofree char *place = pn_name_quote(pn_element_get_name(link->place));
    g_string_append_printf(guard, "%s#%s + (%s) <= (%s)", guard->len > 0 ? " && " : "", place,
                           link->weights[OUTPUT], capacity);
    if (link->weights[INPUT] != NULL)
      g_string_append_printf(guard, " + (%s)", link->weights[INPUT]);
  }
  return g_string_free(guard, guard->len == 0);
}

/* Ends a transition's element, and writes its discrete arcs. A twin gives back what it takes. */
static void finish_transition(Writer *writer, const PnElement *transition, const char *name,
                              gboolean is_twin) {
  const GArray *links = g_hash_table_lookup(writer->links, transition);
  g_autofree char *guard = build_guard(transition, links);
  append_expression(writer, writer->nodes, "guard", guard, PN_VALUE_CONDITION);
  g_string_append(writer->nodes, "/>\n");
  for (guint i = 0; i < links->len; i++)
    for (int kind = 0; kind < N_LINK_KINDS; kind++) {
      const Link *link = &g_array_index(links, Link, i);
      const char *weight = link->weights[is_twin && kind == OUTPUT ? INPUT : kind];
      if (weight != NULL)
        append_arc(writer, kind, name_of(writer, link->place), name, weight, PN_VALUE_INTEGER,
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

static void append_transition(Writer *writer, const PnElement *transition) {
  GString *out = writer->nodes;
  PnKind kind = pn_element_get_kind(transition);
  const char *servers = pn_element_get_or_default(transition, PN_FIELD_SERVERS);
  begin_node(writer, "transition", name_of(writer, transition), kind, pn_element_get_position(transition));
  append_layout(out, transition);
  pn_xml_append_attribute(out, "type", kind == PN_KIND_TIMED ? "EXP" : "IMM");
  if (kind == PN_KIND_TIMED) {
    append_expression(writer, out, "delay", pn_element_get_or_default(transition, PN_FIELD_RATE),
                      PN_VALUE_REAL);
    append_expression(writer, out, "nservers", g_str_equal(servers, PN_INFINITE_SERVERS) ? NULL : servers,
                      PN_VALUE_INTEGER);
  } else {
    append_expression(writer, out, "weight", pn_element_get_or_default(transition, PN_FIELD_WEIGHT),
                      PN_VALUE_REAL);
    append_expression(writer, out, "priority", pn_element_get_or_default(transition, PN_FIELD_PRIORITY),
                      PN_VALUE_INTEGER);
  }
  const char *rate = pn_element_get_or_default(transition, PN_FIELD_RATE);
  double number;
  if (kind == PN_KIND_TIMED && !g_str_equal(servers, "1") && !pn_name_is_identifier(rate) &&
      !pn_parse_coordinate(rate, &number))
    pn_job_note(writer->job, _("GreatSPN’s solvers may give “%s” one server, since its rate is a formula."),
                pn_element_get_name(transition));
  append_tags(writer, transition);
  finish_transition(writer, transition, name_of(writer, transition), FALSE);
}

static void append_twin(Writer *writer, const PnElement *arc) {
  const PnElement *source = pn_net_lookup(writer->net, pn_element_get_source(arc)),
                  *target = pn_net_lookup(writer->net, pn_element_get_target(arc));
  gboolean fills = pn_element_get_kind(target) == PN_KIND_FLUID_PLACE;
  g_autofree char *wish = g_strjoin("_", name_of(writer, source), name_of(writer, target), NULL);
  const char *name = pn_identifiers_make(writer->identifiers, wish);
  PnPoint from = pn_element_get_position(source), to = pn_element_get_position(target);
  begin_node(writer, "transition", name, PN_KIND_TIMED, (PnPoint){(from.x + to.x) / 2, (from.y + to.y) / 2});
  pn_xml_append_attribute(writer->nodes, "type", "CONT");
  finish_transition(writer, fills ? source : target, name, TRUE);
  append_arc(writer, fills ? OUTPUT : INPUT, name_of(writer, fills ? target : source), name,
             pn_element_get_or_default(arc, PN_FIELD_FLOW), PN_VALUE_REAL, NULL);
  pn_job_note(writer->job, _("Each fluid arc became a continuous transition."));
}

static void append_place(Writer *writer, const PnElement *place) {
  gboolean fluid = pn_element_get_kind(place) == PN_KIND_FLUID_PLACE;
  begin_node(writer, "place", name_of(writer, place), PN_KIND_PLACE, pn_element_get_position(place));
  append_layout(writer->nodes, place);
  append_expression(writer, writer->nodes, "marking", fluid ? NULL : pn_element_get(place, PN_FIELD_TOKENS),
                    PN_VALUE_INTEGER);
  g_string_append(writer->nodes, fluid ? " type=\"CONTINUOUS\"/>\n" : "/>\n");
  if (pn_element_get(place, PN_FIELD_CAPACITY) != NULL && fluid)
    pn_note_loss(writer->job, _("the capacities of fluid places"));
  else if (pn_element_get(place, PN_FIELD_CAPACITY) != NULL)
    pn_job_note(writer->job, _("Capacities became guards."));
}

static void append_constant(Writer *writer, const PnElement *parameter, double top) {
  gboolean whole = g_hash_table_contains(writer->spelling.integers, pn_element_get_name(parameter));
  PnPoint position = {3 * PN_GREATSPN_GRID, top + 2 * PN_GREATSPN_GRID * writer->n_constants++};
  begin_node(writer, "constant", name_of(writer, parameter), PN_KIND_PARAMETER, position);
  pn_xml_append_attribute(writer->nodes, "consttype", whole ? "INTEGER" : "REAL");
  append_expression(writer, writer->nodes, "value", pn_element_get(parameter, PN_FIELD_VALUE),
                    whole ? PN_VALUE_INTEGER : PN_VALUE_REAL);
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

/* Names that can stay get theirs first. */
static void choose_names(Writer *writer) {
  g_autoptr(PnScope) scope = pn_scope_new(writer->net);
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
      const char *value = pn_element_get(element, PN_FIELD_VALUE);
      gint32 whole;
      if (kind == PN_KIND_PARAMETER && strpbrk(value, ".,/") == NULL &&
          pn_scope_evaluate_whole(scope, value, 0, &whole, NULL))
        g_hash_table_add(writer->spelling.integers, ours);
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
  Writer writer = {net, job, nodes, edges, identifiers, names, links, {places, parameters, integers}};
  choose_names(&writer);
  append_elements(&writer);
  if (writer.fault != NULL) {
    g_propagate_error(error, writer.fault);
    return FALSE;
  }
  const char *name = *pn_net_get_name(net) != '\0' ? pn_net_get_name(net) : "net";
  pn_xml_append_attribute(g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<project"),
                          "name", name);
  pn_xml_append_attribute(g_string_append(out, " version=\"121\">\n  <gspn"), "name", name);
  g_string_append_printf(
      out, ">\n    <nodes>\n%s    </nodes>\n    <edges>\n%s    </edges>\n  </gspn>\n</project>\n", nodes->str,
      edges->str);
  return TRUE;
}
