#include "../support/pn-test.h"
#include "base/pn-memory.h"
#include "base/pn-team.h"

#include <string.h>

static void test_scan(void) {
  static const struct {
    const char *text, *fraction;
    gsize length;
  } cases[] = {{"3", "3", 1},       {"0.4", "2/5", 3}, {".5)", "1/2", 2},      {"1e-6", "1/1000000", 4},
               {"2.", "2", 1},      {"2e", "2", 1},    {"1.25E+2x", "125", 7}, {"x", NULL, 0},
               {"1e99999", NULL, 0}};
  g_auto(PnRational) value;
  mpq_init(&value);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_assert_cmpuint(pn_rational_scan(cases[i].text, &value), ==, cases[i].length);
    g_autofree char *fraction = cases[i].length > 0 ? pn_rational_to_fraction(&value) : NULL;
    g_assert_cmpstr(fraction, ==, cases[i].fraction);
  }
}

/* The C library rounds decimals correctly, so it is the reference. */
static void test_rounding(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_auto(PnRational) value;
  mpq_init(&value);
  for (int i = 0; i < 2000; i++) {
    g_autofree char *text = g_strdup_printf("%u%u.%ue%d", g_rand_int(rand), g_rand_int(rand),
                                            g_rand_int(rand), g_rand_int_range(rand, -280, 280));
    g_assert_cmpuint(pn_rational_scan(text, &value), ==, strlen(text));
    double rounded = pn_rational_to_double(&value);
    g_assert_cmpfloat(rounded, ==, g_ascii_strtod(text, NULL));
    g_autofree char *shortest = pn_double_to_text(rounded, 0);
    g_assert_cmpfloat(g_ascii_strtod(shortest, NULL), ==, rounded);
  }
}

static void test_block_keeps_contents(void) {
  static const gsize sizes[] = {100, 5000, 3 << 20, 9 << 20, 2 << 20, 6 << 20, 64};
  guint8 *block = NULL;
  gsize filled = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
    block = pn_block_resize(block, sizes[i]);
    for (gsize at = 0; at < sizes[i]; at += 61)
      g_assert_cmpuint(block[at], ==, at < filled ? 7 : 0);
    memset(block, 7, filled = sizes[i]);
  }
  pn_block_free(block);
}

static void count_part(guint part, guint member, gpointer data) {
  g_assert_cmpuint(member, <, 3);
  ((guint *)data)[part]++;
}

static void test_team_runs_each_part_once(void) {
  g_autoptr(PnTeam) team = pn_team_new(3);
  guint counts[50] = {0};
  for (guint n_parts = 0; n_parts <= G_N_ELEMENTS(counts); n_parts++)
    pn_team_run(team, n_parts, count_part, counts);
  for (guint part = 0; part < G_N_ELEMENTS(counts); part++)
    g_assert_cmpuint(counts[part], ==, G_N_ELEMENTS(counts) - part);
}

static void test_job(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_autoptr(GError) limit = NULL;
  g_autoptr(GError) cancelled = NULL;
  g_assert_true(pn_job_reserve(job, 1000, "a trifle", NULL));
  g_assert_false(pn_job_reserve(job, 1e18, "a matrix", &limit));
  pn_assert_error(limit, PN_ERROR_LIMIT, "a matrix");

  pn_job_note(job, "once");
  pn_job_note(job, "%s", "once");
  g_auto(GStrv) notes = pn_job_take_notes(job);
  g_assert_cmpstrv(notes, ((const char *[]){"once", NULL}));

  g_assert_true(pn_job_check(job, NULL));
  g_cancellable_cancel(cancellable);
  g_assert_false(pn_job_progress(job, 0.5, &cancelled, "half"));
  g_assert_error(cancelled, PN_ERROR, PN_ERROR_CANCELLED);
}

PN_TEST_CASES {
  g_test_add_func("/number/scan", test_scan);
  g_test_add_func("/number/rounding", test_rounding);
  g_test_add_func("/memory/block-keeps-contents", test_block_keeps_contents);
  g_test_add_func("/team/runs-each-part-once", test_team_runs_each_part_once);
  g_test_add_func("/job/limits-notes-cancel", test_job);
}
