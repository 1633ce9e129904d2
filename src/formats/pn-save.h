/* Writing nets. The same net always gives the same bytes. */
#pragma once

#include "base/pn-job.h"
#include "formats/pn-replace.h"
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
