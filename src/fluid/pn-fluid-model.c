#include "fluid/pn-fluid-model.h"

#include "base/pn-error.h"
#include "markov/transient/pn-transient-solver.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean pn_fluid_model_fills(const PnFluidModel *model) {
  for (guint32 i = 0; i < model->generator->n; i++)
    if (model->drift[i] > 0)
      return TRUE;
  return FALSE;
}

double pn_fluid_model_get_exit_rate(const PnFluidModel *model, guint32 state) {
  const PnSparse *generator = model->generator;
  double rate = 0;
  for (guint32 e = generator->first[state]; e < generator->first[state + 1]; e++)
    rate += generator->column[e] != state ? generator->value[e] : 0;
  return rate;
}

gboolean pn_fluid_model_fail_inaccurate(const PnFluidModel *model, double size, GError **error) {
  return pn_fail(
      error, PN_ERROR_NO_ANSWER,
      _("The level of “%s” cannot be solved accurately: the error would be about %.1g. Try simulation."),
      model->place, fmin(size, 1));
}

typedef struct {
  double *probability;
  guint32 n;
} Receiver;

static gboolean receive(guint index, const double *probability, gpointer data, GError **error) {
  const Receiver *receiver = data;
  memcpy(receiver->probability, probability, receiver->n * sizeof(double));
  return TRUE;
}

gboolean pn_fluid_evolve(const PnSparse *generator, const double *initial, double time, double *probability,
                         PnJob *job, GError **error) {
  Receiver receiver = {probability, generator->n};
  PnAccuracy accuracy = {0};
  return pn_transient_of_generator(generator, initial, &time, 1, receive, &receiver, &accuracy, job, error);
}
