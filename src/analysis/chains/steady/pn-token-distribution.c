#include "analysis/chains/steady/pn-token-distribution.h"

#include "analysis/chains/pn-averages.h"
#include "analysis/chains/pn-chain-report.h"

#include <glib/gi18n.h>

#define SHOWN_PLACES 4
#define MOST_SERIES 256
#define MOST_BARS 24
#define MOST_POINTS 4000
#define JSON_ROW_BYTES 1200.0

typedef struct {
  const PnCompiled *net;
  PnTokenCounts *counts; /* by place */
  guint *first_row;      /* by place, and one more */
} Source;

static void source_free(gpointer data) {
  Source *source = data;
  for (guint p = 0; p < source->net->n_places; p++)
    pn_token_counts_clear(&source->counts[p]);
  g_free(source->counts);
  g_free(source->first_row);
  g_free(source);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

static guint find_place(const Source *source, guint row) {
  guint low = 0, high = source->net->n_places;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    *(source->first_row[middle] <= row ? &low : &high) = middle;
  }
  return low;
}

static PnCell make_cell(guint row, guint column, gpointer data) {
  const Source *source = data;
  guint place = find_place(source, row), item = row - source->first_row[place];
  if (column == 0)
    return pn_cell_text(source->net->places[place].name);
  return column == 1 ? pn_cell_number(source->counts[place].tokens[item])
                     : pn_cell_scalar(pn_at(source->counts[place].probability, item));
}

static void light_place(guint row, GHashTable *tokens, GPtrArray *lit, gpointer data) {
  const Source *source = data;
  g_ptr_array_add(lit, (gpointer)source->net->places[find_place(source, row)].id);
}

static PnPlot *make_plot(const Source *source) {
  PnPlot *plot = pn_plot_new("token-distribution", _("Token distribution"), _("Tokens"), _("Probability"));
  guint n_series = MIN(source->net->n_places, MOST_SERIES), longest = 0, n_shown = 0;
  for (guint p = 0; p < n_series; p++)
    longest = MAX(longest, source->counts[p].n);
  for (guint p = 0; p < n_series; p++) {
    const PnTokenCounts *counts = &source->counts[p];
    guint n = MIN(counts->n, MOST_POINTS);
    g_autofree double *x = g_new(double, n + 1), *y = g_new(double, n + 1);
    for (guint i = 0; i < n; i++) {
      gsize item = n > 1 ? (gsize)i * (counts->n - 1) / (n - 1) : 0;
      x[i] = counts->tokens[item];
      y[i] = pn_scalar_to_double(pn_at(counts->probability, item));
    }
    gboolean shown = n_shown < SHOWN_PLACES && (counts->n > 1 || longest == 1);
    n_shown += shown;
    pn_plot_add_series(plot, &(PnSeries){source->net->places[p].name,
                                         longest <= MOST_BARS ? PN_SERIES_BARS : PN_SERIES_LINE, n, x, y,
                                         .hidden = !shown, .id = source->net->places[p].id});
  }
  return plot;
}

static JsonObject *list_counts(const Source *source) {
  JsonObject *places = json_object_new();
  for (guint p = 0; p < source->net->n_places; p++) {
    const PnTokenCounts *counts = &source->counts[p];
    JsonArray *rows = json_array_sized_new(counts->n);
    for (guint i = 0; i < counts->n; i++) {
      JsonObject *row = json_object_new();
      json_object_set_int_member(row, "tokens", counts->tokens[i]);
      pn_json_set_cell(row, "probability", pn_cell_scalar(pn_at(counts->probability, i)));
      json_array_add_object_element(rows, row);
    }
    json_object_set_array_member(places, source->net->places[p].name, rows);
  }
  return places;
}

gboolean pn_report_token_distribution(PnResult *result, const PnNetChain *subject,
                                      const PnScalars *probability, gboolean listed, gboolean plot,
                                      PnJob *job, GError **error) {
  guint n_places = subject->net->n_places;
  g_autoptr(Source) source = g_new(Source, 1);
  *source = (Source){subject->net, g_new0(PnTokenCounts, n_places), g_new0(guint, n_places + 1)};
  for (guint p = 0; p < n_places; p++) {
    if (!pn_token_counts_find(subject, probability, p, &source->counts[p], job, error))
      return FALSE;
    source->first_row[p + 1] = source->first_row[p] + source->counts[p].n;
  }
  guint n_rows = source->first_row[n_places];
  if (listed && !pn_solver_reserve(job, JSON_ROW_BYTES * n_rows, error))
    return FALSE;
  if (listed)
    json_object_set_object_member(pn_result_get_json(result), "token_distribution", list_counts(source));
  if (plot)
    pn_result_add_plot(result, make_plot(source));
  PnTable *table = pn_table_new("token-distribution", _("Token distribution"));
  pn_table_add_column(table, _("Place"), PN_COLUMN_TEXT);
  pn_table_add_column(table, _("Tokens"), PN_COLUMN_COUNT);
  pn_table_add_column(table, _("Probability"), PN_COLUMN_NUMBER);
  pn_table_set_detail(table, !listed);
  pn_table_set_focus_func(table, light_place, source, NULL);
  pn_table_set_source(table, n_rows, make_cell, g_steal_pointer(&source), source_free);
  pn_result_add_table(result, table);
  return TRUE;
}
