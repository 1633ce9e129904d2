#include "app/views/pn-row-order.h"

#include "base/pn-error.h"
#include "semantics/pn-observable.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROWS_PER_REPORT 4096

typedef struct {
  char *text;
  gboolean whole, could_be_number;
} Word;

typedef struct {
  union {
    double number;
    const char *text;
  };
  guint32 row;
} Key;

typedef struct {
  gboolean by_text;
  int sign;
} Ordering;

/* Takes the text. */
static char *fold(char *text) {
  if (g_str_is_ascii(text)) {
    for (char *at = text; *at != '\0'; at++)
      *at = g_ascii_tolower(*at);
    return text;
  }
  g_autofree char *given = text;
  return g_utf8_casefold(given, -1);
}

static void clear_word(gpointer word) {
  g_free(((Word *)word)->text);
}

static GArray *split_words(const char *filter) {
  GArray *words = g_array_new(FALSE, FALSE, sizeof(Word));
  g_array_set_clear_func(words, clear_word);
  for (const char *at = filter != NULL ? filter : ""; *(at += strspn(at, " ")) != '\0';) {
    gboolean quoted = *at == '"';
    at += quoted;
    gsize length = strcspn(at, quoted ? "\"" : " ");
    if (length > 0) {
      Word word = {fold(g_strndup(at, length)), quoted};
      word.could_be_number = word.text[strspn(word.text, "0123456789.e+-inf")] == '\0';
      g_array_append_val(words, word);
    }
    at += length + (at[length] != '\0');
  }
  return words;
}

static gboolean continues_name(const char *at) {
  gunichar character = g_utf8_get_char(at);
  return g_unichar_isalnum(character) || character == '_' || character == '.';
}

static gboolean holds(const char *text, const Word *word) {
  for (const char *at = text; (at = strstr(at, word->text)) != NULL; at++)
    if (!word->whole ||
        ((at == text || !continues_name(g_utf8_prev_char(at))) && !continues_name(at + strlen(word->text))))
      return TRUE;
  return FALSE;
}

/* `texts` has room for a row, and is left empty. */
static gboolean row_matches(const PnTable *table, guint row, const GArray *words, char **texts) {
  guint n_columns = pn_table_get_n_columns(table);
  gboolean found = TRUE;
  for (guint i = 0; i < words->len && found; i++) {
    const Word *word = &g_array_index(words, Word, i);
    found = FALSE;
    for (guint column = 0; column < n_columns && !found; column++) {
      if (texts[column] == NULL) {
        g_auto(PnCell) cell = pn_table_get_cell(table, row, column);
        if (cell.text == NULL && !word->could_be_number)
          continue;
        texts[column] = fold(pn_cell_format(&cell, pn_table_get_column_kind(table, column), PN_SHOWN_DIGITS));
      }
      found = holds(texts[column], word);
    }
  }
  for (guint column = 0; column < n_columns; column++)
    g_clear_pointer(&texts[column], g_free);
  return found;
}

static gboolean is_condition(const char *filter) {
  gboolean quoted = FALSE;
  for (const char *at = filter; at != NULL && *at != '\0'; at++) {
    quoted ^= *at == '"';
    if (!quoted && (strchr("#<>=&|!", *at) != NULL || g_str_has_prefix(at, "enabled(")))
      return TRUE;
  }
  return FALSE;
}

static PnObservable *read_condition(const PnSpace *space, const char *filter, GError **error) {
  g_autoptr(PnExpr) expr = pn_expr_parse(filter, error);
  g_autoptr(PnObservable) condition =
      expr != NULL ? pn_observable_new(pn_space_get_net(space), expr, TRUE, filter, error) : NULL;
  guint n_levels = 0;
  if (condition != NULL)
    pn_observable_get_fluid_places(condition, &n_levels);
  if (n_levels == 0)
    return g_steal_pointer(&condition);
  return pn_fail_null(error, PN_ERROR_INPUT, _("A marking has no fluid levels to filter by."));
}

/* Whether the condition holds in any marking of the row. `tokens` has room for one. */
static gboolean test_row(const PnTable *table, guint row, const PnObservable *condition, gint32 *tokens,
                         gboolean *found, GError **error) {
  const PnSpace *space = pn_table_get_space(table);
  double value = 0;
  guint32 marking;
  for (guint i = 0; value == 0 && (marking = pn_table_get_marking(table, row, i)) != PN_NO_STATE; i++) {
    pn_space_get_tokens(space, marking, tokens);
    if (!pn_observable_get_value(condition, tokens, &value, NULL)) {
      g_autofree char *text = pn_space_describe(space, marking, PN_MARKING_IN_MESSAGE);
      return pn_fail(error, PN_ERROR_INPUT, _("The condition is undefined in the marking %s."), text);
    }
  }
  *found = value != 0;
  return TRUE;
}

