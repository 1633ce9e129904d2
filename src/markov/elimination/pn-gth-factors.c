#include "markov/elimination/pn-gth-factors.h"

#include "base/pn-memory.h"
#include "base/pn-order.h"
#include "markov/elimination/pn-dense-gth.h"
#include "markov/elimination/pn-ordering.h"

#include <glib/gi18n.h>

/* What remains of a front. It waits in the list of its first state. */
typedef struct Remainder {
  struct Remainder *next;
  guint32 size;
  gsize states; /* in PnGthFactors.states */
  double weights[];
} Remainder;

/* An edge, kept with the earlier of its ends. */
typedef struct {
  guint32 source, target;
  double weight;
} Edge;

typedef struct {
  PnGthFactors *factors;
  guint32 n;
  gboolean keep_rows;
  guint32 *first_edge;
  Edge *edges;
  Remainder **waiting; /* by state */
  guint32 *slot;       /* by state: its place in the front, or PN_NO_STATE */
  guint32 *members, size;
  double *front;
  gsize front_room, n_states, states_room, n_numbers, numbers_room;
} Work;

static void work_clear(Work *work) {
  for (guint32 k = 0; k < work->n; k++)
    for (Remainder *next, *remainder = work->waiting[k]; remainder; remainder = next) {
      next = remainder->next;
      g_free(remainder);
    }
  g_free(work->first_edge);
  pn_block_free(work->edges);
  g_free(work->waiting);
  g_free(work->slot);
  g_free(work->members);
  pn_block_free(work->front);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

static void sort_edges(Work *work, const PnRates *rates, const guint32 *order, double scale) {
  g_autofree guint32 *turn = pn_ordering_invert(order, rates->n);
  guint32 *starts = work->first_edge = g_new0(guint32, (gsize)rates->n + 2);
  work->edges = pn_block_new(rates->first[rates->n] * sizeof(Edge));
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++)
      starts[MIN(turn[s], turn[rates->target[e]]) + 2]++;
  for (guint32 k = 2; k <= rates->n; k++)
    starts[k] += starts[k - 1];
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++) {
      Edge edge = {turn[s], turn[rates->target[e]], pn_scalar_to_double(pn_rates_weight(rates, e))};
      work->factors->underflows |= edge.weight * MIN(scale, 1) < PN_LEAST_WEIGHT;
      edge.weight *= scale;
      work->edges[starts[MIN(edge.source, edge.target) + 1]++] = edge;
    }
}

static void admit(Work *work, guint32 state) {
  if (work->slot[state] == PN_NO_STATE) {
    work->slot[state] = work->size;
    work->members[work->size++] = state;
  }
}

static void admit_neighbours(Work *work, guint32 pivot) {
  for (guint32 e = work->first_edge[pivot]; e < work->first_edge[pivot + 1]; e++)
    admit(work, MAX(work->edges[e].source, work->edges[e].target));
  for (const Remainder *remainder = work->waiting[pivot]; remainder; remainder = remainder->next)
    for (guint32 i = 0; i < remainder->size; i++)
      admit(work, work->factors->states[remainder->states + i]);
}

static void shrink(Work *work, guint32 size) {
  while (work->size > size)
    work->slot[work->members[--work->size]] = PN_NO_STATE;
}

/* Takes in further pivots while they add few zeros, and returns the number of pivots. */
static guint32 gather_front(Work *work, guint32 begin) {
  admit(work, begin);
  admit_neighbours(work, begin);
  guint32 end = begin + 1;
  for (gsize zeros = 0; end < work->n - 1 && work->slot[end] != PN_NO_STATE; end++) {
    guint32 before = work->size;
    admit_neighbours(work, end);
    zeros += (gsize)(work->size - before) * (end - begin);
    if (zeros > 4 + (gsize)before * (end - begin) / 8) {
      shrink(work, before);
      break;
    }
  }
  qsort(work->members, work->size, sizeof(guint32), pn_compare_uint32);
  for (guint32 i = 0; i < work->size; i++)
    work->slot[work->members[i]] = i;
  return end - begin;
}

static void assemble(Work *work, guint32 pivot) {
  gsize size = work->size;
  for (guint32 e = work->first_edge[pivot]; e < work->first_edge[pivot + 1]; e++)
    work->front[work->slot[work->edges[e].source] * size + work->slot[work->edges[e].target]] +=
        work->edges[e].weight;
  while (work->waiting[pivot]) {
    g_autofree Remainder *remainder = work->waiting[pivot];
    const guint32 *states = &work->factors->states[remainder->states];
    const double *weight = remainder->weights;
    for (guint32 i = 0; i < remainder->size; i++) {
      double *row = &work->front[work->slot[states[i]] * size];
      for (guint32 j = 0; j < remainder->size; j++)
        row[work->slot[states[j]]] += *weight++;
    }
    work->waiting[pivot] = remainder->next;
  }
}

