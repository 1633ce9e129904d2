/* Makes one weighted automaton of two subjects. A letter is a label with what its target shows. Since the
 * exit rates are among that, rates can stand in for the probabilities of continuous time. */
#include "equivalence/traces/pn-trace-compare.h"

#include "equivalence/pn-pair-table.h"
#include "equivalence/traces/pn-word.h"

#include <glib/gi18n.h>

typedef struct {
  guint32 label, target; /* of one edge with this letter */
} Letter;

typedef struct {
  guint32 source, target, event;
} Edge;

typedef struct {
  guint64 residue;
  guint32 letter;
} Event;

typedef struct {
  const PnForward *forward;
  PnPartition *classes;
  guint64 *shown; /* by class: its exit rate and drifts */
  GArray *letters, *events, *edges;
} Alphabet;

static void alphabet_clear(Alphabet *a) {
  pn_partition_free(a->classes);
  g_free(a->shown);
  g_array_unref(a->letters);
  g_array_unref(a->events);
  g_array_unref(a->edges);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Alphabet, alphabet_clear)

static guint64 observe(const PnForward *forward, guint32 state) {
  const PnSystem *system = forward->system;
  const PnPart *part = pn_system_find_part(system, state);
  guint32 s = state - part->first_state;
  guint64 rate = 0;
  if (!pn_subject_is_continuous(&forward->subjects.of[0]))
    return 0;
  for (guint32 e = part->rows.first[s]; e < part->rows.first[s + 1]; e++)
    rate = pn_residue_add(&system->modulus, rate,
                          system->residue[part->first_event + pn_rows_event(&part->rows, e)]);
  return pn_mix(rate, forward->keys[state]);
}

static gboolean find_edges(Alphabet *a, PnJob *job, GError **error) {
  const PnSystem *system = a->forward->system;
  g_auto(PnPairTable) letters = {0}, events = {0};
  for (guint32 k = 0; k < a->classes->n_classes; k++) {
    const PnPart *part = pn_system_find_part(system, a->classes->first_state[k]);
    guint32 s = a->classes->first_state[k] - part->first_state;
    for (guint32 e = part->rows.first[s]; e < part->rows.first[s + 1]; e++) {
      guint32 old = part->first_event + pn_rows_event(&part->rows, e);
      Letter letter = {system->label[old], part->first_state + part->rows.target[e]};
      guint32 target = a->classes->class_of[letter.target];
      Event event = {system->residue[old], pn_pair_table_number(&letters, a->shown[target], letter.label)};
      Edge edge = {k, target, pn_pair_table_number(&events, event.residue, event.letter)};
      if (event.letter == a->letters->len)
        g_array_append_val(a->letters, letter);
      if (edge.event == a->events->len)
        g_array_append_val(a->events, event);
      g_array_append_val(a->edges, edge);
    }
    if (!pn_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean list_edges(PnEdgeSink *sink, gconstpointer data, PnJob *job, GError **error) {
  const GArray *edges = data;
  for (guint i = 0; i < edges->len; i++) {
    const Edge *edge = &g_array_index(edges, Edge, i);
    pn_edge_sink_add(sink, edge->source, edge->target, edge->event);
  }
  return pn_job_check(job, error);
}

static PnOutcome find_word(Alphabet *a, GArray *word, PnJob *job, GError **error) {
  const PnSystem *both = a->forward->system;
  PnAutomaton automaton = {.starts = {0, a->classes->class_of[both->parts[1].first_state]}};
  for (guint32 k = 0; k < a->classes->n_classes; k++)
    a->shown[k] = observe(a->forward, a->classes->first_state[k]);
  if (a->shown[0] != a->shown[automaton.starts[1]])
    return PN_OUTCOME_NO;
  if (!pn_job_reserve(job, 24.0 * both->n_edges + 300.0 * a->classes->n_classes, _("the trace"), error) ||
      !find_edges(a, job, error))
    return PN_OUTCOME_FAILED;
  g_autoptr(PnSystem) system = pn_system_collect(&both->modulus, a->classes->n_classes, a->edges->len,
                                                 a->events->len, list_edges, a->edges, job, error);
  if (!system)
    return PN_OUTCOME_FAILED;
  for (guint32 e = 0; e < system->n_events; e++) {
    system->residue[e] = g_array_index(a->events, Event, e).residue;
    system->label[e] = g_array_index(a->events, Event, e).letter;
  }
  automaton.system = system;
  automaton.n_letters = a->letters->len;
  double budget = 2e7 + 100.0 * (double)system->n_edges;
  PnOutcome outcome = pn_word_span(&automaton, budget, word, job, error);
  return outcome == PN_OUTCOME_UNDECIDED ? pn_word_probe(&automaton, word, job, error) : outcome;
}

static PnTrace *spell(const Alphabet *a, const GArray *word) {
  const PnSubjects *subjects = &a->forward->subjects;
  PnTrace *trace = pn_trace_new(word->len);
  pn_trace_observe(trace, 0, &subjects->of[0], NULL, 0);
  for (guint i = 0; i < word->len; i++) {
    Letter letter = g_array_index(a->letters, Letter, g_array_index(word, guint32, i));
    guint side = pn_subjects_locate(subjects, &letter.target);
    trace->steps[i] = g_strdup(a->forward->system->steps->pdata[letter.label]);
    pn_trace_observe(trace, i + 1, &subjects->of[side], side ? subjects->partner : NULL, letter.target);
  }
  return trace;
}

PnOutcome pn_trace_compare(const PnForward *forward, PnTrace **trace, PnJob *job, GError **error) {
  if (pn_forward_relates_starts(forward))
    return PN_OUTCOME_YES;
  g_auto(Alphabet) alphabet = {forward,
                               pn_blocks_to_partition(forward->blocks, 0, forward->system->n_states),
                               g_new(guint64, forward->blocks->n_blocks),
                               g_array_new(FALSE, FALSE, sizeof(Letter)),
                               g_array_new(FALSE, FALSE, sizeof(Event)),
                               g_array_new(FALSE, FALSE, sizeof(Edge))};
  g_autoptr(GArray) word = g_array_new(FALSE, FALSE, sizeof(guint32));
  PnOutcome outcome = find_word(&alphabet, word, job, error);
  if (outcome == PN_OUTCOME_NO && trace)
    *trace = spell(&alphabet, word);
  return outcome;
}
