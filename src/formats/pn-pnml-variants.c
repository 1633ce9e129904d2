/* What other tools add to PNML: read where it can be represented, refused where it changes the behaviour,
 * and otherwise dropped with a note. */
#include "formats/pn-extension.h"
#include "formats/pn-readers.h"
#include "model/pn-label.h"

#include <glib/gi18n.h>

static gboolean is_among(const char *word, const char *const *words) {
  for (guint i = 0; word != NULL && words[i] != NULL; i++)
    if (g_ascii_strcasecmp(word, words[i]) == 0)
      return TRUE;
  return FALSE;
}

static void drop(PnImport *import, const PnXml *xml) {
  const char *tool = pn_xml_get(xml, "tool");
  g_autofree char *what = pn_xml_is(xml, "toolspecific") && tool != NULL
                              /* Translators: follows "Not imported:", with another program's name. */
                              ? g_strdup_printf(_("the data of %s"), tool)
                              : g_strdup_printf("<%s>", xml->name);
  pn_import_drop(import, what);
}

PnElement *pn_pnml_add_arc(PnImport *import, const PnXml *xml, GError **error) {
  static const char *const plain[] = {"normal", "regular", "standard", "ordinary", NULL};
  static const char *const inhibiting[] = {"inhibitor", "inhibition", NULL};
  const char *spellings[] = {pn_xml_get(xml, "type"), pn_xml_get_label(xml, "type"),
                             pn_xml_get(xml, "arctype"), pn_xml_get_label(xml, "arctype"),
                             pn_xml_get_label(xml, "arcType")};
  PnKind kind = PN_KIND_ARC;
  for (guint i = 0; i < G_N_ELEMENTS(spellings); i++) {
    if (is_among(spellings[i], inhibiting)) {
      kind = PN_KIND_INHIBITOR;
    } else if (spellings[i] != NULL && !is_among(spellings[i], plain)) {
      pn_import_refuse_arc_kind(import, spellings[i], error);
      return NULL;
    }
  }
  g_autofree char *id = pn_extension_dup_text(xml, "id"), *source = pn_extension_dup_text(xml, "source"),
                  *target = pn_extension_dup_text(xml, "target");
  return pn_import_add_arc(import, kind, id, source, target, error);
}

static const char *get_property(const PnXml *block, const char *key) {
  for (const PnXml *xml = block->children; xml != NULL; xml = xml->next)
    if (pn_xml_is(xml, "property") && pn_xml_has(xml, "key", key) && *xml->text != '\0')
      return xml->text;
  return NULL;
}

/* The annotation of ProM's and pm4py's stochastic nets. */
static gboolean read_distribution(PnImport *import, const PnXml *block, PnElement *transition,
                                  gboolean *described, GError **error) {
  const char *type = get_property(block, "distributionType"), *invisible = get_property(block, "invisible");
  if (invisible != NULL && g_ascii_strcasecmp(invisible, "true") == 0)
    pn_element_set(transition, PN_FIELD_LABEL, PN_LABEL_TAU);
  if (type == NULL)
    return TRUE;
  *described = TRUE;
  if (g_ascii_strcasecmp(type, "IMMEDIATE") == 0) {
    pn_element_set_kind(transition, PN_KIND_IMMEDIATE);
    pn_element_set(transition, PN_FIELD_WEIGHT, get_property(block, "weight"));
    pn_element_set(transition, PN_FIELD_PRIORITY, get_property(block, "priority"));
    return TRUE;
  }
  if (g_ascii_strcasecmp(type, "EXPONENTIAL") != 0)
    return pn_import_refuse_delay(import, pn_element_get_name(transition), type, error);
  const char *rate = get_property(block, "distributionParameters");
  if (rate == NULL)
    return pn_import_refuse_value(import, "distributionParameters", NULL, error);
  pn_element_set(transition, PN_FIELD_RATE, rate);
  pn_job_note(import->job,
              _("The parameter of an exponential distribution was read as its rate, not its mean."));
  return TRUE;
}

