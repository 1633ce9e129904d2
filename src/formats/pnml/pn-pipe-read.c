/* PIPE 4 and 5, and the tools that write as they do. */
#include "expression/pn-name.h"
#include "formats/import/pn-drawing-read.h"
#include "formats/pnml/pn-pnml-grammar.h"
#include "formats/text/pn-decode.h"

#include <glib/gi18n.h>
#include <string.h>

#define SCALE 1.5
/* From a node's position to its centre. */
#define CENTRE 12.0
/* The offset of a name that nobody has moved. */
#define USUAL_NAME_X (-5.0)
#define USUAL_NAME_Y 35.0

typedef struct {
  PnImport *import;
  gboolean is_version_5;
  GHashTable *definitions; /* by id and by name */
  char *colour;            /* the one in use */
} Reader;

/* Only labels that the standard would give a `text` count, since transitions mean something else in PIPE. */
static gboolean is_pipe_net(const PnXml *net) {
  static const char *const telling[] = {"name", "initialMarking", "inscription", "rate", "timed", NULL};
  for (const PnXml *xml = net->children; xml != NULL; xml = xml->next) {
    if (pn_xml_is(xml, "token") || pn_xml_peek(xml, "defType") != NULL ||
        (pn_xml_is(xml, "page") && is_pipe_net(xml)))
      return TRUE;
    for (const PnXml *label = xml->children; label != NULL; label = label->next)
      if (g_strv_contains(telling, label->name) && pn_xml_child(label, "value") != NULL)
        return TRUE;
  }
  return FALSE;
}

static gboolean sniff(const PnReaderInput *source) {
  for (const PnXml *net = source->root->children; net != NULL; net = net->next)
    if (pn_xml_is(net, "net") && is_pipe_net(net))
      return !pn_pnml_is_ours(source->root);
  return FALSE;
}

/* At the commas outside brackets. PIPE 4 writes @ for those within an expression. */
static GPtrArray *split_list(const char *text) {
  GPtrArray *items = g_ptr_array_new_with_free_func(g_free);
  int depth = 0;
  for (const char *start = text, *at = text;; at++) {
    depth += (*at == '(') - (*at == ')');
    if (*at != '\0' && (*at != ',' || depth > 0))
      continue;
    g_autofree char *item = g_strndup(start, at - start);
    g_ptr_array_add(items, g_strdelimit(pn_trim(item), "@", ','));
    if (*at == '\0')
      return items;
    start = at + 1;
  }
}

static gboolean is_zero(const char *count) {
  return count[strspn(count, "0.")] == '\0';
}

/* Reads "2" or "Default,2,Red,0". *count stays NULL if the label is missing. */
static gboolean read_count(Reader *reader, const PnXml *xml, const char *label, char **count,
                           GError **error) {
  const char *text = pn_xml_get_label(xml, label);
  if (text == NULL)
    return TRUE;
  g_autoptr(GPtrArray) items = split_list(text);
  const char *found = items->len == 1 ? items->pdata[0] : "0";
  for (guint i = 0; items->len > 1 && i < items->len; i += 2) {
    const char *colour = items->pdata[i];
    if (i + 1 == items->len || colour[strspn(colour, G_CSET_DIGITS)] == '\0')
      return pn_import_refuse_value(reader->import, label, text, error);
    if (is_zero(items->pdata[i + 1]))
      continue;
    if (reader->colour == NULL)
      reader->colour = g_strdup(colour);
    if (strcmp(colour, reader->colour) != 0)
      return pn_import_refuse_colours(reader->import, pn_net_get_name(reader->import->net), error);
    found = items->pdata[i + 1];
  }
  *count = g_strdup(found);
  return TRUE;
}

static gboolean read_flag(const Reader *reader, const PnXml *xml, const char *label, gboolean *flag,
                          GError **error) {
  const char *text = pn_xml_get_label(xml, label);
  *flag = text != NULL && (g_ascii_strcasecmp(text, "true") == 0 || g_str_equal(text, "1"));
  return *flag || text == NULL || g_ascii_strcasecmp(text, "false") == 0 || g_str_equal(text, "0") ||
         pn_import_refuse_value(reader->import, label, text, error);
}

