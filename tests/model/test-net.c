#include "../support/pn-test.h"
#include "expression/pn-label.h"
#include "model/pn-check.h"

#include <string.h>

static void test_labels(void) {
  static const char *const cases[][2] = {{"τ", "tau"},   {" ^x2 | a|^x1 ", "a|^x1|^x2"},
                                         {"a|tau", "a"}, {"a|a", "a|a"},
                                         {"a||b", NULL}, {"send file", "\"send file\""}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *label = pn_label_parse(cases[i][0], NULL);
    g_assert_cmpstr(label, ==, cases[i][1]);
  }
  g_autofree char *step = pn_step_join((const char *const[]){"b|c", "\"x, y\"", "a"}, 3);
  g_auto(GStrv) labels = pn_step_split(step);
  g_assert_cmpuint(g_strv_length(labels), ==, 3);
  g_assert_cmpuint(pn_label_count("a|a|^a", "a"), ==, 2);
}

static void test_rename_rewrites_expressions(void) {
  g_autoptr(PnNet) net = pn_test_net("param r value=2; place p; place pp; timed t rate='r*#p +  #pp' in=p;"
                                     "measure m value='E(#p) / throughput(t)'");
  pn_net_rename(net, pn_net_lookup(net, "p"), "waiting room");
  pn_net_rename(net, pn_net_lookup(net, "r"), "λ");
  pn_net_rename(net, pn_net_lookup(net, "t"), "serve");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(net, "t"), PN_FIELD_RATE), ==, "λ*#\"waiting room\" +  #pp");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(net, "m"), PN_FIELD_VALUE), ==,
                  "E(#\"waiting room\") / throughput(serve)");
}

static void test_rename_spares_infinite_servers(void) {
  g_autoptr(PnNet) net = pn_test_net("param infinite value=2; timed t rate=infinite servers=infinite");
  pn_net_rename(net, pn_net_lookup(net, "infinite"), "many");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(net, "t"), PN_FIELD_RATE), ==, "many");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(net, "t"), PN_FIELD_SERVERS), ==, PN_INFINITE_SERVERS);
}

static void test_removal_takes_arcs(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t in=p out=s inhibit=p");
  pn_net_remove(net, (const char *const[]){"p"}, 1);
  g_assert_cmpuint(pn_net_count(net, PN_KIND_INHIBITOR), ==, 0);
  g_assert_cmpuint(pn_net_count(net, PN_KIND_ARC), ==, 1);
}

static void test_problems(void) {
  static const struct {
    const char *net, *words;
    gboolean blocks;
  } cases[] = {
      {"place p tokens=1/2", "whole number", TRUE},
      {"place p tokens=3 capacity=2", "capacity", TRUE},
      {"param a value=b; param b value=a", "itself", TRUE},
      {"place p capacity=#p", "marking", TRUE},
      {"timed t in=p*-1", "whole number", TRUE},
      {"timed t rate=#gone", "gone", TRUE},
      {"timed t rate=-1", "negative", FALSE},
      {"immediate t fill=q", "timed transition", TRUE},
      {"timing discrete; fluid q", "continuous", TRUE},
      {"timing discrete; timed t probability=2", "at most 1", FALSE},
      {"timing discrete-weighted; immediate t", "immediate", TRUE},
      {"measure m value=throughput(gone)", "gone", FALSE},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(PnNet) net = pn_test_net(cases[i].net);
    g_autoptr(GPtrArray) problems = pn_check_net(net);
    g_assert_cmpuint(problems->len, >, 0);
    const PnProblem *problem = problems->pdata[0];
    g_assert_nonnull(strstr(problem->message, cases[i].words));
    g_assert_nonnull(pn_net_lookup(net, problem->element));
    g_assert_cmpint(problem->blocks, ==, cases[i].blocks);
  }
}

static void test_rename_of_a_namesake(void) {
  g_autoptr(PnNet) net = pn_test_net("timed t label=a in=a; measure m value='P(enabled(a) && #a > 0)'");
  pn_net_rename(net, pn_net_lookup(net, "a"), "b");
  g_assert_cmpstr(pn_element_get(pn_net_lookup(net, "m"), PN_FIELD_VALUE), ==, "P(enabled(a) && #b > 0)");
}

PN_TEST_CASES {
  g_test_add_func("/net/labels", test_labels);
  g_test_add_func("/net/rename-rewrites-expressions", test_rename_rewrites_expressions);
  g_test_add_func("/net/rename-spares-infinite-servers", test_rename_spares_infinite_servers);
  g_test_add_func("/net/removal-takes-arcs", test_removal_takes_arcs);
  g_test_add_func("/net/problems", test_problems);
  g_test_add_func("/net/rename-of-a-namesake", test_rename_of_a_namesake);
}
