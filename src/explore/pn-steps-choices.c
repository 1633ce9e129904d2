#include "explore/pn-steps-choices.h"

#include "base/pn-error.h"
#include "explore/pn-masses.h"

#include <glib/gi18n.h>

void pn_drawing_add_demand(PnDrawing *drawing, guint position, int sign) {
  const PnIncidences *inputs = pn_drawing_get_inputs(drawing, position);
  for (guint i = 0; i < inputs->n; i++)
    drawing->demand[inputs->items[i].place] += sign * inputs->items[i].weight;
}

gboolean pn_drawing_spend(PnDrawing *drawing, gint64 work) {
  const PnSteps *steps = drawing->steps;
  if ((drawing->budget -= work) >= 0)
    return pn_job_check(steps->job, drawing->error);
  g_autofree char *marking = pn_compiled_describe_marking(steps->net, steps->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(drawing->error, PN_ERROR_LIMIT,
                 _("Weighing the steps of the marking %s takes more than the limit of %d terms."), marking,
                 PN_MAX_STEP_TERMS);
}

static void choice_free(gpointer data) {
  PnChoice *choice = data;
  g_array_unref(choice->members);
  g_array_unref(choice->masses);
  g_free(choice);
}

static PnChoice *add_choice(GPtrArray *choices, const guint *members, guint n_members) {
  PnChoice *choice = g_new(PnChoice, 1);
  *choice = (PnChoice){g_array_new(FALSE, FALSE, sizeof(guint)), pn_masses_new()};
  g_array_append_vals(choice->members, members, n_members);
  g_ptr_array_add(choices, choice);
  return choice;
}

static gboolean is_exclusive(PnDrawing *drawing, const GArray *group) {
  PnSteps *steps = drawing->steps;
  gboolean exclusive = TRUE;
  for (guint i = 0; i < group->len && exclusive; i++) {
    pn_steps_choose(steps, steps->enabled[g_array_index(group, guint, i)]);
    for (guint k = 0; k < i && exclusive; k++)
      exclusive = !pn_steps_fits(steps, steps->enabled[g_array_index(group, guint, k)]);
    pn_steps_drop_last(steps);
  }
  return exclusive;
}

/* In a group where any two exclude each other, only the number of triers and their total weight matter. */
static gboolean weigh_winner(PnDrawing *drawing, const GArray *group, guint winner, PnChoice *choice) {
  const PnRationals *tries = drawing->steps->values;
  g_autoptr(PnRationals) numbers = pn_rationals_new(3);
  mpq_ptr zero = &numbers[0], mean = &numbers[1], mass = &numbers[2];
  g_autoptr(GPtrArray) totals = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref); /* by rivals */
  g_ptr_array_add(totals, pn_masses_new());
  pn_masses_add(totals->pdata[0], &drawing->weights[winner], &tries[winner]);
  for (guint i = 0; i < group->len; i++) {
    guint rival = g_array_index(group, guint, i);
    if (rival == winner)
      continue;
    g_ptr_array_add(totals, pn_masses_new());
    for (guint n = totals->len; n-- > 0;) {
      GArray *next = pn_masses_new();
      pn_masses_add_moved(next, totals->pdata[n], zero, &drawing->misses[rival]);
      if (n > 0)
        pn_masses_add_moved(next, totals->pdata[n - 1], &drawing->weights[rival], &tries[rival]);
      pn_masses_join(next);
      g_array_unref(totals->pdata[n]);
      totals->pdata[n] = next;
      if (!pn_drawing_spend(drawing, next->len + 1))
        return FALSE;
    }
  }
  for (guint n = 0; n < totals->len; n++) {
    const GArray *masses = totals->pdata[n];
    for (guint i = 0; i < masses->len; i++) {
      mpq_set_ui(mass, 1, n + 1);
      mpq_mul(mean, mass, g_array_index(masses, PnAtom, i).point);
      mpq_mul(mass, mass, g_array_index(masses, PnAtom, i).mass);
      pn_masses_add(choice->masses, mean, mass);
    }
  }
  return TRUE;
}

static gboolean list_winners(PnDrawing *drawing, const GArray *group, GPtrArray *choices) {
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr zero = &numbers[0], none_tries = &numbers[1];
  mpq_set_ui(none_tries, 1, 1);
  for (guint i = 0; i < group->len; i++)
    mpq_mul(none_tries, none_tries, &drawing->misses[g_array_index(group, guint, i)]);
  if (mpq_sgn(none_tries) > 0)
    pn_masses_add(add_choice(choices, NULL, 0)->masses, zero, none_tries);
  for (guint i = 0; i < group->len; i++) {
    const guint *winner = &g_array_index(group, guint, i);
    if (!weigh_winner(drawing, group, *winner, add_choice(choices, winner, 1)))
      return FALSE;
  }
  return TRUE;
}

/* Any other group is searched set of triers by set of triers. */
typedef struct {
  PnDrawing *drawing;
  const GArray *group;
  GPtrArray *choices;
  GHashTable *known;      /* the bytes of a choice's members to the choice */
  GArray *triers, *taken; /* positions in `enabled` */
  GPtrArray *allowed;     /* the choices that the triers allow */
} Search;

