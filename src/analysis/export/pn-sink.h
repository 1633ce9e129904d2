/* Buffered text output for files of many millions of numbers. After a failure it discards what it is given.
 */
#pragma once

#include "base/pn-job.h"

typedef struct PnSink PnSink;

typedef void (*PnSinkFunc)(PnSink *sink, gconstpointer data);

/* Replaces the file with what `func` puts. */
gboolean pn_sink_save(GFile *file, PnSinkFunc func, gconstpointer data, PnJob *job, GError **error);

typedef struct {
  GFile *file;
  PnSinkFunc func;
  gconstpointer data;
  PnJob *job;
} PnSinkFile;

/* The same for all of the files or none. */
gboolean pn_sink_save_together(const PnSinkFile *files, guint n_files, GError **error);

/* Call before each row. Reports progress; FALSE once writing has failed or is cancelled. */
gboolean pn_sink_advance(PnSink *sink, guint32 row, guint32 n_rows);

void pn_sink_put(PnSink *sink, const char *text);
/* Each of these puts `before` first. */
void pn_sink_put_count(PnSink *sink, const char *before, guint64 count);
/* The shortest text that reads back as the same double. */
void pn_sink_put_number(PnSink *sink, const char *before, double number);
