/* Edges: if k transitions of probability below 1 fit into one step, each subset of them leads to a step of
 * its own, so the marking has 2^k.
 *
 * Events: where all enabled transitions fit into one step and have constant probabilities, a step weighs the
 * odds of its members times the chance that no optional transition fires. Two such markings that differ in
 * that chance therefore share no event. */
#include "explore/pn-forecast.h"

#include "explore/pn-steps-private.h"

struct PnForecast {
  PnSteps *steps;
  guint32 n_states;    /* looked at, or expanded */
  PnGraphSize least;   /* of those */
  GHashTable *chances; /* their hashes, so a collision only lowers the bound */
};

PnForecast *pn_forecast_new(const PnCompiled *net) {
  PnForecast *forecast = g_new0(PnForecast, 1);
  forecast->steps = pn_steps_new(net);
  forecast->chances = g_hash_table_new(NULL, NULL);
  return forecast;
}

void pn_forecast_free(PnForecast *forecast) {
  if (forecast == NULL)
    return;
  pn_steps_free(forecast->steps);
  g_hash_table_unref(forecast->chances);
  g_free(forecast);
}

static gboolean is_sure(const PnSteps *steps, guint position) {
  return !pn_steps_are_immediate(steps) && mpq_cmp_ui(&steps->values[position], 1, 1) == 0;
}

/* Chooses, among the sure transitions or among the others, each that still fits. Returns how many. */
static guint choose_greedily(PnSteps *steps, gboolean sure) {
  guint before = steps->n_chosen;
  for (guint i = 0; i < steps->n_enabled; i++)
    if (is_sure(steps, i) == sure && mpq_sgn(&steps->values[i]) > 0 &&
        pn_steps_fits(steps, steps->enabled[i]))
      pn_steps_choose(steps, steps->enabled[i]);
  return steps->n_chosen - before;
}

static gboolean has_events_of_its_own(PnForecast *forecast) {
  const PnSteps *steps = forecast->steps;
  if (pn_steps_are_immediate(steps) || steps->n_chosen < steps->n_enabled)
    return FALSE;
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr chance = &numbers[0], fires = &numbers[1];
  mpq_set_ui(chance, 1, 1);
  for (guint i = 0; i < steps->n_enabled; i++) {
    if (pn_program_get_constant(steps->net->transitions[steps->enabled[i]].value) == NULL)
      return FALSE;
    if (is_sure(steps, i))
      continue;
    mpq_mul(fires, chance, &steps->values[i]);
    mpq_sub(chance, chance, fires);
  }
  return g_hash_table_add(forecast->chances, GUINT_TO_POINTER(pn_rational_hash(chance)));
}

/* A marking that is at fault, or past the limit on steps, is left for the search to report. */
static void add_marking(PnForecast *forecast, const gint32 *tokens) {
  PnSteps *steps = forecast->steps;
  if (!pn_steps_begin(steps, tokens, NULL, NULL))
    return;
  choose_greedily(steps, TRUE);
  guint n_optional = choose_greedily(steps, FALSE);
  if (n_optional > PN_MAX_OPTIONAL_MEMBERS)
    return;
  guint n_steps = (1u << n_optional) - (pn_steps_are_immediate(steps) ? 1 : 0);
  forecast->least.n_edges += n_steps;
  forecast->least.n_events += has_events_of_its_own(forecast) ? n_steps : 0;
}

gboolean pn_forecast_update(PnForecast *forecast, const PnStore *store, const PnRows *rows,
                            PnGraphSize *least, PnJob *job, GError **error) {
  if (forecast->n_states <= rows->n_states) {
    forecast->n_states = rows->n_states;
    forecast->least.n_edges = rows->n_edges;
  }
  g_autofree gint32 *tokens = g_new(gint32, forecast->steps->net->n_places + 1);
  for (; forecast->n_states < pn_store_get_size(store); forecast->n_states++) {
    if (!pn_job_check(job, error))
      return FALSE;
    pn_store_get_tokens(store, forecast->n_states, tokens);
    add_marking(forecast, tokens);
  }
  *least = forecast->least;
  return TRUE;
}
