#include "equivalence/traces/pn-word.h"

#include <glib/gi18n.h>

#define NO_VECTOR G_MAXUINT32

/* Vectors list their entries by descending state. */
typedef struct {
  guint32 letter, state;
  guint64 value;
} Entry;

/* Its first entry is 1. It stands for the word of `parent` followed by `letter`. */
typedef struct {
  guint32 begin, end, parent, letter;
} Vector;

typedef struct {
  const PnSystem *system;
  GArray *basis, *entries;
  guint32 *leading; /* by state: the vector that begins with it, plus 1 */
  GArray *successors, *vector, *spare;
  double work;
} Span;

static void span_clear(Span *span) {
  GArray *arrays[] = {span->basis, span->entries, span->successors, span->vector, span->spare};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_array_unref(arrays[i]);
  g_free(span->leading);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Span, span_clear)

/* Subtracts the multiple of `known` that cancels the first entry. */
static void eliminate(Span *span, const Vector *known) {
  const PnModulus *modulus = &span->system->modulus;
  g_array_set_size(span->spare, span->vector->len + known->end - known->begin);
  const Entry *x = (const Entry *)span->vector->data, *x_end = x + span->vector->len;
  const Entry *y = &g_array_index(span->entries, Entry, known->begin), *y_end = y + known->end - known->begin;
  guint64 factor = x->value;
  guint n = 0;
  while (x != x_end || y != y_end) {
    Entry entry = y == y_end || (x != x_end && x->state >= y->state) ? *x++ : (Entry){0, y->state, 0};
    if (y != y_end && y->state == entry.state)
      entry.value =
          pn_residue_subtract(modulus, entry.value, pn_residue_multiply(modulus, factor, y++->value));
    if (entry.value)
      g_array_index(span->spare, Entry, n++) = entry;
  }
  span->work += span->spare->len;
  GArray *result = g_array_set_size(span->spare, n);
  span->spare = span->vector;
  span->vector = result;
}

/* Adds span->vector to the basis, unless that spans it. */
static void absorb(Span *span, guint32 parent, guint32 letter) {
  const PnModulus *modulus = &span->system->modulus;
  guint32 *leading = NULL;
  while (span->vector->len > 0 && *(leading = &span->leading[g_array_index(span->vector, Entry, 0).state]))
    eliminate(span, &g_array_index(span->basis, Vector, *leading - 1));
  if (span->vector->len == 0)
    return;
  Entry *entries = (Entry *)span->vector->data;
  guint64 inverse = pn_residue_invert(modulus, entries[0].value);
  for (guint i = 0; i < span->vector->len; i++)
    entries[i].value = pn_residue_multiply(modulus, entries[i].value, inverse);
  Vector vector = {span->entries->len, span->entries->len + span->vector->len, parent, letter};
  g_array_append_vals(span->entries, entries, span->vector->len);
  g_array_append_val(span->basis, vector);
  *leading = span->basis->len;
}

static int compare_entries(const void *a, const void *b) {
  const Entry *x = a, *y = b;
  if (x->letter != y->letter)
    return x->letter < y->letter ? -1 : 1;
  return (x->state < y->state) - (x->state > y->state);
}

static void list_successors(Span *span, Vector vector) {
  const PnSystem *system = span->system;
  const PnRows *rows = &system->parts[0].rows;
  g_array_set_size(span->successors, 0);
  for (guint32 i = vector.begin; i < vector.end; i++) {
    const Entry *from = &g_array_index(span->entries, Entry, i);
    for (guint32 e = rows->first[from->state]; e < rows->first[from->state + 1]; e++) {
      guint32 event = pn_rows_event(rows, e);
      Entry to = {system->label[event], rows->target[e],
                  pn_residue_multiply(&system->modulus, from->value, system->residue[event])};
      g_array_append_val(span->successors, to);
    }
  }
  g_array_sort(span->successors, compare_entries);
  span->work += 16.0 * span->successors->len;
}

/* Makes span->vector of the successors that share the letter of successor *next, and returns its sum. */
static guint64 gather(Span *span, guint *next) {
  const PnModulus *modulus = &span->system->modulus;
  const Entry *all = (const Entry *)span->successors->data;
  guint32 letter = all[*next].letter, n = span->successors->len;
  guint64 sum = 0;
  g_array_set_size(span->vector, 0);
  while (*next < n && all[*next].letter == letter) {
    Entry entry = all[(*next)++];
    while (*next < n && compare_entries(&entry, &all[*next]) == 0)
      entry.value = pn_residue_add(modulus, entry.value, all[(*next)++].value);
    if (entry.value)
      g_array_append_val(span->vector, entry);
    sum = pn_residue_add(modulus, sum, entry.value);
  }
  return sum;
}

static void spell(const Span *span, guint32 parent, guint32 letter, GArray *word) {
  const Vector *basis = (const Vector *)span->basis->data;
  guint length = 1;
  for (guint32 v = parent; v > 0; v = basis[v].parent)
    length++;
  g_array_set_size(word, length);
  g_array_index(word, guint32, --length) = letter;
  for (guint32 v = parent; v > 0; v = basis[v].parent)
    g_array_index(word, guint32, --length) = basis[v].letter;
}

PnOutcome pn_word_span(const PnAutomaton *automaton, double budget, GArray *word, PnJob *job,
                       GError **error) {
  const PnSystem *system = automaton->system;
  g_auto(Span) span = {system,
                       g_array_new(FALSE, FALSE, sizeof(Vector)),
                       g_array_new(FALSE, FALSE, sizeof(Entry)),
                       g_new0(guint32, system->n_states),
                       g_array_new(FALSE, FALSE, sizeof(Entry)),
                       g_array_new(FALSE, FALSE, sizeof(Entry)),
                       g_array_new(FALSE, FALSE, sizeof(Entry))};
  const guint32 *starts = automaton->starts;
  Entry difference[] = {{0, MAX(starts[0], starts[1]), system->modulus.one},
                        {0, MIN(starts[0], starts[1]), system->modulus.prime - system->modulus.one}};
  g_array_append_vals(span.vector, difference, starts[0] == starts[1] ? 0 : 2);
  absorb(&span, NO_VECTOR, 0);
  for (guint32 v = 0; v < span.basis->len; v++) {
    if (!pn_job_progress(job, (double)v / system->n_states, error, _("Comparing traces")))
      return PN_OUTCOME_FAILED;
    list_successors(&span, g_array_index(span.basis, Vector, v));
    for (guint next = 0; next < span.successors->len;) {
      guint32 letter = g_array_index(span.successors, Entry, next).letter;
      if (gather(&span, &next) != 0) {
        spell(&span, v, letter, word);
        return PN_OUTCOME_NO;
      }
      if (span.work > budget || span.entries->len > 16.0 * system->n_states + 1e6)
        return PN_OUTCOME_UNDECIDED;
      absorb(&span, v, letter);
    }
  }
  return PN_OUTCOME_YES;
}
