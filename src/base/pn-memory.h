/* Large arrays, and what the machine has room for. */
#pragma once

#include <glib.h>

/* Zeroed memory, on huge pages where the kernel offers them: random access to hundreds of megabytes is
 * otherwise bound by address translation. Ask pn_job_reserve() first, for the whole block: pages take memory
 * only once touched, but address space at once. */
gpointer pn_block_new(gsize bytes);
/* Grows or shrinks without copying. `block` may be NULL. */
gpointer pn_block_resize(gpointer block, gsize bytes);
void pn_block_free(gpointer block);
/* The next size for a growing array: twice as many items, or so few more as a limited address space always
 * has to spare. */
gsize pn_block_grow(gsize n_items);

guint64 pn_memory_get_available(void);
guint64 pn_memory_get_resident(void);
/* What the tightest control group above a process has left, as in a container or a Slurm job. `groups` is the
 * text of /proc/PID/cgroup, and `mounts` is /sys/fs/cgroup. */
guint64 pn_memory_get_group_room(const char *groups, const char *mounts);

/* OpenBLAS maps so much for each thread that is inside it, and touches little of it. */
#define PN_BLAS_BUFFER_BYTES ((guint64)129 << 20)

typedef struct {
  guint64 limit, room;
} PnAddressSpace;

/* The tighter of ulimit -v and -d, or FALSE if neither is set. A signal handler may ask. */
gboolean pn_memory_get_address_space(PnAddressSpace *space);
