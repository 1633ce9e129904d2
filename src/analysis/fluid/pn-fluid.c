#include "analysis/fluid/pn-fluid.h"
#include "analysis/fluid/pn-fluid-report.h"
#include "analysis/fluid/pn-fluid-transfer.h"
#include "analysis/pn-request.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

#define TIMES_KEY "fluid times"
#define LEAST_PROBABILITY 1e-250
#define SETTLING_JUMPS 5   /* a chain is given at least so many */
#define UNSETTLED_JUMPS 50 /* where the level has no limit */

static gboolean check_probabilities(PnValues numbers, GError **error) {
  for (guint k = 0; k < numbers.n; k++)
    if (!(numbers.items[k] >= LEAST_PROBABILITY && numbers.items[k] < 1))
      return pn_fail(error, PN_ERROR_INPUT, _("A probability must be at least %g and less than 1."),
                     LEAST_PROBABILITY);
  return TRUE;
}

static gboolean check_request(const PnFluidRequest *request, GError **error) {
  if (request->finite && (request->spectrum == PN_SPECTRUM_ALWAYS || request->overflows.n > 0))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("Spectral terms and capacities are found for the stationary level, not at a time."));
  return check_probabilities(request->quantiles, error) && check_probabilities(request->tails, error) &&
         check_probabilities(request->overflows, error);
}

static gboolean find_place(PnStudy *study, const char *name, guint *place, PnJob *job, GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  if (net == NULL)
    return FALSE;
  if (net->n_fluid_places == 0)
    return pn_fail(error, PN_ERROR_INPUT, _("The net has no fluid place."));
  int found = name != NULL ? pn_compiled_find_fluid_place(net, name) : 0;
  *place = found;
  if (name == NULL && net->n_fluid_places > 1)
    pn_job_note(job, _("The net has several fluid places. This is the first, “%s”."),
                net->fluid_places[0].name);
  return found >= 0 || pn_fail(error, PN_ERROR_INPUT, _("There is no fluid place “%s”."), name);
}

/* A level that has no limit, or none that can be found, is drawn without one. */
static gboolean find_limit(PnFluidReport *report, guint place, GError **error) {
  const PnFluidChain *chain = pn_study_get_fluid_chain(report->study, place, TRUE, report->job, error);
  g_auto(PnFluidSolution) stationary = {0};
  if (chain == NULL)
    return FALSE;
  pn_fluid_solve(&stationary, report->study, chain, (PnFluidMoment){INFINITY}, report->job, NULL);
  report->limit = stationary.level;
  return pn_job_check(report->job, error);
}

/* The level has settled once the flow that a boundary refuses could have moved it across its range twice. */
static double estimate_horizon(const PnFluidReport *report, const PnFluidChain *chain) {
  double rate = 0;
  for (guint32 row = 0; row < chain->n_rows; row++)
    rate += pn_fluid_model_get_exit_rate(&chain->model, row) / chain->n_rows;
  double jump = rate > 0 ? 1 / rate : 1, lost[2] = {0};
  const PnLevel *limit = report->limit;
  if (limit == NULL)
    return pn_round_up(UNSETTLED_JUMPS * jump);
  const PnAtom *ends[2] = {pn_level_get_empty(limit), pn_level_get_full(limit)};
  for (guint k = 0; k < 2 && ends[k] != NULL; k++)
    for (guint32 row = 0; row < chain->n_rows; row++)
      lost[k] += ends[k]->mass[row] * fabs(chain->model.drift[row]);
  double way = fmin(limit->capacity, limit->mean + 3 * sqrt(limit->variance)), speed = fmax(lost[0], lost[1]);
  return pn_round_up(fmax(speed > 0 ? 2 * way / speed : 0, SETTLING_JUMPS * jump));
}

