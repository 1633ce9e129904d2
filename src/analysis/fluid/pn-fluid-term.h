/* The value of a measure term P(cond) or E(expr) that reads one fluid level. A condition is an observable
 * that is 0 or 1, so both are means. Markings are lumped as far as the observable allows.
 *
 * It fails as pn_fluid_analyse() does, and with PN_ERROR_NO_ANSWER, pointing to simulation, if the
 * observable reads several levels. */
#pragma once

#include "analysis/pn-study.h"
#include "semantics/pn-observable.h"

/* One value for each time after an empty start, INFINITY being the long run. Unless it is mere rounding, a
 * note gives the error. */
gboolean pn_fluid_term_solve(PnStudy *study, const PnObservable *observable, const double *times,
                             guint n_times, double *values, PnJob *job, GError **error);
