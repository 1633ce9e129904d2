#include "app/animate/pn-step-menu.h"

#include <glib/gi18n.h>

#define LONGEST_FRACTION 9

struct PnStepMenu {
  const PnCompiled *net;
  PnSteps *steps;
  guint *order;
  PnRational total;
};

static int compare_weights(gconstpointer a, gconstpointer b, gpointer steps) {
  return mpq_cmp(pn_steps_get_weight(steps, *(const guint *)b),
                 pn_steps_get_weight(steps, *(const guint *)a));
}

PnStepMenu *pn_step_menu_new(const PnCompiled *net, const gint32 *tokens, PnJob *job, GError **error) {
  g_autoptr(PnSteps) steps = pn_steps_new(net);
  if (!pn_steps_find(steps, tokens, job, error))
    return NULL;
  guint n = pn_steps_get_count(steps);
  PnStepMenu *self = g_new(PnStepMenu, 1);
  *self = (PnStepMenu){pn_compiled_ref(net), g_steal_pointer(&steps), g_new(guint, n + 1)};
  mpq_init(&self->total);
  for (guint i = 0; i < n; i++) {
    self->order[i] = i;
    mpq_add(&self->total, &self->total, pn_steps_get_weight(self->steps, i));
  }
  g_qsort_with_data(self->order, (int)n, sizeof(guint), compare_weights, self->steps);
  return self;
}

void pn_step_menu_free(PnStepMenu *menu) {
  pn_steps_free(menu->steps);
  pn_compiled_unref(menu->net);
  mpq_clear(&menu->total);
  g_free(menu->order);
  g_free(menu);
}

guint pn_step_menu_get_count(const PnStepMenu *menu) {
  return pn_steps_get_count(menu->steps);
}

PnStep pn_step_menu_get_step(const PnStepMenu *menu, guint index) {
  PnStep step;
  step.transitions = pn_steps_get_transitions(menu->steps, menu->order[index], &step.n);
  return step;
}

int pn_step_menu_find(const PnStepMenu *menu, const PnStep *step) {
  for (guint i = 0; i < pn_step_menu_get_count(menu); i++) {
    PnStep other = pn_step_menu_get_step(menu, i);
    if (other.n == step->n &&
        (step->n == 0 || memcmp(other.transitions, step->transitions, step->n * sizeof(guint32)) == 0))
      return (int)i;
  }
  return -1;
}

char *pn_step_menu_describe_chance(const PnStepMenu *menu, guint index) {
  g_auto(PnRational) chance = pn_rational_zero();
  mpq_div(&chance, pn_steps_get_weight(menu->steps, menu->order[index]), &menu->total);
  g_autofree char *fraction = pn_rational_to_fraction(&chance);
  return strlen(fraction) <= LONGEST_FRACTION ? g_steal_pointer(&fraction)
                                              : pn_double_to_display(pn_rational_to_double(&chance), 4);
}

char *pn_step_describe(const PnCompiled *net, const PnStep *step) {
  if (net->timing == PN_TIMING_CONTINUOUS)
    return g_strdup(net->transitions[step->transitions[0]].name);
  if (step->n == 0)
    return g_strdup(_("Nothing fires"));
  GString *text = g_string_new("{");
  for (guint i = 0; i < step->n; i++)
    g_string_append_printf(text, "%s%s", net->transitions[step->transitions[i]].name,
                           i + 1 < step->n ? ", " : "}");
  return g_string_free(text, FALSE);
}
