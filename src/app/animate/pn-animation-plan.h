/* What animating a net needs to know beforehand. Made on a worker, and immutable. */
#pragma once

#include "analysis/pn-study.h"
#include "simulate/pn-timeline.h"

/* The scales come from a short trial run. */
typedef struct {
  PnStudy *study;
  const PnCompiled *net;
  double sojourn;  /* the usual time between two firings */
  double *highest; /* a usual high level, by fluid place */
  double most_flow;
  guint32 *liveliest; /* the discrete places, those that change most often first */
} PnAnimationPlan;

PnAnimationPlan *pn_animation_plan_new(PnStudy *study, PnJob *job, GError **error);
void pn_animation_plan_free(PnAnimationPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnAnimationPlan, pn_animation_plan_free)

/* A changing value, with as many decimals as give its usual size `digits` digits, so that the text keeps its
 * width. It has a decimal point in any locale, as plots and tables do. */
char *pn_format_reading(double value, double usual, int digits);
