#include "markov/pn-components.h"

#include "base/pn-memory.h"
#include "markov/pn-rates.h"

#include <glib/gi18n.h>

#define MOST_WHOLE_PASSES 20
#define WORDS_PER_CHECK 1024
#define MANY_STATES 1000

/* `open` are the states that are still to be dealt with. */
typedef struct {
  const guint32 *first, *target;
  gsize n_words;
  guint64 *open, *reached;
  gint64 budget;
} Passes;

static inline gboolean has_bit(const guint64 *bits, guint32 index) {
  return bits[index / 64] >> (index % 64) & 1;
}

/* Returns whether the state is dealt with. */
typedef gboolean (*VisitFunc)(Passes *passes, guint32 state);

static gboolean spread(Passes *passes, guint32 state) {
  for (guint32 e = passes->first[state], end = passes->first[state + 1]; e < end; e++) {
    guint32 t = passes->target[e];
    guint64 bit = (guint64)1 << (t % 64);
    passes->open[t / 64] |= bit & ~passes->reached[t / 64];
    passes->reached[t / 64] |= bit;
  }
  return TRUE;
}

static gboolean leads_back(Passes *passes, guint32 state) {
  for (guint32 e = passes->first[state], end = passes->first[state + 1]; e < end; e++)
    if (!has_bit(passes->open, passes->target[e]))
      return TRUE;
  return FALSE;
}

static inline gboolean visit_word(Passes *passes, VisitFunc visit, gsize word, gboolean up) {
  gboolean progress = FALSE;
  for (guint64 tried = 0, left; (left = passes->open[word] & ~tried) != 0; passes->budget--) {
    int bit = up ? __builtin_ctzll(left) : 63 - __builtin_clzll(left);
    tried |= (guint64)1 << bit;
    if (visit(passes, word * 64 + bit)) {
      passes->open[word] &= ~((guint64)1 << bit);
      progress = TRUE;
    }
  }
  return progress;
}

/* Down and up by turns. Returns whether no state stays open. */
static inline gboolean run_passes(Passes *passes, VisitFunc visit, PnJob *job) {
  gboolean progress = TRUE;
  guint64 any_open = 0;
  for (gboolean up = FALSE; progress && passes->budget > 0; up = !up) {
    progress = FALSE;
    for (gsize i = 0; i < passes->n_words; i++) {
      progress |= visit_word(passes, visit, up ? i : passes->n_words - 1 - i, up);
      if (i % WORDS_PER_CHECK == 0 && !pn_job_check(job, NULL))
        return FALSE;
    }
    passes->budget -= (gint64)passes->n_words;
  }
  for (gsize i = 0; i < passes->n_words; i++)
    any_open |= passes->open[i];
  return any_open == 0;
}

/* A short cut to the one large closed class that most chains have. A depth-first search of millions of states
 * waits for memory at every step; passes over the rows in order do not, and a few suffice where states are
 * numbered breadth first. Returns the states that the last one reaches, one bit each, if all of them lead
 * back to it. NULL if they do not, if finding out takes too many passes, or if the job is cancelled. */
static guint64 *guess_closed_class(guint32 n_states, const guint32 *first, const guint32 *target,
                                   PnJob *job) {
  gsize n_words = ((gsize)n_states + 63) / 64;
  guint64 last = (guint64)1 << ((n_states - 1) % 64);
  g_autofree guint64 *open = g_new0(guint64, n_words), *reached = g_new0(guint64, n_words);
  Passes passes = {first, target, n_words, open, reached, (gint64)MOST_WHOLE_PASSES * n_states};
  open[n_words - 1] = reached[n_words - 1] = last;
  if (!run_passes(&passes, spread, job))
    return NULL;
  memcpy(open, reached, n_words * sizeof(guint64));
  open[n_words - 1] &= ~last;
  return run_passes(&passes, leads_back, job) ? g_steal_pointer(&reached) : NULL;
}

typedef struct {
  guint32 state, edge;
} Frame;

/* `rank` is 0 for a new state, counts up from 1 for those under way, and is n − c in finished component c. */
typedef struct {
  guint32 n;
  const guint32 *first, *target;
  guint32 *rank;
  guint8 *lowered; /* it reaches a state that was met earlier */
  Frame *path;
  guint32 *waiting;
  guint32 depth, n_waiting, n_open, n_components;
} Search;

static void enter(Search *search, guint32 state) {
  search->rank[state] = ++search->n_open;
  search->path[search->depth++] = (Frame){state, search->first[state]};
}

