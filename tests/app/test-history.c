/* Undo and redo of a document, against the bytes that it saves. */
#include "../support/pn-test.h"
#include "app/document/pn-document.h"
#include "app/edit/pn-arrange.h"
#include "app/edit/pn-edit-arcs.h"
#include "app/edit/pn-fragment.h"
#include "formats/pn-load.h"
#include "formats/pn-save.h"

#define N_SEEDS 6
#define N_EDITS 150

static GBytes *save(PnDocument *document) {
  return pn_save_bytes(pn_document_get_net(document), PN_NET_FORMAT_PENSTOCK, NULL, NULL);
}

static PnPoint pick_point(GRand *rand) {
  return (PnPoint){g_rand_int_range(rand, -400, 400) / 2.0, g_rand_int_range(rand, -400, 400) / 2.0};
}

static PnElement *pick_element(GRand *rand, const PnNet *net) {
  return pn_net_get(net, g_rand_int_range(rand, 0, (int)pn_net_get_size(net)));
}

static GHashTable *pick_selection(GRand *rand, const PnNet *net) {
  GHashTable *ids = pn_ids_new();
  for (int i = g_rand_int_range(rand, 1, 6); i > 0; i--) {
    const PnElement *element = pick_element(rand, net);
    if (pn_element_get_kind(element) <= PN_KIND_NOTE)
      g_hash_table_add(ids, g_strdup(pn_element_get_id(element)));
  }
  return ids;
}

static void connect_any(GRand *rand, PnNet *net) {
  for (guint tries = 0; tries < 30; tries++) {
    const PnElement *source = pick_element(rand, net), *target = pick_element(rand, net);
    PnArcForm form = g_rand_boolean(rand) ? PN_FORM_ORDINARY : g_rand_int_range(rand, 1, PN_N_FORMS);
    PnKind kind;
    if (pn_edit_find_arc_kind(pn_element_get_kind(source), pn_element_get_kind(target), form, &kind)) {
      pn_arrange_insert_bend(pn_edit_connect(net, form, source, target, NULL), 0, pick_point(rand));
      return;
    }
  }
}

static void type_into_field(GRand *rand, PnNet *net) {
  static const char *const texts[] = {"2", "x1 / 3", "#p1 + 1", "1 +", "<a & \"b\">", "größe", "0.25", "p2"};
  PnElement *element = pick_element(rand, net);
  PnField field = g_rand_int_range(rand, 0, PN_N_FIELDS);
  const char *text = texts[g_rand_int_range(rand, 0, G_N_ELEMENTS(texts))];
  PnKind kind = pn_element_get_kind(element);
  if (pn_field_applies(field, kind, pn_net_get_timing(net)) &&
      (field != PN_FIELD_NAME || !pn_net_find(net, kind, text)))
    pn_edit_set_field(net, element, field, text);
}

static void paste(GRand *rand, PnNet *net, GHashTable *ids) {
  g_autoptr(PnNet) fragment = pn_fragment_new(net, ids);
  if (fragment)
    g_hash_table_unref(pn_fragment_paste(fragment, net, pick_point(rand)));
}

static void edit_at_random(GRand *rand, PnNet *net) {
  static const PnKind kinds[] = {PN_KIND_PLACE, PN_KIND_FLUID_PLACE, PN_KIND_TIMED, PN_KIND_IMMEDIATE,
                                 PN_KIND_NOTE};
  static void (*const changes[])(PnNet *, GHashTable *) = {pn_edit_delete, pn_edit_reverse, pn_arrange_rotate,
                                                           pn_arrange_straighten};
  int choice = pn_net_get_size(net) < 4 ? 0 : g_rand_int_range(rand, 0, 27);
  g_autoptr(GHashTable) ids = choice > 0 ? pick_selection(rand, net) : NULL;
  if (choice < 4)
    pn_edit_add(net, kinds[g_rand_int_range(rand, 0, G_N_ELEMENTS(kinds))], pick_point(rand));
  else if (choice < 7)
    connect_any(rand, net);
  else if (choice < 12)
    type_into_field(rand, net);
  else if (choice < 16)
    changes[choice - 12](net, ids);
  else if (choice == 16)
    pn_edit_define(net, g_rand_boolean(rand) ? PN_KIND_PARAMETER : PN_KIND_MEASURE, "x1", "2");
  else if (choice == 17)
    pn_arrange_move(net, ids, pick_point(rand));
  else if (choice == 18)
    pn_arrange_align(net, ids, g_rand_int_range(rand, 0, PN_ALIGN_BOTTOM + 1));
  else if (choice == 19)
    pn_arrange_distribute(net, ids, g_rand_boolean(rand));
  else if (choice == 20)
    pn_edit_add_tokens(net, ids, g_rand_int_range(rand, -2, 4));
  else if (choice == 21)
    pn_edit_convert(net, ids, g_rand_boolean(rand) ? PN_KIND_IMMEDIATE : PN_KIND_TIMED);
  else if (choice == 22)
    paste(rand, net, ids);
  else if (choice == 23)
    pn_edit_add_weight(net, ids, g_rand_int_range(rand, -2, 4));
  else if (choice == 24)
    pn_edit_set_form(net, ids, g_rand_int_range(rand, 0, PN_N_FORMS));
  else if (choice == 25)
    pn_edit_split(net, ids);
  else
    pn_edit_change_timing(net, g_rand_int_range(rand, 0, 3));
}

