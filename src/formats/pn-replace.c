/* The new contents go to a draft, which takes on the file's owner and attributes and is renamed over it. That
 * cannot keep hard links or another user's ownership, and needs a writable folder; there the finished draft
 * is copied into the file, while a copy of the old contents stands by. g_file_replace() makes much the same
 * choice, but then truncates the file before the first new byte is known, and drops extended attributes. */
#include "formats/pn-replace.h"

#include "base/pn-error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <linux/limits.h>
#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#define MOST_LINKS 40

typedef struct {
  GOutputStream *stream; /* stays open for a device or a remote file, which get no draft */
  char *path;            /* past any symbolic links */
  gboolean existed, in_place;
  int draft;
  char *draft_name; /* NULL while it has none */
  char *old_name;   /* holds the old contents until all files are replaced */
} Replacement;

/* Held while files are put in place, and over the list of drafts that have names. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static GSList *named_drafts;

static gboolean fail_with_errno(GError **error) {
  int code = errno;
  g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(code), g_strerror(code));
  return FALSE;
}

/* Unlike realpath(), this also follows a link to a file that is yet to be made. */
static char *follow_links(const char *start) {
  char *path = g_strdup(start);
  for (int i = 0; i < MOST_LINKS; i++) {
    g_autofree char *target = g_file_read_link(path, NULL), *folder = g_path_get_dirname(path);
    if (target == NULL)
      break;
    g_free(path);
    path = g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
  }
  return path;
}

static char *name_beside(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path), *unique = g_uuid_string_random();
  return g_strdup_printf("%s/.penstock-%.13s", folder, unique);
}

static char *locate_draft(const Replacement *self) {
  return self->draft_name != NULL ? g_strdup(self->draft_name)
                                  : g_strdup_printf("/proc/self/fd/%d", self->draft);
}

/* Without a name where the file system allows, so that not even SIGKILL leaves it behind. */
static gboolean open_draft(Replacement *self, const char *beside, mode_t mode) {
  g_autofree char *folder = g_path_get_dirname(beside);
  if (g_access("/proc/self/fd", X_OK) == 0 &&
      (self->draft = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode)) >= 0)
    return TRUE;
  g_autofree char *name = name_beside(beside);
  pthread_mutex_lock(&lock);
  self->draft = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
  if (self->draft >= 0) {
    self->draft_name = g_steal_pointer(&name);
    named_drafts = g_slist_prepend(named_drafts, self->draft_name);
  }
  pthread_mutex_unlock(&lock);
  return self->draft >= 0;
}

/* Access control lists and security labels are among these. */
static gboolean copy_extended_attributes(const char *path, int draft) {
  g_autofree char *names = g_malloc(XATTR_LIST_MAX), *value = g_malloc(XATTR_SIZE_MAX);
  fremovexattr(draft, "system.posix_acl_access"); /* inherited from the folder */
  ssize_t length = listxattr(path, names, XATTR_LIST_MAX);
  if (length < 0)
    return errno == ENOTSUP;
  for (const char *name = names; name < names + length; name += strlen(name) + 1) {
    ssize_t size = getxattr(path, name, value, XATTR_SIZE_MAX);
    /* A file system that is mounted with one label refuses to set even that. */
    if (size < 0 || (fsetxattr(draft, name, value, size, 0) != 0 && errno != ENOTSUP))
      return FALSE;
  }
  return TRUE;
}

static gboolean copy_attributes(const char *path, int draft) {
  struct stat old, now;
  return stat(path, &old) == 0 && fstat(draft, &now) == 0 &&
         ((now.st_uid == old.st_uid && now.st_gid == old.st_gid) ||
          fchown(draft, old.st_uid, old.st_gid) == 0) &&
         copy_extended_attributes(path, draft) &&
         (fchmod(draft, old.st_mode & 07777) == 0 || now.st_mode == old.st_mode);
}

static gboolean reach_disk(int descriptor) {
  return fsync(descriptor) == 0 || errno == EINVAL;
}

static gboolean fill(Replacement *self, GFileOutputStream *opened, const PnFileWriter *writer,
                     GError **error) {
  self->stream = G_OUTPUT_STREAM(opened);
  return opened != NULL && writer->func(self->stream, writer->data, error);
}