static gboolean make_room(gpointer *block, gsize *room, gsize needed, gsize item, PnJob *job,
                          GError **error) {
  if (needed <= *room)
    return TRUE;
  gsize wanted = needed + needed / 4 + 256;
  if (!pn_solver_reserve(job, (double)((wanted - *room) * item), error))
    return FALSE;
  *block = pn_block_resize(*block, wanted * item);
  *room = wanted;
  return TRUE;
}

static gboolean make_room_for_front(Work *work, gsize n_pivots, PnJob *job, GError **error) {
  gsize size = work->size, numbers = n_pivots * size * (work->keep_rows ? 2 : 1);
  return make_room((gpointer *)&work->front, &work->front_room, size * size, sizeof(double), job, error) &&
         make_room((gpointer *)&work->factors->states, &work->states_room, work->n_states + size,
                   sizeof(guint32), job, error) &&
         make_room((gpointer *)&work->factors->numbers, &work->numbers_room, work->n_numbers + numbers,
                   sizeof(double), job, error) &&
         pn_solver_reserve(job, 8.0 * (double)(size * size), error);
}

/* Elimination multiplies each weight into a pivot by each probability out of it, and nothing else. */
static double find_least_product(const double *front, gsize size, gsize pivot) {
  double weight = 1, probability = 1;
  for (gsize i = pivot + 1; i < size; i++) {
    double in = front[i * size + pivot], out = front[pivot * size + i];
    weight = in > 0 && in < weight ? in : weight;
    probability = out > 0 && out < probability ? out : probability;
  }
  return weight * probability;
}

static void store_front(Work *work, guint32 n_pivots) {
  PnGthFactors *factors = work->factors;
  gsize size = work->size, left = size - n_pivots;
  PnFrontalMatrix front = {n_pivots, work->size, work->n_states, work->n_numbers};
  g_array_append_val(factors->fronts, front);
  memcpy(&factors->states[work->n_states], work->members, size * sizeof(guint32));
  work->n_states += size;
  for (gsize k = 0; k < n_pivots; k++) {
    factors->underflows = factors->underflows || find_least_product(work->front, size, k) < PN_LEAST_WEIGHT;
    factors->multiplications += (double)(size - k) * (double)(size - k);
    for (gsize i = k; i < size; i++)
      factors->numbers[work->n_numbers++] = work->front[i * size + k];
    for (gsize j = k + 1; work->keep_rows && j < size; j++)
      factors->numbers[work->n_numbers++] = work->front[k * size + j];
  }
  if (left <= 1)
    return;
  Remainder *remainder = g_malloc(sizeof(Remainder) + left * left * sizeof(double));
  Remainder **list = &work->waiting[work->members[n_pivots]];
  *remainder = (Remainder){*list, left, front.states + n_pivots};
  for (gsize i = 0; i < left; i++)
    memcpy(&remainder->weights[i * left], &work->front[(n_pivots + i) * size + n_pivots],
           left * sizeof(double));
  *list = remainder;
}

PnGthFactors *pn_gth_factors_new(const PnRates *rates, const guint32 *order, double scale, gboolean keep_rows,
                                 PnJob *job, GError **error) {
  guint32 n = rates->n;
  if (!pn_solver_reserve(job, 16.0 * rates->first[n] + 48.0 * n, error))
    return NULL;
  g_autoptr(PnGthFactors) factors = g_new(PnGthFactors, 1);
  *factors = (PnGthFactors){g_array_new(FALSE, FALSE, sizeof(PnFrontalMatrix)), .stuck = PN_NO_STATE};
  g_auto(Work) work = {factors,
                       n,
                       keep_rows,
                       .waiting = g_new0(Remainder *, n),
                       .slot = g_new(guint32, n),
                       .members = g_new(guint32, n)};
  memset(work.slot, 0xff, n * sizeof(guint32));
  sort_edges(&work, rates, order, scale);
  g_autoptr(PnTeam) team = pn_solver_team_new(job);
  for (guint32 begin = 0, n_pivots; begin < n - 1; begin += n_pivots) {
    n_pivots = gather_front(&work, begin);
    if (!make_room_for_front(&work, n_pivots, job, error) ||
        ((work.size > 64 || factors->fronts->len % 1024 == 1023) &&
         !pn_job_progress(job, (double)begin / n, error, _("Eliminating states"))))
      return NULL;
    memset(work.front, 0, (gsize)work.size * work.size * sizeof(double));
    for (guint32 k = 0; k < n_pivots; k++)
      assemble(&work, begin + k);
    gsize n_done;
    if (!pn_dense_gth_eliminate(work.front, work.size, n_pivots, &n_done, team, job, error))
      return NULL;
    if (n_done < n_pivots) {
      factors->stuck = begin + n_done;
      break;
    }
    store_front(&work, n_pivots);
    shrink(&work, 0);
  }
  return g_steal_pointer(&factors);
}

void pn_gth_factors_free(PnGthFactors *factors) {
  if (!factors)
    return;
  g_array_unref(factors->fronts);
  pn_block_free(factors->states);
  pn_block_free(factors->numbers);
  g_free(factors);
}