static const char *name_definition(const PnXml *definition) {
  return pn_xml_get_either(definition, "name", "id");
}

/* A parameter cannot read the marking, so such a definition is written out where it is used. */
static gboolean is_inlined(const PnXml *definition) {
  const char *expression = pn_xml_get(definition, "expression");
  return expression != NULL && strchr(expression, '#') != NULL;
}

/* Sets the field from the definition that `link` names, or else from the text. */
static gboolean set_value(const Reader *reader, const PnXml *xml, const char *link, PnElement *element,
                          PnField field, const char *text, GError **error) {
  g_autofree char *value = g_strdup(text);
  for (const PnXml *tool = xml->children; tool != NULL; tool = tool->next) {
    const char *key = pn_xml_is(tool, "toolspecific") ? pn_xml_get(tool, link) : NULL;
    if (key == NULL)
      continue;
    const PnXml *definition = g_hash_table_lookup(reader->definitions, key);
    if (definition == NULL)
      return pn_import_fail(reader->import, error, _("There is no parameter “%s”."), key);
    g_free(value);
    value = is_inlined(definition) ? g_strdup(pn_xml_get(definition, "expression"))
                                   : pn_name_quote(name_definition(definition));
  }
  pn_import_set_expression(reader->import, element, field,
                           value != NULL ? g_strdelimit(value, "@", ',') : NULL, FALSE);
  return TRUE;
}

static PnElement *add_node(const Reader *reader, const PnXml *xml, PnKind kind, GError **error) {
  PnElement *node =
      pn_import_add(reader->import, kind, pn_xml_get(xml, "id"), pn_xml_get_label(xml, "name"), error);
  if (node == NULL)
    return NULL;
  PnPoint corner, offset;
  if (pn_xml_get_point(pn_xml_child(pn_xml_child(xml, "graphics"), "position"), &corner))
    pn_element_set_position(node, (PnPoint){corner.x + CENTRE, corner.y + CENTRE});
  if (pn_read_offset(pn_xml_child(xml, "name"), &offset) &&
      (offset.x != USUAL_NAME_X || offset.y != USUAL_NAME_Y))
    pn_import_place_name(reader->import, node, (PnPoint){offset.x - CENTRE, offset.y - CENTRE},
                         PN_ANCHOR_RIGHT);
  return pn_pnml_read_labels(reader->import, xml, node, error) ? node : NULL;
}

static gboolean read_place(Reader *reader, const PnXml *xml, GError **error) {
  g_autofree char *tokens = NULL, *capacity = NULL;
  PnElement *place = add_node(reader, xml, PN_KIND_PLACE, error);
  if (place == NULL || !read_count(reader, xml, "initialMarking", &tokens, error) ||
      !read_count(reader, xml, "capacity", &capacity, error))
    return FALSE;
  if (capacity != NULL && !is_zero(capacity))
    pn_element_set(place, PN_FIELD_CAPACITY, capacity);
  return set_value(reader, xml, "markingDefinition", place, PN_FIELD_TOKENS, tokens, error);
}

static void read_servers(const Reader *reader, const PnXml *xml, PnElement *transition, gboolean infinite) {
  const char *count = pn_xml_get_label(xml, "numberOfServers"), *rate = pn_xml_get_label(xml, "rate");
  double value;
  if (!infinite) {
    pn_import_set_expression(reader->import, transition, PN_FIELD_SERVERS, count, FALSE);
    return;
  }
  pn_element_set(transition, PN_FIELD_SERVERS, PN_INFINITE_SERVERS);
  if (rate != NULL && !(pn_parse_coordinate(rate, &value) && value == 1))
    pn_job_note(reader->import->job,
                _("An infinite server fires at its rate times its enabling degree, as in PIPE 5. PIPE 4 "
                  "takes the degree alone, and gives other results."));
}

