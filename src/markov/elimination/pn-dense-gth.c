#include "markov/elimination/pn-dense-gth.h"

#include "markov/pn-blas.h"

#define SMALL_FRONT 24
#define PANEL 96
#define LEAF_PANEL 8
#define ROWS_PER_PART 192

/* Finished pivots, from `begin` up to `end`, and the rows below them up to `bottom`. */
typedef struct {
  double *front;
  gsize size, begin, end, bottom;
  PnJob *job;
} Update;

/* Eliminates the pivots from `begin` up to `end` in the rows above `bottom`, and returns where it stopped. */
static gsize eliminate_plainly(double *front, gsize size, gsize begin, gsize end, gsize bottom) {
  for (gsize k = begin; k < end; k++) {
    double *pivot = &front[k * size], outflow = 0;
    for (gsize j = k + 1; j < size; j++)
      outflow += pivot[j];
    if (!(outflow >= PN_LEAST_OUTFLOW))
      return k;
    pivot[k] = outflow;
    double inverse = 1 / outflow;
    for (gsize j = k + 1; j < size; j++)
      pivot[j] *= inverse;
    for (gsize i = k + 1; i < bottom; i++) {
      double *row = &front[i * size], entering = row[k];
      if (entering != 0)
        for (gsize j = k + 1; j < size; j++)
          row[j] += entering * pivot[j];
    }
  }
  return end;
}

static void negate_triangle(double *front, gsize size, gsize begin, gsize end) {
  for (gsize i = begin; i < end; i++)
    for (gsize j = i + 1; j < end; j++)
      front[i * size + j] = -front[i * size + j];
}

static void update_part(guint part, guint member, gpointer data) {
  const Update *update = data;
  gsize size = update->size, begin = update->begin, end = update->end,
        top = end + (gsize)part * ROWS_PER_PART;
  int rows = (int)MIN(ROWS_PER_PART, update->bottom - top), pivots = (int)(end - begin), stride = (int)size;
  const double *panel = &update->front[begin * size];
  double *below = &update->front[top * size];
  if (!pn_job_check(update->job, NULL))
    return;
  cblas_dtrsm(CblasRowMajor, CblasRight, CblasUpper, CblasNoTrans, CblasUnit, rows, pivots, 1, panel + begin,
              stride, below + begin, stride);
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, (int)(size - end), pivots, 1, below + begin,
              stride, panel + end, stride, 1, below + end, stride);
}

/* The triangular solution subtracts only negated probabilities, so it too is a sum of positive terms. */
static void update_rows(Update *update, PnTeam *team) {
  guint n_parts = (update->bottom - update->end + ROWS_PER_PART - 1) / ROWS_PER_PART;
  negate_triangle(update->front, update->size, update->begin, update->end);
  if (team)
    pn_team_run(team, n_parts, update_part, update);
  for (guint part = 0; !team && part < n_parts; part++)
    update_part(part, 0, update);
  negate_triangle(update->front, update->size, update->begin, update->end);
}

/* Eliminates pivots in their own rows only. */
static gsize eliminate_panel(double *front, gsize size, gsize begin, gsize end) {
  if (end - begin <= LEAF_PANEL)
    return eliminate_plainly(front, size, begin, end, end);
  gsize middle = (begin + end) / 2, reached = eliminate_panel(front, size, begin, middle);
  if (reached < middle)
    return reached;
  update_rows(&(Update){front, size, begin, middle, end}, NULL);
  return eliminate_panel(front, size, middle, end);
}

gboolean pn_dense_gth_eliminate(double *front, gsize size, gsize n_pivots, gsize *n_done, PnTeam *team,
                                PnJob *job, GError **error) {
  *n_done = size <= SMALL_FRONT ? eliminate_plainly(front, size, 0, n_pivots, size) : 0;
  if (size > SMALL_FRONT && !pn_blas_reserve(job, error))
    return FALSE;
  while (size > SMALL_FRONT && *n_done < n_pivots) {
    gsize begin = *n_done, end = MIN(begin + PANEL, n_pivots);
    *n_done = eliminate_panel(front, size, begin, end);
    if (*n_done < end)
      break;
    update_rows(&(Update){front, size, begin, end, size, job}, team);
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}
