#include "base/pn-memory.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* The header keeps the size, and a mapped block's contents on a cache line. */
#define HEADER 64
#define HUGE_PAGE ((gsize)2 << 20)
/* Version 1 of control groups writes “none” as nearly 2⁶³. */
#define NO_LIMIT ((guint64)1 << 62)

static gboolean is_mapped(gsize bytes) {
  return bytes >= HUGE_PAGE / 2;
}

static gsize mapped_length(gsize bytes) {
  return (bytes + HEADER + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static gsize *header_of(gpointer block) {
  return (gsize *)((char *)block - HEADER);
}

static gpointer finish_block(gpointer base, gsize bytes) {
  if (base == MAP_FAILED)
    g_error("failed to allocate %" G_GSIZE_FORMAT " bytes", bytes); /* as g_malloc() says it */
  if (is_mapped(bytes))
    madvise(base, mapped_length(bytes), MADV_HUGEPAGE);
  *(gsize *)base = bytes;
  return (char *)base + HEADER;
}

gpointer pn_block_new(gsize bytes) {
  if (!is_mapped(bytes))
    return finish_block(g_malloc0(bytes + HEADER), bytes);
  return finish_block(mmap(NULL, mapped_length(bytes), PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0),
                      bytes);
}

gpointer pn_block_resize(gpointer block, gsize bytes) {
  if (block == NULL)
    return pn_block_new(bytes);
  gsize old_bytes = *header_of(block);
#ifndef __SANITIZE_THREAD__ /* which loses track of remapped pages */
  if (is_mapped(old_bytes) && is_mapped(bytes)) {
    if (bytes < old_bytes)
      memset((char *)block + bytes, 0, MIN(old_bytes, mapped_length(bytes) - HEADER) - bytes);
    return finish_block(
        mremap(header_of(block), mapped_length(old_bytes), mapped_length(bytes), MREMAP_MAYMOVE), bytes);
  }
#endif
  gpointer resized = pn_block_new(bytes);
  memcpy(resized, block, MIN(old_bytes, bytes));
  pn_block_free(block);
  return resized;
}

void pn_block_free(gpointer block) {
  if (block == NULL)
    return;
  gsize *header = header_of(block);
  if (is_mapped(*header))
    munmap(header, mapped_length(*header));
  else
    g_free(header);
}

gsize pn_block_grow(gsize n_items) {
  return n_items +
         (n_items > 1 << 16 && pn_memory_get_address_space(&(PnAddressSpace){0}) ? n_items / 16 : n_items);
}

/* The number after the first `key` in a small system file, or 0. */
static guint64 read_figure(const char *path, const char *key) {
  char text[4096];
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return 0;
  ssize_t length = read(file, text, sizeof text - 1);
  close(file);
  text[MAX(length, 0)] = '\0';
  const char *found = strstr(text, key);
  return found != NULL ? g_ascii_strtoull(found + strlen(key), NULL, 10) : 0;
}

/* The two versions of control groups. What a group uses is taken without its page cache, which gives way. */
static const struct {
  const char *mark, *mount, *limit, *used;
} group_limits[] = {
    {"0::", "", "memory.max", "anon "},
    {"0::", "", "memory.high", "anon "},
    {":memory:", "memory", "memory.limit_in_bytes", "total_rss "},
};

guint64 pn_memory_get_group_room(const char *groups, const char *mounts) {
  guint64 room = G_MAXUINT64;
  for (gsize i = 0; i < G_N_ELEMENTS(group_limits); i++) {
    const char *mark = strstr(groups, group_limits[i].mark);
    if (mark == NULL)
      continue;
    g_autofree char *group = g_strdup(mark + strlen(group_limits[i].mark));
    /* Up to the top, which is where a container finds its own group. */
    for (char *end = strchrnul(group, '\n'); end != NULL; end = strrchr(group, '/')) {
      *end = '\0';
      g_autofree char *folder = g_build_filename(mounts, group_limits[i].mount, group, NULL);
      g_autofree char *path = g_build_filename(folder, group_limits[i].limit, NULL);
      g_autofree char *usage = g_build_filename(folder, "memory.stat", NULL);
      guint64 limit = read_figure(path, "");
      if (limit > 0 && limit < NO_LIMIT)
        room = MIN(room, limit - MIN(limit, read_figure(usage, group_limits[i].used)));
    }
  }
  return room;
}

guint64 pn_memory_get_available(void) {
  guint64 available = read_figure("/proc/meminfo", "MemAvailable:") * 1024;
  if (available == 0)
    available = (guint64)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) / 2;
  g_autofree char *groups = NULL;
  if (!g_file_get_contents("/proc/self/cgroup", &groups, NULL, NULL))
    return available;
  guint64 room = pn_memory_get_group_room(groups, "/sys/fs/cgroup");
  return MIN(available, room);
}

guint64 pn_memory_get_resident(void) {
  return read_figure("/proc/self/statm", " ") * sysconf(_SC_PAGESIZE);
}

gboolean pn_memory_get_address_space(PnAddressSpace *space) {
  static const struct {
    int resource;
    const char *key;
  } kinds[] = {{RLIMIT_AS, "VmSize:"}, {RLIMIT_DATA, "VmData:"}};
  *space = (PnAddressSpace){G_MAXUINT64, G_MAXUINT64};
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    struct rlimit limit;
    if (getrlimit(kinds[i].resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
      continue;
    guint64 used = read_figure("/proc/self/status", kinds[i].key) * 1024;
    guint64 room = limit.rlim_cur - MIN(limit.rlim_cur, used);
    if (room < space->room)
      *space = (PnAddressSpace){limit.rlim_cur, room};
  }
  return space->limit != G_MAXUINT64;
}
