/* What a file keeps when it is replaced, and what is left when that fails. */
#include "../support/pn-test.h"
#include "formats/pn-replace.h"

#include <glib/gstdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#define NOBODY 65534

/* These go when the test ends. */
static const char *path_of(const char *name) {
  char *path = g_build_filename(pn_test_scratch_folder(), name, NULL);
  g_test_queue_free(path);
  return path;
}

static GFile *file_of(const char *name) {
  GFile *file = g_file_new_for_path(path_of(name));
  g_test_queue_unref(file);
  return file;
}

static void check(const char *script) {
  g_autofree char *output = NULL;
  if (pn_test_run_shell(pn_test_scratch_folder(), script, &output) != 0)
    g_error("%s: %s", script, output);
}

/* Every name in the folder with its contents, as "a=old b=new". */
static void assert_folder(const char *expected) {
  g_autofree char *listing = NULL;
  pn_test_run_shell(pn_test_scratch_folder(),
                    "echo -n $(for f in $(LC_ALL=C ls -A); do [ -d $f ] || echo $f=$(<$f); done)", &listing);
  g_assert_cmpstr(listing, ==, expected);
}

static gboolean put(GOutputStream *stream, gconstpointer text, GError **error) {
  return g_output_stream_write_all(stream, text, strlen(text), NULL, NULL, error);
}

static void save(const char *name, const char *text) {
  g_autoptr(GError) error = NULL;
  pn_save_stream(file_of(name), put, text, &error);
  g_assert_no_error(error);
}

static char *describe(const char *path) {
  GStatBuf status;
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  guchar tag[64] = {0}, list[64] = {0};
  getxattr(path, "user.tag", tag, sizeof tag - 1);
  getxattr(path, "system.posix_acl_access", list, sizeof list);
  g_autofree char *access = g_base64_encode(list, sizeof list);
  return g_strdup_printf("%u:%u %o %s %s", status.st_uid, status.st_gid, status.st_mode, tag, access);
}

static void test_attributes(void) {
  /* u::rw-, u:7:r--, g::---, m::r--, o::--- */
  static const char list[] = "\2\0\0\0\1\0\6\0\xff\xff\xff\xff\2\0\4\0\7\0\0\0\4\0\0\0\xff\xff\xff\xff"
                             "\x10\0\4\0\xff\xff\xff\xff\x20\0\0\0\xff\xff\xff\xff";
  check("echo old | tee rich > plain; chmod 604 plain; [ $EUID != 0 ] || chown 65534:65533 rich");
  setxattr(path_of("rich"), "user.tag", "blue", 4, 0);
  setxattr(path_of("rich"), "system.posix_acl_access", list, sizeof list - 1, 0);
  setxattr(path_of("."), "system.posix_acl_default", list, sizeof list - 1, 0);
  for (const char *const *name = (const char *[]){"rich", "plain", NULL}; *name != NULL; name++) {
    g_autofree char *before = describe(path_of(*name));
    save(*name, "new");
    g_autofree char *after = describe(path_of(*name));
    g_assert_cmpstr(after, ==, before);
  }
  assert_folder("plain=new rich=new");
}

static void test_links(void) {
  check("echo a long text > a; ln a hard; ln -s hard soft; ln -s made dangling");
  save("soft", "short");
  save("dangling", "new");
  assert_folder("a=short dangling=new hard=short made=new soft=short");
  check("[ a -ef hard -a -L soft -a -L dangling ]; ln -s loop loop");
  g_assert_false(pn_save_stream(file_of("loop"), put, "new", NULL));
  check("[ -L loop ]");
}

/* Permissions do not bind root, who therefore saves as another user. */
static void test_permissions(void) {
  check("mkdir shut open; echo old | tee shut/a open/theirs > open/kept; chmod 666 shut/a open/theirs;"
        "chmod 444 open/kept; chmod 555 shut; chmod 777 open; chmod 755 .");
  g_autofree char *before = describe(path_of("open/theirs"));
  gboolean is_root = geteuid() == 0;
  g_assert_true(!is_root || seteuid(NOBODY) == 0);
  save("shut/a", "new");
  save("open/theirs", "new");
  g_assert_false(pn_save_stream(file_of("shut/b"), put, "new", NULL));
  g_assert_false(pn_save_stream(file_of("open/kept"), put, "new", NULL));
  g_assert_true(!is_root || seteuid(0) == 0);
  g_autofree char *after = describe(path_of("open/theirs"));
  g_assert_cmpstr(after, ==, before);
  check("chmod 755 shut; [ $(cat shut/* open/* | tr -d '\\n') = newoldnew -a $(ls -A open | wc -l) = 2 ]");
}

