#include "markov/transient/pn-powers.h"

#define SLICES_PER_CHECK (512 * PN_SLICES_PER_PART)

typedef struct {
  const PnPowers *powers;
  guint32 begin, end;
  double weight;
  double *sum;
} Task;

static void find_lowest(PnPowers *powers) {
  const PnEllpack *matrix = powers->matrix;
  guint32 least = G_MAXUINT32;
  powers->lowest = g_new(guint32, matrix->n_slices);
  for (guint32 slice = matrix->n_slices; slice-- > 0;) {
    least = MIN(least, slice * PN_LANES << matrix->code_bits);
    for (guint32 at = matrix->first[slice]; at < matrix->first[slice + 1]; at++)
      least = MIN(least, matrix->entry[at]);
    powers->lowest[slice] = least >> matrix->code_bits;
  }
}

PnPowers *pn_powers_new(const PnTransientProblem *problem, PnJob *job, GError **error) {
  g_autoptr(PnPowers) powers = g_new0(PnPowers, 1);
  powers->problem = problem;
  if (!(powers->matrix = pn_ellpack_new(problem->rates, job, error)) ||
      !pn_scalars_reserve(PN_DOUBLES, 3.0 * problem->rates->n, job, error))
    return NULL;
  powers->team = pn_solver_team_new(job);
  powers->now = pn_powers_arrange(powers, problem->initial);
  powers->next = pn_scalars_new(PN_DOUBLES, powers->matrix->length);
  powers->staying = pn_scalars_new(PN_DOUBLES, powers->matrix->length);
  for (guint32 s = 0; s < problem->rates->n; s++) {
    guint32 position = powers->matrix->position[s];
    powers->staying->real[position] = pn_transient_problem_get_staying(problem, s);
    if (problem->initial[s] > 0)
      powers->n_active = MAX(powers->n_active, position / PN_LANES + 1);
  }
  find_lowest(powers);
  return g_steal_pointer(&powers);
}

void pn_powers_free(PnPowers *powers) {
  if (!powers)
    return;
  pn_ellpack_free(powers->matrix);
  pn_team_free(powers->team);
  pn_scalars_free(powers->now);
  pn_scalars_free(powers->next);
  pn_scalars_free(powers->staying);
  g_free(powers->lowest);
  g_free(powers);
}

static void step_part(guint part, guint member, gpointer data) {
  const Task *task = data;
  const PnPowers *powers = task->powers;
  guint32 begin = task->begin + part * PN_SLICES_PER_PART;
  pn_ellpack_step(powers->matrix, begin, MIN(begin + PN_SLICES_PER_PART, task->end),
                  1 / powers->problem->speed, powers->staying->real, powers->now->real, powers->next->real);
}

gboolean pn_powers_step(PnPowers *powers, PnJob *job, GError **error) {
  gsize top = (gsize)powers->n_active * PN_LANES - 1;
  while (top > 0 && powers->now->real[top] == 0)
    top--;
  while (powers->n_active < powers->matrix->n_slices && powers->lowest[powers->n_active] <= top)
    powers->n_active++;
  for (Task task = {powers}; task.begin < powers->n_active; task.begin = task.end) {
    task.end = MIN(task.begin + SLICES_PER_CHECK, powers->n_active);
    pn_team_run(powers->team, pn_ellpack_count_parts(task.end - task.begin), step_part, &task);
    if (!pn_job_check(job, error))
      return FALSE;
  }
  PnScalars *before = powers->now;
  powers->now = powers->next;
  powers->next = before;
  powers->steps++;
  powers->work +=
      pn_powers_estimate_step((double)powers->n_active * PN_LANES, powers->matrix->first[powers->n_active]);
  return TRUE;
}

static void accumulate_part(guint part, guint member, gpointer data) {
  const Task *task = data;
  gsize begin = (gsize)part * PN_SLICES_PER_PART, end = MIN(begin + PN_SLICES_PER_PART, task->end);
  const double *restrict now = task->powers->now->real, weight = task->weight;
  double *restrict sum = task->sum;
  for (gsize i = begin * PN_LANES; i < end * PN_LANES; i++)
    sum[i] += weight * now[i];
}

void pn_powers_accumulate(const PnPowers *powers, double weight, PnScalars *sum) {
  Task task = {powers, 0, powers->n_active, weight, sum->real};
  pn_team_run(powers->team, pn_ellpack_count_parts(task.end), accumulate_part, &task);
}

PnScalars *pn_powers_arrange(const PnPowers *powers, const double *by_state) {
  PnScalars *arranged = pn_scalars_new(PN_DOUBLES, powers->matrix->length);
  for (guint32 s = 0; s < powers->problem->rates->n; s++)
    arranged->real[powers->matrix->position[s]] = by_state[s];
  return arranged;
}

void pn_powers_restore(const PnPowers *powers, const PnScalars *arranged, double *by_state) {
  for (guint32 s = 0; s < powers->problem->rates->n; s++)
    by_state[s] = arranged->real[powers->matrix->position[s]];
}