/* Does all that is slow or likely to fail, and leaves the file alone. A new file takes after `model`. */
static gboolean prepare(Replacement *self, const PnFileWriter *writer, const char *model, GError **error) {
  GFile *file = writer->file;
  if (!g_file_is_native(file))
    return fill(self, g_file_replace(file, NULL, FALSE, G_FILE_CREATE_NONE, NULL, error), writer, error);
  struct stat old;
  self->existed = stat(g_file_peek_path(file), &old) == 0;
  if (self->existed ? euidaccess(g_file_peek_path(file), W_OK) != 0 : errno != ENOENT)
    return fail_with_errno(error);
  if (self->existed && S_ISDIR(old.st_mode)) {
    errno = EISDIR;
    return fail_with_errno(error);
  }
  if (self->existed && !S_ISREG(old.st_mode))
    return fill(self, g_file_append_to(file, G_FILE_CREATE_NONE, NULL, error), writer, error);

  self->path = follow_links(g_file_peek_path(file));
  if (self->existed)
    model = self->path;
  if (!open_draft(self, self->path, model != NULL ? 0600 : 0666)) {
    g_autofree char *elsewhere = g_build_filename(g_get_tmp_dir(), "draft", NULL);
    self->in_place = self->existed && (errno == EACCES || errno == EPERM || errno == EROFS);
    if (!self->in_place || !open_draft(self, elsewhere, 0600))
      return fail_with_errno(error);
  }
  g_autofree char *location = locate_draft(self);
  g_autoptr(GFile) draft = g_file_new_for_path(location);
  if (!fill(self, g_file_append_to(draft, G_FILE_CREATE_NONE, NULL, error), writer, error) ||
      !g_output_stream_close(self->stream, NULL, error))
    return FALSE;
  self->in_place |= self->existed && old.st_nlink > 1;
  if (!self->in_place && model != NULL && !copy_attributes(model, self->draft))
    self->in_place = self->existed;
  return reach_disk(self->draft) || fail_with_errno(error);
}

/* Truncates last, so that the room of the old contents is still there to put them back. */
static gboolean copy_contents(int from, int to) {
  char buffer[1 << 16];
  off_t at = 0;
  for (ssize_t size; (size = pread(from, buffer, sizeof buffer, at)) != 0; at += size)
    if (size < 0 || (size = pwrite(to, buffer, size, at)) < 0)
      return FALSE;
  return ftruncate(to, at) == 0 && reach_disk(to);
}

/* A child does it, and so finishes even if this process is killed. If the child fails, doing it again here
 * tells why. */
static gboolean overwrite(int from, int to) {
  pid_t child = fork();
  if (child == 0) {
    setsid();
    _exit(!copy_contents(from, to));
  }
  int status;
  return (child > 0 && TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) == child && status == 0) ||
         copy_contents(from, to);
}

/* Under a name that the user will find after a power cut. */
static gboolean keep_old_contents(Replacement *self, int file) {
  g_autofree char *beside = g_path_get_dirname(self->path), *name = g_path_get_basename(self->path);
  g_autofree char *state = g_build_filename(g_get_user_state_dir(), "penstock", NULL);
  const char *folders[] = {beside, state, g_get_tmp_dir()};
  for (gsize i = 0; i < G_N_ELEMENTS(folders) && self->old_name == NULL; i++) {
    g_autofree char *path = g_strdup_printf("%s/%.200s.old-XXXXXX", folders[i], name);
    g_mkdir_with_parents(folders[i], 0700);
    int copy = g_mkstemp_full(path, O_WRONLY | O_CLOEXEC, 0600);
    if (copy < 0)
      continue;
    if (copy_contents(file, copy))
      self->old_name = g_steal_pointer(&path);
    else
      g_unlink(path);
    close(copy);
  }
  return self->old_name != NULL;
}

static gboolean write_in_place(Replacement *self, GError **error) {
  int file = open(self->path, O_RDWR | O_CLOEXEC);
  if (file < 0)
    return fail_with_errno(error);
  gboolean ok = (keep_old_contents(self, file) && overwrite(self->draft, file)) || fail_with_errno(error);
  close(file);
  return ok;
}

static gboolean rename_draft(Replacement *self, gboolean revocably) {
  g_autofree char *location = locate_draft(self), *old_name = name_beside(self->path);
  if (self->draft_name == NULL) {
    self->draft_name = name_beside(self->path);
    if (linkat(AT_FDCWD, location, AT_FDCWD, self->draft_name, AT_SYMLINK_FOLLOW) != 0)
      return FALSE;
  }
  gboolean kept = revocably && link(self->path, old_name) == 0;
  gboolean renamed = g_rename(self->draft_name, self->path) == 0;
  if (kept && renamed)
    self->old_name = g_steal_pointer(&old_name);
  else if (kept)
    g_unlink(old_name);
  return renamed;
}

static gboolean commit(Replacement *self, gboolean revocably, GError **error) {
  if (self->path == NULL)
    return g_output_stream_close(self->stream, NULL, error);
  if (!self->in_place && rename_draft(self, revocably))
    return TRUE;
  /* A file that is mounted by itself, as into a container, cannot be renamed over. */
  self->in_place = self->existed;
  return self->in_place ? write_in_place(self, error) : fail_with_errno(error);
}

static gboolean copy_back(const Replacement *self) {
  int old = open(self->old_name, O_RDONLY | O_CLOEXEC), file = open(self->path, O_WRONLY | O_CLOEXEC);
  gboolean ok = old >= 0 && file >= 0 && overwrite(old, file);
  if (old >= 0)
    close(old);
  if (file >= 0)
    close(file);
  return ok;
}

