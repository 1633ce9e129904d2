/* The spectral terms as tables. */
#include "analysis/fluid/pn-fluid-report.h"
#include "fluid/steady/pn-spectrum.h"

#include <glib/gi18n.h>
#include <math.h>

#define SMALL_STATES 300 /* so few are not lumped, which would hide eigenvalues */
#define MOST_VECTOR_STATES 300
#define DIGITS 10
#define LEAST_ENTRY 1e-15
#define DOUBTFUL 1e-6

static PnCell format_complex(double complex number) {
  g_autofree char *real = pn_double_to_text(creal(number) + 0.0, DIGITS);
  g_autofree char *imaginary = pn_double_to_text(fabs(cimag(number)), DIGITS);
  if (cimag(number) == 0)
    return pn_cell_text(real);
  return pn_cell_take_text(g_strdup_printf("%s %c %si", real, cimag(number) < 0 ? '-' : '+', imaginary));
}

static JsonArray *make_pair(double complex number) {
  JsonArray *pair = json_array_new();
  json_array_add_element(pair, pn_json_number(creal(number) + 0.0));
  json_array_add_element(pair, pn_json_number(cimag(number) + 0.0));
  return pair;
}

static void add_vectors(PnFluidReport *report, const PnFluidChain *chain, const GArray *modes) {
  static const char *const columns[] = {N_("Marking"), NULL};
  PnTable *table = pn_fluid_report_add_table(report, "vectors", _("Eigenvectors"), 1, columns);
  g_autofree PnCell *cells = g_new(PnCell, modes->len + 1);
  for (guint k = 0; k < modes->len; k++) {
    g_autofree char *title = g_strdup_printf("v%u", k + 1);
    pn_table_add_column(table, title, PN_COLUMN_TEXT);
  }
  for (guint32 row = 0; row < chain->n_rows; row++) {
    cells[0] = pn_cell_take_text(pn_fluid_chain_describe(chain, row));
    for (guint k = 0; k < modes->len; k++) {
      const PnSpectralTerm *mode = &g_array_index(modes, PnSpectralTerm, k);
      cells[k + 1] = format_complex(
          pn_spectral_term_is_constant(mode) || cabs(mode->v[row]) > LEAST_ENTRY ? mode->v[row] : 0);
    }
    pn_table_add_row(table, cells);
  }
  pn_table_set_matrix(table, TRUE);
  pn_table_set_detail(table, TRUE);
}

static void add_term(JsonArray *terms, const PnSpectralTerm *mode, guint32 n_states) {
  JsonObject *term = json_object_new();
  JsonArray *v = json_array_new();
  json_object_set_array_member(term, "gamma", make_pair(mode->gamma));
  json_object_set_array_member(term, "a", make_pair(mode->a));
  json_object_set_member(term, "origin", pn_json_number(mode->origin));
  json_object_set_boolean_member(term, "linear", mode->linear);
  for (guint32 row = 0; row < n_states; row++)
    json_array_add_array_element(v, make_pair(mode->v[row]));
  json_object_set_array_member(term, "v", v);
  json_array_add_object_element(terms, term);
}

static void add_eigenvalues(PnFluidReport *report, const PnSpectrum *spectrum) {
  static const char *const all_columns[] = {"k", "γ", "a", "a Σv", NULL}, *const few_columns[] = {"k", "γ",
                                                                                                  NULL};
  PnTable *table = pn_fluid_report_add_table(report, "spectrum", _("Spectral terms"), 4,
                                             spectrum->holds ? all_columns : few_columns);
  JsonArray *eigenvalues = pn_fluid_report_add_array(report, "eigenvalues");
  guint n_doubtful = 0;
  for (guint k = 0; k < spectrum->modes->len; k++) {
    const PnSpectralTerm *mode = &g_array_index(spectrum->modes, PnSpectralTerm, k);
    PnCell cells[4] = {pn_cell_take_text(g_strdup_printf("%u", k + 1)), format_complex(mode->gamma)};
    if (spectrum->holds) {
      cells[2] = format_complex(mode->a);
      cells[3] = format_complex(mode->sum);
    }
    pn_table_add_row(table, cells);
    json_array_add_array_element(eigenvalues, make_pair(mode->gamma));
    n_doubtful += mode->uncertainty > DOUBTFUL * cabs(mode->gamma);
  }
  if (n_doubtful > 0)
    pn_job_note(report->job,
                ngettext("%u eigenvalue may have fewer than six correct digits.",
                         "%u eigenvalues may have fewer than six correct digits.", n_doubtful),
                n_doubtful);
}

static void add_terms(PnFluidReport *report, const PnFluidChain *chain, const GArray *modes) {
  pn_fluid_report_formula(report, modes);
  if (chain->n_rows > MOST_VECTOR_STATES)
    return;
  add_vectors(report, chain, modes);
  JsonArray *terms = pn_fluid_report_add_array(report, "terms");
  JsonArray *markings = pn_fluid_report_add_array(report, "term_markings");
  for (guint k = 0; k < modes->len; k++)
    add_term(terms, &g_array_index(modes, PnSpectralTerm, k), chain->n_rows);
  for (guint32 row = 0; row < chain->n_rows; row++)
    json_array_add_element(markings, pn_json_marking(chain->space, chain->marking[row]));
}

gboolean pn_fluid_report_spectrum(PnFluidReport *report, GError **error) {
  const PnFluidChain *chain = report->solution.chain;
  if (report->request->spectrum == PN_SPECTRUM_IF_SMALL && chain->n_rows > SMALL_STATES) {
    pn_job_note(report->job, _("Past %u states, only the command line gives spectral terms."), SMALL_STATES);
    return TRUE;
  }
  if (chain->n_markings <= SMALL_STATES && report->request->split == PN_FLUID_TOTAL)
    chain = pn_study_get_fluid_chain(report->study, chain->place, FALSE, report->job, error);
  g_auto(PnFluidSolution) solution = {0};
  if (chain == NULL ||
      !pn_fluid_solve(&solution, report->study, chain, report->solution.moment, report->job, error))
    return FALSE;
  g_autoptr(PnSpectrum) spectrum = pn_spectrum_new(&chain->model, solution.level, report->job, error);
  if (spectrum == NULL)
    return FALSE;

  if (chain->n_rows < chain->n_markings)
    pn_job_note(report->job, _("The spectral terms are those of the lumped model."));
  add_eigenvalues(report, spectrum);
  if (spectrum->holds)
    add_terms(report, chain, spectrum->modes);
  else
    pn_job_note(
        report->job,
        _("The eigenvectors are too nearly dependent for a formula. The other results do not use them."));
  return TRUE;
}
