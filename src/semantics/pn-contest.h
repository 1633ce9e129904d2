/* The enabled transitions of a marking, the tokens that they compete for, and a step being put together from
 * them. Reusable, for one thread. */
#pragma once

#include "base/pn-job.h"
#include "semantics/pn-compiled.h"

/* In one marking. */
#define PN_MAX_STEPS 65536
/* Every part of a step is a step, so a step of more transitions than this proves that there are too many. */
#define PN_MAX_OPTIONAL_MEMBERS 16
G_STATIC_ASSERT(1 << PN_MAX_OPTIONAL_MEMBERS == PN_MAX_STEPS);

typedef struct {
  const PnCompiled *net;
  const gint32 *tokens;
  PnJob *job;
  guint32 *enabled;
  guint n_enabled;
  gboolean immediate;    /* the enabled ones are */
  PnRationals *values;   /* by position in `enabled` */
  PnTransfer *transfers; /* by transition */

  guint32 *chosen;
  guint n_chosen;
  gint64 *left; /* by place: the tokens that the chosen ones have not taken */
} PnContest;

void pn_contest_init(PnContest *contest, const PnCompiled *net);
void pn_contest_clear(PnContest *contest);

/* With nothing chosen. Fails as pn-firing.h does. */
gboolean pn_contest_begin(PnContest *contest, const gint32 *tokens, PnJob *job, GError **error);
/* Whether the transition's inputs fit in what the chosen ones left. */
gboolean pn_contest_fits(const PnContest *contest, guint32 transition);
void pn_contest_choose(PnContest *contest, guint32 transition);
void pn_contest_drop_last(PnContest *contest);
/* Sets the error for more than PN_MAX_STEPS, and returns FALSE. */
gboolean pn_contest_refuse_count(const PnContest *contest, GError **error);
