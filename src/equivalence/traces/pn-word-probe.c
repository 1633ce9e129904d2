#include "equivalence/traces/pn-word.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* The tail of length k holds, for each state, a random combination of the weights of all words of that
 * length. It is a function of the seed, so it can be made again rather than kept. */
typedef struct {
  const PnAutomaton *automaton;
  const PnSystem *system;
  PnJob *job;
  guint64 seed;
  guint64 *coefficients;
} Probe;

static guint64 *new_empty_tail(const PnSystem *system) {
  guint64 *tail = g_new(guint64, system->n_states);
  for (guint32 s = 0; s < system->n_states; s++)
    tail[s] = system->modulus.one;
  return tail;
}

static gboolean lengthen(const Probe *probe, guint32 length, const guint64 *shorter, guint64 *tail,
                         GError **error) {
  const PnSystem *system = probe->system;
  pn_system_blend_labels(system, system->parts, pn_mix(probe->seed, length), probe->coefficients);
  pn_system_multiply(system, system->parts, probe->coefficients, shorter, tail, 0, system->n_states);
  return pn_job_progress(probe->job, (double)length / system->n_states, error, _("Comparing traces"));
}

/* Moves `difference` on by a letter after which it still differs on the tail. */
static guint32 take_letter(const Probe *probe, guint64 *difference, const guint64 *tail) {
  const PnSystem *system = probe->system;
  const PnModulus *modulus = &system->modulus;
  const PnRows *rows = &system->parts[0].rows;
  g_autofree guint64 *by_letter = g_new0(guint64, probe->automaton->n_letters);
  g_autofree guint64 *before = g_memdup2(difference, system->n_states * sizeof *difference);
  memset(difference, 0, system->n_states * sizeof *difference);
  guint32 letter = 0;
  for (int pass = 0; pass < 2; pass++) { /* the first finds the letter, and the second takes it */
    for (guint32 s = 0; s < system->n_states; s++) {
      for (guint32 e = rows->first[s]; before[s] && e < rows->first[s + 1]; e++) {
        guint32 event = pn_rows_event(rows, e), label = system->label[event], t = rows->target[e];
        guint64 flow = pn_residue_multiply(modulus, before[s], system->residue[event]);
        if (pass == 0)
          by_letter[label] =
              pn_residue_add(modulus, by_letter[label], pn_residue_multiply(modulus, flow, tail[t]));
        else if (label == letter)
          difference[t] = pn_residue_add(modulus, difference[t], flow);
      }
    }
    while (letter + 1 < probe->automaton->n_letters && !by_letter[letter])
      letter++;
  }
  return letter;
}

/* Makes the tails after `tails[0]`, whose length is `base`, and keeps one in each `stride`. */
static gboolean fill_tails(const Probe *probe, GPtrArray *tails, guint32 base, guint32 end, guint32 stride,
                           GError **error) {
  for (guint32 length = base + 1; length < end; length++) {
    guint64 *tail = g_new(guint64, probe->system->n_states);
    g_ptr_array_add(tails, tail);
    if (!lengthen(probe, length, tails->pdata[tails->len - 2], tail, error))
      return FALSE;
    if ((length - 1 - base) % stride != 0)
      g_ptr_array_remove_index(tails, tails->len - 2);
  }
  return TRUE;
}

/* The tails are needed longest first. Keeping every √length-th bounds the memory. */
static gboolean spell(const Probe *probe, guint32 length, GArray *word, GError **error) {
  const PnSystem *system = probe->system;
  guint32 stride = (guint32)sqrt(length) + 1;
  if (!pn_job_reserve(probe->job, 16.0 * (stride + 2) * system->n_states, _("the trace"), error))
    return FALSE;
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(kept, new_empty_tail(system));
  if (!fill_tails(probe, kept, 0, (length - 1) / stride * stride + 1, stride, error))
    return FALSE;
  g_autofree guint64 *difference = g_new0(guint64, system->n_states);
  difference[probe->automaton->starts[0]] = system->modulus.one;
  difference[probe->automaton->starts[1]] = system->modulus.prime - system->modulus.one;
  while (kept->len > 0) {
    guint32 base = (kept->len - 1) * stride;
    g_autoptr(GPtrArray) tails = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(tails, g_ptr_array_steal_index(kept, kept->len - 1));
    if (!fill_tails(probe, tails, base, MIN(base + stride, length), 1, error))
      return FALSE;
    for (guint i = tails->len; i-- > 0;) {
      guint32 letter = take_letter(probe, difference, tails->pdata[i]);
      g_array_append_val(word, letter);
    }
  }
  return TRUE;
}

PnOutcome pn_word_probe(const PnAutomaton *automaton, GArray *word, PnJob *job, GError **error) {
  const PnSystem *system = automaton->system;
  g_autofree guint64 *coefficients = g_new(guint64, system->n_events + 1);
  Probe probe = {automaton, system, job, pn_random_seed(), coefficients};
  g_autofree guint64 *even = new_empty_tail(system), *odd = new_empty_tail(system);
  /* Where a yes is out of reach, only a short while is spent on looking for a no. */
  double cost = (double)system->n_edges + system->n_states;
  double budget = cost * system->n_states <= PN_MAX_PROBE_WORK ? PN_MAX_PROBE_WORK : PN_MAX_PROBE_WORK / 10;
  for (guint32 length = 1; length < system->n_states; length++) {
    guint64 *tail = length % 2 ? odd : even;
    if (length * cost > budget)
      return PN_OUTCOME_UNDECIDED;
    if (!lengthen(&probe, length, length % 2 ? even : odd, tail, error))
      return PN_OUTCOME_FAILED;
    if (tail[automaton->starts[0]] != tail[automaton->starts[1]])
      return spell(&probe, length, word, error) ? PN_OUTCOME_NO : PN_OUTCOME_FAILED;
    if (tail[automaton->starts[0]] == 0) /* no word is this long */
      break;
  }
  return PN_OUTCOME_YES;
}
