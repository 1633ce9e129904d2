#include "formats/import/pn-special-arcs.h"

#include "expression/pn-name.h"
#include "formats/import/pn-tidy.h"
#include "model/pn-scope.h"

/* All arcs from one place to one transition, of which one at least is special. */
typedef struct {
  PnElement *kept; /* the first reset arc, or else the first read arc */
  gboolean resets;
  char *taken, *tested; /* the sum of the ordinary weights, and the largest of the read ones; or NULL */
} Bundle;

static void bundle_free(gpointer data) {
  Bundle *bundle = data;
  g_free(bundle->taken);
  g_free(bundle->tested);
  g_free(bundle);
}

static void reverse(PnElement *arc) {
  g_autofree char *source = g_strdup(pn_element_get_source(arc)),
                  *target = g_strdup(pn_element_get_target(arc));
  pn_element_set_ends(arc, target, source);
  pn_tidy_reverse_bends(arc);
}

/* Some tools draw these from the transition. FALSE for a faulty arc, which is left to the net's check. */
static gboolean lead_from_place(const PnNet *net, PnElement *arc) {
  const PnElement *source = pn_net_lookup(net, pn_element_get_source(arc)),
                  *target = pn_net_lookup(net, pn_element_get_target(arc));
  if (source == NULL || target == NULL)
    return FALSE;
  if (pn_element_get_kind(target) == PN_KIND_PLACE)
    reverse(arc);
  return TRUE;
}

static char *name_ends(const PnElement *arc) {
  return g_strjoin("\n", pn_element_get_source(arc), pn_element_get_target(arc), NULL);
}

/* Joins the arc's weight to `total` by a sum or a maximum, which of plain numbers is worked out at once. */
static void accumulate(char **total, const PnElement *arc, gboolean adds) {
  g_autofree char *earlier = *total;
  const char *weight = pn_element_get_or_default(arc, PN_FIELD_WEIGHT);
  gint64 a, b;
  if (earlier == NULL)
    *total = g_strdup(weight);
  else if (g_ascii_string_to_signed(earlier, 10, 0, G_MAXINT32, &a, NULL) &&
           g_ascii_string_to_signed(weight, 10, 0, G_MAXINT32, &b, NULL))
    *total = g_strdup_printf("%" G_GINT64_FORMAT, adds ? a + b : MAX(a, b));
  else
    *total = g_strdup_printf(adds ? "(%s) + (%s)" : "max(%s, %s)", earlier, weight);
}

/* The place must hold what the others ask for, and all of it is taken. */
static void empty_place(const PnNet *net, const Bundle *bundle) {
  g_autofree char *name =
      pn_name_quote(pn_element_get_name(pn_net_lookup(net, pn_element_get_source(bundle->kept))));
  g_autoptr(GString) weight = g_string_new(NULL);
  g_string_printf(weight, "#%s", name);
  const char *needs[] = {bundle->taken, bundle->tested};
  for (guint i = 0; i < G_N_ELEMENTS(needs); i++)
    if (needs[i] != NULL)
      g_string_append_printf(weight, ", %s", needs[i]);
  if (bundle->taken != NULL || bundle->tested != NULL)
    g_string_append_c(g_string_prepend(weight, "max("), ')');
  pn_element_set(bundle->kept, PN_FIELD_WEIGHT, weight->str);
}

/* A pair of arcs tests for what is read beyond what is taken. FALSE if that is nothing. */
static gboolean test_place(PnNet *net, const PnScope *no_names, const Bundle *bundle) {
  g_autofree char *formula = bundle->taken != NULL
                                 ? g_strdup_printf("max(0, (%s) - (%s))", bundle->tested, bundle->taken)
                                 : g_strdup(bundle->tested);
  gint32 value = -1;
  g_autofree char *digits =
      pn_scope_evaluate_whole(no_names, formula, 0, &value, NULL) ? g_strdup_printf("%d", value) : NULL;
  if (value == 0)
    return FALSE;
  pn_element_set(bundle->kept, PN_FIELD_WEIGHT, value == 1 ? NULL : digits != NULL ? digits : formula);
  g_autofree char *id = pn_net_fresh_id(net, PN_KIND_ARC);
  PnElement *back = pn_element_copy(bundle->kept, id);
  reverse(back);
  pn_net_insert(net, pn_net_get_size(net), back);
  return TRUE;
}

void pn_special_arcs_resolve(PnNet *net, GHashTable *kinds) {
  if (g_hash_table_size(kinds) == 0)
    return;
  g_autoptr(GHashTable) bundles = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, bundle_free);
  guint size = pn_net_get_size(net);
  for (guint i = 0; i < size; i++)
    if (g_hash_table_contains(kinds, pn_net_get(net, i)) && lead_from_place(net, pn_net_get(net, i)))
      g_hash_table_insert(bundles, name_ends(pn_net_get(net, i)), g_new0(Bundle, 1));

  g_autofree Bundle **bundle_of = g_new0(Bundle *, size);
  for (guint i = 0; i < size; i++) {
    PnElement *arc = pn_net_get(net, i);
    g_autofree char *ends = pn_element_get_kind(arc) == PN_KIND_ARC ? name_ends(arc) : NULL;
    Bundle *bundle = bundle_of[i] = ends != NULL ? g_hash_table_lookup(bundles, ends) : NULL;
    if (bundle == NULL)
      continue;
    PnSpecialArc kind = GPOINTER_TO_INT(g_hash_table_lookup(kinds, arc));
    if (kind == PN_SPECIAL_RESET ? !bundle->resets : kind == PN_SPECIAL_READ && bundle->kept == NULL)
      bundle->kept = arc;
    if (kind == PN_SPECIAL_RESET)
      bundle->resets = TRUE;
    else
      accumulate(kind == PN_SPECIAL_READ ? &bundle->tested : &bundle->taken, arc, kind != PN_SPECIAL_READ);
  }

  g_autoptr(PnNet) empty = pn_net_new(PN_TIMING_CONTINUOUS);
  g_autoptr(PnScope) no_names = pn_scope_new(empty);
  g_autoptr(GPtrArray) absorbed = g_ptr_array_new();
  for (guint i = 0; i < size; i++) {
    const PnElement *arc = pn_net_get(net, i);
    const Bundle *bundle = bundle_of[i];
    if (bundle == NULL || (!bundle->resets && !g_hash_table_contains(kinds, arc)))
      continue;
    if (arc == bundle->kept && bundle->resets)
      empty_place(net, bundle);
    else if (arc != bundle->kept || !test_place(net, no_names, bundle))
      g_ptr_array_add(absorbed, (gpointer)pn_element_get_id(arc));
  }
  pn_net_remove(net, (const char *const *)absorbed->pdata, absorbed->len);
}
