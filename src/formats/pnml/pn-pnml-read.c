/* ISO PNML, and our own format, which is that with toolspecific elements. */
#include "expression/pn-label.h"
#include "formats/import/pn-drawing-read.h"
#include "formats/pnml/pn-extension.h"
#include "formats/pnml/pn-pnml-grammar.h"
#include "formats/pnml/pn-pnml-tools.h"

#include <glib/gi18n.h>
#include <string.h>

/* From the top of a name to its middle. */
#define WOPED_HALF_LINE 8.0

typedef struct {
  PnImport *import;
  PnPnmlTools tools;
  GQueue pages;       /* still to read */
  GQueue definitions; /* parameters and measures, waiting for the element that they follow */
  gboolean timing_given;
  gboolean by_corner;  /* as in WoPeD, positions are not centres, and offsets are positions */
  guint n_undescribed; /* transitions with no timing data */
  const PnElement *undescribed;
} Reader;

static double get_version(const PnXml *block) {
  const char *text = pn_xml_get(block, "version");
  return text != NULL ? g_ascii_strtod(text, NULL) : 1;
}

/* Refuses a document that holds data of a newer format than ours. */
static gboolean check_version(PnImport *import, const PnXml *xml, GError **error) {
  if (pn_extension_is_ours(xml)) {
    const char *text = pn_xml_get(xml, "version");
    double version = get_version(xml);
    import->line = xml->line;
    if (version > PN_NEWEST_FORMAT)
      return pn_import_fail(import, error, _("The file has format version %s. A newer Penstock is needed."),
                            text);
    return version == 1 || version == 2 || pn_import_refuse_value(import, "version", text, error);
  }
  for (const PnXml *child = xml->children; child != NULL; child = child->next)
    if (!check_version(import, child, error))
      return FALSE;
  return TRUE;
}

static gboolean refuse_newer_part(PnImport *import, const PnXml *owner, const char *part, GError **error) {
  return pn_import_fail(import, error,
                        _("This Penstock does not know “%s” in <%s> of format version 2. A newer one may."),
                        part, owner->name);
}

/* Version 2 has room for more than is read here, such as delays, levels, fluid transitions and jumps. So
 * nothing that is left unread in it is taken for decoration, and none of it can be ignored. */
static gboolean check_all_read(PnImport *import, const PnXml *xml, gboolean in_version_2, GError **error) {
  import->line = xml->line;
  if (in_version_2 && xml->state == PN_XML_UNREAD)
    return refuse_newer_part(import, xml->parent, xml->name, error);
  for (const PnXmlAttribute *attribute = xml->attributes; in_version_2 && attribute->name != NULL;
       attribute++)
    if (!attribute->read && *attribute->trimmed != '\0')
      return refuse_newer_part(import, xml, attribute->name, error);
  in_version_2 |= pn_extension_is_ours(xml) && get_version(xml) == 2;
  for (const PnXml *child = xml->children; child != NULL; child = child->next)
    if (!check_all_read(import, child, in_version_2, error))
      return FALSE;
  return TRUE;
}

static void reserve_ids(PnImport *import, const PnXml *xml) {
  for (const PnXml *child = xml->children; child != NULL; child = child->next) {
    pn_import_reserve(import, pn_xml_get(child, "id"));
    reserve_ids(import, child);
  }
}

/* Adds the definitions that follow the latest drawn element, or all that are left. */
static gboolean add_definitions(Reader *reader, const PnElement *latest, gboolean all, GError **error) {
  for (const PnXml *xml; (xml = g_queue_peek_head(&reader->definitions)) != NULL;) {
    g_autofree char *after = pn_extension_dup_text(xml, "after");
    if (!all && after != NULL && (latest == NULL || strcmp(after, pn_element_get_id(latest)) != 0))
      break;
    g_queue_pop_head(&reader->definitions);
    PnKind kind = pn_xml_is(xml, "parameter") ? PN_KIND_PARAMETER : PN_KIND_MEASURE;
    PnElement *definition = pn_import_add(reader->import, kind, NULL, NULL, error);
    if (definition == NULL)
      return FALSE;
    pn_extension_read(xml, definition);
  }
  return TRUE;
}