static struct rlimit file_limit;

static gboolean put_then_fill_disk(GOutputStream *stream, gconstpointer text, GError **error) {
  return put(stream, text, error) && setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, file_limit.rlim_max}) == 0;
}

/* The draft still fits, and the copy into the file fails part of the way. */
static void test_full_disk_in_place(void) {
  check("echo old > a; ln a b");
  g_autoptr(GError) error = NULL;
  getrlimit(RLIMIT_FSIZE, &file_limit);
  pn_save_stream(file_of("a"), put_then_fill_disk, "more than eight bytes", &error);
  setrlimit(RLIMIT_FSIZE, &file_limit);
  pn_assert_error(error, PN_ERROR_INPUT, "too large");
  assert_folder("a=old b=old");
}

static char read_first(const char *path) {
  FILE *file = fopen(path, "re");
  char first = (char)fgetc(file);
  fclose(file);
  return first;
}

static void test_kill_in_place(void) {
  check("echo old > a; ln a b");
  g_autofree char *text = g_strnfill(16 << 20, 'n');
  const char *path = path_of("b");
  int ends[2];
  g_assert_cmpint(pipe(ends), ==, 0);
  pid_t saver = fork();
  if (saver == 0)
    _exit(!pn_save_stream(file_of("a"), put, text, NULL));
  close(ends[1]);
  for (siginfo_t ended = {0}; ended.si_pid == 0 && read_first(path) != 'n';)
    waitid(P_PID, saver, &ended, WEXITED | WNOHANG | WNOWAIT);
  kill(saver, SIGKILL);
  waitpid(saver, NULL, 0);
  /* The pipe closes once all that the saver started has ended. */
  g_assert_cmpint(read(ends[0], (char[1]){0}, 1), ==, 0);
  close(ends[0]);
  g_autofree char *found = pn_test_read(path);
  g_assert_true(g_str_equal(found, text));
}

static gboolean cancel(GOutputStream *stream, gconstpointer data, GError **error) {
  return pn_fail(error, PN_ERROR_CANCELLED, "Cancelled.");
}

static gboolean take_name(GOutputStream *stream, gconstpointer name, GError **error) {
  return g_mkdir(path_of(name), 0700) == 0;
}

static void test_all_or_none(void) {
  check("echo old | tee plain > linked; ln linked other");
  PnFileWriter writers[] = {{file_of("plain"), put, "new"},
                            {file_of("linked"), put, "new"},
                            {file_of("fresh"), put, "new"},
                            {file_of("last"), cancel, "last"}};
  g_assert_false(pn_save_together(writers, 4, NULL));
  assert_folder("linked=old other=old plain=old");

  /* This one fails only when the others are in place. */
  g_autoptr(GError) error = NULL;
  writers[3].func = take_name;
  g_assert_false(pn_save_together(writers, 4, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "/last”");
  assert_folder("linked=old other=old plain=old");

  g_assert_true(pn_save_together(writers, 3, NULL));
  assert_folder("fresh=new linked=new other=new plain=new");
}

static void test_backups(void) {
  check("echo 1 > a; chmod 600 a");
  for (const char *const *text = (const char *[]){"2", "3", "4", NULL}; *text != NULL; text++) {
    g_assert_true(pn_save_backup(file_of("a"), NULL));
    save("a", *text);
  }
  assert_folder("a=4 a.~1~=1 a.~2~=2 a~=3");
  check("[ $(stat -c %a a~) = 600 ]");
}

PN_TEST_CASES {
  g_test_add_func("/replace/attributes", test_attributes);
  g_test_add_func("/replace/links", test_links);
  g_test_add_func("/replace/permissions", test_permissions);
  g_test_add_func("/replace/full-disk-in-place", test_full_disk_in_place);
  g_test_add_func("/replace/kill-in-place", test_kill_in_place);
  g_test_add_func("/replace/all-or-none", test_all_or_none);
  g_test_add_func("/replace/backups", test_backups);
}
