/* Files as people save them, and files that are none of ours. */
#include "pn-formats-test.h"

#include "formats/text/pn-file-limits.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define ALGEBRA "param größe = 0,5.\nmain ({a}, größe).\n"

static GBytes *encode(const char *text, const char *encoding, const char *mark, const char *line_end) {
  g_autoptr(GString) saved = g_string_append(g_string_new(mark), text);
  g_string_replace(saved, "\n", line_end, 0);
  gsize size;
  char *bytes = g_convert(saved->str, -1, encoding, "UTF-8", NULL, &size, NULL);
  g_assert_nonnull(bytes);
  return g_bytes_new_take(bytes, size);
}

static PnLoaded *load(GBytes *bytes, const char *name, PnJob *job) {
  g_autoptr(GError) error = NULL;
  PnLoaded *loaded = pn_load_bytes(bytes, name, NULL, job, &error);
  g_assert_no_error(error);
  g_assert_no_error(loaded->fault);
  return loaded;
}

static void check_encodings(const char *text, const char *name) {
  static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                          "UTF-32LE", "UTF-32BE", "Windows-1252"};
  static const char *const line_ends[] = {"\n", "\r\n", "\r"};
  g_autoptr(GBytes) clean = encode(text, "UTF-8", "", "\n");
  g_autoptr(PnLoaded) wanted = load(clean, name, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(encodings); i++)
    for (guint j = 0; j < G_N_ELEMENTS(line_ends); j++) {
      g_autoptr(GBytes) bytes =
          encode(text, encodings[i], j == 1 && *encodings[i] == 'U' ? "\ufeff" : "", line_ends[j]);
      g_autoptr(PnLoaded) loaded = load(bytes, name, NULL);
      assert_same_net(loaded->net, wanted->net);
      g_assert_cmpstr(loaded->text, ==, wanted->text);
    }
}

static void test_encodings(void) {
  static const char *const cases[][3] = {{"pages.pnml", "in use", "Größe €"},
                                         {"queue-pipe.xml", "waiting room", "Größe €"},
                                         {"repair.pnpro", "mend", "Größe"},
                                         {"repair.net", "repair -5.100000e+02", "Größe 0,5"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = vary_fixture(cases[i][0], cases[i][1], cases[i][2]);
    check_encodings(text, "any name.txt");
  }
  check_encodings(ALGEBRA, "TERM.DTSI");
}

static void test_code_pages(void) {
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GBytes) declared =
      encode("\n <?xml version='1.0' encoding='KOI8-R'?><pnml><net><place id='очередь'/></net></pnml>",
             "KOI8-R", "", "\n");
  g_autoptr(PnLoaded) russian = load(declared, "a", job);
  assert_field(russian->net, PN_KIND_PLACE, "очередь", PN_FIELD_TOKENS, NULL);
  g_autofree char *none = take_notes(job);
  g_assert_cmpstr(none, ==, "");

  g_autoptr(GBytes) undeclared = encode(ALGEBRA, "Windows-1252", "", "\n");
  g_autoptr(PnLoaded) guessed = load(undeclared, "a.dtsi", job);
  g_autofree char *notes = take_notes(job);
  assert_contains(notes, "Line 1 is not UTF-8");

  g_autoptr(PnNet) mixed = load_text("<pnml><net><place id='待'/><place id='caf\xe9'/></net></pnml>", NULL);
  assert_field(mixed, PN_KIND_PLACE, "待", PN_FIELD_TOKENS, NULL);
  assert_field(mixed, PN_KIND_PLACE, "café", PN_FIELD_TOKENS, NULL);
}

static void test_locale(void) {
  g_autofree char *sample = read_fixture("version-1.pnml");
  if (!pn_test_use_decimal_comma())
    return;
  g_autoptr(PnNet) net = load_text(sample, NULL);
  g_autofree char *saved = save_text(net, PN_NET_FORMAT_PENSTOCK, NULL);
  g_assert_cmpstr(saved, ==, sample);
}

static void test_wrong_algebra_text_is_handed_over(void) {
  g_autoptr(GBytes) bytes = encode("main\n(({a}", "UTF-16LE", "\ufeff", "\r\n");
  g_autoptr(PnLoaded) loaded = pn_load_bytes(bytes, "a.dtsi", NULL, NULL, NULL);
  g_assert_cmpstr(loaded->text, ==, "main\n(({a}");
  g_assert_null(loaded->net);
  pn_assert_error(loaded->fault, PN_ERROR_INPUT, "a.dtsi: Line 2");
}

static void test_not_a_net(void) {
  assert_refused("", NULL, "sample: The file is empty.");
  assert_refused("place p1\n", NULL, "no PNML");
  assert_refused("<svg/>", NULL, "<svg>");
  assert_refused("<pnml/>", NULL, "no net");
  assert_refused("<pnml>\n<net>\n", NULL, "ends inside <net>");
  assert_refused("|256\n%\n|\n", NULL, ".net file is missing");
  assert_refused("|0|\n|\nf 2147483647 0 0 0 0\n", NULL, "ends too early");

  g_autoptr(GBytes) archive = g_bytes_new_static("\x1f\x8b\x08\0\xdc\xd8\xdc\xdc\x01\x03x", 11);
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_load_bytes(archive, "a.pnml", NULL, NULL, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "not a text file");
}

