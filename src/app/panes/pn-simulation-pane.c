#include "analysis/simulation/pn-simulation.h"
#include "app/panes/pn-controls.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>
#include <math.h>

#define LARGEST_SEED 9007199254740991

static const double confidences[] = {0.9, 0.95, 0.99};

/* Each of the two kinds of estimate has its own length and runs, since they differ a hundredfold. */
typedef struct {
  GtkDropDown *kind, *confidence;
  GtkEntry *until[2], *runs[2], *warmup, *seed;
  GtkCheckButton *compare;
} Controls;

static gboolean is_steady(const Controls *controls) {
  return gtk_drop_down_get_selected(controls->kind) == 1;
}

static void show_controls(Controls *controls) {
  for (int steady = 0; steady < 2; steady++) {
    gtk_widget_set_visible(GTK_WIDGET(controls->until[steady]), steady == is_steady(controls));
    gtk_widget_set_visible(GTK_WIDGET(controls->runs[steady]), steady == is_steady(controls));
  }
  gtk_widget_set_visible(GTK_WIDGET(controls->warmup), is_steady(controls));
}

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Controls *controls = data;
  gboolean steady = is_steady(controls);
  PnSimulationRequest request = pn_simulation_get_defaults(steady);
  request.until = NAN;
  if (!pn_entry_get_number(controls->until[steady], 0, G_MAXDOUBLE, &request.until, error) ||
      (steady && !pn_entry_get_number(controls->warmup, 0, G_MAXDOUBLE, &request.warmup, error)) ||
      !pn_entry_get_whole(controls->runs[steady], 1, PN_MAX_RUNS, &request.runs, error) ||
      !pn_entry_get_whole(controls->seed, 0, LARGEST_SEED, &request.seed, error))
    return NULL;
  request.confidence = confidences[gtk_drop_down_get_selected(controls->confidence)];
  request.plots = TRUE;
  request.compare = gtk_check_button_get_active(controls->compare);
  return g_memdup2(&request, sizeof request);
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  return pn_simulation_run(study, request, job, error);
}

static const PnPaneKind kind = {
    .name = "simulation",
    .data_size = sizeof(Controls),
    .order = "estimates course",
    .button = N_("Simu_late"),
    .manual = TRUE,
    .ask = ask,
    .run = run,
};

PnPane *pn_simulation_pane_new(PnDocument *document, PnCanvas *canvas) {
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Controls *controls = pn_pane_get_data(pane);
  controls->kind = pn_pane_add_choice(pane, C_("verb", "Estimate"),
                                      (const char *const[]){_("At a time"), _("Long run"), NULL});
  controls->until[FALSE] = pn_pane_add_entry(pane, _("Time"), "10", NULL);
  controls->until[TRUE] = pn_pane_add_entry(pane, _("Run length"), "10000", NULL);
  controls->warmup = pn_pane_add_entry(pane, _("Warm-up"), "", _("A tenth"));
  for (int steady = 0; steady < 2; steady++) {
    g_autofree char *runs = g_strdup_printf("%" G_GUINT64_FORMAT, pn_simulation_get_defaults(steady).runs);
    controls->runs[steady] = pn_pane_add_entry(pane, _("Runs"), runs, runs);
  }
  controls->compare = pn_pane_add_check(pane, _("Compare with computed"), TRUE);
  controls->seed = pn_pane_add_entry(pane, _("Seed"), "1", "1");
  controls->confidence =
      pn_pane_add_choice(pane, _("Confidence"), (const char *const[]){"90%", "95%", "99%", NULL});
  gtk_drop_down_set_selected(controls->confidence, 1);
  g_signal_connect_swapped(controls->kind, "notify::selected", G_CALLBACK(show_controls), controls);
  show_controls(controls);
  return pane;
}
