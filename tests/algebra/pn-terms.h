/* Compiling, for the tests of both algebras. */
#pragma once

#include "../support/pn-test.h"
#include "algebra/pn-algebra.h"

#include <string.h>

static inline PnNet *compile(PnAlgebra algebra, const char *text) {
  g_autoptr(GError) error = NULL;
  PnNet *net = pn_algebra_compile(text, algebra, NULL, NULL, NULL, &error);
  if (net == NULL)
    g_printerr("%.500s\n", text);
  g_assert_no_error(error);
  return net;
}

static inline int compare_lines(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Takes the lines. */
static inline char *join_sorted(GPtrArray *lines, const char *separator) {
  g_ptr_array_sort(lines, compare_lines);
  g_ptr_array_add(lines, NULL);
  g_auto(GStrv) sorted = (GStrv)g_ptr_array_free(lines, FALSE);
  return g_strjoinv(separator, sorted);
}

static inline char *describe_side(const PnCompiled *net, guint place, gboolean feeds) {
  GPtrArray *labels = g_ptr_array_new();
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnIncidences *arcs =
        feeds ? &net->transitions[t].transfer.outputs : &net->transitions[t].transfer.inputs;
    for (guint i = 0; i < arcs->n; i++)
      for (gint32 k = 0; arcs->items[i].place == place && k < arcs->items[i].weight; k++)
        g_ptr_array_add(labels, g_strdup(net->transitions[t].label));
  }
  return join_sorted(labels, ",");
}

/* "*(>a) (a>b,c)": each place by the labels that feed and drain it, with a star for a token. Where labels do
 * not repeat, equal texts mean isomorphic nets. */
static inline char *describe_places(const PnNet *source) {
  g_autoptr(PnCompiledRef) net = pn_test_compile(source);
  GPtrArray *places = g_ptr_array_new();
  for (guint p = 0; p < net->n_places; p++) {
    g_autofree char *before = describe_side(net, p, TRUE), *after = describe_side(net, p, FALSE);
    g_ptr_array_add(places, g_strdup_printf("%s(%s>%s)", net->initial[p] == 1 ? "*" : "", before, after));
  }
  return join_sorted(places, " ");
}

/* "a:1/2 b:w3": each transition's label with its probability or weight. */
static inline char *describe_transitions(const PnNet *source) {
  g_autoptr(PnCompiledRef) net = pn_test_compile(source);
  GPtrArray *transitions = g_ptr_array_new();
  for (guint t = 0; t < net->n_transitions; t++) {
    const PnRule *transition = &net->transitions[t];
    g_autofree char *value = pn_rational_to_fraction(pn_program_get_constant(transition->value.program));
    g_ptr_array_add(transitions, g_strdup_printf("%s:%s%s", transition->label,
                                                 transition->priority > 0 ? "w" : "", value));
  }
  return join_sorted(transitions, " ");
}

/* Either expectation may be NULL. */
static inline void assert_net(PnAlgebra algebra, const char *text, const char *places,
                              const char *transitions) {
  g_autoptr(PnNet) net = compile(algebra, text);
  g_autofree char *got_places = describe_places(net), *got_transitions = describe_transitions(net);
  if (places != NULL)
    g_assert_cmpstr(got_places, ==, places);
  if (transitions != NULL)
    g_assert_cmpstr(got_transitions, ==, transitions);
}

static inline void assert_same_net(PnAlgebra algebra, const char *one, const char *other) {
  g_autoptr(PnNet) net = compile(algebra, one);
  g_autofree char *places = describe_places(net), *transitions = describe_transitions(net);
  assert_net(algebra, other, places, transitions);
}
