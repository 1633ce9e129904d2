/* Fluid models for tests, made from dense tables. */
#pragma once

#include "base/pn-init.h"
#include "fluid/steady/pn-level-stationary.h"
#include "fluid/transient/pn-level-transient.h"
#include "support/pn-test.h"

#define MOST_STATES 16

typedef struct {
  guint32 n;
  double rate[MOST_STATES][MOST_STATES];
  double drift[MOST_STATES];
  double initial[MOST_STATES];
  double capacity;

  guint32 first[MOST_STATES + 1], column[MOST_STATES * MOST_STATES];
  double value[MOST_STATES * MOST_STATES];
  PnSparse generator;
  PnFluidModel model;
} Table;

static inline const PnFluidModel *table_get_model(Table *table) {
  guint32 count = 0;
  for (guint32 i = 0; i < table->n; i++) {
    for (guint32 j = 0; j < table->n; j++)
      if (i != j && table->rate[i][j] > 0) {
        table->column[count] = j;
        table->value[count++] = table->rate[i][j];
      }
    table->first[i + 1] = count;
  }
  table->generator = (PnSparse){table->n, table->first, table->column, table->value};
  table->model = (PnFluidModel){&table->generator, table->initial, table->drift, table->capacity, "q"};
  return &table->model;
}

/* It starts filling at the speed `up`, and leaves that at the rate `stop`. */
static inline Table table_two_states(double up, double stop, double down, double start, double capacity) {
  return (Table){2, {{0, stop}, {start, 0}}, {up, -down}, {1}, capacity};
}

/* Irreducible, with drifts of both signs and often 0. Rates lie within `decades` powers of ten of 1. */
static inline Table table_random(GRand *rand, double decades, double capacity) {
  Table table = {g_rand_int_range(rand, 2, 9), .capacity = capacity};
  for (guint32 i = 0; i < table.n; i++) {
    for (guint32 j = 0; j < table.n; j++)
      if (j == (i + 1) % table.n || (j != i && g_rand_int_range(rand, 0, 3) == 0))
        table.rate[i][j] = pow(10, g_rand_double_range(rand, -decades, decades));
    table.drift[i] = i == 0 ? 1.5 : i == 1 ? -2.5 : g_rand_int_range(rand, -3, 3);
  }
  table.initial[g_rand_int_range(rand, 0, (gint32)table.n)] = 1;
  return table;
}

static inline PnLevelSamples *sample_at(const PnLevel *level, double x) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnLevelSamples *samples = pn_level_sample(level, &x, 1, job, &error);
  g_assert_no_error(error);
  return samples;
}

static inline double tail_at(const PnLevel *level, double x) {
  g_autoptr(PnLevelSamples) samples = sample_at(level, x);
  return samples->tail[level->n_states];
}

static inline PnLevel *solve_stationary(Table *table) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  PnLevel *level = pn_level_new_stationary(table_get_model(table), job, &error);
  g_assert_no_error(error);
  return level;
}
