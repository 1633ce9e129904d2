/* The walk over a term, and the gluing of its places. */
#include "algebra/pn-petri-box.h"

#include <glib/gi18n.h>
#include <string.h>

#define NO_OCCURRENCE G_MAXUINT32

/* The places by which a term is joined to others. Inner places go straight to the builder. */
typedef struct {
  GPtrArray *entries, *exits;
} Border;

typedef struct {
  PnPetriBox *box;
  PnSource *source;
  GHashTable *inner; /* a set of PnBag */
  guint32 *rank;     /* StAFP0, by action: its unit */
  guint32 *latest;   /* StAFP0, by unit: its last occurrence so far */
  GArray *earlier;   /* StAFP0, by occurrence: the one before it of the same action */
} Builder;

static gboolean build(Builder *builder, const PnSyntax *process, Border *border);

static void border_clear(Border *border) {
  g_clear_pointer(&border->entries, g_ptr_array_unref);
  g_clear_pointer(&border->exits, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Border, border_clear)

static gboolean check_places(Builder *builder, double n_more, PnTextRange range) {
  return g_hash_table_size(builder->inner) + n_more <= PN_ALGEBRA_MAX_PLACES ||
         pn_source_exceed(builder->source, range, _("This term makes too many places: the limit is %u."),
                          PN_ALGEBRA_MAX_PLACES);
}

static PnBag *unite_picked(PnPetriBox *box, GPtrArray *const *sets, guint n_sets, const guint *picks,
                           PnTextRange range) {
  guint64 n_ports = 0;
  for (guint i = 0; i < n_sets; i++)
    n_ports += ((const PnBag *)g_ptr_array_index(sets[i], picks[i]))->n;
  PnBag *place = pn_petri_box_new_bag(box, n_ports, range);
  if (place == NULL)
    return NULL;
  for (guint i = 0, filled = 0; i < n_sets; i++) {
    const PnBag *picked = g_ptr_array_index(sets[i], picks[i]);
    memcpy(place->items + filled, picked->items, picked->n * sizeof *picked->items);
    filled += picked->n;
  }
  pn_bag_sort(place);
  return place;
}

/* One place for each way of picking one from every set. */
static GPtrArray *glue(Builder *builder, GPtrArray *const *sets, guint n_sets, PnTextRange range) {
  double n_ways = 1;
  for (guint i = 0; i < n_sets; i++)
    n_ways *= sets[i]->len;
  if (!check_places(builder, n_ways, range))
    return NULL;

  g_autoptr(GPtrArray) glued = g_ptr_array_new();
  g_autofree guint *picks = g_new0(guint, n_sets);
  while (glued->len < n_ways) {
    PnBag *place = unite_picked(builder->box, sets, n_sets, picks, range);
    if (place == NULL)
      return NULL;
    g_ptr_array_add(glued, place);
    for (guint i = 0; i < n_sets && ++picks[i] == sets[i]->len; i++)
      picks[i] = 0;
  }
  return g_steal_pointer(&glued);
}

static gboolean glue_inside(Builder *builder, GPtrArray *const *sets, guint n_sets, PnTextRange range) {
  g_autoptr(GPtrArray) glued = glue(builder, sets, n_sets, range);
  for (guint i = 0; glued != NULL && i < glued->len; i++)
    g_hash_table_add(builder->inner, g_ptr_array_index(glued, i));
  return glued != NULL;
}

/* Equal places, which only StAFP0 makes, are one place. */
static GPtrArray *unite(Builder *builder, GPtrArray *const *sets, guint n_sets, PnTextRange range) {
  g_autoptr(GHashTable) seen = g_hash_table_new(pn_bag_hash, pn_bag_equal);
  g_autoptr(GPtrArray) united = g_ptr_array_new();
  for (guint i = 0; i < n_sets; i++)
    for (guint k = 0; k < sets[i]->len; k++) {
      PnBag *place = g_ptr_array_index(sets[i], k);
      if (!pn_source_spend(builder->source, place->n + 16, range))
        return NULL;
      if (g_hash_table_add(seen, place))
        g_ptr_array_add(united, place);
    }
  return check_places(builder, united->len, range) ? g_steal_pointer(&united) : NULL;
}

static GPtrArray *new_lone_place(PnPetriBox *box, guint32 port, PnTextRange range) {
  PnBag *place = pn_petri_box_new_bag(box, 1, range);
  if (place == NULL)
    return NULL;
  place->items[0] = port;
  GPtrArray *set = g_ptr_array_sized_new(1);
  g_ptr_array_add(set, place);
  return set;
}

static gboolean build_activity(Builder *builder, const PnSyntax *activity, Border *border) {
  PnPetriBox *box = builder->box;
  guint32 occurrence = box->activities->len, unit = occurrence, earlier = NO_OCCURRENCE;
  if (builder->source->algebra == PN_ALGEBRA_STAFP0) {
    unit = builder->rank[pn_syntax_get_action(activity, 0) / 2];
    earlier = builder->latest[unit];
    builder->latest[unit] = occurrence;
    g_array_append_val(builder->earlier, earlier);
  }
  g_ptr_array_add(box->activities, (gpointer)activity);
  g_array_append_val(box->units, unit);
  box->n_units = MAX(box->n_units, unit + 1);

  gboolean is_new = activity->kind != PN_SYNTAX_STOP && earlier == NO_OCCURRENCE;
  return (!is_new || pn_petri_box_add_transition(box, unit, activity)) &&
         (border->entries = new_lone_place(box, PN_PORT_BEFORE(unit), activity->range)) != NULL &&
         (border->exits = new_lone_place(box, PN_PORT_AFTER(unit), activity->range)) != NULL;
}

/* In StAFP0, the operand whose occurrences start at `own` shares no action with those from `first` on. */
static gboolean check_apart(Builder *builder, const PnSyntax *operand, guint first, guint own) {
  const GArray *earlier = builder->earlier;
  for (guint i = own; own > first && i < earlier->len; i++) {
    guint32 other = g_array_index(earlier, guint32, i);
    if (other < first || other >= own)
      continue;
    const PnSyntax *activity = g_ptr_array_index(builder->box->activities, i);
    g_autofree char *action = pn_source_spell_action(builder->source, pn_syntax_get_action(activity, 0));
    gboolean is_inside =
        activity->range.start >= operand->range.start && activity->range.end <= operand->range.end;
    return pn_source_fail(builder->source, is_inside ? activity->range : operand->range,
                          _("The action “%s” stands on both sides of ; or []. Only || may share actions."),
                          action);
  }
  return pn_source_spend(builder->source, own > first ? earlier->len - own : 0, operand->range);
}

static gboolean join(Builder *builder, const PnSyntax *process, GPtrArray *const *entries,
                     GPtrArray *const *exits, Border *border) {
  guint n = pn_syntax_count_children(process);
  PnTextRange range = process->range;
  if (process->kind == PN_SYNTAX_PARALLEL)
    return (border->entries = unite(builder, entries, n, range)) != NULL &&
           (border->exits = unite(builder, exits, n, range)) != NULL;
  if (process->kind == PN_SYNTAX_CHOICE)
    return (border->entries = glue(builder, entries, n, range)) != NULL &&
           (border->exits = glue(builder, exits, n, range)) != NULL;

  border->entries = g_ptr_array_ref(entries[0]);
  border->exits = g_ptr_array_ref(exits[n - 1]);
  if (process->kind == PN_SYNTAX_ITERATION)
    return glue_inside(builder, (GPtrArray *[]){exits[0], entries[1], exits[1], entries[2]}, 4, range);
  for (guint i = 1; i < n; i++)
    if (!glue_inside(builder, (GPtrArray *[]){exits[i - 1], entries[i]}, 2, range))
      return FALSE;
  return TRUE;
}

static gboolean build_operator(Builder *builder, const PnSyntax *process, Border *border) {
  g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GPtrArray) exits = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  gboolean keeps_apart = builder->source->algebra == PN_ALGEBRA_STAFP0 && process->kind != PN_SYNTAX_PARALLEL;
  guint first = builder->box->activities->len;
  for (guint i = 0; i < pn_syntax_count_children(process); i++) {
    const PnSyntax *operand = pn_syntax_get_child(process, i);
    guint own = builder->box->activities->len;
    g_auto(Border) part = {0};
    if (!build(builder, operand, &part) || (keeps_apart && !check_apart(builder, operand, first, own)))
      return FALSE;
    g_ptr_array_add(entries, g_steal_pointer(&part.entries));
    g_ptr_array_add(exits, g_steal_pointer(&part.exits));
  }
  return join(builder, process, (GPtrArray **)entries->pdata, (GPtrArray **)exits->pdata, border);
}

