/* The successor function: what can fire in a marking, with exact weights. Only here do the timings differ. */
#pragma once

#include "semantics/pn-contest.h"

/* A reusable list, for one thread. */
typedef struct PnSteps PnSteps;

PnSteps *pn_steps_new(const PnCompiled *net);
void pn_steps_free(PnSteps *steps);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSteps, pn_steps_free)

/* Lists the firings or steps of positive weight, the empty step too, in a fixed order. Weights are rates
 * in a tangible marking in continuous time, and probabilities otherwise. `job` may be NULL. */
gboolean pn_steps_find(PnSteps *steps, const gint32 *tokens, PnJob *job, GError **error);

gboolean pn_steps_are_immediate(const PnSteps *steps);
guint pn_steps_get_count(const PnSteps *steps);
/* Ascending. */
const guint32 *pn_steps_get_transitions(const PnSteps *steps, guint index, guint *n_transitions);
mpq_srcptr pn_steps_get_weight(const PnSteps *steps, guint index);
