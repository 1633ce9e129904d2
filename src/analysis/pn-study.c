#include "analysis/pn-study.h"

#include "explore/pn-net-generator.h"

#include <pthread.h>
#include <time.h>

/* How often one who waits for an item looks whether the job was cancelled. */
#define POLL_NANOSECONDS 20000000L

typedef struct {
  gpointer value; /* NULL while it is being made */
  GDestroyNotify destroy;
  GStrv notes; /* made with it, and repeated to all who use it */
} Item;

/* The locks are POSIX ones because the thread sanitizer cannot see inside GLib's. */
struct PnStudy {
  PnNet *net;
  GHashTable *models; /* by key, its spaces or else those of the study that it varies */
  pthread_mutex_t lock;
  pthread_cond_t made;
  GHashTable *items;
  GPtrArray *in_order; /* an item may borrow from earlier ones, so they go in reverse */
};

PnStudy *pn_study_new(PnNet *net) {
  PnStudy *study = g_atomic_rc_box_new0(PnStudy);
  study->net = net;
  study->items = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  study->models = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)pn_space_unref);
  study->in_order = g_ptr_array_new();
  pthread_mutex_init(&study->lock, NULL);
  pthread_cond_init(&study->made, NULL);
  return study;
}

PnStudy *pn_study_new_variant(PnStudy *study, PnNet *net) {
  PnStudy *variant = pn_study_new(net);
  pthread_mutex_lock(&study->lock);
  GHashTableIter iter;
  gpointer key, space;
  for (g_hash_table_iter_init(&iter, study->models); g_hash_table_iter_next(&iter, &key, &space);)
    g_hash_table_insert(variant->models, g_strdup(key), pn_space_ref(space));
  pthread_mutex_unlock(&study->lock);
  return variant;
}

PnStudy *pn_study_ref(PnStudy *study) {
  return g_atomic_rc_box_acquire(study);
}

static void study_clear(gpointer data) {
  PnStudy *study = data;
  pthread_mutex_lock(&study->lock);
  for (guint i = study->in_order->len; i-- > 0;) {
    Item *item = study->in_order->pdata[i];
    if (item->destroy != NULL)
      item->destroy(item->value);
    g_strfreev(item->notes);
  }
  pthread_mutex_unlock(&study->lock);
  g_ptr_array_unref(study->in_order);
  g_hash_table_unref(study->items);
  g_hash_table_unref(study->models);
  pn_net_free(study->net);
  pthread_mutex_destroy(&study->lock);
  pthread_cond_destroy(&study->made);
}

void pn_study_unref(PnStudy *study) {
  if (study != NULL)
    g_atomic_rc_box_release_full(study, study_clear);
}

const PnNet *pn_study_get_net(const PnStudy *study) {
  return study->net;
}

static void wait_a_little(PnStudy *study) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += POLL_NANOSECONDS;
  until.tv_sec += until.tv_nsec / 1000000000L;
  until.tv_nsec %= 1000000000L;
  pthread_cond_timedwait(&study->made, &study->lock, &until);
}

/* The finished item, or a new one that the caller must make. NULL if cancelled. */
static Item *claim(PnStudy *study, const char *key, PnJob *job, GError **error) {
  pthread_mutex_lock(&study->lock);
  Item *item;
  while ((item = g_hash_table_lookup(study->items, key)) != NULL && item->value == NULL) {
    if (!pn_job_check(job, error)) {
      pthread_mutex_unlock(&study->lock);
      return NULL;
    }
    wait_a_little(study);
  }
  if (item == NULL)
    g_hash_table_insert(study->items, g_strdup(key), item = g_new0(Item, 1));
  pthread_mutex_unlock(&study->lock);
  return item;
}

gpointer pn_study_remember(PnStudy *study, const char *key, PnStudyMakeFunc make, gconstpointer data,
                           GDestroyNotify destroy, PnJob *job, GError **error) {
  /* Every analysis comes by here. */
  if (pn_net_get_doubt(study->net) != NULL)
    pn_job_note(job, "%s", pn_net_get_doubt(study->net));
  Item *item = claim(study, key, job, error);
  if (item == NULL)
    return NULL;
  if (item->value != NULL) {
    for (GStrv note = item->notes; *note != NULL; note++)
      pn_job_note(job, "%s", *note);
    return item->value;
  }

  guint earlier_notes = pn_job_count_notes(job);
  gpointer value = make(study, data, job, error);
  pthread_mutex_lock(&study->lock);
  if (value != NULL) {
    *item = (Item){value, destroy, pn_job_copy_notes(job, earlier_notes)};
    g_ptr_array_add(study->in_order, item);
  } else {
    g_hash_table_remove(study->items, key);
  }
  pthread_cond_broadcast(&study->made);
  pthread_mutex_unlock(&study->lock);
  return value;
}

static gpointer compile(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  return (gpointer)pn_compiled_new(study->net, error);
}

const PnCompiled *pn_study_get_compiled(PnStudy *study, PnJob *job, GError **error) {
  return pn_study_remember(study, "compiled", compile, NULL, (GDestroyNotify)pn_compiled_unref, job, error);
}

static gpointer generate(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  PnGenerator *generator = (PnGenerator *)data;
  pthread_mutex_lock(&study->lock);
  PnSpace *model = g_hash_table_lookup(study->models, generator->key);
  pthread_mutex_unlock(&study->lock);
  PnSpace *space = pn_space_generate(generator, model, job, error);
  pthread_mutex_lock(&study->lock);
  if (space != NULL)
    g_hash_table_insert(study->models, g_strdup(generator->key), pn_space_ref(space));
  pthread_mutex_unlock(&study->lock);
  return space;
}

PnSpace *pn_study_get_space_of(PnStudy *study, PnGenerator *generator, PnJob *job, GError **error) {
  g_autofree char *key = g_strconcat("space of ", generator->key, NULL);
  return pn_study_remember(study, key, generate, generator, (GDestroyNotify)pn_space_unref, job, error);
}

static gpointer explore(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  g_autoptr(PnGenerator) generator = net != NULL ? pn_net_generator_new(net) : NULL;
  return net != NULL ? pn_study_get_space_of(study, generator, job, error) : NULL;
}

PnSpace *pn_study_get_space(PnStudy *study, PnJob *job, GError **error) {
  return pn_study_remember(study, "space", explore, NULL, NULL, job, error);
}
