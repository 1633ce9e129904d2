#include "render/table/pn-table-text.h"

#include "render/pn-latex.h"

#include <glib/gi18n.h>
#include <math.h>

#define FLUSH_SIZE (1 << 16)
#define LATEX_DIGITS 6

typedef struct {
  const PnTable *table;
  const GArray *order;
  guint n_rows, n_columns;
  char separator;
  gboolean *has_fractions; /* by column */
  GString *text;
} Writer;

static PnCell get_cell(const Writer *writer, guint position, guint column) {
  guint row = writer->order != NULL ? g_array_index(writer->order, guint32, position) : position;
  return pn_table_get_cell(writer->table, row, column);
}

static gboolean is_fraction(const PnCell *cell) {
  return cell->text != NULL && isfinite(cell->number);
}

static gboolean would_be_misread(const char *text) {
  const char *start = text + strspn(text, " ");
  if (*start != '\0' && strchr("=+-@\t\r\n", *start) != NULL)
    return TRUE;
  if (g_ascii_strcasecmp(start, "true") == 0 || g_ascii_strcasecmp(start, "false") == 0)
    return TRUE;
  const char *digit = start + strspn(start, ".,($");
  return g_ascii_isdigit(*digit) && digit[strspn(digit, "0123456789.,/:%eE+-) ")] == '\0';
}

/* Semicolons and tabs are quoted too, since a spreadsheet may split on them and find a formula behind. */
static void append_field(const Writer *writer, const char *text) {
  gboolean quoted = strpbrk(text, writer->separator == ',' ? "\",;\t\r\n" : "\"\t\r\n") != NULL;
  if (quoted)
    g_string_append_c(writer->text, '"');
  if (would_be_misread(text))
    g_string_append_c(writer->text, '\'');
  for (const char *at = text; *at != '\0'; at++) {
    if (*at == '"')
      g_string_append_c(writer->text, '"');
    g_string_append_c(writer->text, *at);
  }
  if (quoted)
    g_string_append_c(writer->text, '"');
}

static void append_titles(const Writer *writer) {
  for (guint column = 0; column < writer->n_columns; column++) {
    const char *title = pn_table_get_column_title(writer->table, column);
    if (column > 0)
      g_string_append_c(writer->text, writer->separator);
    append_field(writer, title);
    if (writer->has_fractions[column]) {
      g_autofree char *exact = g_strdup_printf(_("%s (exact)"), title);
      g_string_append_c(writer->text, writer->separator);
      append_field(writer, exact);
    }
  }
  g_string_append_c(writer->text, '\n');
}

static void append_fields(const Writer *writer, guint position) {
  for (guint column = 0; column < writer->n_columns; column++) {
    g_auto(PnCell) cell = get_cell(writer, position, column);
    PnColumnKind kind = pn_table_get_column_kind(writer->table, column);
    if (column > 0)
      g_string_append_c(writer->text, writer->separator);
    if (cell.text != NULL && (kind == PN_COLUMN_TEXT || isnan(cell.number))) {
      append_field(writer, cell.text);
    } else if (!isnan(cell.number)) {
      g_autofree char *number = pn_cell_format(&(PnCell){cell.number}, kind, 0);
      g_string_append(writer->text, isinf(cell.number) ? cell.number > 0 ? "inf" : "-inf" : number);
    }
    if (writer->has_fractions[column]) {
      g_string_append_c(writer->text, writer->separator);
      append_field(writer, is_fraction(&cell) ? cell.text : "");
    }
  }
  g_string_append_c(writer->text, '\n');
}

static gboolean find_fractions(const Writer *writer, PnJob *job, GError **error) {
  for (guint column = 0; column < writer->n_columns; column++) {
    if (pn_table_get_column_kind(writer->table, column) != PN_COLUMN_NUMBER)
      continue;
    for (guint position = 0; position < writer->n_rows && !writer->has_fractions[column]; position++) {
      g_auto(PnCell) cell = get_cell(writer, position, column);
      writer->has_fractions[column] = is_fraction(&cell) && strchr(cell.text, '/') != NULL;
      if (!pn_job_check(job, error))
        return FALSE;
    }
  }
  return TRUE;
}

static void append_formula(GString *out, const PnCell *cell, PnColumnKind kind) {
  g_autofree char *text = pn_cell_format(cell, kind, LATEX_DIGITS);
  char *slash = strchr(text, '/'), *exponent = strchr(text, 'e');
  gboolean negative = cell->number < 0;
  if (isinf(cell->number)) {
    g_string_append(out, negative ? "-\\infty" : "\\infty");
  } else if (slash != NULL) {
    *slash = '\0';
    g_string_append_printf(out, "%s\\frac{%s}{%s}", negative ? "-" : "", text + negative, slash + 1);
  } else if (exponent != NULL) {
    *exponent = '\0';
    g_string_append_printf(out, "%s\\cdot10^{%d}", text, (int)g_ascii_strtoll(exponent + 1, NULL, 10));
  } else {
    g_string_append(out, text);
  }
}

