/* One net at one revision, with what has been computed for it. Every analysis takes a study, a request and
 * a job, and returns a PnResult; analyses of the same study share its state space and solutions.
 * Threads may share a study: the second to want an item waits, cancellably, for the first to make it. */
#pragma once

#include "explore/pn-space.h"

typedef struct PnStudy PnStudy;

/* Takes the net. */
PnStudy *pn_study_new(PnNet *net);
/* The study of the same net under other parameter values, which explores again only if it must. */
PnStudy *pn_study_new_variant(PnStudy *study, PnNet *net);
PnStudy *pn_study_ref(PnStudy *study);
void pn_study_unref(PnStudy *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnStudy, pn_study_unref)

const PnNet *pn_study_get_net(const PnStudy *study);

/* These belong to the study. Failures are not remembered. */
const PnCompiled *pn_study_get_compiled(PnStudy *study, PnJob *job, GError **error);
PnSpace *pn_study_get_space(PnStudy *study, PnJob *job, GError **error);
/* One space for each key. The generator is of the study's compiled net, and is not kept. */
PnSpace *pn_study_get_space_of(PnStudy *study, PnGenerator *generator, PnJob *job, GError **error);

typedef gpointer (*PnStudyMakeFunc)(PnStudy *study, gconstpointer data, PnJob *job, GError **error);

/* The item kept under `key`, made on first use. `make` may ask for other items. An item must not hold a
 * reference to the study. */
gpointer pn_study_remember(PnStudy *study, const char *key, PnStudyMakeFunc make, gconstpointer data,
                           GDestroyNotify destroy, PnJob *job, GError **error);
