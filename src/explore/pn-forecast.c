/* Edges: if k transitions of probability below 1 fit into one step, each subset of them leads to a step of
 * its own, so the marking has 2^k.
 *
 * Events: where all enabled transitions fit into one step and have constant probabilities, a step weighs the
 * odds of its members times the chance that no optional transition fires. Two such markings that differ in
 * that chance therefore share no event. */
#include "explore/pn-forecast.h"

#include "semantics/pn-contest.h"

struct PnForecast {
  PnContest contest;
  guint32 n_states;    /* looked at, or expanded */
  PnGraphSize least;   /* of those */
  GHashTable *chances; /* their hashes, so a collision only lowers the bound */
};

PnForecast *pn_forecast_new(const PnCompiled *net) {
  PnForecast *forecast = g_new0(PnForecast, 1);
  pn_contest_init(&forecast->contest, net);
  forecast->chances = g_hash_table_new(NULL, NULL);
  return forecast;
}

void pn_forecast_free(PnForecast *forecast) {
  if (forecast == NULL)
    return;
  pn_contest_clear(&forecast->contest);
  g_hash_table_unref(forecast->chances);
  g_free(forecast);
}

static gboolean is_sure(const PnContest *contest, guint position) {
  return !contest->immediate && mpq_cmp_ui(&contest->values[position], 1, 1) == 0;
}

/* Chooses, among the sure transitions or among the others, each that still fits. Returns how many. */
static guint choose_greedily(PnContest *contest, gboolean sure) {
  guint before = contest->n_chosen;
  for (guint i = 0; i < contest->n_enabled; i++)
    if (is_sure(contest, i) == sure && mpq_sgn(&contest->values[i]) > 0 &&
        pn_contest_fits(contest, contest->enabled[i]))
      pn_contest_choose(contest, contest->enabled[i]);
  return contest->n_chosen - before;
}

static gboolean has_events_of_its_own(PnForecast *forecast) {
  const PnContest *contest = &forecast->contest;
  if (contest->immediate || contest->n_chosen < contest->n_enabled)
    return FALSE;
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr chance = &numbers[0], fires = &numbers[1];
  mpq_set_ui(chance, 1, 1);
  for (guint i = 0; i < contest->n_enabled; i++) {
    if (pn_program_get_constant(contest->net->transitions[contest->enabled[i]].value.program) == NULL)
      return FALSE;
    if (is_sure(contest, i))
      continue;
    mpq_mul(fires, chance, &contest->values[i]);
    mpq_sub(chance, chance, fires);
  }
  return g_hash_table_add(forecast->chances, GUINT_TO_POINTER(pn_rational_hash(chance)));
}

/* A marking that is at fault, or past the limit on steps, is left for the search to report. */
static void add_marking(PnForecast *forecast, const gint32 *tokens) {
  PnContest *contest = &forecast->contest;
  if (!pn_contest_begin(contest, tokens, NULL, NULL))
    return;
  choose_greedily(contest, TRUE);
  guint n_optional = choose_greedily(contest, FALSE);
  if (n_optional > PN_MAX_OPTIONAL_MEMBERS)
    return;
  guint n_steps = (1u << n_optional) - (contest->immediate ? 1 : 0);
  forecast->least.n_edges += n_steps;
  forecast->least.n_events += has_events_of_its_own(forecast) ? n_steps : 0;
}

gboolean pn_forecast_update(PnForecast *forecast, const PnStore *store, const PnRows *rows,
                            PnGraphSize *least, PnJob *job, GError **error) {
  if (forecast->n_states <= rows->n_states) {
    forecast->n_states = rows->n_states;
    forecast->least.n_edges = rows->n_edges;
  }
  g_autofree gint32 *tokens = g_new(gint32, forecast->contest.net->n_places + 1);
  for (; forecast->n_states < pn_store_get_size(store); forecast->n_states++) {
    if (!pn_job_check(job, error))
      return FALSE;
    pn_store_get_vector(store, forecast->n_states, tokens);
    add_marking(forecast, tokens);
  }
  *least = forecast->least;
  return TRUE;
}
