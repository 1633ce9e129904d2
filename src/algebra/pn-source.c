#include "algebra/pn-source.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

#define STEPS_BETWEEN_CHECKS 100000

static void statement_clear(gpointer data) {
  PnStatement *statement = data;
  g_free(statement->name);
  g_free(statement->value);
}

static void syntax_free(gpointer data) {
  PnSyntax *process = data;
  g_clear_pointer(&process->children, g_ptr_array_unref);
  g_clear_pointer(&process->actions, g_array_unref);
  g_free(process);
}

static void amount_free(gpointer data) {
  PnAmount *amount = data;
  mpq_clear(amount->value);
  g_free(amount->text);
  g_free(amount);
}

PnSource *pn_source_new(const char *text, PnAlgebra algebra, PnTextFault *fault, PnJob *job, GError **error) {
  PnSource *source = g_new(PnSource, 1);
  *source = (PnSource){
      .text = text,
      .algebra = algebra,
      .statements = g_array_new(FALSE, TRUE, sizeof(PnStatement)),
      .processes = g_ptr_array_new_with_free_func(syntax_free),
      .actions = g_ptr_array_new_with_free_func(g_free),
      .amounts = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, amount_free),
      .definitions =
          pn_net_new(algebra == PN_ALGEBRA_DTSIPBC ? PN_TIMING_DISCRETE : PN_TIMING_DISCRETE_WEIGHTED),
      .fault = fault,
      .job = job,
      .error = error,
  };
  g_array_set_clear_func(source->statements, statement_clear);
  if (fault != NULL)
    *fault = (PnTextFault){0};
  return source;
}

void pn_source_free(PnSource *source) {
  g_array_unref(source->statements);
  g_ptr_array_unref(source->processes);
  g_ptr_array_unref(source->actions);
  g_hash_table_unref(source->amounts);
  pn_net_free(source->definitions);
  g_free(source);
}

static PnTextFault locate(const char *text, PnTextRange range) {
  PnTextFault fault = {1, 1, range};
  for (guint i = g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0; i < range.start; i++) {
    if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
      fault.line++;
      fault.column = 1;
    } else if ((text[i] & 0xc0) != 0x80) {
      fault.column++;
    }
  }
  return fault;
}

G_GNUC_PRINTF(4, 0)
static void report(PnSource *source, PnErrorCode code, PnTextRange range, const char *format,
                   va_list arguments) {
  PnTextFault fault = locate(source->text, range);
  if (source->fault != NULL)
    *source->fault = fault;
  g_autofree char *reason = g_strdup_vprintf(format, arguments);
  pn_fail(source->error, code, _("Line %u, column %u: %s"), fault.line, fault.column, reason);
}

gboolean pn_source_fail(PnSource *source, PnTextRange range, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(source, PN_ERROR_INPUT, range, format, arguments);
  va_end(arguments);
  return FALSE;
}

gboolean pn_source_exceed(PnSource *source, PnTextRange range, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(source, PN_ERROR_LIMIT, range, format, arguments);
  va_end(arguments);
  return FALSE;
}

gboolean pn_source_exceed_depth(PnSource *source, PnTextRange range) {
  return pn_source_exceed(source, range, _("The term is nested too deep: the limit is %u levels."),
                          PN_ALGEBRA_MAX_DEPTH);
}

gboolean pn_source_check_length(PnSource *source, gsize bytes) {
  return bytes <= PN_ALGEBRA_MAX_BYTES ||
         pn_source_exceed(source, (PnTextRange){0}, _("The text is too long: the limit is %u MiB."),
                          PN_ALGEBRA_MAX_BYTES >> 20);
}

gboolean pn_source_spend(PnSource *source, guint64 steps, PnTextRange range) {
  source->steps += steps;
  if (source->steps < source->next_check)
    return TRUE;
  source->next_check = source->steps + STEPS_BETWEEN_CHECKS;
  if (source->steps > PN_ALGEBRA_MAX_STEPS)
    return pn_source_exceed(source, range, _("The term is too large: the limit is %u million steps of work."),
                            PN_ALGEBRA_MAX_STEPS / 1000000);
  return pn_job_progress(source->job, -1, source->error, "%s", _("Compiling the term…"));
}

char *pn_source_spell_action(const PnSource *source, PnAction action) {
  g_autofree char *name = pn_name_quote(g_ptr_array_index(source->actions, action / 2));
  return g_strconcat(action % 2 != 0 ? "^" : "", name, NULL);
}

void pn_syntax_add_child(PnSyntax *process, PnSyntax *child) {
  if (process->children == NULL)
    process->children = g_ptr_array_new();
  g_ptr_array_add(process->children, child);
}
