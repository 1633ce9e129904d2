#include "pn-formats-test.h"

#include <glib/gstdio.h>
#include <unistd.h>

static PnElement *add(PnNet *net, PnKind kind, const char *id, const char *name, double x, double y) {
  PnElement *element = pn_net_add(net, kind, id, name);
  pn_element_set_position(element, (PnPoint){x, y});
  return element;
}

static PnElement *join(PnNet *net, PnKind kind, const char *id, const char *source, const char *target) {
  PnElement *arc = pn_net_add(net, kind, id, NULL);
  pn_element_set_ends(arc, source, target);
  return arc;
}

/* What files/version-1.pnml holds. That file must never change. */
static PnNet *build_sample(void) {
  static const PnPoint bends[] = {{140, 20.5}, {-3, 1e-7}};
  PnNet *net = pn_net_new(PN_TIMING_CONTINUOUS);
  pn_net_set_name(net, "Every feature ");
  pn_element_set(pn_net_add(net, PN_KIND_PARAMETER, NULL, "N"), PN_FIELD_VALUE, "1 +  2");
  PnElement *e = add(net, PN_KIND_PLACE, "page", "Größe <&> \"待\"", 80, 80.25);
  pn_element_set(e, PN_FIELD_TOKENS, "N");
  pn_element_set(e, PN_FIELD_CAPACITY, "2*N");
  pn_element_set_offset(e, PN_CAPTION_NAME, &(PnPoint){0, -32});
  e = add(net, PN_KIND_FLUID_PLACE, "q", "tank", 400, 80);
  pn_element_set(e, PN_FIELD_CAPACITY, "4.5");
  pn_element_set_offset(e, PN_CAPTION_DETAIL, &(PnPoint){30, 0});
  e = add(net, PN_KIND_TIMED, "t1", "work", 240, 80);
  pn_element_set(e, PN_FIELD_LABEL, "a|^x");
  pn_element_set(e, PN_FIELD_RATE, "0.5 * #p2");
  pn_element_set(e, PN_FIELD_SERVERS, PN_INFINITE_SERVERS);
  pn_element_set(e, PN_FIELD_PROBABILITY, "1/3");
  pn_element_set(e, PN_FIELD_WEIGHT, "2");
  pn_element_set(e, PN_FIELD_GUARD, "#p2 < 3 && true");
  pn_element_set_rotation(e, 90);
  pn_element_set(pn_net_add(net, PN_KIND_MEASURE, NULL, "busy"), PN_FIELD_VALUE, "P(#p2 > 0)");
  pn_element_set(pn_net_add(net, PN_KIND_PLACE, "p2", NULL), PN_FIELD_TOKENS, "7");
  e = add(net, PN_KIND_IMMEDIATE, "t2", " bell\a", 240, 200);
  pn_element_set(e, PN_FIELD_WEIGHT, "3");
  pn_element_set(e, PN_FIELD_PRIORITY, "2");
  pn_element_set(e, PN_FIELD_RATE, "unfinished(");
  e = join(net, PN_KIND_ARC, "a1", "page", "t1");
  pn_element_set(e, PN_FIELD_WEIGHT, "N - 1");
  pn_element_set_bends(e, bends, 2);
  pn_element_set_offset(e, PN_CAPTION_DETAIL, &(PnPoint){4, 5});
  pn_element_set(join(net, PN_KIND_INHIBITOR, "a2", "p2", "t2"), PN_FIELD_WEIGHT, "2");
  e = join(net, PN_KIND_FLUID_ARC, "f1", "t1", "q");
  pn_element_set(e, PN_FIELD_FLOW, "2");
  pn_element_set_bends(e, bends, 2);
  pn_element_set(add(net, PN_KIND_NOTE, "n1", NULL, 100, 300), PN_FIELD_TEXT, "  Two\r\n\tlines, 100% ]]>\n");
  join(net, PN_KIND_ARC, "a3", "t2", "gone");
  pn_net_add(net, PN_KIND_PARAMETER, NULL, "unset");
  return net;
}

