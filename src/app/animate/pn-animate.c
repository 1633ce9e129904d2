#include "app/animate/pn-animate.h"

#include "app/animate/pn-choices.h"
#include "app/animate/pn-live-charts.h"
#include "app/widgets/pn-shortcuts.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-runner.h"

#include <glib/gi18n.h>
#include <math.h>

#define LAYER "animation"
#define LONGEST_FRAME 0.1    /* seconds; after a stall the run does not leap */
#define CHART_INTERVAL 45000 /* microseconds; charts cost more to draw than the net */

static const double speeds[] = {0.25, 0.5, 1, 2, 4, 16, 64, 1000, 100000};

static const PnShortcut keys[] = {{"p", "animate.play"},
                                  {"period", "animate.step"},
                                  {"comma", "animate.back"},
                                  {"r", "animate.reset"},
                                  {NULL}};

struct _PnAnimate {
  GtkBox parent;
  GtkButton *play;
  GtkRange *scrubber;
  GtkLabel *clock, *fault;
  GtkDropDown *speed;
  GtkSpinButton *seed;
  PnChoices *choices;
  PnLiveCharts *charts;

  PnDocument *document;
  PnCanvas *canvas;
  PnRunner *runner;
  PnAnimationPlan *plan;
  PnPlayer *player;
  guint tick;
  gint64 last_frame, last_chart;
};

G_DEFINE_FINAL_TYPE(PnAnimate, pn_animate, GTK_TYPE_BOX)

PnPlayer *pn_animate_get_player(PnAnimate *self) {
  return self->player;
}

static double get_speed(const PnAnimate *self) {
  return speeds[MIN(gtk_drop_down_get_selected(self->speed), G_N_ELEMENTS(speeds) - 1)];
}

static void show_fault(PnAnimate *self, const GError *fault) {
  gtk_label_set_text(self->fault, fault ? fault->message : "");
  gtk_widget_set_visible(GTK_WIDGET(self->fault), fault != NULL);
}

static void show_buttons(PnAnimate *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  gboolean goes_on = self->player && !pn_player_is_over(self->player);
  gboolean playing = self->player && pn_player_is_playing(self->player);
  gtk_widget_action_set_enabled(widget, "animate.play", goes_on);
  gtk_widget_action_set_enabled(widget, "animate.step", goes_on);
  gtk_widget_action_set_enabled(widget, "animate.reset", self->player != NULL);
  gtk_widget_action_set_enabled(
      widget, "animate.back", self->player && pn_timeline_can_go_back(pn_player_get_timeline(self->player)));
  const char *icon = playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic";
  if (g_strcmp0(icon, gtk_button_get_icon_name(self->play)) == 0)
    return;
  gtk_button_set_icon_name(self->play, icon);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->play), playing ? _("Pause (P)") : _("Play (P)"));
  pn_widget_set_label(GTK_WIDGET(self->play), playing ? _("Pause") : _("Play"));
}

static void show_clock(PnAnimate *self) {
  PnTimeline *timeline = pn_player_get_timeline(self->player);
  double now = pn_timeline_get_now(timeline), first, last;
  pn_timeline_get_range(timeline, &first, &last);
  gtk_adjustment_configure(gtk_range_get_adjustment(self->scrubber), now, first,
                           last > first ? last : first + 1, self->plan->sojourn, (last - first) / 10, 0);
  gtk_widget_set_sensitive(GTK_WIDGET(self->scrubber), last > first);
  g_autofree char *time = pn_format_reading(now, self->plan->sojourn, 2);
  g_autofree char *text = self->plan->net->timing == PN_TIMING_CONTINUOUS
                              ? g_strdup_printf(_("Time %s"), time)
                              : g_strdup_printf(_("Tick %.0f"), floor(now));
  gtk_label_set_text(self->clock, text);
}

