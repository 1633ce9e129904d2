/* Writing nets. The same net always gives the same bytes. */
#pragma once

#include "base/pn-job.h"
#include "model/pn-net.h"

typedef enum {
  PN_NET_FORMAT_PENSTOCK, /* keeps everything, takes any net, and never fails */
  PN_NET_FORMAT_PNML,     /* an ISO place/transition net and nothing else */
  PN_NET_FORMAT_PNPRO,    /* a GreatSPN project; lay the net out first */
} PnNetFormat;

/* By the ending, in any case: .pnml and .xml are our own format, and .pnpro is GreatSPN's. */
gboolean pn_net_format_from_path(const char *path, PnNetFormat *format);

/* The file's contents. What a format loses goes to pn_job_note(); `job` may be NULL for our own. */
GBytes *pn_save_bytes(const PnNet *net, PnNetFormat format, PnJob *job, GError **error);
/* Writes them as pn_save_contents() does. */
gboolean pn_save_file(const PnNet *net, PnNetFormat format, GFile *file, PnJob *job, GError **error);

/* Replaces any file atomically: after a failure or a crash it is as it was. The error names the file. */
gboolean pn_save_contents(GFile *file, GBytes *contents, GError **error);

/* Fills a stream, for contents too large to hold. */
typedef gboolean (*PnWriteFunc)(GOutputStream *stream, gconstpointer data, GError **error);
/* The same for contents that `func` writes. */
gboolean pn_save_stream(GFile *file, PnWriteFunc func, gconstpointer data, GError **error);
