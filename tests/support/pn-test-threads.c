/* Shows the thread sanitizer how GLib orders threads. GLib is not built with it and locks with futexes, so
 * every handover through a lock, a task, a pool or a last reference would be reported as a race. These
 * functions take the place of GLib's, call them, and declare the order that they guarantee. */
#include <gio/gio.h>

#ifdef __SANITIZE_THREAD__

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

/* Looking a function up is slow, and locks are taken all the time. */
static struct {
  void (*lock)(GMutex *mutex);
  gboolean (*trylock)(GMutex *mutex);
  void (*unlock)(GMutex *mutex);
} mutexes;

static void find_mutexes(void) {
  if (mutexes.lock != NULL)
    return;
  mutexes.trylock = REAL(g_mutex_trylock);
  mutexes.unlock = REAL(g_mutex_unlock);
  mutexes.lock = REAL(g_mutex_lock);
}

void g_mutex_lock(GMutex *mutex) {
  find_mutexes();
  mutexes.lock(mutex);
  __tsan_acquire(mutex);
}

gboolean g_mutex_trylock(GMutex *mutex) {
  find_mutexes();
  gboolean locked = mutexes.trylock(mutex);
  if (locked)
    __tsan_acquire(mutex);
  return locked;
}

void g_mutex_unlock(GMutex *mutex) {
  __tsan_release(mutex);
  mutexes.unlock(mutex);
}

void g_cond_wait(GCond *condition, GMutex *mutex) {
  __tsan_release(mutex);
  REAL(g_cond_wait)(condition, mutex);
  __tsan_acquire(mutex);
}

void(g_once_init_leave)(volatile void *location, gsize result) {
  __tsan_release((void *)location);
  REAL(g_once_init_leave)(location, result);
}

gboolean g_atomic_ref_count_dec(gatomicrefcount *count) {
  __tsan_release((void *)count);
  gboolean last = REAL(g_atomic_ref_count_dec)(count);
  if (last)
    __tsan_acquire((void *)count);
  return last;
}

static _Thread_local GDestroyNotify box_clear;

static void clear_box(gpointer box) {
  __tsan_acquire(box);
  box_clear(box);
}

void g_atomic_rc_box_release_full(gpointer box, GDestroyNotify clear) {
  __tsan_release(box);
  box_clear = clear;
  REAL(g_atomic_rc_box_release_full)(box, clear != NULL ? clear_box : NULL);
}

static void run_task(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  __tsan_acquire(task);
  ((GTaskThreadFunc)g_object_get_data(G_OBJECT(task), "pn-work"))(task, source, data, cancellable);
  __tsan_release(task);
}

void g_task_run_in_thread(GTask *task, GTaskThreadFunc work) {
  g_object_set_data(G_OBJECT(task), "pn-work", work);
  __tsan_release(task);
  REAL(g_task_run_in_thread)(task, run_task);
}

static void end_task(GObject *source, GAsyncResult *task, gpointer data) {
  __tsan_acquire(task);
  ((GAsyncReadyCallback)g_object_get_data(G_OBJECT(task), "pn-done"))(source, task, data);
}

GTask *g_task_new(gpointer source, GCancellable *cancellable, GAsyncReadyCallback done, gpointer data) {
  GTask *task = REAL(g_task_new)(source, cancellable, done != NULL ? end_task : NULL, data);
  g_object_set_data(G_OBJECT(task), "pn-done", done);
  return task;
}

typedef struct {
  GFunc work;
  gpointer data;
} Pool;

static void run_item(gpointer item, gpointer data) {
  __tsan_acquire(data);
  ((Pool *)data)->work(item, ((Pool *)data)->data);
  __tsan_release(data);
}

GThreadPool *g_thread_pool_new(GFunc work, gpointer data, int most, gboolean exclusive, GError **error) {
  return REAL(g_thread_pool_new)(run_item, g_memdup2(&(Pool){work, data}, sizeof(Pool)), most, exclusive,
                                 error);
}

gboolean g_thread_pool_push(GThreadPool *pool, gpointer item, GError **error) {
  __tsan_release(pool->user_data);
  return REAL(g_thread_pool_push)(pool, item, error);
}

void g_thread_pool_free(GThreadPool *pool, gboolean immediate, gboolean wait) {
  gpointer data = pool->user_data;
  REAL(g_thread_pool_free)(pool, immediate, wait);
  if (wait)
    __tsan_acquire(data);
}

#endif
