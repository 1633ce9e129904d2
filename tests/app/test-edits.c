/* Edits of a net that need no window. */
#include "../support/pn-test.h"
#include "app/edit/pn-arrange.h"
#include "app/edit/pn-edit-arcs.h"
#include "app/edit/pn-fragment.h"
#include "formats/pn-load.h"
#include "formats/pn-save.h"
#include "model/pn-check.h"

static GHashTable *select_ids(const char *words) {
  g_auto(GStrv) all = g_strsplit(words, " ", -1);
  GHashTable *ids = pn_ids_new();
  for (char **id = all; *id; id++)
    g_hash_table_add(ids, g_strdup(*id));
  return ids;
}

static const char *get(const PnNet *net, const char *node, PnField field) {
  const PnElement *element = pn_net_find(net, PN_KIND_PLACE, node);
  g_assert_nonnull(element);
  return pn_element_get(element, field);
}

static guint count_problems(const PnNet *net) {
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  return problems->len;
}

static void test_paste_renames(void) {
  g_autoptr(PnNet) net = pn_test_net("place p1 tokens=1; place p2; timed t in=p1 out=p2 rate='#p1 + #p2'");
  g_autoptr(GHashTable) ids = select_ids("p1 t");
  g_autoptr(PnNet) fragment = pn_fragment_new(net, ids);
  g_autoptr(GHashTable) added = pn_fragment_paste(fragment, net, (PnPoint){10, 10});
  g_assert_cmpuint(g_hash_table_size(added), ==, 3);
  g_assert_cmpstr(get(net, "t2", PN_FIELD_RATE), ==, "#p3 + #p2");
  g_assert_cmpstr(get(net, "t", PN_FIELD_RATE), ==, "#p1 + #p2");
  g_assert_cmpuint(count_problems(net), ==, 0);
}

static void test_paste_elsewhere(void) {
  g_autoptr(PnNet) source =
      pn_test_net("param a value=2; param b value=a*2; param unused value=1; param c value=1;"
                  "timed t in=p1,p2 rate='b * c * #p1 + #p2'");
  g_autoptr(PnNet) target = pn_test_net("param c value=7; place p1");
  g_autoptr(GHashTable) ids = select_ids("p1 p2 t");
  g_autoptr(PnNet) fragment = pn_fragment_new(source, ids);
  g_hash_table_unref(pn_fragment_paste(fragment, target, (PnPoint){0, 0}));
  g_assert_cmpstr(get(target, "t", PN_FIELD_RATE), ==, "b * c * #p3 + #p2");
  g_assert_cmpuint(pn_net_count(target, PN_KIND_PARAMETER), ==, 3);
  g_assert_cmpstr(pn_element_get(pn_net_find(target, PN_KIND_PARAMETER, "c"), PN_FIELD_VALUE), ==, "7");
  g_assert_cmpuint(count_problems(target), ==, 0);
}

static void test_delete_and_reopen(void) {
  g_autoptr(PnNet) net = pn_test_net("param k value=2; timed t in=p out=r rate='k * #p'; timed u in=r out=p");
  g_autoptr(GHashTable) ids = select_ids("p u");
  pn_edit_delete(net, ids);
  g_autoptr(GBytes) bytes = pn_save_bytes(net, PN_NET_FORMAT_PENSTOCK, NULL, NULL);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnLoaded) loaded = pn_load_bytes(bytes, "net.pnml", NULL, job, NULL);
  g_assert_cmpuint(pn_net_count(loaded->net, PN_KIND_ARC), ==, 1);
  g_assert_cmpstr(get(loaded->net, "t", PN_FIELD_RATE), ==, "k * #p");
  g_assert_cmpuint(count_problems(loaded->net), ==, 1);
}

