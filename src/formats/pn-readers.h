/* One reader for each dialect. Each fills an import, which the caller finishes. */
#pragma once

#include "formats/pn-import.h"
#include "formats/pn-xml.h"

/* Refuses a document that holds data of a newer format than ours. */
gboolean pn_pnml_check_version(PnImport *import, const PnXml *xml, GError **error);
gboolean pn_pnml_is_ours(const PnXml *net);
/* Our own format too. */
gboolean pn_pnml_read(PnImport *import, const PnXml *net, GError **error);

gboolean pn_pipe_recognise(const PnXml *net);
gboolean pn_pipe_read(PnImport *import, const PnXml *net, GError **error);

gboolean pn_pnpro_read(PnImport *import, const PnXml *gspn, GError **error);
/* `def` may be NULL. */
gboolean pn_netdef_read(PnImport *import, const char *net, const char *def, GError **error);

/* What other tools add to a node or an arc of PNML. A transition is `described` if that gave its timing. */
gboolean pn_pnml_read_annotation(PnImport *import, const PnXml *annotation, const PnXml *owner,
                                 PnElement *element, gboolean *described, GError **error);
/* A child of a net or a page that is no node, arc or page. */
gboolean pn_pnml_skip_object(PnImport *import, const PnXml *xml, GError **error);
/* The arc with its kind and its ends. */
PnElement *pn_pnml_add_arc(PnImport *import, const PnXml *xml, GError **error);
