#include "explore/pn-graph.h"

#include "base/pn-error.h"
#include "base/pn-memory.h"

#include <glib/gi18n.h>
#include <string.h>

/* Edges are numbered in 32 bits, and the last row must still fit. */
#define MOST_EDGES 4000000000u
/* Memory is looked at each time the graph has grown by this much. */
#define RESERVE_STEP ((gsize)2 << 20)
#define ALLOCATION_OVERHEAD 128

typedef struct {
  mpq_t weight;
  guint32 number, label, hash, n_transitions;
  const guint32 *transitions;
} Event;

/* With two limbs, and its entries in the three arrays and in the hash table. */
#define LEAST_EVENT_BYTES                                                                                    \
  (sizeof(Event) + 2 * sizeof(mp_limb_t) + 2 * sizeof(gpointer) + sizeof(double) + 2 * sizeof(guint32))

/* A block that grows by doubling. */
typedef struct {
  gpointer items;
  gsize bytes;
} Column;

struct PnGraph {
  PnRows rows;
  PnGraph *shape; /* if set, it owns first, target and flags */
  Column first, target, event, flags, origin;
  GArray *weights, *event_labels;
  GPtrArray *events, *labels;
};

struct PnGraphBuilder {
  PnGraph *graph;
  GHashTable *events, *labels;
  gsize unreserved;
};

static inline gpointer make_room(Column *column, gsize bytes) {
  if (G_UNLIKELY(bytes > column->bytes)) {
    column->bytes = MAX(bytes, MAX(pn_block_grow(column->bytes), 256));
    column->items = pn_block_resize(column->items, column->bytes);
  }
  return column->items;
}

static void event_free(gpointer data) {
  Event *event = data;
  mpq_clear(event->weight);
  g_free(event);
}

static guint event_hash(gconstpointer event) {
  return ((const Event *)event)->hash;
}

static gboolean event_equal(gconstpointer left, gconstpointer right) {
  const Event *a = left, *b = right;
  return a->label == b->label && a->n_transitions == b->n_transitions && mpq_equal(a->weight, b->weight) &&
         (a->n_transitions == 0 ||
          memcmp(a->transitions, b->transitions, a->n_transitions * sizeof(guint32)) == 0);
}

guint32 pn_rows_find_source(const PnRows *rows, guint32 edge) {
  guint32 low = 0, high = rows->n_states;
  while (high - low > 1) {
    guint32 middle = low + (high - low) / 2;
    if (rows->first[middle] <= edge)
      low = middle;
    else
      high = middle;
  }
  return low;
}

PnGraph *pn_graph_ref(PnGraph *graph) {
  return g_atomic_rc_box_acquire(graph);
}

static void graph_clear(gpointer data) {
  PnGraph *graph = data;
  pn_graph_unref(graph->shape);
  pn_block_free(graph->first.items);
  pn_block_free(graph->target.items);
  pn_block_free(graph->event.items);
  pn_block_free(graph->flags.items);
  pn_block_free(graph->origin.items);
  g_array_unref(graph->weights);
  g_array_unref(graph->event_labels);
  g_ptr_array_unref(graph->events);
  g_ptr_array_unref(graph->labels);
}

void pn_graph_unref(PnGraph *graph) {
  if (graph != NULL)
    g_atomic_rc_box_release_full(graph, graph_clear);
}

const PnRows *pn_graph_get_rows(const PnGraph *graph) {
  return &graph->rows;
}

mpq_srcptr pn_graph_get_exact_weight(const PnGraph *graph, guint32 event) {
  return ((const Event *)graph->events->pdata[event])->weight;
}

const guint32 *pn_graph_get_transitions(const PnGraph *graph, guint32 event, guint *n_transitions) {
  const Event *item = graph->events->pdata[event];
  *n_transitions = item->n_transitions;
  return item->transitions;
}

const char *pn_graph_get_label(const PnGraph *graph, guint32 label) {
  return graph->labels->pdata[label];
}

guint32 pn_graph_get_origin(const PnGraph *graph, guint32 state) {
  return graph->origin.items != NULL ? ((const guint32 *)graph->origin.items)[state] : state;
}

PnGraphBuilder *pn_graph_builder_new(void) {
  PnGraph *graph = g_atomic_rc_box_new0(PnGraph);
  graph->rows.event_width = 1;
  graph->weights = g_array_sized_new(FALSE, FALSE, sizeof(double), 1);
  graph->event_labels = g_array_sized_new(FALSE, FALSE, sizeof(guint32), 1);
  graph->events = g_ptr_array_new_with_free_func(event_free);
  graph->labels = g_ptr_array_new_with_free_func(g_free);
  make_room(&graph->first, 1);
  make_room(&graph->target, 1);
  make_room(&graph->event, 1);
  make_room(&graph->flags, 1);

  PnGraphBuilder *builder = g_new0(PnGraphBuilder, 1);
  builder->graph = graph;
  builder->events = g_hash_table_new(event_hash, event_equal);
  builder->labels = g_hash_table_new(g_str_hash, g_str_equal);
  return builder;
}

