/* An observable in a marking. */
#include "base/pn-error.h"
#include "explore/pn-firing.h"
#include "explore/pn-observable-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define STACK_TOKENS 512

/* The highest priority among the able immediate transitions, or 0. As in pn_firing_list_enabled(), an
 * undefined guard matters only at that priority. */
static gboolean find_top_priority(const PnCompiled *net, const gint32 *tokens, guint32 *top, GError **error) {
  guint32 leader = 0;
  gboolean able, defined = TRUE;
  *top = 0;
  for (guint32 t = 0; net->has_immediates && t < net->n_transitions; t++) {
    if (net->transitions[t].priority <= *top)
      continue;
    gboolean known = pn_firing_is_able(net, t, tokens, &able, NULL);
    if (able) {
      *top = net->transitions[t].priority;
      leader = t;
      defined = known;
    }
  }
  return defined || pn_firing_is_able(net, leader, tokens, &able, error);
}

static gboolean ask_enabled(const PnCompiled *net, const GArray *query, guint32 top, const gint32 *tokens,
                            gboolean *enabled, GError **error) {
  *enabled = FALSE;
  for (guint i = 0; i < query->len && !*enabled; i++) {
    guint32 t = g_array_index(query, guint32, i);
    if (net->transitions[t].priority == top && !pn_firing_is_able(net, t, tokens, enabled, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean ask_dead(const PnCompiled *net, guint32 top, const gint32 *tokens, gboolean *dead,
                         GError **error) {
  *dead = top == 0;
  for (guint32 t = 0; t < net->n_transitions && *dead; t++) {
    gboolean able;
    double value = 0;
    if (net->transitions[t].priority > 0)
      continue;
    if (!pn_firing_is_able(net, t, tokens, &able, error) ||
        (able && !pn_firing_get_value(net, t, tokens, &value, error)))
      return FALSE;
    *dead = value == 0;
  }
  return TRUE;
}

/* What the programs read: the tokens, followed by the answers to the queries. */
typedef struct {
  const gint32 *wholes;
  gint32 *heap;
  gint32 stack[STACK_TOKENS];
} Extension;

static gboolean extend(const PnObservable *self, const gint32 *tokens, Extension *extension, GError **error) {
  const PnCompiled *net = self->net;
  extension->heap = NULL;
  extension->wholes = tokens;
  if (self->queries->len == 0)
    return TRUE;

  guint size = net->n_places + self->queries->len;
  gint32 *wholes = extension->stack;
  if (size > STACK_TOKENS)
    wholes = extension->heap = g_new(gint32, size);
  extension->wholes = wholes;
  for (guint p = 0; p < net->n_places; p++)
    wholes[p] = tokens[p];
  guint32 top;
  if (!find_top_priority(net, tokens, &top, error))
    return FALSE;
  for (guint i = 0; i < self->queries->len; i++) {
    const GArray *query = self->queries->pdata[i];
    gboolean answer;
    if (query ? !ask_enabled(net, query, top, tokens, &answer, error)
              : !ask_dead(net, top, tokens, &answer, error))
      return FALSE;
    wholes[net->n_places + i] = answer != FALSE;
  }
  return TRUE;
}

gboolean pn_observable_get_parts(const PnObservable *observable, const gint32 *tokens, double *parts,
                                 GError **error) {
  Extension extension;
  gboolean done = extend(observable, tokens, &extension, error);
  for (guint i = 0; done && i < observable->parts->len; i++)
    parts[i] = pn_program_run(observable->parts->pdata[i], extension.wholes);
  g_free(extension.heap);
  return done;
}

gboolean pn_observable_fail(const PnObservable *observable, const gint32 *tokens, GError **error) {
  g_autofree char *marking = pn_compiled_describe_marking(observable->net, tokens, PN_MARKING_IN_MESSAGE);
  return pn_fail(error, PN_ERROR_NO_ANSWER, _("The measure “%s” is undefined in the marking %s."),
                 observable->measure, marking);
}

static gboolean refuse_level(const PnObservable *self, GError **error) {
  return pn_fail(error, PN_ERROR_NO_ANSWER,
                 _("The measure “%s” reads a fluid level where this analysis cannot. Simulation can."),
                 self->measure);
}

gboolean pn_observable_get_value(const PnObservable *observable, const gint32 *tokens, double *value,
                                 GError **error) {
  if (observable->fluid_places->len > 0)
    return refuse_level(observable, error);
  if (!pn_observable_get_parts(observable, tokens, value, error))
    return FALSE;
  if (isnan(*value))
    return pn_observable_fail(observable, tokens, error);
  if (observable->is_condition)
    *value = *value != 0;
  return TRUE;
}

gboolean pn_observable_get_exact(const PnObservable *observable, const gint32 *tokens, mpq_ptr value,
                                 GError **error) {
  if (observable->fluid_places->len > 0)
    return refuse_level(observable, error);
  Extension extension;
  gboolean done = extend(observable, tokens, &extension, error);
  if (done && !pn_program_run_exact(observable->parts->pdata[0], extension.wholes, NULL, value))
    done = pn_observable_fail(observable, tokens, error);
  g_free(extension.heap);
  if (done && observable->is_condition)
    mpq_set_ui(value, mpq_sgn(value) != 0, 1);
  return done;
}
