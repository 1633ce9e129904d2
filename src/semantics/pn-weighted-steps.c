/* Steps under discrete-weighted timing, without visiting all sets of transitions that may try.
 *
 * The enabled transitions fall into groups that compete for no token, and a maximal step is one choice from
 * each. If the triers U_g of group g allow N_g choices of mean weight m_g, then V is drawn with probability
 * weight(V) / (Π N_g × Σ m_g). So each choice gets the masses P(U_g) / N_g at the points m_g, over the U_g
 * that allow it, and a step's masses are the convolution of its choices'. */
#include "semantics/pn-weighted-steps.h"

#include "base/pn-error.h"
#include "semantics/pn-firing.h"
#include "semantics/pn-masses.h"

#include <glib/gi18n.h>

/* What one group may fire. Its members are positions in `enabled`. */
typedef struct {
  GArray *members; /* of guint */
  GArray *masses;
} Choice;

/* The weighing of one marking's steps. */
typedef struct {
  PnContest *contest;
  PnRationals *weights, *misses; /* by position; a miss is 1 - p */
  gint64 *demand;                /* by place: of the enabled transitions, or of a group's undecided triers */
  gint64 budget;
  PnStepFunc add;
  gpointer data;
  GError **error;
} Drawing;

static const PnIncidences *get_inputs(const Drawing *drawing, guint position) {
  return &drawing->contest->transfers[drawing->contest->enabled[position]].inputs;
}

static void add_demand(Drawing *drawing, guint position, int sign) {
  const PnIncidences *inputs = get_inputs(drawing, position);
  for (guint i = 0; i < inputs->n; i++)
    drawing->demand[inputs->items[i].place] += sign * inputs->items[i].weight;
}

static gboolean spend(Drawing *drawing, gint64 work) {
  const PnContest *contest = drawing->contest;
  if ((drawing->budget -= work) >= 0)
    return pn_job_check(contest->job, drawing->error);
  g_autofree char *marking =
      pn_compiled_describe_marking(contest->net, contest->tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(drawing->error, PN_ERROR_LIMIT,
                 _("Weighing the steps of the marking %s takes more than the limit of %d terms."), marking,
                 PN_MAX_STEP_TERMS);
}

static void choice_free(gpointer data) {
  Choice *choice = data;
  g_array_unref(choice->members);
  g_array_unref(choice->masses);
  g_free(choice);
}

static Choice *add_choice(GPtrArray *choices, const guint *members, guint n_members) {
  Choice *choice = g_new(Choice, 1);
  *choice = (Choice){g_array_new(FALSE, FALSE, sizeof(guint)), pn_masses_new()};
  g_array_append_vals(choice->members, members, n_members);
  g_ptr_array_add(choices, choice);
  return choice;
}

static gboolean is_exclusive(Drawing *drawing, const GArray *group) {
  PnContest *contest = drawing->contest;
  gboolean exclusive = TRUE;
  for (guint i = 0; i < group->len && exclusive; i++) {
    pn_contest_choose(contest, contest->enabled[g_array_index(group, guint, i)]);
    for (guint k = 0; k < i && exclusive; k++)
      exclusive = !pn_contest_fits(contest, contest->enabled[g_array_index(group, guint, k)]);
    pn_contest_drop_last(contest);
  }
  return exclusive;
}

/* In a group where any two exclude each other, only the number of triers and their total weight matter. */
static gboolean weigh_winner(Drawing *drawing, const GArray *group, guint winner, Choice *choice) {
  const PnRationals *tries = drawing->contest->values;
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
      if (!spend(drawing, next->len + 1))
        return FALSE;
    }
  }
  for (guint n = 0; n < totals->len; n++) {
    const GArray *masses = totals->pdata[n];
    for (guint i = 0; i < masses->len; i++) {
      mpq_set_ui(mass, 1, n + 1);
      mpq_mul(mean, mass, g_array_index(masses, PnPointMass, i).point);
      mpq_mul(mass, mass, g_array_index(masses, PnPointMass, i).mass);
      pn_masses_add(choice->masses, mean, mass);
    }
  }
  return TRUE;
}

