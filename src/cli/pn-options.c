#include "cli/pn-options.h"

#include "analysis/net-chain/pn-chain-options.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static const PnOption common_options[] = {
    {"set", PN_OPTION_TEXTS, N_("Give a parameter a value"), N_("NAME=VALUE")},
    {"measure", PN_OPTION_TEXTS, N_("Add a measure"), N_("NAME=EXPR")},
    {"exact", PN_OPTION_FLAG, N_("Compute with fractions")},
    {"list", PN_OPTION_FLAG, N_("Show each state")},
    {"chain", PN_OPTION_TEXT, N_("Solve this chain"), PN_CHAIN_NAMES},
    {"net", PN_OPTION_TEXT, N_("Take this net from a file with several"), N_("NAME")},
    {"ignore-unknown", PN_OPTION_FLAG, N_("Open a file despite unknown data that may change its meaning")},
    {"json", PN_OPTION_FLAG, N_("Print one JSON object")},
    {"output", PN_OPTION_TEXT, N_("Write a plot (.svg, .pdf, .png) or a table (.csv, .tex)"), N_("FILE")},
    {"plot", PN_OPTION_TEXT, N_("Choose the plot to write"), N_("NAME")},
    {"table", PN_OPTION_TEXT, N_("Choose the table to print or write"), N_("NAME")},
    {"max-states", PN_OPTION_WHOLE, N_("Stop past so many markings"), "N", .least = "1", .most = "1e15"},
    {"max-memory", PN_OPTION_TEXT, N_("Stop past so much memory, such as 500M or 8G"), N_("SIZE")},
    {"threads", PN_OPTION_WHOLE, N_("Use so many threads"), "N", .least = "1", .most = "1024"},
    {NULL},
};
static const PnAnalysisClass common_class = {"common", .options = common_options};

void pn_options_clear(PnOptions *options) {
  g_strfreev(options->operands);
  g_clear_pointer(&options->common, pn_request_free);
}

/* What the command line gives for one option. GOption would keep only the last text, so all are gathered. */
typedef struct {
  PnRequest *request;
  const PnOption *option;
  char *name;
  gboolean reversed, flag;
  GStrv texts;
} Given;

static void free_given(gpointer given) {
  g_free(((Given *)given)->name);
  g_strfreev(((Given *)given)->texts);
  g_free(given);
}

static void add_entry(GOptionContext *context, PnRequest *request, const PnOption *option, GPtrArray *all) {
  gboolean is_flag = option->type == PN_OPTION_FLAG, is_output = g_str_equal(option->name, "output");
  gboolean reversed = is_flag && g_strcmp0(option->fallback, "true") == 0;
  Given *given = g_new(Given, 1);
  *given = (Given){request, option, g_strconcat(reversed ? "no-" : "", option->name, NULL), reversed};
  g_ptr_array_add(all, given);
  GOptionArg type = is_flag     ? G_OPTION_ARG_NONE
                    : is_output ? G_OPTION_ARG_FILENAME_ARRAY
                                : G_OPTION_ARG_STRING_ARRAY;
  gpointer target = is_flag ? (gpointer)&given->flag : (gpointer)&given->texts;
  GOptionEntry entry[] = {{given->name, is_output ? 'o' : 0, 0, type, target, option->help, option->argument},
                          {NULL}};
  g_option_context_add_main_entries(context, entry, GETTEXT_PACKAGE);
}

static void add_entries(GOptionContext *context, PnRequest *request, GPtrArray *all) {
  for (const PnOption *option = pn_request_get_analysis(request)->options; option->name != NULL; option++)
    if (option->help != NULL)
      add_entry(context, request, option, all);
}

/* Units are powers of 1024, however they are spelt, and a bare number is bytes. */
static gboolean read_size(const char *text, guint64 *bytes, GError **error) {
  static const char units[] = "KMGT";
  char *end;
  double value = g_ascii_strtod(text, &end);
  end += *end == ' ';
  const char *unit = *end != '\0' ? strchr(units, g_ascii_toupper(*end)) : NULL;
  if (unit != NULL) {
    value = ldexp(value, 10 * (int)(unit - units + 1));
    end += end[1] == 'i' ? 2 : 1;
  }
  end += g_ascii_toupper(*end) == 'B';
  if (*end != '\0' || !(value >= 1 && value < 1e18))
    return pn_fail(error, PN_ERROR_INPUT, _("--max-memory takes a size such as 500M or 8G, not “%s”."), text);
  *bytes = (guint64)value;
  return TRUE;
}

