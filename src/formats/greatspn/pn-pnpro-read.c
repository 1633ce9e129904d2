/* One net of a GreatSPN project.
 *
 * A continuous transition becomes a timed one of rate 0, which never fires while its fluid arcs run. That is
 * faithful only if it moves no tokens, and if none of its flows would stop when a fluid place runs dry. */
#include "base/pn-order.h"
#include "formats/greatspn/pn-greatspn.h"
#include "formats/import/pn-drawing-read.h"
#include "formats/import/pn-reader.h"
#include "formats/text/pn-decode.h"

#include <glib/gi18n.h>
#include <string.h>

/* A name that nobody has moved is this far below a place, or above a transition. */
#define USUAL_NAME_DISTANCE 1.5

/* What is known of a continuous transition. */
typedef struct {
  const PnXml *xml;
  guint n_drains, n_fills;
  GPtrArray *taken, *given; /* a text of place and weight for each discrete arc */
} Pump;

typedef struct {
  PnImport *import;
  GHashTable *pumps;            /* by element */
  GHashTable *reals, *integers; /* the names of constants and templates */
  gboolean has_noted_formula, has_noted_servers;
} Reader;

static void pump_free(gpointer data) {
  Pump *pump = data;
  g_ptr_array_unref(pump->taken);
  g_ptr_array_unref(pump->given);
  g_free(pump);
}

/* "delay-x" and "delay-y" place the caption of "delay". They are also written where that shows none. */
static void note_moved_captions(PnImport *import, const PnXml *xml) {
  for (const PnXmlAttribute *attribute = xml->attributes; attribute->name != NULL; attribute++) {
    const char *dash = strrchr(attribute->name, '-');
    if (dash == NULL || strlen(dash) != 2)
      continue;
    g_autofree char *caption = g_strndup(attribute->name, dash - attribute->name);
    if (pn_xml_get(xml, g_str_equal(caption, "superpos") ? "superposition-tags" : caption) != NULL)
      pn_import_drop_captions(import);
  }
}

static void read_graphics(PnImport *import, const PnXml *xml, PnElement *node) {
  PnKind kind = pn_element_get_kind(node);
  PnPoint corner, centre = pn_greatspn_get_centre(kind);
  double value;
  if (pn_parse_coordinate(pn_xml_get(xml, "width"), &value))
    centre.x = value / 2;
  if (pn_parse_coordinate(pn_xml_get(xml, "height"), &value))
    centre.y = value / 2;
  if (pn_xml_get_point(xml, &corner))
    pn_element_set_position(node, (PnPoint){corner.x + centre.x, corner.y + centre.y});
  if (pn_kind_is_transition(kind) && pn_parse_coordinate(pn_xml_get(xml, "rotation"), &value))
    pn_import_turn(node, value * 180 / G_PI);

  PnPoint offset;
  gboolean has_x = pn_parse_coordinate(pn_xml_get(xml, "label-x"), &offset.x),
           has_y = pn_parse_coordinate(pn_xml_get(xml, "label-y"), &offset.y);
  double usual_y = pn_kind_is_place(kind) ? USUAL_NAME_DISTANCE : -USUAL_NAME_DISTANCE;
  if (has_x || has_y)
    pn_import_place_name(import, node, (PnPoint){has_x ? offset.x : 0, has_y ? offset.y : usual_y},
                         PN_ANCHOR_CENTRE);
  note_moved_captions(import, xml);
}

static PnElement *add_node(PnImport *import, const PnXml *xml, PnKind kind, GError **error) {
  PnElement *node = pn_import_add(import, kind, pn_xml_get(xml, "name"), NULL, error);
  if (node != NULL)
    read_graphics(import, xml, node);
  return node;
}

/* A number, or one of the names, which may be NULL. Only these reach GreatSPN's solvers as they are. */
static gboolean is_plain(const char *text, GHashTable *names) {
  double value;
  return text == NULL || pn_parse_coordinate(text, &value) ||
         (names != NULL && g_hash_table_contains(names, text));
}

/* Returns the attribute, of which the solvers take only a plain value. */
static const char *get_plain(Reader *reader, const PnXml *xml, const char *attribute, GHashTable *names) {
  const char *text = pn_xml_get(xml, attribute);
  if (!is_plain(text, names) && !reader->has_noted_formula) {
    reader->has_noted_formula = TRUE;
    pn_job_note(
        reader->import->job,
        _("Formulas such as %s=\"%s\" in line %u are evaluated. GreatSPN's solvers would take them as 1."),
        attribute, text, xml->line);
  }
  return text;
}

