/* A document and the file that it is kept in. */
#pragma once

#include "app/document/pn-document.h"

/* What is saved, as it is at one moment. A worker may read it. */
typedef struct {
  PnNet *net; /* NULL for an algebra document */
  char *text;
  guint64 state;
} PnContents;

PnContents *pn_document_dup_contents(PnDocument *self);
void pn_contents_free(PnContents *contents);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnContents, pn_contents_free)
GBytes *pn_contents_to_bytes(const PnContents *contents);

/* That of the files it is saved in, without the dot. */
const char *pn_document_get_ending(PnDocument *self);
/* The file that Save writes to. NULL for a new document, an example or an import. */
GFile *pn_document_get_file(PnDocument *self);
/* The file that it was read from or last saved to, or NULL. */
GFile *pn_document_get_origin(PnDocument *self);
/* What pn_file_dup_stamp() gave at that time. */
const char *pn_document_get_stamp(PnDocument *self);
void pn_document_set_origin(PnDocument *self, GFile *origin, gboolean saves_there, const char *stamp);

gboolean pn_document_get_modified(PnDocument *self);
/* Says what the file holds. With NULL, the document counts as modified until it is saved. */
void pn_document_set_saved(PnDocument *self, const PnContents *contents);
/* Set while the file is being written, which is then no change by another program. */
gboolean pn_document_get_saving(PnDocument *self);
void pn_document_set_saving(PnDocument *self, gboolean saving);

/* A text that changes whenever the file does; NULL if there is no such file. It blocks. */
char *pn_file_dup_stamp(GFile *file);
/* The last part of its path, in UTF-8. */
char *pn_file_dup_title(GFile *file);
