/* An open net with its history and its file. Main thread only; workers take its study.
 *
 * Signals:
 *   "changed" ()   anything in the net changed, if only geometry
 *   "revised" ()   its meaning changed, so there is a new revision and study; follows "changed"
 *   "parameter-chosen" (const char *name, const char *value)
 *                  the user set a parameter of an algebra document: the text view should write it down
 *   "read" (gboolean imported, const char *const *notes)
 *                  its file was read, which had this to say
 * Properties, all read-only: "title", "modified", "can-undo", "can-redo", "text". */
#pragma once

#include "algebra/pn-algebra.h"
#include "analysis/pn-study.h"
#include "app/document/pn-document-file.h"
#include "model/pn-scope.h"

#define PN_TYPE_DOCUMENT (pn_document_get_type())
G_DECLARE_FINAL_TYPE(PnDocument, pn_document, PN, DOCUMENT, GObject)

/* Takes the net. A worker may call this one, and hand the document over. */
PnDocument *pn_document_new(PnNet *net);

/* The pointer stays the same for the document's life, but its elements come and go: keep ids. */
const PnNet *pn_document_get_net(PnDocument *self);
/* A new one comes with each change of the net's meaning, and not of its geometry. Take a reference to keep
 * it. */
PnStudy *pn_document_get_study(PnDocument *self);
/* A study whose net has the present geometry too, for a worker to draw. It spares a copy where it can. */
PnStudy *pn_document_dup_snapshot(PnDocument *self);
/* Of the current revision. */
const PnScope *pn_document_get_scope(PnDocument *self);
/* The file's name, or the net's. */
const char *pn_document_get_title(PnDocument *self);
/* For one that has neither: from 2 on, it is “Untitled” with that number. */
void pn_document_set_number(PnDocument *self, guint number);
/* The title without its ending, to name exports after. */
char *pn_document_dup_stem(PnDocument *self);

/* Editing. All that is done to the net between begin and commit is one undo step, or none if it comes to
 * nothing. Beginning while a step is open commits that step. */
PnNet *pn_document_begin(PnDocument *self);
void pn_document_commit(PnDocument *self);
void pn_document_cancel(PnDocument *self);

gboolean pn_document_can_undo(PnDocument *self);
gboolean pn_document_can_redo(PnDocument *self);
void pn_document_undo(PnDocument *self);
void pn_document_redo(PnDocument *self);

/* Sets a parameter, in an algebra document too. Calls with `final` FALSE and the one with TRUE that ends
 * them make one undo step. */
void pn_document_set_parameter(PnDocument *self, const char *name, const char *value, gboolean final);

/* An algebra document holds a text, which is what is saved. Its net derives from it and cannot be edited.
 * Takes the net, which may be NULL if the text does not compile. If it needs no layout, a worker may call
 * this too. */
PnDocument *pn_document_new_algebra(PnAlgebra algebra, const char *text, PnNet *net);
/* NULL for an ordinary net. */
const char *pn_document_get_text(PnDocument *self);
/* Of an algebra document. */
PnAlgebra pn_document_get_algebra(PnDocument *self);
void pn_document_set_text(PnDocument *self, const char *text);
/* Takes the net that the text compiles to, and shows it once it is laid out in the background. */
void pn_document_set_compiled(PnDocument *self, PnNet *net);
/* Says why the text does not compile. The last net stays on show, but nothing is computed for it. */
void pn_document_set_fault(PnDocument *self, const char *fault);

PnContents *pn_document_dup_contents(PnDocument *self);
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
