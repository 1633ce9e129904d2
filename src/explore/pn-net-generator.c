#include "explore/pn-net-generator.h"

#include "explore/pn-forecast.h"
#include "explore/pn-growth.h"
#include "explore/pn-moves.h"
#include "expression/pn-label.h"

#define FIRST_GROWTH_CHECK 256
/* Edges a marking, from which a forecast costs little beside the search. */
#define WIDE_ROW 1024

typedef struct {
  PnGenerator generator;
  PnForecast *forecast;      /* NULL in continuous time */
  guint32 n_states, n_edges; /* expanded at the last look */
  guint64 next_growth_check;
  gint32 expected[];
} NetGenerator;

static PnExpander *new_expander(const PnGenerator *generator, const PnPacking *packing) {
  return pn_moves_new(generator->net, packing);
}

static char *name_step(const PnGenerator *generator, const PnEvent *event) {
  g_autofree const char **labels = g_new(const char *, event->n_transitions + 1);
  for (guint i = 0; i < event->n_transitions; i++)
    labels[i] = generator->net->transitions[event->transitions[i]].label;
  return pn_step_join(labels, event->n_transitions);
}

static gboolean foresee(PnGenerator *generator, const PnStore *store, PnGraphBuilder *builder, PnJob *job,
                        GError **error) {
  NetGenerator *self = (NetGenerator *)generator;
  if (pn_store_get_size(store) >= self->next_growth_check) {
    self->next_growth_check = 4 * (guint64)pn_store_get_size(store);
    if (!pn_growth_check(generator->net, store, builder, error))
      return FALSE;
  }
  if (self->forecast == NULL)
    return TRUE;
  const PnRows *rows = pn_graph_builder_peek(builder);
  gboolean wide = rows->n_edges - self->n_edges > WIDE_ROW * (guint64)(rows->n_states - self->n_states);
  self->n_states = rows->n_states;
  self->n_edges = rows->n_edges;
  PnGraphSize least;
  return !wide || (pn_forecast_update(self->forecast, store, rows, &least, job, error) &&
                   pn_graph_builder_expect(builder, least, job, error));
}

static void free_generator(PnGenerator *generator) {
  pn_forecast_free(((NetGenerator *)generator)->forecast);
  pn_compiled_unref(generator->net);
  g_free(generator);
}

PnGenerator *pn_net_generator_new(const PnCompiled *net) {
  NetGenerator *self = g_malloc0(sizeof *self + net->n_places * sizeof(gint32));
  self->generator = (PnGenerator){"net",          pn_compiled_ref(net), net->n_places, net->initial,
                                  self->expected, new_expander,         name_step,     foresee,
                                  free_generator};
  self->forecast = net->timing != PN_TIMING_CONTINUOUS ? pn_forecast_new(net) : NULL;
  self->next_growth_check = FIRST_GROWTH_CHECK;
  for (guint p = 0; p < net->n_places; p++)
    self->expected[p] = MAX(net->initial[p], net->places[p].capacity);
  return &self->generator;
}