static gboolean read_drawn_extension(Reader *reader, const PnXml *xml, PnKind kind, GError **error) {
  g_autofree char *id = pn_extension_dup_text(xml, "id"), *source = pn_extension_dup_text(xml, "source"),
                  *target = pn_extension_dup_text(xml, "target");
  PnElement *element = pn_kind_is_arc(kind)
                           ? pn_import_add_arc(reader->import, kind, id, source, target, error)
                           : pn_import_add(reader->import, kind, id, NULL, error);
  if (element == NULL)
    return FALSE;
  pn_extension_read(xml, element);
  return add_definitions(reader, element, FALSE, error);
}

static gboolean read_timing(Reader *reader, const PnXml *xml, GError **error) {
  PnTiming timing;
  g_autofree char *lower = g_ascii_strdown(xml->text, -1);
  if (!pn_timing_from_string(lower, &timing))
    return pn_import_refuse_value(reader->import, "timing", xml->text, error);
  pn_net_set_timing(reader->import->net, timing);
  reader->timing_given = TRUE;
  return TRUE;
}

/* Our toolspecific element in a net or a page. */
static gboolean read_page_extension(Reader *reader, const PnXml *block, GError **error) {
  gboolean ok = TRUE;
  for (const PnXml *xml = block->children; ok && xml != NULL; xml = xml->next) {
    reader->import->line = xml->line;
    if (pn_xml_take(xml, "timing")) {
      ok = read_timing(reader, xml, error);
    } else if (pn_xml_take(xml, "parameter") || pn_xml_take(xml, "measure")) {
      g_queue_push_tail(&reader->definitions, (gpointer)xml);
      ok = add_definitions(reader, NULL, FALSE, error);
    } else if (pn_xml_take(xml, "fluidPlace")) {
      ok = read_drawn_extension(reader, xml, PN_KIND_FLUID_PLACE, error);
    } else if (pn_xml_take(xml, "fluidArc")) {
      ok = read_drawn_extension(reader, xml, PN_KIND_FLUID_ARC, error);
    } else if (pn_xml_take(xml, "idleArc")) {
      ok = read_drawn_extension(reader, xml, PN_KIND_ARC, error);
    } else if (pn_xml_take(xml, "note")) {
      ok = read_drawn_extension(reader, xml, PN_KIND_NOTE, error);
    } else if (pn_xml_take(xml, "exact")) {
      g_autofree char *name = pn_extension_dup_text(xml, "name");
      pn_net_set_name(reader->import->net, name);
    }
  }
  return ok;
}

/* Our toolspecific element in a place, a transition or an arc. */
static void read_element_extension(const PnXml *block, PnElement *element, gboolean *described) {
  PnKind kind = pn_element_get_kind(element);
  for (const PnXml *xml = block->children; xml != NULL; xml = xml->next) {
    if (pn_kind_is_transition(kind) && (pn_xml_take(xml, "timed") || pn_xml_take(xml, "immediate"))) {
      pn_element_set_kind(element, pn_xml_is(xml, "timed") ? PN_KIND_TIMED : PN_KIND_IMMEDIATE);
      *described = TRUE;
    } else if (!pn_xml_take(xml, "layout") && !(kind == PN_KIND_PLACE && pn_xml_take(xml, "marking")) &&
               !(pn_kind_is_arc(kind) && pn_xml_take(xml, "weight"))) {
      continue;
    }
    pn_extension_read(xml, element);
  }
}

/* Our own have the last word. */
static gboolean read_annotations(Reader *reader, const PnXml *xml, PnElement *element, GError **error) {
  gboolean described = !pn_xml_is(xml, "transition");
  if (!pn_pnml_read_labels(reader->import, xml, element, error) ||
      !pn_pnml_tools_read(&reader->tools, xml, element, &described, error))
    return FALSE;
  for (const PnXml *child = xml->children; child != NULL; child = child->next)
    if (pn_extension_is_ours(child))
      read_element_extension(child, element, &described);
    else if (pn_xml_is(child, "toolspecific"))
      reader->import->reduced = TRUE;
  if (!described && reader->n_undescribed++ == 0)
    reader->undescribed = element;
  return add_definitions(reader, element, FALSE, error);
}

