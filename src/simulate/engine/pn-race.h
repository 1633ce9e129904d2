/* A marking with its enabled transitions, their rates and the flows, kept current by looking again only at
 * the transitions that read a changed place. All of it depends on the marking alone, and not on the way
 * there. */
#pragma once

#include "semantics/pn-compiled.h"

/* For one thread. */
typedef struct PnRace PnRace;

typedef struct {
  gboolean vanishing;
  double total; /* of the enabled transitions' rates, weights or probabilities */
} PnEnabled;

PnRace *pn_race_new(const PnCompiled *net);
void pn_race_free(PnRace *race);

/* The pointer stays the same. */
const gint32 *pn_race_get_tokens(const PnRace *race);
void pn_race_set_tokens(PnRace *race, const gint32 *tokens);
/* Fires the transitions together. Fails as pn_firing_apply() does, and then changes nothing. */
gboolean pn_race_fire(PnRace *race, const guint32 *transitions, guint n, GError **error);

/* Applies the priorities, after which the functions below may be called. Fails as pn-firing.h does if
 * something that matters in this marking is undefined. */
gboolean pn_race_settle(PnRace *race, PnEnabled *enabled, GError **error);

/* By transition; those of the enabled ones hold. The pointer stays the same. */
const PnTransfer *pn_race_get_transfers(const PnRace *race);
/* The enabled transitions that can fire, ascending: one of weight 0 only does as part of a step.
 * `transitions` has room for all. */
guint pn_race_list(const PnRace *race, guint32 *transitions);
/* 0 unless it is enabled. */
double pn_race_get_value(const PnRace *race, guint32 transition);
/* The enabled transition at `position`, from 0 to the total, when their values are laid end to end. */
guint32 pn_race_select(const PnRace *race, double position);

/* The highest value that each transition has had since the race was made, or has whenever it is able, and
 * last the highest total of a tangible marking. The pointer stays the same. */
const double *pn_race_get_peaks(const PnRace *race);

/* By fluid arc and by fluid place. They hold in a tangible marking, and the pointers stay the same. */
const double *pn_race_get_flows(const PnRace *race);
const double *pn_race_get_drifts(const PnRace *race);
