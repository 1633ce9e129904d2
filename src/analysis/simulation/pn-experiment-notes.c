/* What a reader of an experiment's estimates has to be told. */
#include "analysis/fluid/pn-fluid-transfer.h"
#include "analysis/simulation/pn-experiment.h"
#include "analysis/simulation/pn-rare-events.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_NAMES 5
#define SELDOM 20 /* firings in all the runs */

typedef struct {
  GString *text;
  guint n;
} Names;

static void add_name(Names *names, const char *name) {
  if (!names->text)
    names->text = g_string_new(NULL);
  if (names->n++ < MOST_NAMES)
    pn_name_list_append(names->text, name);
  else if (names->n == MOST_NAMES + 1)
    g_string_append(names->text, ", …");
}

static char *steal_names(Names *names) {
  return names->text ? g_string_free(names->text, FALSE) : NULL;
}

char *pn_experiment_explain_absence(const PnExperiment *self, const char *name, const PnEstimate *estimate) {
  if (estimate->undecided == 0)
    return g_strdup_printf(_("The measure “%s” is undefined at the values that the runs gave."), name);
  return g_strdup_printf(
      ngettext("The measure “%s” has no estimate: %.0f of %.0f run ended before its condition "
               "held or the net was dead. Make the runs longer, or estimate reached(…) at a time.",
               "The measure “%s” has no estimate: %.0f of %.0f runs ended before its condition "
               "held or the net was dead. Make the runs longer, or estimate reached(…) at a time.",
               self->totals.runs),
      name, estimate->undecided, (double)self->totals.runs);
}

/* Whether at a time the few runs that could have gone unseen, at the far end of the measure's only term,
 * would add less than the width of its interval. */
static gboolean is_harmless(const PnExperiment *self, guint measure, guint term, PnInterval interval) {
  double unseen = -log((1 - self->request.confidence) / 2) / (double)self->totals.runs;
  return !self->request.steady && self->first_terms[measure + 1] - self->first_terms[measure] == 1 &&
         unseen * (self->ranges[term].most - self->ranges[term].least) <= interval.high - interval.low;
}

/* At a time, a run that met an unseen event adds at most 1 to a probability and the peak to a rate, and their
 * intervals allow for that. Nor does a transition matter there whose turn has just not come yet. */
static PnUnfired get_least_that_matters(const PnExperiment *self, const PnTerm *term) {
  if (self->request.steady && !term->meter.enter)
    return PN_UNFIRED_ENABLED;
  return pn_term_is_probability(term) || pn_meter_counts(&term->meter) ? PN_UNFIRED_NOT_FOUND
                                                                       : PN_UNFIRED_UNLIKELY;
}

static void warn_of_unfired(const PnExperiment *self, const PnEstimate *estimates, const PnUnfired *unfired,
                            PnJob *job) {
  const PnCompiled *net = self->plan.net;
  PnUnfired worst = PN_UNFIRED_NOT_FOUND, least = PN_UNFIRED_UNLIKELY;
  for (guint t = 0; t < net->n_transitions; t++)
    worst = MAX(worst, unfired[t]);
  Names measures = {0}, transitions = {0};
  for (guint m = 0; m < self->measures->len; m++) {
    gboolean matters = FALSE;
    for (guint i = self->first_terms[m]; i < self->first_terms[m + 1] && isfinite(estimates[m].interval.mean);
         i++) {
      PnUnfired needed = get_least_that_matters(self, self->terms->pdata[i]);
      if (needed == PN_UNFIRED_NOT_FOUND || needed > worst || is_harmless(self, m, i, estimates[m].interval))
        continue;
      matters = TRUE;
      least = MIN(least, needed);
    }
    if (matters)
      add_name(&measures, pn_measure_get_name(self->measures->pdata[m]));
  }
  for (guint t = 0; t < net->n_transitions; t++)
    if (unfired[t] >= least)
      add_name(&transitions, net->transitions[t].name);
  g_autofree char *affected = steal_names(&measures), *missed = steal_names(&transitions);
  if (affected)
    pn_job_note(job,
                _("%s can fire but never did, so the true value of %s may lie far outside the interval. Make "
                  "more or longer runs, or solve the net."),
                missed, affected);
}