static void read_rate(Reader *reader, const PnXml *xml, PnElement *transition) {
  PnImport *import = reader->import;
  const char *rate = pn_xml_get(xml, "delay"), *servers = pn_xml_get(xml, "nservers");
  pn_import_set_expression(import, transition, PN_FIELD_RATE, rate, FALSE);
  if (!is_plain(rate, reader->reals)) {
    if (g_strcmp0(servers, "1") != 0 && !reader->has_noted_servers) {
      reader->has_noted_servers = TRUE;
      pn_job_note(import->job,
                  _("Transitions such as “%s”, whose rate is neither a number nor a real constant, have one "
                    "server, as in GreatSPN's solvers."),
                  pn_element_get_name(transition));
    }
  } else if (servers == NULL || pn_xml_has(xml, "nservers", "Infinite")) {
    pn_element_set(transition, PN_FIELD_SERVERS, PN_INFINITE_SERVERS);
  } else {
    pn_import_set_expression(import, transition, PN_FIELD_SERVERS, get_plain(reader, xml, "nservers", NULL),
                             TRUE);
  }
}

static gboolean read_place(Reader *reader, const PnXml *xml, GError **error) {
  PnImport *import = reader->import;
  gboolean fluid = pn_xml_has(xml, "type", "CONTINUOUS");
  if (!fluid && pn_xml_get(xml, "type") != NULL && !pn_xml_has(xml, "type", "DISCRETE"))
    return pn_import_refuse_value(import, "type", pn_xml_get(xml, "type"), error);
  PnElement *place = add_node(import, xml, fluid ? PN_KIND_FLUID_PLACE : PN_KIND_PLACE, error);
  if (place == NULL)
    return FALSE;
  const char *marking = pn_xml_get(xml, "marking");
  double level = 0;
  if (fluid && marking != NULL && !(pn_parse_coordinate(marking, &level) && level == 0))
    return pn_import_fail(import, error,
                          _("The fluid place “%s” does not start empty, which cannot be represented."),
                          pn_element_get_name(place));
  if (!fluid)
    pn_import_set_expression(import, place, PN_FIELD_TOKENS,
                             get_plain(reader, xml, "marking", reader->integers), TRUE);
  if (pn_xml_get(xml, "superposition-tags") != NULL)
    pn_import_drop(import, _("the tags of places"));
  return TRUE;
}

static gboolean read_transition(Reader *reader, const PnXml *xml, GError **error) {
  PnImport *import = reader->import;
  const char *type = pn_xml_get(xml, "type"), *delay = pn_xml_get(xml, "delay");
  PnElement *transition =
      add_node(import, xml, pn_xml_has(xml, "type", "IMM") ? PN_KIND_IMMEDIATE : PN_KIND_TIMED, error);
  if (transition == NULL)
    return FALSE;
  pn_greatspn_set_tags(transition, pn_xml_get(xml, "superposition-tags"));
  pn_import_set_expression(import, transition, PN_FIELD_GUARD, pn_xml_get(xml, "guard"), TRUE);
  if (pn_xml_has(xml, "type", "IMM")) {
    pn_import_set_expression(import, transition, PN_FIELD_WEIGHT, pn_xml_get(xml, "weight"), FALSE);
    pn_import_set_expression(import, transition, PN_FIELD_PRIORITY, get_plain(reader, xml, "priority", NULL),
                             TRUE);
  } else if (type == NULL || pn_xml_has(xml, "type", "EXP")) {
    read_rate(reader, xml, transition);
  } else if (pn_xml_has(xml, "type", "CONT")) {
    pn_element_set(transition, PN_FIELD_RATE, "0");
    Pump pump = {xml, 0, 0, g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(g_free)};
    g_hash_table_insert(reader->pumps, transition, g_memdup2(&pump, sizeof pump));
  } else {
    g_autofree char *kind = g_strjoin(" ", type, delay, NULL);
    return pn_import_refuse_delay(import, pn_element_get_name(transition), kind, error);
  }
  return TRUE;
}

/* Text boxes hold LaTeX. This takes out the markup that people commonly type there. */
static char *strip_latex(const char *text) {
  g_autoptr(GRegex) markup = g_regex_new(
      "\\\\(text|math)[a-z]{2}\\b|\\\\emph\\b|\\\\\\\\|(?<!\\\\)[{}$]|\\\\(?=[{}$#%&_])", 0, 0, NULL);
  return g_regex_replace_literal(markup, text, -1, 0, "", 0, NULL);
}