static void show(PnAnimate *self, gboolean with_charts) {
  pn_choices_update(self->choices);
  PnDecoration *decoration = pn_player_decorate(self->player);
  pn_choices_decorate(self->choices, decoration);
  pn_canvas_set_decoration(self->canvas, LAYER, decoration);
  show_buttons(self);
  show_fault(self, pn_player_get_fault(self->player));
  if (!with_charts)
    return;
  show_clock(self);
  pn_live_charts_update(self->charts, get_speed(self));
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  PnAnimate *self = PN_ANIMATE(widget);
  gint64 now = gdk_frame_clock_get_frame_time(clock);
  if (self->last_frame > 0)
    pn_player_advance(self->player, fmin((double)(now - self->last_frame) / G_USEC_PER_SEC, LONGEST_FRAME));
  self->last_frame = now;
  gboolean moving = pn_player_is_moving(self->player), due = now - self->last_chart >= CHART_INTERVAL;
  self->last_chart = due ? now : self->last_chart;
  show(self, due || !moving);
  self->tick = moving ? self->tick : 0;
  return moving;
}

static void stop_ticking(PnAnimate *self) {
  if (self->tick)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
  self->tick = 0;
}

/* After anything that the user did. */
static void refresh(PnAnimate *self) {
  if (!self->player || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  gboolean animations = TRUE;
  g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-enable-animations", &animations, NULL);
  pn_player_set_speed(self->player, get_speed(self), animations);
  show(self, TRUE);
  if (self->tick || !pn_player_is_moving(self->player))
    return;
  self->last_frame = 0;
  self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);
}

static void drop_player(PnAnimate *self) {
  stop_ticking(self);
  pn_choices_set_player(self->choices, NULL, NULL);
  pn_live_charts_set_timeline(self->charts, NULL);
  g_clear_pointer(&self->player, pn_player_free);
}

static void restart(PnAnimate *self) {
  if (!self->plan)
    return;
  drop_player(self);
  self->player = pn_player_new(self->plan, (guint64)gtk_spin_button_get_value(self->seed));
  pn_choices_set_player(self->choices, self->plan, self->player);
  pn_live_charts_set_timeline(self->charts, pn_player_get_timeline(self->player));
  refresh(self);
}

static gpointer make_plan(gpointer study, PnJob *job, GError **error) {
  return pn_animation_plan_new(study, job, error);
}

static void take_plan(gpointer owner, gpointer plan, const char *const *notes, const GError *error) {
  PnAnimate *self = owner;
  self->plan = plan;
  pn_live_charts_set_plan(self->charts, plan);
  show_fault(self, error);
  restart(self);
}

static const PnWork plan_work = {make_plan, take_plan, (GDestroyNotify)pn_study_unref,
                                 (GDestroyNotify)pn_animation_plan_free};

static void prepare(PnAnimate *self) {
  drop_player(self);
  pn_live_charts_set_plan(self->charts, NULL);
  pn_discard(g_steal_pointer(&self->plan), (GDestroyNotify)pn_animation_plan_free);
  pn_canvas_set_decoration(self->canvas, LAYER, NULL);
  show_buttons(self);
  pn_runner_cancel(self->runner);
  pn_runner_start(self->runner, &plan_work, pn_study_ref(pn_document_get_study(self->document)));
}

static void on_element_clicked(PnAnimate *self, const char *id) {
  const PnElement *element = self->player ? pn_net_lookup(pn_study_get_net(self->plan->study), id) : NULL;
  if (!element)
    return;
  const PnCompiled *net = self->plan->net;
  const char *name = pn_element_get_name(element);
  guint place;
  if (pn_kind_is_transition(pn_element_get_kind(element)))
    pn_choices_click(self->choices, pn_compiled_find_transition(net, name));
  else if (pn_element_get_kind(element) == PN_KIND_FLUID_PLACE)
    pn_live_charts_toggle(self->charts, (PnWatched){TRUE, pn_compiled_find_fluid_place(net, name)});
  else if (pn_element_get_kind(element) == PN_KIND_PLACE &&
           pn_scope_get_place(net->scope, name, &place, NULL))
    pn_live_charts_toggle(self->charts, (PnWatched){FALSE, place});
  refresh(self);
}

