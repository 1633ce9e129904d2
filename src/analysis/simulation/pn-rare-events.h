/* What the runs of a simulation could have met and did not. No interval allows for that, so it earns a note.
 *
 * A few short walks from the initial marking take each enabled transition equally often, whatever its rate,
 * as balanced failure biasing does. So they soon reach markings that the runs seldom do. They keep to
 * transitions that fired in the runs, and estimate nothing: what they find is reachable, and what they miss
 * is not ruled out. */
#pragma once

#include "simulate/pn-replication.h"

typedef enum {
  PN_UNFIRED_NOT_FOUND,
  PN_UNFIRED_ENABLED,  /* the runs may just have ended before its turn */
  PN_UNFIRED_UNLIKELY, /* it is enabled beside far likelier ones */
} PnUnfired;

/* A firing that takes a term far beyond every value that the runs met. */
typedef struct {
  double value; /* 0 if none was found */
  guint32 transition;
} PnLeap;

typedef struct {
  PnUnfired *unfired; /* by transition */
  PnLeap *leaps;      /* by term, for E(…) of an expression in the tokens */
} PnRareEvents;

/* `firings` by transition, and `extremes` by term, are those of all the runs. */
void pn_rare_events_find(PnRareEvents *events, const PnReplicationPlan *plan, const double *firings,
                         const double *extremes);
void pn_rare_events_clear(PnRareEvents *events);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnRareEvents, pn_rare_events_clear)
