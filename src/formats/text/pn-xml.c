#include "formats/text/pn-xml.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"
#include "formats/text/pn-decode.h"
#include "formats/text/pn-file-limits.h"

#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>

#define CHUNK_BYTES (1 << 18)
#define BLOCK_BYTES (1 << 16)
#define MEGABYTE 1000000

/* libxml2 2.12 made the argument const. */
#if LIBXML_VERSION >= 21200
typedef const xmlError XmlFault;
#else
typedef xmlError XmlFault;
#endif

struct PnXmlTree {
  PnXml *root;
  GPtrArray *blocks;
  char *unused;
  gsize room;
  GStringChunk *texts;
};

typedef struct {
  PnXml *xml, **link; /* where its next child goes */
  gsize text_start;
} OpenElement;

typedef struct {
  PnXmlTree *tree;
  xmlParserCtxt *context;
  OpenElement open[PN_MAX_XML_DEPTH];
  guint depth, n_objects;
  GString *text;
  GError *fault;
} Builder;

static gpointer allocate(PnXmlTree *tree, gsize bytes) {
  if (bytes > tree->room) {
    tree->room = MAX(bytes, BLOCK_BYTES);
    tree->unused = g_malloc0(tree->room);
    g_ptr_array_add(tree->blocks, tree->unused);
  }
  tree->room -= bytes;
  tree->unused += bytes;
  return tree->unused - bytes;
}

static const char *store_trimmed(PnXmlTree *tree, const char *text) {
  if (*pn_skip_spaces(text) == '\0')
    return "";
  g_autofree char *trimmed = pn_trim(text);
  return g_string_chunk_insert(tree->texts, trimmed);
}

static void stop(Builder *builder, int line, const char *reason) {
  if (builder->fault == NULL)
    pn_fail(&builder->fault, PN_ERROR_INPUT, _("Line %u: %s"), (guint)line, reason);
}

static gboolean is_object(const char *name) {
  return strcmp(name, "place") == 0 || strcmp(name, "transition") == 0 || strcmp(name, "arc") == 0;
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int n_namespaces, const xmlChar **namespaces, int n_attributes, int n_defaulted,
                     const xmlChar **attributes) {
  Builder *builder = data;
  PnXmlTree *tree = builder->tree;
  int line = xmlSAX2GetLineNumber(builder->context);
  if (builder->depth == PN_MAX_XML_DEPTH) {
    g_autofree char *reason = g_strdup_printf(_("Elements are nested more than %d deep."), PN_MAX_XML_DEPTH);
    stop(builder, line, reason);
  }
  /* Long before the net would be built. */
  if (is_object((const char *)name) && ++builder->n_objects > PN_MAX_FILE_ELEMENTS) {
    g_autofree char *reason =
        g_strdup_printf(_("A file may have at most %d nodes, arcs and definitions."), PN_MAX_FILE_ELEMENTS);
    stop(builder, line, reason);
  }
  if (builder->fault != NULL)
    return;

  PnXml *xml = allocate(tree, sizeof *xml);
  xml->name = g_string_chunk_insert_const(tree->texts, (const char *)name);
  xml->line = line;
  xml->attributes = allocate(tree, (n_attributes + 1) * sizeof *xml->attributes);
  /* libxml2 gives five pointers for each: name, prefix, namespace, and the value's start and end. */
  for (int i = 0; i < n_attributes; i++, attributes += 5) {
    PnXmlAttribute *attribute = &xml->attributes[i];
    attribute->name = g_string_chunk_insert_const(tree->texts, (const char *)attributes[0]);
    gsize length = attributes[4] - attributes[3];
    const char *value = g_string_chunk_insert_len(tree->texts, (const char *)attributes[3], (gssize)length);
    gboolean bare = length > 0 && g_ascii_isgraph(value[0]) && g_ascii_isgraph(value[length - 1]);
    attribute->verbatim = value;
    attribute->trimmed = bare ? value : store_trimmed(tree, value);
  }

  if (builder->depth == 0) {
    tree->root = xml;
  } else {
    xml->parent = builder->open[builder->depth - 1].xml;
    *builder->open[builder->depth - 1].link = xml;
    builder->open[builder->depth - 1].link = &xml->next;
  }
  builder->open[builder->depth++] = (OpenElement){xml, &xml->children, builder->text->len};
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  Builder *builder = data;
  if (builder->fault != NULL)
    return;
  const OpenElement *open = &builder->open[--builder->depth];
  open->xml->text = store_trimmed(builder->tree, builder->text->str + open->text_start);
  g_string_truncate(builder->text, open->text_start);
}

