#include "app/files/pn-opening.h"

#include "app/document/pn-history.h"
#include "app/files/pn-open-questions.h"
#include "app/files/pn-recent.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"
#include "formats/pn-load.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

/* Marks a document that is one of several nets in its file, which may then be opened again. */
#define ONE_OF_SEVERAL "one-of-several"

/* Reference-counted, since it passes from tasks to dialogs and back. */
typedef struct {
  PnOpenedFunc func;
  gpointer data;
  GFile *file, *second;
  PnDraft *draft;
  PnDocument *first; /* to compare it with */
  PnDocument *reloaded;
  gboolean is_copy; /* it gets no tab */
  gboolean ignores_unknown;
  char *net_name, *stamp;
  PnLoaded *loaded;
  PnDocument *document; /* made by the worker, since that copies the net */
} Opening;

static Opening *opening_new(GFile *file, PnOpenedFunc func, gpointer data) {
  Opening *opening = g_rc_box_new0(Opening);
  opening->file = g_object_ref(file);
  opening->func = func;
  opening->data = data;
  return opening;
}

static void opening_clear(gpointer data) {
  Opening *opening = data;
  g_object_unref(opening->file);
  g_clear_object(&opening->second);
  g_clear_object(&opening->first);
  g_clear_object(&opening->reloaded);
  g_clear_object(&opening->document);
  g_clear_pointer(&opening->draft, pn_draft_free);
  g_clear_pointer(&opening->loaded, pn_loaded_free);
  g_free(opening->net_name);
  g_free(opening->stamp);
}

static void opening_unref(gpointer opening) {
  g_rc_box_release_full(opening, opening_clear);
}

static gboolean has_several(const PnLoaded *loaded) {
  return loaded->net_names && g_strv_length(loaded->net_names) > 1;
}

static gboolean needs_choice(const Opening *opening) {
  return has_several(opening->loaded) && !opening->net_name && !opening->reloaded;
}

static gboolean read_file(gpointer data, PnJob *job, GError **error) {
  Opening *opening = data;
  g_free(opening->stamp);
  opening->stamp = pn_file_dup_stamp(opening->file);
  g_clear_pointer(&opening->loaded, pn_loaded_free);
  PnLoaded *loaded = opening->loaded = pn_load_file(opening->file, opening->net_name, job, error);
  if (loaded && opening->ignores_unknown)
    pn_loaded_ignore_unknown(loaded, job);
  if (!loaded || needs_choice(opening) || loaded->doubtful)
    return loaded != NULL;
  /* Only in a tab can a faulty text be mended. */
  if (loaded->fault && (!loaded->text || opening->is_copy)) {
    g_propagate_error(error, g_steal_pointer(&loaded->fault));
    return FALSE;
  }
  if (loaded->net && !pn_layout_complete(loaded->net, job, error))
    return FALSE;
  if (opening->reloaded)
    return TRUE;
  PnNet *net = g_steal_pointer(&loaded->net);
  PnAlgebra algebra = loaded->dialect == PN_DIALECT_DTSIPBC ? PN_ALGEBRA_DTSIPBC : PN_ALGEBRA_STAFP0;
  opening->document =
      loaded->text ? pn_document_new_algebra(algebra, loaded->text, net) : pn_document_new(net);
  return TRUE;
}

/* The document that opening the file again would only repeat. */
static PnDocument *find_twin(const Opening *opening) {
  PnDocument *document =
      opening->draft || opening->reloaded || opening->is_copy ? NULL : pn_workspace_find(opening->file);
  return document && !g_object_get_data(G_OBJECT(document), ONE_OF_SEVERAL) ? document : NULL;
}

static void start(GtkWidget *widget, Opening *opening);

static void hand_over(GtkWidget *widget, const Opening *opening, PnDocument *document) {
  if (opening->second) {
    Opening *next = opening_new(opening->second, NULL, NULL);
    next->first = g_object_ref(document);
    start(widget, next);
  } else if (opening->first) {
    pn_workspace_compare(widget, opening->first, document);
  } else if (!opening->func) {
    pn_workspace_show(widget, document);
  } else {
    opening->func(widget, document, opening->data);
  }
}

