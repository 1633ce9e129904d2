/* The first passage of a process from its start to a set of states, which is absorption (pn-absorption.h)
 * once they are never left. Whether the passage is sure or impossible is read from the graph, so those
 * answers are exact in any arithmetic. */
#pragma once

#include "markov/pn-accuracy.h"
#include "markov/pn-process.h"

/* `goal` marks `n_marks` states. `accuracy` is added to. */
gboolean pn_first_passage_find_chance(const PnProcess *process, const guint8 *goal, guint32 n_marks,
                                      PnScalar chance, PnAccuracy *accuracy, PnJob *job, GError **error);
/* `time` is set only if the passage is `sure`; otherwise the mean is infinite. */
gboolean pn_first_passage_find_time(const PnProcess *process, const guint8 *goal, guint32 n_marks,
                                    PnScalar time, gboolean *sure, PnAccuracy *accuracy, PnJob *job,
                                    GError **error);
