#include "analysis/compare/pn-pairing.h"

typedef struct {
  const PnCompiled *const *nets;
  int *partner;
  PnPairingFunc func;
  gpointer data;
  guint budget;
} Search;

static gboolean have_same_capacity(const PnCompiled *const nets[2], guint place, guint other) {
  mpq_srcptr a = nets[0]->fluid_places[place].exact_capacity, b = nets[1]->fluid_places[other].exact_capacity;
  return a && b ? mpq_equal(a, b) : a == b;
}

static gboolean is_taken(const int *partner, guint n, guint other) {
  for (guint q = 0; q < n; q++)
    if (partner[q] == (int)other)
      return TRUE;
  return FALSE;
}

int *pn_pairing_new(const PnCompiled *const nets[2]) {
  guint n = nets[0]->n_fluid_places, n_free = 0;
  int *partner = g_new0(int, n + 1);
  for (guint q = 0; q < n; q++) {
    partner[q] = pn_compiled_find_fluid_place(nets[1], nets[0]->fluid_places[q].name);
    n_free += partner[q] == PN_UNPAIRED;
  }
  if (n_free == 1)
    pn_pairing_complete(nets, partner);
  return partner;
}

int pn_pairing_complete(const PnCompiled *const nets[2], int *partner) {
  guint n = nets[0]->n_fluid_places;
  g_autofree guint8 *taken = g_new0(guint8, n + 1);
  for (guint q = 0; q < n; q++)
    if (partner[q] != PN_UNPAIRED)
      taken[partner[q]] = TRUE;
  for (int strict = TRUE; strict >= FALSE; strict--) {
    for (guint q = 0; q < n; q++) {
      for (guint other = 0; other < n && partner[q] == PN_UNPAIRED; other++) {
        if (!taken[other] && (!strict || have_same_capacity(nets, q, other))) {
          partner[q] = (int)other;
          taken[other] = TRUE;
        }
      }
    }
  }
  for (guint q = 0; q < n; q++)
    if (!have_same_capacity(nets, q, partner[q]))
      return (int)q;
  return PN_UNPAIRED;
}

static PnOutcome extend(Search *search, GError **error) {
  if (search->budget == 0)
    return PN_OUTCOME_UNDECIDED;
  search->budget--;
  guint n = search->nets[0]->n_fluid_places, place = 0;
  while (place < n && search->partner[place] != PN_UNPAIRED)
    place++;
  PnOutcome outcome = search->func(search->partner, search->data, error);
  if (outcome != PN_OUTCOME_YES || place == n)
    return outcome;
  for (guint other = 0; other < n; other++) {
    if (is_taken(search->partner, n, other) || !have_same_capacity(search->nets, place, other))
      continue;
    search->partner[place] = (int)other;
    outcome = extend(search, error);
    if (outcome == PN_OUTCOME_YES)
      return outcome;
    search->partner[place] = PN_UNPAIRED;
    if (outcome != PN_OUTCOME_NO)
      return outcome;
  }
  return PN_OUTCOME_NO;
}

PnOutcome pn_pairing_search(const PnCompiled *const nets[2], int *partner, PnPairingFunc func, gpointer data,
                            GError **error) {
  Search search = {nets, partner, func, data, PN_MAX_PAIRINGS};
  return extend(&search, error);
}

char *pn_pairing_describe(const PnCompiled *const nets[2], const int *partner) {
  GString *text = g_string_new(NULL);
  for (guint q = 0; q < nets[0]->n_fluid_places; q++) {
    const char *name = nets[0]->fluid_places[q].name;
    const char *other = partner[q] == PN_UNPAIRED ? name : nets[1]->fluid_places[partner[q]].name;
    if (!g_str_equal(name, other))
      g_string_append_printf(text, "%s%s ↔ %s", text->len ? ", " : "", name, other);
  }
  return g_string_free(text, text->len == 0);
}
