/* Every example opens, is tidy and solves, and what the gallery says of a pair is true. */
#include "pn-answer.h"

#include "formats/pn-load.h"
#include "formats/pn-save.h"
#include "model/pn-check.h"

#include <string.h>

static void assert_spread_out(const PnNet *net) {
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *node = pn_net_get(net, i);
    if (!pn_kind_is_node(pn_element_get_kind(node)))
      continue;
    g_assert_true(pn_element_has_position(node));
    for (guint k = 0; k < i; k++) {
      PnPoint a = pn_element_get_position(node), b = pn_element_get_position(pn_net_get(net, k));
      if (pn_element_has_position(pn_net_get(net, k)))
        g_assert_cmpfloat(hypot(a.x - b.x, a.y - b.y), >=, 2 * PN_PLACE_DIAMETER);
    }
  }
}

static void test_example(gconstpointer relative) {
  g_autofree char *path = pn_test_source_path(relative), *name = g_path_get_basename(relative);
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(PnNet) net = pn_load_path(path, NULL, job, &error);
  g_assert_no_error(error);
  g_autoptr(GPtrArray) problems = pn_check_net(net);
  g_assert_cmpuint(problems->len, ==, 0);

  if (g_str_has_suffix(name, ".pnml")) {
    g_autoptr(GBytes) saved = pn_save_bytes(net, PN_NET_FORMAT_PENSTOCK, NULL, NULL);
    g_autofree char *text = pn_test_read_source(relative);
    g_assert_cmpmem(g_bytes_get_data(saved, NULL), g_bytes_get_size(saved), text, strlen(text));
    g_assert_cmpuint(pn_net_count(net, PN_KIND_MEASURE), >, 0);
    assert_spread_out(net);
  }

  g_autoptr(JsonObject) answer = ask("steady %s", name);
  JsonObject *measures = json_object_get_object_member(answer, "measures");
  g_assert_cmpuint(json_object_get_size(measures), ==, pn_net_count(net, PN_KIND_MEASURE));
  g_autoptr(GList) values = json_object_get_values(measures);
  for (const GList *value = values; value != NULL; value = value->next)
    g_assert_cmpfloat(json_node_get_double(value->data), >, 0);
}

static GKeyFile *read_gallery(void) {
  GKeyFile *gallery = g_key_file_new();
  g_autofree char *text = pn_test_read_source("data/examples/gallery.ini");
  g_assert_true(g_key_file_load_from_data(gallery, text, strlen(text), G_KEY_FILE_NONE, NULL));
  return gallery;
}

static void assert_verdict(JsonObject *relations, const char *relation, gboolean holds) {
  if (relation == NULL)
    return;
  JsonNode *verdict =
      json_object_get_member(json_object_get_object_member(relations, relation), "equivalent");
  g_assert_true(JSON_NODE_HOLDS_VALUE(verdict));
  g_assert_cmpint(json_node_get_boolean(verdict), ==, holds);
}

static void assert_pair(const char *group, const char *one, const char *other) {
  static const struct {
    const char *group, *holds, *fails;
  } claims[] = {
      {"documents-pair", "fluid-bisimulation", NULL},
      {"documents-abstract", "fluid-bisimulation", NULL},
      {"cycle-bc", "fluid-trace", "fluid-bisimulation"},
      {"cycle-bb", "fluid-bisimulation", NULL},
      {"parallel", "interleaving-back-forth", "step-trace"},
      {"branching", "step-trace", "interleaving-bisimulation"},
      {"late-choice", "step-backward", "interleaving-bisimulation"},
      {"rescaled", "step-trace", "interleaving-trace"},
      {"silent", "step-bisimulation", "stochastic-bisimulation"},
      {"choice", "stochastic-bisimulation", "graph-isomorphism"},
      {"loop", "stochastic-bisimulation", "graph-isomorphism"},
      {"sync", "graph-isomorphism", "net-isomorphism"},
      {"merged", "net-isomorphism", NULL},
  };
  guint i = 0;
  while (i < G_N_ELEMENTS(claims) && !g_str_equal(claims[i].group, group))
    i++;
  g_assert_cmpuint(i, <, G_N_ELEMENTS(claims));
  g_autoptr(JsonObject) answer = ask("compare %s %s", one, other);
  assert_verdict(json_object_get_object_member(answer, "relations"), claims[i].holds, TRUE);
  assert_verdict(json_object_get_object_member(answer, "relations"), claims[i].fails, FALSE);
}

static void test_cards(void) {
  g_autoptr(GKeyFile) gallery = read_gallery();
  g_auto(GStrv) groups = g_key_file_get_groups(gallery, NULL);
  g_assert_cmpuint(g_strv_length(groups), >, 0);
  for (GStrv group = groups; *group != NULL; group++) {
    g_assert_true(g_key_file_has_key(gallery, *group, "Name", NULL));
    g_assert_true(g_key_file_has_key(gallery, *group, "Comment", NULL));
    g_autofree char *file = g_key_file_get_string(gallery, *group, "File", NULL);
    g_autofree char *other = g_key_file_get_string(gallery, *group, "Compare", NULL);
    g_autofree char *relative = g_build_filename("data/examples", file, NULL);
    g_autofree char *path = pn_test_source_path(relative);
    g_assert_true(g_file_test(path, G_FILE_TEST_IS_REGULAR));
    if (other != NULL)
      assert_pair(*group, file, other);
  }
}

PN_TEST_CASES {
  g_autoptr(GPtrArray) files = pn_test_list_sources("data/examples", "");
  for (guint i = 0; i < files->len; i++) {
    g_autofree char *name = g_strconcat("/", g_ptr_array_index(files, i), NULL);
    if (!g_str_has_suffix(name, ".ini"))
      g_test_add_data_func_full(name, g_strdup(files->pdata[i]), test_example, g_free);
  }
  g_test_add_func("/gallery/cards", test_cards);
}
