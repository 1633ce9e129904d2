/* Replacing files. After a failure, a full disk or a kill, a file is as it was or whole. It keeps its owner,
 * group, mode, attributes and links. Errors name the file. */
#pragma once

#include <gio/gio.h>

gboolean pn_save_contents(GFile *file, GBytes *contents, GError **error);

/* Fills a stream, for contents too large to hold. */
typedef gboolean (*PnWriteFunc)(GOutputStream *stream, gconstpointer data, GError **error);
gboolean pn_save_stream(GFile *file, PnWriteFunc func, gconstpointer data, GError **error);

typedef struct {
  GFile *file;
  PnWriteFunc func;
  gconstpointer data;
} PnFileWriter;

/* Replaces all of the files or none. The writers run in order. */
gboolean pn_save_together(const PnFileWriter *writers, guint n_writers, GError **error);

/* Copies a local file to FILE~. An earlier FILE~ becomes FILE.~1~, or takes the next free number. */
gboolean pn_save_backup(GFile *file, GError **error);

/* For a process about to end: waits until no file is half replaced, and removes the temporary ones. Any other
 * thread that saves then blocks for good. */
void pn_save_shut_down(void);

/* Whether both exist and are one file, under whatever names and links. */
gboolean pn_file_is_same(GFile *a, GFile *b);