static void test_sample(void) {
  g_autoptr(PnNet) wanted = build_sample();
  g_autofree char *written = save_text(wanted, PN_NET_FORMAT_PENSTOCK, NULL);
  g_autofree char *path = fixture_path("version-1.pnml"), *sample = pn_test_read(path);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnLoaded) loaded = pn_load_file(file, NULL, job, NULL);
  g_assert_cmpint(loaded->dialect, ==, PN_DIALECT_PENSTOCK);
  g_assert_false(loaded->imported);
  assert_same_net(loaded->net, wanted);
  g_assert_cmpstr(written, ==, sample);
  g_autofree char *notes = take_notes(job);
  g_assert_cmpstr(notes, ==, "");
}

static char *random_text(GRand *rand) {
  static const char *const pieces[] = {"a",  "1",   "0",     " ", "\n",       "\r",       "\t",     "&",
                                       "<",  "\"",  "'",     "%", "\x01",     "\u00a0",   "\uffff", "\ufeff",
                                       "待", "]]>", "&amp;", ",", "infinite", "\xc2\x85", "\u2028"};
  GString *text = g_string_new(NULL);
  for (int n = g_rand_int_range(rand, 1, 4); n > 0; n--)
    g_string_append(text, pieces[g_rand_int_range(rand, 0, G_N_ELEMENTS(pieces))]);
  return g_string_free(text, FALSE);
}

static PnPoint random_point(GRand *rand) {
  return (PnPoint){g_rand_double_range(rand, -1e4, 1e4),
                   ldexp(g_rand_double(rand), g_rand_int_range(rand, -60, 20))};
}

static void add_random_element(PnNet *net, GRand *rand) {
  g_autofree char *id = random_text(rand), *end = random_text(rand);
  PnKind kind = g_rand_int_range(rand, 0, PN_KIND_MEASURE + 1);
  PnElement *element =
      pn_net_add(net, kind, kind < PN_KIND_PARAMETER && g_rand_boolean(rand) ? id : NULL, NULL);
  for (PnField field = 0; field < PN_N_FIELDS; field++) {
    g_autofree char *text = random_text(rand);
    pn_element_set(element, field, g_rand_int_range(rand, 0, 4) == 0 ? text : NULL);
  }
  PnPoint points[] = {random_point(rand), random_point(rand)};
  if (pn_kind_is_arc(kind))
    pn_element_set_ends(element, pn_element_get_id(pn_net_get(net, 0)), g_rand_boolean(rand) ? end : NULL);
  if (g_rand_boolean(rand))
    pn_element_set_position(element, points[1]);
  pn_element_set_bends(element, points, g_rand_int_range(rand, 0, 3));
  pn_element_set_offset(element, g_rand_int_range(rand, 0, PN_N_CAPTIONS),
                        g_rand_boolean(rand) ? points : NULL);
  pn_element_set_rotation(element, 45 * g_rand_int_range(rand, 0, 3));
}

static void test_anything_survives(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);
  for (int round = 0; round < 300; round++) {
    g_autoptr(PnNet) net = pn_net_new(round % 3);
    g_autofree char *name = random_text(rand);
    pn_net_set_name(net, round % 5 > 0 ? name : "");
    for (int i = 0; i < round % 20; i++)
      add_random_element(net, rand);
    g_autofree char *text = save_text(net, PN_NET_FORMAT_PENSTOCK, NULL);
    g_autoptr(PnNet) reopened = load_text(text, NULL);
    assert_same_net(reopened, net);
  }
}

static void test_an_edit_changes_one_line(void) {
  g_autoptr(PnNet) net = build_sample();
  g_autofree char *before = save_text(net, PN_NET_FORMAT_PENSTOCK, NULL);
  pn_element_set(pn_net_lookup(net, "t1"), PN_FIELD_RATE, "2\n+ 2");
  pn_element_set_position(pn_net_lookup(net, "t1"), (PnPoint){1, 2});
  g_autofree char *after = save_text(net, PN_NET_FORMAT_PENSTOCK, NULL);
  g_auto(GStrv) old_lines = g_strsplit(before, "\n", -1), new_lines = g_strsplit(after, "\n", -1);
  g_assert_cmpuint(g_strv_length(old_lines), ==, g_strv_length(new_lines));
  guint n_changed = 0;
  for (guint i = 0; old_lines[i] != NULL; i++)
    n_changed += strcmp(old_lines[i], new_lines[i]) != 0;
  g_assert_cmpuint(n_changed, ==, 1);
}

