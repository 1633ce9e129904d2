/* The distribution of a net at given times, and its curves against time. */
#pragma once

#include "analysis/chains/pn-chain-options.h"
#include "analysis/pn-result.h"

typedef struct {
  PnChainOptions options;
  const double *times; /* in any order; whole numbers unless pn_transient_is_continuous() */
  guint n_times;       /* with none, the horizon is the one time */
  gboolean list;       /* the JSON object lists the distributions */
  gboolean curves;     /* also make the plots against time */
  gboolean by_class;   /* among them the one by class of the net's default bisimulation */
  double horizon;      /* where curves end; if 0, at the last time or, with none, where the net has settled */
  gboolean keep; /* the table "distribution" has all times, and not only the last, however large the net */
} PnTransientRequest;

/* Tables: "points" (a row for each time, with measures and mean tokens) and "distribution" (a row for each
 * marking, which it shows, and a column for each time). Plots against time, with `curves`: "markings",
 * "classes", "measures" (if the net has any) and "tokens". The plot "distribution" has the likeliest markings
 * at the last time, and the badges its mean tokens: for a slider, ask for one time and no curves. */
PnResult *pn_transient_run(PnStudy *study, const PnTransientRequest *request, PnJob *job, GError **error);

/* The horizon that the result was made with. */
double pn_transient_get_horizon(const PnResult *result);
