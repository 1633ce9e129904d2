#include "analysis/fluid/pn-fluid-chain.h"

#include "analysis/pn-views.h"
#include "equivalence/pn-drifts.h"
#include "markov/steady/pn-long-run.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>
#include <math.h>

#define PLACES_IN_NAME 6
/* Fractions grow with the fill, so they are tried only on a chain that is small or has few edges a state. */
#define MOST_EXACT_STATES 100
#define MOST_EXACT_EDGES_A_STATE 4

static guint64 mix_into_key(guint64 key, double value) {
  guint64 bits;
  value = isnan(value) ? NAN : value + 0.0; /* one NAN, and one zero */
  memcpy(&bits, &value, sizeof bits);
  return pn_mix(pn_mix(key, 1), bits);
}

static gboolean is_tangible(const PnGraph *graph, guint32 state) {
  return !(pn_graph_get_rows(graph)->flags[state] & PN_STATE_VANISHING);
}

/* What every chain of a place is made from. It all belongs to the study. */
typedef struct {
  guint place;
  PnSpace *space;
  PnGraph *view;
  const PnDrifts *drifts; /* of that place alone */
} Source;

static gpointer make_drifts(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const Source *source = data;
  return pn_drifts_new(source->space, source->view, source->place, 1, job, error);
}

static gboolean get_source(Source *source, PnStudy *study, guint place, PnJob *job, GError **error) {
  g_autofree char *key = g_strdup_printf("fluid drifts %u", place);
  *source = (Source){place};
  return (source->view = pn_study_get_view(study, PN_VIEW_TIMED, job, error)) != NULL &&
         (source->space = pn_study_get_space(study, job, error)) != NULL &&
         (source->drifts = pn_study_remember(study, key, make_drifts, source, (GDestroyNotify)pn_drifts_free,
                                             job, error)) != NULL;
}

PnPartition *pn_fluid_lump(PnStudy *study, guint place, const PnDistinction *distinction, PnJob *job,
                           GError **error) {
  Source source;
  if (!get_source(&source, study, place, job, error))
    return NULL;
  guint32 n = pn_graph_get_rows(source.view)->n_states;
  g_autofree guint64 *keys = g_new(guint64, n);
  g_autofree gint32 *tokens = g_new(gint32, pn_space_get_net(source.space)->n_places + 1);
  g_autofree double *values = g_new(double, distinction != NULL ? distinction->n_values + 1 : 1);
  for (guint32 state = 0; state < n; state++) {
    keys[state] = source.drifts->profile[state];
    if (distinction == NULL || !is_tangible(source.view, state))
      continue;
    pn_space_get_tokens(source.space, pn_graph_get_origin(source.view, state), tokens);
    if (!pn_job_check(job, error) || !distinction->find(tokens, values, distinction->data, error))
      return NULL;
    for (guint k = 0; k < distinction->n_values; k++)
      keys[state] = mix_into_key(keys[state], values[k]);
  }
  return pn_refine(source.view, keys, PN_REFINE_LUMPING, job, error);
}

void pn_fluid_chain_free(PnFluidChain *chain) {
  g_clear_pointer(&chain->matrix, pn_chain_matrix_free);
  g_clear_pointer(&chain->graph, pn_graph_unref);
  g_free(chain->marking);
  g_free(chain->size);
  g_free(chain->drift);
  g_free(chain);
}

static void describe_rows(PnFluidChain *chain, const Source *source, const PnPartition *partition) {
  g_autofree guint32 *sizes = g_new0(guint32, partition != NULL ? partition->n_classes : 0);
  for (guint32 state = 0; partition != NULL && state < partition->n_states; state++)
    sizes[partition->class_of[state]]++;
  chain->n_rows = chain->matrix->matrix->n;
  chain->marking = g_new(guint32, chain->n_rows);
  chain->size = g_new(guint32, chain->n_rows);
  chain->drift = g_new(double, chain->n_rows);
  g_autofree double *drifts = g_new(double, source->drifts->n_profiles);
  for (guint32 profile = 0; profile < source->drifts->n_profiles; profile++)
    drifts[profile] = pn_rational_to_double(&source->drifts->values[profile]);
  for (guint32 row = 0; row < chain->n_rows; row++) {
    guint32 state = chain->matrix->state[row],
            first = partition != NULL ? partition->first_state[state] : state;
    chain->marking[row] = pn_graph_get_origin(source->view, first);
    chain->drift[row] = drifts[source->drifts->profile[first]];
    chain->n_markings += chain->size[row] = partition != NULL ? sizes[state] : 1;
  }
}

static gboolean average_drift(const PnFluidChain *chain, const PnLongRun *run, guint32 closed, double *mean,
                              GError **error) {
  const PnCompiled *net = pn_space_get_net(chain->space);
  g_autofree gint32 *tokens = g_new(gint32, net->n_places + 1);
  g_autoptr(PnRationals) numbers = pn_rationals_new(3);
  mpq_ptr sum = &numbers[0], weight = &numbers[1], drift = &numbers[2];
  for (guint32 row = 0; row < chain->n_rows; row++) {
    guint32 state = chain->matrix->state[row];
    if (run->class_of[state] != closed)
      continue;
    pn_space_get_tokens(chain->space, chain->marking[row], tokens);
    if (!pn_firing_get_exact_drift(net, chain->place, tokens, drift, error))
      return FALSE;
    mpq_srcptr probability = &run->occupancy.probability->exact[state];
    mpq_mul(drift, drift, probability);
    mpq_add(sum, sum, drift);
    mpq_add(weight, weight, probability);
  }
  mpq_div(sum, sum, weight);
  *mean = pn_rational_to_double(sum);
  return TRUE;
}

