#include "analysis/chains/sweep/pn-line-search.h"

#include <gsl/gsl_min.h>
#include <math.h>

#define TOLERANCE 2e-7
#define RESOLUTION 7e-8 /* relative; GSL takes no shorter steps */
#define MOST_STEPS 100
#define WALL 1e100 /* GSL wants finite values */

typedef struct {
  PnLineFunc func;
  gpointer data;
} Line;

static double evaluate(double x, void *data) {
  const Line *line = data;
  double value = line->func(x, line->data);
  return CLAMP(value, -WALL, WALL);
}

/* The ends count as walls, since they may be as low as the point between them. */
static double refine(Line *line, double low, double high, double x, double value, double tolerance) {
  gsl_function function = {evaluate, line};
  gsl_min_fminimizer *search = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
  int status = gsl_min_fminimizer_set_with_values(search, &function, x, value, low, 2 * WALL, high, 2 * WALL);
  for (guint step = 0; status == 0 && step < MOST_STEPS; step++) {
    status = gsl_min_fminimizer_iterate(search);
    value = MIN(value, search->f_minimum);
    if (search->x_upper - search->x_lower <= tolerance + RESOLUTION * fabs(search->x_minimum))
      break;
  }
  gsl_min_fminimizer_free(search);
  return value;
}

static guint walk_downhill(Line *line, const double *grid, guint n, guint at, double *value) {
  guint start = at;
  for (int step = -1; step <= 1 && at == start; step += 2) {
    for (; at + step < n; at += step) {
      double next = evaluate(grid[at + step], line);
      if (!(next < *value))
        break;
      *value = next;
    }
  }
  return at;
}

double pn_line_search(PnLineFunc func, gpointer data, const double *grid, guint n, guint start) {
  Line line = {func, data};
  double value = func(grid[start], data);
  if (!(fabs(value) < WALL) || grid[0] == grid[n - 1])
    return value;
  guint at = walk_downhill(&line, grid, n, start, &value);
  double before = grid[at - (at > 0)], after = grid[at + (at + 1 < n)], x = grid[at];
  double tolerance = TOLERANCE * MIN(1, fabs(after - before));
  if (at == 0 || at + 1 == n) {
    /* An end is the minimum unless the function falls away from it. */
    double inwards = (at == 0 ? after : before) - x;
    x += copysign(MIN(2 * tolerance + RESOLUTION * fabs(x), fabs(inwards) / 2), inwards);
    double inside = evaluate(x, &line);
    if (!(inside < value))
      return value;
    value = inside;
  }
  return refine(&line, MIN(before, after), MAX(before, after), x, value, tolerance);
}
