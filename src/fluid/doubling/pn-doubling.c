#include "fluid/doubling/pn-doubling.h"

#include <glib/gi18n.h>
#include <gsl/gsl_integration.h>
#include <math.h>

/* The mean number of jumps while crossing the thinnest slab, at most. It keeps the series' argument below 1
 * in norm, and what the series leaves out below 1e-18. */
#define THINNEST_JUMPS 0.5
#define STATIONARY_NEGLIGIBLE 1e-280
#define TRANSFORM_NEGLIGIBLE 1e-25
#define SERIES_STRIDE 4

static void clear_slab(gpointer data) {
  PnSlab *slab = data;
  pn_dense_clear(&slab->passage);
  pn_dense_clear(&slab->bounces);
}

void pn_doubling_free(PnDoubling *doubling) {
  g_array_unref(doubling->slabs);
  g_free(doubling);
}

/* Paterson and Stockmeyer's scheme: Horner's rule in the fourth power. It takes x. */
static PnDense exponentiate(PnDense x, PnDenseWork *work) {
  guint n = x.rows;
  PnDense powers[SERIES_STRIDE + 1] = {[1] = x};
  for (guint k = 2; k <= SERIES_STRIDE; k++) {
    powers[k] = pn_dense_new(n, n, x.width);
    pn_dense_multiply(work, powers[k], x, powers[k - 1], 1);
  }
  double coefficients[PN_SLAB_TERMS] = {1};
  for (guint k = 1; k < PN_SLAB_TERMS; k++)
    coefficients[k] = coefficients[k - 1] / k;

  PnDense sum = pn_dense_new(n, n, x.width);
  g_auto(PnDense) spare = pn_dense_new(n, n, x.width);
  for (int first = PN_SLAB_TERMS - SERIES_STRIDE; first >= 0 && pn_job_check(work->job, NULL);
       first -= SERIES_STRIDE) {
    if (first < PN_SLAB_TERMS - SERIES_STRIDE) {
      PnDense before = sum;
      sum = spare;
      spare = before;
      pn_dense_work_zero(work, sum);
      pn_dense_multiply(work, sum, powers[SERIES_STRIDE], before, 1);
    }
    for (guint k = SERIES_STRIDE - 1; k >= 1; k--)
      pn_dense_work_add(work, sum, powers[k], coefficients[first + k]);
    for (guint i = 0; i < n && pn_job_check(work->job, NULL); i++)
      pn_dense_increase(sum, i, i, coefficients[first]);
  }
  for (guint k = 1; k <= SERIES_STRIDE; k++)
    pn_dense_clear(&powers[k]);
  return sum;
}

/* The inverse of the matrix with these entries off the diagonal and these row sums, which are used up. */
static PnDense invert(PnDense matrix, PnDense row_sums, PnDenseWork *work) {
  PnDense inverse = pn_dense_new_identity(matrix.rows, matrix.width);
  pn_dense_factor(work, matrix, row_sums);
  pn_dense_divide(work, inverse, matrix);
  return inverse;
}

/* Rounding may leave a probability that is all but 0 on the wrong side of it. */
static void drop_negatives(PnDense matrix) {
  for (guint i = 0; i < matrix.rows; i++) {
    double *row = pn_dense_at(matrix, i, 0);
    for (guint j = 0; j < matrix.columns; j++)
      row[j] = MAX(row[j], 0);
  }
}

/* In the major direction the flux follows g′ = g × generator, with the minor columns negated. That carries
 * all of g from one face to the other; exchanging the minor phases' given and sought gives the slab. */
static PnDense make_thinnest(const PnCensored *censored, double thickness, PnDenseWork *work) {
  PnSpan major = censored->major, minor = censored->minor;
  PnDense exponent = pn_dense_work_duplicate(work, censored->generator);
  pn_dense_work_scale(work, pn_dense_columns(exponent, major), thickness);
  pn_dense_work_scale(work, pn_dense_columns(exponent, minor), -thickness);
  g_auto(PnDense) transfer = exponentiate(exponent, work);
  if (!pn_job_check(work->job, NULL))
    return pn_dense_steal(&transfer);

  g_auto(PnDense) row_sums = pn_dense_new(minor.count, 1, transfer.width);
  pn_dense_add_row_sums(row_sums, pn_dense_block(transfer, minor, minor), 1);
  g_auto(PnDense) inverse = invert(pn_dense_block(transfer, minor, minor), row_sums, work);

  PnDense slab = pn_dense_new(censored->n_phases, censored->n_phases, transfer.width);
  pn_dense_work_add(work, pn_dense_block(slab, minor, minor), inverse, 1);
  pn_dense_multiply(work, pn_dense_block(slab, major, minor), pn_dense_block(transfer, major, minor), inverse,
                    -1);
  pn_dense_work_add(work, pn_dense_block(slab, major, major), pn_dense_block(transfer, major, major), 1);
  pn_dense_multiply(work, pn_dense_columns(slab, major), pn_dense_columns(slab, minor),
                    pn_dense_block(transfer, minor, major), 1);
  if (slab.width == 1 && pn_job_check(work->job, NULL))
    drop_negatives(slab);
  return slab;
}

