#include "base/pn-order.h"
#include "equivalence/isomorphism/pn-isomorphism.h"
#include "semantics/pn-firing.h"

#include <glib/gi18n.h>
#include <string.h>

#define UNCOLOURED G_MAXUINT32

typedef struct {
  const PnSubject *subject;
  gboolean transitions;
  GHashTable *palette;
  gint32 *tokens;
} Painter;

/* `lasting` says that the event has this colour in every state. */
static char *describe_edge(const Painter *painter, guint32 state, guint32 event, gboolean *lasting,
                           GError **error) {
  const PnGraph *graph = painter->subject->graph;
  const PnCompiled *net = pn_space_get_net(painter->subject->space);
  guint n = 0;
  const guint32 *fired = painter->transitions ? pn_graph_get_transitions(graph, event, &n) : NULL;
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
  g_auto(PnRational) value = pn_rational_zero();
  *lasting = TRUE;
  for (guint i = 0; i < n; i++) {
    const PnRule *transition = &net->transitions[fired[i]];
    if (net->timing == PN_TIMING_CONTINUOUS && transition->priority == 0)
      continue; /* its rate is the edge's weight */
    if (i == 0)
      pn_space_get_tokens(painter->subject->space, state, painter->tokens);
    if (!pn_firing_get_exact_value(net, fired[i], painter->tokens, &value, error))
      return NULL;
    g_autofree char *text = pn_rational_to_fraction(&value);
    g_ptr_array_add(parts, g_strconcat(transition->label, " ", text, NULL));
    *lasting = *lasting && pn_program_get_constant(transition->value.program);
  }
  g_ptr_array_sort(parts, pn_compare_strings);
  g_ptr_array_add(parts, pn_rational_to_fraction(pn_graph_get_exact_weight(graph, event)));
  g_ptr_array_add(parts, g_strdup(pn_graph_get_label(graph, pn_graph_get_rows(graph)->label[event])));
  g_ptr_array_add(parts, NULL);
  return g_strjoinv("\n", (char **)parts->pdata);
}

static guint32 *colour_edges(const PnSubject *subject, gboolean transitions, GHashTable *palette, PnJob *job,
                             GError **error) {
  const PnRows *rows = pn_graph_get_rows(subject->graph);
  if (!pn_job_reserve(job, 4.0 * rows->n_edges + 200.0 * rows->n_events, _("the isomorphism"), error))
    return NULL;
  g_autofree gint32 *tokens = g_new(gint32, pn_space_get_net(subject->space)->n_places + 1);
  Painter painter = {subject, transitions, palette, tokens};
  g_autofree guint32 *colours = g_new(guint32, rows->n_edges + 1);
  g_autofree guint32 *by_event = g_new(guint32, rows->n_events + 1);
  memset(by_event, 0xff, rows->n_events * sizeof *by_event);
  for (guint32 s = 0; s < rows->n_states; s++) {
    if (!pn_job_check(job, error))
      return NULL;
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++) {
      guint32 event = pn_rows_event(rows, e);
      if ((colours[e] = by_event[event]) != UNCOLOURED)
        continue;
      gboolean lasting;
      char *text = describe_edge(&painter, s, event, &lasting, error);
      if (!text)
        return NULL;
      colours[e] = pn_palette_take(palette, text);
      by_event[event] = lasting ? colours[e] : UNCOLOURED;
    }
  }
  return g_steal_pointer(&colours);
}

PnOutcome pn_isomorphism_of_graphs(const PnSubjects *subjects, gboolean transitions, PnFinding *finding,
                                   PnJob *job, GError **error) {
  g_autoptr(GHashTable) palette = pn_palette_new();
  g_autoptr(GPtrArray) colours = g_ptr_array_new_with_free_func(g_free);
  g_autofree guint64 *keys = pn_subjects_make_keys(subjects);
  PnColoured graphs[2];
  for (guint side = 0; side < 2; side++) {
    const PnRows *rows = pn_graph_get_rows(subjects->of[side].graph);
    g_ptr_array_add(colours, colour_edges(&subjects->of[side], transitions, palette, job, error));
    if (!colours->pdata[side])
      return PN_OUTCOME_FAILED;
    graphs[side] = (PnColoured){rows->n_states, rows->first, rows->target, colours->pdata[side]};
    guint64 *own = keys + (side ? graphs[0].n_nodes : 0);
    for (guint32 s = 0; s < rows->n_states; s++)
      own[s] = own[s] << 2 | (s == 0) << 1 | (rows->flags[s] & PN_STATE_VANISHING);
  }
  return pn_isomorphism_find(graphs, keys, g_hash_table_size(palette), finding, job, error);
}
