/* The rule of discrete-weighted timing. */
#pragma once

#include "semantics/pn-contest.h"

/* The work of weighing the steps of one marking. */
#define PN_MAX_STEP_TERMS 4000000

/* Takes note of the contest's chosen transitions as a step. */
typedef gboolean (*PnStepFunc)(mpq_srcptr probability, gpointer data, GError **error);

gboolean pn_weighted_steps_find(PnContest *contest, PnStepFunc add, gpointer data, GError **error);