static void warn_of_rare_events(const PnExperiment *self, const PnEstimate *estimates, PnJob *job) {
  g_auto(PnRareEvents) events = {0};
  pn_rare_events_find(&events, &self->plan, self->totals.fired, self->totals.extremes);
  warn_of_unfired(self, estimates, events.unfired, job);
  for (guint m = 0, n_notes = 0; m < self->measures->len && n_notes < MOST_NAMES; m++) {
    for (guint i = self->first_terms[m]; i < self->first_terms[m + 1]; i++) {
      if (events.leaps[i].value == 0 || is_harmless(self, m, i, estimates[m].interval))
        continue;
      g_autofree char *value = pn_double_to_text(events.leaps[i].value, 6);
      pn_job_note(job,
                  _("“%s” can lead to a marking where “%s” counts %s. No run met one, so the true value may "
                    "lie far outside the interval. Make more or longer runs, or solve the net."),
                  self->plan.net->transitions[events.leaps[i].transition].name,
                  pn_measure_get_name(self->measures->pdata[m]), value);
      n_notes++;
      break;
    }
  }
}

/* With the transitions that fired in few runs, which are the likely cause. */
static void warn_of_few(const PnExperiment *self, const char *measures, PnJob *job) {
  Names names = {0};
  for (guint t = 0; self->totals.fired && t < self->plan.net->n_transitions; t++)
    if (self->totals.fired[t] > 0 && self->totals.fired[t] <= fmin(SELDOM, (double)self->totals.runs / 2))
      add_name(&names, self->plan.net->transitions[t].name);
  g_autofree char *seldom = steal_names(&names);
  if (seldom)
    pn_job_note(job,
                _("A few runs carry the estimate of %s, and %s seldom fired. The interval may be far off: "
                  "make more or longer runs."),
                measures, seldom);
  else
    pn_job_note(
        job, _("A few runs carry the estimate of %s. The interval may be far off: make more or longer runs."),
        measures);
}

void pn_experiment_warn(const PnExperiment *self, const PnEstimate *estimates, PnJob *job) {
  Names constants = {0}, drifters = {0}, lopsided = {0};
  for (guint m = 0; m < self->measures->len; m++) {
    const char *name = pn_measure_get_name(self->measures->pdata[m]);
    if (isnan(estimates[m].interval.mean)) {
      g_autofree char *reason = pn_experiment_explain_absence(self, name, &estimates[m]);
      pn_job_note(job, "%s", reason);
    } else if (estimates[m].constant && self->totals.runs > 1) {
      add_name(&constants, name);
    }
    if (pn_experiment_rests_on_few(self, m))
      add_name(&lopsided, name);
    if (self->request.steady && pn_experiment_is_drifting(self, m))
      add_name(&drifters, name);
  }
  g_autofree char *constant = steal_names(&constants), *drifting = steal_names(&drifters);
  g_autofree char *carried = steal_names(&lopsided);
  if (self->totals.fired)
    warn_of_rare_events(self, estimates, job);
  if (carried)
    warn_of_few(self, carried, job);
  gboolean reads_levels = self->plan.n_histograms > 0;
  for (guint i = 0; i < self->plan.n_terms; i++)
    reads_levels |= self->plan.meters[i].reads_level;
  if (reads_levels)
    pn_fluid_note_transfers(self->plan.net, PN_EVERY_FLUID_PLACE, job);
  if (constant)
    pn_job_note(job,
                _("The runs did not differ in %s. The interval allows for an event that none of them met."),
                constant);
  if (drifting)
    pn_job_note(job,
                _("The halves of the runs differ in %s. The warm-up is too short, or there is no long-run "
                  "value."),
                drifting);
}
