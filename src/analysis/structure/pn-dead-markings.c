#include "analysis/structure/pn-structure-parts.h"

#include "structure/pn-shortest-paths.h"

#include <glib/gi18n.h>

/* After the nearest, JSON lists dead markings only while their sequences stay below this many steps in all.
 */
#define MOST_LISTED_STEPS 100000
#define BYTES_OF_A_JSON_STEP 250

typedef struct {
  const PnSpace *space;
  PnShortestPaths *ways;
  GArray *dead;    /* states, the nearest first */
  GArray *nearest; /* the states on the way to the first, from the initial one */
} Deadlocks;

static void deadlocks_clear(gpointer data) {
  Deadlocks *deadlocks = data;
  pn_shortest_paths_free(deadlocks->ways);
  g_array_unref(deadlocks->dead);
  g_array_unref(deadlocks->nearest);
}

static void deadlocks_unref(gpointer deadlocks) {
  g_atomic_rc_box_release_full(deadlocks, deadlocks_clear);
}

static char *describe_last_step(const Deadlocks *deadlocks, guint32 state) {
  guint n;
  const guint32 *step = pn_shortest_paths_get_last_step(deadlocks->ways, state, &n);
  g_autofree char *names = pn_structure_join_transitions(pn_space_get_net(deadlocks->space), step, n);
  return n > 1 ? g_strconcat("{", names, "}", NULL) : g_steal_pointer(&names);
}

static char *describe_way(const Deadlocks *deadlocks, guint32 state) {
  g_autoptr(GArray) states = pn_shortest_paths_list(deadlocks->ways, state, PN_STRUCTURE_MOST_NAMED);
  GString *text = g_string_new(states->len < pn_shortest_paths_get_length(deadlocks->ways, state) ? "…" : "");
  for (guint i = 0; i < states->len; i++) {
    g_autofree char *step = describe_last_step(deadlocks, g_array_index(states, guint32, i));
    g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", step);
  }
  return g_string_free(text, FALSE);
}

static PnCell get_dead_cell(guint row, guint column, gpointer data) {
  const Deadlocks *deadlocks = data;
  guint32 state = g_array_index(deadlocks->dead, guint32, row);
  if (column == 1)
    return pn_cell_number(pn_shortest_paths_get_length(deadlocks->ways, state));
  return pn_cell_take_text(column == 0 ? pn_space_describe(deadlocks->space, state, PN_STRUCTURE_MOST_NAMED)
                                       : describe_way(deadlocks, state));
}

static PnCell get_way_cell(guint row, guint column, gpointer data) {
  const Deadlocks *deadlocks = data;
  guint32 state = g_array_index(deadlocks->nearest, guint32, row);
  if (column == 0)
    return pn_cell_number(row);
  return pn_cell_take_text(column == 1 ? describe_last_step(deadlocks, state)
                                       : pn_space_describe(deadlocks->space, state, PN_STRUCTURE_MOST_NAMED));
}

static guint32 get_marking(guint row, gpointer states) {
  return g_array_index((GArray *)states, guint32, row);
}

/* Lights what fires in the last `most` steps before the marking. */
static void light_way(const Deadlocks *deadlocks, guint32 state, guint32 most, GPtrArray *lit) {
  const PnCompiled *net = pn_space_get_net(deadlocks->space);
  g_autoptr(GArray) states = pn_shortest_paths_list(deadlocks->ways, state, most);
  g_autofree gboolean *is_lit = g_new0(gboolean, net->n_transitions + 1);
  for (guint i = 0; i < states->len; i++) {
    guint n;
    const guint32 *step =
        pn_shortest_paths_get_last_step(deadlocks->ways, g_array_index(states, guint32, i), &n);
    for (guint k = 0; k < n; k++) {
      if (!is_lit[step[k]])
        g_ptr_array_add(lit, (gpointer)net->transitions[step[k]].id);
      is_lit[step[k]] = TRUE;
    }
  }
}

static void focus_dead(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  const Deadlocks *deadlocks = data;
  light_way(deadlocks, get_marking(row, deadlocks->dead), MOST_LISTED_STEPS, lit);
}

static void focus_way(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  const Deadlocks *deadlocks = data;
  light_way(deadlocks, get_marking(row, deadlocks->nearest), 1, lit);
}

