#include "app/document/pn-workspace.h"

#include "formats/pn-replace.h"

static struct {
  const PnWorkspaceShell *shell;
  GListStore *documents;
  PnDrafts *drafts;
} workspace;

void pn_workspace_open(const PnWorkspaceShell *shell) {
  workspace.shell = shell;
  workspace.drafts = pn_drafts_new(shell->tell_draft_failure);
}

void pn_workspace_close(void) {
  g_clear_pointer(&workspace.drafts, pn_drafts_free);
  g_list_store_remove_all(G_LIST_STORE(pn_workspace_get_documents()));
}

GListModel *pn_workspace_get_documents(void) {
  if (!workspace.documents)
    workspace.documents = g_list_store_new(PN_TYPE_DOCUMENT);
  return G_LIST_MODEL(workspace.documents);
}

gboolean pn_workspace_has(PnDocument *document) {
  return g_list_store_find(G_LIST_STORE(pn_workspace_get_documents()), document, NULL);
}

PnDocument *pn_workspace_find(GFile *file) {
  for (guint i = 0; i < g_list_model_get_n_items(pn_workspace_get_documents()); i++) {
    g_autoptr(PnDocument) document = g_list_model_get_item(pn_workspace_get_documents(), i);
    GFile *origin = pn_document_get_origin(document);
    if (origin && (g_file_equal(origin, file) || pn_file_is_same(origin, file)))
      return document;
  }
  return NULL;
}

PnDrafts *pn_workspace_get_drafts(void) {
  return workspace.drafts;
}

static gboolean have_same_title(gconstpointer a, gconstpointer b) {
  return g_str_equal(pn_document_get_title((PnDocument *)a), pn_document_get_title((PnDocument *)b));
}

/* Untitled documents must differ in the tabs, in Compare and in the offer of drafts. */
static void give_number(PnDocument *document) {
  guint most = g_list_model_get_n_items(pn_workspace_get_documents()) + 1;
  for (guint number = 2; number <= most && g_list_store_find_with_equal_func(workspace.documents, document,
                                                                             have_same_title, NULL);
       number++)
    pn_document_set_number(document, number);
}

void pn_workspace_add(GtkWidget *widget, PnDocument *document) {
  if (pn_workspace_has(document))
    return;
  give_number(document);
  pn_drafts_keep(workspace.drafts, document);
  g_list_store_append(workspace.documents, document);
  workspace.shell->add_tab(widget, document);
}

void pn_workspace_compare(GtkWidget *widget, PnDocument *first, PnDocument *second) {
  pn_workspace_add(widget, first);
  workspace.shell->show_tab(widget, first, second);
}

void pn_workspace_show(GtkWidget *widget, PnDocument *document) {
  pn_workspace_compare(widget, document, NULL);
}

void pn_workspace_remove(PnDocument *document, gboolean agreed) {
  guint index = 0;
  if (!g_list_store_find(workspace.documents, document, &index))
    return;
  pn_drafts_forget(workspace.drafts, document, agreed);
  g_list_store_remove(workspace.documents, index);
}