static void assert_reopens(GBytes *bytes) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnLoaded) loaded = pn_load_bytes(bytes, "saved.pnml", NULL, job, &error);
  g_assert_no_error(error);
  g_assert_no_error(loaded->fault);
  g_autoptr(GBytes) again = pn_save_bytes(loaded->net, PN_NET_FORMAT_PENSTOCK, NULL, NULL);
  g_assert_cmpmem(g_bytes_get_data(again, NULL), g_bytes_get_size(again), g_bytes_get_data(bytes, NULL),
                  g_bytes_get_size(bytes));
}

static void assert_saves(PnDocument *document, GBytes *expected) {
  g_autoptr(GBytes) bytes = save(document);
  g_assert_true(g_bytes_equal(bytes, expected));
}

/* The bytes of each state that the history holds afterwards. */
static GPtrArray *make_history(PnDocument *document, GRand *rand) {
  GPtrArray *states = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  g_ptr_array_add(states, save(document));
  for (guint i = 0; i < N_EDITS; i++) {
    edit_at_random(rand, pn_document_begin(document));
    if (i % 11 == 5) {
      pn_document_cancel(document);
      assert_saves(document, states->pdata[states->len - 1]);
      continue;
    }
    pn_document_commit(document);
    g_autoptr(GBytes) bytes = save(document);
    assert_reopens(bytes);
    if (!g_bytes_equal(bytes, states->pdata[states->len - 1]))
      g_ptr_array_add(states, g_steal_pointer(&bytes));
  }
  return states;
}

static void test_random_edits(void) {
  for (guint32 seed = 1; seed <= N_SEEDS; seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(PnDocument) document = pn_document_new(pn_net_new(PN_TIMING_CONTINUOUS));
    g_autoptr(GPtrArray) states = make_history(document, rand);
    g_assert_cmpuint(states->len, >, N_EDITS / 3);
    for (guint i = states->len - 1; i-- > 0;) {
      pn_document_undo(document);
      assert_saves(document, states->pdata[i]);
    }
    g_assert_false(pn_document_can_undo(document));
    g_assert_false(pn_document_get_modified(document));
    for (guint i = 1; i < states->len; i++) {
      pn_document_redo(document);
      assert_saves(document, states->pdata[i]);
    }
    g_assert_false(pn_document_can_redo(document));
  }
}

static void test_revisions(void) {
  g_autoptr(PnDocument) document = pn_document_new(pn_test_net("param k value=1; timed t rate=k in=p"));
  g_autoptr(PnStudy) study = pn_study_ref(pn_document_get_study(document));
  PnNet *net = pn_document_begin(document);
  pn_element_set_position(pn_net_lookup(net, "p"), (PnPoint){5, 5});
  pn_edit_add(net, PN_KIND_NOTE, (PnPoint){0, 0});
  pn_document_commit(document);
  g_assert_true(pn_document_get_study(document) == study);

  pn_document_set_parameter(document, "k", "2", FALSE);
  g_assert_true(pn_document_get_study(document) != study);
  pn_document_set_parameter(document, "k", "3", TRUE);
  pn_document_undo(document);
  g_assert_cmpstr(pn_element_get(pn_net_find(net, PN_KIND_PARAMETER, "k"), PN_FIELD_VALUE), ==, "1");
  g_assert_cmpuint(pn_net_count(net, PN_KIND_NOTE), ==, 1);
}

/* A new branch of the history must not pass for the state that was saved. */
static void test_modified(void) {
  g_autoptr(PnDocument) document = pn_document_new(pn_test_net("param k value=1"));
  pn_document_set_parameter(document, "k", "2", TRUE);
  g_autoptr(PnContents) contents = pn_document_dup_contents(document);
  pn_document_set_saved(document, contents);
  g_assert_false(pn_document_get_modified(document));
  pn_document_undo(document);
  g_assert_true(pn_document_get_modified(document));
  pn_document_set_parameter(document, "k", "3", TRUE);
  g_assert_true(pn_document_get_modified(document));
  g_assert_false(pn_document_can_redo(document));
}

static void test_reordering(void) {
  g_autoptr(PnDocument) document = pn_document_new(pn_test_net("place a; place b; place c; place d"));
  g_autoptr(GBytes) before = save(document);
  PnNet *net = pn_document_begin(document);
  pn_net_insert(net, 3, pn_net_steal(net, 0));
  pn_document_commit(document);
  g_autoptr(GBytes) after = save(document);
  pn_document_undo(document);
  assert_saves(document, before);
  pn_document_redo(document);
  assert_saves(document, after);
}

PN_TEST_CASES {
  g_test_add_func("/history/random-edits", test_random_edits);
  g_test_add_func("/history/revisions", test_revisions);
  g_test_add_func("/history/modified", test_modified);
  g_test_add_func("/history/reordering", test_reordering);
}
