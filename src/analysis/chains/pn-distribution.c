#include "analysis/chains/pn-distribution.h"

#include "analysis/chains/pn-chain-report.h"
#include "analysis/chains/pn-largest.h"

#include <glib/gi18n.h>

#define MOST_BARS 14
#define PLACES_IN_NAME 4

typedef struct {
  const PnNetChain *subject;
  GPtrArray *distributions;
} Source;

/* With `leaving` the chance or rate of ending the sojourn, the mean is its inverse and the variance is the
 * mean squared, in discrete time times the chance of staying. */
static PnCell make_sojourn_cell(const PnNetChain *subject, guint32 state, gboolean variance) {
  const PnRates *weights = subject->kind == PN_CHAIN_VISIBLE ? subject->process->rates : subject->weights;
  gboolean continuous = subject->net->timing == PN_TIMING_CONTINUOUS;
  g_autoptr(PnScalars) numbers = pn_scalars_new(subject->arithmetic, 2);
  PnScalar value = pn_at(numbers, 0), leaving = pn_at(numbers, 1);
  if (subject->kind != PN_CHAIN_VISIBLE && subject->rows->flags[state] & PN_STATE_VANISHING)
    return pn_cell_scalar(value);
  pn_rates_sum_row(weights, state, continuous, leaving);
  if (pn_scalar_is_zero(leaving))
    return pn_cell_number(INFINITY);
  pn_scalar_set_whole(value, continuous || !variance);
  for (guint32 e = weights->first[state]; variance && !continuous && e < weights->first[state + 1]; e++)
    if (weights->target[e] == state)
      pn_scalar_add(value, pn_rates_weight(weights, e));
  pn_scalar_divide(value, leaving);
  if (variance)
    pn_scalar_divide(value, leaving);
  return pn_cell_scalar(value);
}

static PnCell make_cell(guint row, guint column, gpointer data) {
  const Source *source = data;
  const PnNetChain *subject = source->subject;
  if (column == 0)
    return pn_cell_take_text(pn_space_describe(subject->space, pn_net_chain_get_marking(subject, row), 0));
  if (column <= source->distributions->len)
    return pn_cell_scalar(pn_at(source->distributions->pdata[column - 1], row));
  return make_sojourn_cell(subject, row, column == source->distributions->len + 2);
}

static guint32 get_marking(guint row, gpointer subject) {
  return pn_net_chain_get_marking(subject, row);
}

static void source_free(gpointer data) {
  Source *source = data;
  g_ptr_array_unref(source->distributions);
  g_free(source);
}

PnTable *pn_distribution_table_new(const PnNetChain *subject, GPtrArray *distributions,
                                   const char *const *titles, gboolean sojourns) {
  PnTable *table = pn_table_new("distribution", _("Distribution"));
  pn_table_add_column(table, _("Marking"), PN_COLUMN_TEXT);
  for (guint i = 0; i < distributions->len; i++)
    pn_table_add_column(table, titles[i], PN_COLUMN_NUMBER);
  if (sojourns) {
    pn_table_add_column(table, _("Mean sojourn"), PN_COLUMN_NUMBER);
    pn_table_add_column(table, _("Sojourn variance"), PN_COLUMN_NUMBER);
  }
  Source *source = g_new(Source, 1);
  *source = (Source){subject, g_ptr_array_ref(distributions)};
  pn_table_set_source(table, subject->n_states, make_cell, source, source_free);
  pn_table_set_markings(table, subject->space, get_marking, (gpointer)subject, NULL);
  pn_table_set_detail(table, TRUE);
  return table;
}

char *pn_net_chain_name_state(const PnNetChain *subject, guint32 state) {
  g_autofree char *brief =
      pn_space_describe(subject->space, pn_net_chain_get_marking(subject, state), PLACES_IN_NAME);
  /* Markings that are cut short may look alike, so these also get their number in the table of states. */
  return g_str_has_suffix(brief, "…")
             ? g_strdup_printf("%u: %s", pn_net_chain_get_marking(subject, state), brief)
             : g_steal_pointer(&brief);
}

PnPlot *pn_distribution_plot_new(const PnNetChain *subject, const PnScalars *probability, const char *title) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GArray) largest = pn_find_largest(probability, subject->n_states, MOST_BARS);
  /* Where all fit they keep their order, so that the bars stay in place as the time changes. */
  gboolean all = subject->n_states <= MOST_BARS;
  double heights[MOST_BARS];
  for (guint i = 0; i < (all ? subject->n_states : largest->len); i++) {
    guint32 state = all ? i : g_array_index(largest, PnRanked, i).index;
    heights[i] = pn_scalar_to_double(pn_at(probability, state));
    g_ptr_array_add(names, pn_net_chain_name_state(subject, state));
  }
  return pn_plot_new_bars("distribution", title, all ? _("Marking") : _("Likeliest markings"),
                          _("Probability"), names, heights);
}

gboolean pn_distribution_list(JsonObject *json, const PnNetChain *subject, const PnScalars *probability,
                              gboolean sojourns, PnJob *job, GError **error) {
  if (!pn_json_reserve_markings(subject->space, subject->n_states, job, error))
    return FALSE;
  JsonArray *list = json_array_sized_new(subject->n_states);
  json_object_set_array_member(json, "distribution", list);
  for (guint32 s = 0; s < subject->n_states; s++) {
    JsonObject *row = json_object_new();
    json_array_add_object_element(list, row);
    json_object_set_member(row, "marking",
                           pn_json_marking(subject->space, pn_net_chain_get_marking(subject, s)));
    pn_json_set_cell(row, "probability", pn_cell_scalar(pn_at(probability, s)));
    if (sojourns) {
      pn_json_set_cell(row, "sojourn", make_sojourn_cell(subject, s, FALSE));
      pn_json_set_cell(row, "variance", make_sojourn_cell(subject, s, TRUE));
    }
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}