static gboolean choose_moment(PnFluidReport *report, guint place, PnFluidMoment *moment, GError **error) {
  const PnFluidRequest *request = report->request;
  *moment = (PnFluidMoment){request->finite ? request->time : INFINITY,
                            request->tolerance > 0 ? request->tolerance : PN_FLUID_TOLERANCE};
  if (!request->finite || (!request->plots && !isnan(request->time)))
    return TRUE;
  const PnFluidChain *chain = pn_study_get_fluid_chain(report->study, place, TRUE, report->job, error);
  if (chain == NULL || !find_limit(report, place, error))
    return FALSE;
  PnFluidTimes times = {request->time, estimate_horizon(report, chain)};
  if (isnan(times.time))
    moment->time = times.time = times.horizon / 20;
  pn_result_attach(report->result, TIMES_KEY, g_memdup2(&times, sizeof times), g_free);
  return TRUE;
}

const PnFluidTimes *pn_fluid_get_times(const PnResult *result) {
  return pn_result_get_attached(result, TIMES_KEY);
}

/* With `title` NULL, only for programs. */
static void add_figure(PnFluidReport *report, const char *field, const char *title, double value) {
  json_object_set_member(pn_result_get_json(report->result), field, pn_json_number(value));
  if (title != NULL)
    pn_result_add_fact(report->result, title, PN_COLUMN_NUMBER, pn_cell_number(value));
}

static void add_figures(PnFluidReport *report) {
  const PnFluidChain *chain = report->solution.chain;
  const PnLevel *level = report->solution.level;
  const PnAtom *full = pn_level_get_full(level);
  json_object_set_string_member(pn_result_get_json(report->result), "place", chain->model.place);
  if (report->request->finite)
    add_figure(report, "at", NULL, report->solution.moment.time);
  add_figure(report, "drift", _("Mean drift"), level->mean_drift);
  add_figure(report, "empty", _("P(empty)"), pn_level_get_empty(level)->total);
  add_figure(report, "full", full != NULL ? _("P(full)") : NULL, full != NULL ? full->total : 0);
  add_figure(report, "mean", _("Mean level"), level->mean);
  add_figure(report, "variance", _("Variance"), level->variance);
  if (!report->request->finite)
    pn_result_add_fact(report->result, _("Stability"), PN_COLUMN_TEXT,
                       pn_cell_text(full != NULL ? _("bounded") : _("stable")));
  json_object_set_int_member(pn_result_get_json(report->result), "states", chain->n_markings);
  json_object_set_int_member(pn_result_get_json(report->result), "classes", chain->n_rows);
  pn_result_add_badge(report->result, pn_space_get_net(chain->space)->fluid_places[chain->place].id,
                      pn_cell_number(level->mean));
}

static gboolean fill_report(PnFluidReport *report, GError **error) {
  const PnFluidRequest *request = report->request;
  guint place = 0;
  PnFluidMoment moment;
  if (!check_request(request, error) ||
      !find_place(report->study, request->place, &place, report->job, error) ||
      !choose_moment(report, place, &moment, error))
    return FALSE;
  const PnFluidChain *chain = pn_study_get_fluid_chain(
      report->study, place, request->split != PN_FLUID_BY_MARKING, report->job, error);
  if (chain == NULL || !pn_fluid_solve(&report->solution, report->study, chain, moment, report->job, error))
    return FALSE;

  pn_fluid_note_transfers(pn_space_get_net(chain->space), place, report->job);
  report->errors = (PnFluidErrors){report->solution.level->error, NAN, NAN, NAN, NAN, NAN};
  add_figures(report);
  if (!pn_fluid_report_points(report, error) || !pn_fluid_report_quantiles(report, error) ||
      !pn_fluid_report_flows(report, error) ||
      (request->split != PN_FLUID_TOTAL && !pn_fluid_report_states(report, error)) ||
      (request->spectrum != PN_SPECTRUM_NEVER && !request->finite &&
       !pn_fluid_report_spectrum(report, error)) ||
      (request->plots && !pn_fluid_report_plots(report, error)))
    return FALSE;
  pn_fluid_report_method(report);
  return report->errors.total <= PN_MAX_LEVEL_ERROR ||
         pn_fluid_model_fail_inaccurate(&chain->model, report->errors.total, error);
}

