#include "app/animate/pn-live-charts.h"

#include "analysis/simulation/pn-histogram-plot.h"
#include "app/views/pn-plot-view.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

#include <glib/gi18n.h>
#include <math.h>

#define FIRST_WATCHED 4
#define FIRST_WATCHED_LEVELS 3
#define SOJOURNS_SHOWN 20
#define MOST_SOJOURNS_SHOWN 200
#define HEADROOM 1.1
#define MAX_SOLVED_STATES 100000

struct _PnLiveCharts {
  GtkBox parent;
  PnPlotView *chart, *histogram;
  GtkWidget *histogram_box;
  GtkLabel *remark;
  PnRunner *runner;
  const PnAnimationPlan *plan;
  PnTimeline *timeline;
  PnWatched watched[PN_MAX_WATCHED];
  guint n_watched;
  guint32 tank;        /* the histogram's fluid place */
  PnFluidCurve *curve; /* its computed density, or NULL */
};

G_DEFINE_FINAL_TYPE(PnLiveCharts, pn_live_charts, GTK_TYPE_BOX)

static const char *get_name(const PnLiveCharts *self, PnWatched place) {
  return place.fluid ? self->plan->net->fluid_places[place.place].name
                     : self->plan->net->places[place.place].name;
}

/* From `left` on, where the curve is cut exactly, so that the chart slides and does not jump. */
static void add_course(const PnLiveCharts *self, guint index, double left, PnPlot *plot) {
  guint n_samples = pn_timeline_get_n_samples(self->timeline), n = 0;
  g_autofree double *x = g_new(double, n_samples), *y = g_new(double, n_samples);
  for (guint i = 0; i < n_samples; i++) {
    PnSample sample = pn_timeline_get_sample(self->timeline, i);
    n = sample.time <= left ? 0 : n;
    x[n] = sample.time;
    y[n++] = sample.values[index];
  }
  gboolean fluid = self->watched[index].fluid;
  if (fluid && n > 1 && x[0] < left)
    y[0] += (y[1] - y[0]) * (left - x[0]) / (x[1] - x[0]);
  x[0] = fmax(x[0], left);
  pn_plot_add_series(plot, &(PnSeries){get_name(self, self->watched[index]),
                                       fluid ? PN_SERIES_LINE : PN_SERIES_STAIRS, n, x, y});
}

static double find_highest(const PnLiveCharts *self, double since) {
  double highest = 0;
  for (guint i = pn_timeline_get_n_samples(self->timeline); i-- > 0;) {
    PnSample sample = pn_timeline_get_sample(self->timeline, i);
    for (guint k = 0; k < self->n_watched; k++)
      highest = fmax(highest, sample.values[k]);
    if (sample.time < since)
      break;
  }
  return highest;
}

/* The y axis also remembers what has just slid out of view, so that it seldom jumps. */
static void show_chart(PnLiveCharts *self, double speed) {
  const PnCompiled *net = self->plan->net;
  double width = self->plan->sojourn * CLAMP(SOJOURNS_SHOWN * speed, SOJOURNS_SHOWN, MOST_SOJOURNS_SHOWN);
  double left = fmax(pn_timeline_get_now(self->timeline) - width, 0);
  g_autoptr(PnPlot) plot =
      pn_plot_new("run", _("This run"), net->timing == PN_TIMING_CONTINUOUS ? _("Time") : _("Ticks"),
                  net->n_fluid_places > 0 ? _("Level, tokens") : _("Tokens"));
  for (guint i = 0; i < self->n_watched; i++)
    add_course(self, i, left, plot);
  pn_plot_view_set_plot(self->chart, plot);
  pn_plot_view_set_span(self->chart, left, left + width);
  pn_plot_view_set_height(self->chart, 0, HEADROOM * find_highest(self, left - width));
}

static void show_histogram(PnLiveCharts *self) {
  if (!self->timeline || self->plan->net->n_fluid_places == 0)
    return;
  PnHistogram histogram = pn_timeline_get_histogram(self->timeline, self->tank);
  double elapsed = pn_timeline_get_now(self->timeline);
  PnSimulator *simulator = pn_timeline_get_simulator(self->timeline);
  elapsed -= pn_simulator_get_stretch(simulator)->time;
  g_autoptr(PnPlot) plot =
      pn_histogram_plot(&histogram, "histogram", get_name(self, (PnWatched){TRUE, self->tank}), self->curve);
  pn_plot_view_set_plot(self->histogram, plot);
  pn_plot_view_set_span(self->histogram, 0, histogram.top);
  pn_plot_view_set_marker(self->histogram, pn_simulator_get_level(simulator, self->tank, elapsed));
}

