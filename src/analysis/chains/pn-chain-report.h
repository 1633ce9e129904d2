/* The parts that the results of steady states, transients and sweeps have in common. */
#pragma once

#include "analysis/measures/pn-measuring.h"
#include "analysis/pn-result.h"

/* The method in words, and the JSON fields `residual`, `error` and `iterations`. */
void pn_report_accuracy(PnResult *result, const PnAccuracy *accuracy);
/* The chain's name and size, and under `lump` the size of its quotient. */
void pn_report_chain(PnResult *result, const PnMeasuring *measuring, gboolean lump);

/* The JSON members `measures` and `tokens`. */
void pn_report_measures(JsonObject *json, const PnMeasuring *measuring, guint index);
void pn_report_tokens(JsonObject *json, const PnCompiled *net, const PnScalars *tokens);
/* Takes the cell. */
void pn_json_set_cell(JsonObject *json, const char *name, PnCell cell);

/* A bar for each name. */
PnPlot *pn_plot_new_bars(const char *id, const char *title, const char *x_title, const char *y_title,
                         const GPtrArray *names, const double *heights);
