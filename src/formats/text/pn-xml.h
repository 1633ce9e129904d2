/* XML as a compact tree, built from libxml2's events. Namespaces are ignored. The parser touches no
 * network and no other file, and refuses a document that declares entities.
 *
 * The tree remembers what was asked of it, so that pn-unknown.h can judge whatever a reader passed over. */
#pragma once

#include "base/pn-job.h"
#include "model/pn-element.h"

typedef struct {
  const char *name, *verbatim, *trimmed;
  gboolean read;
} PnXmlAttribute;

typedef enum {
  PN_XML_UNREAD,
  PN_XML_READ,    /* itself; its attributes and children answer for themselves */
  PN_XML_SKIPPED, /* with all that it holds */
} PnXmlState;

typedef struct PnXml PnXml;

struct PnXml {
  const char *name;
  const char *text;           /* without the white space at its ends; never NULL */
  PnXmlAttribute *attributes; /* up to one without a name */
  PnXml *parent, *children, *next;
  guint line;
  PnXmlState state;
};

typedef struct PnXmlTree PnXmlTree;

/* `text` is UTF-8, whatever its declaration says. The error gives the line. */
PnXmlTree *pn_xml_parse(const char *text, PnJob *job, GError **error);
void pn_xml_tree_free(PnXmlTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnXmlTree, pn_xml_tree_free)

const PnXml *pn_xml_tree_get_root(const PnXmlTree *tree);

/* All of these take NULL for `xml`. */
gboolean pn_xml_is(const PnXml *xml, const char *name);
const PnXml *pn_xml_first(const PnXml *xml);
/* As pn_xml_get(), but the attribute stays unread. */
const char *pn_xml_peek(const PnXml *xml, const char *attribute);
void pn_xml_set_state(const PnXml *xml, PnXmlState state);

/* What these find counts as read. */
gboolean pn_xml_take(const PnXml *xml, const char *name);
const PnXml *pn_xml_child(const PnXml *xml, const char *name);
/* Without the white space at its ends; NULL if it is missing or blank. */
const char *pn_xml_get(const PnXml *xml, const char *attribute);
/* The other attribute serves where the first is missing. */
const char *pn_xml_get_either(const PnXml *xml, const char *attribute, const char *other);
/* Whether the attribute has that value, in either case. With another it stays unread. */
gboolean pn_xml_has(const PnXml *xml, const char *attribute, const char *value);
/* What the label says, in any of PNML's spellings: a child `text` or `value`, an attribute `value`,
 * or its own text. NULL if it is missing or blank. */
const char *pn_xml_read_label(const PnXml *label);
/* The same for the child of that name. */
const char *pn_xml_get_label(const PnXml *xml, const char *name);
/* From the attributes x and y. */
gboolean pn_xml_get_point(const PnXml *xml, PnPoint *point);
