/* What all tests share. */
#pragma once

#include "analysis/pn-result.h"
#include "base/pn-error.h"

#include <math.h>

/* Each file of tests ends with a block that adds its cases:
 *
 *   PN_TEST_CASES {
 *     g_test_add_func("/space/counts", test_counts);
 *   }
 *
 * Many files share a program, whose first argument picks one: core-tests explore/space. */
#define PN_TEST_CASES                                                                                        \
  static void add_cases(void);                                                                               \
  __attribute__((constructor)) static void enrol(void) {                                                     \
    pn_test_enrol(__FILE__, add_cases);                                                                      \
  }                                                                                                          \
  static void add_cases(void)
void pn_test_enrol(const char *file, GTestFunc add_cases);

/* A small net from statements separated by ';' or new lines. Each is a keyword, a name and field=text
 * words, quoted as in a shell; ids are the names.
 *
 *   timing discrete; param N value=3; measure m value='P(#p > 0)'
 *   place p tokens=N capacity=5; fluid q capacity=4
 *   timed t rate=2 label=a in=p,r*2 out=s inhibit=u*3 fill=q*2 drain=q*#p
 *   immediate i weight=3 priority=2 guard='#p > 1'
 *
 * A place that an arc names first is made empty. */
PnNet *pn_test_net(const char *description);
/* The net must compile. */
const PnCompiled *pn_test_compile(const PnNet *net);
PnStudy *pn_test_study(const char *description);

/* A seeded random net that conserves its tokens, so it is bounded. Labels are a, b, c and, in discrete
 * time, tau. With `rich` it has inhibitors, guards, marking-dependent values and immediate transitions. */
PnNet *pn_test_random_net(GRand *rand, PnTiming timing, gboolean rich);
/* Gives such a net arcs whose weights read the marking, and immediate transitions of weight 0. It still
 * conserves its tokens. */
void pn_test_vary_arcs(PnNet *net, GRand *rand);

/* The path of a file in the source tree, such as "data/examples/documents.pnml". */
char *pn_test_source_path(const char *relative);
char *pn_test_read(const char *path);
char *pn_test_read_source(const char *relative);
/* The relative paths of the files below a folder of the source tree that end so, sorted. */
GPtrArray *pn_test_list_sources(const char *folder, const char *ending);

/* In our own format. */
void pn_test_save(const PnNet *net, const char *path);
void pn_test_remove_tree(const char *path);
/* An empty folder that is removed when the test ends. */
const char *pn_test_scratch_folder(void);
/* Sets LC_NUMERIC to a locale with a decimal comma until the test ends. Where there is none it skips the
 * test, and returns FALSE. */
gboolean pn_test_use_decimal_comma(void);
/* Runs a bash script with the built programs on its path. `output` has both streams. */
int pn_test_run_shell(const char *folder, const char *script, char **output);

/* Runs penstock-cli with the NULL-terminated arguments and returns its exit status. */
int pn_test_run_cli(char **out, char **err, const char *first, ...) G_GNUC_NULL_TERMINATED;

double pn_test_get_number(const PnTable *table, guint row, guint column);
/* A row's cells from one column on, to six digits. */
char *pn_test_format_row(const PnTable *table, guint row, guint first_column, const char *separator);

#define pn_assert_close(got, want, relative)                                                                 \
  g_assert_cmpfloat_with_epsilon((got), (want), fabs((double)(want)) * (relative) + 1e-300)

/* The error has that code and its message holds the words. */
void pn_assert_error(const GError *error, PnErrorCode code, const char *words);
