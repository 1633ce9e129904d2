/* The probabilities of the likeliest of many things, markings or classes, against time. */
#pragma once

#include "analysis/pn-plot.h"
#include "markov/pn-arithmetic.h"

typedef struct PnLikeliestCurves PnLikeliestCurves;

/* Also sets its id. */
typedef char *(*PnCurveNameFunc)(guint32 index, gconstpointer data, char **id);

PnLikeliestCurves *pn_likeliest_curves_new(void);
void pn_likeliest_curves_free(PnLikeliestCurves *curves);

/* The first n probabilities at the next time. Only the largest thousand are kept, so a curve has a gap where
 * it is not among them. */
void pn_likeliest_curves_add(PnLikeliestCurves *curves, const PnScalars *probability, guint32 n);
/* Adds the curves that rise highest. `model` gives their style and times. */
void pn_likeliest_curves_draw(const PnLikeliestCurves *curves, const PnSeries *model, PnCurveNameFunc name,
                              gconstpointer data, PnPlot *plot);
