/* Opening files. The dialect is told by content, and an algebra's by its ending. What changes a net's
 * behaviour and cannot be represented is refused with PN_ERROR_INPUT; every message names the file.
 * Remarks go to pn_job_note(). The net is not checked (pn-check.h does that) and may lack positions.
 * A GreatSPN template that has no value becomes a parameter without one. These calls block. */
#pragma once

#include "algebra/pn-algebra.h"
#include "formats/import/pn-dialect.h"

typedef struct {
  PnDialect dialect;
  gboolean imported; /* another tool's file, or one with several nets: saving must not overwrite it */
  GStrv net_names;   /* of all its nets, each different */
  PnNet *net;        /* may be stolen; NULL exactly when there is a fault */
  GError *fault;     /* why the chosen net is refused, or the text does not compile */
  PnNet *doubtful;   /* the net without its unknown data, if only that is the fault; else NULL */
  char *text;        /* an algebra document in UTF-8, with line feeds; else NULL */
} PnLoaded;

void pn_loaded_free(PnLoaded *loaded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnLoaded, pn_loaded_free)

/* Takes the doubtful net, if there is one, for the net. Every result of it has a note. */
void pn_loaded_ignore_unknown(PnLoaded *loaded, PnJob *job);

/* Reads the net called `net_name`, or with NULL the first. Where there is still something to offer, which is
 * an algebra's text, a doubtful net or other nets to choose from, a failure is returned as `fault`. */
PnLoaded *pn_load_file(GFile *file, const char *net_name, PnJob *job, GError **error);
/* The same for contents in memory; `file_name` serves for its ending and in messages. */
PnLoaded *pn_load_bytes(GBytes *contents, const char *file_name, const char *net_name, PnJob *job,
                        GError **error);
/* The net alone. With several in the file and no `net_name`, a note says which was taken. */
PnNet *pn_load_path(const char *path, const char *net_name, PnJob *job, GError **error);
PnNet *pn_load_path_full(const char *path, const char *net_name, gboolean ignore_unknown, PnJob *job,
                         GError **error);

/* For a file chooser: the translated title of each kind of file, and its endings, parted by spaces. FALSE
 * past the last. */
gboolean pn_load_get_kind(guint index, const char **title, const char **endings);
/* The usual endings of files of nets, without the dot. */
const char *const *pn_load_get_endings(void);
