#include "formats/pnml/pn-pnml-grammar.h"

#include "expression/pn-label.h"
#include "formats/import/pn-drawing-read.h"
#include "formats/pnml/pn-extension.h"

#include <glib/gi18n.h>

static gboolean is_among(const char *word, const char *const *words) {
  for (guint i = 0; word != NULL && words[i] != NULL; i++)
    if (g_ascii_strcasecmp(word, words[i]) == 0)
      return TRUE;
  return FALSE;
}

void pn_pnml_list_nets(const PnXml *root, GPtrArray *nets) {
  for (const PnXml *xml = root->children; xml != NULL; xml = xml->next)
    if (pn_xml_is(xml, "net"))
      g_ptr_array_add(nets, (gpointer)xml);
    else if (pn_xml_take(xml, "module"))
      pn_pnml_list_nets(xml, nets);
}

gboolean pn_pnml_is_ours(const PnXml *xml) {
  for (const PnXml *child = xml->children; child != NULL; child = child->next)
    if (pn_extension_is_ours(child) || pn_pnml_is_ours(child))
      return TRUE;
  return FALSE;
}

/* The first row is the ordinary arc. */
static const struct {
  const char *tag, *words[6];
  PnKind kind;
  PnSpecialArc special;
} arc_kinds[] = {
    {"arc", {"normal", "regular", "standard", "ordinary", "timed"}, PN_KIND_ARC},
    {"inhibitorArc", {"inhibitor", "inhibition", "inhibit", "tapnInhibitor"}, PN_KIND_INHIBITOR},
    {"resetArc", {"reset"}, PN_KIND_ARC, PN_SPECIAL_RESET},
    {"readArc", {"read", "test"}, PN_KIND_ARC, PN_SPECIAL_READ},
};

gboolean pn_pnml_take_arc(const PnXml *xml) {
  for (guint row = 0; row < G_N_ELEMENTS(arc_kinds); row++)
    if (pn_xml_take(xml, arc_kinds[row].tag))
      return TRUE;
  return pn_xml_take(xml, "inputArc") || pn_xml_take(xml, "outputArc");
}

/* Past the last row if there is none. */
static guint find_arc_kind(const char *word) {
  guint row = 0;
  while (row < G_N_ELEMENTS(arc_kinds) && !is_among(word, arc_kinds[row].words) &&
         !g_str_equal(word, arc_kinds[row].tag))
    row++;
  return row;
}

PnElement *pn_pnml_add_arc(PnImport *import, const PnXml *xml, GError **error) {
  const char *spellings[] = {pn_xml_get(xml, "type"), pn_xml_get_label(xml, "type"),
                             pn_xml_get(xml, "arctype"), pn_xml_get_label(xml, "arctype"),
                             pn_xml_get_label(xml, "arcType")};
  guint chosen = find_arc_kind(xml->name) < G_N_ELEMENTS(arc_kinds) ? find_arc_kind(xml->name) : 0;
  for (guint i = 0; i < G_N_ELEMENTS(spellings); i++) {
    guint row = spellings[i] != NULL ? find_arc_kind(spellings[i]) : 0;
    if (row == G_N_ELEMENTS(arc_kinds)) {
      pn_import_refuse_arc_kind(import, spellings[i], error);
      return NULL;
    }
    if (row > 0 && chosen > 0 && row != chosen) {
      pn_import_fail(import, error, _("An arc is of the kind “%s” and also “%s”."),
                     arc_kinds[chosen].words[0], spellings[i]);
      return NULL;
    }
    chosen = MAX(chosen, row);
  }
  g_autofree char *id = pn_extension_dup_text(xml, "id"), *source = pn_extension_dup_text(xml, "source"),
                  *target = pn_extension_dup_text(xml, "target");
  PnElement *arc = pn_import_add_arc(import, arc_kinds[chosen].kind, id, source, target, error);
  if (arc != NULL && arc_kinds[chosen].special != PN_SPECIAL_NONE)
    pn_import_mark_arc(import, arc, arc_kinds[chosen].special);
  return arc;
}

/* A label that is given twice must say the same. */
static gboolean check_repeats(PnImport *import, const PnXml *xml, const char *name, GError **error) {
  static const char *const labels[] = {"initialMarking", "inscription", "arctype", "arcType",
                                       "type",           "capacity",    "marking"};
  const PnXml *first[G_N_ELEMENTS(labels)] = {NULL};
  for (const PnXml *label = xml->children; label != NULL; label = label->next)
    for (guint i = 0; i < G_N_ELEMENTS(labels); i++) {
      if (!pn_xml_is(label, labels[i]))
        continue;
      if (first[i] == NULL)
        first[i] = label;
      else if (g_strcmp0(pn_xml_read_label(label), pn_xml_read_label(first[i])) == 0)
        pn_xml_set_state(label, PN_XML_READ);
      else
        return pn_import_fail(import, error, _("“%s” has two different values for “%s”."), name, labels[i]);
    }
  return TRUE;
}

gboolean pn_pnml_read_labels(PnImport *import, const PnXml *xml, PnElement *element, GError **error) {
  static const char *const coloured[] = {"hlinitialMarking", "hlinscription", NULL};
  const char *name = pn_element_get_name(element), *text;
  gboolean is_place = pn_xml_is(xml, "place");
  for (const PnXml *label = xml->children; label != NULL; label = label->next)
    if (is_among(label->name, coloured) || (is_place && pn_xml_is(label, "type")) ||
        (pn_xml_is(label, "condition") && pn_xml_child(label, "structure") != NULL))
      return pn_import_refuse_colours(import, name, error);
  if (is_place && (text = pn_xml_get_label(xml, "marking")) != NULL)
    pn_element_set(element, PN_FIELD_TOKENS, text);
  if (pn_xml_is(xml, "transition") && (text = pn_xml_get_label(xml, "label")) != NULL) {
    g_autofree char *label = pn_label_from_name(text);
    pn_element_set(element, PN_FIELD_LABEL, label);
  }
  pn_read_lost_graphics(import, xml);
  return check_repeats(import, xml, name, error);
}

gboolean pn_pnml_check_object(PnImport *import, const PnXml *xml, GError **error) {
  static const char *const structural[] = {"net", "module", "instance", "shared-place", "shared-transition",
                                           NULL};
  if (pn_xml_peek(xml, "source") != NULL && pn_xml_peek(xml, "target") != NULL)
    return pn_import_refuse_arc_kind(import, xml->name, error);
  return !is_among(xml->name, structural) ||
         pn_import_refuse_part(import, pn_net_get_name(import->net), xml->name, error);
}