static gboolean read_transition(Reader *reader, const PnXml *xml, GError **error) {
  gboolean timed, infinite;
  if (!read_flag(reader, xml, "timed", &timed, error) ||
      !read_flag(reader, xml, "infiniteServer", &infinite, error))
    return FALSE;
  PnElement *transition = add_node(reader, xml, timed ? PN_KIND_TIMED : PN_KIND_IMMEDIATE, error);
  if (transition == NULL)
    return FALSE;
  double degrees;
  if (pn_parse_coordinate(pn_xml_get_label(xml, "orientation"), &degrees))
    pn_import_turn(transition, degrees);
  if (pn_xml_get_label(xml, "timed") == NULL)
    pn_job_note(reader->import->job,
                _("Transitions that are not marked as timed are immediate, as in PIPE."));
  if (timed)
    read_servers(reader, xml, transition, infinite);
  else
    pn_import_set_expression(reader->import, transition, PN_FIELD_PRIORITY, pn_xml_get_label(xml, "priority"),
                             FALSE);
  return set_value(reader, xml, "rateDefinition", transition, timed ? PN_FIELD_RATE : PN_FIELD_WEIGHT,
                   pn_xml_get_label(xml, "rate"), error);
}

static gboolean read_arc(Reader *reader, const PnXml *xml, GError **error) {
  g_autofree char *weight = NULL;
  gboolean tagged;
  PnElement *arc = pn_pnml_add_arc(reader->import, xml, error);
  if (arc == NULL || !pn_pnml_read_labels(reader->import, xml, arc, error) ||
      !read_flag(reader, xml, "tagged", &tagged, error))
    return FALSE;
  if (tagged)
    return pn_import_refuse_arc_kind(reader->import, "tagged", error);
  pn_read_bends(arc, xml, "arcpath", 1);
  gboolean inhibits = pn_element_get_kind(arc) == PN_KIND_INHIBITOR;
  if (inhibits && reader->is_version_5) {
    const char *unused = pn_xml_get_label(xml, "inscription");
    if (unused != NULL && !g_str_equal(unused, "1") && !g_str_has_suffix(unused, ",1"))
      pn_job_note(reader->import->job,
                  _("Inhibitor arcs block on any token, as in PIPE 5. PIPE 4 would heed their weights."));
    return TRUE;
  }
  if (!read_count(reader, xml, "inscription", &weight, error))
    return FALSE;
  /* There an inhibitor of weight 0 never blocks, and here always. An arc of weight 0 does nothing. */
  if (inhibits && weight != NULL && is_zero(weight))
    pn_element_set_kind(arc, PN_KIND_ARC);
  pn_import_set_expression(reader->import, arc, PN_FIELD_WEIGHT, weight, FALSE);
  return TRUE;
}

static void require(PnElement *transition, const char *left, const char *right) {
  const char *guard = pn_element_get(transition, PN_FIELD_GUARD);
  g_autofree char *both =
      g_strdup_printf("%s%s%s >= %s", guard != NULL ? guard : "", guard != NULL ? " && " : "", left, right);
  pn_element_set(transition, PN_FIELD_GUARD, both);
}

/* In both versions an input needs a token in its place whatever its weight comes to, and a weight of 0 stops
 * an infinite server. PIPE 5 asks for a fractional weight in full and moves its whole part. */
