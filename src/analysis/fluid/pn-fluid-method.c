/* How the numbers were found, and how far each kind can be trusted. */
#include "analysis/fluid/pn-fluid-report.h"

#include <glib/gi18n.h>
#include <math.h>

/* Near a jump a density may be off by a tenth where the probabilities have five digits, so one figure would
 * not do. */
static void add_errors(PnFluidReport *report, double of_probabilities) {
  static const char *const columns[] = {N_("Quantity"), N_("Estimated error"), NULL};
  const PnFluidErrors *errors = &report->errors;
  const struct {
    const char *field, *title;
    double error;
  } rows[] = {
      {"probability", _("Probability"), of_probabilities},
      {"mean", _("Mean level"), report->solution.level->mean_error},
      {"variance", _("Variance"), report->solution.level->variance_error},
      {"density", _("Density"), errors->density},
      {"drawn_density", _("Density in the plot"), errors->drawn_density},
      {"quantile", _("Quantiles"), errors->quantile},
      {"flow", _("Flows"), errors->flow},
  };
  PnTable *table = pn_fluid_report_add_table(report, "errors", _("Accuracy"), 1, columns);
  JsonObject *object = json_object_new();
  json_object_set_object_member(pn_result_get_json(report->result), "errors", object);
  for (gsize k = 0; k < G_N_ELEMENTS(rows); k++) {
    if (isnan(rows[k].error))
      continue;
    json_object_set_member(object, rows[k].field, pn_json_number(rows[k].error));
    pn_table_add_row(table,
                     (PnCell[]){pn_cell_text(rows[k].title), pn_cell_number(pn_round_error(rows[k].error))});
  }
}

void pn_fluid_report_method(PnFluidReport *report) {
  const PnLevel *level = report->solution.level;
  PnResult *result = report->result;
  double error = fmax(report->errors.total, report->errors.state);
  g_autofree char *size = pn_double_to_text(pn_round_error(error), 1);
  json_object_set_member(pn_result_get_json(result), "error", pn_json_number(error));
  switch (level->method) {
  case PN_LEVEL_CONSTANT:
    pn_result_set_method(result, _("The level stays at a boundary"));
    break;
  case PN_LEVEL_DOUBLING:
    pn_result_set_method(result, _("Doubling (states: %u, steps: %u); residual %s"), level->n_states,
                         level->steps, size);
    break;
  case PN_LEVEL_SERICOLA:
    pn_result_set_method(result, _("Sericola’s uniformisation (states: %u, jumps: %u); error at most %s"),
                         level->n_states, level->steps, size);
    break;
  case PN_LEVEL_INVERSION:
    pn_result_set_method(result,
                         _("Laplace inversion (states: %u, terms: %u); estimated error of a probability %s"),
                         level->n_states, level->steps, size);
    add_errors(report, error);
    break;
  }
}