PnGraphBuilder *pn_graph_builder_new_like(PnGraph *shape) {
  PnGraphBuilder *builder = pn_graph_builder_new();
  builder->graph->shape = pn_graph_ref(shape->shape != NULL ? shape->shape : shape);
  return builder;
}

void pn_graph_builder_free(PnGraphBuilder *builder) {
  if (builder == NULL)
    return;
  g_hash_table_unref(builder->events);
  g_hash_table_unref(builder->labels);
  pn_graph_unref(builder->graph);
  g_free(builder);
}

static inline void store_event(gpointer events, guint width, gsize edge, guint32 event) {
  if (width == 1)
    ((guint8 *)events)[edge] = (guint8)event;
  else if (width == 2)
    ((guint16 *)events)[edge] = (guint16)event;
  else
    ((guint32 *)events)[edge] = event;
}

static void widen_events(PnGraphBuilder *builder) {
  PnGraph *graph = builder->graph;
  PnRows narrow = graph->rows;
  Column wide = {0};
  graph->rows.event_width *= 2;
  make_room(&wide, ((gsize)narrow.n_edges + 1) * graph->rows.event_width);
  narrow.event = graph->event.items;
  for (gsize edge = 0; edge < narrow.n_edges; edge++)
    store_event(wide.items, graph->rows.event_width, edge, pn_rows_event(&narrow, edge));
  pn_block_free(graph->event.items);
  graph->event = wide;
}

static guint32 intern_label(PnGraphBuilder *builder, const char *step) {
  gpointer number;
  if (g_hash_table_lookup_extended(builder->labels, step, NULL, &number))
    return GPOINTER_TO_UINT(number);
  char *kept = g_strdup(step);
  g_ptr_array_add(builder->graph->labels, kept);
  g_hash_table_insert(builder->labels, kept, GUINT_TO_POINTER(builder->graph->rows.n_labels));
  builder->unreserved += strlen(step) + ALLOCATION_OVERHEAD;
  return builder->graph->rows.n_labels++;
}

guint32 pn_graph_builder_add_event(PnGraphBuilder *builder, const char *step, const guint32 *transitions,
                                   guint n_transitions, mpq_srcptr weight) {
  PnGraph *graph = builder->graph;
  Event sought = {{*weight}, graph->rows.n_events, intern_label(builder, step),
                  0,         n_transitions,        transitions};
  sought.hash = pn_rational_hash(weight) + sought.label * 0x9e3779b9u;
  for (guint i = 0; i < n_transitions; i++)
    sought.hash = (sought.hash ^ transitions[i]) * 0x01000193u;
  const Event *known = g_hash_table_lookup(builder->events, &sought);
  if (known != NULL)
    return known->number;

  Event *event = g_malloc(sizeof *event + n_transitions * sizeof(guint32));
  guint32 *kept = (guint32 *)(event + 1);
  for (guint i = 0; i < n_transitions; i++)
    kept[i] = transitions[i];
  *event = sought;
  event->transitions = kept;
  mpq_init(event->weight);
  mpq_set(event->weight, weight);
  double rounded = pn_rational_to_double(weight);
  g_ptr_array_add(graph->events, event);
  g_array_append_val(graph->weights, rounded);
  g_array_append_val(graph->event_labels, event->label);
  g_hash_table_add(builder->events, event);
  builder->unreserved += ALLOCATION_OVERHEAD + n_transitions * sizeof(guint32) +
                         (mpz_size(mpq_numref(weight)) + mpz_size(mpq_denref(weight))) * sizeof(mp_limb_t);
  if (event->number == G_MAXUINT8 + 1 || event->number == G_MAXUINT16 + 1)
    widen_events(builder);
  return graph->rows.n_events++;
}

static gboolean check_edges(guint64 n_edges, GError **error) {
  return n_edges <= MOST_EDGES ||
         pn_fail(error, PN_ERROR_LIMIT, _("The graph has more than the limit of %u edges."), MOST_EDGES);
}

static gboolean reserve(PnGraphBuilder *builder, gsize bytes, PnJob *job, GError **error) {
  if ((builder->unreserved += bytes) < RESERVE_STEP)
    return TRUE;
  builder->unreserved = 0;
  return check_edges(builder->graph->rows.n_edges, error) && pn_job_check(job, error) &&
         pn_job_reserve(job, RESERVE_STEP, _("the graph"), error);
}

