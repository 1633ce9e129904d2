#include "analysis/chains/pn-study-chain.h"
#include "analysis/export/pn-chain-source.h"
#include "analysis/export/pn-export.h"
#include "base/pn-error.h"
#include "base/pn-path.h"
#include "formats/pn-identifiers.h"
#include "formats/pn-writers.h"

#include <glib/gi18n.h>
#include <string.h>

/* PRISM's, which Storm's properties share. */
#define KEYWORDS                                                                                             \
  "A bool C clock const ctmc deadlock double dtmc E endinit endinvariant endmodule endobservables "          \
  "endrewards endsystem F false filter formula func G global I init int invariant label max mdp min module " \
  "nondeterministic observable observables of P Pmax Pmin pomdp popta prob probabilistic pta R rate "        \
  "rewards Rmax Rmin S stochastic system true U W X"
/* Matrix Market allows 1024 characters a line. */
#define MOST_COMMENT_BYTES 960
#define MOST_LOST_MASS 1e-9

gboolean pn_chain_format_from_path(const char *path, PnChainFormat *format) {
  static const char *const endings[] = {"mtx", "tra", "drn"};
  for (*format = 0; *format < G_N_ELEMENTS(endings); ++*format)
    if (pn_path_has_ending(path, endings[*format]))
      return TRUE;
  return FALSE;
}

static void put_marking_comment(PnSink *sink, const PnChainSource *source, guint32 row) {
  g_autofree char *marking = pn_space_describe(source->space, pn_chain_source_find_marking(source, row), 0);
  gboolean cut = strlen(marking) > MOST_COMMENT_BYTES;
  if (cut)
    *g_utf8_prev_char(marking + MOST_COMMENT_BYTES) = '\0';
  pn_sink_put_count(sink, "% ", row + 1);
  pn_sink_put_number(sink, " ", source->chain->initial[row]);
  pn_sink_put(sink, " ");
  pn_sink_put(sink, g_strdelimit(marking, "\r\n", ' '));
  pn_sink_put(sink, cut ? "…\n" : "\n");
}

static void put_matrix_market(PnSink *sink, gconstpointer data) {
  const PnChainSource *source = data;
  const PnSparse *matrix = source->matrix;
  pn_sink_put(sink, "%%MatrixMarket matrix coordinate real general\n");
  pn_sink_put(sink, source->continuous ? "% generator" : "% transition matrix");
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

static void put_storm_state(PnSink *sink, const PnChainSource *source, guint32 row, double exit_rate) {
  guint n_places = source->net->n_places;
  pn_space_get_tokens(source->space, pn_chain_source_find_marking(source, row), source->tokens);
  pn_sink_put_count(sink, "\nstate ", row);
  if (source->continuous)
    pn_sink_put_number(sink, " !", exit_rate);
  for (guint place = 0; place < n_places; place++)
    pn_sink_put_count(sink, place == 0 ? " [" : ",", source->tokens[place]);
  pn_sink_put(sink, n_places > 0 ? "]" : "");
  pn_sink_put(sink, source->chain->initial[row] > 0 ? " init" : "");
  pn_sink_put(sink, pn_chain_source_is_dead(source, row) ? " deadlock" : "");
  for (guint place = 0; place < n_places; place++)
    if (source->tokens[place] > 0) {
      pn_sink_put(sink, " ");
      pn_sink_put(sink, source->places[place]);
    }
}

static void put_storm(PnSink *sink, gconstpointer data) {
  const PnChainSource *source = data;
  guint32 n = source->matrix->n;
  pn_sink_put(sink, source->continuous ? "@type: CTMC" : "@type: DTMC");
  pn_sink_put(sink, "\n@parameters\n\n@reward_models\n");
  pn_chain_source_put_places(sink, source, " ");
  pn_sink_put_count(sink, "\n@nr_states\n", n);
  pn_sink_put_count(sink, "\n@nr_choices\n", n);
  pn_sink_put(sink, "\n@model");
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnChainEntry));
  for (guint32 row = 0; row < n && pn_sink_advance(sink, row, n); row++) {
    put_storm_state(sink, source, row, pn_chain_source_collect_row(source, row, entries));
    pn_sink_put(sink, "\n\taction 0");
    for (guint i = 0; i < entries->len; i++) {
      pn_sink_put_count(sink, "\n\t\t", g_array_index(entries, PnChainEntry, i).column);
      pn_sink_put_number(sink, " : ", g_array_index(entries, PnChainEntry, i).value);
    }
  }
  pn_sink_put(sink, "\n");
}

static gboolean check_for_model_checker(const PnChainSource *source, PnJob *job, GError **error) {
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnChainEntry));
  guint32 n_initial = 0;
  for (guint32 row = 0; row < source->matrix->n; row++) {
    if (!pn_job_check(job, error))
      return FALSE;
    n_initial += source->chain->initial[row] > 0;
    if (!source->continuous && pn_chain_source_collect_row(source, row, entries) < 1 - MOST_LOST_MASS)
      return pn_fail(error, PN_ERROR_NO_ANSWER,
                     _("This chain loses probability, which only Matrix Market can hold."));
  }
  if (n_initial > 1)
    pn_note_loss(job, _("the probabilities of the several initial states"));
  return TRUE;
}

static gboolean save_for_model_checker(PnChainSource *source, PnChainFormat format, GFile *file, PnJob *job,
                                       GError **error) {
  guint n_places = source->net->n_places;
  g_autoptr(PnIdentifiers) identifiers = pn_identifiers_new(KEYWORDS, job);
  g_autofree const char **places = g_new0(const char *, n_places + 1);
  g_autofree gint32 *tokens = g_new(gint32, n_places + 1);
  for (guint i = 0; i < n_places; i++)
    places[i] = pn_identifiers_claim(identifiers, source->net->places[i].name);
  for (guint i = 0; i < n_places; i++)
    if (places[i] == NULL)
      places[i] = pn_identifiers_make(identifiers, source->net->places[i].name);
  source->places = places;
  source->tokens = tokens;
  return check_for_model_checker(source, job, error) &&
         (format == PN_CHAIN_FORMAT_PRISM ? pn_export_prism(source, file, job, error)
                                          : pn_sink_save(file, put_storm, source, job, error));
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
  PnChainSource source = {space,  pn_space_get_net(space), chain.graph,
                          matrix, matrix->matrix,          chain.clock == PN_CLOCK_RATES};
  pn_note_loss(job, _("labels"));
  if (matrix->matrix->n < pn_graph_get_rows(chain.graph)->n_states)
    pn_note_loss(job, _("vanishing markings, which are passed through"));
  if (source.net->n_fluid_places > 0)
    pn_note_loss(job, _("fluid places and their arcs"));
  return format == PN_CHAIN_FORMAT_MATRIX_MARKET ? pn_sink_save(file, put_matrix_market, &source, job, error)
                                                 : save_for_model_checker(&source, format, file, job, error);
}
