/* The sets of markings that are never left once entered, and what follows from them. */
#include "analysis/structure/pn-structure-parts.h"

#include "base/pn-order.h"
#include "markov/pn-components.h"

#include <glib/gi18n.h>
#include <stdlib.h>

typedef struct {
  guint32 nearest, n_states;
  guint first, n_transitions; /* in Classes.transitions */
  gboolean is_timeless;
} Class;

typedef struct {
  const PnSpace *space;
  GArray *classes;
  GArray *transitions; /* those that fire in each class, ascending */
} Classes;

/* Stamps, by the number of the class that last saw each. */
typedef struct {
  guint32 *events, *transitions;
} Seen;

static void classes_free(gpointer data) {
  Classes *all = data;
  g_array_unref(all->classes);
  g_array_unref(all->transitions);
  g_free(all);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Classes, classes_free)

static const guint32 *get_transitions(const Classes *all, const Class *closed) {
  return closed->n_transitions > 0 ? &g_array_index(all->transitions, guint32, closed->first) : NULL;
}

static void add_firings(Classes *all, guint32 state, const Seen *seen) {
  const PnGraph *graph = pn_space_get_graph(all->space);
  const PnRows *rows = pn_graph_get_rows(graph);
  guint32 stamp = all->classes->len + 1;
  for (guint32 edge = rows->first[state]; edge < rows->first[state + 1]; edge++) {
    guint32 event = pn_rows_event(rows, edge);
    if (seen->events[event] == stamp)
      continue;
    seen->events[event] = stamp;
    guint n;
    const guint32 *step = pn_graph_get_transitions(graph, event, &n);
    for (guint i = 0; i < n; i++) {
      if (seen->transitions[step[i]] != stamp)
        g_array_append_val(all->transitions, step[i]);
      seen->transitions[step[i]] = stamp;
    }
  }
}

static gboolean add_class(Classes *all, const guint32 *members, guint32 n, const Seen *seen, PnJob *job,
                          GError **error) {
  const guint8 *flags = pn_graph_get_rows(pn_space_get_graph(all->space))->flags;
  Class closed = {members[0], n, all->transitions->len, .is_timeless = TRUE};
  for (guint32 i = 0; i < n; i++) {
    if (i % 4096 == 0 && !pn_job_check(job, error))
      return FALSE;
    closed.is_timeless &= (flags[members[i]] & PN_STATE_VANISHING) != 0;
    add_firings(all, members[i], seen);
  }
  closed.n_transitions = all->transitions->len - closed.first;
  if (closed.n_transitions > 0)
    qsort(&g_array_index(all->transitions, guint32, closed.first), closed.n_transitions, sizeof(guint32),
          pn_compare_uint32);
  g_array_append_val(all->classes, closed);
  return TRUE;
}

/* In the order of their nearest markings. */
static Classes *find_classes(const PnSpace *space, PnJob *job, GError **error) {
  const PnRows *rows = pn_graph_get_rows(pn_space_get_graph(space));
  g_autoptr(PnComponents) parts = pn_components_find(rows->n_states, rows->first, rows->target, job, error);
  if (parts == NULL ||
      !pn_job_reserve(job, 2.0 * sizeof(Class) * parts->n_closed, _("the closed classes"), error))
    return NULL;
  g_autofree guint32 *events = g_new0(guint32, (gsize)rows->n_events + 1);
  g_autofree guint32 *transitions = g_new0(guint32, pn_space_get_net(space)->n_transitions + 1);
  g_autoptr(Classes) all = g_new(Classes, 1);
  *all =
      (Classes){space, g_array_new(FALSE, FALSE, sizeof(Class)), g_array_new(FALSE, FALSE, sizeof(guint32))};
  for (guint32 state = 0; state < rows->n_states; state++) {
    guint32 c = parts->component_of[state];
    const guint32 *members = parts->members + parts->first[c];
    if (parts->closed[c] && members[0] == state &&
        !add_class(all, members, parts->first[c + 1] - parts->first[c], &(Seen){events, transitions}, job,
                   error))
      return NULL;
  }
  return g_steal_pointer(&all);
}

static PnCell get_cell(guint row, guint column, gpointer data) {
  const Classes *all = data;
  const Class *closed = &g_array_index(all->classes, Class, row);
  switch (column) {
  case 0:
    return pn_cell_take_text(pn_space_describe(all->space, closed->nearest, PN_STRUCTURE_MOST_NAMED));
  case 1:
    return pn_cell_number(closed->n_states);
  case 2:
    return pn_cell_text(closed->n_transitions == 0 ? _("dead")
                        : closed->is_timeless      ? _("timeless trap")
                                                   : _("recurrent"));
  default:
    return pn_cell_take_text(pn_structure_join_transitions(
        pn_space_get_net(all->space), get_transitions(all, closed), closed->n_transitions));
  }
}

static void focus_row(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  const Classes *all = data;
  const Class *closed = &g_array_index(all->classes, Class, row);
  pn_focus_marking(all->space, closed->nearest, tokens);
  for (guint i = 0; i < closed->n_transitions; i++)
    g_ptr_array_add(lit,
                    (gpointer)pn_space_get_net(all->space)->transitions[get_transitions(all, closed)[i]].id);
}

static JsonArray *list_in_json(const Classes *all) {
  JsonArray *list = json_array_new();
  for (guint c = 0; c < all->classes->len && c < PN_STRUCTURE_MOST_LISTED; c++) {
    const Class *closed = &g_array_index(all->classes, Class, c);
    JsonObject *entry = json_object_new();
    json_object_set_member(entry, "marking", pn_json_marking(all->space, closed->nearest));
    json_object_set_int_member(entry, "states", closed->n_states);
    json_object_set_boolean_member(entry, "timeless", closed->is_timeless);
    json_object_set_array_member(entry, "transitions",
                                 pn_structure_list_transitions(pn_space_get_net(all->space),
                                                               get_transitions(all, closed),
                                                               closed->n_transitions));
    json_array_add_object_element(list, entry);
  }
  return list;
}

gboolean pn_result_add_closed_classes(PnResult *result, const PnSpace *space, PnJob *job, GError **error) {
  Classes *all = find_classes(space, job, error);
  if (all == NULL)
    return FALSE;
  guint n_classes = all->classes->len;
  pn_result_add_count(result, "closed", _("Closed classes"), n_classes);
  json_object_set_array_member(pn_result_get_json(result), "closed_classes", list_in_json(all));
  /* Every run ends up in a closed class, so a transition can always fire again if it fires in each. */
  pn_result_add_answer(result, _("Live"), "live",
                       all->transitions->len == (guint64)n_classes * pn_space_get_net(space)->n_transitions);
  pn_result_add_answer(result, _("Reversible"), "reversible",
                       g_array_index(all->classes, Class, 0).nearest == 0);

  PnTable *table = pn_table_new("closed-classes", _("Closed classes"));
  pn_table_add_column(table, _("Nearest marking"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Markings"), PN_COLUMN_COUNT);
  pn_table_add_column(table, _("Kind"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Transitions"), PN_COLUMN_TEXT);
  pn_table_set_source(table, n_classes, get_cell, all, classes_free);
  pn_table_set_focus_func(table, focus_row, all, NULL);
  pn_table_set_detail(table, n_classes > PN_STRUCTURE_MOST_LISTED);
  pn_result_add_table(result, table);
  return TRUE;
}