void pn_live_charts_update(PnLiveCharts *self, double speed) {
  if (!self->timeline)
    return;
  show_chart(self, speed);
  show_histogram(self);
}

typedef struct {
  PnStudy *study;
  guint32 tank;
} Order;

static void free_order(gpointer data) {
  g_autofree Order *order = data;
  pn_study_unref(order->study);
}

static gpointer solve(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  pn_job_set_max_states(job, MAX_SOLVED_STATES);
  return pn_fluid_curve_new(order->study, order->tank, INFINITY, 0, job, error);
}

static void take_curve(gpointer owner, gpointer curve, const char *const *notes, const GError *error) {
  PnLiveCharts *self = owner;
  self->curve = curve;
  g_autofree char *text =
      error ? g_strdup_printf(_("There is nothing computed to compare with. %s"), error->message) : NULL;
  gtk_label_set_text(self->remark, text ? text : "");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->remark), text);
  gtk_widget_set_visible(GTK_WIDGET(self->remark), text != NULL);
  show_histogram(self);
}

static const PnWork curve_work = {solve, take_curve, free_order, (GDestroyNotify)pn_fluid_curve_free};

static void choose_tank(PnLiveCharts *self, guint32 tank) {
  pn_runner_cancel(self->runner);
  g_clear_pointer(&self->curve, pn_fluid_curve_free);
  self->tank = tank;
  gboolean exists = self->plan && tank < self->plan->net->n_fluid_places;
  gtk_widget_set_visible(self->histogram_box, exists);
  gtk_widget_set_visible(GTK_WIDGET(self->remark), FALSE);
  if (exists)
    pn_runner_start(self->runner, &curve_work,
                    g_memdup2(&(Order){pn_study_ref(self->plan->study), tank}, sizeof(Order)));
}

void pn_live_charts_set_plan(PnLiveCharts *self, const PnAnimationPlan *plan) {
  self->plan = plan;
  self->timeline = NULL;
  self->n_watched = 0;
  for (guint32 q = 0; plan && q < MIN(plan->net->n_fluid_places, FIRST_WATCHED_LEVELS); q++)
    self->watched[self->n_watched++] = (PnWatched){TRUE, q};
  for (guint32 p = 0; plan && p < plan->net->n_places && self->n_watched < FIRST_WATCHED; p++)
    self->watched[self->n_watched++] = (PnWatched){FALSE, plan->liveliest[p]};
  pn_plot_view_set_plot(self->chart, NULL);
  choose_tank(self, 0);
}

void pn_live_charts_set_timeline(PnLiveCharts *self, PnTimeline *timeline) {
  self->timeline = timeline;
  if (timeline)
    pn_timeline_watch(timeline, self->watched, self->n_watched);
}

static void unwatch(PnLiveCharts *self, guint index) {
  self->n_watched--;
  memmove(self->watched + index, self->watched + index + 1, (self->n_watched - index) * sizeof(PnWatched));
}

void pn_live_charts_toggle(PnLiveCharts *self, PnWatched place) {
  guint at = 0;
  while (at < self->n_watched &&
         (self->watched[at].fluid != place.fluid || self->watched[at].place != place.place))
    at++;
  gboolean takes_over = place.fluid && place.place != self->tank && place.place < PN_MAX_HISTOGRAMS;
  if (takes_over)
    choose_tank(self, place.place);
  if (at == self->n_watched) {
    if (at == PN_MAX_WATCHED)
      unwatch(self, 0);
    self->watched[self->n_watched++] = place;
  } else if (!takes_over) {
    unwatch(self, at);
  }
  pn_timeline_watch(self->timeline, self->watched, self->n_watched);
}

static void pn_live_charts_dispose(GObject *object) {
  PnLiveCharts *self = PN_LIVE_CHARTS(object);
  pn_runner_clear(&self->runner);
  g_clear_pointer(&self->curve, pn_fluid_curve_free);
  G_OBJECT_CLASS(pn_live_charts_parent_class)->dispose(object);
}

static void pn_live_charts_class_init(PnLiveChartsClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_live_charts_dispose;
  g_type_ensure(PN_TYPE_PLOT_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-live-charts.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnLiveCharts, chart);
  gtk_widget_class_bind_template_child(widget_class, PnLiveCharts, histogram);
  gtk_widget_class_bind_template_child(widget_class, PnLiveCharts, histogram_box);
  gtk_widget_class_bind_template_child(widget_class, PnLiveCharts, remark);
}

static void pn_live_charts_init(PnLiveCharts *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->runner = pn_runner_new(self);
}