static gboolean limit_job(const PnRequest *common, PnJob *job, GError **error) {
  const char *size = pn_request_get_text(common, "max-memory");
  guint64 states = pn_request_get_whole(common, "max-states"), bytes = pn_job_get_max_memory(job);
  guint threads = pn_request_get_whole(common, "threads");
  if (size != NULL && !read_size(size, &bytes, error))
    return FALSE;
  pn_job_set_max_states(job, states > 0 ? states : pn_job_get_max_states(job));
  pn_job_set_max_memory(job, bytes);
  pn_job_set_threads(job, threads > 0 ? threads : pn_job_get_threads(job));
  return TRUE;
}

/* Scripts override a value by giving it again, so this is no error. Of --set and --measure, one for each name
 * counts. */
static void note_overridden(const Given *given, PnJob *job) {
  gboolean by_name = g_str_equal(given->name, "set") || g_str_equal(given->name, "measure");
  g_autofree char *option = g_strconcat("--", given->name, NULL);
  for (GStrv early = given->texts;
       early != NULL && *early != NULL && (by_name || !pn_option_is_list(given->option)); early++)
    for (GStrv late = early + 1; *late != NULL; late++)
      if (strncmp(*early, *late, by_name ? strcspn(*early, "=") + 1 : 0) == 0 && !g_str_equal(*early, *late))
        pn_job_note(job, _("%s %s is overridden by %s."), option, *early, *late);
}

static gboolean take(const Given *given, PnJob *job, GError **error) {
  note_overridden(given, job);
  if (given->flag)
    pn_request_set_flag(given->request, given->option->name, !given->reversed);
  return given->flag || pn_request_set_all(given->request, given->option->name,
                                           (const char *const *)given->texts, NULL, error);
}

/* Every command takes --exact and --chain, but an analysis that has no use for one never sees it. */
static gboolean hand_on(const PnRequest *common, const char *name, PnRequest *request, GError **error) {
  return pn_analysis_find_option(pn_request_get_analysis(request), name) == NULL ||
         pn_request_set(request, name, pn_request_get_text(common, name), NULL, error);
}

gboolean pn_options_parse(PnOptions *options, const PnCommand *command, char **arguments, PnRequest *request,
                          PnJob *job, GError **error) {
  const PnAnalysisClass *class = command->class;
  PnRequest *common = options->common = pn_request_new(&common_class, 0);
  g_autofree char *program = g_strconcat("penstock-cli ", class->name, NULL);
  const char *operand =
      class->operand != NULL ? _(pn_analysis_find_option(class, class->operand)->argument) : NULL;
  g_autofree char *operands = g_strjoin(" ", _(command->operands), operand, NULL);
  g_autoptr(GPtrArray) given = g_ptr_array_new_with_free_func(free_given);
  g_autoptr(GOptionContext) context = g_option_context_new(operands);
  GOptionEntry rest[] = {{G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->operands}, {NULL}};
  g_option_context_set_summary(context, _(class->summary));
  add_entries(context, request, given);
  add_entries(context, common, given);
  g_option_context_add_main_entries(context, rest, GETTEXT_PACKAGE);

  g_auto(GStrv) copy = g_strdupv(arguments);
  g_autoptr(GError) fault = NULL;
  g_set_prgname(program);
  if (!g_option_context_parse_strv(context, &copy, &fault))
    return pn_fail(error, PN_ERROR_INPUT, _("%s. See “%s --help”."), fault->message, program);
  for (guint i = 0; i < given->len; i++)
    if (!take(given->pdata[i], job, error))
      return FALSE;
  guint n = options->operands != NULL ? g_strv_length(options->operands) : 0;
  if (n < command->n_operands || (n > command->n_operands && !command->more_operands))
    return pn_fail(error, PN_ERROR_INPUT, _("Usage: %s %s [OPTION…]"), program, operands);
  *options = (PnOptions){options->operands,
                         common,
                         .settings = pn_request_get_texts(common, "set"),
                         .measures = pn_request_get_texts(common, "measure"),
                         .net = pn_request_get_text(common, "net"),
                         .output = pn_request_get_text(common, "output"),
                         .plot = pn_request_get_text(common, "plot"),
                         .table = pn_request_get_text(common, "table"),
                         .list = pn_request_get_flag(common, "list"),
                         .json = pn_request_get_flag(common, "json"),
                         .ignore_unknown = pn_request_get_flag(common, "ignore-unknown")};
  return hand_on(common, "exact", request, error) && hand_on(common, "chain", request, error) &&
         limit_job(common, job, error);
}
