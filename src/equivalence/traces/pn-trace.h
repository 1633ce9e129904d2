/* Traces, and their exact probabilities. In continuous time a trace may also observe the exit rate and the
 * drifts of each marking on its way. */
#pragma once

#include "equivalence/pn-subject.h"

typedef struct {
  guint length, n_places;
  GStrv steps;         /* in canonical text */
  PnRationals *rates;  /* length + 1 exit rates; NULL if they are not observed */
  PnRationals *drifts; /* by position, then fluid place; NULL if they are not observed */
} PnTrace;

/* Its steps are NULL and it observes nothing. */
PnTrace *pn_trace_new(guint length);
void pn_trace_free(PnTrace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnTrace, pn_trace_free)

/* In continuous time, observes at that position what the state shows. Here and below, `places` gives the
 * subject's fluid place for each of the trace's, or is NULL if they are in the same order. */
void pn_trace_observe(PnTrace *trace, guint position, const PnSubject *subject, const int *places,
                      guint32 state);

/* Called for each position, with the probability so far and the likeliest state to be in, if any. */
typedef void (*PnPrefixFunc)(guint position, mpq_srcptr probability, guint32 state, gpointer data);

/* `start` is a distribution over the states, or NULL for the initial one. `func` may be NULL. */
gboolean pn_trace_weigh(const PnTrace *trace, const PnSubject *subject, const int *places,
                        const double *start, mpq_ptr probability, PnPrefixFunc func, gpointer data,
                        PnJob *job, GError **error);

/* Up to `count` traces of one to `longest` steps, likeliest first. */
GPtrArray *pn_trace_list_likeliest(const PnSubject *subject, const double *start, guint count, guint longest,
                                   PnJob *job, GError **error);
