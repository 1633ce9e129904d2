/* The chart of levels and tokens against time, and beside it the histogram of one level. */
#pragma once

#include "app/animate/pn-animation-plan.h"

#include <gtk/gtk.h>

#define PN_TYPE_LIVE_CHARTS (pn_live_charts_get_type())
G_DECLARE_FINAL_TYPE(PnLiveCharts, pn_live_charts, PN, LIVE_CHARTS, GtkBox)

/* Each borrows its argument until the next call, and takes NULL. A new plan comes without a timeline. */
void pn_live_charts_set_plan(PnLiveCharts *self, const PnAnimationPlan *plan);
void pn_live_charts_set_timeline(PnLiveCharts *self, PnTimeline *timeline);

/* Adds a place to the chart or takes it out. A fluid place first takes over the histogram. */
void pn_live_charts_toggle(PnLiveCharts *self, PnWatched place);
/* The faster the run plays, the more of it the chart shows. */
void pn_live_charts_update(PnLiveCharts *self, double speed);
