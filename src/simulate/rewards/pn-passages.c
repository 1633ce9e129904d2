#include "simulate/rewards/pn-passages.h"

#include "simulate/rewards/pn-stretch-reward.h"

#include <math.h>

struct PnPassages {
  const PnMeter *meters;
  const PnStretch *stretch;
  guint64 firings;
  guint n;
  PnPassage *items;
};

PnPassages *pn_passages_new(const PnMeter *meters, guint n_meters, const PnSimulator *simulator) {
  PnPassages *self = g_new0(PnPassages, 1);
  *self = (PnPassages){meters, pn_simulator_get_stretch(simulator), 0, 0, g_new(PnPassage, n_meters)};
  for (guint i = 0; i < n_meters; i++)
    if (meters[i].enter)
      self->items[self->n++] = (PnPassage){&meters[i], simulator, self->stretch};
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

gboolean pn_passages_enter(PnPassages *passages, gboolean *open, GError **error) {
  const PnStretch *stretch = passages->stretch;
  passages->firings += stretch->fired.n;
  *open = FALSE;
  for (guint i = 0; i < passages->n; i++) {
    PnPassage *passage = &passages->items[i];
    if (passage->decided)
      continue;
    if (!passage->meter->enter(passage, error))
      return FALSE;
    /* The ticks of a dead marking go on, but change nothing. */
    if ((stretch->dead && (stretch->fires || isinf(stretch->next))) ||
        (passage->meter->n_markings > 0 && stretch->fires &&
         passages->firings + 1 >= passage->meter->n_markings))
      passage->decided = TRUE;
    *open |= !passage->decided;
  }
  return TRUE;
}

gboolean pn_passages_want_more(const PnPassages *passages) {
  for (guint i = 0; i < passages->n; i++)
    if (!passages->items[i].decided && (passages->stretch->dead || passages->items[i].meter->n_markings > 0))
      return TRUE;
  return FALSE;
}

void pn_passages_read(const PnPassages *passages, guint n_meters, double time, gboolean again,
                      double *values) {
  for (guint i = 0; i < passages->n && passages->items[i].meter < passages->meters + n_meters; i++) {
    const PnPassage *passage = &passages->items[i];
    double *value = &values[passage->meter - passages->meters];
    if (!again || isnan(*value))
      *value = passage->meter->read ? passage->meter->read(passage, time)
               : passage->decided   ? passage->value
                                    : NAN;
  }
}

gboolean pn_passage_look_for(PnPassage *passage, GError **error) {
  double at;
  if (!pn_stretch_reward_find(passage->meter->data, passage->simulator, &at, error))
    return FALSE;
  passage->value = passage->stretch->time + at;
  passage->decided = isfinite(at);
  return TRUE;
}