static void adapt_weight(PnImport *import, PnElement *arc, gboolean is_whole) {
  const PnElement *source = pn_net_lookup(import->net, pn_element_get_source(arc));
  PnElement *target = pn_net_lookup(import->net, pn_element_get_target(arc));
  g_autofree char *weight = g_strdup(pn_element_get(arc, PN_FIELD_WEIGHT)),
                  *name = pn_name_quote(pn_element_get_name(source)), *tokens = g_strconcat("#", name, NULL),
                  *whole = g_strdup_printf(is_whole ? "%s" : "floor(%s)", weight);
  if (pn_element_get_kind(arc) == PN_KIND_INHIBITOR) {
    g_autofree char *threshold = g_strdup_printf("if(%s > 0, %s, %s + 1)", whole, whole, tokens);
    pn_element_set(arc, PN_FIELD_WEIGHT, threshold);
    return;
  }
  pn_element_set(arc, PN_FIELD_WEIGHT, whole);
  pn_job_note(import->job,
              _("An arc whose weight comes to 0 moves no token, as in PIPE 5. PIPE 4 would move one."));
  if (!pn_kind_is_transition(pn_element_get_kind(target)))
    return;
  gboolean infinite = g_strcmp0(pn_element_get(target, PN_FIELD_SERVERS), PN_INFINITE_SERVERS) == 0;
  require(target, infinite ? whole : tokens, "1");
  if (!is_whole)
    require(target, tokens, weight);
  pn_job_note(import->job,
              _("In PIPE an input needs a token even if its weight comes to 0, so transitions with "
                "weights that read the marking were given guards."));
}

static gboolean read_objects(Reader *reader, const PnXml *parent, GError **error) {
  PnImport *import = reader->import;
  gboolean ok = TRUE;
  for (const PnXml *xml = parent->children; ok && xml != NULL; xml = xml->next) {
    import->line = xml->line;
    if (pn_xml_take(xml, "place"))
      ok = read_place(reader, xml, error);
    else if (pn_xml_take(xml, "transition"))
      ok = read_transition(reader, xml, error);
    else if (pn_xml_take(xml, "arc"))
      ok = read_arc(reader, xml, error);
    else if (pn_xml_take(xml, "labels"))
      ok = pn_read_note(import, xml,
                        pn_xml_child(xml, "text") != NULL ? pn_xml_child(xml, "text")->text : xml->text,
                        error);
    else if (pn_xml_take(xml, "page"))
      ok = read_objects(reader, xml, error);
    else if (pn_xml_take(xml, "stategroup"))
      pn_import_drop(import, _("state groups"));
    else
      ok = pn_pnml_check_object(import, xml, error);
  }
  return ok;
}

static gboolean read_definitions(Reader *reader, const PnXml *net, GError **error) {
  for (const PnXml *xml = net->children; xml != NULL; xml = xml->next) {
    if (!pn_xml_take(xml, "definition"))
      continue;
    reader->import->line = xml->line;
    const char *name = name_definition(xml), *id = pn_xml_get(xml, "id");
    if ((name == NULL || !is_inlined(xml)) &&
        pn_import_add_parameter(reader->import, name, pn_xml_get(xml, "expression"), FALSE, error) == NULL)
      return FALSE;
    if (!g_hash_table_contains(reader->definitions, name))
      g_hash_table_insert(reader->definitions, (gpointer)name, (gpointer)xml);
    if (id != NULL)
      g_hash_table_insert(reader->definitions, (gpointer)id, (gpointer)xml);
  }
  return TRUE;
}

static gboolean read_net(PnImport *import, const PnReaderInput *source, GError **error) {
  const PnXml *net = source->net;
  g_autoptr(GHashTable) definitions = g_hash_table_new(g_str_hash, g_str_equal);
  Reader reader = {import, net->attributes[0].name == NULL, definitions};
  import->scale = SCALE;
  import->mends_ids = TRUE;
  import->adapt_weight = adapt_weight;
  import->names_in_any_case = !reader.is_version_5;
  gboolean ok = read_definitions(&reader, net, error) && read_objects(&reader, net, error);
  g_free(reader.colour);
  return ok;
}

const PnReader pn_pipe_reader = {
    .title = N_("PIPE net"),
    .endings = "xml",
    .dialect = PN_DIALECT_PIPE,
    .root = "pnml",
    /* Timed transitions have no priority there, and immediate ones no servers. */
    .known = "net@type|(net|page)/token(class)?|stategroup/\\w+|(labels|definition|arcpath)@\\w+|"
             "transition/(priority|numberOfServers)",
    .sniff = sniff,
    .list = pn_pnml_list_nets,
    .read = read_net,
};
