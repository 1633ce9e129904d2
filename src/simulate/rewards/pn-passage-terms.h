/* The terms that follow a run from its start until they are decided: time_until, reached and fluid_change. */
#pragma once

#include "semantics/pn-term.h"
#include "simulate/engine/pn-simulator.h"

typedef struct PnPassages PnPassages;

gboolean pn_term_is_passage(const PnTerm *term);

/* It borrows its arguments and passes over terms of other kinds. */
PnPassages *pn_passages_new(const PnTerm *const *terms, guint n_terms, const PnSimulator *simulator);
void pn_passages_free(PnPassages *passages);
void pn_passages_reset(PnPassages *passages);

/* Call this on each stretch from the first. `open` says whether some term is still undecided. */
gboolean pn_passages_enter(PnPassages *passages, gboolean *open, GError **error);
/* Whether going on is sure to decide a term soon. */
gboolean pn_passages_want_more(const PnPassages *passages);

/* Writes the values of its own terms among the first `n_terms`, NAN for one that is undecided. reached() is
 * by `time`, which is INFINITY for ever. */
void pn_passages_read(const PnPassages *passages, guint n_terms, double time, double *values);