static gboolean list_winners(Drawing *drawing, const GArray *group, GPtrArray *choices) {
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
  Drawing *drawing;
  const GArray *group;
  GPtrArray *choices;
  GHashTable *known;      /* the bytes of a choice's members to the choice */
  GArray *triers, *taken; /* positions in `enabled` */
  GPtrArray *allowed;     /* the choices that the triers allow */
} Search;

static gboolean note_if_maximal(Search *search) {
  const PnContest *contest = search->drawing->contest;
  const guint *taken = (const guint *)(void *)search->taken->data;
  for (guint i = 0, next = 0; i < search->triers->len; i++) {
    guint trier = g_array_index(search->triers, guint, i);
    if (next < search->taken->len && taken[next] == trier)
      next++;
    else if (pn_contest_fits(contest, contest->enabled[trier]))
      return TRUE;
  }
  g_autoptr(GBytes) key = g_bytes_new(taken, search->taken->len * sizeof(guint));
  Choice *choice = g_hash_table_lookup(search->known, key);
  if (choice == NULL) {
    choice = add_choice(search->choices, taken, search->taken->len);
    g_hash_table_insert(search->known, g_steal_pointer(&key), choice);
  }
  g_ptr_array_add(search->allowed, choice);
  return search->choices->len <= PN_MAX_STEPS || pn_contest_refuse_count(contest, search->drawing->error);
}

static gboolean may_be_crowded_out(const Drawing *drawing, guint position) {
  const PnIncidences *inputs = get_inputs(drawing, position);
  for (const PnIncidence *input = inputs->items; input < inputs->items + inputs->n; input++)
    if (drawing->contest->left[input->place] - drawing->demand[input->place] < input->weight)
      return TRUE;
  return FALSE;
}

static gboolean list_maximal(Search *search, guint next) {
  Drawing *drawing = search->drawing;
  PnContest *contest = drawing->contest;
  if (!spend(drawing, 1))
    return FALSE;
  if (next == search->triers->len)
    return note_if_maximal(search);
  guint trier = g_array_index(search->triers, guint, next);
  add_demand(drawing, trier, -1);
  if (pn_contest_fits(contest, contest->enabled[trier])) {
    pn_contest_choose(contest, contest->enabled[trier]);
    g_array_append_val(search->taken, trier);
    if (!list_maximal(search, next + 1))
      return FALSE;
    g_array_set_size(search->taken, search->taken->len - 1);
    pn_contest_drop_last(contest);
  }
  if (may_be_crowded_out(drawing, trier) && !list_maximal(search, next + 1))
    return FALSE;
  add_demand(drawing, trier, 1);
  return TRUE;
}

static gboolean share_among_choices(Search *search, mpq_srcptr probability) {
  g_ptr_array_set_size(search->allowed, 0);
  if (!list_maximal(search, 0))
    return FALSE;
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr mean = &numbers[0], mass = &numbers[1];
  for (guint i = 0; i < search->allowed->len; i++) {
    const GArray *members = ((const Choice *)search->allowed->pdata[i])->members;
    for (guint k = 0; k < members->len; k++)
      mpq_add(mean, mean, &search->drawing->weights[g_array_index(members, guint, k)]);
  }
  mpq_set_ui(mass, 1, search->allowed->len);
  mpq_mul(mean, mean, mass);
  mpq_mul(mass, mass, probability);
  for (guint i = 0; i < search->allowed->len; i++)
    pn_masses_add(((Choice *)search->allowed->pdata[i])->masses, mean, mass);
  return TRUE;
}

