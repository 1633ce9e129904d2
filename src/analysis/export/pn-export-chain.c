#include "analysis/export/pn-export.h"
#include "analysis/export/pn-model-checkers.h"
#include "analysis/net-chain/pn-net-chain.h"
#include "base/pn-path.h"
#include "formats/pn-writers.h"

#include <glib/gi18n.h>
#include <string.h>

/* Matrix Market allows 1024 characters a line. */
#define MOST_COMMENT_BYTES 960

typedef struct {
  const PnSpace *space;
  const PnChain *chain;
  const PnChainMatrix *matrix;
} Market;

gboolean pn_chain_format_from_path(const char *path, PnChainFormat *format) {
  static const char *const endings[] = {"mtx", "tra", "drn"};
  for (*format = 0; *format < G_N_ELEMENTS(endings); ++*format)
    if (pn_path_has_ending(path, endings[*format]))
      return TRUE;
  return FALSE;
}

static void put_marking_comment(PnSink *sink, const Market *source, guint32 row) {
  g_autofree char *marking = pn_space_describe(
      source->space, pn_graph_get_origin(source->chain->graph, source->matrix->state[row]), 0);
  gboolean cut = strlen(marking) > MOST_COMMENT_BYTES;
  if (cut)
    *g_utf8_prev_char(marking + MOST_COMMENT_BYTES) = '\0';
  pn_sink_put_count(sink, "% ", row + 1);
  pn_sink_put_number(sink, " ", source->matrix->initial[row]);
  pn_sink_put(sink, " ");
  pn_sink_put(sink, g_strdelimit(marking, "\r\n", ' '));
  pn_sink_put(sink, cut ? "…\n" : "\n");
}

static void put_matrix_market(PnSink *sink, gconstpointer data) {
  const Market *source = data;
  const PnSparse *matrix = source->matrix->matrix;
  pn_sink_put(sink, "%%MatrixMarket matrix coordinate real general\n");
  pn_sink_put(sink, source->chain->clock == PN_CLOCK_RATES ? "% generator" : "% transition matrix");
  pn_sink_put(sink, ", from row to column\n% row, initial probability, marking:\n");
  for (guint32 row = 0; row < matrix->n && pn_sink_advance(sink, row, matrix->n); row++)
    put_marking_comment(sink, source, row);
  pn_sink_put_count(sink, "", matrix->n);
  pn_sink_put_count(sink, " ", matrix->n);
  pn_sink_put_count(sink, " ", matrix->first[matrix->n]);
  for (guint32 row = 0; row < matrix->n && pn_sink_advance(sink, row, matrix->n); row++)
    for (guint32 i = matrix->first[row]; i < matrix->first[row + 1]; i++) {
      pn_sink_put_count(sink, "\n", row + 1);
      pn_sink_put_count(sink, " ", matrix->column[i] + 1);
      pn_sink_put_number(sink, " ", matrix->value[i]);
    }
  pn_sink_put(sink, "\n");
}

gboolean pn_export_chain(PnStudy *study, PnChainKind kind, PnChainFormat format, GFile *file, PnJob *job,
                         GError **error) {
  PnChain chain;
  if (!pn_study_get_chain(study, kind, &chain, job, error))
    return FALSE;
  const PnSpace *space = pn_study_get_space(study, job, error);
  g_autoptr(PnChainMatrix) matrix = space != NULL ? pn_chain_matrix_new(&chain, job, error) : NULL;
  if (matrix == NULL)
    return FALSE;
  const PnCompiled *net = pn_space_get_net(space);
  pn_note_loss(job, _("the labels of transitions"));
  if (matrix->matrix->n < pn_graph_get_rows(chain.graph)->n_states)
    pn_note_loss(job, _("vanishing markings, which are passed through"));
  if (net->n_fluid_places > 0)
    pn_note_loss(job, _("fluid places and their arcs"));
  if (format == PN_CHAIN_FORMAT_MATRIX_MARKET)
    return pn_sink_save(file, put_matrix_market, &(Market){space, &chain, matrix}, job, error);
  g_autoptr(PnChainSource) source =
      pn_chain_source_new(pn_study_get_net(study), net, kind == PN_CHAIN_TIME, job);
  return pn_chain_source_attach(source, space, &chain, matrix, job, error) &&
         (format == PN_CHAIN_FORMAT_PRISM ? pn_export_prism : pn_export_storm)(source, file, job, error);
}
