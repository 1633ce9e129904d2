/* The meters that follow a run from its start until they are decided. */
#pragma once

#include "simulate/rewards/pn-meter.h"

typedef struct PnPassages PnPassages;

/* It borrows its arguments and passes over other meters. */
PnPassages *pn_passages_new(const PnMeter *meters, guint n_meters, const PnSimulator *simulator);
void pn_passages_free(PnPassages *passages);
void pn_passages_reset(PnPassages *passages);

/* Call this on each stretch from the first. `open` says whether some passage is still undecided. */
gboolean pn_passages_enter(PnPassages *passages, gboolean *open, GError **error);
/* Whether going on is sure to decide one soon. */
gboolean pn_passages_want_more(const PnPassages *passages);
/* Writes the values of its own meters among the first `n_meters`, or `again` only those that are NAN. */
void pn_passages_read(const PnPassages *passages, guint n_meters, double time, gboolean again,
                      double *values);

/* For PnMeter.enter: the value is the time at which the condition in `data` first holds, or INFINITY. */
gboolean pn_passage_look_for(PnPassage *passage, GError **error);
