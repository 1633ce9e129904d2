/* A draft is NAME.pnml, NAME.dtsi or NAME.stafp, with a key file of the same name and ".ini" after it. */
#include "app/document/pn-drafts.h"

#include "formats/pn-save.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define DELAY_MS 1000
#define GROUP "Draft"
#define KEYS_ENDING ".ini"

struct PnDrafts {
  char *folder;
  GHashTable *kept;    /* PnDocument to Kept */
  GThreadPool *writer; /* one thread, so that writing and removing keep their order */
  int lock;            /* this and the next belong to the writer */
  gboolean failing;
  GAsyncQueue *failures;
  PnDraftFailedFunc failed;
};

typedef struct {
  PnDrafts *drafts;
  PnDocument *document;
  char *path;
  char *predecessor; /* a recovered draft, which goes once this one stands */
  guint timer;
} Kept;

typedef struct {
  char *path, *predecessor;
  PnContents *contents; /* NULL to remove the draft */
  GKeyFile *keys;
} Order;

static char *find_root(void) {
  return g_build_filename(g_get_user_state_dir(), "penstock", "drafts", NULL);
}

/* The descriptor that holds the folder's lock, or -1. */
static int lock_folder(const char *folder) {
  int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(fd);
    return -1;
  }
  return fd;
}

static void remove_draft(const char *path) {
  g_autofree char *keys = g_strconcat(path, KEYS_ENDING, NULL);
  g_unlink(path);
  g_unlink(keys);
}

static gboolean write_draft(PnDrafts *drafts, const Order *order, GError **error) {
  g_mkdir_with_parents(drafts->folder, 0700);
  if (drafts->lock < 0)
    drafts->lock = lock_folder(drafts->folder);
  g_autofree char *keys = g_strconcat(order->path, KEYS_ENDING, NULL);
  g_autoptr(GFile) file = g_file_new_for_path(order->path);
  g_autoptr(GBytes) bytes = pn_contents_to_bytes(order->contents);
  return g_key_file_save_to_file(order->keys, keys, error) && pn_save_contents(file, bytes, error);
}

static gboolean report_failure(gpointer data) {
  PnDrafts *drafts = data;
  g_autoptr(GError) error = g_async_queue_pop(drafts->failures);
  drafts->failed(error);
  return G_SOURCE_REMOVE;
}

static void carry_out(gpointer task, gpointer data) {
  PnDrafts *drafts = data;
  Order *order = task;
  g_autoptr(GError) error = NULL;
  if (!order->contents) {
    remove_draft(order->path);
  } else if (write_draft(drafts, order, &error)) {
    drafts->failing = FALSE;
  } else if (!drafts->failing) {
    drafts->failing = TRUE;
    g_async_queue_push(drafts->failures, g_error_copy(error));
    g_idle_add(report_failure, drafts);
  }
  if (order->predecessor && !error)
    remove_draft(order->predecessor);
  g_clear_pointer(&order->contents, pn_contents_free);
  g_clear_pointer(&order->keys, g_key_file_unref);
  g_free(order->path);
  g_free(order->predecessor);
  g_free(order);
}

static GKeyFile *describe(PnDocument *document) {
  GKeyFile *keys = g_key_file_new();
  g_key_file_set_string(keys, GROUP, "Title", pn_document_get_title(document));
  if (pn_document_get_origin(document)) {
    g_autofree char *uri = g_file_get_uri(pn_document_get_origin(document));
    g_key_file_set_string(keys, GROUP, "Origin", uri);
    g_key_file_set_boolean(keys, GROUP, "SavesThere", pn_document_get_file(document) != NULL);
  }
  if (pn_document_get_stamp(document))
    g_key_file_set_string(keys, GROUP, "Stamp", pn_document_get_stamp(document));
  return keys;
}

static void place_order(Kept *kept, gboolean wanted) {
  g_clear_handle_id(&kept->timer, g_source_remove);
  Order *order = g_new0(Order, 1);
  order->path = g_strdup(kept->path);
  order->predecessor = g_strdup(kept->predecessor);
  if (wanted) {
    order->contents = pn_document_dup_contents(kept->document);
    order->keys = describe(kept->document);
  }
  g_thread_pool_push(kept->drafts->writer, order, NULL);
}

static gboolean on_due(gpointer data) {
  Kept *kept = data;
  kept->timer = 0;
  place_order(kept, pn_document_get_modified(kept->document));
  return G_SOURCE_REMOVE;
}

static void on_changed(Kept *kept) {
  if (!pn_document_get_modified(kept->document))
    place_order(kept, FALSE);
  else if (kept->timer == 0)
    kept->timer = g_timeout_add(DELAY_MS, on_due, kept);
}

static void kept_free(gpointer data) {
  Kept *kept = data;
  if (kept->timer != 0)
    place_order(kept, TRUE);
  g_signal_handlers_disconnect_by_data(kept->document, kept);
  g_object_unref(kept->document);
  g_free(kept->path);
  g_free(kept->predecessor);
  g_free(kept);
}

