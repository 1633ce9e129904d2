/* Decides formulas exactly, looking only at the states that matter and at each of them once for each
 * subformula. It fails only when cancelled or out of memory. */
#pragma once

#include "equivalence/logic/pn-formula.h"
#include "equivalence/pn-subject.h"

typedef struct PnChecker PnChecker;

/* It borrows both, and the formula may grow meanwhile. Each flow(q, r) must name a fluid place. */
PnChecker *pn_checker_new(const PnSubject *subject, const PnFormula *formula);
/* For one of two subjects, with formulas that call the fluid places by the first's names. */
PnChecker *pn_checker_new_for_side(const PnSubjects *subjects, guint side, const PnFormula *formula);
void pn_checker_free(PnChecker *checker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnChecker, pn_checker_free)

gboolean pn_checker_decide(PnChecker *checker, guint32 node, guint32 state, gboolean *holds, PnJob *job,
                           GError **error);
/* A flag for each state. The formula may not grow afterwards. */
guint8 *pn_checker_decide_all(PnChecker *checker, guint32 node, PnJob *job, GError **error);

/* The weight of the state's edges with that step into states where `node` holds. */
gboolean pn_checker_weigh(PnChecker *checker, const char *step, guint32 node, guint32 state, mpq_ptr weight,
                          PnJob *job, GError **error);
/* The target of the heaviest such edge into a state where `node` has that truth; else PN_NO_STATE. */
gboolean pn_checker_follow(PnChecker *checker, const char *step, guint32 node, gboolean truth, guint32 *state,
                           PnJob *job, GError **error);
/* Whether any edge of the view has that step. */
gboolean pn_checker_knows_step(const PnChecker *checker, const char *step);
