/* Tells a timeless trap from a long run of immediate firings. */
#pragma once

#include "semantics/pn-compiled.h"

/* Searches up to `budget` firings for a way from a vanishing marking to a tangible one. Fails with
 * PN_ERROR_NO_ANSWER, naming the transitions, only if it has seen that there is none. */
gboolean pn_trap_check(const PnCompiled *net, const gint32 *tokens, guint budget, GError **error);
