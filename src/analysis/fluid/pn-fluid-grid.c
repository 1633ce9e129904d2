#include "analysis/fluid/pn-fluid-grid.h"

#include <math.h>

#define EVEN_STEPS 120
#define JUST_BELOW (1 - 1e-12)

gboolean pn_fluid_find_range(const PnLevel *level, double tail, PnLevelRange *range, PnJob *job,
                             GError **error) {
  /* Where the place is nearly always empty, the rest is what there is to see. */
  double filled = 1 - pn_level_get_empty(level)->total, resolution = pn_level_get_resolution(level);
  double unseen = fmax(fmin(tail, PN_UNSEEN_TAIL * fmax(filled, 1e-12)), resolution);
  PnQuantile ends[] = {{unseen, TRUE}, {unseen, FALSE}};
  if (!pn_level_find_quantiles(level, ends, isfinite(level->capacity) ? 2 : 1, job, error))
    return FALSE;
  double top = ends[0].level > 0 ? ends[0].level : level->mean > 0 ? level->end / 100 : 1;
  range->to =
      level->capacity <= 3 * top || (level->end == 0 && isfinite(level->capacity)) ? level->capacity : top;
  range->from = ends[1].level > 0.8 * range->to && ends[1].level < range->to ? ends[1].level : 0;
  return TRUE;
}

static void add_level(GArray *grid, PnLevelRange range, double level) {
  if (level >= range.from && level <= range.to)
    g_array_append_val(grid, level);
}

static void add_even_steps(GArray *grid, PnLevelRange range, double to) {
  static const double near[] = {1.0 / 16, 1.0 / 8, 0.25, 0.5, 0.75, 1.5, 2.5};
  double step = (to - range.from) / EVEN_STEPS;
  for (guint k = 0; k < EVEN_STEPS; k++)
    add_level(grid, range, range.from + k * step);
  for (guint k = 0; k < G_N_ELEMENTS(near); k++) {
    add_level(grid, range, range.from + near[k] * step);
    add_level(grid, range, to - near[k] * step);
  }
}

GArray *pn_fluid_make_grid(const PnLevel *level, PnLevelRange range) {
  GArray *grid = g_array_new(FALSE, FALSE, sizeof(double));
  double to = fmin(range.to, level->end), bulk = level->mean + 5 * sqrt(level->variance);
  add_level(grid, range, range.from);
  add_level(grid, range, range.to);
  add_even_steps(grid, range, to);
  if (bulk - range.from < (to - range.from) / 3)
    add_even_steps(grid, range, bulk);
  for (guint k = 0; k < level->atoms->len; k++) {
    double at = g_array_index(level->atoms, PnAtom, k).level;
    add_level(grid, range, at * JUST_BELOW);
    add_level(grid, range, at);
  }
  return g_array_set_size(grid, pn_sort_levels((double *)grid->data, grid->len));
}

const PnAtom *pn_fluid_find_drawn_atom(const PnLevel *level, double at) {
  for (guint k = 0; k < level->atoms->len; k++) {
    const PnAtom *atom = &g_array_index(level->atoms, PnAtom, k);
    if (atom->level == at && atom->total > fmax(PN_LEAST_DRAWN_ATOM, level->error))
      return atom;
  }
  return NULL;
}

double pn_round_error(double error) {
  if (!isnormal(error))
    return error;
  double unit = pow(10, floor(log10(error)));
  return unit * ceil(error / unit - 1e-9);
}
