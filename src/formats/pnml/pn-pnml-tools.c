#include "formats/pnml/pn-pnml-tools.h"

#include "expression/pn-label.h"
#include "formats/text/pn-decode.h"

#include <glib/gi18n.h>

#define PROM "StochasticPetriNet"
#define PETRIDOTNET "Petri.NET"

/* The first child of that name whose attribute has that value. */
static const PnXml *find_child(const PnXml *parent, const char *name, const char *attribute,
                               const char *value) {
  const PnXml *xml = pn_xml_first(parent);
  while (xml != NULL && !(pn_xml_is(xml, name) && pn_xml_has(xml, attribute, value)))
    xml = xml->next;
  return xml;
}

static const PnXml *find_block(const PnXml *xml, const char *tool) {
  return find_child(xml, "toolspecific", "tool", tool);
}

static gboolean is_word(const char *text, const char *word) {
  return text != NULL && g_ascii_strcasecmp(text, word) == 0;
}

/* Notes that the child is left out, if there is one. Its content would raise doubts for nothing. */
static void drop_child(PnImport *import, const PnXml *xml, const char *name, const char *what) {
  const PnXml *child = pn_xml_child(xml, name);
  pn_xml_set_state(child, PN_XML_SKIPPED);
  if (pn_xml_first(child) != NULL)
    pn_import_drop(import, what);
}

/* ProM and pm4py */

static const char *get_property(const PnXml *block, const char *key) {
  const PnXml *xml = find_child(block, "property", "key", key);
  pn_xml_set_state(xml, PN_XML_READ);
  return xml != NULL && *xml->text != '\0' ? xml->text : NULL;
}

/* pm4py took over ProM's annotation, but writes no older version of it and no training data. */
static gboolean has_signs_of_prom(const PnXml *xml) {
  if (pn_xml_is(xml, "toolspecific"))
    return pn_xml_has(xml, "tool", PROM) &&
           (pn_xml_has(xml, "version", "0.1") || find_child(xml, "property", "key", "trainingData") != NULL);
  for (const PnXml *child = xml->children; child != NULL; child = child->next)
    if (has_signs_of_prom(child))
      return TRUE;
  return FALSE;
}

static void begin_prom(PnPnmlTools *tools, const PnXml *net) {
  const PnXml *block = find_block(net, PROM),
              *policy = find_child(block, "property", "key", "executionPolicy");
  tools->gives_means = block != NULL || pn_xml_is(net->parent, "module") || has_signs_of_prom(net);
  tools->time_unit = get_property(block, "timeUnit");
  g_autofree char *lower = g_ascii_strdown(policy != NULL ? policy->text : "", -1);
  tools->preselects = g_str_has_prefix(lower, "global");
  /* Exponential delays have no memory, so its three races are the same. */
  if (tools->preselects || g_str_has_prefix(lower, "race"))
    pn_xml_set_state(policy, PN_XML_READ);
  drop_child(tools->import, net, "finalmarkings", _("final markings"));
  drop_child(tools->import, net->parent, "finalmarkings", _("final markings"));
}

static gboolean read_prom(const PnPnmlTools *tools, const PnXml *block, PnElement *transition,
                          gboolean *described, GError **error) {
  PnImport *import = tools->import;
  const char *type = get_property(block, "distributionType"), *name = pn_element_get_name(transition);
  if (is_word(get_property(block, "invisible"), "true"))
    pn_element_set(transition, PN_FIELD_LABEL, PN_LABEL_TAU);
  if (get_property(block, "trainingData") != NULL)
    pn_import_drop(import, _("training data"));
  if (type == NULL)
    return TRUE;
  *described = TRUE;
  import->line = block->line;
  /* In a race, timed transitions have no use for their weight and priority. */
  const char *weight = get_property(block, "weight"), *priority = get_property(block, "priority"),
             *parameter = get_property(block, "distributionParameters");
  if (is_word(type, "IMMEDIATE")) {
    pn_element_set_kind(transition, PN_KIND_IMMEDIATE);
    pn_element_set(transition, PN_FIELD_WEIGHT, weight);
    pn_element_set(transition, PN_FIELD_PRIORITY, priority);
    return TRUE;
  }
  if (!is_word(type, "EXPONENTIAL"))
    return pn_import_refuse_delay(import, name, type, error);
  if (tools->preselects)
    return pn_import_fail(import, error,
                          _("Under global preselection “%s” is chosen by its weight and does not race, which "
                            "cannot be represented."),
                          name);
  if (parameter == NULL)
    return pn_import_refuse_value(import, "distributionParameters", NULL, error);
  double number;
  g_autofree char *inverse =
      g_strdup_printf(pn_parse_coordinate(parameter, &number) ? "1 / %s" : "1 / (%s)", parameter);
  pn_element_set(transition, PN_FIELD_RATE, tools->gives_means ? inverse : parameter);
  pn_job_note(import->job,
              tools->gives_means
                  ? _("The parameter of an exponential distribution was read as its mean, as in ProM.")
                  : _("The parameter of an exponential distribution was read as its rate, as in pm4py."));
  if (tools->time_unit != NULL && !is_word(tools->time_unit, "unspecified"))
    pn_job_note(import->job, _("The file's unit of time is “%s”."), tools->time_unit);
  return TRUE;
}

/* PetriDotNet */

