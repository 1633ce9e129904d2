#include "app/animate/pn-flights.h"

typedef struct {
  guint32 transition;
  double way; /* from 0 to 1; the tokens are in the transition at 1/2 */
} Flight;

struct PnFlights {
  const PnAnimationPlan *plan;
  GArray *flights;  /* oldest first */
  gint64 *incoming; /* by place */
};

PnFlights *pn_flights_new(const PnAnimationPlan *plan) {
  PnFlights *self = g_new(PnFlights, 1);
  *self =
      (PnFlights){plan, g_array_new(FALSE, FALSE, sizeof(Flight)), g_new0(gint64, plan->net->n_places + 1)};
  return self;
}

void pn_flights_free(PnFlights *flights) {
  g_array_unref(flights->flights);
  g_free(flights->incoming);
  g_free(flights);
}

static const PnIncidences *get_outputs(const PnFlights *self, guint index) {
  return &self->plan->net->transitions[g_array_index(self->flights, Flight, index).transition]
              .transfer.outputs;
}

static void count_incoming(PnFlights *self, guint index, int sign) {
  const PnIncidences *outputs = get_outputs(self, index);
  for (guint i = 0; i < outputs->n; i++)
    self->incoming[outputs->items[i].place] += (gint64)sign * outputs->items[i].weight;
}

static void land(PnFlights *self, guint index) {
  count_incoming(self, index, -1);
  g_array_remove_index(self->flights, index);
}

static gboolean is_overdue(const PnFlights *self, guint index, const gint32 *tokens) {
  const PnIncidences *outputs = get_outputs(self, index);
  for (guint i = 0; i < outputs->n; i++)
    if (self->incoming[outputs->items[i].place] > tokens[outputs->items[i].place])
      return TRUE;
  return FALSE;
}

void pn_flights_launch(PnFlights *flights, const PnStretch *stretch) {
  for (guint i = 0; i < stretch->fired.n; i++) {
    Flight flight = {stretch->fired.transitions[i], 0};
    g_array_append_val(flights->flights, flight);
    count_incoming(flights, flights->flights->len - 1, 1);
  }
  for (guint index = 0; index < flights->flights->len;)
    if (is_overdue(flights, index, stretch->tokens))
      land(flights, index);
    else
      index++;
}

void pn_flights_move(PnFlights *flights, double share) {
  for (guint index = flights->flights->len; index-- > 0;) {
    Flight *flight = &g_array_index(flights->flights, Flight, index);
    flight->way += share;
    if (flight->way >= 1)
      land(flights, index);
  }
}

gboolean pn_flights_are_landed(const PnFlights *flights) {
  return flights->flights->len == 0;
}

static void decorate_flight(const PnAnimationPlan *plan, const Flight *flight, PnDecoration *decoration) {
  double eased = flight->way * flight->way * (3 - 2 * flight->way);
  gboolean leaving = eased >= 0.5;
  const PnAdjacency *own = &plan->own_tracks;
  pn_decoration_set_light(decoration, plan->net->transitions[flight->transition].id, PN_LIGHT_CHOSEN);
  for (guint i = own->first[flight->transition]; i < own->first[flight->transition + 1]; i++) {
    const PnTrack *track = &g_array_index(plan->tracks, PnTrack, own->items[i]);
    if (track->is_output == leaving)
      pn_decoration_set_travelling(decoration, track->id, 2 * eased - leaving, track->weight);
  }
}

void pn_flights_decorate(const PnFlights *flights, const gint32 *tokens, PnDecoration *decoration) {
  const PnCompiled *net = flights->plan->net;
  for (guint p = 0; p < net->n_places; p++)
    if (tokens[p] - flights->incoming[p] != net->initial[p])
      pn_decoration_set_tokens(decoration, net->places[p].id, tokens[p] - flights->incoming[p]);
  for (guint index = 0; index < flights->flights->len; index++)
    decorate_flight(flights->plan, &g_array_index(flights->flights, Flight, index), decoration);
}
