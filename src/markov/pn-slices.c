#include "markov/pn-slices.h"

#include "base/pn-memory.h"

#include <glib/gi18n.h>

/* States are sorted by in-degree only within a window, to stay near their neighbours. The wide one is slower
 * to read, and is taken if the narrow one leaves too much padding. */
#define NARROW_WINDOW 32
#define WIDE_WINDOW 512
#define MOST_PADDING 1.15
#define DEGREES 128
#define MOST_CODE_BITS 12

typedef struct {
  guint32 wave;
  guint32 count; /* its in-degree, and later its next entry */
} Node;

/* The distinct weights, in an open hash table. Code 0 is the padding's. */
typedef struct {
  guint n_codes, most;
  double weight[1 << MOST_CODE_BITS];
  guint16 slot[2 << MOST_CODE_BITS];
} Codes;

/* 0 if there is no room for another. */
static guint find_code(Codes *codes, double weight) {
  guint64 bits;
  memcpy(&bits, &weight, sizeof bits);
  gsize at = (bits * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)) >> (63 - MOST_CODE_BITS);
  while (codes->slot[at] != 0 && codes->weight[codes->slot[at]] != weight)
    at = (at + 1) % G_N_ELEMENTS(codes->slot);
  if (codes->slot[at] == 0 && codes->n_codes < codes->most) {
    codes->weight[codes->n_codes] = weight;
    codes->slot[at] = codes->n_codes++;
  }
  return codes->slot[at];
}

/* The code of each of the rates' weights, or NULL if they are too many to share a word with a source. */
static guint16 *encode_weights(PnSlices *slices, const PnRates *rates) {
  g_autofree Codes *codes = g_new0(Codes, 1);
  codes->n_codes = 1;
  codes->most = 1u << MIN(32 - g_bit_storage(slices->length - 1), MOST_CODE_BITS);
  gsize n = rates->shared ? rates->weight->n : rates->first[rates->n];
  g_autofree guint16 *code = g_new(guint16, n + 1);
  for (gsize i = 0; i < n; i++)
    if ((code[i] = find_code(codes, rates->weight->real[i])) == 0)
      return NULL;
  slices->code_bits = g_bit_storage(codes->n_codes - 1);
  slices->weight = pn_block_new(MAX(codes->n_codes, 2 * PN_LANES) * sizeof(double));
  memcpy(slices->weight, codes->weight, codes->n_codes * sizeof(double));
  return g_steal_pointer(&code);
}

static gboolean find_waves(const PnRates *rates, Node *nodes, guint32 *n_waves, PnJob *job, GError **error) {
  for (guint32 s = 0; s < rates->n; s++) {
    guint32 wave = nodes[s].wave, end = rates->first[s + 1];
    for (guint32 e = rates->first[s]; e < end; e++) {
      guint32 t = rates->target[e], after = (nodes[t].wave + 1) & -(guint32)(t < s);
      wave = MAX(wave, after);
    }
    for (guint32 e = rates->first[s]; e < end; e++) {
      guint32 t = rates->target[e], after = (wave + 1) & -(guint32)(t > s);
      nodes[t].wave = MAX(nodes[t].wave, after);
      nodes[t].count += t != s;
    }
    nodes[s].wave = wave;
    *n_waves = MAX(*n_waves, wave + 1);
    if (!pn_job_check_state(job, s, error))
      return FALSE;
  }
  return TRUE;
}

/* Alternate windows ascend and descend, so that a slice across two has like degrees too. */
static void place_window(PnSlices *slices, const Node *nodes, const guint32 *sorted, guint32 begin,
                         guint32 end) {
  guint32 starts[DEGREES + 1] = {begin}, flip = begin / (end - begin) % 2 ? DEGREES - 1 : 0;
  for (guint32 i = begin; i < end; i++)
    starts[(MIN(nodes[sorted[i]].count, DEGREES - 1) ^ flip) + 1]++;
  for (guint d = 1; d < DEGREES; d++)
    starts[d] += starts[d - 1];
  for (guint32 i = begin; i < end; i++)
    slices->position[sorted[i]] = starts[MIN(nodes[sorted[i]].count, DEGREES - 1) ^ flip]++;
}

static void add_stage(PnSlices *slices, guint32 *staged, guint32 end, gboolean parallel) {
  PnStage stage = {*staged, end, parallel};
  if (end > *staged)
    g_array_append_val(slices->stages, stage);
  *staged = end;
}

static void place_states(PnSlices *slices, const Node *nodes, guint32 n, guint32 n_waves, guint32 window) {
  g_array_set_size(slices->stages, 0);
  g_autofree guint32 *starts = g_new0(guint32, (gsize)n_waves + 2);
  guint32 *sorted = pn_block_new(n * sizeof(guint32)), staged = 0;
  for (guint32 s = 0; s < n; s++)
    starts[nodes[s].wave + 2]++;
  for (guint32 w = 2; w <= n_waves; w++)
    starts[w] += starts[w - 1];
  for (guint32 s = 0; s < n; s++)
    sorted[starts[nodes[s].wave + 1]++] = s;
  for (guint32 w = 0; w < n_waves; w++) {
    for (guint32 begin = starts[w]; begin < starts[w + 1]; begin += window)
      place_window(slices, nodes, sorted, begin, MIN(begin + window, starts[w + 1]));
    if (starts[w + 1] - starts[w] >= 2 * PN_SLICES_PER_PART * PN_LANES) {
      add_stage(slices, &staged, (starts[w] + PN_LANES - 1) / PN_LANES, FALSE);
      add_stage(slices, &staged, starts[w + 1] / PN_LANES, TRUE);
    }
  }
  add_stage(slices, &staged, slices->n_slices, FALSE);
  pn_block_free(sorted);
}

