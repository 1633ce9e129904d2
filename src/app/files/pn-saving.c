#include "app/files/pn-saving.h"

#include "app/document/pn-document-file.h"
#include "app/document/pn-workspace.h"
#include "app/fields/pn-field-entry.h"
#include "app/files/pn-recent.h"
#include "app/widgets/pn-dialogs.h"
#include "app/workers/pn-task.h"
#include "base/pn-path.h"
#include "formats/pn-save.h"

#include <glib/gi18n.h>

#define RETRY_MS 50

/* Reference-counted, since it passes from dialogs to tasks and back. */
typedef struct {
  GtkWidget *page; /* weak */
  PnDocument *document;
  PnSavedFunc then;
  GFile *file;
  char *stamp; /* what the file must still be, or NULL; afterwards what it is */
  PnContents *contents;
  gboolean conflict;
} Saving;

static void saving_clear(gpointer data) {
  Saving *saving = data;
  g_clear_weak_pointer(&saving->page);
  g_object_unref(saving->document);
  g_clear_object(&saving->file);
  g_clear_pointer(&saving->contents, pn_contents_free);
  g_free(saving->stamp);
}

static void saving_unref(gpointer saving) {
  g_rc_box_release_full(saving, saving_clear);
}

static gboolean write_file(gpointer data, PnJob *job, GError **error) {
  Saving *saving = data;
  g_autofree char *expected = g_steal_pointer(&saving->stamp);
  g_autofree char *found = pn_file_dup_stamp(saving->file);
  saving->conflict = expected && found && !g_str_equal(expected, found);
  if (saving->conflict)
    return TRUE;
  g_autoptr(GBytes) bytes = pn_contents_to_bytes(saving->contents);
  if (!pn_save_contents(saving->file, bytes, error))
    return FALSE;
  saving->stamp = pn_file_dup_stamp(saving->file);
  return TRUE;
}

static gboolean start(gpointer data);
static void ask_for_file(Saving *saving);

static void on_answer(GtkWidget *page, guint answer, gpointer saving) {
  if (answer == 1)
    ask_for_file(saving);
  else if (answer == 2)
    start(saving);
}

static void offer_another_file(GtkWidget *page, Saving *saving, const char *reason) {
  pn_dialog_ask(page, _("Could Not Save"), reason, NULL,
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("Save _As…"), PN_ANSWER_SUGGESTED}, {NULL}},
                on_answer, g_rc_box_acquire(saving), saving_unref);
}

static void on_written(GtkWidget *page, gpointer data, const char *const *notes, const GError *error) {
  Saving *saving = data;
  pn_document_set_saving(saving->document, FALSE);
  if (error) {
    offer_another_file(page, saving, error->message);
  } else if (saving->conflict) {
    pn_dialog_ask(page, _("Replace File?"), _("Another program has changed this file."), NULL,
                  (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN},
                               {_("Save _As…"), PN_ANSWER_PLAIN},
                               {_("_Replace"), PN_ANSWER_DESTRUCTIVE},
                               {NULL}},
                  on_answer, g_rc_box_acquire(saving), saving_unref);
  } else {
    pn_document_set_saved(saving->document, saving->contents);
    pn_document_set_origin(saving->document, saving->file, TRUE, saving->stamp);
    pn_recent_add(saving->file);
    if (saving->then)
      saving->then(page);
  }
}

/* Waits for an earlier save of the document, so that the later contents win. */
static gboolean start(gpointer data) {
  Saving *saving = data;
  if (!saving->page)
    return G_SOURCE_REMOVE;
  if (pn_document_get_saving(saving->document)) {
    g_timeout_add_full(G_PRIORITY_DEFAULT, RETRY_MS, start, g_rc_box_acquire(saving), saving_unref);
    return G_SOURCE_REMOVE;
  }
  if (!saving->file) {
    saving->file = g_object_ref(pn_document_get_origin(saving->document));
    saving->stamp = g_strdup(pn_document_get_stamp(saving->document));
  }
  g_clear_pointer(&saving->contents, pn_contents_free);
  saving->contents = pn_document_dup_contents(saving->document);
  pn_document_set_saving(saving->document, TRUE);
  pn_task_run(saving->page, NULL, write_file, on_written, g_rc_box_acquire(saving), saving_unref);
  return G_SOURCE_REMOVE;
}

static void on_file_chosen(GtkWidget *page, GFile *file, gpointer data) {
  Saving *saving = data;
  PnDocument *owner = pn_workspace_find(file);
  g_set_object(&saving->file, file);
  if (owner && !pn_document_get_file(owner))
    offer_another_file(page, saving, _("That file was imported, and stays as it is. Choose another name."));
  else
    start(saving);
}

static void ask_for_file(Saving *saving) {
  PnDocument *document = saving->document;
  const char *ending = pn_document_get_ending(document);
  g_autofree char *stem = pn_document_dup_stem(document);
  GFile *origin = pn_document_get_origin(document);
  /* The name offered for an import is never its own. */
  gboolean taken = origin && !pn_document_get_file(document) && g_file_is_native(origin) &&
                   pn_path_has_ending(pn_document_get_title(document), ending);
  g_autofree char *name = g_strconcat(stem, taken ? "-penstock" : "", NULL);
  pn_dialog_start_beside(origin);
  pn_dialog_save(saving->page, _("Save As"), name, (PnFileType[]){{_("Petri Nets"), ending}, {NULL}},
                 on_file_chosen, g_rc_box_acquire(saving), saving_unref);
}

void pn_save(GtkWidget *page, PnDocument *document, gboolean ask, PnSavedFunc then) {
  pn_fields_commit(page);
  Saving *saving = g_rc_box_new0(Saving);
  g_set_weak_pointer(&saving->page, page);
  saving->document = g_object_ref(document);
  saving->then = then;
  if (ask || !pn_document_get_file(saving->document))
    ask_for_file(saving);
  else
    start(saving);
  saving_unref(saving);
}
