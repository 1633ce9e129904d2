/* The views of a study, each made once. */
#pragma once

#include "analysis/pn-study.h"

typedef enum {
  PN_VIEW_RAW,
  PN_VIEW_VISIBLE,      /* discrete timings only */
  PN_VIEW_INTERLEAVING, /* discrete timings only */
  PN_VIEW_TIMED,        /* raw, but in continuous time vanishing markings are passed through */
} PnViewKind;

/* The graph belongs to the study; pn_graph_get_origin() leads from its states to the markings. A view that
 * the timing lacks is a PN_ERROR_INPUT. A silent loop earns a note. */
PnGraph *pn_study_get_view(PnStudy *study, PnViewKind kind, PnJob *job, GError **error);

/* A marking where the visible view loses mass, being dead or in a silent loop; else PN_NO_STATE. */
gboolean pn_study_find_lost_mass(PnStudy *study, guint32 *state, PnJob *job, GError **error);