static void set_origin(PnDocument *document, const Opening *opening, const char *const *notes) {
  gboolean is_example = g_file_has_uri_scheme(opening->file, "resource");
  pn_document_set_origin(document, opening->file, !opening->loaded->imported && !is_example, opening->stamp);
  g_signal_emit_by_name(document, "read", opening->loaded->imported, notes);
  pn_dialog_start_beside(opening->file);
  if (!is_example)
    pn_recent_add(opening->file);
}

static void add_document(GtkWidget *widget, const Opening *opening, const char *const *notes) {
  PnLoaded *loaded = opening->loaded;
  PnDocument *document = opening->document;
  g_object_set_data(G_OBJECT(document), ONE_OF_SEVERAL, GINT_TO_POINTER(has_several(loaded)));
  if (!opening->is_copy)
    pn_workspace_add(widget, document);
  if (opening->draft)
    pn_drafts_adopt(pn_workspace_get_drafts(), document, opening->draft);
  else
    set_origin(document, opening, notes);
  hand_over(widget, opening, document);
  if (loaded->imported)
    pn_ask_for_values(widget, document);
}

static void replace_contents(GtkWidget *widget, const Opening *opening, const char *const *notes) {
  PnDocument *document = opening->reloaded;
  PnLoaded *loaded = opening->loaded;
  if (!loaded->text != !pn_document_get_text(document)) {
    pn_dialog_tell(widget, _("Could Not Open the File"),
                   _("The file now holds another kind of model. Close this tab, and open it again."));
    return;
  }
  if (loaded->text) {
    pn_document_set_text(document, loaded->text);
    if (loaded->net)
      pn_document_set_compiled(document, g_steal_pointer(&loaded->net));
  } else {
    pn_net_assign(pn_document_begin(document), loaded->net);
    pn_document_commit(document);
  }
  g_autoptr(PnContents) contents = pn_document_dup_contents(document);
  pn_document_set_saved(document, contents);
  set_origin(document, opening, notes);
}

static void on_net_chosen(GtkWidget *widget, const char *name, gpointer data) {
  Opening *opening = data;
  opening->net_name = g_strdup(name);
  start(widget, g_rc_box_acquire(opening));
}

static void on_unknown_answer(GtkWidget *widget, guint answer, gpointer data) {
  Opening *opening = data;
  opening->ignores_unknown = answer == 1;
  if (opening->ignores_unknown)
    start(widget, g_rc_box_acquire(opening));
}

static void on_read(GtkWidget *widget, gpointer data, const char *const *notes, const GError *error) {
  Opening *opening = data;
  PnDocument *twin = find_twin(opening);
  if (error)
    pn_dialog_tell(widget, _("Could Not Open the File"), error->message);
  else if (opening->loaded->doubtful && !twin && !needs_choice(opening))
    pn_ask_about_unknown(widget, opening->loaded->fault->message, on_unknown_answer,
                         g_rc_box_acquire(opening), opening_unref);
  else if (opening->reloaded)
    replace_contents(widget, opening, notes);
  else if (twin)
    hand_over(widget, opening, twin);
  else if (needs_choice(opening))
    pn_ask_for_net(widget, (const char *const *)opening->loaded->net_names, on_net_chosen,
                   g_rc_box_acquire(opening), opening_unref);
  else
    add_document(widget, opening, notes);
}

/* Takes the reference. */
static void start(GtkWidget *widget, Opening *opening) {
  /* What is read for a tab moves with it. The first view may go meanwhile, so the rest stays with the window.
   */
  GtkWidget *owner = opening->reloaded || opening->func ? widget : GTK_WIDGET(gtk_widget_get_root(widget));
  PnDocument *twin = find_twin(opening);
  if (twin) {
    hand_over(owner, opening, twin);
    opening_unref(opening);
    return;
  }
  g_autofree char *title =
      opening->draft ? g_strdup(opening->draft->title) : pn_file_dup_title(opening->file);
  g_autofree char *doing = g_strdup_printf(_("Opening “%s”"), title);
  pn_task_run(owner, doing, read_file, on_read, opening, opening_unref);
}

