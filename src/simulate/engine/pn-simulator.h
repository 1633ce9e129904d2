/* The event loop behind both estimates and animation: one random run of a net, under any timing. An event is
 * a firing, a step, or a level reaching 0 or its capacity. Between events the marking is constant and the
 * levels are linear. An event takes time logarithmic in the size of the net, plus that of the fluid arcs;
 * a step, time linear in the transitions. */
#pragma once

#include "semantics/pn-observable.h"
#include "simulate/engine/pn-random.h"

/* Firings in a row while the clock stands still. */
#define PN_MAX_TIMELESS_FIRINGS 10000000

/* For one thread. */
typedef struct PnSimulator PnSimulator;

/* Transitions that fire together: exactly one in continuous time. */
typedef struct {
  const guint32 *transitions;
  guint n;
} PnStep;

/* The stretch of a run from the last event to the next. */
typedef struct {
  double time, next;    /* `next` is INFINITY if nothing more will happen */
  double span;          /* next - time, without the rounding of the clock */
  double due;           /* when the next firing is, or INFINITY */
  gboolean fires;       /* the next event is a firing or a step */
  gboolean vanishing;   /* of the marking */
  gboolean dead;        /* no transition can fire */
  double rate;          /* in a tangible marking, of firings or ticks */
  const gint32 *tokens; /* by place */
  const double *levels; /* at `time` */
  const double *slopes; /* the drift, or 0 where the level sticks */
  const double *drifts;
  const double *flows; /* by fluid arc, in a tangible marking */
  PnStep fired;        /* in the last event */
} PnStretch;

PnSimulator *pn_simulator_new(const PnCompiled *net);
void pn_simulator_free(PnSimulator *simulator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSimulator, pn_simulator_free)

/* The pointer stays the same, and so do those inside. */
const PnStretch *pn_simulator_get_stretch(const PnSimulator *simulator);
/* So long after the stretch's beginning. */
double pn_simulator_get_level(const PnSimulator *simulator, guint place, double elapsed);
/* The levels of these places as time runs back from the stretch's end. It lasts until the next call. */
PnLevelLine pn_simulator_look_back(const PnSimulator *simulator, const guint32 *places, guint n);

/* These three fail with PN_ERROR_NO_ANSWER at something undefined or a timeless trap, and with
 * PN_ERROR_LIMIT. The run then ends: the stretch holds the marking at fault, and nothing more will happen. */
gboolean pn_simulator_start(PnSimulator *simulator, PnRandom random, GError **error);
/* Goes to the next event, which must exist. If it is a firing, `choice` is what fires unless it is NULL. */
gboolean pn_simulator_advance(PnSimulator *simulator, const PnStep *choice, GError **error);
/* Takes over the state of another simulator of the same net at a time within its stretch, to go on with other
 * random numbers and fire at once. */
gboolean pn_simulator_branch(PnSimulator *simulator, const PnSimulator *source, double time, PnRandom random,
                             GError **error);

/* The transitions that can fire next, ascending. `transitions` has room for all. */
guint pn_simulator_list_enabled(const PnSimulator *simulator, guint32 *transitions);
/* The probability that these enabled transitions are what fires next; as pn_stepper_weigh() for steps. */
double pn_simulator_weigh(PnSimulator *simulator, const PnStep *step);
/* In continuous time, the same for every transition at once. */
void pn_simulator_get_chances(const PnSimulator *simulator, double *chances);

/* The highest rates of all its runs so far, as pn_race_get_peaks() has them. */
const double *pn_simulator_get_peaks(const PnSimulator *simulator);

/* The whole state of a run that has not failed. Restoring it repeats the run from there. */
GBytes *pn_simulator_save(const PnSimulator *simulator);
void pn_simulator_restore(PnSimulator *simulator, GBytes *saved);