static gboolean begin_petridotnet(PnImport *import, const PnXml *block, GError **error) {
  drop_child(import, block, "reward-configs", _("measures"));
  drop_child(import, block, "complex-reward-configs", _("measures"));
  const PnXml *list =
      pn_xml_child(pn_xml_child(block, "sensitivity-parameters"), "ArrayOfSensitivityNetParameter");
  for (const PnXml *xml = pn_xml_first(list); xml != NULL; xml = xml->next) {
    import->line = xml->line;
    pn_xml_set_state(xml, PN_XML_SKIPPED);
    if (pn_import_add_parameter(import, pn_xml_get_label(xml, "Name"), pn_xml_get_label(xml, "DefaultValue"),
                                FALSE, error) == NULL)
      return FALSE;
  }
  return TRUE;
}

static void read_petridotnet(PnImport *import, const PnXml *block, PnElement *element, gboolean *described) {
  PnKind kind = pn_element_get_kind(element);
  const char *text;
  if (kind == PN_KIND_PLACE && (text = pn_xml_get_label(block, "capacity")) != NULL)
    pn_element_set(element, PN_FIELD_CAPACITY,
                   is_word(text, "Unlimited") || is_word(text, "0") ? NULL : text);
  if (pn_kind_is_arc(kind) && (text = pn_xml_get_label(block, "weight")) != NULL && !is_word(text, "1"))
    pn_element_set(element, PN_FIELD_WEIGHT, text);
  const PnXml *law = kind == PN_KIND_TIMED ? pn_xml_child(block, "distribution") : NULL;
  if (pn_xml_has(law, "type", "Exponential")) {
    /* Its timed transitions have -1. */
    if ((text = pn_xml_get_label(block, "priority")) != NULL && !is_word(text, "-1"))
      pn_import_doubt(import, "priority", "<toolspecific>", _("a priority"));
    /* The number is the formula's value at the parameters' defaults. */
    const char *formula = pn_xml_get_label(law, "rate-function"), *number = pn_xml_get_label(law, "param1");
    pn_import_set_expression(import, element, PN_FIELD_RATE, formula != NULL ? formula : number, FALSE);
    *described = formula != NULL || number != NULL;
  }
}

/* TAPAAL. Its simulator gives a transition one server, and an urgent one no delay; weights break ties. */

static gboolean read_tapaal(const PnPnmlTools *tools, const PnXml *xml, PnElement *transition,
                            gboolean *described, GError **error) {
  const char *law = pn_xml_get(xml, "distribution");
  if (law == NULL)
    return TRUE;
  const char *weight = pn_xml_get(xml, "weight"), *value = pn_xml_get(xml, "value");
  if (tools->has_idle_laws)
    return TRUE;
  *described = TRUE;
  double delay;
  if (pn_xml_has(xml, "urgent", "true") ||
      (is_word(law, "constant") && pn_parse_coordinate(value, &delay) && delay == 0)) {
    pn_xml_get(xml, "rate"); /* urgency overrides it */
    pn_element_set_kind(transition, PN_KIND_IMMEDIATE);
    pn_element_set(transition, PN_FIELD_WEIGHT, weight);
    return TRUE;
  }
  if (!is_word(law, "exponential"))
    return pn_import_refuse_delay(tools->import, pn_element_get_name(transition), law, error);
  pn_element_set(transition, PN_FIELD_RATE, pn_xml_get(xml, "rate"));
  return pn_xml_get(xml, "rate") != NULL || pn_import_refuse_value(tools->import, "rate", NULL, error);
}

gboolean pn_pnml_tools_begin(PnPnmlTools *tools, PnImport *import, const PnXml *net, GError **error) {
  *tools = (PnPnmlTools){import};
  begin_prom(tools, net);
  for (const PnXml *xml = net->parent->children; xml != NULL; xml = xml->next) {
    tools->has_idle_laws |= pn_xml_is(xml, "feature") && pn_xml_has(xml, "isStochastic", "false");
    if (pn_xml_is(xml, "query")) {
      pn_xml_set_state(xml, PN_XML_SKIPPED);
      pn_import_drop(import, _("measures"));
    }
  }
  drop_child(import, find_block(net, "WoPeD"), "resources", _("resources"));
  drop_child(import, find_block(net, "WoPeD"), "simulations", _("saved runs"));
  return begin_petridotnet(import, find_block(net, PETRIDOTNET), error);
}

gboolean pn_pnml_tools_read(const PnPnmlTools *tools, const PnXml *xml, PnElement *element,
                            gboolean *described, GError **error) {
  PnPoint position;
  if (pn_parse_coordinate(pn_xml_get(xml, "positionX"), &position.x) &&
      pn_parse_coordinate(pn_xml_get(xml, "positionY"), &position.y))
    pn_element_set_position(element, position);
  read_petridotnet(tools->import, find_block(xml, PETRIDOTNET), element, described);
  if (!pn_xml_is(xml, "transition"))
    return TRUE;
  for (const PnXml *block = xml->children; block != NULL; block = block->next)
    if (pn_xml_is(block, "toolspecific") && pn_xml_has(block, "activity", "$invisible$"))
      pn_element_set(element, PN_FIELD_LABEL, PN_LABEL_TAU);
  return read_tapaal(tools, xml, element, described, error) &&
         read_prom(tools, find_block(xml, PROM), element, described, error);
}
