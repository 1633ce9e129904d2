#include "markov/elimination/pn-tangible-chain.h"

#include "markov/elimination/pn-ordering.h"
#include "markov/pn-components.h"

#include <fenv.h>

/* The edges between instant states. */
static PnRates *select_instant_edges(const PnProcess *process, PnJob *job, GError **error) {
  const PnRates *rates = process->rates;
  g_autoptr(PnRates) inner = pn_rates_new(PN_DOUBLES, rates->n);
  for (guint32 s = 0; s < rates->n; s++) {
    for (guint32 e = rates->first[s]; process->instant[s] && e < rates->first[s + 1]; e++)
      if (process->instant[rates->target[e]])
        pn_rates_append(inner, rates->target[e]);
    if (!pn_rates_end_row(inner, job, error))
      return NULL;
  }
  return g_steal_pointer(&inner);
}

static gboolean order_loop(const PnRates *inner, const PnComponents *components, guint32 loop, guint32 *local,
                           guint32 *order, PnJob *job, GError **error) {
  const guint32 *members = &components->members[components->first[loop]];
  guint32 size = components->first[loop + 1] - components->first[loop];
  g_autoptr(PnRates) edges = pn_rates_new(PN_DOUBLES, size);
  for (guint32 i = 0; i < size; i++)
    local[members[i]] = i;
  for (guint32 i = 0; i < size; i++) {
    for (guint32 e = inner->first[members[i]]; e < inner->first[members[i] + 1]; e++)
      if (components->component_of[inner->target[e]] == loop)
        pn_rates_append(edges, local[inner->target[e]]);
    if (!pn_rates_end_row(edges, job, error))
      return FALSE;
  }
  g_autoptr(PnOrdering) ordering = pn_ordering_new(size, edges->first, edges->target, job, error);
  for (guint32 k = 0; ordering && k < size; k++)
    order[k] = members[ordering->state[k]];
  return ordering != NULL;
}

static gboolean order_states(const PnProcess *process, guint32 *order, guint32 *n_instant, PnJob *job,
                             GError **error) {
  guint32 n = process->rates->n, count = 0;
  g_autoptr(PnRates) inner = select_instant_edges(process, job, error);
  g_autoptr(PnComponents) components =
      inner ? pn_components_find(n, inner->first, inner->target, job, error) : NULL;
  if (!components)
    return FALSE;
  g_autofree guint32 *local = g_new(guint32, n);
  for (guint32 c = 0; c < components->n_components; c++) {
    guint32 size = components->first[c + 1] - components->first[c];
    guint32 leader = components->members[components->first[c]];
    if (!process->instant[leader])
      continue;
    order[count] = leader;
    if (size > 1 && !order_loop(inner, components, c, local, &order[count], job, error))
      return FALSE;
    count += size;
  }
  *n_instant = count;
  for (guint32 s = 0; s < n; s++)
    if (!process->instant[s])
      order[count++] = s;
  return TRUE;
}

static gboolean eliminate(PnTangibleChain *tangible, guint32 n_instant, PnArithmetic arithmetic, PnJob *job,
                          GError **error) {
  const PnRates *rates = tangible->process->rates;
  g_clear_pointer(&tangible->reduction, pn_reduction_free);
  g_clear_pointer(&tangible->initial, pn_scalars_free);
  if (!(tangible->reduction = pn_reduction_new(rates, tangible->order, n_instant, arithmetic, job, error)))
    return FALSE;
  PnRates *rest = tangible->reduction->rest;
  if (arithmetic == PN_SCALED) {
    g_autoptr(PnScalars) scaled = rest->weight;
    rest->weight = pn_scalars_to_doubles(scaled);
  }
  g_autoptr(PnScalars) start = pn_scalars_new(arithmetic, rates->n);
  for (guint32 k = 0; k < rates->n; k++)
    if (tangible->order[k] == 0)
      pn_scalar_set_whole(pn_at(start, k), 1);
  pn_reduction_pass_on(tangible->reduction, start);
  tangible->rates = rest;
  tangible->initial = pn_scalars_new(rest->weight->arithmetic, rest->n);
  for (guint32 k = 0; k < rest->n; k++)
    pn_scalar_narrow(pn_at(tangible->initial, k), pn_at(start, n_instant + k), NULL);
  return TRUE;
}

PnTangibleChain *pn_tangible_chain_new(const PnProcess *process, PnJob *job, GError **error) {
  PnArithmetic arithmetic = process->rates->weight->arithmetic;
  guint32 n = process->rates->n, n_instant = 0;
  if (!pn_scalars_reserve(arithmetic, 3.0 * n, job, error))
    return NULL;
  g_autoptr(PnTangibleChain) tangible = g_new(PnTangibleChain, 1);
  *tangible = (PnTangibleChain){process, process->rates};
  if (!process->instant) {
    tangible->initial = pn_scalars_new(arithmetic, n);
    pn_scalar_set_whole(pn_at(tangible->initial, 0), 1);
    return g_steal_pointer(&tangible);
  }
  tangible->order = g_new(guint32, n);
  if (!order_states(process, tangible->order, &n_instant, job, error))
    return NULL;
  /* A chance that underflows may yet be the only way out of a loop, or be taken at a huge rate. */
  g_autoptr(GError) failure = NULL;
  feclearexcept(FE_UNDERFLOW);
  gboolean done = eliminate(tangible, n_instant, arithmetic, job, &failure);
  if (arithmetic == PN_DOUBLES && fetestexcept(FE_UNDERFLOW))
    done = eliminate(tangible, n_instant, PN_SCALED, job, error);
  else if (!done)
    g_propagate_error(error, g_steal_pointer(&failure));
  return done ? g_steal_pointer(&tangible) : NULL;
}

void pn_tangible_chain_free(PnTangibleChain *tangible) {
  pn_scalars_free(tangible->initial);
  pn_reduction_free(tangible->reduction);
  g_free(tangible->order);
  g_free(tangible);
}

gboolean pn_tangible_chain_get_occupancy(const PnTangibleChain *tangible, const PnScalars *distribution,
                                         PnOccupancy *occupancy, PnJob *job, GError **error) {
  const PnReduction *reduction = tangible->reduction;
  g_autoptr(PnScalars) by_turn = pn_scalars_new(reduction->outflow->arithmetic, reduction->n);
  for (guint32 k = reduction->n_eliminated; k < reduction->n; k++)
    pn_scalar_set(pn_at(by_turn, k), pn_at(distribution, k - reduction->n_eliminated));
  if (!pn_reduction_recover(reduction, by_turn, job, error))
    return FALSE;
  g_autoptr(PnScalars) visits = pn_scalars_new(distribution->arithmetic, reduction->n);
  for (guint32 k = 0; k < reduction->n; k++)
    if (!pn_scalar_narrow(pn_at(visits, tangible->order[k]), pn_at(by_turn, k), error))
      return FALSE;
  *occupancy = pn_occupancy_take(tangible->process, g_steal_pointer(&visits));
  return TRUE;
}
