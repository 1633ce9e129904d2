#include "app/files/pn-opening.h"

#include "app/document/pn-document-file.h"
#include "app/document/pn-history.h"
#include "app/files/pn-open-questions.h"
#include "app/files/pn-recent.h"
#include "app/pn-dialogs.h"
#include "app/pn-task.h"
#include "app/pn-widgets.h"
#include "app/pn-window.h"
#include "formats/pn-load.h"
#include "render/pn-layout.h"

#include <glib/gi18n.h>

/* Marks a document that is one of several nets in its file, which may then be opened again. */
#define ONE_OF_SEVERAL "one-of-several"

/* Reference-counted, since it passes from tasks to dialogs and back. */
typedef struct {
  GtkWidget *asker; /* weak */
  PnOpenedFunc func;
  gpointer data;
  GFile *file, *second;
  PnDraft *draft;
  PnDocument *reloaded;
  char *net_name, *stamp;
  PnLoaded *loaded;
  PnDocument *document; /* made by the worker, since that copies the net */
} Opening;

static Opening *opening_new(GtkWidget *asker, GFile *file, PnOpenedFunc func, gpointer data) {
  Opening *opening = g_rc_box_new0(Opening);
  g_set_weak_pointer(&opening->asker, asker);
  opening->file = g_object_ref(file);
  opening->func = func;
  opening->data = data;
  return opening;
}

static void opening_clear(gpointer data) {
  Opening *opening = data;
  g_clear_weak_pointer(&opening->asker);
  g_object_unref(opening->file);
  g_clear_object(&opening->second);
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
  if (!loaded || needs_choice(opening))
    return loaded != NULL;
  if (loaded->fault && !loaded->text) {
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
static PnDocument *find_twin(GtkWidget *widget, GFile *file) {
  PnDocument *document = pn_documents_find(widget, file);
  return document && !g_object_get_data(G_OBJECT(document), ONE_OF_SEVERAL) ? document : NULL;
}

static void compare_with(GtkWidget *page, PnDocument *second, gpointer data) {
  pn_page_compare(PN_PAGE(page), second);
  pn_documents_show(page, pn_page_get_document(PN_PAGE(page)));
}

static void hand_over(GtkWidget *window, const Opening *opening, PnDocument *document) {
  if (opening->second)
    pn_documents_open(GTK_WIDGET(pn_window_add_document(PN_WINDOW(window), document)), opening->second,
                      compare_with, NULL);
  else if (!opening->func)
    pn_documents_show(window, document);
  else if (opening->asker && gtk_widget_get_root(opening->asker))
    opening->func(opening->asker, document, opening->data);
}

static void set_origin(PnDocument *document, const Opening *opening) {
  gboolean is_example = g_file_has_uri_scheme(opening->file, "resource");
  pn_document_set_origin(document, opening->file, !opening->loaded->imported && !is_example, opening->stamp);
  pn_dialog_start_beside(opening->file);
  if (!is_example)
    pn_recent_add(opening->file);
}

static void add_tab(GtkWidget *window, const Opening *opening, const char *const *notes) {
  PnLoaded *loaded = opening->loaded;
  PnDocument *document = opening->document;
  g_object_set_data(G_OBJECT(document), ONE_OF_SEVERAL, GINT_TO_POINTER(has_several(loaded)));
  PnPage *page = pn_window_add_document(PN_WINDOW(window), document);
  if (opening->draft) {
    pn_drafts_adopt(pn_window_get_drafts(PN_WINDOW(window)), document, opening->draft);
  } else {
    set_origin(document, opening);
    pn_page_show_notes(page, loaded->imported, notes);
  }
  hand_over(window, opening, document);
  if (loaded->imported)
    pn_ask_for_values(window, document);
}

static void replace_contents(GtkWidget *window, const Opening *opening, const char *const *notes) {
  PnDocument *document = opening->reloaded;
  PnLoaded *loaded = opening->loaded;
  if (!loaded->text != !pn_document_get_text(document)) {
    pn_dialog_tell(window, _("Could Not Open the File"),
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
  set_origin(document, opening);
  GtkWidget *page = opening->asker ? gtk_widget_get_ancestor(opening->asker, PN_TYPE_PAGE) : NULL;
  if (page)
    pn_page_show_notes(PN_PAGE(page), loaded->imported, notes);
}

static void start(GtkWidget *widget, Opening *opening);

static void on_net_chosen(GtkWidget *window, const char *name, gpointer data) {
  Opening *opening = data;
  opening->net_name = g_strdup(name);
  start(window, g_rc_box_acquire(opening));
}

static void on_read(GtkWidget *window, gpointer data, const char *const *notes, const GError *error) {
  Opening *opening = data;
  PnDocument *twin = opening->draft ? NULL : find_twin(window, opening->file);
  if (error)
    pn_dialog_tell(window, _("Could Not Open the File"), error->message);
  else if (opening->reloaded)
    replace_contents(window, opening, notes);
  else if (twin)
    hand_over(window, opening, twin);
  else if (needs_choice(opening))
    pn_ask_for_net(window, (const char *const *)opening->loaded->net_names, on_net_chosen,
                   g_rc_box_acquire(opening), opening_unref);
  else
    add_tab(window, opening, notes);
}

/* Takes the reference. */
static void start(GtkWidget *widget, Opening *opening) {
  GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(widget));
  PnDocument *twin = opening->reloaded || opening->draft ? NULL : find_twin(window, opening->file);
  if (twin) {
    hand_over(window, opening, twin);
    opening_unref(opening);
    return;
  }
  g_autofree char *title =
      opening->draft ? g_strdup(opening->draft->title) : pn_file_dup_title(opening->file);
  g_autofree char *doing = g_strdup_printf(_("Opening “%s”"), title);
  pn_task_run(window, doing, read_file, on_read, opening, opening_unref);
}

void pn_documents_open(GtkWidget *widget, GFile *file, PnOpenedFunc func, gpointer data) {
  start(widget, opening_new(widget, file, func, data));
}

void pn_open_and_show(GtkWidget *widget, GFile *file) {
  pn_documents_open(widget, file, NULL, NULL);
}

void pn_open_and_compare(GtkWidget *widget, GFile *first, GFile *second) {
  Opening *opening = opening_new(widget, first, NULL, NULL);
  opening->second = g_object_ref(second);
  start(widget, opening);
}

void pn_reload(GtkWidget *widget, PnDocument *document) {
  Opening *opening = opening_new(widget, pn_document_get_origin(document), NULL, NULL);
  opening->reloaded = g_object_ref(document);
  start(widget, opening);
}

typedef struct {
  PnOpenedFunc func;
  gpointer data;
} Choice;

static void on_file_chosen(GtkWidget *widget, GFile *file, gpointer data) {
  const Choice *choice = data;
  pn_documents_open(widget, file, choice->func, choice->data);
}

void pn_documents_choose(GtkWidget *widget, PnOpenedFunc func, gpointer data) {
  g_autofree char *endings = g_strjoinv(" ", (char **)pn_load_get_endings());
  pn_dialog_open(widget, _("Open"), (PnFileType[]){{_("Petri Nets"), endings}, {NULL}}, on_file_chosen,
                 g_memdup2(&(Choice){func, data}, sizeof(Choice)), g_free);
}

void pn_choose_and_show(GtkWidget *widget) {
  pn_documents_choose(widget, NULL, NULL);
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
    Opening *opening = opening_new(window, draft->contents, NULL, NULL);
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