/* Work space for doubling, kept because fresh pages cost as much as a product. */
typedef struct {
  PnDense escapes, exits; /* minor by all */
  PnDense first_crossing; /* all by minor */
} Scratch;

static void scratch_clear(Scratch *scratch) {
  pn_dense_clear(&scratch->escapes);
  pn_dense_clear(&scratch->exits);
  pn_dense_clear(&scratch->first_crossing);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scratch, scratch_clear)

/* Sets the slab's bounces, and returns the passage through two of it. Only minor matrices are inverted. */
static PnDense double_slab(const PnCensored *censored, PnSlab *slab, const Scratch *scratch,
                           PnDenseWork *work) {
  PnSpan major = censored->major, minor = censored->minor;
  PnDense s = slab->passage;
  PnDense through = pn_dense_block(s, major, major), turned = pn_dense_block(s, major, minor);
  PnDense turned_back = pn_dense_block(s, minor, major), through_back = pn_dense_block(s, minor, minor);
  PnDense escapes = scratch->escapes, exits = scratch->exits, first_crossing = scratch->first_crossing;
  pn_dense_work_zero(work, pn_dense_columns(escapes, major));
  pn_dense_work_zero(work, exits);
  pn_dense_work_zero(work, pn_dense_rows(first_crossing, major));

  /* After crossing the middle in a minor phase, the level either does so again or escapes. */
  g_auto(PnDense) returns = pn_dense_new(minor.count, minor.count, s.width);
  g_auto(PnDense) leak = pn_dense_new(minor.count, 1, s.width);
  pn_dense_multiply(work, returns, turned_back, turned, -1);
  pn_dense_multiply(work, pn_dense_columns(escapes, major), turned_back, through, 1);
  pn_dense_copy(pn_dense_columns(escapes, minor), through_back);
  pn_dense_add_row_sums(leak, escapes, 1);
  slab->bounces = invert(returns, leak, work);
  pn_dense_multiply(work, exits, slab->bounces, escapes, 1);

  pn_dense_multiply(work, pn_dense_rows(first_crossing, major), through, turned, 1);
  pn_dense_copy(pn_dense_rows(first_crossing, minor), through_back);

  PnDense doubled = pn_dense_new(s.rows, s.columns, s.width);
  pn_dense_multiply(work, pn_dense_block(doubled, major, major), through, through, 1);
  pn_dense_work_add(work, pn_dense_block(doubled, major, minor), turned, 1);
  pn_dense_work_add(work, pn_dense_block(doubled, minor, major), turned_back, 1);
  pn_dense_multiply(work, doubled, first_crossing, exits, 1);
  return doubled;
}

static double measure_flux(const PnCensored *censored, PnDense passage, PnSpan direction,
                           const PnFluxBalance *balance) {
  PnSpan living = pn_censored_get_living(censored, direction);
  double flux = 0;
  for (guint i = living.first; i < living.first + living.count; i++)
    flux += (balance ? balance->flux.data[i] : 1) *
            pn_dense_sum_sizes(pn_dense_block(passage, (PnSpan){i, 1}, living));
  return flux;
}

/* Errors in what a slab conserves, probability and net flux, would double with it. */
static gboolean push_slab(PnDoubling *doubling, PnDense passage, const PnFluxBalance *balance, PnJob *job,
                          GError **error) {
  const PnCensored *censored = doubling->censored;
  PnSlab slab = {passage};
  g_array_append_val(doubling->slabs, slab);
  if (!pn_job_check(job, error))
    return FALSE;
  doubling->rising = measure_flux(censored, passage, censored->up, balance);
  doubling->falling = measure_flux(censored, passage, censored->down, balance);
  if (balance != NULL && balance->mean_drift <= 0 && doubling->falling > 0)
    pn_dense_scale(pn_dense_block(passage, censored->down, censored->down),
                   (doubling->rising - balance->mean_drift) / doubling->falling);
  else if (balance != NULL && balance->mean_drift > 0 && doubling->rising > 0)
    pn_dense_scale(pn_dense_block(passage, censored->up, censored->up),
                   (doubling->falling + balance->mean_drift) / doubling->rising);
  for (guint i = 0; i < passage.rows && pn_job_check(job, NULL); i++)
    pn_dense_scale(pn_dense_row(passage, i), 1 / pn_dense_sum(pn_dense_row(passage, i)));

  doubling->reaches_top =
      doubling->rising > (balance ? STATIONARY_NEGLIGIBLE * doubling->falling : TRANSFORM_NEGLIGIBLE);
  doubling->reaches_bottom = balance == NULL || doubling->falling >= STATIONARY_NEGLIGIBLE * doubling->rising;
  return pn_job_check(job, error);
}

