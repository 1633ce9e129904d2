#include "markov/pn-ellpack.h"

#include "base/pn-memory.h"

#include <glib/gi18n.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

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
static guint16 *encode_weights(PnEllpack *matrix, const PnRates *rates) {
  g_autofree Codes *codes = g_new0(Codes, 1);
  codes->n_codes = 1;
  codes->most = 1u << MIN(32 - g_bit_storage(matrix->length - 1), MOST_CODE_BITS);
  gsize n = rates->shared ? rates->weight->n : rates->first[rates->n];
  g_autofree guint16 *code = g_new(guint16, n + 1);
  for (gsize i = 0; i < n; i++)
    if ((code[i] = find_code(codes, rates->weight->real[i])) == 0)
      return NULL;
  matrix->code_bits = g_bit_storage(codes->n_codes - 1);
  matrix->weight = pn_block_new(MAX(codes->n_codes, 2 * PN_LANES) * sizeof(double));
  memcpy(matrix->weight, codes->weight, codes->n_codes * sizeof(double));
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
static void place_window(PnEllpack *matrix, const Node *nodes, const guint32 *sorted, guint32 begin,
                         guint32 end) {
  guint32 starts[DEGREES + 1] = {begin}, flip = begin / (end - begin) % 2 ? DEGREES - 1 : 0;
  for (guint32 i = begin; i < end; i++)
    starts[(MIN(nodes[sorted[i]].count, DEGREES - 1) ^ flip) + 1]++;
  for (guint d = 1; d < DEGREES; d++)
    starts[d] += starts[d - 1];
  for (guint32 i = begin; i < end; i++)
    matrix->position[sorted[i]] = starts[MIN(nodes[sorted[i]].count, DEGREES - 1) ^ flip]++;
}

static void add_stage(PnEllpack *matrix, guint32 *staged, guint32 end, gboolean parallel) {
  PnEllpackStage stage = {*staged, end, parallel};
  if (end > *staged)
    g_array_append_val(matrix->stages, stage);
  *staged = end;
}

static void place_states(PnEllpack *matrix, const Node *nodes, guint32 n, guint32 n_waves, guint32 window) {
  g_array_set_size(matrix->stages, 0);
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
      place_window(matrix, nodes, sorted, begin, MIN(begin + window, starts[w + 1]));
    if (starts[w + 1] - starts[w] >= 2 * PN_SLICES_PER_PART * PN_LANES) {
      add_stage(matrix, &staged, (starts[w] + PN_LANES - 1) / PN_LANES, FALSE);
      add_stage(matrix, &staged, starts[w + 1] / PN_LANES, TRUE);
    }
  }
  add_stage(matrix, &staged, matrix->n_slices, FALSE);
  pn_block_free(sorted);
}

/* Sets `first`, and returns the number of entries. */
static guint64 measure_slices(PnEllpack *matrix, const Node *nodes, guint32 n) {
  memset(matrix->first, 0, ((gsize)matrix->n_slices + 1) * sizeof(guint32));
  for (guint32 s = 0; s < n; s++) {
    guint32 *depth = &matrix->first[matrix->position[s] / PN_LANES + 1];
    *depth = MAX(*depth, nodes[s].count);
  }
  guint64 total = 0;
  for (guint32 i = 1; i <= matrix->n_slices; i++) {
    total += (guint64)matrix->first[i] * PN_LANES;
    matrix->first[i] = total;
  }
  return total;
}

static gboolean lay_out(PnEllpack *matrix, const PnRates *rates, Node *nodes, guint32 n_waves, PnJob *job,
                        GError **error) {
  guint32 n = rates->n;
  place_states(matrix, nodes, n, n_waves, NARROW_WINDOW);
  guint64 total = measure_slices(matrix, nodes, n);
  if (n > NARROW_WINDOW && (double)total > MOST_PADDING * rates->first[n]) {
    place_states(matrix, nodes, n, n_waves, WIDE_WINDOW);
    total = measure_slices(matrix, nodes, n);
  }
  if (total >= G_MAXUINT32 - PN_LANES)
    return pn_fail_too_many_edges(error);
  if (!pn_solver_reserve(job, (double)total * (matrix->code_bits > 0 ? 4 : 12), error))
    return FALSE;
  matrix->entry = pn_block_new((total + PN_LOOK_AHEAD + PN_LANES) * sizeof(guint32));
  if (matrix->code_bits == 0)
    matrix->weight = pn_block_new(total * sizeof(double));
  for (guint32 s = 0; s < n; s++)
    nodes[s].count = matrix->first[matrix->position[s] / PN_LANES] + matrix->position[s] % PN_LANES;
  return TRUE;
}

