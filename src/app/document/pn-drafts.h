/* Drafts: copies of modified documents, kept apart from their files. Each run of the program has a locked
 * folder for them, so an unlocked one is what a crash left. */
#pragma once

#include "app/document/pn-document.h"

typedef struct PnDrafts PnDrafts;

/* Called on the main thread when drafts stop being written, and not again until one was. */
typedef void (*PnDraftFailedFunc)(const GError *error);

PnDrafts *pn_drafts_new(PnDraftFailedFunc failed);
/* Writes what is due. The drafts that were not discarded stay. */
void pn_drafts_free(PnDrafts *drafts);

/* From now on the document has a draft whenever it is modified. */
void pn_drafts_keep(PnDrafts *drafts, PnDocument *document);
void pn_drafts_forget(PnDrafts *drafts, PnDocument *document, gboolean discard);

typedef struct {
  char *title;
  GFile *contents;
  GFile *origin; /* with the next two, as in pn-document.h */
  gboolean saves_there;
  char *stamp;
} PnDraft;

/* An array of PnDraft: those that earlier runs left. */
GPtrArray *pn_drafts_find_orphans(void);
PnDraft *pn_draft_copy(const PnDraft *draft);
void pn_draft_free(PnDraft *draft);
void pn_draft_discard(const PnDraft *draft);
/* Makes the document, read from the draft and kept already, what it was, and takes over the draft. */
void pn_drafts_adopt(PnDrafts *drafts, PnDocument *document, const PnDraft *draft);