static void on_text(void *data, const xmlChar *text, int length) {
  Builder *builder = data;
  g_string_append_len(builder->text, (const char *)text, length);
}

static void on_entity(void *data, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
  Builder *builder = data;
  stop(builder, xmlSAX2GetLineNumber(builder->context), _("Files that declare XML entities are not read."));
  xmlStopParser(builder->context);
}

/* libxml2 has no code of their own for most of its limits, so its words tell, which are always English. */
static char *explain(const Builder *builder, XmlFault *fault) {
  g_autofree char *detail = g_utf8_make_valid(fault->message != NULL ? fault->message : "", -1);
  detail[strcspn(detail, "\n")] = '\0';
  if (fault->code == XML_ERR_NAME_TOO_LONG)
    return g_strdup_printf(_("A name in the XML is longer than the limit of %d bytes."), XML_MAX_NAME_LENGTH);
  if (fault->code == XML_ERR_NO_MEMORY)
    return g_strdup_printf(_("The XML needs more memory than there is, or its different names together are "
                             "longer than the limit of %d MB."),
                           XML_MAX_DICTIONARY_LIMIT / MEGABYTE);
  if (g_regex_match_simple("huge|too (long|big|large)|limit exceeded", detail, G_REGEX_CASELESS, 0))
    return g_strdup_printf(_("An attribute, tag or comment of the XML is longer than the limit of %d MB."),
                           XML_MAX_TEXT_LENGTH / MEGABYTE);
  if (g_regex_match_simple("too deep|excessive depth", detail, G_REGEX_CASELESS, 0))
    return g_strdup(_("A declaration of the XML is nested deeper than the parser's limit."));
  if (fault->code == XML_ERR_DOCUMENT_END && builder->depth > 0)
    return g_strdup_printf(_("The XML is malformed: the file ends inside <%s>."),
                           builder->open[builder->depth - 1].xml->name);
  return g_strdup_printf(_("The XML is malformed: %s."), detail);
}

static void on_fault(void *data, XmlFault *fault) {
  if (fault->level < XML_ERR_ERROR || fault->domain == XML_FROM_NAMESPACE)
    return;
  g_autofree char *reason = explain(data, fault);
  stop(data, fault->line, reason);
}

static void feed(Builder *builder, const char *text, PnJob *job) {
  /* The declaration may name an encoding that no longer holds, and must not follow blank lines. So only its
   * line breaks are passed on. */
  const char *body = pn_skip_spaces(text), *declaration_end = strstr(body, "?>");
  if (g_str_has_prefix(body, "<?xml") && g_ascii_isspace(body[strlen("<?xml")]) && declaration_end != NULL)
    body = declaration_end + 2;
  xmlParseChunk(builder->context, "    ", 4, FALSE);
  for (const char *at = text; at < body; at++)
    if (*at == '\n')
      xmlParseChunk(builder->context, at, 1, FALSE);

  gsize size = strlen(body);
  for (gsize done = 0; done < size && builder->fault == NULL; done += CHUNK_BYTES)
    if (pn_job_progress(job, (double)done / (double)size, &builder->fault, _("Reading the file")) &&
        (done == 0 || pn_job_reserve(job, 0, _("the file"), &builder->fault)))
      xmlParseChunk(builder->context, body + done, (int)MIN(size - done, CHUNK_BYTES), FALSE);
  if (builder->fault == NULL)
    xmlParseChunk(builder->context, NULL, 0, TRUE);
}

