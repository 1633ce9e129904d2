/* Making and changing reset and read arcs. */
#include "../support/pn-test.h"
#include "app/edit/pn-arrange.h"
#include "app/edit/pn-edit-arcs.h"
#include "app/edit/pn-fragment.h"

/* "p>t*2 t>p", with ! for an inhibitor, ^ for a reset arc and = for a half of a read arc. */
static void assert_arcs(const PnNet *net, const char *expected) {
  g_autoptr(GHashTable) halves = pn_net_pair_halves(net);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *arc = pn_net_get(net, i);
    if (!pn_kind_is_arc(pn_element_get_kind(arc)))
      continue;
    g_string_append_printf(text, "%s%s%c%s", text->len > 0 ? " " : "",
                           pn_element_get_name(pn_net_lookup(net, pn_element_get_source(arc))),
                           ">!^="[pn_arc_find_form(net, halves, arc)],
                           pn_element_get_name(pn_net_lookup(net, pn_element_get_target(arc))));
    if (pn_element_get(arc, PN_FIELD_WEIGHT))
      g_string_append_printf(text, "*%s", pn_element_get(arc, PN_FIELD_WEIGHT));
  }
  g_assert_cmpstr(text->str, ==, expected);
}

static GHashTable *select_all(const PnNet *net) {
  GHashTable *ids = pn_ids_new();
  for (guint i = 0; i < pn_net_get_size(net); i++)
    g_hash_table_add(ids, g_strdup(pn_element_get_id(pn_net_get(net, i))));
  return ids;
}

static PnElement *get_last(const PnNet *net) {
  return pn_net_get(net, pn_net_get_size(net) - 1);
}

static void test_forms(void) {
  const char *const cases[][2] = {
      {"timed t in=p*#p", "p^t*#p"},
      {"timed t in='p*( #p )'", "p^t*( #p )"},
      {"timed t in=p*#p-1", "p>t*#p-1"},
      {"place r; timed t in=p*#r out=r*#r", "p>t*#r t>r*#r"},
      {"timed t inhibit=p*#p", "p!t*#p"},
      {"timed t in=p*#p out=p*#p", "p^t*#p t>p*#p"},
      {"timed t in=p*1 out=p", "p=t*1 t=p"},
      {"timed t in=p*2 out=p", "p>t*2 t>p"},
      {"timed t in=p*2,p out=p,p", "p>t*2 p=t t=p t>p"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = pn_test_net(cases[i][0]);
    assert_arcs(net, cases[i][1]);
  }
}

static void test_drawing_over(void) {
  const struct {
    const char *net;
    PnArcForm form;
    const char *expected;
  } cases[] = {
      {"place p; timed t", PN_FORM_RESET, "p^t*#p"},
      {"place p; timed t", PN_FORM_READ, "p=t t=p"},
      {"timed t in=p*2", PN_FORM_RESET, "p^t*#p"},
      {"timed t in=p*2", PN_FORM_READ, "p=t*2 t=p*2"},
      {"timed t out=p*3", PN_FORM_READ, "t=p*3 p=t*3"},
      {"timed t in=p*#p", PN_FORM_ORDINARY, "p>t"},
      {"timed t in=p*#p", PN_FORM_READ, "p=t t=p"},
      {"timed t in=p out=p", PN_FORM_READ, "p=t*2 t=p*2"},
      {"timed t in=p out=p", PN_FORM_ORDINARY, "p>t*2 t>p"},
      {"timed t in=p out=p", PN_FORM_RESET, "p^t*#p t>p"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = pn_test_net(cases[i].net);
    pn_edit_connect(net, cases[i].form, pn_net_lookup(net, "p"), pn_net_lookup(net, "t"), NULL);
    assert_arcs(net, cases[i].expected);
  }
}

static void set_form(PnNet *net, PnArcForm form) {
  g_autoptr(GHashTable) ids = select_all(net);
  pn_edit_set_form(net, ids, form);
}

static void test_conversions(void) {
  const char *const expected[PN_N_FORMS] = {"p>t", "p!t", "p^t*#p", "p=t t=p"};
  for (PnArcForm from = 0; from < PN_N_FORMS; from++) {
    for (PnArcForm to = 0; to < PN_N_FORMS; to++) {
      g_autoptr(PnNet) net = pn_test_net("timed t in=p");
      set_form(net, from);
      set_form(net, to);
      assert_arcs(net, expected[to]);
    }
  }
  g_autoptr(PnNet) net = pn_test_net("timed t out=p*2");
  set_form(net, PN_FORM_READ);
  set_form(net, PN_FORM_ORDINARY);
  assert_arcs(net, "t>p*2");
  set_form(net, PN_FORM_RESET);
  assert_arcs(net, "p^t*#p");
}

static void test_reset_follows(void) {
  g_autoptr(PnNet) net = pn_test_net("place r; timed t in=p*#p");
  pn_net_rename(net, pn_net_lookup(net, "p"), "a b");
  assert_arcs(net, "a b^t*#\"a b\"");
  pn_edit_reconnect(net, get_last(net), FALSE, pn_net_lookup(net, "r"));
  g_autoptr(GHashTable) ids = select_all(net);
  pn_edit_reverse(net, ids);
  pn_edit_add_weight(net, ids, 1);
  g_autoptr(PnNet) fragment = pn_fragment_new(net, ids);
  g_hash_table_unref(pn_fragment_paste(fragment, net, (PnPoint){0, 0}));
  assert_arcs(net, "r^t*#r r2^t2*#r2");
}

static void test_halves_part(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t in=p out=p");
  g_autoptr(GHashTable) ids = select_all(net);
  pn_edit_split(net, ids);
  assert_arcs(net, "p>t t>p");
  set_form(net, PN_FORM_READ);
  assert_arcs(net, "p=t t=p");
  pn_edit_split(net, ids);
  assert_arcs(net, "p>t t>p");
  pn_arrange_straighten(net, ids);
  assert_arcs(net, "p=t t=p");

  g_autoptr(PnNet) unequal = pn_test_net("timed t in=p*2 out=p");
  g_autoptr(GHashTable) output = pn_ids_new_one(pn_element_get_id(get_last(unequal)));
  pn_edit_add_weight(unequal, output, 1);
  assert_arcs(unequal, "p>t*2 t>p*2");
}

PN_TEST_CASES {
  g_test_add_func("/arc-edits/forms", test_forms);
  g_test_add_func("/arc-edits/drawing-over", test_drawing_over);
  g_test_add_func("/arc-edits/conversions", test_conversions);
  g_test_add_func("/arc-edits/reset-follows", test_reset_follows);
  g_test_add_func("/arc-edits/halves-part", test_halves_part);
}