static gboolean fill(PnEllpack *matrix, const PnRates *rates, const guint16 *code, Node *nodes, PnJob *job,
                     GError **error) {
  for (guint32 s = 0; s < rates->n; s++) {
    guint32 source = matrix->position[s] << matrix->code_bits;
    for (guint32 e = rates->first[s], end = rates->first[s + 1]; e < end; e++) {
      if (rates->target[e] == s)
        continue;
      guint32 at = nodes[rates->target[e]].count;
      nodes[rates->target[e]].count += PN_LANES;
      matrix->entry[at] = source | (code ? code[pn_rates_code(rates, e)] : 0);
      if (!code)
        matrix->weight[at] = pn_rates_real(rates, e);
    }
    if (!pn_job_check_state(job, s, error))
      return FALSE;
  }
  for (guint32 s = 0; s < rates->n; s++)
    for (guint32 at = nodes[s].count; at < matrix->first[matrix->position[s] / PN_LANES + 1]; at += PN_LANES)
      matrix->entry[at] = matrix->position[s] << matrix->code_bits;
  for (gsize p = rates->n; p < matrix->length; p++)
    for (gsize at = matrix->first[p / PN_LANES] + p % PN_LANES; at < matrix->first[matrix->n_slices];
         at += PN_LANES)
      matrix->entry[at] = p << matrix->code_bits;
  return TRUE;
}

PnEllpack *pn_ellpack_new(const PnRates *rates, PnJob *job, GError **error) {
  guint32 n = rates->n, n_waves = 0;
  if (!pn_solver_reserve(job, 17.0 * n + 2.0 * (double)rates->weight->n, error) ||
      !pn_job_progress(job, -1, error, _("Ordering the states")))
    return NULL;
  g_autoptr(PnEllpack) matrix = g_new0(PnEllpack, 1);
  matrix->n_slices = ((gsize)n + PN_LANES - 1) / PN_LANES;
  matrix->length = (gsize)matrix->n_slices * PN_LANES;
  matrix->position = pn_block_new(n * sizeof(guint32));
  matrix->first = g_new0(guint32, (gsize)matrix->n_slices + 1);
  matrix->stages = g_array_new(FALSE, FALSE, sizeof(PnEllpackStage));
  g_autofree guint16 *code = encode_weights(matrix, rates);
  Node *nodes = pn_block_new(n * sizeof(Node));
  gboolean made = find_waves(rates, nodes, &n_waves, job, error) &&
                  lay_out(matrix, rates, nodes, n_waves, job, error) &&
                  fill(matrix, rates, code, nodes, job, error);
  pn_block_free(nodes);
  return made ? g_steal_pointer(&matrix) : NULL;
}

void pn_ellpack_free(PnEllpack *matrix) {
  if (!matrix)
    return;
  pn_block_free(matrix->position);
  g_free(matrix->first);
  pn_block_free(matrix->entry);
  pn_block_free(matrix->weight);
  g_array_unref(matrix->stages);
  g_free(matrix);
}

/* The products. Every form adds the same products in the same order, and none fuses them,
 * so the result does not depend on the processor. */

#define PARTS_PER_CHECK 512

typedef struct {
  const PnEllpack *matrix;
  guint32 begin, end;
  double factor; /* 0 in a sweep */
  const double *diagonal, *x;
  double *y;
} Product;

/* Neighbouring lanes mostly read neighbouring states, so two of them tell nearly all the lines that will be
 * needed. */
static inline void prefetch(const double *x, const guint32 *entry, guint bits) {
  __builtin_prefetch(&x[entry[PN_LOOK_AHEAD] >> bits]);
  __builtin_prefetch(&x[entry[PN_LOOK_AHEAD + PN_LANES / 2] >> bits]);
}