static gboolean list_triers(Search *search, guint next, mpq_srcptr probability) {
  Drawing *drawing = search->drawing;
  if (mpq_sgn(probability) == 0)
    return TRUE;
  if (next == search->group->len)
    return share_among_choices(search, probability);
  guint member = g_array_index(search->group, guint, next);
  g_auto(PnRational) product = pn_rational_zero();
  mpq_mul(&product, probability, &drawing->misses[member]);
  if (!list_triers(search, next + 1, &product))
    return FALSE;
  mpq_mul(&product, probability, &drawing->contest->values[member]);
  g_array_append_val(search->triers, member);
  add_demand(drawing, member, 1);
  if (!list_triers(search, next + 1, &product))
    return FALSE;
  add_demand(drawing, member, -1);
  g_array_set_size(search->triers, search->triers->len - 1);
  return TRUE;
}

static gboolean search_choices(Drawing *drawing, const GArray *group, GPtrArray *choices) {
  g_autoptr(GHashTable) known =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autoptr(GArray) triers = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GPtrArray) allowed = g_ptr_array_new();
  Search search = {drawing, group, choices, known, triers, taken, allowed};
  g_auto(PnRational) one = pn_rational_zero();
  mpq_set_ui(&one, 1, 1);
  return list_triers(&search, 0, &one);
}

static GPtrArray *list_choices(Drawing *drawing, const GArray *group) {
  g_autoptr(GPtrArray) choices = g_ptr_array_new_with_free_func(choice_free);
  /* Either way takes at least this much, and paying first bounds the recursion. */
  if (!spend(drawing, (gint64)group->len * group->len) ||
      !(is_exclusive(drawing, group) ? list_winners : search_choices)(drawing, group, choices))
    return NULL;
  for (guint i = 0; i < choices->len; i++)
    pn_masses_join(((Choice *)choices->pdata[i])->masses);
  return g_steal_pointer(&choices);
}

static guint find_leader(guint *leaders, guint member) {
  while (leaders[member] != member)
    member = leaders[member] = leaders[leaders[member]];
  return member;
}

/* Arrays of positions in `enabled`, joined where they draw on a place that cannot serve them all. */
static GPtrArray *find_groups(Drawing *drawing) {
  const PnContest *contest = drawing->contest;
  g_autofree guint *leaders = g_new(guint, contest->n_enabled);
  g_autofree guint *last_user = g_new0(guint, contest->net->n_places); /* plus 1 */
  for (guint i = 0; i < contest->n_enabled; i++)
    add_demand(drawing, leaders[i] = i, 1);
  for (guint i = 0; i < contest->n_enabled; i++)
    for (guint k = 0; k < get_inputs(drawing, i)->n; k++) {
      guint32 place = get_inputs(drawing, i)->items[k].place;
      if (last_user[place] > 0 && drawing->demand[place] > contest->tokens[place])
        leaders[find_leader(leaders, i)] = find_leader(leaders, last_user[place] - 1);
      last_user[place] = i + 1;
    }

  GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_autofree GArray **group_of = g_new0(GArray *, contest->n_enabled);
  for (guint i = 0; i < contest->n_enabled; i++) {
    GArray **group = &group_of[find_leader(leaders, i)];
    if (*group == NULL)
      g_ptr_array_add(groups, *group = g_array_new(FALSE, FALSE, sizeof(guint)));
    g_array_append_val(*group, i);
    add_demand(drawing, i, -1);
  }
  return groups;
}

/* Takes the choice into the step, and returns the masses after it. */
static GArray *take_choice(Drawing *drawing, const Choice *choice, const GArray *masses, mpq_ptr weight) {
  if (!spend(drawing, (gint64)masses->len * choice->masses->len))
    return NULL;
  for (guint i = 0; i < choice->members->len; i++) {
    guint member = g_array_index(choice->members, guint, i);
    pn_contest_choose(drawing->contest, drawing->contest->enabled[member]);
    mpq_add(weight, weight, &drawing->weights[member]);
  }
  GArray *convolved = pn_masses_new();
  for (guint i = 0; i < choice->masses->len; i++) {
    const PnPointMass *atom = &g_array_index(choice->masses, PnPointMass, i);
    pn_masses_add_moved(convolved, masses, atom->point, atom->mass);
  }
  pn_masses_join(convolved);
  return convolved;
}

