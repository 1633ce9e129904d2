#include "markov/steady/pn-absorption.h"

#include "markov/steady/pn-stationary.h"

static gboolean fits_doubles(const PnScalars *entering, const guint32 *members, guint32 size) {
  for (guint32 i = 0; entering && entering->arithmetic == PN_SCALED && i < size; i++)
    if (entering->scaled[members[i]].digits != 0 &&
        pn_scaled_to_double(entering->scaled[members[i]]) < PN_LEAST_WEIGHT)
      return FALSE;
  return TRUE;
}

PnRates *pn_rates_of_component(const PnRates *rates, const PnComponents *components, guint32 component,
                               const PnScalars *entering, guint32 *local, PnJob *job, GError **error) {
  const guint32 *members = &components->members[components->first[component]];
  guint32 size = components->first[component + 1] - components->first[component], shift = entering != NULL;
  g_autoptr(PnRates) part = pn_rates_new(
      fits_doubles(entering, members, size) ? rates->weight->arithmetic : PN_SCALED, size + shift);
  for (guint32 i = 0; i < size; i++) {
    local[members[i]] = i + shift;
    if (entering && !pn_scalar_is_zero(pn_at(entering, members[i])))
      pn_scalar_narrow(pn_rates_append(part, i + shift), pn_at(entering, members[i]), NULL);
  }
  if (entering && !pn_rates_end_row(part, job, error))
    return NULL;
  for (guint32 i = 0; i < size; i++) {
    for (guint32 e = rates->first[members[i]]; e < rates->first[members[i] + 1]; e++) {
      guint32 t = rates->target[e];
      if (t != members[i])
        pn_scalar_set(pn_rates_append(part, components->component_of[t] == component ? local[t] : 0),
                      pn_rates_weight(rates, e));
    }
    if (!pn_rates_end_row(part, job, error))
      return NULL;
  }
  return g_steal_pointer(&part);
}

typedef struct {
  const PnRates *rates;
  const PnComponents *components;
  PnScalars *mass;
  PnScalar total;
  guint32 *local;
  PnAccuracy *accuracy;
  PnAbsorptionDoubt *doubt;
} Absorption;

/* The share `unseen` of the time in a component may be wrong, and so may what leaves it during that time. */
static void add_doubt(const Absorption *absorption, const PnScalars *time, double unseen,
                      double fastest_exit) {
  PnScaled sum = {0};
  for (gsize i = 0; i < time->n; i++)
    sum = pn_scaled_add(sum, pn_scalar_to_scaled(pn_at(time, i)));
  PnScaled stay = pn_scaled_divide(sum, pn_scalar_to_scaled(pn_at(time, 0)));
  PnScaled own =
      pn_scaled_multiply(pn_scaled_multiply(stay, *absorption->total.scaled), pn_scaled(unseen, 0));
  PnAbsorptionDoubt *doubt = absorption->doubt;
  doubt->time +=
      pn_scaled_to_double(pn_scaled_add(own, pn_scaled_multiply(stay, pn_scaled(doubt->chance, 0))));
  doubt->chance += pn_scaled_to_double(pn_scaled_multiply(own, pn_scaled(fastest_exit, 0)));
}

static gboolean pass_through_component(const Absorption *absorption, guint32 component, PnJob *job,
                                       GError **error) {
  const PnComponents *components = absorption->components;
  const PnRates *rates = absorption->rates;
  const guint32 *members = &components->members[components->first[component]];
  guint32 size = components->first[component + 1] - components->first[component];
  pn_scalar_set_whole(absorption->total, 0);
  for (guint32 i = 0; i < size; i++)
    pn_scalar_add(absorption->total, pn_at(absorption->mass, members[i]));
  if (pn_scalar_is_zero(absorption->total))
    return TRUE;
  for (guint32 i = 0; i < size; i++)
    pn_scalar_divide(pn_at(absorption->mass, members[i]), absorption->total);
  g_autoptr(PnRates) part =
      pn_rates_of_component(rates, components, component, absorption->mass, absorption->local, job, error);
  PnAccuracy own;
  g_autoptr(PnScalars) time = part ? pn_stationary_solve(part, 0, &own, job, error) : NULL;
  if (!time)
    return FALSE;
  double fastest_exit = 0;
  for (guint32 i = 0; i < size; i++) {
    PnScalar spent = pn_at(absorption->mass, members[i]);
    pn_scalar_set(spent, pn_at(time, i + 1));
    pn_scalar_divide(spent, pn_at(time, 0));
    pn_scalar_multiply(spent, absorption->total);
    for (guint32 e = rates->first[members[i]]; e < rates->first[members[i] + 1]; e++)
      if (components->component_of[rates->target[e]] != component) {
        pn_scalar_add_product(pn_at(absorption->mass, rates->target[e]), spent, pn_rates_weight(rates, e));
        fastest_exit = own.unseen > 0 ? fmax(fastest_exit, pn_rates_real(rates, e)) : 0;
      }
  }
  if (own.unseen > 0 || absorption->doubt->chance > 0)
    add_doubt(absorption, time, own.unseen, fastest_exit);
  own.unseen = absorption->doubt->chance;
  pn_accuracy_merge(absorption->accuracy, &own);
  return TRUE;
}

gboolean pn_absorption_solve(const PnRates *rates, const PnComponents *components, PnScalars *mass,
                             PnAbsorptionDoubt *doubt, PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_autofree guint32 *local = g_new(guint32, rates->n);
  g_autoptr(PnScalars) total = pn_scalars_new(mass->arithmetic, 1);
  Absorption absorption = {rates, components, mass, pn_at(total, 0), local, accuracy, doubt};
  double work = 0;
  accuracy->methods |= mass->arithmetic == PN_FRACTIONS ? PN_METHOD_EXACT : PN_METHOD_ELIMINATION;
  for (guint32 c = components->n_components; c-- > 0;) {
    guint32 s = components->members[components->first[c]];
    if (components->closed[c])
      continue;
    if (components->first[c + 1] - components->first[c] == 1) {
      pn_rates_sum_row(rates, s, FALSE, absorption.total);
      pn_scalar_divide(pn_at(mass, s), absorption.total);
      pn_rates_spread(rates, s, pn_at(mass, s), mass);
      doubt->time += doubt->chance > 0 ? doubt->chance / pn_scalar_to_double(absorption.total) : 0;
    } else if (!pass_through_component(&absorption, c, job, error) || !pn_job_check(job, error)) {
      return FALSE;
    }
    if (!pn_scalar_charge(pn_at(mass, s), rates->first[s + 1] - rates->first[s], &work, job, error))
      return FALSE;
  }
  return TRUE;
}
