/* The table of analyses. Each has a command, and in this order a pane if its class gives that a title. */
#pragma once

#include "analysis/pn-request.h"

#define PN_ANALYSES(ROW)                                                                                     \
  ROW(pn_summary_class)                                                                                      \
  ROW(pn_graph_class)                                                                                        \
  ROW(pn_steady_class)                                                                                       \
  ROW(pn_transient_class)                                                                                    \
  ROW(pn_fluid_class)                                                                                        \
  ROW(pn_quotient_class)                                                                                     \
  ROW(pn_logic_class)                                                                                        \
  ROW(pn_sweep_class)                                                                                        \
  ROW(pn_simulation_class)                                                                                   \
  ROW(pn_structure_class)

#define PN_DECLARE_ANALYSIS(name) extern const PnAnalysisClass name;
PN_ANALYSES(PN_DECLARE_ANALYSIS)

/* Up to a NULL. */
extern const PnAnalysisClass *const pn_analyses[];

/* From what pn_request_save() gave. Fails with PN_ERROR_INPUT, also on an option that it does not know. */
PnRequest *pn_request_load(JsonObject *saved, PnWants wants, GError **error);

/* Exactly the result of an unsplit analysis, from the JSON objects of all its shards in any order, which
 * errors call by `names`. */
PnResult *pn_analysis_merge(JsonObject *const *parts, const char *const *names, guint n_parts, PnJob *job,
                            GError **error);