static GArray *filter_rows(const PnTable *table, const char *filter, PnJob *job, GError **error) {
  const PnSpace *space = pn_table_get_space(table);
  g_autoptr(PnObservable) condition = NULL;
  if (space != NULL && is_condition(filter) && (condition = read_condition(space, filter, error)) == NULL)
    return NULL;
  g_autofree gint32 *tokens = g_new(gint32, space != NULL ? pn_space_get_net(space)->n_places + 1 : 0);
  g_autoptr(GArray) words = split_words(condition == NULL ? filter : NULL);
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autofree char **texts = g_new0(char *, pn_table_get_n_columns(table));
  guint32 n_rows = pn_table_get_n_rows(table);
  if (!pn_job_reserve(job, 2.0 * n_rows * sizeof(guint32), _("the table"), error))
    return NULL;
  for (guint32 row = 0; row < n_rows; row++) {
    if (row % ROWS_PER_REPORT == 0 && !pn_job_progress(job, (double)row / n_rows, error, _("Filtering")))
      return NULL;
    gboolean found = words->len == 0 || row_matches(table, row, words, texts);
    if (condition != NULL && !test_row(table, row, condition, tokens, &found, error))
      return NULL;
    if (found)
      g_array_append_val(rows, row);
  }
  if (rows->len > 0 || space != NULL || !is_condition(filter))
    return g_steal_pointer(&rows);
  return pn_fail_null(error, PN_ERROR_INPUT,
                      _("No row holds this text, and only a table of markings takes a condition."));
}

/* Of two runs of digits, the longer is the larger. */
static int compare_texts(const char *a, const char *b) {
  while (*a != '\0' && *a == *b) {
    a++;
    b++;
  }
  gsize digits_a = strspn(a, "0123456789"), digits_b = strspn(b, "0123456789");
  /* Each text is stored behind a NUL, so a[-1] can be read. */
  if (digits_a != digits_b && ((digits_a > 0 && digits_b > 0) || g_ascii_isdigit(a[-1])))
    return digits_a < digits_b ? -1 : 1;
  return (int)(guchar)*a - (int)(guchar)*b;
}

static gboolean precedes(const Key *a, const Key *b, const Ordering *ordering) {
  if (ordering->by_text)
    return *a->text != '\0' && (*b->text == '\0' || compare_texts(a->text, b->text) * ordering->sign < 0);
  return !isnan(a->number) && (isnan(b->number) || a->number * ordering->sign < b->number * ordering->sign);
}

/* A merge sort, as the libraries' sorts cannot be cancelled. Swaps `*keys` and `*spare` as it goes. */
static gboolean sort_keys(Key **keys, Key **spare, gsize n, const Ordering *ordering, PnJob *job,
                          GError **error) {
  for (gsize width = 1; width < n; width *= 2) {
    Key *from = *keys, *to = *spare;
    for (gsize start = 0; start < n; start += 2 * width) {
      gsize middle = MIN(start + width, n), end = MIN(start + 2 * width, n), left = start, right = middle;
      for (gsize k = start; k < end; k++) {
        gboolean takes_right =
            right < end && (left == middle || precedes(&from[right], &from[left], ordering));
        to[k] = from[takes_right ? right++ : left++];
        if (k % ROWS_PER_REPORT == 0 &&
            !pn_job_progress(job, 0.5 + 0.5 * log((double)width) / log((double)n), error, _("Sorting")))
          return FALSE;
      }
    }
    *keys = to;
    *spare = from;
  }
  return TRUE;
}

static const char *store_text(GStringChunk *texts, PnCell *cell) {
  g_autofree char *text = fold(g_strconcat(" ", cell->text, NULL));
  gssize length = (gssize)strlen(text);
  text[0] = '\0';
  return g_string_chunk_insert_len(texts, text, length) + 1;
}

static gboolean sort_rows(const PnTable *table, const PnRowQuery *query, GArray *rows, PnJob *job,
                          GError **error) {
  guint column = (guint)query->column;
  Ordering ordering = {pn_table_get_column_kind(table, column) == PN_COLUMN_TEXT, query->descending ? -1 : 1};
  if (!pn_job_reserve(job, 2.0 * rows->len * sizeof(Key), _("the table"), error))
    return FALSE;
  g_autofree Key *keys = g_new(Key, rows->len), *spare = g_new(Key, rows->len);
  g_autoptr(GStringChunk) texts = g_string_chunk_new(1 << 20);
  for (guint i = 0; i < rows->len; i++) {
    if (i % ROWS_PER_REPORT == 0 && !(pn_job_progress(job, 0.5 * i / rows->len, error, _("Sorting")) &&
                                      pn_job_reserve(job, 0, _("the table"), error)))
      return FALSE;
    keys[i].row = g_array_index(rows, guint32, i);
    g_auto(PnCell) cell = pn_table_get_cell(table, keys[i].row, column);
    if (ordering.by_text)
      keys[i].text = store_text(texts, &cell);
    else
      keys[i].number = cell.number;
  }
  if (!sort_keys(&keys, &spare, rows->len, &ordering, job, error))
    return FALSE;
  for (guint i = 0; i < rows->len; i++)
    g_array_index(rows, guint32, i) = keys[i].row;
  return TRUE;
}

GArray *pn_row_order_new(const PnTable *table, const PnRowQuery *query, PnJob *job, GError **error) {
  g_autoptr(GArray) rows = filter_rows(table, query->filter, job, error);
  if (rows == NULL || (query->column != PN_UNSORTED && !sort_rows(table, query, rows, job, error)))
    return NULL;
  return g_steal_pointer(&rows);
}