static void test_connect(void) {
  PnKind kind;
  g_assert_true(pn_edit_find_arc_kind(PN_KIND_TIMED, PN_KIND_FLUID_PLACE, PN_FORM_ORDINARY, &kind));
  g_assert_cmpint(kind, ==, PN_KIND_FLUID_ARC);
  g_assert_false(pn_edit_find_arc_kind(PN_KIND_IMMEDIATE, PN_KIND_FLUID_PLACE, PN_FORM_ORDINARY, &kind));
  g_assert_false(pn_edit_find_arc_kind(PN_KIND_PLACE, PN_KIND_PLACE, PN_FORM_ORDINARY, &kind));
  g_assert_false(pn_edit_find_arc_kind(PN_KIND_FLUID_PLACE, PN_KIND_TIMED, PN_FORM_INHIBITOR, &kind));

  g_autoptr(PnNet) net = pn_test_net("timed t in=p");
  const PnElement *arc =
      pn_edit_connect(net, PN_FORM_ORDINARY, pn_net_lookup(net, "p"), pn_net_lookup(net, "t"), NULL);
  g_assert_cmpuint(pn_net_count(net, PN_KIND_ARC), ==, 1);
  g_assert_cmpstr(pn_element_get(arc, PN_FIELD_WEIGHT), ==, "2");
}

static void test_timing(void) {
  for (PnTiming timing = PN_TIMING_DISCRETE; timing <= PN_TIMING_DISCRETE_WEIGHTED; timing++) {
    g_autoptr(PnNet) net =
        pn_test_net("place p tokens=1 capacity=3; fluid q; timed t in=p out=r rate=4 fill=q;"
                    "immediate i in=r out=p weight=2");
    g_auto(GStrv) losses = pn_edit_list_timing_losses(net, timing);
    g_assert_cmpuint(g_strv_length(losses), ==, timing == PN_TIMING_DISCRETE ? 3 : 4);
    pn_edit_change_timing(net, timing);
    g_assert_cmpuint(count_problems(net), ==, 0);
    g_assert_cmpuint(pn_net_count(net, PN_KIND_FLUID_ARC), ==, 0);
    g_assert_cmpuint(pn_net_count(net, PN_KIND_IMMEDIATE), ==, timing == PN_TIMING_DISCRETE);
    pn_edit_change_timing(net, PN_TIMING_CONTINUOUS);
    g_assert_cmpstr(get(net, "t", PN_FIELD_RATE), ==, "4");
  }
}

static void assert_at(const PnNet *net, const char *id, double x, double y) {
  g_assert_cmpfloat(pn_element_get_position(pn_net_lookup(net, id)).x, ==, x);
  g_assert_cmpfloat(pn_element_get_position(pn_net_lookup(net, id)).y, ==, y);
}

static void test_arrange(void) {
  g_autoptr(PnNet) net = pn_test_net("place a; place b; place c");
  pn_element_set_position(pn_net_lookup(net, "a"), (PnPoint){200, 0});
  pn_element_set_position(pn_net_lookup(net, "b"), (PnPoint){0, 40});
  pn_element_set_position(pn_net_lookup(net, "c"), (PnPoint){30, 10});
  g_autoptr(GHashTable) ids = select_ids("a b c");
  pn_arrange_distribute(net, ids, FALSE);
  pn_arrange_align(net, ids, PN_ALIGN_MIDDLE);
  assert_at(net, "c", 100, 20);
  pn_arrange_rotate(net, ids);
  assert_at(net, "a", 100, 120);
  assert_at(net, "b", 100, -80);
}

static void test_undefined(void) {
  g_autoptr(PnNet) net = pn_test_net("param mu value=1; timed t in=p");
  g_autofree char *name = pn_text_find_undefined(net, "mu * #p + min(lambda, 2)");
  g_assert_cmpstr(name, ==, "lambda");
  g_assert_null(pn_text_find_undefined(net, "throughput(nothing) / mu"));
}

PN_TEST_CASES {
  g_test_add_func("/edits/paste-renames", test_paste_renames);
  g_test_add_func("/edits/paste-elsewhere", test_paste_elsewhere);
  g_test_add_func("/edits/delete-and-reopen", test_delete_and_reopen);
  g_test_add_func("/edits/connect", test_connect);
  g_test_add_func("/edits/timing", test_timing);
  g_test_add_func("/edits/arrange", test_arrange);
  g_test_add_func("/edits/undefined", test_undefined);
}
