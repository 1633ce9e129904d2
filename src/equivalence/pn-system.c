#include "equivalence/pn-system.h"

#include "base/pn-error.h"
#include "base/pn-order.h"

#include <glib/gi18n.h>
#include <stdlib.h>

static GPtrArray *list_steps(const PnGraph *const *graphs, guint n_graphs) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *steps = g_ptr_array_new();
  for (guint g = 0; g < n_graphs; g++) {
    for (guint32 l = 0; l < pn_graph_get_rows(graphs[g])->n_labels; l++) {
      gpointer step = (gpointer)pn_graph_get_label(graphs[g], l);
      if (g_hash_table_add(seen, step))
        g_ptr_array_add(steps, step);
    }
  }
  g_ptr_array_sort(steps, pn_compare_strings);
  return steps;
}

static gboolean read_events(PnSystem *system, const PnPart *part, const PnGraph *graph, PnJob *job,
                            GError **error) {
  g_autofree guint32 *labels = g_new(guint32, part->rows.n_labels);
  for (guint32 l = 0; l < part->rows.n_labels; l++) {
    const char *step = pn_graph_get_label(graph, l);
    gpointer *found =
        bsearch(&step, system->steps->pdata, system->steps->len, sizeof step, pn_compare_strings);
    labels[l] = found - system->steps->pdata;
  }
  for (guint32 e = 0; e < part->rows.n_events; e++) {
    if (!pn_job_check(job, error))
      return FALSE;
    system->residue[part->first_event + e] =
        pn_residue_from_rational(&system->modulus, pn_graph_get_exact_weight(graph, e));
    system->label[part->first_event + e] = labels[part->rows.label[e]];
  }
  return TRUE;
}

static gboolean check_size(gsize count, GError **error) {
  return count < G_MAXUINT32 ||
         pn_fail(error, PN_ERROR_LIMIT, _("The graphs have too many states or edges to be compared."));
}

PnSystem *pn_system_new(const PnGraph *first, const PnGraph *second, PnJob *job, GError **error) {
  const PnGraph *graphs[] = {first, second};
  g_autoptr(PnSystem) system = g_new0(PnSystem, 1);
  system->modulus = pn_modulus_draw();
  system->n_parts = second ? 2 : 1;
  system->steps = list_steps(graphs, system->n_parts);
  for (guint g = 0; g < system->n_parts; g++) {
    const PnRows *rows = pn_graph_get_rows(graphs[g]);
    if (!check_size((gsize)system->n_states + rows->n_states, error))
      return NULL;
    system->parts[g] = (PnPart){*rows, system->n_states, system->n_events};
    system->n_states += rows->n_states;
    system->n_events += rows->n_events;
    system->n_edges += rows->n_edges;
  }
  system->residue = g_new(guint64, system->n_events);
  system->label = g_new(guint32, system->n_events);
  for (guint g = 0; g < system->n_parts; g++)
    if (!read_events(system, &system->parts[g], graphs[g], job, error))
      return NULL;
  return g_steal_pointer(&system);
}

PnSystem *pn_system_collect(const PnModulus *modulus, guint32 n_states, gsize n_edges, gsize n_events,
                            PnEdgeSourceFunc func, gconstpointer data, PnJob *job, GError **error) {
  if (!check_size(MAX(n_edges, n_events), error) ||
      !pn_job_reserve(job, 4.0 * n_states + 8.0 * n_edges + 12.0 * n_events, _("the reversed graph"), error))
    return NULL;
  g_autoptr(PnSystem) system = g_new(PnSystem, 1);
  *system = (PnSystem){.modulus = *modulus,
                       .n_parts = 1,
                       .n_states = n_states,
                       .n_events = n_events,
                       .n_edges = n_edges,
                       .residue = g_new0(guint64, n_events),
                       .label = g_new0(guint32, n_events)};
  guint32 *first = g_new0(guint32, (gsize)n_states + 2);
  PnRows *rows = &system->parts[0].rows;
  *rows = (PnRows){.n_states = n_states, .n_edges = n_edges, .n_events = n_events, .event_width = 4};
  rows->first = first;
  /* Counting two places ahead leaves each row's start where filling moves it into place. */
  PnEdgeSink sink = {.cursor = first + 2};
  if (!func(&sink, data, job, error))
    return NULL;
  for (gsize s = 2; s <= n_states; s++)
    first[s] += first[s - 1];
  sink = (PnEdgeSink){first + 1, g_new(guint32, n_edges + 1), g_new(guint32, n_edges + 1)};
  rows->target = sink.target;
  rows->event = sink.event;
  return func(&sink, data, job, error) ? g_steal_pointer(&system) : NULL;
}

void pn_system_free(PnSystem *system) {
  if (system->steps) {
    g_ptr_array_unref(system->steps);
  } else {
    g_free((gpointer)system->parts[0].rows.first);
    g_free((gpointer)system->parts[0].rows.target);
    g_free((gpointer)system->parts[0].rows.event);
  }
  g_free(system->residue);
  g_free(system->label);
  g_free(system);
}

void pn_system_blend_labels(const PnSystem *system, const PnPart *part, guint64 seed, guint64 *coefficients) {
  for (guint32 e = part->first_event; e < part->first_event + part->rows.n_events; e++)
    coefficients[e] =
        pn_residue_multiply(&system->modulus, system->residue[e], pn_residue_random(seed, system->label[e]));
}

/* Inlined for each width, so that the inner loop does not branch on it. */
G_ALWAYS_INLINE static inline void multiply_rows(PnModulus modulus, PnRows rows, guint width,
                                                 const guint64 *coefficients, const guint64 *x,
                                                 guint64 *restrict y, guint32 begin, guint32 end) {
  rows.event_width = width;
  gsize e = rows.first[begin];
  for (guint32 s = begin; s < end; s++) {
    guint64 sum = 0;
    for (gsize last = rows.first[s + 1]; e < last;) {
      PnWide products = 0;
      for (gsize stop = MIN(last, e + PN_RESIDUE_RUN); e < stop; e++)
        products += (PnWide)coefficients[pn_rows_event(&rows, e)] * x[rows.target[e]];
      sum = pn_residue_add(&modulus, sum, pn_residue_reduce(&modulus, products));
    }
    y[s] = sum;
  }
}

void pn_system_multiply(const PnSystem *system, const PnPart *part, const guint64 *coefficients,
                        const guint64 *x, guint64 *y, guint32 begin, guint32 end) {
  if (part->first_event > 0)
    coefficients += part->first_event;
  x += part->first_state;
  y += part->first_state;
  if (part->rows.event_width == 1)
    multiply_rows(system->modulus, part->rows, 1, coefficients, x, y, begin, end);
  else if (part->rows.event_width == 2)
    multiply_rows(system->modulus, part->rows, 2, coefficients, x, y, begin, end);
  else
    multiply_rows(system->modulus, part->rows, 4, coefficients, x, y, begin, end);
}

guint pn_system_get_search_budget(const PnSystem *system) {
  return CLAMP(200000000 / (system->n_states + system->n_edges + 1), 64, 50000);
}