static void multiply_plainly(const Product *product, guint32 begin, guint32 end) {
  const PnEllpack *matrix = product->matrix;
  const double *x = product->x, *weight = matrix->weight;
  const guint bits = matrix->code_bits, mask = (1u << bits) - 1;
  for (gsize slice = begin; slice < end; slice++) {
    double sum[PN_LANES] = {0};
    for (gsize at = matrix->first[slice], stop = matrix->first[slice + 1]; at < stop; at += PN_LANES) {
      const guint32 *entry = &matrix->entry[at];
      prefetch(x, entry, bits);
      if (bits > 0) {
#pragma GCC unroll 8
        for (gsize lane = 0; lane < PN_LANES; lane++)
          sum[lane] += x[entry[lane] >> bits] * weight[entry[lane] & mask];
      } else {
#pragma GCC unroll 8
        for (gsize lane = 0; lane < PN_LANES; lane++)
          sum[lane] += x[entry[lane]] * weight[at + lane];
      }
    }
#pragma GCC unroll 8
    for (gsize lane = 0; lane < PN_LANES; lane++) {
      gsize p = slice * PN_LANES + lane;
      double y = product->factor == 0 ? sum[lane] * product->diagonal[p]
                                      : sum[lane] * product->factor + x[p] * product->diagonal[p];
      product->y[p] = y < PN_NEGLIGIBLE ? 0 : y;
    }
  }
}

#ifdef __x86_64__
/* Up to sixteen weights stay in two registers. Single loads are faster than the gather instruction. */
__attribute__((target("avx512f,bmi2"))) static void multiply_in_vectors(const Product *product, guint32 begin,
                                                                        guint32 end) {
  const PnEllpack *matrix = product->matrix;
  const double *x = product->x;
  const guint bits = matrix->code_bits;
  const __m512d low = _mm512_loadu_pd(matrix->weight), high = _mm512_loadu_pd(matrix->weight + PN_LANES);
  const __m512i mask = _mm512_set1_epi64((1 << matrix->code_bits) - 1);
  for (gsize slice = begin; slice < end; slice++) {
    __m512d sum = _mm512_setzero_pd();
    for (gsize at = matrix->first[slice], stop = matrix->first[slice + 1]; at < stop; at += PN_LANES) {
      const guint32 *e = &matrix->entry[at];
      __m512i codes = _mm512_and_si512(_mm512_cvtepu32_epi64(_mm256_loadu_si256((const __m256i *)e)), mask);
      prefetch(x, e, bits);
      sum += _mm512_setr_pd(x[e[0] >> bits], x[e[1] >> bits], x[e[2] >> bits], x[e[3] >> bits],
                            x[e[4] >> bits], x[e[5] >> bits], x[e[6] >> bits], x[e[7] >> bits]) *
             _mm512_permutex2var_pd(low, codes, high);
    }
    gsize p = slice * PN_LANES;
    __m512d diagonal = _mm512_loadu_pd(&product->diagonal[p]);
    __m512d y =
        product->factor == 0 ? sum * diagonal : sum * product->factor + _mm512_loadu_pd(&x[p]) * diagonal;
    __mmask8 kept = _mm512_cmp_pd_mask(y, _mm512_set1_pd(PN_NEGLIGIBLE), _CMP_NLT_UQ);
    _mm512_storeu_pd(&product->y[p], _mm512_maskz_mov_pd(kept, y));
  }
}
#endif

static void multiply(const Product *product, guint32 begin, guint32 end) {
#ifdef __x86_64__
  guint bits = product->matrix->code_bits;
  if (bits > 0 && bits <= 4 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("bmi2")) {
    multiply_in_vectors(product, begin, end);
    return;
  }
#endif
  multiply_plainly(product, begin, end);
}

static void multiply_part(guint part, guint member, gpointer data) {
  const Product *product = data;
  guint32 begin = product->begin + part * PN_SLICES_PER_PART;
  multiply(product, begin, MIN(begin + PN_SLICES_PER_PART, product->end));
}

gboolean pn_ellpack_sweep(const PnEllpack *matrix, const double *diagonal, double *x, PnTeam *team,
                          PnJob *job, GError **error) {
  Product product = {matrix, 0, 0, 0, diagonal, x, x};
  for (guint i = 0; i < matrix->stages->len; i++) {
    const PnEllpackStage *stage = &g_array_index(matrix->stages, PnEllpackStage, i);
    for (product.begin = stage->begin; product.begin < stage->end; product.begin = product.end) {
      product.end = MIN(product.begin + PARTS_PER_CHECK * PN_SLICES_PER_PART, stage->end);
      if (stage->parallel)
        pn_team_run(team, pn_ellpack_count_parts(product.end - product.begin), multiply_part, &product);
      else
        multiply(&product, product.begin, product.end);
      if (!pn_job_check(job, error))
        return FALSE;
    }
  }
  return TRUE;
}

void pn_ellpack_step(const PnEllpack *matrix, guint32 begin, guint32 end, double factor,
                     const double *diagonal, const double *x, double *y) {
  multiply(&(Product){matrix, begin, end, factor, diagonal, x, y}, begin, end);
}
