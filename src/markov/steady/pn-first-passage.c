#include "markov/steady/pn-first-passage.h"

#include "markov/steady/pn-absorption.h"

#include <glib/gi18n.h>

#define TOLERATED_DOUBT 1e-9 /* as a share of the answer */

typedef struct {
  PnProcess *stopped;
  PnComponents *components;
  PnScalars *mass, *sum;
  PnAbsorptionDoubt doubt;
  gboolean may_hit, may_miss;
} Passage;

static void passage_clear(Passage *passage) {
  pn_process_free(passage->stopped);
  pn_components_free(passage->components);
  pn_scalars_free(passage->mass);
  pn_scalars_free(passage->sum);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Passage, passage_clear)

static gboolean survey(Passage *passage, const PnProcess *process, const guint8 *goal, guint32 n_marks,
                       PnJob *job, GError **error) {
  if (!(passage->stopped = pn_process_stop(process, goal, n_marks, job, error)))
    return FALSE;
  const PnRates *rates = passage->stopped->rates;
  const PnComponents *components = passage->components =
      pn_components_find(rates->n, rates->first, rates->target, job, error);
  if (!components)
    return FALSE;
  g_autofree guint8 *reached = g_new0(guint8, components->n_components);
  reached[components->component_of[0]] = TRUE;
  for (guint32 i = rates->n; i-- > 0;) {
    guint32 s = components->members[i], c = components->component_of[s];
    for (guint32 e = rates->first[s]; reached[c] && e < rates->first[s + 1]; e++)
      reached[components->component_of[rates->target[e]]] = TRUE;
    if (reached[c] && components->closed[c])
      *(s < n_marks && goal[s] ? &passage->may_hit : &passage->may_miss) = TRUE;
  }
  return TRUE;
}

static gboolean follow(Passage *passage, PnAccuracy *accuracy, PnJob *job, GError **error) {
  const PnRates *rates = passage->stopped->rates;
  PnArithmetic wide = pn_arithmetic_widen(rates->weight->arithmetic);
  if (!pn_scalars_reserve(wide, rates->n, job, error))
    return FALSE;
  passage->mass = pn_scalars_new(wide, rates->n);
  passage->sum = pn_scalars_new(wide, 1);
  pn_scalar_set_whole(pn_at(passage->mass, 0), 1);
  return pn_absorption_solve(rates, passage->components, passage->mass, &passage->doubt, accuracy, job,
                             error);
}

static gboolean answer(const Passage *passage, double doubt, PnScalar value, PnJob *job, GError **error) {
  if (!pn_scalar_narrow(value, pn_at(passage->sum, 0), error))
    return FALSE;
  if (doubt > TOLERATED_DOUBT * pn_scalar_to_double(value) + 1e10 * PN_LEAST_WEIGHT) {
    g_autofree char *size = pn_double_to_text(doubt, 1);
    pn_job_note(job,
                _("A first passage rests on markings that are too unlikely for this method: it may be off by "
                  "about %s."),
                size);
  }
  return TRUE;
}

gboolean pn_first_passage_find_chance(const PnProcess *process, const guint8 *goal, guint32 n_marks,
                                      PnScalar chance, PnAccuracy *accuracy, PnJob *job, GError **error) {
  g_auto(Passage) passage = {0};
  if (!survey(&passage, process, goal, n_marks, job, error))
    return FALSE;
  pn_scalar_set_whole(chance, !passage.may_miss);
  if (!passage.may_hit || !passage.may_miss)
    return TRUE;
  if (!follow(&passage, accuracy, job, error))
    return FALSE;
  for (guint32 s = 0; s < n_marks; s++)
    if (goal[s])
      pn_scalar_add(pn_at(passage.sum, 0), pn_at(passage.mass, s));
  return answer(&passage, passage.doubt.chance, chance, job, error);
}

gboolean pn_first_passage_find_time(const PnProcess *process, const guint8 *goal, guint32 n_marks,
                                    PnScalar time, gboolean *sure, PnAccuracy *accuracy, PnJob *job,
                                    GError **error) {
  g_auto(Passage) passage = {0};
  if (!survey(&passage, process, goal, n_marks, job, error))
    return FALSE;
  *sure = !passage.may_miss;
  if (!*sure)
    return TRUE;
  if (!follow(&passage, accuracy, job, error))
    return FALSE;
  const PnComponents *components = passage.components;
  for (guint32 s = 0; s < process->rates->n; s++)
    if (!components->closed[components->component_of[s]] && !pn_process_is_instant(process, s))
      pn_scalar_add(pn_at(passage.sum, 0), pn_at(passage.mass, s));
  return answer(&passage, passage.doubt.time, time, job, error);
}