/* What the standard has in labels, some tools put in attributes. A label overrides them. */
static const char *get_value(const PnXml *xml, const char *label, const char *attribute) {
  const char *in_label = pn_xml_get_label(xml, label), *in_attribute = pn_xml_get(xml, attribute);
  return in_label != NULL ? in_label : in_attribute;
}

static void read_graphics(const Reader *reader, const PnXml *xml, PnElement *node) {
  const PnXml *graphics = pn_xml_child(xml, "graphics");
  PnPoint position, size, offset;
  if (!pn_xml_get_point(pn_xml_child(graphics, "position"), &position))
    return;
  if (reader->by_corner && pn_xml_get_point(pn_xml_child(graphics, "dimension"), &size))
    position = (PnPoint){position.x + size.x / 2, position.y + size.y / 2};
  pn_element_set_position(node, position);
  if (!pn_read_offset(pn_xml_child(xml, "name"), &offset))
    return;
  if (reader->by_corner)
    offset = (PnPoint){offset.x - position.x, offset.y + WOPED_HALF_LINE - position.y};
  pn_import_place_name(reader->import, node, offset, reader->by_corner ? PN_ANCHOR_LEFT : PN_ANCHOR_CENTRE);
}

static gboolean read_node(Reader *reader, const PnXml *xml, PnKind kind, GError **error) {
  g_autofree char *id = pn_extension_dup_text(xml, "id");
  PnElement *node = pn_import_add(reader->import, kind, id, pn_xml_get_label(xml, "name"), error);
  if (node == NULL)
    return FALSE;
  if (kind == PN_KIND_PLACE) {
    const char *capacity = get_value(xml, "capacity", "capacity");
    pn_element_set(node, PN_FIELD_TOKENS, get_value(xml, "initialMarking", "initialMarking"));
    pn_element_set(node, PN_FIELD_CAPACITY, g_strcmp0(capacity, "0") != 0 ? capacity : NULL);
  } else if (pn_xml_has(xml, "invisible", "true")) {
    pn_element_set(node, PN_FIELD_LABEL, PN_LABEL_TAU);
  }
  read_graphics(reader, xml, node);
  return read_annotations(reader, xml, node, error);
}

static gboolean read_arc(Reader *reader, const PnXml *xml, GError **error) {
  PnElement *arc = pn_pnml_add_arc(reader->import, xml, error);
  if (arc == NULL)
    return FALSE;
  const char *weight = get_value(xml, "inscription", "weight"), *other = pn_xml_peek(xml, "inscription");
  /* In TAPAAL that attribute may be an interval of ages. */
  if (other != NULL && (weight != NULL ? g_str_equal(weight, other) : strchr(other, ',') == NULL))
    weight = pn_xml_get(xml, "inscription");
  if (reader->import->own || g_strcmp0(weight, "1") != 0)
    pn_element_set(arc, PN_FIELD_WEIGHT, weight);
  pn_read_bends(arc, pn_xml_child(xml, "graphics"), "position", 0);
  return read_annotations(reader, xml, arc, error);
}

static gboolean read_object(Reader *reader, const PnXml *xml, GError **error) {
  PnImport *import = reader->import;
  import->line = xml->line;
  if (pn_xml_take(xml, "place"))
    return read_node(reader, xml, PN_KIND_PLACE, error);
  if (pn_xml_take(xml, "transition"))
    return read_node(reader, xml, PN_KIND_TIMED, error);
  if (pn_pnml_take_arc(xml))
    return read_arc(reader, xml, error);
  if (pn_xml_take(xml, "referencePlace") || pn_xml_take(xml, "referenceTransition"))
    return pn_import_add_alias(import, pn_xml_get(xml, "id"), pn_xml_get_either(xml, "ref", "refid"), error);
  if (pn_extension_is_ours(xml))
    return read_page_extension(reader, xml, error);
  if (!pn_xml_take(xml, "page"))
    return pn_pnml_check_object(import, xml, error);
  g_queue_push_tail(&reader->pages, (gpointer)xml);
  return TRUE;
}