static gboolean note_if_maximal(Search *search) {
  const PnSteps *steps = search->drawing->steps;
  const guint *taken = (const guint *)(void *)search->taken->data;
  for (guint i = 0, next = 0; i < search->triers->len; i++) {
    guint trier = g_array_index(search->triers, guint, i);
    if (next < search->taken->len && taken[next] == trier)
      next++;
    else if (pn_steps_fits(steps, steps->enabled[trier]))
      return TRUE;
  }
  g_autoptr(GBytes) key = g_bytes_new(taken, search->taken->len * sizeof(guint));
  PnChoice *choice = g_hash_table_lookup(search->known, key);
  if (choice == NULL) {
    choice = add_choice(search->choices, taken, search->taken->len);
    g_hash_table_insert(search->known, g_steal_pointer(&key), choice);
  }
  g_ptr_array_add(search->allowed, choice);
  return search->choices->len <= PN_MAX_STEPS || pn_steps_refuse_count(steps, search->drawing->error);
}

static gboolean may_be_crowded_out(const PnDrawing *drawing, guint position) {
  const PnIncidences *inputs = pn_drawing_get_inputs(drawing, position);
  for (const PnIncidence *input = inputs->items; input < inputs->items + inputs->n; input++)
    if (drawing->steps->left[input->place] - drawing->demand[input->place] < input->weight)
      return TRUE;
  return FALSE;
}

static gboolean list_maximal(Search *search, guint next) {
  PnDrawing *drawing = search->drawing;
  PnSteps *steps = drawing->steps;
  if (!pn_drawing_spend(drawing, 1))
    return FALSE;
  if (next == search->triers->len)
    return note_if_maximal(search);
  guint trier = g_array_index(search->triers, guint, next);
  pn_drawing_add_demand(drawing, trier, -1);
  if (pn_steps_fits(steps, steps->enabled[trier])) {
    pn_steps_choose(steps, steps->enabled[trier]);
    g_array_append_val(search->taken, trier);
    if (!list_maximal(search, next + 1))
      return FALSE;
    g_array_set_size(search->taken, search->taken->len - 1);
    pn_steps_drop_last(steps);
  }
  if (may_be_crowded_out(drawing, trier) && !list_maximal(search, next + 1))
    return FALSE;
  pn_drawing_add_demand(drawing, trier, 1);
  return TRUE;
}

static gboolean share_among_choices(Search *search, mpq_srcptr probability) {
  g_ptr_array_set_size(search->allowed, 0);
  if (!list_maximal(search, 0))
    return FALSE;
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr mean = &numbers[0], mass = &numbers[1];
  for (guint i = 0; i < search->allowed->len; i++) {
    const GArray *members = ((const PnChoice *)search->allowed->pdata[i])->members;
    for (guint k = 0; k < members->len; k++)
      mpq_add(mean, mean, &search->drawing->weights[g_array_index(members, guint, k)]);
  }
  mpq_set_ui(mass, 1, search->allowed->len);
  mpq_mul(mean, mean, mass);
  mpq_mul(mass, mass, probability);
  for (guint i = 0; i < search->allowed->len; i++)
    pn_masses_add(((PnChoice *)search->allowed->pdata[i])->masses, mean, mass);
  return TRUE;
}

static gboolean list_triers(Search *search, guint next, mpq_srcptr probability) {
  PnDrawing *drawing = search->drawing;
  if (mpq_sgn(probability) == 0)
    return TRUE;
  if (next == search->group->len)
    return share_among_choices(search, probability);
  guint member = g_array_index(search->group, guint, next);
  g_auto(PnRational) product;
  mpq_init(&product);
  mpq_mul(&product, probability, &drawing->misses[member]);
  if (!list_triers(search, next + 1, &product))
    return FALSE;
  mpq_mul(&product, probability, &drawing->steps->values[member]);
  g_array_append_val(search->triers, member);
  pn_drawing_add_demand(drawing, member, 1);
  if (!list_triers(search, next + 1, &product))
    return FALSE;
  pn_drawing_add_demand(drawing, member, -1);
  g_array_set_size(search->triers, search->triers->len - 1);
  return TRUE;
}

static gboolean search_choices(PnDrawing *drawing, const GArray *group, GPtrArray *choices) {
  g_autoptr(GHashTable) known =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autoptr(GArray) triers = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GPtrArray) allowed = g_ptr_array_new();
  Search search = {drawing, group, choices, known, triers, taken, allowed};
  g_auto(PnRational) one;
  mpq_init(&one);
  mpq_set_ui(&one, 1, 1);
  return list_triers(&search, 0, &one);
}

GPtrArray *pn_drawing_list_choices(PnDrawing *drawing, const GArray *group) {
  g_autoptr(GPtrArray) choices = g_ptr_array_new_with_free_func(choice_free);
  /* Either way takes at least this much, and paying first bounds the recursion. */
  if (!pn_drawing_spend(drawing, (gint64)group->len * group->len) ||
      !(is_exclusive(drawing, group) ? list_winners : search_choices)(drawing, group, choices))
    return NULL;
  for (guint i = 0; i < choices->len; i++)
    pn_masses_join(((PnChoice *)choices->pdata[i])->masses);
  return g_steal_pointer(&choices);
}
