/* Steps under discrete-weighted timing, without visiting all sets of transitions that may try.
 *
 * The enabled transitions fall into groups that compete for no token, and a maximal step is one choice from
 * each. If the triers U_g of group g allow N_g choices of mean weight m_g, then V is drawn with probability
 * weight(V) / (Π N_g × Σ m_g). So each choice gets the masses P(U_g) / N_g at the points m_g, over the U_g
 * that allow it, and a step's masses are the convolution of its choices'. */
#include "explore/pn-firing.h"
#include "explore/pn-masses.h"
#include "explore/pn-steps-choices.h"

static guint find_leader(guint *leaders, guint member) {
  while (leaders[member] != member)
    member = leaders[member] = leaders[leaders[member]];
  return member;
}

/* Arrays of positions in `enabled`, joined where they draw on a place that cannot serve them all. */
static GPtrArray *find_groups(PnDrawing *drawing) {
  const PnSteps *steps = drawing->steps;
  g_autofree guint *leaders = g_new(guint, steps->n_enabled);
  g_autofree guint *last_user = g_new0(guint, steps->net->n_places); /* plus 1 */
  for (guint i = 0; i < steps->n_enabled; i++)
    pn_drawing_add_demand(drawing, leaders[i] = i, 1);
  for (guint i = 0; i < steps->n_enabled; i++)
    for (guint k = 0; k < pn_drawing_get_inputs(drawing, i)->n; k++) {
      guint32 place = pn_drawing_get_inputs(drawing, i)->items[k].place;
      if (last_user[place] > 0 && drawing->demand[place] > steps->tokens[place])
        leaders[find_leader(leaders, i)] = find_leader(leaders, last_user[place] - 1);
      last_user[place] = i + 1;
    }

  GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_autofree GArray **group_of = g_new0(GArray *, steps->n_enabled);
  for (guint i = 0; i < steps->n_enabled; i++) {
    GArray **group = &group_of[find_leader(leaders, i)];
    if (*group == NULL)
      g_ptr_array_add(groups, *group = g_array_new(FALSE, FALSE, sizeof(guint)));
    g_array_append_val(*group, i);
    pn_drawing_add_demand(drawing, i, -1);
  }
  return groups;
}

/* Takes the choice into the step, and returns the masses after it. */
static GArray *take_choice(PnDrawing *drawing, const PnChoice *choice, const GArray *masses, mpq_ptr weight) {
  if (!pn_drawing_spend(drawing, (gint64)masses->len * choice->masses->len))
    return NULL;
  for (guint i = 0; i < choice->members->len; i++) {
    guint member = g_array_index(choice->members, guint, i);
    pn_steps_choose(drawing->steps, drawing->steps->enabled[member]);
    mpq_add(weight, weight, &drawing->weights[member]);
  }
  GArray *convolved = pn_masses_new();
  for (guint i = 0; i < choice->masses->len; i++) {
    const PnAtom *atom = &g_array_index(choice->masses, PnAtom, i);
    pn_masses_add_moved(convolved, masses, atom->point, atom->mass);
  }
  pn_masses_join(convolved);
  return convolved;
}

static gboolean add_step(PnDrawing *drawing, const GArray *masses, mpq_srcptr weight) {
  if (mpq_sgn(weight) == 0)
    return pn_steps_add(drawing->steps, g_array_index(masses, PnAtom, 0).mass, drawing->error);
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr sum = &numbers[0], term = &numbers[1];
  for (guint i = 0; i < masses->len; i++) {
    mpq_div(term, g_array_index(masses, PnAtom, i).mass, g_array_index(masses, PnAtom, i).point);
    mpq_add(sum, sum, term);
    if (!pn_drawing_spend(drawing, (gint64)mpz_size(mpq_denref(sum)) / 64))
      return FALSE;
  }
  mpq_mul(sum, sum, weight);
  return pn_steps_add(drawing->steps, sum, drawing->error);
}

/* `groups` holds the array of choices of each. */
static gboolean combine(PnDrawing *drawing, const GPtrArray *groups, guint next, const GArray *masses,
                        mpq_srcptr weight) {
  if (next == groups->len)
    return add_step(drawing, masses, weight);
  const GPtrArray *choices = groups->pdata[next];
  guint n_chosen = drawing->steps->n_chosen;
  g_auto(PnRational) heavier;
  mpq_init(&heavier);
  for (guint i = 0; i < choices->len; i++) {
    mpq_set(&heavier, weight);
    g_autoptr(GArray) convolved = take_choice(drawing, choices->pdata[i], masses, &heavier);
    if (convolved == NULL || !combine(drawing, groups, next + 1, convolved, &heavier))
      return FALSE;
    while (drawing->steps->n_chosen > n_chosen)
      pn_steps_drop_last(drawing->steps);
  }
  return TRUE;
}

gboolean pn_steps_find_weighted(PnSteps *steps, GError **error) {
  g_autoptr(PnRationals) weights = pn_rationals_new(steps->n_enabled);
  g_autoptr(PnRationals) misses = pn_rationals_new(steps->n_enabled);
  g_autofree gint64 *demand = g_new0(gint64, steps->net->n_places);
  g_autoptr(GPtrArray) open_groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  PnDrawing drawing = {steps, weights, misses, demand, PN_MAX_STEP_TERMS, error};
  g_autoptr(PnRationals) numbers = pn_rationals_new(2);
  mpq_ptr weight = &numbers[0], one = &numbers[1];
  mpq_set_ui(one, 1, 1);
  for (guint i = 0; i < steps->n_enabled; i++) {
    if (!pn_firing_get_exact_weight(steps->net, steps->enabled[i], steps->tokens, &weights[i], error))
      return FALSE;
    mpq_sub(&misses[i], one, &steps->values[i]);
  }

  g_autoptr(GPtrArray) groups = find_groups(&drawing);
  g_autoptr(GArray) masses = pn_masses_new();
  pn_masses_add(masses, weight, one);
  guint64 n_steps = 1;
  for (guint g = 0; g < groups->len; g++) {
    g_autoptr(GPtrArray) choices = pn_drawing_list_choices(&drawing, groups->pdata[g]);
    if (choices == NULL)
      return FALSE;
    if ((n_steps *= choices->len) > PN_MAX_STEPS)
      return pn_steps_refuse_count(steps, error);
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
