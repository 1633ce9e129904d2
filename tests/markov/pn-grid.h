/* Chains with known answers: independent birth-death processes side by side. */
#pragma once

#include "../support/pn-test.h"
#include "markov/pn-rates.h"

/* A well is a queue that is pushed back from its middle to both ends. */
typedef struct {
  guint length;
  double up, down;
  gboolean wells;
} Queue;

static inline double queue_rate(const Queue *queue, guint from, gboolean up) {
  gboolean mirrored = queue->wells && from - !up >= queue->length / 2;
  return up != mirrored ? queue->up : queue->down;
}

/* The first queue runs fastest in the numbering. */
static inline PnRates *grid_new(const Queue *queues, guint n_queues) {
  guint32 n = 1;
  for (guint q = 0; q < n_queues; q++)
    n *= queues[q].length;
  PnRates *rates = pn_rates_new(PN_DOUBLES, n);
  for (guint32 s = 0; s < n; s++) {
    for (guint32 q = 0, stride = 1; q < n_queues; stride *= queues[q++].length) {
      guint at = s / stride % queues[q].length;
      if (at + 1 < queues[q].length)
        *pn_rates_append(rates, s + stride).real = queue_rate(&queues[q], at, TRUE);
      if (at > 0)
        *pn_rates_append(rates, s - stride).real = queue_rate(&queues[q], at, FALSE);
    }
    pn_rates_end_row(rates, NULL, NULL);
  }
  return rates;
}

/* By detailed balance, in logarithms. */
static inline double *queue_stationary(const Queue *queue) {
  g_autofree long double *logarithm = g_new0(long double, queue->length);
  long double most = 0, sum = 0;
  for (guint k = 1; k < queue->length; k++) {
    logarithm[k] =
        logarithm[k - 1] + logl((long double)queue_rate(queue, k - 1, TRUE) / queue_rate(queue, k, FALSE));
    most = MAX(most, logarithm[k]);
  }
  for (guint k = 0; k < queue->length; k++)
    sum += expl(logarithm[k] - most);
  double *p = g_new(double, queue->length);
  for (guint k = 0; k < queue->length; k++)
    p[k] = (double)(expl(logarithm[k] - most) / sum);
  return p;
}

static inline void assert_grid_stationary(const Queue *queues, guint n_queues, const PnScalars *x,
                                          double relative) {
  g_autoptr(GPtrArray) marginals = g_ptr_array_new_with_free_func(g_free);
  for (guint q = 0; q < n_queues; q++)
    g_ptr_array_add(marginals, queue_stationary(&queues[q]));
  for (guint32 s = 0; s < x->n; s++) {
    double want = 1;
    for (guint32 q = 0, stride = 1; q < n_queues; stride *= queues[q++].length)
      want *= ((const double *)marginals->pdata[q])[s / stride % queues[q].length];
    g_assert_cmpfloat_with_epsilon(x->real[s], want, want * relative + 1e-100);
  }
}