static gboolean add_step(Drawing *drawing, const GArray *masses, mpq_srcptr weight) {
  if (mpq_sgn(weight) == 0)
    return drawing->add(g_array_index(masses, PnPointMass, 0).mass, drawing->data, drawing->error);
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr sum = &numbers[0], term = &numbers[1];
  for (guint i = 0; i < masses->len; i++) {
    mpq_div(term, g_array_index(masses, PnPointMass, i).mass, g_array_index(masses, PnPointMass, i).point);
    mpq_add(sum, sum, term);
    if (!spend(drawing, (gint64)mpz_size(mpq_denref(sum)) / 64))
      return FALSE;
  }
  mpq_mul(sum, sum, weight);
  return drawing->add(sum, drawing->data, drawing->error);
}

/* `groups` holds the array of choices of each. */
static gboolean combine(Drawing *drawing, const GPtrArray *groups, guint next, const GArray *masses,
                        mpq_srcptr weight) {
  if (next == groups->len)
    return add_step(drawing, masses, weight);
  const GPtrArray *choices = groups->pdata[next];
  guint n_chosen = drawing->contest->n_chosen;
  g_auto(PnRational) heavier = pn_rational_zero();
  for (guint i = 0; i < choices->len; i++) {
    mpq_set(&heavier, weight);
    g_autoptr(GArray) convolved = take_choice(drawing, choices->pdata[i], masses, &heavier);
    if (convolved == NULL || !combine(drawing, groups, next + 1, convolved, &heavier))
      return FALSE;
    while (drawing->contest->n_chosen > n_chosen)
      pn_contest_drop_last(drawing->contest);
  }
  return TRUE;
}

gboolean pn_weighted_steps_find(PnContest *contest, PnStepFunc add, gpointer data, GError **error) {
  g_autoptr(PnRationals) weights = pn_rationals_new(contest->n_enabled);
  g_autoptr(PnRationals) misses = pn_rationals_new(contest->n_enabled);
  g_autofree gint64 *demand = g_new0(gint64, contest->net->n_places);
  g_autoptr(GPtrArray) open_groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  Drawing drawing = {contest, weights, misses, demand, PN_MAX_STEP_TERMS, add, data, error};
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr weight = &numbers[0], one = &numbers[1];
  mpq_set_ui(one, 1, 1);
  for (guint i = 0; i < contest->n_enabled; i++) {
    if (!pn_firing_get_exact_weight(contest->net, contest->enabled[i], contest->tokens, &weights[i], error))
      return FALSE;
    mpq_sub(&misses[i], one, &contest->values[i]);
  }

  g_autoptr(GPtrArray) groups = find_groups(&drawing);
  g_autoptr(GArray) masses = pn_masses_new();
  pn_masses_add(masses, weight, one);
  guint64 n_steps = 1;
  for (guint g = 0; g < groups->len; g++) {
    g_autoptr(GPtrArray) choices = list_choices(&drawing, groups->pdata[g]);
    if (choices == NULL)
      return FALSE;
    if ((n_steps *= choices->len) > PN_MAX_STEPS)
      return pn_contest_refuse_count(contest, error);
    if (choices->len > 1) {
      g_ptr_array_add(open_groups, g_steal_pointer(&choices));
      continue;
    }
    /* Groups that leave no choice are taken at once, so that the recursion stays shallow. */
    GArray *convolved = take_choice(&drawing, choices->pdata[0], masses, weight);
    if (convolved == NULL)
      return FALSE;
    g_array_unref(masses);
    masses = convolved;
  }
  return combine(&drawing, open_groups, 0, masses, weight);
}