static void leave(Search *search, guint32 state) {
  search->depth--;
  if (search->lowered[state]) {
    search->waiting[search->n_waiting++] = state;
    return;
  }
  guint32 mark = search->n - search->n_components++, *rank = search->rank;
  for (; search->n_waiting > 0 && rank[search->waiting[search->n_waiting - 1]] >= rank[state];
       search->n_open--)
    rank[search->waiting[--search->n_waiting]] = mark;
  rank[state] = mark;
  search->n_open--;
}

/* Follows the deepest state's edges until one leads to a new state. */
static void advance(Search *search) {
  Frame *frame = &search->path[search->depth - 1];
  guint32 state = frame->state, least = search->rank[state], end = search->first[state + 1], e = frame->edge;
  for (; e < end && search->rank[search->target[e]] != 0; e++)
    least = MIN(least, search->rank[search->target[e]]);
  if (least < search->rank[state]) {
    search->rank[state] = least;
    search->lowered[state] = TRUE;
  }
  frame->edge = e;
  if (e < end)
    enter(search, search->target[e]);
  else
    leave(search, state);
}

static gboolean search_all(Search *search, PnJob *job, GError **error) {
  g_autofree guint64 *closed =
      search->n >= MANY_STATES ? guess_closed_class(search->n, search->first, search->target, job) : NULL;
  for (guint32 s = 0; closed && s < search->n; s++)
    search->rank[s] = has_bit(closed, s) ? search->n : 0;
  search->n_components = closed != NULL;
  guint64 moves = 0;
  for (guint32 start = 0; start < search->n; start++) {
    if (search->rank[start] == 0)
      enter(search, start);
    for (; search->depth > 0; advance(search))
      if (++moves % PN_STATES_PER_CHECK == 0 &&
          !pn_job_progress(job, (double)moves / (2.0 * search->n), error, _("Finding closed classes")))
        return FALSE;
  }
  return TRUE;
}

guint32 *pn_sort_by_class(guint32 n_states, const guint32 *class_of, guint32 n_classes, guint32 *members) {
  /* Counting two places ahead leaves each class's start where filling moves it into place. */
  guint32 *first = g_new0(guint32, (gsize)n_classes + 2);
  for (guint32 s = 0; s < n_states; s++)
    if (class_of[s] != PN_NO_STATE)
      first[class_of[s] + 2]++;
  for (guint32 k = 2; k <= n_classes; k++)
    first[k] += first[k - 1];
  for (guint32 s = 0; s < n_states; s++)
    if (class_of[s] != PN_NO_STATE)
      members[first[class_of[s] + 1]++] = s;
  return first;
}

static void list_members(PnComponents *components, const Search *search) {
  guint32 count = components->n_components, *of = components->component_of;
  for (guint32 s = 0; s < search->n; s++)
    of[s] = search->n - of[s];
  components->members = pn_block_new((gsize)search->n * sizeof(guint32));
  components->first = pn_sort_by_class(search->n, of, count, components->members);
  components->closed = g_malloc((gsize)count + 1);
  memset(components->closed, TRUE, count);
  for (guint32 s = 0; s < search->n; s++)
    for (guint32 e = search->first[s]; of[s] > 0 && components->closed[of[s]] && e < search->first[s + 1];
         e++)
      components->closed[of[s]] = of[search->target[e]] == of[s];
  for (guint32 c = 0; c < count; c++)
    components->n_closed += components->closed[c];
}

PnComponents *pn_components_find(guint32 n_states, const guint32 *first, const guint32 *target, PnJob *job,
                                 GError **error) {
  if (!pn_solver_reserve(job, 17.0 * n_states, error))
    return NULL;
  gsize n = n_states;
  g_autoptr(PnComponents) components = g_new0(PnComponents, 1);
  components->component_of = pn_block_new(n * sizeof(guint32));
  Search search = {n_states,
                   first,
                   target,
                   components->component_of,
                   pn_block_new(n),
                   pn_block_new(n * sizeof(Frame)),
                   pn_block_new(n * sizeof(guint32))};
  gboolean finished = search_all(&search, job, error);
  pn_block_free(search.lowered);
  pn_block_free(search.path);
  pn_block_free(search.waiting);
  if (!finished)
    return NULL;
  components->n_components = search.n_components;
  list_members(components, &search);
  return g_steal_pointer(&components);
}

void pn_components_free(PnComponents *components) {
  if (!components)
    return;
  pn_block_free(components->component_of);
  pn_block_free(components->members);
  g_free(components->first);
  g_free(components->closed);
  g_free(components);
}
