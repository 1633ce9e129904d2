/* What is reported of every net: mean tokens, throughputs, and how many tokens each place may hold. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"

/* By place. These fail only when cancelled or out of memory. */
PnScalars *pn_average_tokens(const PnNetChain *subject, const PnScalars *probability, PnJob *job,
                             GError **error);
/* By transition. Only those that pn_firings_can_tell() mean anything. */
PnScalars *pn_average_throughputs(const PnNetChain *subject, const PnOccupancy *occupancy, PnJob *job,
                                  GError **error);

/* The token counts of positive probability, ascending. */
typedef struct {
  guint n;
  gint32 *tokens;
  PnScalars *probability;
} PnTokenCounts;

gboolean pn_token_counts_find(const PnNetChain *subject, const PnScalars *probability, guint place,
                              PnTokenCounts *counts, PnJob *job, GError **error);
void pn_token_counts_clear(PnTokenCounts *counts);
