/* What a reader must know of the values of measures. */
#include "analysis/chains/measures/pn-measuring-private.h"

#include <glib/gi18n.h>

#define ROUNDING 1e-15 /* relative, of a term */
#define TOLERATED_SHARE 1e-3

static char *format_bound(double bound) {
  return pn_double_to_text(pow(10, ceil(log10(bound))), 1);
}

static void note_gaps(const PnMeasuring *measuring, guint measure, PnJob *job) {
  for (guint i = 0; measuring->measures[measure].measure && i < measuring->n_times; i++) {
    g_auto(PnCell) cell = pn_measuring_get_value(measuring, measure, i);
    if (isnan(cell.number)) {
      pn_job_note(job, _("Measure “%s” is left empty where its arithmetic is undefined, as in 0/0."),
                  measuring->measures[measure].name);
      return;
    }
  }
}

static void note_doubts(const PnMeasureWork *work, PnJob *job) {
  double doubt = 0;
  for (guint t = 0; t < work->n_terms; t++)
    doubt = fmax(doubt, work->terms[t].doubt);
  if (doubt == 0)
    return;
  g_autofree char *bound = format_bound(doubt);
  pn_job_note(job,
              _("Measure “%s” rests on markings that are too unlikely for this method: its terms may be off "
                "by up to %s."),
              work->name, bound);
}

/* How far that relative error in a term moves the measure, or 0 if three digits stay. */
static double find_shift(const PnMeasureWork *work, guint index, double error) {
  g_autofree double *values = g_new(double, work->n_terms + 1);
  for (guint t = 0; t < work->n_terms; t++)
    values[t] = work->terms[t].value[index];
  double value = pn_measure_combine(work->measure, values), most = 0;
  for (guint t = 0; t < work->n_terms; t++) {
    for (int sign = -1; sign <= 1 && !work->terms[t].exact; sign += 2) {
      values[t] = work->terms[t].value[index] * (1 + sign * error);
      most = fmax(most, fabs(pn_measure_combine(work->measure, values) - value));
    }
    values[t] = work->terms[t].value[index];
  }
  return most >= TOLERATED_SHARE * fabs(value) ? most : 0;
}

static void note_cancellation(const PnMeasuring *measuring, const PnMeasureWork *work,
                              const PnAccuracy *accuracy, PnJob *job) {
  double shift = 0;
  for (guint i = 0; work->n_terms > 0 && i < measuring->n_times; i++)
    if (pn_measuring_needs_digits(measuring, i))
      shift = fmax(shift, find_shift(work, i, fmax(accuracy->error, ROUNDING)));
  if (shift == 0)
    return;
  g_autofree char *bound = format_bound(shift);
  pn_job_note(job, _("The terms of measure “%s” nearly cancel, so it may be off by about %s."), work->name,
              bound);
}

void pn_measuring_add_notes(const PnMeasuring *measuring, const PnAccuracy *accuracy, PnJob *job) {
  for (guint m = 0; m < measuring->n_measures; m++) {
    note_gaps(measuring, m, job);
    note_doubts(&measuring->measures[m], job);
    note_cancellation(measuring, &measuring->measures[m], accuracy, job);
  }
}
