#include "markov/views/pn-view-closure.h"

#include <glib/gi18n.h>

#define RESERVE_STEP ((gsize)32 << 20)

typedef struct {
  guint32 state, edge;
} Visit;

struct PnClosure {
  const PnGraph *graph;
  const PnRows *rows;
  PnEdgeLabelFunc func;
  gconstpointer data;
  PnJob *job;
  PnExactRow **solved;
  guint8 *needed;    /* a hidden edge leads here from another state, so the row is kept */
  guint32 *position; /* on `open`, plus 1 */
  guint32 *low;
  GArray *open, *path;
  PnExactRow *scratch;
  guint32 dead, loop;
  gsize unreserved;
};

static gboolean is_hidden(const PnClosure *closure, guint32 state, guint32 edge) {
  return closure->func(closure->rows, state, edge, closure->data) == PN_HIDDEN;
}

PnClosure *pn_closure_new(const PnGraph *graph, PnEdgeLabelFunc func, gconstpointer data, PnJob *job,
                          GError **error) {
  const PnRows *rows = pn_graph_get_rows(graph);
  if (!pn_job_reserve(job, 33.0 * rows->n_states, _("the view"), error))
    return NULL;
  g_autoptr(PnClosure) closure = g_new(PnClosure, 1);
  *closure = (PnClosure){
      .graph = graph,
      .rows = rows,
      .func = func,
      .data = data,
      .job = job,
      .solved = g_new0(PnExactRow *, rows->n_states),
      .needed = g_new0(guint8, rows->n_states),
      .position = g_new0(guint32, rows->n_states),
      .low = g_new0(guint32, rows->n_states),
      .open = g_array_new(FALSE, FALSE, sizeof(guint32)),
      .path = g_array_new(FALSE, FALSE, sizeof(Visit)),
      .scratch = pn_exact_row_new(),
      .dead = PN_NO_STATE,
      .loop = PN_NO_STATE,
  };
  for (guint32 s = 0; s < rows->n_states; s++) {
    if (!pn_job_check(job, error))
      return NULL;
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++)
      if (rows->target[e] != s && is_hidden(closure, s, e))
        closure->needed[rows->target[e]] = TRUE;
  }
  return g_steal_pointer(&closure);
}

void pn_closure_free(PnClosure *closure) {
  for (guint32 s = 0; s < closure->rows->n_states; s++)
    if (closure->solved[s] != closure->scratch)
      pn_exact_row_free(closure->solved[s]);
  g_free(closure->solved);
  g_free(closure->needed);
  g_free(closure->position);
  g_free(closure->low);
  g_array_unref(closure->open);
  g_array_unref(closure->path);
  pn_exact_row_free(closure->scratch);
  g_free(closure);
}

static gboolean account(PnClosure *closure, const PnExactRow *row, GError **error) {
  if (row != closure->scratch)
    closure->unreserved += pn_exact_row_measure(row);
  if (closure->unreserved < RESERVE_STEP)
    return pn_job_check(closure->job, error);
  closure->unreserved = 0;
  return pn_job_reserve(closure->job, 2.0 * RESERVE_STEP, _("the view"), error);
}

/* The unknowns, the rows of the component's own states, are entries labelled PN_HIDDEN whose target is a
 * position on `open`. They sort last. */
static PnExactRow *write_equation(PnClosure *closure, guint32 state) {
  const PnRows *rows = closure->rows;
  PnExactRow *row = closure->needed[state] ? pn_exact_row_new() : closure->scratch;
  row->n = 0;
  for (guint32 e = rows->first[state]; e < rows->first[state + 1]; e++) {
    guint32 label = closure->func(rows, state, e, closure->data), target = rows->target[e];
    mpq_srcptr weight = pn_graph_get_exact_weight(closure->graph, pn_rows_event(rows, e));
    if (label != PN_HIDDEN)
      pn_exact_row_add(row, label, target, weight, NULL);
    else if (closure->position[target])
      pn_exact_row_add(row, PN_HIDDEN, closure->position[target] - 1, weight, NULL);
    else
      pn_exact_row_add_all(row, closure->solved[target], weight);
  }
  pn_exact_row_combine(row);
  return row;
}

