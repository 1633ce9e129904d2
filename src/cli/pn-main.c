#include "base/pn-error.h"
#include "base/pn-init.h"
#include "cli/pn-input.h"
#include "cli/pn-output.h"
#include "cli/pn-terminal.h"
#include "pn-config.h"

#include <glib/gi18n.h>

/* FALSE past the last. */
static gboolean get_command(guint index, PnCommand *command) {
  static const PnCommand *const others[] = {&pn_command_compare, &pn_command_merge, &pn_command_convert};
  guint n = 0;
  while (pn_analyses[n] != NULL)
    n++;
  if (index >= n + G_N_ELEMENTS(others))
    return FALSE;
  *command = index < n ? pn_command_for(pn_analyses[index]) : *others[index - n];
  return TRUE;
}

static void print_usage(FILE *stream) {
  pn_terminal_put_line(stream, _("Usage: penstock-cli COMMAND FILE [OPTION…]"));
  fputc('\n', stream);
  PnCommand command;
  for (guint i = 0; get_command(i, &command); i++) {
    g_autofree char *line = g_strdup_printf("  %-10s %s", command.class->name, _(command.class->summary));
    pn_terminal_put_line(stream, line);
  }
  fputc('\n', stream);
  pn_terminal_put_line(stream, _("“penstock-cli COMMAND --help” lists the options."));
}

static gboolean find_command(const char *name, PnCommand *command, GError **error) {
  for (guint i = 0; get_command(i, command); i++)
    if (g_str_equal(command->class->name, name))
      return TRUE;
  return pn_fail(error, PN_ERROR_INPUT, _("There is no command “%s”. See “penstock-cli --help”."), name);
}

/* FALSE if the answer is no, and on failure. */
static gboolean run(char **arguments, PnJob *job, GError **error) {
  PnCommand command = {0};
  if (!find_command(arguments[0], &command, error))
    return FALSE;
  g_auto(PnOptions) options = {0};
  g_autoptr(PnRequest) request = pn_request_new(command.class, 0);
  if (!pn_options_parse(&options, &command, arguments, request, job, error) ||
      !pn_output_check(&command, &options, error))
    return FALSE;
  pn_request_add_wants(request, (options.json ? PN_WANT_JSON : 0) | (options.list ? PN_WANT_LIST : 0) |
                                    (pn_output_wants_plots(&options) ? PN_WANT_PLOTS : 0));

  g_autoptr(GPtrArray) measures = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  PnInvocation invocation = {(const char *const *)options.operands, options.output, .request = request,
                             .job = job};
  gboolean opened = pn_input_open(&command, &options, &invocation, measures, error);
  invocation.measures = (const char *const *)measures->pdata;
  g_autoptr(PnResult) result = opened ? command.run(&invocation, error) : NULL;
  gboolean delivered = result != NULL && pn_output_deliver(result, &options, &invocation, error);
  pn_study_unref(invocation.studies[0]);
  pn_study_unref(invocation.studies[1]);
  if (delivered && pn_result_is_undecided(result))
    return pn_fail(error, PN_ERROR_NO_ANSWER, _("The question is undecided."));
  return delivered && !pn_result_is_negative(result);
}

static PnStatus report(const GError *error) {
  g_auto(GStrv) lines = g_strsplit(error->message, "\n", -1);
  fputs("penstock-cli: ", stderr);
  for (GStrv line = lines; *line != NULL; line++)
    pn_terminal_put_line(stderr, *line);
  if (g_error_matches(error, PN_ERROR, PN_ERROR_CANCELLED) ||
      g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return PN_STATUS_INTERRUPTED;
  return error->domain != PN_ERROR || error->code == PN_ERROR_INPUT ? PN_STATUS_BAD_INPUT
                                                                    : PN_STATUS_NO_ANSWER;
}

int main(int argc, char **argv) {
  /* Files are local, so no session bus is needed. */
  g_setenv("GIO_USE_VFS", "local", FALSE);
  pn_init();
  if (argc < 2) {
    print_usage(stderr);
    return PN_STATUS_BAD_INPUT;
  }
  if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, argv[1])) {
    print_usage(stdout);
    return PN_STATUS_ANSWERED;
  }
  if (g_str_equal(argv[1], "--version")) {
    puts("penstock-cli " PN_VERSION);
    return PN_STATUS_ANSWERED;
  }

  g_autoptr(PnJob) job = pn_terminal_start_job();
  g_autoptr(GError) error = NULL;
  gboolean yes = run(argv + 1, job, &error);
  pn_terminal_show_notes(job);
  pn_terminal_yield_to_signal();
  if (error != NULL)
    return report(error);
  return yes ? PN_STATUS_ANSWERED : PN_STATUS_NO;
}