PnResult *pn_fluid_analyse(PnStudy *study, const PnFluidRequest *request, PnJob *job, GError **error) {
  g_autoptr(PnResult) result = pn_result_new(study);
  PnFluidReport report = {.study = study, .request = request, .result = result, .job = job};
  gboolean filled = fill_report(&report, error);
  pn_fluid_solution_clear(&report.solution);
  return filled ? g_steal_pointer(&result) : NULL;
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  if (!g_str_equal(pn_request_get_text(request, "chain"), "time"))
    return pn_fail_null(error, PN_ERROR_INPUT, _("Fluid levels follow the chain “time” only."));
  if (pn_request_get_flag(request, "exact"))
    pn_job_note(job, _("Fluid levels are given as decimals, not as fractions."));
  if (pn_request_get_text(request, "required") != NULL)
    pn_job_note(job, _("Measures are evaluated by the commands steady and transient."));
  gboolean sketch = pn_request_get_flag(request, "sketch");
  gboolean by_marking = pn_request_get_text(request, "by") == NULL && pn_request_wants(request, PN_WANT_LIST);
  PnFluidRequest fluid = {
      .place = pn_request_get_text(request, "place"),
      .finite = pn_request_get_flag(request, "finite") || pn_request_get_text(request, "at") != NULL,
      .time = pn_request_get_number(request, "at"),
      .tolerance = sketch ? PN_FLUID_DRAWING_TOLERANCE : 0,
      .levels = pn_request_get_numbers(request, "levels"),
      .quantiles = pn_request_get_numbers(request, "quantiles"),
      .tails = pn_request_get_numbers(request, "tails"),
      .overflows = pn_request_get_numbers(request, "overflows"),
      .split = by_marking ? PN_FLUID_BY_MARKING : pn_request_get_whole(request, "by"),
      .spectrum = pn_request_get_flag(request, "spectrum") ? PN_SPECTRUM_ALWAYS
                  : sketch                                 ? PN_SPECTRUM_IF_SMALL
                                                           : PN_SPECTRUM_NEVER,
      .plots = pn_request_wants(request, PN_WANT_EXTRAS),
      .most_level = pn_request_get_number(request, "up-to"),
  };
  return pn_fluid_analyse(study, &fluid, job, error);
}

static void offer_places(const PnNet *net, GStrvBuilder *choices) {
  pn_offer_names(net, PN_KIND_FLUID_PLACE, choices);
}

static void offer_splits(const PnNet *net, GStrvBuilder *choices) {
  g_strv_builder_add_many(choices, "total", _("Total"), "class", _("By class"), "marking", _("By marking"),
                          NULL);
}

static const PnOption options[] = {
    {"place", PN_OPTION_TEXT, N_("Take this fluid place, not the first"), N_("NAME"), N_("Place"),
     .offer = offer_places},
    {"levels", PN_OPTION_NUMBERS, N_("Give the distribution at these levels"), "X,…", N_("Level")},
    {"at", PN_OPTION_NUMBER, N_("Solve for this time after an empty start"), "T", .least = "0"},
    {"finite", PN_OPTION_FLAG, .label = N_("At a finite time")}, /* which it chooses, if "at" does not */
    {"quantiles", PN_OPTION_NUMBERS, N_("Find the least x with P(level ≤ x) ≥ p"), "P,…"},
    {"tails", PN_OPTION_NUMBERS, N_("Find the least x with P(level > x) ≤ p"), "P,…"},
    {"overflows", PN_OPTION_NUMBERS, N_("Find the least capacity with P(full) ≤ p"), "P,…", N_("Overflow")},
    {"by", PN_OPTION_CHOICE, N_("Split the results"), "total|class|marking", N_("Show"),
     .offer = offer_splits},
    {"spectrum", PN_OPTION_FLAG, N_("Give the spectral terms")},
    {"up-to", PN_OPTION_NUMBER, N_("End the plots at this level"), "X", .fallback = "0", .least = "0"},
    {"sketch", PN_OPTION_FLAG}, /* only as accurate as a plot needs, and with the spectrum if that is small */
    {"chain", PN_OPTION_TEXT, .fallback = "time"},
    PN_OPTION_EXACT,
    PN_OPTION_REQUIRED,
    {NULL},
};

const PnAnalysisClass pn_fluid_class = {"fluid", N_("Find the distribution of a fluid level"), options, run,
                                        .pane = {N_("Fluid")}};
