#include "fluid/doubling/pn-dense.h"
#include "support/pn-test.h"

/* Entries within a random band, with a stray one and a blank row. */
static PnDense make_banded(GRand *rand, guint rows, guint columns, guint width) {
  PnDense matrix = pn_dense_new(rows, columns, width);
  int reach = g_rand_int_range(rand, 0, 90), shift = g_rand_int_range(rand, -50, 50);
  for (guint i = 0; i < rows; i++)
    for (guint j = 0; j < columns; j++)
      if (abs((int)i - (int)j + shift) <= reach)
        pn_dense_set(matrix, i, j, g_rand_double(rand) + g_rand_double(rand) * I);
  pn_dense_set(matrix, g_rand_int(rand) % rows, g_rand_int(rand) % columns, width == 2 ? I : 1);
  pn_dense_zero(pn_dense_row(matrix, g_rand_int(rand) % rows));
  return matrix;
}

static void test_multiply(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_auto(PnDenseWork) work = pn_dense_work_begin(job);
  for (guint round = 0; round < 12; round++) {
    guint rows = 1 + g_rand_int(rand) % 150, inner = 1 + g_rand_int(rand) % 260, width = 1 + round % 2;
    g_auto(PnDense) a = make_banded(rand, rows, inner, width);
    g_auto(PnDense) b = make_banded(rand, inner, 1 + g_rand_int(rand) % 260, width);
    g_auto(PnDense) c = pn_dense_new(rows, b.columns, width);
    pn_dense_multiply(&work, c, a, b, -1);
    for (guint i = 0; i < rows; i++)
      for (guint j = 0; j < b.columns; j++) {
        for (guint k = 0; k < inner; k++)
          pn_dense_increase(c, i, j, pn_dense_get(a, i, k) * pn_dense_get(b, k, j));
        g_assert_cmpfloat(cabs(pn_dense_get(c, i, j)), <, 1e-11);
      }
  }
}

/* The probabilities of this birth and death chain span 1e-594, so the last ones are lost but not the rest. */
static void test_null_row(void) {
  const guint n = 100;
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_auto(PnDenseWork) work = pn_dense_work_begin(job);
  g_auto(PnDense) matrix = pn_dense_new(n, n, 1), leak = pn_dense_new(n, 1, 1), x = pn_dense_new(1, n, 1);
  for (guint i = 0; i + 1 < n; i++) {
    pn_dense_set(matrix, i, i + 1, -1e-3);
    pn_dense_set(matrix, i + 1, i, -1e3);
  }
  pn_dense_factor(&work, matrix, leak);
  pn_dense_find_null_row(x, matrix);
  for (guint i = 0; i < 45; i++)
    pn_assert_close(x.data[i], (1 - 1e-6) * pow(1e-6, i), 1e-12);
}

/* So large a matrix goes in panels, which a cancelled job skips. */
static void test_passes(void) {
  const guint n = 901;
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_auto(PnDenseWork) work = pn_dense_work_begin(job);
  g_auto(PnDense) identity = pn_dense_new_identity(n, 1), matrix = pn_dense_work_duplicate(&work, identity);
  for (guint round = 0; round < 2; round++) {
    pn_dense_work_add(&work, matrix, identity, 2);
    pn_dense_work_scale(&work, matrix, 5);
    pn_dense_work_zero(&work, pn_dense_rows(matrix, (PnSpan){round, n - 2}));
    g_assert_cmpfloat(pn_dense_sum_sizes(matrix), ==, 30);
    g_cancellable_cancel(cancellable);
  }
}

PN_TEST_CASES {
  g_test_add_func("/fluid/dense/multiply", test_multiply);
  g_test_add_func("/fluid/dense/null-row", test_null_row);
  g_test_add_func("/fluid/dense/passes", test_passes);
}
