#include "simulate/rewards/pn-passage-terms.h"

#include "simulate/rewards/pn-stretch-reward.h"

#include <math.h>

typedef struct {
  const PnTerm *term;
  guint index;
  gboolean decided;
  double value; /* the time at which the condition first holds, or the change so far */
} Passage;

struct PnPassages {
  const PnSimulator *simulator;
  const PnStretch *stretch;
  guint64 firings;
  guint n;
  Passage *items;
};

gboolean pn_term_is_passage(const PnTerm *term) {
  return term->kind == PN_TERM_TIME_UNTIL || term->kind == PN_TERM_REACHED ||
         term->kind == PN_TERM_FLUID_CHANGE;
}

PnPassages *pn_passages_new(const PnTerm *const *terms, guint n_terms, const PnSimulator *simulator) {
  PnPassages *self = g_new0(PnPassages, 1);
  *self = (PnPassages){simulator, pn_simulator_get_stretch(simulator), 0, 0, g_new(Passage, n_terms)};
  for (guint i = 0; i < n_terms; i++)
    if (pn_term_is_passage(terms[i]))
      self->items[self->n++] = (Passage){terms[i], i};
  return self;
}

void pn_passages_free(PnPassages *passages) {
  g_free(passages->items);
  g_free(passages);
}

void pn_passages_reset(PnPassages *passages) {
  passages->firings = 0;
  for (guint i = 0; i < passages->n; i++) {
    passages->items[i].decided = FALSE;
    passages->items[i].value = 0;
  }
}

/* The ticks of a dead marking go on, but change nothing. */
static gboolean is_final(const PnStretch *stretch) {
  return stretch->dead && (stretch->fires || isinf(stretch->next));
}

static void add_change(const PnPassages *self, Passage *passage) {
  const PnStretch *stretch = self->stretch;
  double drift = stretch->vanishing ? 0 : stretch->drifts[passage->term->fluid_place];
  if (drift != 0)
    passage->value += drift * stretch->span;
  passage->decided = is_final(stretch) || (stretch->fires && self->firings == passage->term->n_firings);
}

static gboolean look_for(const PnPassages *self, Passage *passage, GError **error) {
  double at;
  if (!pn_stretch_reward_find(passage->term->observable, self->simulator, &at, error))
    return FALSE;
  passage->value = self->stretch->time + at;
  passage->decided = isfinite(at) || is_final(self->stretch);
  return TRUE;
}

gboolean pn_passages_enter(PnPassages *passages, gboolean *open, GError **error) {
  passages->firings += passages->stretch->fired.n;
  *open = FALSE;
  for (guint i = 0; i < passages->n; i++) {
    Passage *passage = &passages->items[i];
    if (passage->decided)
      continue;
    if (passage->term->kind == PN_TERM_FLUID_CHANGE)
      add_change(passages, passage);
    else if (!look_for(passages, passage, error))
      return FALSE;
    *open |= !passage->decided;
  }
  return TRUE;
}

gboolean pn_passages_want_more(const PnPassages *passages) {
  for (guint i = 0; i < passages->n; i++)
    if (!passages->items[i].decided &&
        (passages->stretch->dead || passages->items[i].term->kind == PN_TERM_FLUID_CHANGE))
      return TRUE;
  return FALSE;
}

void pn_passages_read(const PnPassages *passages, guint n_terms, double time, double *values) {
  for (guint i = 0; i < passages->n && passages->items[i].index < n_terms; i++) {
    const Passage *passage = &passages->items[i];
    double *value = &values[passage->index];
    if (passage->term->kind != PN_TERM_REACHED)
      *value = passage->decided ? passage->value : NAN;
    else if (passage->decided || isfinite(time))
      *value = isfinite(passage->value) && passage->value <= time;
    else
      *value = NAN;
  }
}