void pn_open(GtkWidget *widget, GFile *file, PnOpenedFunc func, gpointer data) {
  start(widget, opening_new(file, func, data));
}

/* Asking a remote file would block. */
static gboolean is_as_on_disk(PnDocument *document) {
  GFile *file = pn_document_get_origin(document);
  g_autofree char *stamp = g_file_is_native(file) ? pn_file_dup_stamp(file) : NULL;
  return !pn_document_get_modified(document) && g_strcmp0(stamp, pn_document_get_stamp(document)) == 0;
}

void pn_open_as_on_disk(GtkWidget *widget, GFile *file, PnDocument *rival, PnOpenedFunc func) {
  Opening *opening = opening_new(file, func, NULL);
  PnDocument *twin = find_twin(opening);
  opening->is_copy = twin && (twin == rival || !is_as_on_disk(twin));
  start(widget, opening);
}

void pn_open_and_show(GtkWidget *widget, GFile *file) {
  pn_open(widget, file, NULL, NULL);
}

void pn_open_and_compare(GtkWidget *widget, GFile *first, GFile *second) {
  Opening *opening = opening_new(first, NULL, NULL);
  opening->second = g_object_ref(second);
  start(widget, opening);
}

void pn_reload(GtkWidget *widget, PnDocument *document) {
  Opening *opening = opening_new(pn_document_get_origin(document), NULL, NULL);
  opening->reloaded = g_object_ref(document);
  opening->is_copy = !pn_workspace_has(document);
  start(widget, opening);
}

void pn_choose_net_file(GtkWidget *widget, PnFileFunc func) {
  g_autofree char *endings = g_strjoinv(" ", (char **)pn_load_get_endings());
  g_autoptr(GArray) types = g_array_new(TRUE, TRUE, sizeof(PnFileType));
  PnFileType type = {_("Petri Nets"), endings};
  do
    g_array_append_val(types, type);
  while (pn_load_get_kind(types->len - 1, &type.title, &type.endings));
  pn_dialog_open(widget, _("Open"), (PnFileType *)types->data, func, NULL, NULL);
}

static void on_file_chosen(GtkWidget *widget, GFile *file, gpointer data) {
  pn_open_and_show(widget, file);
}

void pn_choose_and_show(GtkWidget *widget) {
  pn_choose_net_file(widget, on_file_chosen);
}

GFile *pn_example_get_file(const char *name) {
  g_autoptr(GFile) folder = g_file_new_for_uri("resource://" PN_RESOURCE("examples"));
  return g_file_get_child(folder, name);
}

static void on_drafts_answer(GtkWidget *window, guint answer, gpointer data) {
  const GPtrArray *drafts = data;
  for (guint i = 0; i < drafts->len && answer > 0; i++) {
    const PnDraft *draft = drafts->pdata[i];
    if (answer == 1) {
      pn_draft_discard(draft);
      continue;
    }
    Opening *opening = opening_new(draft->contents, NULL, NULL);
    opening->draft = pn_draft_copy(draft);
    start(window, opening);
  }
}

void pn_offer_drafts(GtkWidget *widget) {
  g_autoptr(GPtrArray) drafts = pn_drafts_find_orphans();
  if (drafts->len == 0)
    return;
  g_autofree const char **titles = g_new0(const char *, drafts->len + 1);
  for (guint i = 0; i < drafts->len; i++)
    titles[i] = ((const PnDraft *)drafts->pdata[i])->title;
  pn_dialog_ask(widget, _("Recover Unsaved Work?"), _("Penstock was closed before these were saved."),
                pn_bullets_new(titles),
                (PnAnswer[]){{_("_Later"), PN_ANSWER_PLAIN},
                             {_("_Discard"), PN_ANSWER_DESTRUCTIVE},
                             {_("_Recover"), PN_ANSWER_SUGGESTED},
                             {NULL}},
                on_drafts_answer, g_ptr_array_ref(drafts), (GDestroyNotify)g_ptr_array_unref);
}
