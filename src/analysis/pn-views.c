#include "analysis/pn-views.h"

#include "base/pn-error.h"
#include "markov/views/pn-view.h"

#include <glib/gi18n.h>

typedef struct {
  PnGraph *graph;
  PnViewLoss loss;
} Visible;

static void visible_free(gpointer item) {
  Visible *visible = item;
  pn_graph_unref(visible->graph);
  g_free(visible);
}

static gpointer make_visible(PnStudy *study, gconstpointer space, PnJob *job, GError **error) {
  Visible visible;
  visible.graph = pn_view_visible(pn_space_get_graph(space), &visible.loss, job, error);
  return visible.graph ? g_memdup2(&visible, sizeof visible) : NULL;
}

static gpointer make_interleaving(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const Visible *visible = data;
  return pn_view_interleaving(visible->graph, job, error);
}

static gpointer make_tangible(PnStudy *study, gconstpointer space, PnJob *job, GError **error) {
  return pn_view_tangible(space, job, error);
}

static const Visible *get_visible(PnStudy *study, PnJob *job, GError **error) {
  if (pn_net_get_timing(pn_study_get_net(study)) == PN_TIMING_CONTINUOUS)
    return pn_fail_null(error, PN_ERROR_INPUT,
                        _("The visible and interleaving views exist only in discrete time."));
  const PnSpace *space = pn_study_get_space(study, job, error);
  const Visible *visible =
      space ? pn_study_remember(study, "view visible", make_visible, space, visible_free, job, error) : NULL;
  if (visible && visible->loss.loop != PN_NO_STATE) {
    g_autofree char *marking = pn_space_describe(space, visible->loss.loop, PN_MARKING_IN_MESSAGE);
    pn_job_note(job, _("The net has a silent loop: from the marking %s it never shows another action."),
                marking);
  }
  return visible;
}

PnGraph *pn_study_get_view(PnStudy *study, PnViewKind kind, PnJob *job, GError **error) {
  GDestroyNotify unref = (GDestroyNotify)pn_graph_unref;
  if (kind == PN_VIEW_VISIBLE || kind == PN_VIEW_INTERLEAVING) {
    const Visible *visible = get_visible(study, job, error);
    if (!visible || kind == PN_VIEW_VISIBLE)
      return visible ? visible->graph : NULL;
    return pn_study_remember(study, "view interleaving", make_interleaving, visible, unref, job, error);
  }
  const PnSpace *space = pn_study_get_space(study, job, error);
  if (!space)
    return NULL;
  if (kind == PN_VIEW_TIMED && pn_space_get_net(space)->timing == PN_TIMING_CONTINUOUS &&
      pn_space_count(space, PN_STATE_VANISHING) > 0)
    return pn_study_remember(study, "view tangible", make_tangible, space, unref, job, error);
  return pn_space_get_graph(space);
}

gboolean pn_study_find_lost_mass(PnStudy *study, guint32 *state, PnJob *job, GError **error) {
  const Visible *visible = get_visible(study, job, error);
  if (visible)
    *state = MIN(visible->loss.dead, visible->loss.loop);
  return visible != NULL;
}