PnXmlTree *pn_xml_parse(const char *text, PnJob *job, GError **error) {
  /* Not safe to begin on two threads at once. */
  static gsize ready;
  if (g_once_init_enter(&ready)) {
    xmlInitParser();
    g_once_init_leave(&ready, 1);
  }
  g_autoptr(PnXmlTree) tree = g_new0(PnXmlTree, 1);
  tree->blocks = g_ptr_array_new_with_free_func(g_free);
  tree->texts = g_string_chunk_new(BLOCK_BYTES);
  g_autoptr(GString) pending = g_string_new(NULL);
  Builder builder = {.tree = tree, .text = pending};

  /* With no handlers for them, entities and external subsets are never loaded. */
  xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                           .startElementNs = on_start,
                           .endElementNs = on_end,
                           .characters = on_text,
                           .ignorableWhitespace = on_text,
                           .cdataBlock = on_text,
                           .entityDecl = on_entity,
                           .serror = on_fault};
  builder.context = xmlCreatePushParserCtxt(&handler, &builder, NULL, 0, NULL);
  xmlCtxtUseOptions(builder.context, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
  feed(&builder, text, job);
  if (tree->root == NULL || builder.depth > 0)
    stop(&builder, xmlSAX2GetLineNumber(builder.context), _("The file ends too early."));
  xmlFreeDoc(builder.context->myDoc);
  xmlFreeParserCtxt(builder.context);

  if (builder.fault == NULL)
    return g_steal_pointer(&tree);
  g_propagate_error(error, builder.fault);
  return NULL;
}

void pn_xml_tree_free(PnXmlTree *tree) {
  if (tree == NULL)
    return;
  g_ptr_array_unref(tree->blocks);
  g_string_chunk_free(tree->texts);
  g_free(tree);
}

const PnXml *pn_xml_tree_get_root(const PnXmlTree *tree) {
  return tree->root;
}

gboolean pn_xml_is(const PnXml *xml, const char *name) {
  return xml != NULL && strcmp(xml->name, name) == 0;
}

const PnXml *pn_xml_first(const PnXml *xml) {
  return xml != NULL ? xml->children : NULL;
}

/* To readers the tree is constant, but for this record. */
void pn_xml_set_state(const PnXml *xml, PnXmlState state) {
  if (xml != NULL)
    ((PnXml *)xml)->state = MAX(xml->state, state);
}

gboolean pn_xml_take(const PnXml *xml, const char *name) {
  if (!pn_xml_is(xml, name))
    return FALSE;
  pn_xml_set_state(xml, PN_XML_READ);
  return TRUE;
}

const PnXml *pn_xml_child(const PnXml *xml, const char *name) {
  const PnXml *child = pn_xml_first(xml);
  while (child != NULL && !pn_xml_take(child, name))
    child = child->next;
  return child;
}

static const char *unless_blank(const char *text) {
  return text != NULL && *text != '\0' ? text : NULL;
}

static PnXmlAttribute *find_attribute(const PnXml *xml, const char *name) {
  for (guint i = 0; xml != NULL && xml->attributes[i].name != NULL; i++)
    if (strcmp(xml->attributes[i].name, name) == 0)
      return &xml->attributes[i];
  return NULL;
}

const char *pn_xml_peek(const PnXml *xml, const char *attribute) {
  const PnXmlAttribute *found = find_attribute(xml, attribute);
  return found != NULL ? unless_blank(found->trimmed) : NULL;
}

const char *pn_xml_get(const PnXml *xml, const char *attribute) {
  PnXmlAttribute *found = find_attribute(xml, attribute);
  if (found == NULL)
    return NULL;
  found->read = TRUE;
  return unless_blank(found->trimmed);
}

gboolean pn_xml_has(const PnXml *xml, const char *attribute, const char *value) {
  PnXmlAttribute *found = find_attribute(xml, attribute);
  if (found == NULL || g_ascii_strcasecmp(found->trimmed, value) != 0)
    return FALSE;
  found->read = TRUE;
  return TRUE;
}

const char *pn_xml_read_label(const PnXml *label) {
  const PnXml *holder = pn_xml_child(label, "text");
  if (holder == NULL)
    holder = pn_xml_child(label, "value");
  if (holder != NULL)
    return unless_blank(holder->text);
  const char *value = pn_xml_get(label, "value");
  return value != NULL || label == NULL ? value : unless_blank(label->text);
}

const char *pn_xml_get_label(const PnXml *xml, const char *name) {
  return pn_xml_read_label(pn_xml_child(xml, name));
}

const char *pn_xml_get_either(const PnXml *xml, const char *attribute, const char *other) {
  return pn_xml_get(xml, pn_xml_get(xml, attribute) != NULL ? attribute : other);
}

gboolean pn_xml_get_point(const PnXml *xml, PnPoint *point) {
  return pn_parse_coordinate(pn_xml_get(xml, "x"), &point->x) &&
         pn_parse_coordinate(pn_xml_get(xml, "y"), &point->y);
}