gboolean pn_graph_builder_expect(const PnGraphBuilder *builder, PnGraphSize size, PnJob *job,
                                 GError **error) {
  const PnRows *rows = &builder->graph->rows;
  guint width = size.n_events > G_MAXUINT16 + 1 ? sizeof(guint32) : rows->event_width;
  guint64 bytes = (size.n_edges - MIN(size.n_edges, rows->n_edges)) * (sizeof(guint32) + width) +
                  (size.n_events - MIN(size.n_events, rows->n_events)) * LEAST_EVENT_BYTES;
  return check_edges(size.n_edges, error) && pn_job_reserve(job, (double)bytes, _("the graph"), error);
}

gboolean pn_graph_builder_add_state(PnGraphBuilder *builder, guint32 origin, PnStateFlags flags, PnJob *job,
                                    GError **error) {
  PnGraph *graph = builder->graph;
  gsize state = graph->rows.n_states++;
  ((guint32 *)make_room(&graph->first, (state + 2) * sizeof(guint32)))[state] = graph->rows.n_edges;
  ((guint32 *)make_room(&graph->origin, (state + 1) * sizeof(guint32)))[state] = origin;
  ((guint8 *)make_room(&graph->flags, state + 1))[state] = (guint8)flags;
  return reserve(builder, 2 * sizeof(guint32) + 1, job, error);
}

void pn_graph_builder_add_edge(PnGraphBuilder *builder, guint32 target, guint32 event) {
  PnGraph *graph = builder->graph;
  gsize edge = graph->rows.n_edges++;
  guint width = graph->rows.event_width;
  ((guint32 *)make_room(&graph->target, (edge + 1) * sizeof(guint32)))[edge] = target;
  store_event(make_room(&graph->event, (edge + 1) * width), width, edge, event);
  builder->unreserved += sizeof(guint32) + width;
}

gboolean pn_graph_builder_add_rows(PnGraphBuilder *builder, guint n_states, const guint32 *ends,
                                   const guint8 *flags, const guint32 *targets, const guint32 *events,
                                   PnJob *job, GError **error) {
  PnGraph *graph = builder->graph;
  gsize state = graph->rows.n_states, edge = graph->rows.n_edges,
        n_edges = n_states > 0 ? ends[n_states - 1] : 0;
  guint width = graph->rows.event_width;
  gpointer stored = make_room(&graph->event, (edge + n_edges) * width);
  if (width == 1)
    for (gsize i = 0; i < n_edges; i++)
      store_event(stored, 1, edge + i, events[i]);
  else
    for (gsize i = 0; i < n_edges; i++)
      store_event(stored, width, edge + i, events[i]);

  if (graph->shape == NULL && n_states > 0) {
    guint32 *first = make_room(&graph->first, (state + n_states + 1) * sizeof(guint32));
    for (gsize i = 0; i < n_states; i++)
      first[state + i + 1] = (guint32)edge + ends[i];
    memcpy((guint8 *)make_room(&graph->flags, state + n_states) + state, flags, n_states);
    memcpy((guint32 *)make_room(&graph->target, (edge + n_edges) * sizeof(guint32)) + edge, targets,
           n_edges * sizeof(guint32));
  }
  graph->rows.n_states += n_states;
  graph->rows.n_edges += n_edges;
  return reserve(builder, n_edges * (sizeof(guint32) + width) + n_states * (sizeof(guint32) + 1), job, error);
}

const PnRows *pn_graph_builder_peek(PnGraphBuilder *builder) {
  PnGraph *graph = builder->graph;
  const PnGraph *shape = graph->shape != NULL ? graph->shape : graph;
  if (graph->shape == NULL)
    ((guint32 *)graph->first.items)[graph->rows.n_states] = graph->rows.n_edges;
  graph->rows.first = shape->first.items;
  graph->rows.target = shape->target.items;
  graph->rows.flags = shape->flags.items;
  graph->rows.event = graph->event.items;
  graph->rows.weight = (const double *)(void *)graph->weights->data;
  graph->rows.label = (const guint32 *)(void *)graph->event_labels->data;
  return &graph->rows;
}

PnGraph *pn_graph_builder_finish(PnGraphBuilder *builder) {
  pn_graph_builder_peek(builder);
  return g_steal_pointer(&builder->graph);
}

const guint32 *pn_graph_builder_get_transitions(const PnGraphBuilder *builder, guint32 event,
                                                guint *n_transitions) {
  return pn_graph_get_transitions(builder->graph, event, n_transitions);
}