static gboolean read_node(Reader *reader, const PnXml *xml, GError **error) {
  PnImport *import = reader->import;
  const char *name = pn_xml_get(xml, "name");
  if (pn_xml_take(xml, "place"))
    return read_place(reader, xml, error);
  if (pn_xml_take(xml, "transition"))
    return read_transition(reader, xml, error);
  if (pn_xml_take(xml, "constant"))
    return pn_import_add_parameter(import, name, get_plain(reader, xml, "value", NULL),
                                   pn_xml_has(xml, "consttype", "INTEGER"), error) != NULL;
  if (pn_xml_take(xml, "template"))
    return pn_import_add_parameter(import, name, pn_xml_get(xml, "last-binding"),
                                   pn_xml_has(xml, "type", "INTEGER"), error) != NULL;
  if (pn_xml_get(xml, "image-uuid") != NULL) {
    pn_xml_set_state(xml, PN_XML_SKIPPED);
    pn_import_drop(import, _("pictures"));
    return TRUE;
  }
  if (pn_xml_take(xml, "text-box")) {
    g_autofree char *text = strip_latex(xml->text);
    return pn_read_note(import, xml, text, error);
  }
  if (pn_xml_take(xml, "color-class") || pn_xml_take(xml, "color-var"))
    pn_import_drop(import, _("unused colours"));
  return TRUE;
}

static gboolean read_fluid_arc(PnImport *import, PnElement *arc, const PnElement *place, Pump *pump,
                               gboolean drains, const char *flow, GError **error) {
  if (pn_element_get_kind(arc) == PN_KIND_INHIBITOR)
    return pn_import_fail(import, error, _("It depends on the level of “%s”, which cannot be represented."),
                          pn_element_get_name(place));
  if (pump == NULL)
    return pn_import_fail(import, error,
                          _("A firing makes the fluid in “%s” jump, which cannot be represented."),
                          pn_element_get_name(place));
  *(drains ? &pump->n_drains : &pump->n_fills) += 1;
  pn_element_set_kind(arc, PN_KIND_FLUID_ARC);
  const char *speed = pn_xml_get(pump->xml, "delay");
  g_autofree char *product = speed != NULL && flow != NULL ? g_strdup_printf("(%s) * (%s)", speed, flow)
                                                           : g_strdup(flow != NULL ? flow : speed);
  pn_import_set_expression(import, arc, PN_FIELD_FLOW, product, FALSE);
  return TRUE;
}

static gboolean read_arc(Reader *reader, const PnXml *xml, GError **error) {
  PnImport *import = reader->import;
  const char *kind = pn_xml_get_either(xml, "kind", "type"),
             *weight = pn_xml_get_either(xml, "mult", "multiplicity");
  gboolean inhibits = kind != NULL && g_ascii_strcasecmp(kind, "INHIBITOR") == 0;
  if (kind != NULL && !inhibits && g_ascii_strcasecmp(kind, "INPUT") != 0 &&
      g_ascii_strcasecmp(kind, "OUTPUT") != 0)
    return pn_import_refuse_arc_kind(import, kind, error);
  const char *tail = pn_xml_get(xml, "tail"), *head = pn_xml_get(xml, "head");
  PnElement *arc =
      pn_import_add_arc(import, inhibits ? PN_KIND_INHIBITOR : PN_KIND_ARC, NULL, tail, head, error);
  const PnElement *source = pn_import_find(import, tail), *target = pn_import_find(import, head);
  if (arc == NULL || source == NULL || target == NULL)
    return arc != NULL;
  pn_read_bends(arc, xml, "point", 0);
  note_moved_captions(import, xml);

  gboolean leaves_place = pn_kind_is_place(pn_element_get_kind(source));
  const PnElement *place = leaves_place ? source : target;
  Pump *pump = g_hash_table_lookup(reader->pumps, leaves_place ? target : source);
  if (pn_element_get_kind(place) == PN_KIND_FLUID_PLACE)
    return read_fluid_arc(import, arc, place, pump, leaves_place, weight, error);
  if (pump != NULL && !inhibits)
    g_ptr_array_add(leaves_place ? pump->taken : pump->given,
                    g_strjoin(" ", pn_element_get_id(place), weight != NULL ? weight : "1", NULL));
  if (weight != NULL && strchr(weight, '#') != NULL)
    pn_job_note(import->job,
                _("Arc weights that read the marking are evaluated, as in GreatSPN's DSPN-Tool. Its "
                  "other solvers would take them as 1."));
  else
    get_plain(reader, xml, "mult", reader->integers);
  pn_import_set_expression(import, arc, PN_FIELD_WEIGHT, weight, TRUE);
  return TRUE;
}