static PnRowEntry *find_last_unknown(const PnExactRow *row) {
  return row->n > 0 && row->items[row->n - 1].label == PN_HIDDEN ? &row->items[row->n - 1] : NULL;
}

/* Replaces the unknowns from position `least` up by their rows, each of which holds only lower ones. */
static gboolean substitute(PnClosure *closure, PnExactRow *row, guint32 least, GError **error) {
  g_auto(PnRational) factor = pn_rational_zero();
  for (PnRowEntry *last; (last = find_last_unknown(row)) && last->target >= least;) {
    const PnExactRow *known = closure->solved[g_array_index(closure->open, guint32, last->target)];
    mpq_swap(&factor, &last->weight);
    row->n--;
    pn_exact_row_add_all(row, known, &factor);
    pn_exact_row_combine(row);
    if (!pn_job_check(closure->job, error))
      return FALSE;
  }
  return account(closure, row, error);
}

/* Divides by the probability of not coming back. FALSE if that is 0. */
static gboolean remove_loop(PnExactRow *row, guint32 position) {
  PnRowEntry *last = find_last_unknown(row);
  if (!last || last->target != position)
    return TRUE;
  row->n--;
  mpz_sub(mpq_numref(&last->weight), mpq_denref(&last->weight), mpq_numref(&last->weight));
  if (mpq_sgn(&last->weight) == 0)
    return FALSE;
  pn_exact_row_divide(row, &last->weight);
  return TRUE;
}

static void record_loss(PnClosure *closure, guint32 state) {
  if (closure->rows->flags[state] & PN_STATE_DEAD)
    closure->dead = MIN(closure->dead, state);
  else if (closure->loop == PN_NO_STATE)
    closure->loop = state;
}

/* Solves the component that fills `open` from `base` up. */
static gboolean eliminate(PnClosure *closure, guint32 base, GError **error) {
  const guint32 *states = (const guint32 *)closure->open->data;
  guint32 end = closure->open->len;
  for (guint32 i = end; i-- > base;) {
    PnExactRow *row = closure->solved[states[i]] = write_equation(closure, states[i]);
    if (!substitute(closure, row, i + 1, error))
      return FALSE;
    if (!remove_loop(row, i))
      record_loss(closure, states[base]);
  }
  for (guint32 i = base + 1; i < end; i++)
    if (!substitute(closure, closure->solved[states[i]], base, error))
      return FALSE;
  for (guint32 i = base; i < end; i++)
    closure->position[states[i]] = 0;
  g_array_set_size(closure->open, base);
  return TRUE;
}

static void enter(PnClosure *closure, guint32 state) {
  Visit visit = {state, closure->rows->first[state]};
  g_array_append_val(closure->open, state);
  g_array_append_val(closure->path, visit);
  closure->position[state] = closure->low[state] = closure->open->len;
}

const PnExactRow *pn_closure_solve(PnClosure *closure, guint32 state, GError **error) {
  if (!closure->solved[state] || !closure->needed[state])
    enter(closure, state);
  while (closure->path->len > 0) {
    Visit *visit = &g_array_index(closure->path, Visit, closure->path->len - 1);
    guint32 s = visit->state;
    if (visit->edge == closure->rows->first[s + 1]) {
      g_array_set_size(closure->path, closure->path->len - 1);
      if (closure->low[s] == closure->position[s] && !eliminate(closure, closure->position[s] - 1, error))
        return NULL;
      continue;
    }
    guint32 target = closure->rows->target[visit->edge];
    gboolean hidden = is_hidden(closure, s, visit->edge);
    if (hidden && !closure->position[target] && !closure->solved[target]) {
      enter(closure, target); /* this edge is looked at again on the way back */
      continue;
    }
    if (hidden && closure->position[target])
      closure->low[s] = MIN(closure->low[s], closure->low[target]);
    visit->edge++;
  }
  return closure->solved[state];
}

guint32 pn_closure_get_loop(const PnClosure *closure) {
  return closure->loop;
}

guint32 pn_closure_get_dead(const PnClosure *closure) {
  return closure->dead;
}
