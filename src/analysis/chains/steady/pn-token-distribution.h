/* The distribution of the tokens in each place, as part of a result. */
#pragma once

#include "analysis/net-chain/pn-net-chain.h"
#include "analysis/pn-result.h"

/* Adds the table "token-distribution", and the plot of that name if asked. If `listed`, the table is no
 * detail, and the JSON object has it as `token_distribution`. Fails when cancelled or out of memory. */
gboolean pn_report_token_distribution(PnResult *result, const PnNetChain *subject,
                                      const PnScalars *probability, gboolean listed, gboolean plot,
                                      PnJob *job, GError **error);
