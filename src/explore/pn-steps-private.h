#pragma once

#include "explore/pn-steps.h"

/* Every part of a step is a step, so a step of more transitions than this proves that there are too many. */
#define PN_MAX_OPTIONAL_MEMBERS 16
G_STATIC_ASSERT(1 << PN_MAX_OPTIONAL_MEMBERS == PN_MAX_STEPS);

struct PnSteps {
  const PnCompiled *net;

  /* The question. */
  const gint32 *tokens;
  PnJob *job;
  guint32 *enabled;
  guint n_enabled;
  PnRationals *values; /* by position in `enabled` */

  /* The step being built. */
  guint32 *chosen;
  guint n_chosen;
  gint32 *left; /* the tokens that it has not taken */

  /* The answer. */
  GArray *first;   /* of guint: where each step's transitions begin, and where the last one's end */
  GArray *members; /* of guint32 */
  GArray *weights; /* of PnRational; there may be more than steps, to be used again */
};

/* Poses the question, with nothing chosen and no step listed. */
gboolean pn_steps_begin(PnSteps *steps, const gint32 *tokens, PnJob *job, GError **error);
/* Whether the transition's inputs fit in what the chosen ones left. */
gboolean pn_steps_fits(const PnSteps *steps, guint32 transition);
void pn_steps_choose(PnSteps *steps, guint32 transition);
void pn_steps_drop_last(PnSteps *steps);
/* Lists the chosen transitions as a step. Fails past PN_MAX_STEPS, or when cancelled. */
gboolean pn_steps_add(PnSteps *steps, mpq_srcptr weight, GError **error);
gboolean pn_steps_refuse_count(const PnSteps *steps, GError **error);

/* The rule of discrete-weighted timing. */
gboolean pn_steps_find_weighted(PnSteps *steps, GError **error);
