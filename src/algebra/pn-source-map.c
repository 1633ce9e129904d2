#include "algebra/pn-source-map.h"

#include "algebra/pn-petri-box.h"

struct PnSourceMap {
  PnLists places;      /* by port */
  PnLists occurrences; /* by unit */
  PnLists units;       /* by transition */
  gboolean *immediate; /* by transition */
  PnTextRange *ranges; /* by occurrence */
  GPtrArray *place_ids;
  guint n_entries;
};

static void index_transitions(PnSourceMap *map, const PnPetriBox *box) {
  guint n = box->transitions->len;
  GArray *units = g_array_new(FALSE, FALSE, sizeof(guint32));
  map->units = (PnLists){n, g_new0(guint32, n + 1), NULL};
  map->immediate = g_new(gboolean, n);
  for (guint t = 0; t < n; t++) {
    const PnBoxTransition *transition = g_ptr_array_index(box->transitions, t);
    g_array_append_vals(units, transition->units->items, transition->units->n);
    map->units.first[t + 1] = units->len;
    map->immediate[t] = transition->immediate;
  }
  map->units.items = (guint32 *)g_array_free(units, FALSE);
}

PnSourceMap *pn_source_map_new(PnPetriBox *box) {
  PnSourceMap *map = g_new(PnSourceMap, 1);
  *map = (PnSourceMap){.places = box->places_of_port,
                       .occurrences = box->occurrences_of_unit,
                       .ranges = g_new(PnTextRange, box->activities->len),
                       .place_ids = g_ptr_array_ref(box->place_ids),
                       .n_entries = box->n_entries};
  box->places_of_port = box->occurrences_of_unit = (PnLists){0};
  for (guint i = 0; i < box->activities->len; i++)
    map->ranges[i] = ((const PnSyntax *)g_ptr_array_index(box->activities, i))->range;
  index_transitions(map, box);
  return map;
}

void pn_source_map_free(PnSourceMap *map) {
  pn_lists_clear(&map->places);
  pn_lists_clear(&map->occurrences);
  pn_lists_clear(&map->units);
  g_free(map->immediate);
  g_free(map->ranges);
  g_ptr_array_unref(map->place_ids);
  g_free(map);
}

guint pn_source_map_count_places(const PnSourceMap *map) {
  return map->place_ids->len;
}

const char *pn_source_map_get_place_id(const PnSourceMap *map, guint place) {
  return g_ptr_array_index(map->place_ids, place);
}

gint32 pn_source_map_get_initial_tokens(const PnSourceMap *map, guint place) {
  return place < map->n_entries;
}

static gboolean is_ready(const PnSourceMap *map, guint32 unit, const gint32 *tokens) {
  const PnLists *places = &map->places;
  for (guint32 i = places->first[PN_PORT_BEFORE(unit)]; i < places->first[PN_PORT_AFTER(unit)]; i++)
    if (tokens[places->items[i]] == 0)
      return FALSE;
  return TRUE;
}

/* Takes the tokens that the transition needs, or with -1 puts them back. FALSE if they do not suffice. */
static gboolean take_inputs(const PnSourceMap *map, guint transition, gint32 *tokens, int sign) {
  const PnLists *places = &map->places;
  gboolean enough = TRUE;
  for (guint32 u = map->units.first[transition]; u < map->units.first[transition + 1]; u++) {
    guint32 port = PN_PORT_BEFORE(map->units.items[u]);
    for (guint32 i = places->first[port]; i < places->first[port + 1]; i++)
      enough &= (tokens[places->items[i]] -= sign) >= 0;
  }
  return enough;
}

/* By unit: whether it is part of an enabled transition. */
static gboolean *find_firing(const PnSourceMap *map, const gint32 *tokens) {
  gboolean *fires = g_new0(gboolean, map->occurrences.n);
  g_autofree gint32 *left = g_memdup2(tokens, map->place_ids->len * sizeof *tokens);
  gboolean found = FALSE;
  for (int immediate = TRUE; immediate >= FALSE && !found; immediate--)
    for (guint t = 0; t < map->units.n; t++) {
      if (map->immediate[t] != immediate)
        continue;
      gboolean able = take_inputs(map, t, left, 1);
      take_inputs(map, t, left, -1);
      for (guint32 u = map->units.first[t]; able && u < map->units.first[t + 1]; u++)
        found = fires[map->units.items[u]] = TRUE;
    }
  return fires;
}

static int compare_ready(gconstpointer a, gconstpointer b) {
  const PnReadyActivity *left = a, *right = b;
  if (left->range.start != right->range.start)
    return left->range.start < right->range.start ? -1 : 1;
  return right->can_fire - left->can_fire;
}

GArray *pn_source_map_find_ready(const PnSourceMap *map, const gint32 *tokens) {
  g_autofree gboolean *fires = find_firing(map, tokens);
  GArray *ready = g_array_new(FALSE, FALSE, sizeof(PnReadyActivity));
  const PnLists *occurrences = &map->occurrences;
  for (guint32 unit = 0; unit < occurrences->n; unit++) {
    if (!is_ready(map, unit, tokens))
      continue;
    for (guint32 i = occurrences->first[unit]; i < occurrences->first[unit + 1]; i++) {
      PnReadyActivity activity = {map->ranges[occurrences->items[i]], fires[unit]};
      g_array_append_val(ready, activity);
    }
  }
  g_array_sort(ready, compare_ready);

  PnReadyActivity *all = (PnReadyActivity *)ready->data;
  guint n_distinct = 0;
  for (guint i = 0; i < ready->len; i++)
    if (i == 0 || all[i].range.start != all[n_distinct - 1].range.start)
      all[n_distinct++] = all[i];
  return g_array_set_size(ready, n_distinct);
}
