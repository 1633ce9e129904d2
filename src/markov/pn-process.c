#include "markov/pn-process.h"

static guint8 *find_instant(const PnRows *rows) {
  guint8 *instant = NULL;
  for (guint32 s = 0; s < rows->n_states; s++) {
    if (rows->flags[s] & PN_STATE_VANISHING) {
      instant = instant ? instant : g_new0(guint8, rows->n_states);
      instant[s] = TRUE;
    }
  }
  return instant;
}

static PnRates *rescale_rows(const PnRates *raw, gboolean loops, PnJob *job, GError **error) {
  g_autoptr(PnRates) rates = pn_rates_new(raw->weight->arithmetic, raw->n);
  g_autoptr(PnScalars) total = pn_scalars_new(raw->weight->arithmetic, 1);
  for (guint32 s = 0; s < raw->n; s++) {
    pn_rates_sum_row(raw, s, loops, pn_at(total, 0));
    for (guint32 e = raw->first[s]; e < raw->first[s + 1]; e++) {
      if (!loops && raw->target[e] == s)
        continue;
      PnScalar weight = pn_rates_append(rates, raw->target[e]);
      pn_scalar_set(weight, pn_rates_weight(raw, e));
      pn_scalar_divide(weight, pn_at(total, 0));
      if (weight.arithmetic == PN_DOUBLES && *weight.real < PN_LEAST_WEIGHT && !pn_fail_out_of_range(error))
        return NULL;
    }
    if (!pn_rates_end_row(rates, job, error))
      return NULL;
  }
  return g_steal_pointer(&rates);
}

/* What a row lacks of 1 is found exactly: rounding would make every state leak. */
static PnRates *catch_lost_mass(const PnRates *raw, const PnGraph *graph, PnJob *job, GError **error) {
  g_autoptr(PnRates) rates = pn_rates_new(raw->weight->arithmetic, raw->n + 1);
  g_auto(PnRational) lost = pn_rational_zero();
  gboolean leaks = FALSE;
  for (guint32 s = 0; s < raw->n; s++) {
    mpq_set_ui(&lost, 1, 1);
    for (guint32 e = raw->first[s]; e < raw->first[s + 1]; e++) {
      pn_scalar_set(pn_rates_append(rates, raw->target[e]), pn_rates_weight(raw, e));
      mpq_sub(&lost, &lost, pn_graph_get_exact_weight(graph, pn_rates_code(raw, e)));
    }
    if (mpq_sgn(&lost) > 0) {
      pn_scalar_set_fraction(pn_rates_append(rates, raw->n), &lost);
      leaks = TRUE;
    }
    if (!pn_rates_end_row(rates, job, error))
      return NULL;
  }
  return !leaks || pn_rates_end_row(rates, job, error) ? g_steal_pointer(&rates) : NULL;
}

PnProcess *pn_process_new(const PnChain *chain, PnArithmetic arithmetic, PnJob *job, GError **error) {
  g_autoptr(PnRates) raw = pn_rates_of_graph(chain->graph, arithmetic, error);
  if (!raw)
    return NULL;
  g_autoptr(PnProcess) process = g_new0(PnProcess, 1);
  process->continuous = chain->clock == PN_CLOCK_RATES;
  if (chain->clock == PN_CLOCK_RATES || chain->clock == PN_CLOCK_TICKS) {
    process->instant = find_instant(raw->shared);
    if (process->instant && !pn_chain_check_traps(chain, job, error))
      return NULL;
    process->rates = g_steal_pointer(&raw);
  } else if (chain->clock == PN_CLOCK_VISIBLE) {
    process->rates = catch_lost_mass(raw, chain->graph, job, error);
  } else {
    process->rates = rescale_rows(raw, chain->clock == PN_CLOCK_JUMPS, job, error);
  }
  return process->rates ? g_steal_pointer(&process) : NULL;
}

static PnProcess *derive(const PnProcess *process, guint32 n) {
  PnProcess *derived = g_new(PnProcess, 1);
  *derived = (PnProcess){pn_rates_new(process->rates->weight->arithmetic, n), process->continuous,
                         process->instant ? g_new0(guint8, n) : NULL};
  return derived;
}

PnProcess *pn_process_stop(const PnProcess *process, const guint8 *marks, guint32 n_marks, PnJob *job,
                           GError **error) {
  const PnRates *rates = process->rates;
  g_autoptr(PnProcess) stopped = derive(process, rates->n);
  for (guint32 s = 0; s < rates->n; s++) {
    if (s >= n_marks || !marks[s]) {
      for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++)
        pn_scalar_set(pn_rates_append(stopped->rates, rates->target[e]), pn_rates_weight(rates, e));
      if (process->instant)
        stopped->instant[s] = process->instant[s];
    }
    if (!pn_rates_end_row(stopped->rates, job, error))
      return NULL;
  }
  return g_steal_pointer(&stopped);
}

PnProcess *pn_process_lump(const PnProcess *process, guint32 n_states, const guint32 *class_of,
                           guint32 n_classes, const guint32 *first_state, PnJob *job, GError **error) {
  const PnRates *rates = process->rates;
  guint32 merged = n_states - n_classes;
  g_autoptr(PnProcess) lumped = derive(process, rates->n - merged);
  for (guint32 k = 0; k < rates->n - merged; k++) {
    guint32 s = k < n_classes ? first_state[k] : k + merged;
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++) {
      guint32 t = rates->target[e];
      pn_scalar_set(pn_rates_append(lumped->rates, t < n_states ? class_of[t] : t - merged),
                    pn_rates_weight(rates, e));
    }
    if (process->instant)
      lumped->instant[k] = process->instant[s];
    if (!pn_rates_end_row(lumped->rates, job, error))
      return NULL;
  }
  return g_steal_pointer(&lumped);
}

void pn_process_free(PnProcess *process) {
  if (!process)
    return;
  pn_rates_free(process->rates);
  g_free(process->instant);
  g_free(process);
}

PnOccupancy pn_occupancy_take(const PnProcess *process, PnScalars *visits) {
  if (!process->instant)
    return (PnOccupancy){visits, NULL};
  PnScalars *probability = pn_scalars_new(visits->arithmetic, visits->n);
  for (guint32 s = 0; s < visits->n; s++)
    if (!process->instant[s])
      pn_scalar_set(pn_at(probability, s), pn_at(visits, s));
  return (PnOccupancy){probability, visits};
}

void pn_occupancy_clear(PnOccupancy *occupancy) {
  g_clear_pointer(&occupancy->probability, pn_scalars_free);
  g_clear_pointer(&occupancy->visits, pn_scalars_free);
}
