#include "fluid/pn-stack.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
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

void pn_stack_free(PnStack *stack) {
  g_array_unref(stack->slabs);
  g_free(stack);
}

/* Paterson and Stockmeyer's scheme: Horner's rule in the fourth power. It takes x. */
static PnDense exponentiate(PnDense x, PnDenseWork *work) {
  guint n = x.rows;
  PnDense powers[SERIES_STRIDE + 1] = {[1] = x};
  for (guint k = 2; k <= SERIES_STRIDE; k++) {
    powers[k] = pn_dense_new(n, n, x.width);
    pn_dense_multiply(work, powers[k], x, powers[k - 1], 1);
  }
  double coefficients[PN_STACK_TERMS] = {1};
  for (guint k = 1; k < PN_STACK_TERMS; k++)
    coefficients[k] = coefficients[k - 1] / k;

  PnDense sum = pn_dense_new(n, n, x.width);
  g_auto(PnDense) spare = pn_dense_new(n, n, x.width);
  for (int first = PN_STACK_TERMS - SERIES_STRIDE; first >= 0 && pn_job_check(work->job, NULL);
       first -= SERIES_STRIDE) {
    if (first < PN_STACK_TERMS - SERIES_STRIDE) {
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
static PnDense make_thinnest(const PnFold *fold, double thickness, PnDenseWork *work) {
  PnSpan major = fold->major, minor = fold->minor;
  PnDense exponent = pn_dense_work_duplicate(work, fold->generator);
  pn_dense_work_scale(work, pn_dense_columns(exponent, major), thickness);
  pn_dense_work_scale(work, pn_dense_columns(exponent, minor), -thickness);
  g_auto(PnDense) transfer = exponentiate(exponent, work);
  if (!pn_job_check(work->job, NULL))
    return pn_dense_steal(&transfer);

  g_auto(PnDense) row_sums = pn_dense_new(minor.count, 1, transfer.width);
  pn_dense_add_row_sums(row_sums, pn_dense_block(transfer, minor, minor), 1);
  g_auto(PnDense) inverse = invert(pn_dense_block(transfer, minor, minor), row_sums, work);

  PnDense slab = pn_dense_new(fold->n_phases, fold->n_phases, transfer.width);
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
static PnDense double_slab(const PnFold *fold, PnSlab *slab, const Scratch *scratch, PnDenseWork *work) {
  PnSpan major = fold->major, minor = fold->minor;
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

static double measure_flux(const PnFold *fold, PnDense passage, PnSpan direction, const PnBalance *balance) {
  PnSpan living = pn_fold_get_living(fold, direction);
  double flux = 0;
  for (guint i = living.first; i < living.first + living.count; i++)
    flux += (balance ? balance->flux.data[i] : 1) *
            pn_dense_sum_sizes(pn_dense_block(passage, (PnSpan){i, 1}, living));
  return flux;
}

/* Errors in what a slab conserves, probability and net flux, would double with it. */
static gboolean push_slab(PnStack *stack, PnDense passage, const PnBalance *balance, PnJob *job,
                          GError **error) {
  const PnFold *fold = stack->fold;
  PnSlab slab = {passage};
  g_array_append_val(stack->slabs, slab);
  if (!pn_job_check(job, error))
    return FALSE;
  stack->rising = measure_flux(fold, passage, fold->up, balance);
  stack->falling = measure_flux(fold, passage, fold->down, balance);
  if (balance != NULL && balance->mean_drift <= 0 && stack->falling > 0)
    pn_dense_scale(pn_dense_block(passage, fold->down, fold->down),
                   (stack->rising - balance->mean_drift) / stack->falling);
  else if (balance != NULL && balance->mean_drift > 0 && stack->rising > 0)
    pn_dense_scale(pn_dense_block(passage, fold->up, fold->up),
                   (stack->falling + balance->mean_drift) / stack->rising);
  for (guint i = 0; i < passage.rows && pn_job_check(job, NULL); i++)
    pn_dense_scale(pn_dense_row(passage, i), 1 / pn_dense_sum(pn_dense_row(passage, i)));

  stack->reaches_top =
      stack->rising > (balance ? STATIONARY_NEGLIGIBLE * stack->falling : TRANSFORM_NEGLIGIBLE);
  stack->reaches_bottom = balance == NULL || stack->falling >= STATIONARY_NEGLIGIBLE * stack->rising;
  return pn_job_check(job, error);
}

static double choose_thinnest(const PnFold *fold, double capacity) {
  double most = THINNEST_JUMPS / fmax(fold->most_rate, PN_DENSE_TINY), thickness = capacity;
  if (isinf(capacity))
    return most;
  while (thickness > most)
    thickness /= 2;
  return thickness;
}

PnStack *pn_stack_new(const PnFold *fold, double capacity, const PnBalance *balance, PnDenseWork *work,
                      GError **error) {
  double slab_bytes = (double)fold->n_phases * fold->n_phases * fold->generator.width * sizeof(double);
  const char *what = _("the matrices of the fluid level");
  if (!pn_job_reserve(work->job, 8 * slab_bytes, what, error))
    return NULL;
  g_autoptr(PnStack) stack = g_new0(PnStack, 1);
  stack->fold = fold;
  stack->slabs = g_array_new(FALSE, FALSE, sizeof(PnSlab));
  g_array_set_clear_func(stack->slabs, clear_slab);
  stack->height = stack->thinnest = choose_thinnest(fold, capacity);
  if (!push_slab(stack, make_thinnest(fold, stack->thinnest, work), balance, work->job, error))
    return NULL;

  guint n = fold->n_phases, n_minor = fold->minor.count, width = fold->generator.width;
  g_auto(Scratch) scratch = {pn_dense_new(n_minor, n, width), pn_dense_new(n_minor, n, width),
                             pn_dense_new(n, n_minor, width)};
  while (stack->height < capacity && stack->reaches_top && stack->reaches_bottom) {
    if (balance != NULL &&
        !pn_job_progress(work->job, -1, error, _("Solving for levels up to %.3g"), 2 * stack->height))
      return NULL;
    if (slab_bytes > 1e5 && !pn_job_reserve(work->job, 4 * slab_bytes, what, error))
      return NULL;
    PnSlab *thickest = &g_array_index(stack->slabs, PnSlab, stack->slabs->len - 1);
    if (!push_slab(stack, double_slab(fold, thickest, &scratch, work), balance, work->job, error))
      return NULL;
    stack->height *= 2;
  }
  return g_steal_pointer(&stack);
}
