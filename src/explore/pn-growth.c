#include "explore/pn-growth.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

#define SAMPLED_STATES 2048
#define LONGEST_RUN 4096
#define MOST_COMPARISONS 50000
#define MOST_NAMED_PLACES 8
#define N_FULLEST 3

typedef struct {
  const PnCompiled *net;
  const PnStore *store;
  PnGraphBuilder *builder;
  const PnRows *rows;
  guint32 *entry;       /* by state: the edge that found it */
  gboolean *holds_back; /* by place: more tokens there could stop any run */
  gint32 *early, *late; /* the markings at the two ends of a run */
  GError **error;
} Inquiry;

static void mark_reads(const PnProgram *program, gboolean *places) {
  PnIndices reads = pn_program_get_places(program);
  for (guint i = 0; i < reads.n; i++)
    places[reads.items[i]] = TRUE;
}

/* More tokens may enable a transition that pushes the others aside: an immediate one, or a sure one. */
static void mark_preempting(const PnCompiled *net, gboolean *places) {
  for (guint p = 0; p < net->n_places; p++)
    places[p] = net->places[p].capacity != PN_UNLIMITED;
  for (const PnRule *t = net->transitions; t < net->transitions + net->n_transitions; t++) {
    mpq_srcptr value = pn_program_get_constant(t->value.program);
    gboolean may_be_sure =
        net->timing != PN_TIMING_CONTINUOUS && (value == NULL || mpq_cmp_ui(value, 1, 1) == 0);
    if (t->priority == 0 && !may_be_sure)
      continue;
    for (const PnArc *arc = t->arcs; arc < t->arcs + t->n_arcs; arc++) {
      places[arc->place] |= arc->role == PN_ARC_INPUT && (arc->weight > 0 || arc->program != NULL);
      mark_reads(arc->program, places);
    }
    mark_reads(t->guard, places);
    mark_reads(t->value.program, places);
  }
}

static gboolean grows(const Inquiry *inquiry, guint32 place) {
  return inquiry->late[place] > inquiry->early[place];
}

static gboolean reads_growth(const Inquiry *inquiry, const PnProgram *program) {
  PnIndices reads = pn_program_get_places(program);
  for (guint i = 0; i < reads.n; i++)
    if (grows(inquiry, reads.items[i]))
      return TRUE;
  return FALSE;
}

static gboolean can_repeat(const Inquiry *inquiry, guint32 edge) {
  guint n;
  const guint32 *fired =
      pn_graph_builder_get_transitions(inquiry->builder, pn_rows_event(inquiry->rows, edge), &n);
  for (guint i = 0; i < n; i++) {
    const PnRule *t = &inquiry->net->transitions[fired[i]];
    if (reads_growth(inquiry, t->guard) || (reads_growth(inquiry, t->value.program) &&
                                            pn_program_get_sign(t->value.program) != PN_SIGN_POSITIVE))
      return FALSE;
    for (const PnArc *arc = t->arcs; arc < t->arcs + t->n_arcs; arc++)
      if (reads_growth(inquiry, arc->program) ||
          (arc->role == PN_ARC_INHIBITOR && grows(inquiry, arc->place)))
        return FALSE;
  }
  return TRUE;
}

static gboolean covers(const Inquiry *inquiry) {
  for (guint p = 0; p < inquiry->net->n_places; p++)
    if (inquiry->late[p] < inquiry->early[p] || (grows(inquiry, p) && inquiry->holds_back[p]))
      return FALSE;
  return TRUE;
}

static gboolean refuse(const Inquiry *inquiry) {
  g_autoptr(GString) names = g_string_new(NULL);
  guint n = 0;
  for (guint p = 0; p < inquiry->net->n_places; p++)
    if (grows(inquiry, p) && n++ < MOST_NAMED_PLACES)
      pn_name_list_append(names, inquiry->net->places[p].name);
  if (n > MOST_NAMED_PLACES)
    g_string_append(names, ", …");
  return pn_fail(inquiry->error, PN_ERROR_UNBOUNDED,
                 _("The net is unbounded: tokens pile up without end in %s."), names->str);
}

