/* The parts of pn_fluid_analyse(), each of which adds to its result. */
#pragma once

#include "analysis/fluid/pn-fluid-chain.h"
#include "analysis/fluid/pn-fluid-grid.h"
#include "analysis/fluid/pn-fluid-request.h"
#include "analysis/pn-result.h"

/* The largest estimated errors of what is shown; NAN where there is nothing of the kind. */
typedef struct {
  double total, state; /* probabilities */
  double density, drawn_density, quantile, flow;
} PnFluidErrors;

typedef struct {
  PnStudy *study;
  const PnFluidRequest *request;
  PnFluidSolution solution;
  const PnLevel *limit; /* at a finite time, the stationary level if there is one; only its totals are read */
  PnFluidErrors errors;
  PnResult *result;
  PnJob *job;
} PnFluidReport;

gboolean pn_fluid_report_points(PnFluidReport *report, GError **error);
gboolean pn_fluid_report_quantiles(PnFluidReport *report, GError **error);
gboolean pn_fluid_report_flows(PnFluidReport *report, GError **error);
gboolean pn_fluid_report_states(PnFluidReport *report, GError **error);
gboolean pn_fluid_report_spectrum(PnFluidReport *report, GError **error);
/* Of PnSpectralTerm. */
void pn_fluid_report_formula(PnFluidReport *report, const GArray *modes);
gboolean pn_fluid_report_plots(PnFluidReport *report, GError **error);
/* Last, once the errors are known. */
void pn_fluid_report_method(PnFluidReport *report);

/* The levels that plots show. */
gboolean pn_fluid_report_find_range(const PnFluidReport *report, double tail, PnLevelRange *range,
                                    GError **error);

/* A new array under that name in the result's JSON object, which owns it. */
JsonArray *pn_fluid_report_add_array(PnFluidReport *report, const char *name);
/* A new table of the result, which owns it. The titles, marked with N_(), end with NULL; the first
 * `n_text_columns` are of text, and the others of numbers. */
PnTable *pn_fluid_report_add_table(PnFluidReport *report, const char *id, const char *title,
                                   guint n_text_columns, const char *const *columns);
