/* What all dialects of PNML share, PIPE's among them. */
#pragma once

#include "formats/import/pn-reader.h"

void pn_pnml_list_nets(const PnXml *root, GPtrArray *nets);
/* Whether it holds our own toolspecific elements. */
gboolean pn_pnml_is_ours(const PnXml *xml);

/* The arc with its kind and its ends. */
PnElement *pn_pnml_add_arc(PnImport *import, const PnXml *xml, GError **error);
/* The labels that several tools add to a node or an arc. Refuses colours. */
gboolean pn_pnml_read_labels(PnImport *import, const PnXml *xml, PnElement *element, GError **error);
/* For a child of a net or a page that is no node, arc or page. Refuses what is plainly a part of the net. */
gboolean pn_pnml_check_object(PnImport *import, const PnXml *xml, GError **error);
/* Whether the element is an arc, under any of the names in use. It then counts as read. */
gboolean pn_pnml_take_arc(const PnXml *xml);
