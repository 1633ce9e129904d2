#include "analysis/equivalence/pn-study-subject.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <string.h>

static gpointer make_drifts(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const PnSubject *subject = data;
  return pn_drifts_new(subject->space, subject->graph, 0, pn_space_get_net(subject->space)->n_fluid_places,
                       job, error);
}

gboolean pn_study_get_subject(PnStudy *study, PnViewKind view, PnSubject *subject, PnJob *job,
                              GError **error) {
  *subject = (PnSubject){.graph = pn_study_get_view(study, view, job, error)};
  subject->space = subject->graph ? pn_study_get_space(study, job, error) : NULL;
  if (!subject->space || pn_space_get_net(subject->space)->n_fluid_places == 0)
    return subject->space != NULL;
  const char *key = subject->graph == pn_space_get_graph(subject->space) ? "drifts raw" : "drifts tangible";
  subject->drifts =
      pn_study_remember(study, key, make_drifts, subject, (GDestroyNotify)pn_drifts_free, job, error);
  return subject->drifts != NULL;
}

gboolean pn_subject_require_timed_start(const PnSubject *subject, GError **error) {
  if (!pn_subject_is_continuous(subject) ||
      !(pn_graph_get_rows(subject->graph)->flags[0] & PN_STATE_VANISHING))
    return TRUE;
  g_autofree char *marking = pn_subject_describe(subject, 0);
  return pn_fail(
      error, PN_ERROR_INPUT,
      _("The initial marking %s is vanishing. The fluid relations and logics need a tangible one."), marking);
}

guint32 *pn_subject_classify_markings(const PnSubject *subject, const guint32 *class_of) {
  guint32 n_markings = pn_space_get_n_states(subject->space), *classes = g_new(guint32, n_markings);
  memset(classes, 0xff, n_markings * sizeof *classes);
  for (guint32 s = 0; s < pn_subject_count_states(subject); s++)
    classes[pn_graph_get_origin(subject->graph, s)] = class_of[s];
  return classes;
}
