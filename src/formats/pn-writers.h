/* One writer for each format of nets. Each appends a whole file. */
#pragma once

#include "base/pn-job.h"
#include "model/pn-net.h"

void pn_pnml_write(GString *out, const PnNet *net, PnJob *job);
/* Without our extensions. Fails if a marking or a weight has no value, or a weight reads the marking. */
gboolean pn_pnml_write_plain(GString *out, const PnNet *net, PnJob *job, GError **error);
gboolean pn_pnpro_write(GString *out, const PnNet *net, PnJob *job, GError **error);

/* Notes that the format has no room for these, a translated plural such as "measures". */
void pn_note_loss(PnJob *job, const char *what);
/* Fails on the first problem that keeps the net from being compiled. */
gboolean pn_require_sound_net(const PnNet *net, GError **error);
