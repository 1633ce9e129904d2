/* The fluid model of one place of a study, on its tangible markings or on classes of them. */
#pragma once

#include "analysis/pn-study.h"
#include "equivalence/pn-refine.h"
#include "fluid/steady/pn-level-stationary.h"
#include "fluid/transient/pn-level-transient.h"
#include "markov/elimination/pn-chain-matrix.h"
#include "markov/pn-chain.h"

typedef struct {
  PnSpace *space; /* the study's */
  guint place;
  PnFluidModel model;
  guint32 n_rows, n_markings; /* the model's states, and the tangible markings that they stand for */
  guint32 *marking;           /* by row: its first marking, as a state of the space */
  guint32 *size;              /* by row: how many markings it holds */

  /* Private. */
  PnGraph *graph;
  PnChainMatrix *matrix;
  double *drift;
} PnFluidChain;

/* Numbers that tell markings apart, beside their drifts. */
typedef struct {
  guint n_values;
  gboolean (*find)(const gint32 *tokens, double *values, gconstpointer data, GError **error);
  gconstpointer data;
} PnDistinction;

/* The coarsest lumping of the study's timed view that keeps the drift and, unless NULL, the distinction. */
PnPartition *pn_fluid_lump(PnStudy *study, guint place, const PnDistinction *distinction, PnJob *job,
                           GError **error);

/* With `partition` NULL, each tangible marking is a row. The chain borrows from the study. */
PnFluidChain *pn_fluid_chain_new(PnStudy *study, guint place, const PnPartition *partition, PnJob *job,
                                 GError **error);
void pn_fluid_chain_free(PnFluidChain *chain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnFluidChain, pn_fluid_chain_free)

/* A row's first marking, with how many more it holds. */
char *pn_fluid_chain_describe(const PnFluidChain *chain, guint32 row);

/* The chain that is lumped by drift alone, or not at all. It belongs to the study. */
const PnFluidChain *pn_study_get_fluid_chain(PnStudy *study, guint place, gboolean lumped, PnJob *job,
                                             GError **error);

/* A moment after an empty start; the time INFINITY stands for the long run. */
typedef struct {
  double time, tolerance;
} PnFluidMoment;

/* A chain with its level at some moment. */
typedef struct {
  const PnFluidChain *chain;
  PnFluidMoment moment;
  const PnLevel *level;
  PnLevel *owned;
} PnFluidSolution;

/* A stationary level is kept in the study if the chain has the same rows as one of the study's own. */
gboolean pn_fluid_solve(PnFluidSolution *solution, PnStudy *study, const PnFluidChain *chain,
                        PnFluidMoment moment, PnJob *job, GError **error);
void pn_fluid_solution_clear(PnFluidSolution *solution);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnFluidSolution, pn_fluid_solution_clear)