static gboolean build(Builder *builder, const PnSyntax *process, Border *border) {
  if (!pn_source_spend(builder->source, 8, process->range))
    return FALSE;
  if (process->kind == PN_SYNTAX_ACTIVITY || process->kind == PN_SYNTAX_STOP)
    return build_activity(builder, process, border);
  if (process->kind != PN_SYNTAX_NAME && process->kind != PN_SYNTAX_POSTFIX)
    return build_operator(builder, process, border);

  guint first = builder->box->transitions->len;
  if (!build(builder, pn_syntax_get_child(process, 0), border))
    return FALSE;
  for (guint i = 1; i < pn_syntax_count_children(process); i++)
    if (!pn_petri_box_apply(builder->box, pn_syntax_get_child(process, i), first))
      return FALSE;
  return TRUE;
}

static int compare_actions(gconstpointer a, gconstpointer b, gpointer names) {
  return strcmp(((char **)names)[*(const guint32 *)a], ((char **)names)[*(const guint32 *)b]);
}

/* Units go by the alphabet, so that net equivalent texts number their places alike. */
static void rank_actions(Builder *builder) {
  const GPtrArray *names = builder->source->actions;
  g_autofree guint32 *order = g_new(guint32, names->len);
  for (guint32 i = 0; i < names->len; i++)
    order[i] = i;
  g_qsort_with_data(order, (gint)names->len, sizeof *order, compare_actions, names->pdata);
  builder->rank = g_new(guint32, names->len);
  builder->latest = g_new(guint32, names->len);
  for (guint32 i = 0; i < names->len; i++) {
    builder->rank[order[i]] = i;
    builder->latest[i] = NO_OCCURRENCE;
  }
}

