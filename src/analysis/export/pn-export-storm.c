/* Storm's direct encoding, DRN. Each place is a reward, its tokens, and a label, that it has any. */
#include "analysis/export/pn-model-checkers.h"

#include <glib/gi18n.h>

/* The format cannot declare a label that no state has, nor a reward that is 0 throughout, and a property
 * that names one fails. So a spare state, which none leads to, has them. */
typedef struct {
  const PnChainSource *source;
  gboolean *marked; /* by place: somewhere */
  gboolean has_deadlock, has_spare;
} Model;

static void put_label(PnSink *sink, const char *name, gboolean holds) {
  if (holds) {
    pn_sink_put(sink, " ");
    pn_sink_put(sink, name);
  }
}

static void put_state(PnSink *sink, const Model *model, guint32 state, double exit_rate) {
  const PnChainSource *source = model->source;
  gboolean spare = state == source->n_states;
  guint n_places = source->net->n_places;
  if (!spare)
    pn_chain_source_visit(source, state);
  for (guint place = 0; spare && place < n_places; place++)
    source->tokens[place] = !model->marked[place];
  pn_sink_put_count(sink, "\nstate ", state);
  if (source->continuous)
    pn_sink_put_number(sink, " !", exit_rate);
  /* The start state stands for no time, so it earns nothing. */
  for (guint place = 0; place < n_places; place++)
    pn_sink_put_count(sink, place == 0 ? " [" : ",",
                      spare || state < source->chain->matrix->n ? source->tokens[place] : 0);
  for (guint i = 0; i < source->rewards->len; i++)
    pn_sink_put_number(sink, n_places + i == 0 ? " [" : ",",
                       spare ? pn_state_function(source->rewards, i)->n_nonzero == 0
                             : pn_chain_source_get_reward(source, i, state));
  pn_sink_put(sink, n_places + source->rewards->len > 0 ? "]" : "");
  put_label(sink, "init", state == source->initial);
  put_label(sink, "deadlock", spare ? !model->has_deadlock : pn_chain_source_is_dead(source, state));
  for (guint place = 0; place < n_places; place++)
    put_label(sink, source->places[place], source->tokens[place] > 0);
  for (guint i = 0; i < source->labels->len; i++) {
    const PnStateFunction *label = pn_state_function(source->labels, i);
    put_label(sink, label->name, spare ? label->n_nonzero == 0 : pn_chain_source_holds(source, i));
  }
  pn_sink_put(sink, "\n\taction 0");
}

static void put_model(PnSink *sink, gconstpointer data) {
  const Model *model = data;
  const PnChainSource *source = model->source;
  guint32 n = source->n_states;
  g_autofree char *places = g_strjoinv(" ", (char **)source->places);
  pn_sink_put(sink, source->continuous ? "@type: CTMC" : "@type: DTMC");
  pn_sink_put(sink, "\n@parameters\n\n@reward_models\n");
  pn_sink_put(sink, places);
  for (guint i = 0; i < source->rewards->len; i++) {
    pn_sink_put(sink, *places != '\0' || i > 0 ? " " : "");
    pn_sink_put(sink, pn_state_function(source->rewards, i)->name);
  }
  pn_sink_put_count(sink, "\n@nr_states\n", n + model->has_spare);
  pn_sink_put_count(sink, "\n@nr_choices\n", n + model->has_spare);
  pn_sink_put(sink, "\n@model");
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnChainEntry));
  for (guint32 state = 0; state < n && pn_sink_advance(sink, state, n); state++) {
    put_state(sink, model, state, pn_chain_source_collect_row(source, state, entries));
    for (guint i = 0; i < entries->len; i++) {
      pn_sink_put_count(sink, "\n\t\t", g_array_index(entries, PnChainEntry, i).column);
      pn_sink_put_number(sink, " : ", g_array_index(entries, PnChainEntry, i).value);
    }
  }
  /* It leads to the initial state, so that it is no closed class of its own. */
  if (model->has_spare) {
    put_state(sink, model, n, 1);
    pn_sink_put_count(sink, "\n\t\t", source->initial);
    pn_sink_put(sink, " : 1");
  }
  pn_sink_put(sink, "\n");
}

static gboolean has_empty(const GArray *functions) {
  for (guint i = 0; i < functions->len; i++)
    if (pn_state_function(functions, i)->n_nonzero == 0)
      return TRUE;
  return FALSE;
}

gboolean pn_export_storm(const PnChainSource *source, GFile *file, PnJob *job, GError **error) {
  g_autofree gboolean *marked = g_new0(gboolean, source->net->n_places + 1);
  Model model = {source, marked};
  for (guint32 state = 0; state < source->chain->matrix->n; state++) {
    if (!pn_job_check(job, error))
      return FALSE;
    pn_chain_source_visit(source, state);
    for (guint place = 0; place < source->net->n_places; place++)
      marked[place] |= source->tokens[place] > 0;
    model.has_deadlock |= pn_chain_source_is_dead(source, state);
  }
  model.has_spare = !model.has_deadlock || has_empty(source->labels) || has_empty(source->rewards);
  for (guint place = 0; place < source->net->n_places; place++)
    model.has_spare |= !marked[place];
  if (model.has_spare)
    pn_job_note(job, _("The last state cannot be reached. It is there to carry the labels that no other has, "
                       "since Storm would not know them."));
  return pn_sink_save(file, put_model, &model, job, error);
}
