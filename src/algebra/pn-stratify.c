#include "algebra/pn-stratify.h"

#include <glib/gi18n.h>
#include <string.h>

/* A term without ||. */
typedef struct {
  GString *original; /* with the probabilities that are this part's to keep */
  GString *copy;     /* with 1 for each */
  guint n_activities;
  gboolean is_choice;
} Part;

static GArray *stratify(PnSource *source, const PnSyntax *process);

static void part_clear(gpointer data) {
  Part *part = data;
  g_string_free(part->original, TRUE);
  g_string_free(part->copy, TRUE);
}

static GArray *parts_new(void) {
  GArray *parts = g_array_new(FALSE, FALSE, sizeof(Part));
  g_array_set_clear_func(parts, part_clear);
  return parts;
}

static Part *add_part(GArray *parts) {
  Part part = {g_string_new(NULL), g_string_new(NULL)};
  g_array_append_val(parts, part);
  return &g_array_index(parts, Part, parts->len - 1);
}

static gboolean check_size(PnSource *source, double n_activities, PnTextRange range) {
  return n_activities <= PN_ALGEBRA_MAX_ACTIVITIES ||
         pn_source_exceed(source, range, _("The stratified form has too many activities: the limit is %u."),
                          PN_ALGEBRA_MAX_ACTIVITIES);
}

static GArray *stratify_activity(PnSource *source, const PnSyntax *activity) {
  g_autofree char *action = pn_source_spell_action(source, pn_syntax_get_action(activity, 0));
  g_autoptr(GArray) parts = parts_new();
  Part *part = add_part(parts);
  g_string_printf(part->original, "(%s, %s)", action, activity->amount->text);
  g_string_printf(part->copy, "(%s, 1)", action);
  part->n_activities = 1;
  return pn_source_spend(source, 4 * part->original->len, activity->range) ? g_steal_pointer(&parts) : NULL;
}

static void append_operand(GString *text, const GString *operand, gboolean in_choice, gboolean is_choice) {
  if (text->len > 0)
    g_string_append(text, in_choice ? " [] " : "; ");
  if (is_choice && !in_choice)
    g_string_append_printf(text, "(%s)", operand->str);
  else
    g_string_append_len(text, operand->str, (gssize)operand->len);
}

/* Joins one part of each operand. An operand's part keeps its probabilities where it first appears, which is
 * beside the first parts of all the others. */
static gboolean add_combination(PnSource *source, const PnSyntax *process, const GPtrArray *operands,
                                const guint *picks, GArray *parts) {
  guint n_moved = 0;
  for (guint i = 0; i < operands->len; i++)
    n_moved += picks[i] > 0;
  Part *part = add_part(parts);
  part->is_choice = process->kind == PN_SYNTAX_CHOICE;
  for (guint i = 0; i < operands->len; i++) {
    const Part *picked = &g_array_index((GArray *)g_ptr_array_index(operands, i), Part, picks[i]);
    const GString *text = n_moved == (picks[i] > 0) ? picked->original : picked->copy;
    if (!pn_source_spend(source, text->len + picked->copy->len, process->range))
      return FALSE;
    append_operand(part->original, text, part->is_choice, picked->is_choice);
    append_operand(part->copy, picked->copy, part->is_choice, picked->is_choice);
    part->n_activities += picked->n_activities;
  }
  return TRUE;
}

static GArray *distribute(PnSource *source, const PnSyntax *process, const GPtrArray *operands,
                          guint n_parts) {
  g_autoptr(GArray) parts = parts_new();
  g_autofree guint *picks = g_new0(guint, operands->len);
  while (parts->len < n_parts) {
    if (!add_combination(source, process, operands, picks, parts))
      return NULL;
    for (guint i = operands->len; i-- > 0 && ++picks[i] == ((GArray *)g_ptr_array_index(operands, i))->len;)
      picks[i] = 0;
  }
  return g_steal_pointer(&parts);
}

static GArray *concatenate(const GPtrArray *operands) {
  GArray *parts = parts_new();
  for (guint i = 0; i < operands->len; i++) {
    gsize n;
    g_autofree Part *moved = g_array_steal(g_ptr_array_index(operands, i), &n);
    g_array_append_vals(parts, moved, n);
  }
  return parts;
}

static GArray *stratify_operator(PnSource *source, const PnSyntax *process) {
  g_autoptr(GPtrArray) operands = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  gboolean parallel = process->kind == PN_SYNTAX_PARALLEL;
  double n_parts = 1, n_activities = 0;
  for (guint i = 0; i < pn_syntax_count_children(process); i++) {
    GArray *parts = stratify(source, pn_syntax_get_child(process, i));
    if (parts == NULL)
      return NULL;
    g_ptr_array_add(operands, parts);
    double own = 0;
    for (guint k = 0; k < parts->len; k++)
      own += g_array_index(parts, Part, k).n_activities;
    n_activities = parallel ? n_activities + own : n_activities * parts->len + own * n_parts;
    n_parts *= parallel ? 1 : parts->len;
    if (!check_size(source, n_activities, process->range) ||
        !pn_source_spend(source, parts->len, process->range))
      return NULL;
  }
  return parallel ? concatenate(operands) : distribute(source, process, operands, (guint)n_parts);
}

static GArray *stratify(PnSource *source, const PnSyntax *process) {
  while (process->kind == PN_SYNTAX_NAME)
    process = pn_syntax_get_child(process, 0);
  return process->kind == PN_SYNTAX_ACTIVITY ? stratify_activity(source, process)
                                             : stratify_operator(source, process);
}

static void append_model(GString *text, const GArray *parts, const char *newline) {
  for (guint i = 0; i < parts->len; i++) {
    const Part *part = &g_array_index(parts, Part, i);
    g_string_append_printf(text, i == 0 ? "%smain " : "%s  || ", i == 0 ? "" : newline);
    g_string_append_printf(text, parts->len > 1 && part->n_activities > 1 ? "(%s)" : "%s",
                           part->original->str);
  }
  g_string_append_c(text, '.');
}

/* Past the spaces after a statement, and past the end of the line too if nothing else stood on it. */
static guint skip_gap(const char *text, guint offset, gboolean began_line) {
  offset += strspn(text + offset, " \t");
  offset += began_line && text[offset] == '\r';
  return offset + (began_line && text[offset] == '\n');
}

char *pn_stratify(PnSource *source) {
  g_autoptr(GArray) parts = stratify(source, source->main);
  if (parts == NULL)
    return NULL;
  g_autoptr(GString) text = g_string_new(NULL);
  guint copied = 0;
  for (guint i = 0; i < source->statements->len; i++) {
    const PnStatement *statement = &g_array_index(source->statements, PnStatement, i);
    if (statement->process == NULL)
      continue;
    g_string_append_len(text, source->text + copied, statement->range.start - copied);
    copied = statement->range.end;
    if (statement->kind == PN_STATEMENT_MAIN)
      append_model(text, parts, strstr(source->text, "\r\n") != NULL ? "\r\n" : "\n");
    else
      copied = skip_gap(source->text, copied, text->len == 0 || text->str[text->len - 1] == '\n');
  }
  g_string_append(text, source->text + copied);
  return pn_source_check_length(source, text->len) ? g_string_free(g_steal_pointer(&text), FALSE) : NULL;
}
