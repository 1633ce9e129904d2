#include "analysis/simulation/pn-simulation-request.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>

/* Each of the two kinds of estimate has its own length and runs, since they differ a hundredfold. */
typedef struct {
  GtkDropDown *steady;
  GtkWidget *until[2], *runs[2], *warmup;
} Simulation;

static void adapt(const PnNet *net, gpointer data) {
  const Simulation *self = data;
  gboolean chosen = g_str_equal(pn_choice_get_word(self->steady), "true");
  for (int steady = 0; steady < 2; steady++) {
    gtk_widget_set_visible(self->until[steady], steady == chosen);
    gtk_widget_set_visible(self->runs[steady], steady == chosen);
  }
  gtk_widget_set_visible(self->warmup, chosen);
}

static void offer_kinds(const PnNet *net, GStrvBuilder *choices) {
  g_strv_builder_add_many(choices, "false", _("At a time"), "true", _("Long run"), NULL);
}

static void offer_confidences(const PnNet *net, GStrvBuilder *choices) {
  g_strv_builder_add_many(choices, "0.9", "90%", "0.95", "95%", "0.99", "99%", NULL);
}

static GtkWidget *add_entry(PnControls *controls, const char *name, const char *label, const char *text,
                            const char *placeholder) {
  return pn_controls_add_bound(controls, name, pn_controls_new_entry(controls, label, text, placeholder));
}

static void build(PnPane *pane, PnControls *controls, gpointer data) {
  Simulation *self = data;
  self->steady = pn_controls_add_bound(controls, "steady",
                                       pn_controls_new_choice(controls, C_("verb", "Estimate"), offer_kinds));
  self->until[FALSE] = add_entry(controls, "until", _("Time"), "10", NULL);
  self->until[TRUE] = add_entry(controls, "until", _("Run length"), "10000", NULL);
  self->warmup = add_entry(controls, "warmup", _("Warm-up"), NULL, _("A tenth"));
  for (int steady = 0; steady < 2; steady++) {
    const char *runs = steady ? G_STRINGIFY(PN_USUAL_LONG_RUNS) : G_STRINGIFY(PN_USUAL_RUNS);
    self->runs[steady] = add_entry(controls, "runs", _("Runs"), runs, runs);
  }
  gtk_check_button_set_active(pn_controls_add_option(controls, "compare"), TRUE);
  gtk_editable_set_text(pn_controls_add_option(controls, "seed"), "1");
  pn_controls_add_bound(controls, "confidence",
                        pn_controls_new_choice(controls, _("Confidence"), offer_confidences));
}

const PnPaneKind pn_simulation_pane = {&pn_simulation_class, "simulation", sizeof(Simulation), build, adapt};
