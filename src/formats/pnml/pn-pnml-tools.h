/* What other tools add to ISO PNML, as their own solvers read it. The rest is left to pn-unknown.h. */
#pragma once

#include "formats/import/pn-import.h"
#include "formats/text/pn-xml.h"

/* What they write that means nothing here; see pn_unknown_judge_xml(). */
#define PN_PNML_TOOLS_KNOWN                                                                                  \
  /* ProM */ "toolspecific@(activity|localNodeID)|" /* WoPeD */                                              \
             "toolspecific/(time=0|timeUnit|probability=1(\\.0)?|displayProbability\\w+|orientation|"        \
             "bounds|scale|tree\\w+|\\w+PanelVisible|verticalLayout)|" /* PetriDotNet */                     \
             "toolspecific/(text(align|visible)|visualedge|important|abnormal|interface|"                    \
             "coarsetransition|priority=-1|(condition|command)=$)|" /* TAPAAL */                             \
             "\\w+@(name|displayName|nameOffset[XY]|markingOffset[XY]|angle|active)|"                        \
             "place@invariant=< "                                                                            \
             "?inf|transition@(firingMode|(urgent|infiniteServer)=false|(priority|player)=0)|"               \
             "\\w+@inscription=(1|\\[0, ?inf\\))|\\w+/arcpath|pnml/(k-bound|feature)"

typedef struct {
  PnImport *import;
  gboolean gives_means;   /* the file is ProM's, and not pm4py's */
  gboolean preselects;    /* ProM's weights choose among timed transitions, which do not race */
  const char *time_unit;  /* ProM's, or NULL */
  gboolean has_idle_laws; /* TAPAAL writes a distribution even where the net is not stochastic */
} PnPnmlTools;

/* Reads what the net as a whole has. */
gboolean pn_pnml_tools_begin(PnPnmlTools *tools, PnImport *import, const PnXml *net, GError **error);
/* Reads what a node or an arc has. A transition is `described` if that gave its timing. */
gboolean pn_pnml_tools_read(const PnPnmlTools *tools, const PnXml *xml, PnElement *element,
                            gboolean *described, GError **error);