PnDrafts *pn_drafts_new(PnDraftFailedFunc failed) {
  g_autofree char *root = find_root();
  g_autofree char *name = g_uuid_string_random();
  PnDrafts *drafts = g_new0(PnDrafts, 1);
  *drafts = (PnDrafts){.folder = g_build_filename(root, name, NULL),
                       .kept = g_hash_table_new_full(NULL, NULL, NULL, kept_free),
                       .writer = g_thread_pool_new(carry_out, drafts, 1, FALSE, NULL),
                       .lock = -1,
                       .failures = g_async_queue_new_full((GDestroyNotify)g_error_free),
                       .failed = failed};
  return drafts;
}

void pn_drafts_free(PnDrafts *drafts) {
  g_hash_table_unref(drafts->kept);
  g_thread_pool_free(drafts->writer, FALSE, TRUE);
  while (g_idle_remove_by_data(drafts))
    continue;
  g_async_queue_unref(drafts->failures);
  g_rmdir(drafts->folder);
  if (drafts->lock >= 0)
    close(drafts->lock);
  g_free(drafts->folder);
  g_free(drafts);
}

void pn_drafts_keep(PnDrafts *drafts, PnDocument *document) {
  g_autofree char *name = g_uuid_string_random();
  Kept *kept = g_new0(Kept, 1);
  kept->drafts = drafts;
  kept->document = g_object_ref(document);
  kept->path = g_strdup_printf("%s/%s.%s", drafts->folder, name, pn_document_get_ending(document));
  g_hash_table_insert(drafts->kept, document, kept);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(on_changed), kept);
  g_signal_connect_swapped(document, "notify", G_CALLBACK(on_changed), kept);
  on_changed(kept);
}

void pn_drafts_forget(PnDrafts *drafts, PnDocument *document, gboolean discard) {
  if (discard)
    place_order(g_hash_table_lookup(drafts->kept, document), FALSE);
  g_hash_table_remove(drafts->kept, document);
}

void pn_drafts_adopt(PnDrafts *drafts, PnDocument *document, const PnDraft *draft) {
  pn_document_set_saved(document, NULL);
  pn_document_set_origin(document, draft->origin, draft->saves_there, draft->stamp);
  Kept *kept = g_hash_table_lookup(drafts->kept, document);
  kept->predecessor = g_file_get_path(draft->contents);
  place_order(kept, TRUE);
}

PnDraft *pn_draft_copy(const PnDraft *draft) {
  PnDraft copy = {g_strdup(draft->title), g_object_ref(draft->contents),
                  draft->origin ? g_object_ref(draft->origin) : NULL, draft->saves_there,
                  g_strdup(draft->stamp)};
  return g_memdup2(&copy, sizeof copy);
}

void pn_draft_free(PnDraft *draft) {
  g_free(draft->title);
  g_object_unref(draft->contents);
  g_clear_object(&draft->origin);
  g_free(draft->stamp);
  g_free(draft);
}

void pn_draft_discard(const PnDraft *draft) {
  remove_draft(g_file_peek_path(draft->contents));
}

static void read_orphan(const char *keys_path, GPtrArray *orphans) {
  g_autofree char *path = g_strndup(keys_path, strlen(keys_path) - strlen(KEYS_ENDING));
  if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
    g_unlink(keys_path);
    return;
  }
  g_autoptr(GKeyFile) keys = g_key_file_new();
  g_key_file_load_from_file(keys, keys_path, G_KEY_FILE_NONE, NULL);
  g_autofree char *uri = g_key_file_get_string(keys, GROUP, "Origin", NULL);
  PnDraft draft = {g_key_file_get_string(keys, GROUP, "Title", NULL), g_file_new_for_path(path),
                   uri ? g_file_new_for_uri(uri) : NULL,
                   g_key_file_get_boolean(keys, GROUP, "SavesThere", NULL),
                   g_key_file_get_string(keys, GROUP, "Stamp", NULL)};
  if (!draft.title)
    draft.title = pn_file_dup_title(draft.contents);
  g_ptr_array_add(orphans, g_memdup2(&draft, sizeof draft));
}

GPtrArray *pn_drafts_find_orphans(void) {
  GPtrArray *orphans = g_ptr_array_new_with_free_func((GDestroyNotify)pn_draft_free);
  g_autofree char *root = find_root();
  g_autoptr(GDir) runs = g_dir_open(root, 0, NULL);
  for (const char *run; runs && (run = g_dir_read_name(runs));) {
    g_autofree char *folder = g_build_filename(root, run, NULL);
    int lock = lock_folder(folder);
    if (lock < 0)
      continue;
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));) {
      g_autofree char *path = g_build_filename(folder, name, NULL);
      if (g_str_has_suffix(name, KEYS_ENDING))
        read_orphan(path, orphans);
    }
    g_rmdir(folder);
    close(lock);
  }
  return orphans;
}
