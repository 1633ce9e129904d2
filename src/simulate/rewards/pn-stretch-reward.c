#include "simulate/rewards/pn-stretch-reward.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

#define QUADRATURE_ERROR 1e-8
#define QUADRATURE_INTERVALS 200
/* Rounding may carry a line a hair past the bound at which its stretch ends. */
#define SHORT_OF_THE_END (1 - 1e-13)

typedef struct {
  const PnObservable *observable;
  const PnStretch *stretch;
  PnLevelLine line;
  guint n_pieces;
  double parts[PN_MAX_LEVEL_NODES];
} Reading;

/* Whether a level that it reads changes in the present stretch. */
static gboolean is_moving(const PnObservable *observable, const PnSimulator *simulator) {
  guint n;
  const guint32 *places = pn_observable_get_fluid_places(observable, &n);
  for (guint i = 0; i < n; i++)
    if (pn_simulator_get_stretch(simulator)->slopes[places[i]] != 0)
      return TRUE;
  return FALSE;
}

static gboolean begin(Reading *reading, const PnObservable *observable, const PnSimulator *simulator,
                      GError **error) {
  reading->observable = observable;
  reading->stretch = pn_simulator_get_stretch(simulator);
  reading->line = (PnLevelLine){reading->stretch->levels, reading->stretch->slopes};
  reading->n_pieces = 0;
  return pn_observable_get_parts(observable, reading->stretch->tokens, reading->parts, error);
}

/* If the stretch ends with a level running empty, time is counted back from there: its last moments, at the
 * lowest levels, would otherwise be differences of late times. */
static gboolean turn_round(Reading *reading, const PnSimulator *simulator) {
  if (reading->stretch->fires)
    return FALSE;
  guint n;
  const guint32 *places = pn_observable_get_fluid_places(reading->observable, &n);
  PnLevelLine back = pn_simulator_look_back(simulator, places, n);
  for (guint i = 0; i < n; i++) {
    if (back.base[places[i]] == 0 && back.slope[places[i]] > 0) {
      reading->line = back;
      return TRUE;
    }
  }
  return FALSE;
}

static double get_point(double s, void *data) {
  const Reading *reading = data;
  return pn_program_get_point(pn_observable_get_program(reading->observable), reading->parts, &reading->line,
                              s);
}

static gboolean is_defined(const Reading *reading, double value, GError **error) {
  return !isnan(value) || pn_observable_fail(reading->observable, reading->stretch->tokens, error);
}

static gboolean get_piece(Reading *reading, double from, double to, PnPiece *piece, GError **error) {
  if (++reading->n_pieces > PN_MAX_PIECES)
    return pn_fail(error, PN_ERROR_LIMIT, _("The measure “%s” jumps more than %d times between two events."),
                   pn_observable_get_measure(reading->observable), PN_MAX_PIECES);
  return pn_observable_get_piece(reading->observable, reading->parts, &reading->line, from, to, piece, error);
}

gboolean pn_stretch_reward_read(const PnObservable *observable, const PnSimulator *simulator, double at,
                                double *value, GError **error) {
  if (!pn_observable_reads_level(observable))
    return pn_observable_get_value(observable, pn_simulator_get_stretch(simulator)->tokens, value, error);
  Reading reading;
  if (!begin(&reading, observable, simulator, error))
    return FALSE;
  *value = pn_program_get_atom(pn_observable_get_program(observable), reading.parts, &reading.line, at);
  return is_defined(&reading, *value, error);
}

static double integrate_polynomial(const PnPiece *piece) {
  /* (b^(k+1) - a^(k+1)) / (b - a) is summed term by term, which does not cancel. */
  double mean = 0, quotient = 0, power = 1;
  for (int k = 0; k <= piece->degree; k++) {
    quotient = quotient * piece->to + power;
    power *= piece->from;
    mean += piece->coefficients[k] * quotient / (k + 1);
  }
  return mean * (piece->to - piece->from);
}

/* NAN if the integral diverges. */
static double integrate_curve(Reading *reading, const PnPiece *piece) {
  gsl_function curve = {get_point, reading};
  double integral, estimate;
  size_t n_points;
  if (gsl_integration_qng(&curve, piece->from, piece->to, 0, QUADRATURE_ERROR, &integral, &estimate,
                          &n_points) == 0)
    return integral;
  double scale = fmax(fabs(get_point((piece->from + piece->to) / 2, reading)), 1) * (piece->to - piece->from);
  gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(QUADRATURE_INTERVALS);
  int status = gsl_integration_qags(&curve, piece->from, piece->to, QUADRATURE_ERROR * scale,
                                    QUADRATURE_ERROR, QUADRATURE_INTERVALS, workspace, &integral, &estimate);
  gsl_integration_workspace_free(workspace);
  return status == 0 || (status != GSL_EDIVERGE && estimate < 1e-4 * fabs(integral)) ? integral : NAN;
}

gboolean pn_stretch_reward_integrate(const PnObservable *observable, const PnSimulator *simulator,
                                     double from, double to, double *integral, GError **error) {
  if (from < to && !is_moving(observable, simulator)) {
    if (!pn_stretch_reward_read(observable, simulator, from, integral, error))
      return FALSE;
    *integral *= to - from;
    return TRUE;
  }
  Reading reading;
  if (!begin(&reading, observable, simulator, error))
    return FALSE;
  if (to == reading.stretch->span && turn_round(&reading, simulator)) {
    to -= from;
    from = 0;
  }
  double end = fmin(to, reading.stretch->span * SHORT_OF_THE_END);
  PnPiece piece = {.to = from};
  for (*integral = 0; piece.to < end;) {
    if (!get_piece(&reading, piece.to, end, &piece, error))
      return FALSE;
    if (piece.to == end && piece.degree >= 0)
      piece.to = to;
    *integral += piece.degree >= 0 ? integrate_polynomial(&piece) : integrate_curve(&reading, &piece);
  }
  return is_defined(&reading, *integral, error);
}

/* Leaves `at` infinite unless the condition holds before `end`. */
static gboolean search(Reading *reading, double end, double *at, GError **error) {
  for (PnPiece piece = {.to = 0}; piece.to < end && isinf(*at);) {
    if (!get_piece(reading, piece.to, end, &piece, error) ||
        !is_defined(reading, piece.coefficients[0], error))
      return FALSE;
    if (piece.coefficients[0] != 0)
      *at = piece.from;
    else if (piece.to < end && pn_program_get_crossing(pn_observable_get_program(reading->observable),
                                                       reading->parts, &reading->line, piece.to) > 0)
      *at = piece.to;
  }
  return TRUE;
}

gboolean pn_stretch_reward_find(const PnObservable *condition, const PnSimulator *simulator, double *at,
                                GError **error) {
  double holds;
  if (!pn_stretch_reward_read(condition, simulator, 0, &holds, error))
    return FALSE;
  *at = holds != 0 ? 0 : INFINITY;
  if (holds != 0 || !is_moving(condition, simulator))
    return TRUE;

  Reading reading;
  double span = pn_simulator_get_stretch(simulator)->span, back = INFINITY;
  if (!begin(&reading, condition, simulator, error) || !search(&reading, span * SHORT_OF_THE_END, at, error))
    return FALSE;
  if (isfinite(*at) || !turn_round(&reading, simulator))
    return TRUE;
  if (!search(&reading, 2 * span * (1 - SHORT_OF_THE_END), &back, error))
    return FALSE;
  *at = isfinite(back) ? span - back : INFINITY;
  return TRUE;
}
