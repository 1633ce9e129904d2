#include "markov/elimination/pn-ordering.h"

#include <glib/gi18n.h>
#include <pthread.h>
#include <suitesparse/amd.h>

#define FEW_STATES 12     /* any order will do */
#define QUICK_EDGES 50000 /* AMD returns before a user could mind */
#define NARROW 2500
#define SMALL 100000
#define MOST_EDGES 500000000

/* AMD cannot be interrupted. A large task therefore runs on a thread of its own, with its own copy of the
 * graph, and a cancelled job leaves it behind. */
typedef struct {
  int n, *first, *target, *order, status;
  double info[AMD_INFO];
  pthread_mutex_t lock;
  pthread_cond_t finished;
  gboolean done, abandoned;
} Task;

static void task_free(Task *task) {
  g_free(task->first);
  g_free(task->target);
  g_free(task->order);
  pthread_mutex_destroy(&task->lock);
  pthread_cond_destroy(&task->finished);
  g_free(task);
}

static void *run_task(void *data) {
  Task *task = data;
  task->status = amd_order(task->n, task->first, task->target, task->order, NULL, task->info);
  pthread_mutex_lock(&task->lock);
  gboolean abandoned = task->abandoned;
  task->done = TRUE;
  pthread_cond_signal(&task->finished);
  pthread_mutex_unlock(&task->lock);
  if (abandoned)
    task_free(task);
  return NULL;
}

/* On failure the task is no longer the caller's. */
static gboolean finish_task(Task *task, PnJob *job, GError **error) {
  pthread_t thread;
  if (task->first[task->n] <= QUICK_EDGES || pthread_create(&thread, NULL, run_task, task) != 0) {
    run_task(task);
    return TRUE;
  }
  pthread_mutex_lock(&task->lock);
  while (!task->done && pn_job_progress(job, -1, error, _("Ordering the states"))) {
    gint64 until = g_get_real_time() + G_USEC_PER_SEC / 50;
    struct timespec deadline = {until / G_USEC_PER_SEC, until % G_USEC_PER_SEC * 1000};
    pthread_cond_timedwait(&task->finished, &task->lock, &deadline);
  }
  gboolean done = task->done;
  task->abandoned = !done;
  pthread_mutex_unlock(&task->lock);
  if (done)
    pthread_join(thread, NULL);
  else
    pthread_detach(thread);
  return done;
}

PnOrdering *pn_ordering_new(guint32 n, const guint32 *first, const guint32 *target, PnJob *job,
                            GError **error) {
  g_autoptr(PnOrdering) ordering = g_new0(PnOrdering, 1);
  if (n <= FEW_STATES) {
    *ordering = (PnOrdering){g_new(guint32, n + 1), n * n / 2.0, n * n * n / 3.0};
    for (guint32 k = 0; k < n; k++)
      ordering->state[k] = n - 1 - k;
    return g_steal_pointer(&ordering);
  }
  if (first[n] > MOST_EDGES || n > MOST_EDGES / 4) {
    pn_fail_too_many_edges(error);
    return NULL;
  }
  if (!pn_solver_reserve(job, 18.0 * first[n] + 52.0 * n, error))
    return NULL;
  Task *task = g_new0(Task, 1);
  task->n = (int)n;
  task->first = g_memdup2(first, ((gsize)n + 1) * sizeof(int));
  task->target = g_new(int, (gsize)first[n] + 1);
  memcpy(task->target, target, first[n] * sizeof(int));
  task->order = g_new(int, n);
  pthread_mutex_init(&task->lock, NULL);
  pthread_cond_init(&task->finished, NULL);
  if (!finish_task(task, job, error))
    return NULL;
  gboolean ordered = task->status >= AMD_OK;
  *ordering = (PnOrdering){(guint32 *)g_steal_pointer(&task->order), task->info[AMD_LNZ],
                           task->info[AMD_NMULTSUBS_LU]};
  task_free(task);
  if (!ordered) {
    pn_fail_too_many_edges(error);
    return NULL;
  }
  return g_steal_pointer(&ordering);
}

void pn_ordering_free(PnOrdering *ordering) {
  if (!ordering)
    return;
  g_free(ordering->state);
  g_free(ordering);
}

guint32 *pn_ordering_invert(const guint32 *state, guint32 n) {
  guint32 *turn = g_new(guint32, (gsize)n + 1);
  for (guint32 k = 0; k < n; k++)
    turn[state[k]] = k;
  return turn;
}

/* The width is the longest queue of a breadth-first search that numbered the states so. It is the size of a
 * separator, and elimination costs about its cube. */
gboolean pn_ordering_is_promising(const PnRates *rates) {
  guint32 furthest = 0;
  for (guint32 s = 0; s < rates->n; s++) {
    for (guint32 e = rates->first[s]; e < rates->first[s + 1]; e++)
      furthest = MAX(furthest, rates->target[e]);
    if (furthest > s + NARROW)
      return FALSE;
  }
  return TRUE;
}

gboolean pn_ordering_is_affordable(const PnRates *rates) {
  return rates->n <= SMALL || pn_ordering_is_promising(rates);
}
