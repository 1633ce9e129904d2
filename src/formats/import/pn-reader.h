/* What the reader of a dialect is. Each is a file that defines one PnReader, and a row of the table in
 * pn-load.c. */
#pragma once

#include "formats/import/pn-dialect.h"
#include "formats/import/pn-import.h"
#include "formats/text/pn-xml.h"

typedef struct {
  const char *file_name; /* as given */
  GFile *file;           /* NULL for contents in memory */
  const char *text;      /* in UTF-8, with line feeds */
  const char *companion; /* the same of the other file of a pair, where there is no `file` */
  const PnXml *root;     /* for a reader of XML */
  const PnXml *net;      /* the one chosen among those that it listed */
} PnReaderInput;

typedef struct {
  const char *title;   /* marked with N_() */
  const char *endings; /* for the file chooser, parted by spaces */
  PnDialect dialect;   /* only where a caller must tell it from others */
  gboolean keeps_text; /* the text is the document, and opens even if it has a fault */
  const char *root;    /* the root element, if the dialect is XML */
  const char *known;   /* for XML; see pn_unknown_judge_xml() */

  /* Whether the file is of this dialect. NULL if its root element says so. */
  gboolean (*sniff)(const PnReaderInput *source);
  /* Appends the element of each net. NULL if a file is one net. */
  void (*list)(const PnXml *root, GPtrArray *nets);
  /* Fills the import. The caller judges the XML that is left unread, and finishes. */
  gboolean (*read)(PnImport *import, const PnReaderInput *source, GError **error);
} PnReader;

/* Fails past the limit of size. The message does not name the file. */
GBytes *pn_read_contents(GFile *file, PnJob *job, GError **error);
gboolean pn_check_file_size(guint64 bytes, GError **error);
/* The file's name for display, without its folder and ending. */
char *pn_reader_input_dup_stem(const PnReaderInput *source);
/* The text of the file beside this one that has the other ending, in either case; NULL if there is none. */
char *pn_reader_input_read_companion(const PnReaderInput *source, const char *ending, PnJob *job);