static gboolean read_pages(Reader *reader, GError **error) {
  for (const PnXml *page; (page = g_queue_pop_head(&reader->pages)) != NULL;) {
    pn_import_begin_page(reader->import);
    for (const PnXml *xml = page->children; xml != NULL; xml = xml->next)
      if (!read_object(reader, xml, error))
        return FALSE;
  }
  return add_definitions(reader, NULL, TRUE, error);
}

static void note_defaults(const Reader *reader) {
  PnJob *job = reader->import->job;
  gboolean continuous = pn_net_get_timing(reader->import->net) == PN_TIMING_CONTINUOUS;
  if (!reader->timing_given && reader->n_undescribed > 0)
    pn_job_note(job,
                _("The file gives no timing. Time is continuous, and transitions without data have rate 1."));
  else if (!reader->timing_given && reader->import->own)
    pn_job_note(job, _("The file gives no timing. Time is continuous."));
  else if (reader->n_undescribed > 0)
    pn_job_note(job,
                continuous ? _("Transitions without data, such as “%s”, have rate 1.")
                           : _("Transitions without data, such as “%s”, have probability 1/2."),
                pn_element_get_name(reader->undescribed));
}

/* A rate means nothing in discrete time, nor a probability in continuous time, so the default takes over. */
static void note_other_timing(const PnImport *import) {
  gboolean continuous = pn_net_get_timing(import->net) == PN_TIMING_CONTINUOUS;
  for (guint i = 0; i < pn_net_get_size(import->net); i++) {
    const PnElement *element = pn_net_get(import->net, i);
    if (pn_element_get_kind(element) != PN_KIND_TIMED ||
        pn_element_get(element, continuous ? PN_FIELD_RATE : PN_FIELD_PROBABILITY) != NULL ||
        pn_element_get(element, continuous ? PN_FIELD_PROBABILITY : PN_FIELD_RATE) == NULL)
      continue;
    pn_job_note(
        import->job,
        continuous
            ? _("Time is continuous, so transitions with only a probability, such as “%s”, have rate 1.")
            : _("Time is discrete, so transitions with only a rate, such as “%s”, have probability 1/2."),
        pn_element_get_name(element));
    return;
  }
}

static gboolean is_coloured(const char *type) {
  static const char *const words[] = {"symmetricnet", "highlevelnet", "hlpng", "hlcorestructure"};
  g_autofree char *lower = g_ascii_strdown(type != NULL ? type : "", -1);
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    if (strstr(lower, words[i]) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean read_net(PnImport *import, const PnReaderInput *source, GError **error) {
  const PnXml *net = source->net;
  if (!check_version(import, source->root, error))
    return FALSE;
  import->line = net->line;
  if (is_coloured(pn_xml_get(net, "type")))
    return pn_import_refuse_colours(import, pn_net_get_name(import->net), error);
  import->own = pn_pnml_is_ours(net);
  import->mends_ids = !import->own;
  if (import->own)
    pn_net_set_name(import->net, pn_xml_get_label(net, "name"));
  reserve_ids(import, net);

  Reader reader = {.import = import,
                   .by_corner = pn_xml_has(pn_xml_child(net, "toolspecific"), "tool", "WoPeD")};
  g_queue_push_tail(&reader.pages, (gpointer)net);
  gboolean ok = pn_pnml_tools_begin(&reader.tools, import, net, error) && read_pages(&reader, error) &&
                check_all_read(import, net, FALSE, error);
  if (ok) {
    note_defaults(&reader);
    note_other_timing(import);
  }
  g_queue_clear(&reader.pages);
  g_queue_clear(&reader.definitions);
  return ok;
}

const PnReader pn_pnml_reader = {
    .title = N_("PNML"),
    .endings = "pnml xml",
    .dialect = PN_DIALECT_PNML,
    .root = "pnml",
    .known = "transition@(guard=(?i:true)|invisible=false)|" PN_PNML_TOOLS_KNOWN,
    .list = pn_pnml_list_nets,
    .read = read_net,
};
