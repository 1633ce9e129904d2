/* A distribution over the states of a chain, as a table, a plot and JSON. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"
#include "analysis/pn-result.h"

/* A row for each state, made on demand, with a column for each PnScalars of `distributions`, which it keeps.
 * With `sojourns` it ends in the mean and the variance of the sojourn time. */
PnTable *pn_distribution_table_new(const PnNetChain *subject, GPtrArray *distributions,
                                   const char *const *titles, gboolean sojourns);
/* The likeliest markings. */
PnPlot *pn_distribution_plot_new(const PnNetChain *subject, const PnScalars *probability, const char *title);
/* The JSON member `distribution`. Fails when cancelled or out of memory. */
gboolean pn_distribution_list(JsonObject *json, const PnNetChain *subject, const PnScalars *probability,
                              gboolean sojourns, PnJob *job, GError **error);

/* A marking, short enough for an axis or a legend. */
char *pn_net_chain_name_state(const PnNetChain *subject, guint32 state);
