/* A generator that wraps the net's: it counts the firings in a slot of its own, and stops at a horizon. */
#include "../support/pn-test.h"
#include "explore/pn-net-generator.h"

typedef struct {
  PnGenerator generator;
  PnGenerator *inner;
  gint32 horizon, initial[8];
  char key[32];
} Horizon;

typedef struct {
  PnExpander expander;
  PnExpander *inner;
  const PnPacking *packing;
  gint32 horizon;
} Counting;

static void expand(PnExpander *expander, PnBatch *batch, guint n_states, PnJob *job) {
  Counting *self = (Counting *)expander;
  guint n_words = self->packing->n_words, slot = self->packing->n_slots - 1;
  PnBits bits = self->packing->bits[slot];
  while (batch->n_states < n_states && batch->misfit == NULL && batch->error == NULL) {
    const guint64 *state = batch->states + (gsize)batch->n_states * n_words;
    gint32 count = pn_bits_read(bits, state);
    if (count == self->horizon) {
      batch->flags[batch->n_states] = PN_STATE_DEAD;
      batch->ends[batch->n_states++] = batch->n_edges;
    } else if (count == pn_bits_get_most(bits)) {
      pn_packing_unpack(self->packing, state, batch->misfit = g_new(gint32, slot + 1));
      batch->misfit[slot]++;
    } else {
      guint edge = batch->n_edges;
      self->inner->expand(self->inner, batch, batch->n_states + 1, job);
      for (; edge < batch->n_edges; edge++)
        batch->successors[edge * n_words + bits.word] += (guint64)1 << bits.shift;
    }
  }
}

static void free_counting(PnExpander *expander) {
  Counting *self = (Counting *)expander;
  self->inner->free(self->inner);
  g_free(self);
}

static PnExpander *new_expander(const PnGenerator *generator, const PnPacking *packing) {
  const Horizon *self = (const Horizon *)generator;
  Counting counting = {
      {expand, free_counting}, self->inner->new_expander(self->inner, packing), packing, self->horizon};
  return g_memdup2(&counting, sizeof counting);
}

static void free_horizon(PnGenerator *generator) {
  pn_generator_free(((Horizon *)generator)->inner);
  g_free(generator);
}

static PnSpace *get_space(PnStudy *study, gint32 horizon, PnJob *job) {
  Horizon *self = g_new0(Horizon, 1);
  const PnGenerator *inner = self->inner = pn_net_generator_new(pn_study_get_compiled(study, job, NULL));
  self->horizon = horizon;
  g_snprintf(self->key, sizeof self->key, "%s for %d firings", inner->key, horizon);
  memcpy(self->initial, inner->initial, inner->n_slots * sizeof(gint32));
  self->generator = (PnGenerator){self->key,        inner->net,    inner->n_slots + 1,
                                  self->initial,    self->initial, new_expander,
                                  inner->name_step, NULL,          free_horizon};
  g_autoptr(PnGenerator) generator = &self->generator;
  return pn_study_get_space_of(study, generator, job, NULL);
}

/* After k firings an open queue holds k, k - 2, … tokens. The idle places make the counter outgrow its bits.
 */
static void test_wrapper(void) {
  g_autoptr(PnStudy) study = pn_test_study("param r value=2; place p; place a tokens=1e8; place b tokens=1e8;"
                                           "timed arrive out=p; timed serve rate=r in=p");
  g_autoptr(PnJob) job = pn_job_new(NULL);
  const PnSpace *near = get_space(study, 3, job), *far = get_space(study, 99, job);
  g_assert_cmpuint(pn_space_get_n_states(near), ==, 1 + 1 + 2 + 2);
  g_assert_cmpuint(pn_space_get_n_states(far), ==, 50 * 51);
  g_assert_cmpuint(pn_space_count(far, PN_STATE_DEAD), ==, 50);
  g_assert_true(get_space(study, 3, job) == near);
  g_autofree char *marking = pn_space_describe(near, 1, 1);
  g_assert_cmpstr(marking, ==, "p + …");

  g_autoptr(GError) error = NULL;
  g_assert_null(pn_study_get_space(study, job, &error));
  g_assert_error(error, PN_ERROR, PN_ERROR_UNBOUNDED);

  PnNet *net = pn_net_copy(pn_study_get_net(study));
  g_assert_true(pn_net_set_parameter(net, "r", "3", NULL));
  g_autoptr(PnStudy) variant = pn_study_new_variant(study, net);
  g_assert_true(pn_graph_get_rows(pn_space_get_graph(get_space(variant, 99, job)))->target ==
                pn_graph_get_rows(pn_space_get_graph(far))->target);
}

PN_TEST_CASES {
  g_test_add_func("/generator/wrapper", test_wrapper);
}