static gboolean find_exact_drift(guint32 row, double *drift, gpointer data, PnJob *job, GError **error) {
  const PnFluidChain *chain = data;
  *drift = NAN;
  if (chain->n_rows > MOST_EXACT_STATES &&
      chain->model.generator->first[chain->n_rows] > (gsize)MOST_EXACT_EDGES_A_STATE * chain->n_rows)
    return TRUE;
  PnChain exact = {chain->graph, PN_CLOCK_RATES, pn_space_get_net(chain->space)};
  g_autoptr(PnProcess) process = pn_process_new(&exact, PN_FRACTIONS, job, NULL);
  g_autoptr(PnLongRun) run = process != NULL ? pn_long_run_of_process(process, job, NULL) : NULL;
  if (run == NULL)
    return pn_job_check(job, error);
  return average_drift(chain, run, run->class_of[chain->matrix->state[row]], drift, error);
}

PnFluidChain *pn_fluid_chain_new(PnStudy *study, guint place, const PnPartition *partition, PnJob *job,
                                 GError **error) {
  Source source;
  if (!get_source(&source, study, place, job, error))
    return NULL;
  const PnCompiled *net = pn_space_get_net(source.space);
  g_autoptr(PnFluidChain) chain = g_new0(PnFluidChain, 1);
  chain->space = source.space;
  chain->place = place;
  chain->graph = partition != NULL
                     ? pn_partition_quotient(partition, source.view, PN_REFINE_LUMPING, job, error)
                     : pn_graph_ref(source.view);
  if (chain->graph == NULL || (chain->matrix = pn_chain_matrix_new(
                                   &(PnChain){chain->graph, PN_CLOCK_RATES, net}, job, error)) == NULL)
    return NULL;
  describe_rows(chain, &source, partition);
  chain->model = (PnFluidModel){
      .generator = chain->matrix->matrix,
      .initial = chain->matrix->initial,
      .drift = chain->drift,
      .capacity = net->fluid_places[place].capacity,
      .place = net->fluid_places[place].name,
      .find_exact_drift = find_exact_drift,
      .data = chain,
  };
  return g_steal_pointer(&chain);
}

char *pn_fluid_chain_describe(const PnFluidChain *chain, guint32 row) {
  g_autofree char *marking = pn_space_describe(chain->space, chain->marking[row], PLACES_IN_NAME);
  guint32 more = chain->size[row] - 1;
  if (more == 0)
    return g_steal_pointer(&marking);
  return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", more), marking, more);
}

typedef struct {
  guint place;
  gboolean lumped;
} Choice;

static gpointer make_chain(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const Choice *choice = data;
  g_autoptr(PnPartition) partition = NULL;
  if (choice->lumped && (partition = pn_fluid_lump(study, choice->place, NULL, job, error)) == NULL)
    return NULL;
  return pn_fluid_chain_new(study, choice->place, partition, job, error);
}

const PnFluidChain *pn_study_get_fluid_chain(PnStudy *study, guint place, gboolean lumped, PnJob *job,
                                             GError **error) {
  g_autofree char *key = g_strdup_printf("fluid chain %u %d", place, lumped);
  return pn_study_remember(study, key, make_chain, &(Choice){place, lumped},
                           (GDestroyNotify)pn_fluid_chain_free, job, error);
}

static gpointer make_stationary(PnStudy *study, gconstpointer chain, PnJob *job, GError **error) {
  return pn_level_new_stationary(&((const PnFluidChain *)chain)->model, job, error);
}

gboolean pn_fluid_solve(PnFluidSolution *solution, PnStudy *study, const PnFluidChain *chain,
                        PnFluidMoment moment, PnJob *job, GError **error) {
  *solution = (PnFluidSolution){chain, moment};
  if (isfinite(moment.time)) {
    solution->level = solution->owned =
        pn_level_new_transient(&chain->model, moment.time, moment.tolerance, job, error);
    return solution->level != NULL;
  }
  const PnFluidChain *coarsest = pn_study_get_fluid_chain(study, chain->place, TRUE, job, error);
  if (coarsest == NULL)
    return FALSE;
  /* Every chain lies between the coarsest and the finest, so if it has as many rows, it has the same. */
  if (chain->n_rows == coarsest->n_rows || chain->n_rows == chain->n_markings) {
    g_autofree char *key = g_strdup_printf("fluid level %u %u", chain->place, chain->n_rows);
    solution->level =
        pn_study_remember(study, key, make_stationary, chain, (GDestroyNotify)pn_level_free, job, error);
  } else {
    solution->level = solution->owned = make_stationary(study, chain, job, error);
  }
  return solution->level != NULL;
}

void pn_fluid_solution_clear(PnFluidSolution *solution) {
  g_clear_pointer(&solution->owned, pn_level_free);
}