static int compare_places(gconstpointer a, gconstpointer b) {
  const PnBag *left = *(const PnBag *const *)a, *right = *(const PnBag *const *)b;
  for (guint i = 0; i < left->n && i < right->n; i++)
    if (left->items[i] != right->items[i])
      return left->items[i] < right->items[i] ? -1 : 1;
  return (left->n > right->n) - (left->n < right->n);
}

static void list_places(Builder *builder, const Border *border) {
  g_autoptr(GPtrArray) inner = g_ptr_array_new();
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, builder->inner);
  for (gpointer place; g_hash_table_iter_next(&iter, &place, NULL);)
    g_ptr_array_add(inner, place);
  GPtrArray *groups[] = {border->entries, inner, border->exits};
  for (guint i = 0; i < G_N_ELEMENTS(groups); i++) {
    g_ptr_array_sort(groups[i], compare_places);
    g_ptr_array_extend(builder->box->places, groups[i], NULL, NULL);
  }
  builder->box->n_entries = border->entries->len;
}

/* Each row holds numbers below n_lists. List k of the result holds the rows that hold k. */
static PnLists invert(const guint32 *const *rows, const guint32 *lengths, guint n_rows, guint n_lists) {
  PnLists lists = {n_lists, g_new0(guint32, n_lists + 2), NULL};
  for (guint r = 0; r < n_rows; r++)
    for (guint i = 0; i < lengths[r]; i++)
      lists.first[rows[r][i] + 2]++;
  for (guint k = 0; k < n_lists; k++)
    lists.first[k + 2] += lists.first[k + 1];
  lists.items = g_new(guint32, lists.first[n_lists + 1]);
  for (guint r = 0; r < n_rows; r++)
    for (guint i = 0; i < lengths[r]; i++)
      lists.items[lists.first[rows[r][i] + 1]++] = r;
  return lists;
}

static void index_units(PnPetriBox *box) {
  guint n_places = box->places->len, n_occurrences = box->activities->len;
  g_autofree const guint32 **rows = g_new(const guint32 *, MAX(n_places, n_occurrences));
  g_autofree guint32 *lengths = g_new(guint32, MAX(n_places, n_occurrences));
  for (guint p = 0; p < n_places; p++) {
    const PnBag *place = g_ptr_array_index(box->places, p);
    rows[p] = place->items;
    lengths[p] = place->n;
  }
  box->places_of_port = invert(rows, lengths, n_places, 2 * box->n_units);
  for (guint i = 0; i < n_occurrences; i++) {
    rows[i] = &g_array_index(box->units, guint32, i);
    lengths[i] = 1;
  }
  box->occurrences_of_unit = invert(rows, lengths, n_occurrences, box->n_units);
}

void pn_lists_clear(PnLists *lists) {
  g_free(lists->first);
  g_free(lists->items);
}

static void builder_clear(Builder *builder) {
  g_hash_table_unref(builder->inner);
  g_array_unref(builder->earlier);
  g_free(builder->rank);
  g_free(builder->latest);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Builder, builder_clear)

PnPetriBox *pn_petri_box_build(PnSource *source) {
  g_autoptr(PnPetriBox) box = g_new0(PnPetriBox, 1);
  box->source = source;
  box->storage = g_ptr_array_new_with_free_func(g_free);
  box->activities = g_ptr_array_new();
  box->units = g_array_new(FALSE, FALSE, sizeof(guint32));
  box->transitions = g_ptr_array_new();
  box->synchronised = pn_petri_box_new_transition_set();
  box->places = g_ptr_array_new();
  box->place_ids = g_ptr_array_new_with_free_func(g_free);

  g_auto(Builder) builder = {.box = box,
                             .source = source,
                             .inner = g_hash_table_new(pn_bag_hash, pn_bag_equal),
                             .earlier = g_array_new(FALSE, FALSE, sizeof(guint32))};
  if (source->algebra == PN_ALGEBRA_STAFP0)
    rank_actions(&builder);
  g_auto(Border) border = {0};
  if (!build(&builder, source->main, &border) ||
      !check_places(&builder, border.entries->len + border.exits->len, source->main->range))
    return NULL;
  list_places(&builder, &border);
  index_units(box);
  return g_steal_pointer(&box);
}

void pn_petri_box_free(PnPetriBox *box) {
  pn_lists_clear(&box->places_of_port);
  pn_lists_clear(&box->occurrences_of_unit);
  g_ptr_array_unref(box->place_ids);
  g_ptr_array_unref(box->places);
  g_hash_table_unref(box->synchronised);
  g_ptr_array_unref(box->transitions);
  g_array_unref(box->units);
  g_ptr_array_unref(box->activities);
  g_ptr_array_unref(box->storage);
  g_free(box);
}