static void add_tables(PnResult *result, Deadlocks *deadlocks) {
  gboolean many = deadlocks->dead->len > PN_STRUCTURE_MOST_LISTED;
  PnTable *dead = pn_table_new("dead-markings", _("Dead markings"));
  pn_table_add_column(dead, _("Marking"), PN_COLUMN_TEXT);
  pn_table_add_column(dead, _("Steps"), PN_COLUMN_COUNT);
  pn_table_add_column(dead, _("Shortest firing sequence"), PN_COLUMN_TEXT);
  pn_table_set_source(dead, deadlocks->dead->len, get_dead_cell, deadlocks, deadlocks_unref);
  pn_table_set_markings(dead, deadlocks->space, get_marking, deadlocks->dead, NULL);
  pn_table_set_focus_func(dead, focus_dead, deadlocks, NULL);
  pn_table_set_detail(dead, many);
  pn_result_add_table(result, dead);

  PnTable *way = pn_table_new("way-to-dead", _("Way to the nearest dead marking"));
  pn_table_add_column(way, _("Step"), PN_COLUMN_COUNT);
  pn_table_add_column(way, _("Fires"), PN_COLUMN_TEXT);
  pn_table_add_column(way, _("Marking"), PN_COLUMN_TEXT);
  pn_table_set_source(way, deadlocks->nearest->len, get_way_cell, g_atomic_rc_box_acquire(deadlocks),
                      deadlocks_unref);
  pn_table_set_markings(way, deadlocks->space, get_marking, deadlocks->nearest, NULL);
  pn_table_set_focus_func(way, focus_way, deadlocks, NULL);
  pn_table_set_detail(way, !many || deadlocks->nearest->len > PN_STRUCTURE_MOST_LISTED);
  pn_result_add_table(result, way);
}

static JsonObject *describe_in_json(const Deadlocks *deadlocks, guint32 state) {
  g_autoptr(GArray) states = pn_shortest_paths_list(deadlocks->ways, state, G_MAXUINT32);
  JsonArray *sequence = json_array_sized_new(states->len);
  for (guint i = 0; i < states->len; i++) {
    guint n;
    const guint32 *step =
        pn_shortest_paths_get_last_step(deadlocks->ways, g_array_index(states, guint32, i), &n);
    json_array_add_array_element(sequence,
                                 pn_structure_list_transitions(pn_space_get_net(deadlocks->space), step, n));
  }
  JsonObject *entry = json_object_new();
  json_object_set_member(entry, "marking", pn_json_marking(deadlocks->space, state));
  json_object_set_array_member(entry, "sequence", sequence);
  return entry;
}

static gboolean list_in_json(const Deadlocks *deadlocks, JsonArray *list, PnJob *job, GError **error) {
  guint64 n_steps = 0;
  for (guint i = 0; i < deadlocks->dead->len && i < PN_STRUCTURE_MOST_LISTED; i++) {
    guint32 state = g_array_index(deadlocks->dead, guint32, i);
    n_steps += pn_shortest_paths_get_length(deadlocks->ways, state);
    if (i > 0 && n_steps > MOST_LISTED_STEPS)
      break;
    if (!pn_job_reserve(job, (double)n_steps * BYTES_OF_A_JSON_STEP, _("the firing sequences"), error))
      return FALSE;
    json_array_add_object_element(list, describe_in_json(deadlocks, state));
  }
  return TRUE;
}

gboolean pn_result_add_dead_markings(PnResult *result, const PnSpace *space, PnJob *job, GError **error) {
  guint32 n_dead = pn_space_count(space, PN_STATE_DEAD);
  JsonArray *list = json_array_new();
  pn_result_add_count(result, "dead", _("Dead markings"), n_dead);
  json_object_set_array_member(pn_result_get_json(result), "deadlocks", list);
  if (n_dead == 0)
    return TRUE;
  PnShortestPaths *ways = pn_shortest_paths_find(space, job, error);
  if (ways == NULL)
    return FALSE;

  const PnRows *rows = pn_graph_get_rows(pn_space_get_graph(space));
  Deadlocks *deadlocks = g_atomic_rc_box_new(Deadlocks);
  *deadlocks = (Deadlocks){space, ways, g_array_sized_new(FALSE, FALSE, sizeof(guint32), n_dead)};
  for (guint32 state = 0; state < rows->n_states; state++)
    if (rows->flags[state] & PN_STATE_DEAD)
      g_array_append_val(deadlocks->dead, state);
  deadlocks->nearest = pn_shortest_paths_list(ways, g_array_index(deadlocks->dead, guint32, 0), G_MAXUINT32);
  g_array_prepend_vals(deadlocks->nearest, &(guint32){0}, 1);
  add_tables(result, deadlocks);
  return list_in_json(deadlocks, list, job, error);
}
