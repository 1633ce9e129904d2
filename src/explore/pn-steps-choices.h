/* What one group of competing transitions may fire under discrete-weighted timing, with the masses that
 * pn-steps-weighted.c describes. Transitions go by their positions in `enabled`. */
#pragma once

#include "explore/pn-steps-private.h"

typedef struct {
  GArray *members; /* of guint */
  GArray *masses;
} PnChoice;

/* The weighing of one marking's steps. */
typedef struct {
  PnSteps *steps;
  PnRationals *weights, *misses; /* by position; a miss is 1 - p */
  gint64 *demand;                /* by place: of the enabled transitions, or of a group's undecided triers */
  gint64 budget;
  GError **error;
} PnDrawing;

static inline const PnIncidences *pn_drawing_get_inputs(const PnDrawing *drawing, guint position) {
  return &drawing->steps->net->transitions[drawing->steps->enabled[position]].inputs;
}

void pn_drawing_add_demand(PnDrawing *drawing, guint position, int sign);
/* Fails past PN_MAX_STEP_TERMS, or when cancelled. */
gboolean pn_drawing_spend(PnDrawing *drawing, gint64 work);

/* An array of PnChoice, or NULL on failure. */
GPtrArray *pn_drawing_list_choices(PnDrawing *drawing, const GArray *group);
