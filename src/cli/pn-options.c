#include "cli/pn-options.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MOST_THREADS 1024

void pn_options_clear(PnOptions *options) {
  g_strfreev(options->operands);
  g_strfreev(options->settings);
  g_strfreev(options->measures);
  char *texts[] = {options->chain, options->net,        options->output,     options->plot,
                   options->table, options->max_states, options->max_memory, options->threads};
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
}

/* An option that takes one value. GOption would keep only the last, so all are gathered. */
typedef struct {
  const char *name;
  char **target;
  GStrv values;
} Single;

static void free_single(gpointer single) {
  g_strfreev(((Single *)single)->values);
  g_free(single);
}

static void add_entries(GOptionContext *context, const GOptionEntry *entries, GPtrArray *singles) {
  for (; entries != NULL && entries->long_name != NULL; entries++) {
    GOptionEntry entry[] = {*entries, G_OPTION_ENTRY_NULL};
    if (entry->arg == G_OPTION_ARG_STRING || entry->arg == G_OPTION_ARG_FILENAME) {
      Single *single = g_memdup2(&(Single){entry->long_name, entry->arg_data}, sizeof(Single));
      g_ptr_array_add(singles, single);
      entry->arg =
          entry->arg == G_OPTION_ARG_STRING ? G_OPTION_ARG_STRING_ARRAY : G_OPTION_ARG_FILENAME_ARRAY;
      entry->arg_data = (gpointer)&single->values;
    }
    g_option_context_add_main_entries(context, entry, GETTEXT_PACKAGE);
  }
}

static gboolean take_single(const Single *single, GError **error) {
  for (GStrv value = single->values; value != NULL && *value != NULL; value++)
    if (!g_str_equal(*value, single->values[0]))
      return pn_fail(error, PN_ERROR_INPUT, _("--%s takes one value, and is given several."), single->name);
  if (single->values != NULL)
    *single->target = g_strdup(single->values[0]);
  return TRUE;
}

static GOptionContext *make_context(PnOptions *options, const PnCommand *command, GPtrArray *singles) {
  const GOptionEntry common[] = {
      {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &options->settings, N_("Give a parameter a value"),
       N_("NAME=VALUE")},
      {"measure", 0, 0, G_OPTION_ARG_STRING_ARRAY, &options->measures, N_("Add a measure"), N_("NAME=EXPR")},
      {"exact", 0, 0, G_OPTION_ARG_NONE, &options->exact, N_("Compute with fractions"), NULL},
      {"list", 0, 0, G_OPTION_ARG_NONE, &options->list, N_("Show each state"), NULL},
      {"chain", 0, 0, G_OPTION_ARG_STRING, &options->chain, N_("Solve this chain"),
       "time|embedded|dtmc|visible"},
      {"net", 0, 0, G_OPTION_ARG_STRING, &options->net, N_("Take this net from a file with several"),
       N_("NAME")},
      {"ignore-unknown", 0, 0, G_OPTION_ARG_NONE, &options->ignore_unknown,
       N_("Open a file despite unknown data that may change its meaning"), NULL},
      {"json", 0, 0, G_OPTION_ARG_NONE, &options->json, N_("Print one JSON object"), NULL},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
       N_("Write a plot (.svg, .pdf, .png) or a table (.csv, .tex)"), N_("FILE")},
      {"plot", 0, 0, G_OPTION_ARG_STRING, &options->plot, N_("Choose the plot to write"), N_("NAME")},
      {"table", 0, 0, G_OPTION_ARG_STRING, &options->table, N_("Choose the table to print or write"),
       N_("NAME")},
      {"max-states", 0, 0, G_OPTION_ARG_STRING, &options->max_states, N_("Stop past so many markings"), "N"},
      {"max-memory", 0, 0, G_OPTION_ARG_STRING, &options->max_memory,
       N_("Stop past so much memory, such as 500M or 8G"), N_("SIZE")},
      {"threads", 0, 0, G_OPTION_ARG_STRING, &options->threads, N_("Use so many threads"), "N"},
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->operands, NULL, NULL},
      G_OPTION_ENTRY_NULL,
  };
  GOptionContext *context = g_option_context_new(command->operands);
  g_option_context_set_translation_domain(context, GETTEXT_PACKAGE);
  g_option_context_set_summary(context, command->summary);
  add_entries(context, command->options, singles);
  add_entries(context, common, singles);
  return context;
}

gboolean pn_options_parse(PnOptions *options, const PnCommand *command, char **arguments, GError **error) {
  g_autofree char *program = g_strconcat("penstock-cli ", command->name, NULL);
  g_autoptr(GPtrArray) singles = g_ptr_array_new_with_free_func(free_single);
  g_autoptr(GOptionContext) context = make_context(options, command, singles);
  g_auto(GStrv) copy = g_strdupv(arguments);
  g_autoptr(GError) fault = NULL;
  g_set_prgname(program);
  if (!g_option_context_parse_strv(context, &copy, &fault))
    return pn_fail(error, PN_ERROR_INPUT, _("%s. See “%s --help”."), fault->message, program);
  for (guint i = 0; i < singles->len; i++)
    if (!take_single(singles->pdata[i], error))
      return FALSE;
  guint n = options->operands != NULL ? g_strv_length(options->operands) : 0;
  if (n < command->n_operands || (n > command->n_operands && !command->more_operands))
    return pn_fail(error, PN_ERROR_INPUT, _("Usage: %s %s [OPTION…]"), program, _(command->operands));
  return TRUE;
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

/* Scripts override a value by giving it again, so this is no error. */
static void note_overridden(const char *option, GStrv assignments, PnJob *job) {
  for (GStrv early = assignments; early != NULL && *early != NULL; early++)
    for (GStrv late = early + 1; *late != NULL; late++)
      if (strncmp(*early, *late, strcspn(*early, "=") + 1) == 0 && !g_str_equal(*early, *late))
        pn_job_note(job, _("%s %s is overridden by %s."), option, *early, *late);
}

gboolean pn_options_limit_job(const PnOptions *options, PnJob *job, GError **error) {
  guint64 states = pn_job_get_max_states(job), bytes = pn_job_get_max_memory(job);
  guint64 threads = pn_job_get_threads(job);
  if (!pn_command_parse_count("--max-states", options->max_states, 1e15, &states, error) ||
      (options->max_memory != NULL && !read_size(options->max_memory, &bytes, error)) ||
      !pn_command_parse_count("--threads", options->threads, MOST_THREADS, &threads, error))
    return FALSE;
  note_overridden("--set", options->settings, job);
  note_overridden("--measure", options->measures, job);
  pn_job_set_max_states(job, states);
  pn_job_set_max_memory(job, bytes);
  pn_job_set_threads(job, (guint)threads);
  return TRUE;
}