static gboolean on_scrub(PnAnimate *self, GtkScrollType scroll, double time) {
  if (self->player)
    pn_player_seek(self->player, time);
  refresh(self);
  return GDK_EVENT_STOP;
}

static void on_action(GtkWidget *widget, const char *action, GVariant *parameter) {
  PnAnimate *self = PN_ANIMATE(widget);
  gtk_spin_button_update(self->seed);
  if (g_str_equal(action, "animate.reset")) {
    restart(self);
  } else if (g_str_equal(action, "animate.back")) {
    pn_player_go_back(self->player);
  } else if (g_str_equal(action, "animate.step")) {
    pn_player_set_playing(self->player, FALSE);
    pn_player_step(self->player, NULL);
  } else {
    pn_player_set_playing(self->player, !pn_player_is_playing(self->player));
  }
  refresh(self);
}

static void pn_animate_map(GtkWidget *widget) {
  GTK_WIDGET_CLASS(pn_animate_parent_class)->map(widget);
  refresh(PN_ANIMATE(widget));
}

/* A run in a tab that is out of sight waits there. */
static void pn_animate_unmap(GtkWidget *widget) {
  PnAnimate *self = PN_ANIMATE(widget);
  stop_ticking(self);
  if (self->canvas)
    pn_canvas_set_decoration(self->canvas, LAYER, NULL);
  GTK_WIDGET_CLASS(pn_animate_parent_class)->unmap(widget);
}

static void pn_animate_dispose(GObject *object) {
  PnAnimate *self = PN_ANIMATE(object);
  if (self->runner) {
    drop_player(self);
    pn_live_charts_set_plan(self->charts, NULL);
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_signal_handlers_disconnect_by_data(self->canvas, self);
  }
  pn_runner_clear(&self->runner);
  pn_discard(g_steal_pointer(&self->plan), (GDestroyNotify)pn_animation_plan_free);
  g_clear_object(&self->canvas);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(pn_animate_parent_class)->dispose(object);
}

static void pn_animate_class_init(PnAnimateClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_animate_dispose;
  widget_class->map = pn_animate_map;
  widget_class->unmap = pn_animate_unmap;
  g_type_ensure(PN_TYPE_CHOICES);
  g_type_ensure(PN_TYPE_LIVE_CHARTS);
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-animate.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, play);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, scrubber);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, clock);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, fault);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, speed);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, seed);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, choices);
  gtk_widget_class_bind_template_child(widget_class, PnAnimate, charts);
  gtk_widget_class_bind_template_callback(widget_class, on_scrub);
  gtk_widget_class_bind_template_callback(widget_class, refresh);
  gtk_widget_class_bind_template_callback(widget_class, restart);
  for (const PnShortcut *key = keys; key->action; key++)
    gtk_widget_class_install_action(widget_class, key->action, NULL, on_action);
}

static void pn_animate_init(PnAnimate *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_shortcut_controller_set_scope(pn_shortcuts_add(GTK_WIDGET(self), keys), GTK_SHORTCUT_SCOPE_MANAGED);
  /* The seed keeps the focus once it is changed, and has no use for these keys. */
  gtk_event_controller_set_propagation_phase(
      GTK_EVENT_CONTROLLER(pn_shortcuts_add(GTK_WIDGET(self->seed), keys)), GTK_PHASE_CAPTURE);
  self->runner = pn_runner_new(self);
}

GtkWidget *pn_animate_new(PnDocument *document, PnCanvas *canvas) {
  PnAnimate *self = g_object_new(PN_TYPE_ANIMATE, NULL);
  self->document = g_object_ref(document);
  self->canvas = g_object_ref(canvas);
  g_signal_connect_swapped(document, "revised", G_CALLBACK(prepare), self);
  g_signal_connect_swapped(canvas, "element-clicked", G_CALLBACK(on_element_clicked), self);
  prepare(self);
  return GTK_WIDGET(self);
}
