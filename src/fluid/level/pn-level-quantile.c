/* Newton's method on the logarithm of the smaller side, which is all but straight in a tail, inside a bracket
 * that holds no atom. All quantiles step together, since a batch of samples costs little more than one. */
#include "base/pn-error.h"
#include "fluid/level/pn-level.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_STEPS 2200 /* enough to bisect the whole range of a double */
#define TOLERANCE 1e-12

typedef struct {
  double target;      /* at most a half */
  gboolean from_tail; /* which side the target is of */
  double low, high;   /* the answer is above low, and at most high */
  double guess, last_step;
  double density; /* at the last guess; 0 if an atom has settled it */
  gboolean done;
} Search;

/* Whether the level that has this side is high enough, allowing for rounding where that side is flat. */
static gboolean suffices(const Search *search, double side) {
  return search->from_tail ? side <= search->target * (1 + TOLERANCE)
                           : side >= search->target * (1 - TOLERANCE);
}

static double get_side(const Search *search, const PnLevelSamples *samples, guint k) {
  return (search->from_tail ? samples->tail : samples->cdf)[pn_level_samples_get_total_index(samples, k)];
}

static void bracket(const PnLevel *level, const PnLevelSamples *at_atoms, Search *search) {
  search->high = level->end;
  for (guint k = 0; k < level->atoms->len; k++) {
    const PnAtom *atom = &g_array_index(level->atoms, PnAtom, k);
    double side = get_side(search, at_atoms, k);
    if (!suffices(search, side)) {
      search->low = atom->level;
      continue;
    }
    double before = side + (search->from_tail ? atom->total : -atom->total);
    search->done = k == 0 || !suffices(search, before);
    search->high = search->done ? atom->level : fmin(atom->level, level->end);
    break;
  }
  search->low = fmax(search->low, level->start);
  search->last_step = INFINITY;
  gboolean holds_mean = search->low < level->mean && level->mean < search->high;
  search->guess = search->done ? search->high : holds_mean ? level->mean : (search->low + search->high) / 2;
}

static void advance(Search *search, double side, double density, double tolerance) {
  double at = search->guess;
  search->density = density;
  *(suffices(search, side) ? &search->high : &search->low) = at;
  double step = log(side / search->target) * side / density * (search->from_tail ? 1 : -1);
  search->done = fabs(step) <= tolerance * at || search->high - search->low <= tolerance * search->high;
  if (at + step >= search->low && at + step <= search->high && fabs(step) < 0.9 * search->last_step) {
    search->guess = at + step;
    search->last_step = fabs(step);
  } else if (!search->done) {
    search->guess = search->low / 2 + search->high / 2;
    search->last_step = INFINITY;
  }
}

static double get_tolerance(const PnLevel *level) {
  return level->method == PN_LEVEL_INVERSION ? fmax(level->error, 1e-9) : TOLERANCE;
}

static gboolean run_searches(const PnLevel *level, Search *searches, guint n, PnJob *job, GError **error) {
  g_autofree double *guesses = g_new(double, n);
  for (guint step = 0; step < MOST_STEPS; step++) {
    guint n_open = 0;
    for (guint k = 0; k < n; k++)
      if (!searches[k].done)
        guesses[n_open++] = searches[k].guess;
    if (n_open == 0)
      return TRUE;
    g_autoptr(PnLevelSamples) samples = pn_level_sample(level, guesses, n_open, job, error);
    if (samples == NULL)
      return FALSE;
    for (guint k = 0, open = 0; k < n; k++)
      if (!searches[k].done) {
        advance(&searches[k], get_side(&searches[k], samples, open),
                samples->density[pn_level_samples_get_total_index(samples, open)], get_tolerance(level));
        open++;
      }
  }
  return pn_fail(error, PN_ERROR_NO_ANSWER, _("The search for a level did not converge."));
}

gboolean pn_level_find_quantiles(const PnLevel *level, PnQuantile *quantiles, guint n, PnJob *job,
                                 GError **error) {
  if (n == 0)
    return TRUE;
  g_autofree double *atom_levels = g_new(double, level->atoms->len);
  for (guint k = 0; k < level->atoms->len; k++)
    atom_levels[k] = g_array_index(level->atoms, PnAtom, k).level;
  g_autoptr(PnLevelSamples) at_atoms = pn_level_sample(level, atom_levels, level->atoms->len, job, error);
  if (at_atoms == NULL)
    return FALSE;

  g_autofree Search *searches = g_new0(Search, n);
  for (guint k = 0; k < n; k++) {
    Search *search = &searches[k];
    gboolean flipped = quantiles[k].probability > 0.5;
    search->target = flipped ? 1 - quantiles[k].probability : quantiles[k].probability;
    search->from_tail = !quantiles[k].from_tail != !flipped;
    bracket(level, at_atoms, search);
    if (search->target < pn_level_get_resolution(level))
      *search = (Search){.guess = NAN, .done = TRUE};
  }
  if (!run_searches(level, searches, n, job, error))
    return FALSE;
  for (guint k = 0; k < n; k++) {
    const Search *search = &searches[k];
    quantiles[k].level = search->guess;
    quantiles[k].error =
        level->method == PN_LEVEL_INVERSION && search->density > 0
            ? fmin(level->error / search->density + get_tolerance(level) * search->guess, level->end)
            : 0;
  }
  return TRUE;
}