/* Sets `first`, and returns the number of entries. */
static guint64 measure_slices(PnSlices *slices, const Node *nodes, guint32 n) {
  memset(slices->first, 0, ((gsize)slices->n_slices + 1) * sizeof(guint32));
  for (guint32 s = 0; s < n; s++) {
    guint32 *depth = &slices->first[slices->position[s] / PN_LANES + 1];
    *depth = MAX(*depth, nodes[s].count);
  }
  guint64 total = 0;
  for (guint32 i = 1; i <= slices->n_slices; i++) {
    total += (guint64)slices->first[i] * PN_LANES;
    slices->first[i] = total;
  }
  return total;
}

static gboolean lay_out(PnSlices *slices, const PnRates *rates, Node *nodes, guint32 n_waves, PnJob *job,
                        GError **error) {
  guint32 n = rates->n;
  place_states(slices, nodes, n, n_waves, NARROW_WINDOW);
  guint64 total = measure_slices(slices, nodes, n);
  if (n > NARROW_WINDOW && (double)total > MOST_PADDING * rates->first[n]) {
    place_states(slices, nodes, n, n_waves, WIDE_WINDOW);
    total = measure_slices(slices, nodes, n);
  }
  if (total >= G_MAXUINT32 - PN_LANES)
    return pn_fail_too_many_edges(error);
  if (!pn_solver_reserve(job, (double)total * (slices->code_bits > 0 ? 4 : 12), error))
    return FALSE;
  slices->entry = pn_block_new((total + PN_LOOK_AHEAD + PN_LANES) * sizeof(guint32));
  if (slices->code_bits == 0)
    slices->weight = pn_block_new(total * sizeof(double));
  for (guint32 s = 0; s < n; s++)
    nodes[s].count = slices->first[slices->position[s] / PN_LANES] + slices->position[s] % PN_LANES;
  return TRUE;
}

static gboolean fill(PnSlices *slices, const PnRates *rates, const guint16 *code, Node *nodes, PnJob *job,
                     GError **error) {
  for (guint32 s = 0; s < rates->n; s++) {
    guint32 source = slices->position[s] << slices->code_bits;
    for (guint32 e = rates->first[s], end = rates->first[s + 1]; e < end; e++) {
      if (rates->target[e] == s)
        continue;
      guint32 at = nodes[rates->target[e]].count;
      nodes[rates->target[e]].count += PN_LANES;
      slices->entry[at] = source | (code ? code[pn_rates_code(rates, e)] : 0);
      if (!code)
        slices->weight[at] = pn_rates_real(rates, e);
    }
    if (!pn_job_check_state(job, s, error))
      return FALSE;
  }
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 at = nodes[s].count; at < slices->first[slices->position[s] / PN_LANES + 1]; at += PN_LANES)
      slices->entry[at] = slices->position[s] << slices->code_bits;
  for (gsize p = rates->n; p < slices->length; p++)
    for (gsize at = slices->first[p / PN_LANES] + p % PN_LANES; at < slices->first[slices->n_slices];
         at += PN_LANES)
      slices->entry[at] = p << slices->code_bits;
  return TRUE;
}

PnSlices *pn_slices_new(const PnRates *rates, PnJob *job, GError **error) {
  guint32 n = rates->n, n_waves = 0;
  if (!pn_solver_reserve(job, 17.0 * n + 2.0 * (double)rates->weight->n, error) ||
      !pn_job_progress(job, -1, error, _("Ordering the states")))
    return NULL;
  g_autoptr(PnSlices) slices = g_new0(PnSlices, 1);
  slices->n_slices = ((gsize)n + PN_LANES - 1) / PN_LANES;
  slices->length = (gsize)slices->n_slices * PN_LANES;
  slices->position = pn_block_new(n * sizeof(guint32));
  slices->first = g_new0(guint32, (gsize)slices->n_slices + 1);
  slices->stages = g_array_new(FALSE, FALSE, sizeof(PnStage));
  g_autofree guint16 *code = encode_weights(slices, rates);
  Node *nodes = pn_block_new(n * sizeof(Node));
  gboolean made = find_waves(rates, nodes, &n_waves, job, error) &&
                  lay_out(slices, rates, nodes, n_waves, job, error) &&
                  fill(slices, rates, code, nodes, job, error);
  pn_block_free(nodes);
  return made ? g_steal_pointer(&slices) : NULL;
}

void pn_slices_free(PnSlices *slices) {
  if (!slices)
    return;
  pn_block_free(slices->position);
  g_free(slices->first);
  pn_block_free(slices->entry);
  pn_block_free(slices->weight);
  g_array_unref(slices->stages);
  g_free(slices);
}
