/* The limits that the system sets. */
#include "../support/pn-test.h"
#include "base/pn-memory.h"

static guint64 find_room(const char *groups, const char *script) {
  g_autofree char *output = NULL;
  g_assert_cmpint(pn_test_run_shell(pn_test_scratch_folder(), script, &output), ==, 0);
  return pn_memory_get_group_room(groups, pn_test_scratch_folder());
}

static void test_groups_version_1(void) {
  const char *groups = "5:cpu,cpuacct:/other\n4:memory:/slurm/job/step\n0::/\n";
  g_assert_cmpuint(find_room(groups, "mkdir -p memory/slurm/job/step; cd memory/slurm/job/step;"
                                     "echo 9223372036854771712 > memory.limit_in_bytes"),
                   ==, G_MAXUINT64);
  g_assert_cmpuint(find_room(groups, "cd memory/slurm/job; echo 9000 > memory.limit_in_bytes;"
                                     "printf 'cache 5000\\nrss 1\\ntotal_rss 2000\\n' > memory.stat"),
                   ==, 7000);
  /* A container sees its own group at the top, under the name that it has outside. */
  g_assert_cmpuint(find_room("4:memory:/docker/1f\n", "echo 8000 > memory/memory.limit_in_bytes"), ==, 8000);
}

static void test_groups_version_2(void) {
  const char *groups = "0::/user/session\n";
  g_assert_cmpuint(find_room(groups, "mkdir -p user/session; echo max > user/session/memory.max"), ==,
                   G_MAXUINT64);
  g_assert_cmpuint(find_room(groups, "echo 9000 > user/memory.max; echo anon 1000 > user/memory.stat"), ==,
                   8000);
  g_assert_cmpuint(find_room(groups, "echo 6000 > user/session/memory.high"), ==, 6000);
  g_assert_cmpuint(find_room(groups, "echo anon 9001 > user/memory.stat"), ==, 0);
  g_assert_cmpuint(find_room("0::/\n", "echo 5000 > memory.max"), ==, 5000);
}

PN_TEST_CASES {
  g_test_add_func("/memory/groups-version-1", test_groups_version_1);
  g_test_add_func("/memory/groups-version-2", test_groups_version_2);
}