static gboolean read_tool(PnImport *import, const PnXml *block, PnElement *element, gboolean *described,
                          GError **error) {
  gboolean is_transition = pn_kind_is_transition(pn_element_get_kind(element));
  import->reduced = TRUE;
  if (is_transition && pn_xml_has(block, "tool", "StochasticPetriNet"))
    return read_distribution(import, block, element, described, error);
  if (is_transition && pn_xml_has(block, "activity", "$invisible$"))
    pn_element_set(element, PN_FIELD_LABEL, PN_LABEL_TAU);
  if (block->children != NULL)
    drop(import, block);
  return TRUE;
}

/* A marking, a weight or a kind of arc that went unread would leave another net than the file's. */
static gboolean check_legible(PnImport *import, const PnXml *label, const PnXml *owner, const char *name,
                              GError **error) {
  static const char *const spellings[] = {"initialMarking", "inscription", "arctype", "arcType",
                                          "type",           "capacity",    "marking", NULL};
  static const char *const parts[] = {"text", "value", "graphics", "toolspecific", NULL};
  if (!is_among(label->name, spellings))
    return TRUE;
  if (!g_strv_contains(spellings, label->name))
    return pn_import_refuse_unknown(import, label->name, owner->name, error);
  const char *text = pn_xml_read_label(label);
  for (const PnXml *part = label->children; text == NULL && part != NULL; part = part->next)
    if (!g_strv_contains(parts, part->name))
      return pn_import_refuse_unknown(import, part->name, label->name, error);
  return g_strcmp0(text, pn_xml_get_label(owner, label->name)) == 0 ||
         pn_import_fail(import, error, _("“%s” has two different values for “%s”."), name, label->name);
}

gboolean pn_pnml_read_annotation(PnImport *import, const PnXml *annotation, const PnXml *owner,
                                 PnElement *element, gboolean *described, GError **error) {
  static const char *const standard[] = {"name",    "graphics", "initialMarking", "inscription", "arctype",
                                         "arcType", NULL};
  static const char *const coloured[] = {"type", "hlinitialMarking", "hlinscription", "condition", NULL};
  static const char *const timed[] = {"delay", "interval", "time", "duration", "distribution", NULL};
  static const char *const others[] = {"rate",   "timed",          "priority", "guard",
                                       "weight", "infiniteServer", NULL};
  const char *name = pn_element_get_name(element), *tag = annotation->name;
  gboolean is_place = pn_xml_is(owner, "place");
  gboolean is_arc_kind = pn_xml_is(annotation, "type") && pn_xml_is(owner, "arc");
  if (is_among(tag, coloured) && !is_arc_kind)
    return pn_import_refuse_colours(import, name, error);
  if (!check_legible(import, annotation, owner, name, error))
    return FALSE;
  if (g_strv_contains(standard, tag) || is_arc_kind)
    return TRUE;
  if (pn_xml_is(annotation, "toolspecific"))
    return read_tool(import, annotation, element, described, error);
  if (is_among(tag, timed))
    return pn_import_refuse_delay(import, name, tag, error);
  if (is_among(tag, others))
    return pn_import_refuse_part(import, name, tag, error);

  const char *text = pn_xml_get_label(owner, tag);
  if (is_place && pn_xml_is(annotation, "capacity")) {
    pn_element_set(element, PN_FIELD_CAPACITY, g_strcmp0(text, "0") != 0 ? text : NULL);
  } else if (is_place && pn_xml_is(annotation, "marking") && text != NULL) {
    pn_element_set(element, PN_FIELD_TOKENS, text);
  } else if (pn_xml_is(owner, "transition") && pn_xml_is(annotation, "label") && text != NULL) {
    g_autofree char *label = pn_label_from_name(text);
    pn_element_set(element, PN_FIELD_LABEL, label);
  } else {
    drop(import, annotation);
  }
  return TRUE;
}

gboolean pn_pnml_skip_object(PnImport *import, const PnXml *xml, GError **error) {
  static const char *const structural[] = {"net", "module", "instance", "shared-place", "shared-transition",
                                           NULL};
  if (pn_xml_is(xml, "name") || pn_xml_is(xml, "graphics"))
    return TRUE;
  if (pn_xml_get(xml, "source") != NULL && pn_xml_get(xml, "target") != NULL)
    return pn_import_refuse_arc_kind(import, xml->name, error);
  if (is_among(xml->name, structural))
    return pn_import_refuse_part(import, pn_net_get_name(import->net), xml->name, error);
  drop(import, xml);
  return TRUE;
}
