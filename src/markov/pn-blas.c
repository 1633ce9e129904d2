#include "markov/pn-blas.h"

#include "base/pn-memory.h"

#include <glib/gi18n.h>
#include <pthread.h>
#include <sched.h>

/* OpenBLAS exports these, but has no header for them. A freed buffer stays mapped for the next caller. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

static cpu_set_t processors;

/* While it is being loaded, OpenBLAS starts a thread with a buffer for each further processor, and under
 * ulimit -v the program then never ends. The environment cannot be changed that early, so until the libraries
 * are loaded the process has one processor. */
static void hide_processors(void) {
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  if (sched_getaffinity(0, sizeof processors, &processors) == 0)
    sched_setaffinity(0, sizeof one, &one);
}

__attribute__((used,
               section(".preinit_array"))) static void (*const before_libraries)(void) = hide_processors;

__attribute__((constructor)) static void after_libraries(void) {
  sched_setaffinity(0, sizeof processors, &processors);
  openblas_set_num_threads(1);
}

gboolean pn_blas_reserve(PnJob *job, GError **error) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static guint n_mapped;
  guint n = job != NULL ? pn_job_get_threads(job) : 1;
  pthread_mutex_lock(&lock);
  gboolean fits = n <= n_mapped || pn_job_reserve_addresses((double)(n - n_mapped) * PN_BLAS_BUFFER_BYTES,
                                                            _("linear algebra"), error);
  /* They are mapped now, before something else takes the room. */
  if (fits && n > n_mapped && pn_memory_get_address_space(&(PnAddressSpace){0})) {
    g_autoptr(GPtrArray) buffers = g_ptr_array_new_with_free_func(blas_memory_free);
    while (buffers->len < n)
      g_ptr_array_add(buffers, blas_memory_alloc(0));
  }
  if (fits)
    n_mapped = MAX(n_mapped, n);
  pthread_mutex_unlock(&lock);
  return fits;
}
