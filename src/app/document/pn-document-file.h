/* What goes into a document's file, and what is known of that file. */
#pragma once

#include "model/pn-net.h"

#include <gio/gio.h>

/* What is saved, as it is at one moment. A worker may read it. */
typedef struct {
  PnNet *net; /* NULL for an algebra document */
  char *text;
  guint64 state;
} PnContents;

void pn_contents_free(PnContents *contents);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnContents, pn_contents_free)
GBytes *pn_contents_to_bytes(const PnContents *contents);

/* A text that changes whenever the file does; NULL if there is no such file. It blocks. */
char *pn_file_dup_stamp(GFile *file);
/* The last part of its path, in UTF-8. */
char *pn_file_dup_title(GFile *file);
