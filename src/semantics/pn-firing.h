/* A net's rules together in one marking: priorities, rates, flows and firing. Errors are PN_ERROR_NO_ANSWER
 * and name the transition and the marking. */
#pragma once

#include "semantics/pn-compiled.h"

/* The highest among the able transitions, which is 0 in a tangible marking. */
guint32 pn_firing_find_priority(const PnCompiled *net, const gint32 *tokens);
/* Given that priority. So an undefined guard or weight is an error only where nothing outranks it. */
gboolean pn_firing_is_enabled(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                              guint32 priority, gboolean *enabled, GError **error);
/* The able transitions of the highest priority, ascending. `enabled` has room for all transitions. */
gboolean pn_firing_list_enabled(const PnCompiled *net, const gint32 *tokens, guint32 *enabled,
                                guint *n_enabled, GError **error);

/* An enabled transition's rate times its busy servers, its probability, or its weight if immediate. */
gboolean pn_firing_get_value(const PnCompiled *net, guint32 transition, const gint32 *tokens, double *value,
                             GError **error);
gboolean pn_firing_get_exact_value(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                   mpq_ptr value, GError **error);
/* A transition's weight under discrete-weighted timing. */
gboolean pn_firing_get_exact_weight(const PnCompiled *net, guint32 transition, const gint32 *tokens,
                                    mpq_ptr weight, GError **error);

/* Fires the transitions together, in place. Fails with PN_ERROR_LIMIT if a place would pass G_MAXINT32. */
gboolean pn_firing_apply(const PnCompiled *net, const guint32 *transitions, guint n, gint32 *tokens,
                         GError **error);

/* Sets the error for a vanishing marking whose enabled transitions all weigh 0, and returns FALSE. */
gboolean pn_firing_fail_weightless(const PnCompiled *net, const guint32 *enabled, guint n,
                                   const gint32 *tokens, GError **error);
/* Likewise for transitions of probability 1 that cannot all fire. */
gboolean pn_firing_fail_sure_conflict(const PnCompiled *net, const guint32 *rivals, guint n,
                                      const gint32 *tokens, GError **error);
/* Sets the error for a timeless trap, in which the transitions marked in `fires` fire, and returns FALSE. */
gboolean pn_firing_fail_trap(const PnCompiled *net, const guint8 *fires, GError **error);

/* The flow of each fluid arc in a tangible marking; 0 where its transition is not enabled. */
gboolean pn_firing_get_flows(const PnCompiled *net, const gint32 *tokens, double *flows, GError **error);
/* A fluid place's drift in a tangible marking. Summed exactly, so flows that cancel give 0. */
gboolean pn_firing_get_drift(const PnCompiled *net, guint32 place, const gint32 *tokens, double *drift,
                             GError **error);
gboolean pn_firing_get_exact_drift(const PnCompiled *net, guint32 place, const gint32 *tokens, mpq_ptr drift,
                                   GError **error);