static double choose_thinnest(const PnCensored *censored, double capacity) {
  double most = THINNEST_JUMPS / fmax(censored->most_rate, PN_DENSE_TINY), thickness = capacity;
  if (isinf(capacity))
    return most;
  while (thickness > most)
    thickness /= 2;
  return thickness;
}

PnDoubling *pn_doubling_new(const PnCensored *censored, double capacity, const PnFluxBalance *balance,
                            PnDenseWork *work, GError **error) {
  double slab_bytes =
      (double)censored->n_phases * censored->n_phases * censored->generator.width * sizeof(double);
  const char *what = _("the matrices of the fluid level");
  if (!pn_job_reserve(work->job, 8 * slab_bytes, what, error))
    return NULL;
  g_autoptr(PnDoubling) doubling = g_new0(PnDoubling, 1);
  doubling->censored = censored;
  doubling->slabs = g_array_new(FALSE, FALSE, sizeof(PnSlab));
  g_array_set_clear_func(doubling->slabs, clear_slab);
  doubling->height = doubling->thinnest = choose_thinnest(censored, capacity);
  if (!push_slab(doubling, make_thinnest(censored, doubling->thinnest, work), balance, work->job, error))
    return NULL;

  guint n = censored->n_phases, n_minor = censored->minor.count, width = censored->generator.width;
  g_auto(Scratch) scratch = {pn_dense_new(n_minor, n, width), pn_dense_new(n_minor, n, width),
                             pn_dense_new(n, n_minor, width)};
  while (doubling->height < capacity && doubling->reaches_top && doubling->reaches_bottom) {
    if (balance != NULL &&
        !pn_job_progress(work->job, -1, error, _("Solving for levels up to %.3g"), 2 * doubling->height))
      return NULL;
    if (slab_bytes > 1e5 && !pn_job_reserve(work->job, 4 * slab_bytes, what, error))
      return NULL;
    PnSlab *thickest = &g_array_index(doubling->slabs, PnSlab, doubling->slabs->len - 1);
    if (!push_slab(doubling, double_slab(censored, thickest, &scratch, work), balance, work->job, error))
      return NULL;
    doubling->height *= 2;
  }
  return g_steal_pointer(&doubling);
}

/* What enters a slab decides what enters its two halves, so each cut follows the halves that hold it down to
 * a thinnest slab. The halves that it leaves aside belong to an interval whole. All that matters of those is
 * the sum of what enters them, weighted by powers of their positions, and that sum can be halved in the same
 * way. One matrix holds both kinds of row, laid out as integrals are. */

#define GAUSS_POINTS ((PN_SLAB_TERMS + PN_MAX_ORDERS) / 2)

typedef struct {
  const PnDoubling *doubling;
  const PnCuts *cuts;
  PnDenseWork *work;
  PnDense entering;
  PnDense upper, spare; /* work space of the same size */
  double *rest;         /* by cut: its height within its slab */
  gboolean *together;   /* by interval: both its cuts are in one slab */
} Descent;

/* Sets `upper` to the flux between two slabs, for each row of what enters the pair. */
static void cross_middle(const Descent *descent, const PnSlab *slab) {
  PnSpan major = descent->doubling->censored->major, minor = descent->doubling->censored->minor;
  PnDense middle_major = pn_dense_columns(descent->upper, major),
          middle_minor = pn_dense_columns(descent->upper, minor);
  PnDense first_crossing = pn_dense_columns(descent->spare, minor), entering = descent->entering,
          s = slab->passage;
  PnDenseWork *work = descent->work;
  pn_dense_zero(descent->upper);
  pn_dense_zero(first_crossing);
  pn_dense_multiply(work, middle_major, pn_dense_columns(entering, major), pn_dense_block(s, major, major),
                    1);
  pn_dense_multiply(work, first_crossing, pn_dense_columns(entering, minor), pn_dense_block(s, minor, minor),
                    1);
  pn_dense_multiply(work, first_crossing, middle_major, pn_dense_block(s, major, minor), 1);
  pn_dense_multiply(work, middle_minor, first_crossing, slab->bounces, 1);
  pn_dense_multiply(work, middle_major, middle_minor, pn_dense_block(s, minor, major), 1);
}

