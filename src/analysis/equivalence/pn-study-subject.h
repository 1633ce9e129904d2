/* What the analyses in this folder share. Front ends do not include this. */
#pragma once

#include "analysis/pn-result.h"
#include "analysis/pn-views.h"
#include "equivalence/pn-subject.h"

/* Fills `subject` with what belongs to the study. */
gboolean pn_study_get_subject(PnStudy *study, PnViewKind view, PnSubject *subject, PnJob *job,
                              GError **error);
/* Fails with PN_ERROR_INPUT if the net is in continuous time and starts in a vanishing marking. */
gboolean pn_subject_require_timed_start(const PnSubject *subject, GError **error);
/* From classes by state to classes by marking; PN_NO_STATE for a marking that the view leaves out. */
guint32 *pn_subject_classify_markings(const PnSubject *subject, const guint32 *class_of);
