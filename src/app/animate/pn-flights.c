#include "app/animate/pn-flights.h"

typedef struct {
  const PnRule *rule;
  gint32 *weights; /* by arc of the rule: the tokens that this firing moved along it */
  double way;      /* from 0 to 1; the tokens are in the transition at 1/2 */
} Flight;

struct PnFlights {
  const PnAnimationPlan *plan;
  GArray *flights;  /* oldest first */
  gint64 *incoming; /* by place */
};

static void clear_flight(gpointer flight) {
  g_free(((Flight *)flight)->weights);
}

PnFlights *pn_flights_new(const PnAnimationPlan *plan) {
  PnFlights *self = g_new(PnFlights, 1);
  *self =
      (PnFlights){plan, g_array_new(FALSE, FALSE, sizeof(Flight)), g_new0(gint64, plan->net->n_places + 1)};
  g_array_set_clear_func(self->flights, clear_flight);
  return self;
}

void pn_flights_free(PnFlights *flights) {
  g_array_unref(flights->flights);
  g_free(flights->incoming);
  g_free(flights);
}

static void count_incoming(PnFlights *self, guint index, int sign) {
  const Flight *flight = &g_array_index(self->flights, Flight, index);
  for (guint i = 0; i < flight->rule->n_arcs; i++)
    if (flight->rule->arcs[i].role == PN_ARC_OUTPUT)
      self->incoming[flight->rule->arcs[i].place] += (gint64)sign * flight->weights[i];
}

static void land(PnFlights *self, guint index) {
  count_incoming(self, index, -1);
  g_array_remove_index(self->flights, index);
}

static gboolean is_overdue(const PnFlights *self, guint index, const gint32 *tokens) {
  const Flight *flight = &g_array_index(self->flights, Flight, index);
  const PnArc *arcs = flight->rule->arcs;
  for (guint i = 0; i < flight->rule->n_arcs; i++)
    if (arcs[i].role == PN_ARC_OUTPUT && flight->weights[i] > 0 &&
        self->incoming[arcs[i].place] > tokens[arcs[i].place])
      return TRUE;
  return FALSE;
}

/* The rule has fired in that marking, so its weights are whole there. */
static Flight flight_new(const PnRule *rule, const gint32 *before) {
  Flight flight = {rule, g_new0(gint32, rule->n_arcs + 1)};
  for (guint i = 0; i < rule->n_arcs; i++) {
    const PnArc *arc = &rule->arcs[i];
    if (arc->role != PN_ARC_INHIBITOR)
      flight.weights[i] = arc->program ? (gint32)pn_program_run(arc->program, before) : arc->weight;
  }
  return flight;
}

void pn_flights_launch(PnFlights *flights, const gint32 *before, const PnStretch *stretch) {
  for (guint i = 0; i < stretch->fired.n; i++) {
    Flight flight = flight_new(&flights->plan->net->transitions[stretch->fired.transitions[i]], before);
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

static void decorate_flight(const Flight *flight, PnDecoration *decoration) {
  double eased = flight->way * flight->way * (3 - 2 * flight->way);
  gboolean leaving = eased >= 0.5;
  const PnRule *rule = flight->rule;
  pn_decoration_set_light(decoration, rule->id, PN_LIGHT_CHOSEN);
  for (guint i = 0; i < rule->n_arcs; i++)
    if (flight->weights[i] > 0 && (rule->arcs[i].role == PN_ARC_OUTPUT) == leaving)
      pn_decoration_set_travelling(decoration, rule->arcs[i].id, 2 * eased - leaving, flight->weights[i]);
}

void pn_flights_decorate(const PnFlights *flights, const gint32 *tokens, PnDecoration *decoration) {
  const PnCompiled *net = flights->plan->net;
  for (guint p = 0; p < net->n_places; p++)
    if (tokens[p] - flights->incoming[p] != net->initial[p])
      pn_decoration_set_tokens(decoration, net->places[p].id, tokens[p] - flights->incoming[p]);
  for (guint index = 0; index < flights->flights->len; index++)
    decorate_flight(&g_array_index(flights->flights, Flight, index), decoration);
}
