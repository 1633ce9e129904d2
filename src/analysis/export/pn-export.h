/* A net's reachability graph and Markov chains as files for other programs. Files are streamed, and replaced
 * atomically. What a format loses goes to pn_job_note(). These calls block. */
#pragma once

#include "analysis/net-chain/pn-chain-options.h"
#include "analysis/pn-views.h"

typedef enum {
  PN_CHAIN_FORMAT_MATRIX_MARKET, /* .mtx: the generator, or the matrix of one step */
  PN_CHAIN_FORMAT_PRISM,         /* .tra, with .sta, .lab and .srew files beside it */
  PN_CHAIN_FORMAT_STORM,         /* .drn */
} PnChainFormat;

/* By the ending, in any case. */
gboolean pn_chain_format_from_path(const char *path, PnChainFormat *format);

gboolean pn_export_chain(PnStudy *study, PnChainKind kind, PnChainFormat format, GFile *file, PnJob *job,
                         GError **error);
/* Of GFile: what pn_export_chain() may write beside `file`, which is nothing but for PRISM. Explores nothing.
 */
GPtrArray *pn_export_list_companions(const PnNet *net, GFile *file);
/* In Graphviz's DOT. */
gboolean pn_export_graph(PnStudy *study, PnViewKind view, GFile *file, PnJob *job, GError **error);
