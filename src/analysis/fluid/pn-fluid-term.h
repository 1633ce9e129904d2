/* The value of a measure term P(cond) or E(expr) that reads one fluid level. A condition is an observable
 * that is 0 or 1, so both are means. Markings are lumped as far as the observable allows.
 *
 * Both functions fail as pn_fluid_analyse() does, and with PN_ERROR_NO_ANSWER, pointing to simulation, if the
 * observable reads several levels. */
#pragma once

#include "analysis/pn-study.h"
#include "semantics/pn-observable.h"

gboolean pn_fluid_term_steady(PnStudy *study, const PnObservable *observable, double *value, PnJob *job,
                              GError **error);
/* One value for each time, after an empty start. Unless it is mere rounding, a note gives the error. */
gboolean pn_fluid_term_transient(PnStudy *study, const PnObservable *observable, const double *times,
                                 guint n_times, double *values, PnJob *job, GError **error);
