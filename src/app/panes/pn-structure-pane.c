#include "analysis/structure/pn-structure-analysis.h"
#include "app/panes/pn-controls.h"
#include "app/panes/pn-panes.h"

#include <glib/gi18n.h>

typedef struct {
  GtkCheckButton *search;
} Controls;

static gpointer ask(PnPane *pane, gpointer data, GError **error) {
  const Controls *controls = data;
  PnStructureRequest request = {.skip_markings = !gtk_check_button_get_active(controls->search)};
  return g_memdup2(&request, sizeof request);
}

static PnResult *run(PnStudy *study, gconstpointer request, PnJob *job, GError **error) {
  PnStructureRequest own = *(const PnStructureRequest *)request;
  /* Only the frame sets this limit, on a net that it has found to be past it. */
  if (!own.skip_markings && pn_job_get_max_states(job) == PN_MOST_SMALL_STATES) {
    own.skip_markings = TRUE;
    pn_job_note(job, "%s", _("The net is large, so its markings are searched only on request."));
  }
  return pn_analyse_structure(study, &own, job, error);
}

static const PnPaneKind kind = {
    .name = "structure",
    .data_size = sizeof(Controls),
    .order = "dead-markings way-to-dead place-invariants signed-invariants transition-invariants",
    .partial = TRUE,
    .chooses_first_row = TRUE,
    .ask = ask,
    .run = run,
};

PnPane *pn_structure_pane_new(PnDocument *document, PnCanvas *canvas) {
  PnPane *pane = pn_pane_new(&kind, document, canvas);
  Controls *controls = pn_pane_get_data(pane);
  controls->search = pn_pane_add_check(pane, _("Search the markings"), TRUE);
  return pane;
}
