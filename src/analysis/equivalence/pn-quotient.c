#include "analysis/equivalence/pn-quotient.h"

#include "analysis/equivalence/pn-study-subject.h"
#include "base/pn-error.h"
#include "equivalence/bisimulation/pn-backward.h"

#include <glib/gi18n.h>

typedef struct {
  PnQuotient shown;
  PnSubject subject;
  PnPartition *partition;
} Division;

static void division_free(Division *division) {
  PnQuotient *quotient = &division->shown;
  if (quotient->class_of_marking != quotient->class_of)
    g_free((gpointer)quotient->class_of_marking);
  g_free((gpointer)quotient->first_member);
  g_free((gpointer)quotient->members);
  g_clear_pointer(&quotient->graph, pn_graph_unref);
  pn_partition_free(division->partition);
  g_free(division);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Division, division_free)

static PnPartition *refine(const PnSubject *subject, PnRelationKind kind, PnJob *job, GError **error) {
  if (kind != PN_RELATION_KIND_FORWARD)
    return pn_backward_refine(subject->graph, kind == PN_RELATION_KIND_BACK_FORTH, job, error);
  g_autofree guint64 *keys = subject->drifts ? g_new(guint64, subject->drifts->n_states) : NULL;
  for (guint32 s = 0; keys && s < subject->drifts->n_states; s++)
    keys[s] = subject->drifts->profile[s];
  return pn_refine(subject->graph, keys, PN_REFINE_LABELLED, job, error);
}

PnGraph *pn_quotient_make_graph(PnRelation relation, const PnPartition *partition, PnGraph *view, PnJob *job,
                                GError **error) {
  return pn_relation_get_kind(relation) == PN_RELATION_KIND_BACKWARD
             ? pn_partition_mean_quotient(partition, view, job, error)
             : pn_partition_quotient(partition, view, PN_REFINE_LABELLED, job, error);
}

static gpointer make_division(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  PnRelation relation = *(const PnRelation *)data;
  g_autoptr(Division) division = g_new0(Division, 1);
  PnSubject *subject = &division->subject;
  if (!pn_study_get_subject(study, pn_relation_get_view(relation), subject, job, error))
    return NULL;
  PnPartition *partition = division->partition = refine(subject, pn_relation_get_kind(relation), job, error);
  PnGraph *graph = partition ? pn_quotient_make_graph(relation, partition, subject->graph, job, error) : NULL;
  if (!graph)
    return NULL;
  gboolean is_raw = subject->graph == pn_space_get_graph(subject->space);
  guint32 *first, *members;
  pn_partition_list_members(partition, &first, &members);
  division->shown =
      (PnQuotient){.relation = relation,
                   .space = (PnSpace *)subject->space,
                   .view = subject->graph,
                   .graph = graph,
                   .n_classes = partition->n_classes,
                   .class_of_marking = is_raw ? partition->class_of
                                              : pn_subject_classify_markings(subject, partition->class_of),
                   .class_of = partition->class_of,
                   .first_member = first,
                   .members = members};
  return g_steal_pointer(&division);
}

const PnQuotient *pn_study_get_quotient(PnStudy *study, PnRelation relation, PnJob *job, GError **error) {
  if (!pn_relation_has_quotient(relation))
    return pn_fail_null(error, PN_ERROR_INPUT, _("“%s” has no quotient. Choose a bisimulation."),
                        pn_relation_get_name(relation));
  if (!pn_relation_require(relation, pn_net_get_timing(pn_study_get_net(study)), error))
    return NULL;
  g_autofree char *key = g_strconcat("quotient ", pn_relation_get_name(relation), NULL);
  return pn_study_remember(study, key, make_division, &relation, (GDestroyNotify)division_free, job, error);
}

mpq_srcptr pn_quotient_get_drift(const PnQuotient *quotient, guint32 index, guint fluid_place) {
  const Division *division = (const Division *)quotient;
  return pn_drifts_get(division->subject.drifts, division->partition->first_state[index], fluid_place);
}

gboolean pn_quotient_is_continuous(const PnQuotient *quotient) {
  return pn_space_get_net(quotient->space)->timing == PN_TIMING_CONTINUOUS;
}

char *pn_class_name(guint32 index) {
  return g_strdup_printf("K%u", index + 1);
}
