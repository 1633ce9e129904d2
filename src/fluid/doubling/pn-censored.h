/* Some states of a fluid model, seen along the level instead of along time.
 *
 * The idle states Z, of drift 0, are censored, since the level does not move in them. The others are the
 * phases P, whose generator per unit of level is T = |R|⁻¹ (Q_PP − Q_PZ Q_ZZ⁻¹ Q_ZP). The flux of a phase is
 * its density times its speed: how often a level is crossed in it.
 *
 * With a Laplace variable s that is not 0, runs end at the rate s, and also where they leave the chosen
 * states. The end is phase 0, which is never left, so the generator's rows still sum to 0. */
#pragma once

#include "fluid/doubling/pn-dense.h"
#include "fluid/pn-fluid-model.h"

typedef struct {
  guint n_phases, n_idle;
  guint n_ends;        /* 1 if phase 0 is the end */
  PnSpan major, minor; /* the phases of each direction; the major one has more, and the end */
  PnSpan up, down;     /* the same two, by direction */
  guint32 *state;      /* the model's, for the phases and then the idle states; the end has none */
  double *speed;       /* by phase: the size of the drift */
  double most_rate;    /* the largest sum of the sizes of a row's entries, halved */
  PnDense generator;   /* rates per unit of level travelled */
  PnDense idle_time;   /* by phase and idle state: time spent per unit of level travelled */
  PnDense start;       /* a row: the first phase */
  PnDense idle_start;  /* a row: time spent before the first phase */
} PnCensored;

/* With s = 0 the states must form a closed class with some drift. O(n³) if any are idle. */
PnCensored *pn_censored_new(const PnFluidModel *model, const guint32 *states, guint n_states,
                            double complex s, PnDenseWork *work, GError **error);
void pn_censored_free(PnCensored *censored);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnCensored, pn_censored_free)

/* That direction's phases without the end. */
PnSpan pn_censored_get_living(const PnCensored *censored, PnSpan direction);

/* Turns rows of fluxes into rows of densities, with a column for each entry of `state`. */
PnDense pn_censored_to_density(const PnCensored *censored, PnDense flux, PnDenseWork *work);

/* The stationary flux of a closed class, as a row that is scaled to give probabilities as its density. */
PnDense pn_censored_find_flux(const PnCensored *censored, PnDenseWork *work);