static void append_latex_cell(GString *out, const PnCell *cell, PnColumnKind kind, gboolean in_formula) {
  if (cell->text != NULL && (kind == PN_COLUMN_TEXT || isnan(cell->number) ||
                             cell->text[strspn(cell->text, "-0123456789/.")] != '\0')) {
    g_string_append(out, in_formula ? "\\mbox{" : "");
    pn_latex_append_text(out, cell->text, " ");
    g_string_append(out, in_formula ? "}" : "");
  } else if (!isnan(cell->number)) {
    g_string_append(out, in_formula ? "" : "$");
    append_formula(out, cell, kind);
    g_string_append(out, in_formula ? "" : "$");
  }
}

/* The first line says what all the others need. A matrix has no titles, and its rows' names are comments. */
static gboolean declare_latex_needs(const Writer *writer, PnJob *job, GError **error) {
  gboolean matrix = pn_table_is_matrix(writer->table);
  g_autoptr(GString) scratch = g_string_new(NULL);
  PnLatexNeeds needs = 0;
  for (guint column = matrix ? 1 : 0; column < writer->n_columns; column++) {
    if (!matrix)
      needs |= pn_latex_append_text(scratch, pn_table_get_column_title(writer->table, column), " ");
    for (guint position = 0; position < writer->n_rows; position++) {
      g_auto(PnCell) cell = get_cell(writer, position, column);
      if (cell.text != NULL)
        needs |= pn_latex_append_text(g_string_truncate(scratch, 0), cell.text, " ");
      if (!pn_job_check(job, error))
        return FALSE;
    }
  }
  pn_latex_declare_needs(writer->text, needs, job);
  return TRUE;
}

/* A matrix is an array, which needs no package and, unlike pmatrix, takes more than ten columns. */
static void append_latex_head(const Writer *writer) {
  gboolean matrix = pn_table_is_matrix(writer->table);
  g_string_append(writer->text, matrix ? "\\[\n\\left(\\begin{array}{" : "\\begin{tabular}{");
  for (guint column = matrix ? 1 : 0; column < writer->n_columns; column++) {
    gboolean is_text = pn_table_get_column_kind(writer->table, column) == PN_COLUMN_TEXT;
    g_string_append_c(writer->text, matrix ? 'c' : is_text ? 'l' : 'r');
  }
  g_string_append(writer->text, matrix ? "}\n" : "}\n\\hline\n");
  if (matrix)
    return;
  for (guint column = 0; column < writer->n_columns; column++) {
    g_string_append(writer->text, column > 0 ? " & " : "");
    pn_latex_append_text(writer->text, pn_table_get_column_title(writer->table, column), " ");
  }
  g_string_append(writer->text, " \\\\\n\\hline\n");
}

static void append_latex_row(const Writer *writer, guint position) {
  gboolean matrix = pn_table_is_matrix(writer->table);
  guint first = matrix ? 1 : 0;
  for (guint column = first; column < writer->n_columns; column++) {
    g_auto(PnCell) cell = get_cell(writer, position, column);
    g_string_append(writer->text, column > first ? " & " : "");
    append_latex_cell(writer->text, &cell, pn_table_get_column_kind(writer->table, column), matrix);
  }
  g_string_append(writer->text, matrix ? " \\\\[2pt] % " : " \\\\");
  if (matrix) {
    g_auto(PnCell) name = get_cell(writer, position, 0);
    append_latex_cell(writer->text, &name, pn_table_get_column_kind(writer->table, 0), FALSE);
  }
  g_string_append_c(writer->text, '\n');
}

static gboolean flush(GString *text, GOutputStream *stream, GError **error) {
  gboolean written = g_output_stream_write_all(stream, text->str, text->len, NULL, NULL, error);
  g_string_truncate(text, 0);
  return written;
}

gboolean pn_table_write(const PnTable *table, const GArray *order, PnTableFormat format,
                        GOutputStream *stream, PnJob *job, GError **error) {
  g_autoptr(GString) text = g_string_new(NULL);
  guint n_columns = pn_table_get_n_columns(table),
        n_rows = order != NULL ? order->len : pn_table_get_n_rows(table);
  g_autofree gboolean *has_fractions = g_new0(gboolean, n_columns);
  Writer writer = {table, order, n_rows, n_columns, format == PN_TABLE_CSV ? ',' : '\t', has_fractions, text};
  gboolean latex = format == PN_TABLE_LATEX;
  if (!(latex ? declare_latex_needs : find_fractions)(&writer, job, error))
    return FALSE;
  (latex ? append_latex_head : append_titles)(&writer);
  for (guint position = 0; position < n_rows; position++) {
    (latex ? append_latex_row : append_fields)(&writer, position);
    if (text->len >= FLUSH_SIZE &&
        !(flush(text, stream, error) &&
          pn_job_progress(job, (double)position / n_rows, error, _("Writing the table"))))
      return FALSE;
  }
  if (latex)
    g_string_append(text,
                    pn_table_is_matrix(table) ? "\\end{array}\\right)\n\\]\n" : "\\hline\n\\end{tabular}\n");
  return flush(text, stream, error);
}