static void test_every_truncation_is_refused(void) {
  g_autofree char *whole = vary_fixture("repair.net", "-5.100000e+02", "1"),
                  *pnml = read_fixture("mined.pnml");
  const char *texts[] = {g_strchomp(whole), g_strchomp(pnml)};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    for (gsize length = 0; length < strlen(texts[i]); length++) {
      g_autofree char *start = g_strndup(texts[i], length);
      assert_refused(start, NULL, "sample: ");
    }
}

static void test_entities_are_not_loaded(void) {
  g_autofree char *other = scratch_path("other.dtd");
  g_assert_true(g_file_set_contents(other, "<!ENTITY e 'outside'>", -1, NULL));
  g_autofree char *entity =
      g_strdup_printf("<!DOCTYPE pnml [<!ENTITY e SYSTEM '%s'>]><pnml><net>&e;</net></pnml>", other);
  assert_refused(entity, NULL, "entities");
  g_autofree char *subset =
      g_strdup_printf("<!DOCTYPE pnml SYSTEM '%s'><pnml><net><name>&e;</name></net></pnml>", other);
  assert_refused(subset, NULL, "'e' not defined");
  g_autoptr(PnNet) net =
      load_text("<!DOCTYPE pnml SYSTEM 'absent.dtd'><pnml><net><name>a&amp;b</name></net></pnml>", NULL);
  g_assert_cmpstr(pn_net_get_name(net), ==, "a&b");
}

static char *repeat(const char *piece, guint count) {
  GString *text = g_string_new(NULL);
  while (count-- > 0)
    g_string_append(text, piece);
  return g_string_free(text, FALSE);
}

static void check_deep_rate(const char *opening, const char *closing, guint count, const char *words) {
  g_autofree char *left = repeat(opening, count), *right = repeat(closing, count);
  g_autofree char *attribute = g_strdup_printf("\"%s1%s\"", left, right),
                  *text = vary_fixture("repair.pnpro", "\"0.1\"", attribute);
  assert_refused(text, NULL, words);
}

static void test_limits(void) {
  g_autofree char *deep = repeat("<page>", 100000);
  assert_refused(deep, NULL, "nested more than 200 deep");
  check_deep_rate("(", ")", 100000, "nested more than 200 deep");
  check_deep_rate("Mod[", ",2]", 60, "too long");

  g_autofree char *arcs = repeat("<arc/>", PN_MAX_FILE_ELEMENTS + 1),
                  *crowd = g_strconcat("<pnml>", arcs, NULL);
  assert_refused(crowd, NULL, "at most 2000000");

  g_autofree char *path = scratch_path("sparse.pnml");
  int descriptor = g_open(path, O_CREAT | O_WRONLY, 0600);
  g_assert_cmpint(ftruncate(descriptor, ((off_t)PN_MAX_FILE_MIB << 20) + 1), ==, 0);
  close(descriptor);
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_load_path(path, NULL, NULL, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "256 MiB");
}

static void test_limits_of_the_xml_parser(void) {
  static const char *const cases[][3] = {
      {"<pnml><net id='", "'/></pnml>", "limit of 10 MB"},
      {"<pnml><!--", "--></pnml>", "limit of 10 MB"},
      {"<pnml><?a ", "?></pnml>", "limit of 10 MB"},
  };
  g_autofree char *filling = g_strnfill(12000000, 'a');
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat(cases[i][0], filling, cases[i][1], NULL);
    assert_refused(text, NULL, cases[i][2]);
  }
  g_autofree char *named = g_strdup_printf("<pnml><%.60000s/></pnml>", filling);
  assert_refused(named, NULL, "limit of 50000 bytes");
}

static void test_missing_file_and_folder(void) {
  g_autofree char *missing = fixture_path("missing.pnml"), *folder = fixture_path(".");
  g_autoptr(GError) first = NULL, second = NULL;
  g_assert_null(pn_load_path(missing, NULL, NULL, &first));
  pn_assert_error(first, PN_ERROR_INPUT, "missing.pnml: There is no such file.");
  g_assert_null(pn_load_path(folder, NULL, NULL, &second));
  pn_assert_error(second, PN_ERROR_INPUT, "folder");
}

static void test_cancelling(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(PnJob) job = pn_job_new(cancellable);
  g_cancellable_cancel(cancellable);
  g_autofree char *text = read_fixture("pages.pnml");
  g_autoptr(GError) error = NULL;
  g_assert_null(try_text(text, NULL, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
}

PN_TEST_CASES {
  g_test_add_func("/any-file/encodings", test_encodings);
  g_test_add_func("/any-file/code-pages", test_code_pages);
  g_test_add_func("/any-file/locale", test_locale);
  g_test_add_func("/any-file/wrong-algebra-text-is-handed-over", test_wrong_algebra_text_is_handed_over);
  g_test_add_func("/any-file/not-a-net", test_not_a_net);
  g_test_add_func("/any-file/every-truncation-is-refused", test_every_truncation_is_refused);
  g_test_add_func("/any-file/entities-are-not-loaded", test_entities_are_not_loaded);
  g_test_add_func("/any-file/limits", test_limits);
  g_test_add_func("/any-file/limits-of-the-xml-parser", test_limits_of_the_xml_parser);
  g_test_add_func("/any-file/missing-file-and-folder", test_missing_file_and_folder);
  g_test_add_func("/any-file/cancelling", test_cancelling);
}