static void test_refusals(void) {
  static const char *const cases[][3] = {
      {"version=\"1\"><timed", "version=\"3\"><timed", "version 3. A newer"},
      {"version=\"1\"><timed", "version=\"one\"><timed", "“one”"},
      {" rate=", " rte=", "“rte” is unknown in <timed>"},
      {"<timed", "<delayed", "“delayed” is unknown"},
      {">continuous<", ">fuzzy<", "“fuzzy”"},
      {"id=\"p2\"", "id=\"t1\"", "Two nodes are called “t1”"},
      {"</place>", "</plaice>", "sample: Line 13: The XML is malformed"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = vary_fixture("version-1.pnml", cases[i][0], cases[i][1]);
    assert_refused(text, NULL, cases[i][2]);
  }
}

/* What files/version-2.pnml holds. That file must never change either. */
static PnNet *build_sample_2(void) {
  static const char *const arcs[][4] = {{"reset", "p", "t", "#p"},
                                        {"half", "t", "q", "floor(#p / N)"},
                                        {"idle", "q", "t", "N - 2"},
                                        {"fixed", "t", "p", "N"}};
  PnNet *net = pn_net_new(PN_TIMING_CONTINUOUS);
  pn_element_set(pn_net_add(net, PN_KIND_PARAMETER, NULL, "N"), PN_FIELD_VALUE, "2");
  pn_element_set(add(net, PN_KIND_PLACE, "p", "p", 80, 80), PN_FIELD_TOKENS, "5");
  add(net, PN_KIND_PLACE, "q", "q", 320, 80);
  add(net, PN_KIND_TIMED, "t", "t", 200, 160);
  for (guint i = 0; i < G_N_ELEMENTS(arcs); i++)
    pn_element_set(join(net, PN_KIND_ARC, arcs[i][0], arcs[i][1], arcs[i][2]), PN_FIELD_WEIGHT, arcs[i][3]);
  pn_element_set(join(net, PN_KIND_INHIBITOR, "block", "q", "t"), PN_FIELD_WEIGHT, "#p + 1");
  return net;
}

static void test_sample_2(void) {
  g_autoptr(PnNet) wanted = build_sample_2();
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autofree char *written = save_text(wanted, PN_NET_FORMAT_PENSTOCK, job), *notes = take_notes(job),
                  *sample = read_fixture("version-2.pnml");
  g_assert_cmpstr(written, ==, sample);
  assert_contains(notes, "other tools will take those for 1");
  g_autoptr(PnNet) reopened = load_text(sample, NULL);
  assert_same_net(reopened, wanted);
  g_autoptr(GError) error = NULL;
  g_assert_null(pn_save_bytes(wanted, PN_NET_FORMAT_PNML, NULL, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "“#p” on the arc from “p” to “t”");
}

static void test_version_2_only_where_needed(void) {
  static const struct {
    const char *id;
    PnField field;
    const char *text;
    gboolean needed;
  } cases[] = {{"a1", PN_FIELD_WEIGHT, "#p2", TRUE},         {"a2", PN_FIELD_WEIGHT, "1 + #p2", TRUE},
               {"a1", PN_FIELD_WEIGHT, "N - 3", TRUE},       {"t1", PN_FIELD_GUARD, "level(tank) > 1", TRUE},
               {"a1", PN_FIELD_WEIGHT, "\"#level\"", FALSE}, {"t2", PN_FIELD_WEIGHT, "#p2", FALSE}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = build_sample();
    pn_element_set(pn_net_lookup(net, cases[i].id), cases[i].field, cases[i].text);
    g_autofree char *text = save_text(net, PN_NET_FORMAT_PENSTOCK, NULL);
    g_assert_cmpint(strstr(text, "version=\"2\"") != NULL, ==, cases[i].needed);
    g_assert_cmpint(strstr(text, "version=\"1\"") == NULL, ==, cases[i].needed);
  }
}

/* Not even as a doubtful net. */
static void test_later_parts_are_refused(void) {
  static const char *const cases[][3] = {
      {"<timed/>", "<timed delay='fixed(1)'/>", "“delay” in <timed>"},
      {"<timed/>", "<timed memory='resume'/>", "“memory” in <timed>"},
      {"<idleArc", "<fluidPlace id='f' level='1'/><idleArc", "“level” in <fluidPlace>"},
      {"<idleArc", "<fluidTransition id='f'/><idleArc", "“fluidTransition”"},
      {"<idleArc", "<fluidJump id='f'/><idleArc", "“fluidJump”"},
      {"<timing>", "<colour name='c'/><timing>", "“colour”"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = vary_fixture("version-2.pnml", cases[i][0], cases[i][1]);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_assert_null(pn_load_bytes(bytes, "sample", NULL, NULL, &error));
    pn_assert_error(error, PN_ERROR_INPUT, cases[i][2]);
  }
}

static void test_foreign_data_makes_it_imported(void) {
  g_autofree char *text =
      vary_fixture("version-1.pnml", "</place>", "<toolspecific tool=\"Other\"><x/></toolspecific></place>");
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  g_autoptr(PnLoaded) loaded = pn_load_bytes(bytes, "sample", NULL, NULL, NULL);
  g_assert_true(loaded->imported);
}

static gboolean fail_halfway(GOutputStream *stream, gconstpointer data, GError **error) {
  g_assert_true(g_output_stream_write_all(stream, "half", 4, NULL, NULL, NULL));
  return pn_fail(error, PN_ERROR_CANCELLED, "Cancelled.");
}

static void test_saving_is_atomic(void) {
  g_autofree char *path = scratch_path("net.pnml"), *link = scratch_path("link.pnml");
  g_assert_true(g_file_set_contents(path, "old", -1, NULL));
  g_assert_cmpint(g_chmod(path, 0640), ==, 0);
  g_assert_cmpint(symlink(path, link), ==, 0);
  g_autoptr(GFile) file = g_file_new_for_path(link);
  g_autoptr(GError) error = NULL;
  g_assert_false(pn_save_stream(file, fail_halfway, NULL, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_CANCELLED);
  g_autofree char *kept = pn_test_read(path);
  g_assert_cmpstr(kept, ==, "old");

  g_autoptr(PnNet) net = build_sample();
  pn_test_save(net, link);
  g_autoptr(PnNet) reopened = pn_load_path(path, NULL, NULL, NULL);
  assert_same_net(reopened, net);
  GStatBuf status;
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  g_assert_cmpint(status.st_mode & 0777, ==, 0640);
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));

  g_autoptr(GDir) folder = g_dir_open(pn_test_scratch_folder(), 0, NULL);
  guint n_files = 0;
  while (g_dir_read_name(folder) != NULL)
    n_files++;
  g_assert_cmpuint(n_files, ==, 2);
}

static void test_a_failed_save_names_the_file(void) {
  g_autofree char *path = scratch_path("missing/net.pnml");
  g_autoptr(PnNet) net = build_sample();
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_assert_false(pn_save_file(net, PN_NET_FORMAT_PENSTOCK, file, NULL, &error));
  pn_assert_error(error, PN_ERROR_INPUT, "missing/net.pnml");
}

PN_TEST_CASES {
  g_test_add_func("/own-format/sample", test_sample);
  g_test_add_func("/own-format/sample-2", test_sample_2);
  g_test_add_func("/own-format/version-2-only-where-needed", test_version_2_only_where_needed);
  g_test_add_func("/own-format/later-parts-are-refused", test_later_parts_are_refused);
  g_test_add_func("/own-format/anything-survives", test_anything_survives);
  g_test_add_func("/own-format/an-edit-changes-one-line", test_an_edit_changes_one_line);
  g_test_add_func("/own-format/refusals", test_refusals);
  g_test_add_func("/own-format/foreign-data-makes-it-imported", test_foreign_data_makes_it_imported);
  g_test_add_func("/own-format/saving-is-atomic", test_saving_is_atomic);
  g_test_add_func("/own-format/a-failed-save-names-the-file", test_a_failed_save_names_the_file);
}
