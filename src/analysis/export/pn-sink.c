#include "analysis/export/pn-sink.h"

#include "base/pn-number.h"
#include "formats/pn-replace.h"

#include <glib/gi18n.h>
#include <string.h>

#define FLUSH_BYTES (1 << 18)
#define CACHE_BITS 12
#define ROWS_A_REPORT 256

struct PnSink {
  GOutputStream *stream;
  GString *buffer;
  PnJob *job;
  GError *fault;
  /* A chain has few distinct rates, and printing one is slow. */
  struct {
    double number;
    char text[32];
  } cache[1 << CACHE_BITS];
};

static void flush(PnSink *sink) {
  if (sink->fault == NULL)
    g_output_stream_write_all(sink->stream, sink->buffer->str, sink->buffer->len, NULL, NULL, &sink->fault);
  g_string_truncate(sink->buffer, 0);
}

static gboolean run(GOutputStream *stream, gconstpointer data, GError **error) {
  const PnSinkFile *task = data;
  g_autoptr(GString) buffer = g_string_new(NULL);
  g_autofree PnSink *sink = g_new0(PnSink, 1);
  sink->stream = stream;
  sink->buffer = buffer;
  sink->job = task->job;
  task->func(sink, task->data);
  flush(sink);
  if (sink->fault == NULL)
    return TRUE;
  g_propagate_error(error, sink->fault);
  return FALSE;
}

gboolean pn_sink_save(GFile *file, PnSinkFunc func, gconstpointer data, PnJob *job, GError **error) {
  return pn_sink_save_together(&(PnSinkFile){file, func, data, job}, 1, error);
}

gboolean pn_sink_save_together(const PnSinkFile *files, guint n_files, GError **error) {
  g_autofree PnFileWriter *writers = g_new(PnFileWriter, n_files);
  for (guint i = 0; i < n_files; i++)
    writers[i] = (PnFileWriter){files[i].file, run, &files[i]};
  return pn_save_together(writers, n_files, error);
}

gboolean pn_sink_advance(PnSink *sink, guint32 row, guint32 n_rows) {
  if (sink->buffer->len >= FLUSH_BYTES)
    flush(sink);
  if (sink->fault == NULL && row % ROWS_A_REPORT == 0)
    pn_job_progress(sink->job, (double)row / n_rows, &sink->fault, _("Writing the file"));
  return sink->fault == NULL;
}

void pn_sink_put(PnSink *sink, const char *text) {
  for (const char *at = text; *at != '\0'; at++)
    g_string_append_c(sink->buffer, *at);
}

void pn_sink_put_count(PnSink *sink, const char *before, guint64 count) {
  char digits[24] = "", *at = digits + sizeof digits - 1;
  do
    *--at = (char)('0' + count % 10);
  while ((count /= 10) > 0);
  pn_sink_put(sink, before);
  pn_sink_put(sink, at);
}

void pn_sink_put_number(PnSink *sink, const char *before, double number) {
  guint64 bits;
  memcpy(&bits, &number, sizeof bits);
  gsize slot = (bits ^ bits >> 32) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) >> (64 - CACHE_BITS);
  char *text = sink->cache[slot].text;
  if (*text == '\0' || sink->cache[slot].number != number) {
    g_autofree char *fresh = pn_double_to_text(number, 0);
    g_strlcpy(text, fresh, sizeof sink->cache[slot].text);
    sink->cache[slot].number = number;
  }
  pn_sink_put(sink, before);
  pn_sink_put(sink, text);
}