/* The markings on a path differ, so one that covers another does so strictly. */
static gboolean check_path(Inquiry *inquiry, guint32 end) {
  g_autofree guint32 *path = g_new(guint32, LONGEST_RUN); /* backwards */
  guint length = 1;
  for (path[0] = end; length < LONGEST_RUN && path[length - 1] != 0; length++)
    path[length] = pn_rows_find_source(inquiry->rows, inquiry->entry[path[length - 1]]);

  gint64 budget = MAX(MOST_COMPARISONS * 16 / (inquiry->net->n_places + 16), length);
  for (guint late = 0; late < length && budget > 0; late++) {
    pn_store_get_vector(inquiry->store, path[late], inquiry->late);
    for (guint early = late + 1; early < length && budget-- > 0; early++) {
      pn_store_get_vector(inquiry->store, path[early], inquiry->early);
      if (!covers(inquiry))
        continue;
      guint at = late;
      while (at < early && can_repeat(inquiry, inquiry->entry[path[at]]))
        at++;
      if (at == early)
        return refuse(inquiry);
      budget -= at - late;
    }
  }
  return TRUE;
}

static guint32 first_sampled(guint32 n_states) {
  return n_states - MIN(n_states, SAMPLED_STATES);
}

static guint32 find_fullest_state(const Inquiry *inquiry, guint32 n_states) {
  guint32 fullest = 0;
  gint64 most = 0;
  for (guint32 state = first_sampled(n_states); state < n_states; state++) {
    gint64 total = 0;
    pn_store_get_vector(inquiry->store, state, inquiry->late);
    for (guint p = 0; p < inquiry->net->n_places; p++)
      total += inquiry->late[p];
    if (total > most) {
      most = total;
      fullest = state;
    }
  }
  return fullest;
}

static gboolean can_gain(const PnCompiled *net) {
  for (const PnRule *t = net->transitions; t < net->transitions + net->n_transitions; t++) {
    gint64 gain = 0;
    for (guint i = 0; i < t->transfer.effect.n; i++)
      gain += t->transfer.effect.items[i].weight;
    if (gain > 0 || t->arcs_vary)
      return TRUE;
  }
  return FALSE;
}

gboolean pn_growth_check(const PnCompiled *net, const PnStore *store, PnGraphBuilder *builder,
                         GError **error) {
  if (!can_gain(net))
    return TRUE;
  const PnRows *rows = pn_graph_builder_peek(builder);
  g_autofree guint32 *entry = g_new(guint32, pn_store_get_size(store));
  guint32 n_states = 1;
  for (guint32 edge = 0; edge < rows->n_edges; edge++)
    if (rows->target[edge] == n_states)
      entry[n_states++] = edge;

  g_autofree gboolean *holds_back = g_new(gboolean, net->n_places);
  g_autofree gint32 *early = g_new(gint32, net->n_places);
  g_autofree gint32 *late = g_new(gint32, net->n_places);
  mark_preempting(net, holds_back);
  Inquiry inquiry = {net, store, builder, rows, entry, holds_back, early, late, error};
  return check_path(&inquiry, find_fullest_state(&inquiry, n_states)) && check_path(&inquiry, n_states - 1);
}

void pn_growth_name_fullest(const PnCompiled *net, const PnStore *store, GError **error) {
  if (error == NULL || !g_error_matches(*error, PN_ERROR, PN_ERROR_LIMIT) || net->n_places == 0)
    return;
  const PnPacking *packing = pn_store_get_packing(store);
  guint32 n_states = pn_store_get_size(store);
  g_autofree gint32 *most = g_new0(gint32, net->n_places);
  for (guint32 state = first_sampled(n_states); state < n_states; state++)
    for (guint p = 0; p < net->n_places; p++)
      most[p] = MAX(most[p], pn_bits_read(packing->bits[p], pn_store_get_key(store, state)));

  g_autoptr(GString) names = g_string_new(NULL);
  for (guint rank = 0; rank < N_FULLEST; rank++) {
    guint fullest = 0;
    for (guint p = 1; p < net->n_places; p++)
      if (most[p] > most[fullest])
        fullest = p;
    if (most[fullest] == 0)
      break;
    pn_name_list_append(names, net->places[fullest].name);
    g_string_append_printf(names, " (%d)", most[fullest]);
    most[fullest] = 0;
  }
  g_autoptr(GError) limit = g_steal_pointer(error);
  /* Translators: the first is a whole sentence about a limit. */
  pn_fail(error, PN_ERROR_LIMIT, _("%s The fullest places are %s. Simulation needs no list of markings."),
          limit->message, names->str);
}