static void roll_back(Replacement *self, GError *fault) {
  if (self->draft >= 0 && !self->existed)
    g_unlink(self->path);
  if (self->old_name == NULL ||
      (self->in_place ? copy_back(self) : g_rename(self->old_name, self->path) == 0))
    return;
  g_autofree char *reason = fault->message, *name = g_filename_display_name(self->old_name);
  fault->message = g_strdup_printf(_("%s. The old contents are in “%s”."), reason, name);
  g_clear_pointer(&self->old_name, g_free);
}

static void clear(Replacement *self) {
  /* A cancelled close keeps g_file_replace() from putting half a file in place. */
  g_autoptr(GCancellable) cancelled = g_cancellable_new();
  g_cancellable_cancel(cancelled);
  if (self->stream != NULL)
    g_output_stream_close(self->stream, cancelled, NULL);
  g_clear_object(&self->stream);
  if (self->draft >= 0)
    close(self->draft);
  if (self->draft_name != NULL)
    g_unlink(self->draft_name);
  if (self->old_name != NULL)
    g_unlink(self->old_name);
  named_drafts = g_slist_remove(named_drafts, self->draft_name);
  g_free(self->draft_name);
  g_free(self->old_name);
  g_free(self->path);
}

static gboolean replace(const PnFileWriter *writers, guint n, const char *model, GError **error) {
  g_autofree Replacement *all = g_new(Replacement, n);
  for (guint i = 0; i < n; i++)
    all[i] = (Replacement){.draft = -1};
  g_autoptr(GError) fault = NULL;
  guint ready = 0, done = 0;
  while (ready < n && prepare(&all[ready], &writers[ready], model, &fault))
    ready++;

  pthread_mutex_lock(&lock);
  while (ready == n && done < n && commit(&all[done], done + 1 < n, &fault))
    done++;
  if (ready == n && done < n)
    for (guint i = done + 1; i-- > 0;)
      roll_back(&all[i], fault);
  for (guint i = 0; i < n; i++)
    clear(&all[i]);
  pthread_mutex_unlock(&lock);

  if (done == n)
    return TRUE;
  if (fault->domain == PN_ERROR) {
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
  }
  g_autofree char *name = g_file_get_parse_name(writers[ready < n ? ready : done].file);
  return pn_fail(error, PN_ERROR_INPUT, _("Cannot write “%s”: %s"), name, fault->message);
}

gboolean pn_save_together(const PnFileWriter *writers, guint n_writers, GError **error) {
  return replace(writers, n_writers, NULL, error);
}

gboolean pn_save_stream(GFile *file, PnWriteFunc func, gconstpointer data, GError **error) {
  return pn_save_together(&(PnFileWriter){file, func, data}, 1, error);
}

static gboolean write_bytes(GOutputStream *stream, gconstpointer data, GError **error) {
  gsize size;
  gconstpointer bytes = g_bytes_get_data((GBytes *)data, &size);
  return size == 0 || g_output_stream_write_all(stream, bytes, size, NULL, NULL, error);
}

gboolean pn_save_contents(GFile *file, GBytes *contents, GError **error) {
  return pn_save_stream(file, write_bytes, contents, error);
}

static gboolean write_copy(GOutputStream *stream, gconstpointer file, GError **error) {
  g_autoptr(GInputStream) source = G_INPUT_STREAM(g_file_read((GFile *)file, NULL, error));
  return source != NULL &&
         g_output_stream_splice(stream, source, G_OUTPUT_STREAM_SPLICE_NONE, NULL, error) >= 0;
}

gboolean pn_save_backup(GFile *file, GError **error) {
  const char *path = g_file_peek_path(file);
  g_autofree char *name = g_strconcat(path, "~", NULL);
  struct stat status;
  /* After a second run the earlier backup is the only copy of the original. */
  for (guint number = 1; lstat(name, &status) == 0; number++) {
    g_autofree char *numbered = g_strdup_printf("%s.~%u~", path, number);
    if (lstat(numbered, &status) != 0 && g_rename(name, numbered) != 0) {
      g_autofree char *shown = g_filename_display_name(numbered);
      return pn_fail(error, PN_ERROR_INPUT, _("Cannot write “%s”: %s"), shown, g_strerror(errno));
    }
  }
  g_autoptr(GFile) backup = g_file_new_for_path(name);
  return replace(&(PnFileWriter){backup, write_copy, file}, 1, path, error);
}

void pn_save_shut_down(void) {
  pthread_mutex_lock(&lock);
  for (const GSList *draft = named_drafts; draft != NULL; draft = draft->next)
    g_unlink(draft->data);
}

gboolean pn_file_is_same(GFile *a, GFile *b) {
  struct stat first, second;
  return g_file_is_native(a) && g_file_is_native(b) && stat(g_file_peek_path(a), &first) == 0 &&
         stat(g_file_peek_path(b), &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}