static double binomial(guint n, guint k) {
  double value = 1;
  for (guint i = 1; i <= k; i++)
    value = value * (n - k + i) / i;
  return value;
}

static double power(double base, guint exponent) {
  double value = 1;
  for (guint i = 0; i < exponent; i++)
    value *= base;
  return value;
}

/* From an interval's origin to the bottom of the slab that holds a cut. */
static double find_bottom(const Descent *descent, guint interval, guint cut) {
  return descent->cuts->cuts[cut] - descent->cuts->origins[interval] - descent->rest[cut];
}

static void add_whole_slab(const Descent *descent, PnDense to, guint interval, PnDense entering,
                           double bottom) {
  for (guint j = 0; j < descent->cuts->n_orders; j++)
    pn_dense_add(pn_dense_row(to, pn_cuts_get_row(descent->cuts, interval, j)), entering, power(bottom, j));
}

static void halve(Descent *descent, const PnSlab *half, double thickness) {
  const PnCensored *censored = descent->doubling->censored;
  const PnCuts *cuts = descent->cuts;
  PnDense lower = descent->entering, upper = descent->upper,
          falling = pn_dense_columns(descent->spare, censored->down);
  cross_middle(descent, half);
  pn_dense_copy(falling, pn_dense_columns(upper, censored->down));
  pn_dense_copy(pn_dense_columns(upper, censored->down), pn_dense_columns(lower, censored->down));
  pn_dense_copy(pn_dense_columns(lower, censored->down), falling);

  for (guint k = 0; k + 1 < cuts->n_cuts; k++) {
    for (guint j = 0; j < cuts->n_orders; j++)
      for (guint i = 0; i <= j; i++)
        pn_dense_add(pn_dense_row(lower, pn_cuts_get_row(cuts, k, j)),
                     pn_dense_row(upper, pn_cuts_get_row(cuts, k, i)),
                     binomial(j, i) * power(thickness, j - i));
    gboolean starts_low = descent->rest[k] < thickness, ends_high = descent->rest[k + 1] >= thickness;
    if (descent->together[k]) {
      descent->together[k] = !(starts_low && ends_high);
      continue;
    }
    if (starts_low)
      add_whole_slab(descent, lower, k, pn_dense_row(upper, k), find_bottom(descent, k, k) + thickness);
    if (ends_high)
      add_whole_slab(descent, lower, k, pn_dense_row(lower, k + 1), find_bottom(descent, k, k + 1));
  }
  for (guint k = 0; k < cuts->n_cuts; k++)
    if (descent->rest[k] >= thickness) {
      descent->rest[k] -= thickness;
      pn_dense_copy(pn_dense_row(lower, k), pn_dense_row(upper, k));
    }
}

/* The flux at the height x in a thinnest slab is a power series in x / thickness. A row of the integrals is
 * made of such series, with a weight for each power. */
typedef struct {
  guint to, from; /* rows */
  double weights[PN_SLAB_TERMS];
} Share;

static void share_density(const Descent *descent, GArray *shares, guint cut) {
  Share share = {cut, cut, {1}};
  for (guint m = 1; m < PN_SLAB_TERMS; m++)
    share.weights[m] = share.weights[m - 1] * (descent->rest[cut] / descent->doubling->thinnest);
  g_array_append_val(shares, share);
}

/* The part of an interval that lies in the slab of a cut, between two heights within it. */
static void share_part(const Descent *descent, GArray *shares, const gsl_integration_glfixed_table *gauss,
                       guint interval, guint cut, double from, double to) {
  double bottom = find_bottom(descent, interval, cut);
  for (guint j = 0; j < descent->cuts->n_orders && from < to; j++) {
    Share share = {pn_cuts_get_row(descent->cuts, interval, j), cut};
    double values[GAUSS_POINTS], ratios[GAUSS_POINTS];
    for (guint point = 0; point < GAUSS_POINTS; point++) {
      double x, weight;
      gsl_integration_glfixed_point(from, to, point, &x, &weight, gauss);
      values[point] = weight * power(bottom + x, j);
      ratios[point] = x / descent->doubling->thinnest;
    }
    for (guint m = 0; m < PN_SLAB_TERMS; m++)
      for (guint point = 0; point < GAUSS_POINTS; point++) {
        share.weights[m] += values[point];
        values[point] *= ratios[point];
      }
    g_array_append_val(shares, share);
  }
}