static gboolean check_pump(PnImport *import, const Pump *pump, const char *name, GError **error) {
  import->line = pump->xml->line;
  if (pump->n_drains > 0 && pump->n_drains + pump->n_fills > 1)
    return pn_import_fail(import, error,
                          _("The flows of “%s” depend on a fluid level, which cannot be represented."), name);
  g_ptr_array_sort(pump->taken, pn_compare_strings);
  g_ptr_array_sort(pump->given, pn_compare_strings);
  gboolean only_tests = pump->taken->len == pump->given->len;
  for (guint i = 0; only_tests && i < pump->taken->len; i++)
    only_tests = g_str_equal(pump->taken->pdata[i], pump->given->pdata[i]);
  return only_tests ||
         pn_import_fail(import, error,
                        _("The continuous transition “%s” moves tokens, which cannot be represented."), name);
}

/* Before all else, since colours are the cause of whatever else looks wrong, and constants may come last. */
static gboolean survey_nodes(Reader *reader, const PnXml *nodes, GError **error) {
  PnImport *import = reader->import;
  for (const PnXml *xml = pn_xml_first(nodes); xml != NULL; xml = xml->next) {
    import->line = xml->line;
    if ((pn_xml_is(xml, "place") || pn_xml_is(xml, "constant")) && pn_xml_get(xml, "domain") != NULL &&
        !pn_xml_has(xml, "domain", "Neutral"))
      return pn_import_refuse_colours(import, pn_net_get_name(import->net), error);
    if ((pn_xml_is(xml, "constant") || pn_xml_is(xml, "template")) && pn_xml_get(xml, "name") != NULL)
      g_hash_table_add(pn_xml_has(xml, "consttype", "INTEGER") || pn_xml_has(xml, "type", "INTEGER")
                           ? reader->integers
                           : reader->reals,
                       (gpointer)pn_xml_get(xml, "name"));
  }
  return TRUE;
}

static gboolean read_net(PnImport *import, const PnReaderInput *source, GError **error) {
  const PnXml *gspn = source->net;
  for (const PnXml *page = source->root->children; page != NULL; page = page->next)
    if (pn_xml_is(page, "measures"))
      pn_import_drop(import, _("measures"));
  g_autoptr(GHashTable) reals = g_hash_table_new(g_str_hash, g_str_equal),
                        integers = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) pumps = g_hash_table_new_full(NULL, NULL, NULL, pump_free);
  Reader reader = {import, pumps, reals, integers};
  import->has_whole_arithmetic = TRUE;
  import->scale = PN_GREATSPN_GRID;
  gboolean ok = survey_nodes(&reader, pn_xml_child(gspn, "nodes"), error);
  for (const PnXml *xml = pn_xml_first(pn_xml_child(gspn, "nodes")); ok && xml != NULL; xml = xml->next) {
    import->line = xml->line;
    ok = read_node(&reader, xml, error);
  }
  for (const PnXml *xml = pn_xml_first(pn_xml_child(gspn, "edges")); ok && xml != NULL; xml = xml->next) {
    import->line = xml->line;
    ok = pn_xml_take(xml, "arc") ? read_arc(&reader, xml, error)
                                 : pn_import_refuse_arc_kind(import, xml->name, error);
  }
  for (guint i = 0; ok && i < pn_net_get_size(import->net); i++) {
    const PnElement *element = pn_net_get(import->net, i);
    const Pump *pump = g_hash_table_lookup(pumps, element);
    ok = pump == NULL || check_pump(import, pump, pn_element_get_name(element), error);
  }
  return ok;
}

static void list_nets(const PnXml *project, GPtrArray *nets) {
  for (const PnXml *page = project->children; page != NULL; page = page->next)
    if (pn_xml_is(page, "gspn"))
      g_ptr_array_add(nets, (gpointer)page);
}

const PnReader pn_pnpro_reader = {
    .title = N_("GreatSPN project"),
    .endings = "pnpro",
    .dialect = PN_DIALECT_PNPRO,
    .root = "project",
    /* Its other pages, the looks, and what a transition keeps from having been of another type. */
    .known = "project[@/][\\w-]+|gspn@(zoom|(show|view)-[\\w-]+)|(text-box|color-class|color-var)@[\\w-]+|"
             "\\w+@(x|y|[\\w-]+-[xyk]|alt-name-fn|shown-as|text-size|magnets|\\w+-magnet|broken|partition)|"
             "(constant@consttype|template@type)=REAL|transition@(nservers|weight|priority)",
    .list = list_nets,
    .read = read_net,
};