static void share_whole_slabs(const Descent *descent, GArray *shares, guint interval) {
  const PnCuts *cuts = descent->cuts;
  for (guint j = 0; j < cuts->n_orders; j++)
    for (guint shift = 0; shift <= j; shift++) {
      Share share = {pn_cuts_get_row(cuts, interval, j), pn_cuts_get_row(cuts, interval, j - shift)};
      double factor = binomial(j, shift) * power(descent->doubling->thinnest, shift + 1);
      for (guint m = 0; m < PN_SLAB_TERMS; m++)
        share.weights[m] = factor / (m + shift + 1);
      g_array_append_val(shares, share);
    }
}

static GArray *list_shares(const Descent *descent) {
  const PnCuts *cuts = descent->cuts;
  const double *rest = descent->rest;
  GArray *shares = g_array_sized_new(FALSE, FALSE, sizeof(Share), 2 * pn_cuts_count_rows(cuts));
  gsl_integration_glfixed_table *gauss = gsl_integration_glfixed_table_alloc(GAUSS_POINTS);
  for (guint k = 0; k < cuts->n_cuts; k++)
    share_density(descent, shares, k);
  for (guint k = 0; k + 1 < cuts->n_cuts; k++) {
    share_part(descent, shares, gauss, k, k, rest[k],
               descent->together[k] ? rest[k + 1] : descent->doubling->thinnest);
    if (descent->together[k])
      continue;
    share_whole_slabs(descent, shares, k);
    share_part(descent, shares, gauss, k, k + 1, 0, rest[k + 1]);
  }
  gsl_integration_glfixed_table_free(gauss);
  return shares;
}

/* It uses up the descent's matrices, which take turns to hold the series' terms. */
static PnDense integrate_thinnest(const Descent *descent) {
  const PnCensored *censored = descent->doubling->censored;
  PnDense term = descent->upper, spare = descent->entering;
  pn_dense_copy(term, descent->entering);
  pn_dense_zero(pn_dense_columns(term, censored->down));
  pn_dense_multiply(descent->work, pn_dense_columns(term, censored->down), descent->entering,
                    pn_dense_columns(pn_doubling_get_slab(descent->doubling, 0)->passage, censored->down), 1);

  g_autoptr(GArray) shares = list_shares(descent);
  g_autofree PnSpan *band = pn_dense_find_band(censored->generator);
  PnDense integrals = pn_dense_new(term.rows, term.columns, term.width);
  for (guint m = 0; m < PN_SLAB_TERMS && pn_job_check(descent->work->job, NULL); m++) {
    if (m > 0) {
      PnDense before = term;
      term = spare;
      spare = before;
      pn_dense_zero(term);
      pn_dense_multiply_band(descent->work, term, before, censored->generator, band,
                             descent->doubling->thinnest / m);
      pn_dense_scale(pn_dense_columns(term, censored->down), -1);
    }
    for (guint k = 0; k < shares->len; k++) {
      const Share *share = &g_array_index(shares, Share, k);
      pn_dense_add(pn_dense_row(integrals, share->to), pn_dense_row(term, share->from), share->weights[m]);
    }
  }
  return integrals;
}

PnDense pn_doubling_integrate(const PnDoubling *doubling, PnDense entering, const PnCuts *cuts,
                              PnDenseWork *work) {
  g_auto(PnDense) rows = pn_dense_new(pn_cuts_count_rows(cuts), entering.columns, entering.width);
  g_autofree double *rest = g_memdup2(cuts->cuts, cuts->n_cuts * sizeof(double));
  g_autofree gboolean *together = g_new(gboolean, cuts->n_cuts);
  for (guint k = 0; k < cuts->n_cuts; k++) {
    pn_dense_copy(pn_dense_row(rows, k), entering);
    together[k] = TRUE;
  }
  g_auto(PnDense) upper = pn_dense_duplicate(rows), spare = pn_dense_duplicate(rows);
  Descent descent = {doubling, cuts, work, rows, upper, spare, rest, together};
  for (guint index = doubling->slabs->len - 1; index-- > 0 && pn_job_check(work->job, NULL);)
    halve(&descent, pn_doubling_get_slab(doubling, index), ldexp(doubling->thinnest, (int)index));
  return integrate_thinnest(&descent);
}
