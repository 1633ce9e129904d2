#include "analysis/fluid/pn-fluid.h"
#include "base/pn-error.h"
#include "cli/pn-command.h"

#include <glib/gi18n.h>

static char *place, *at, *split_name, *most_level;
static GStrv levels, quantiles, tails, overflows;
static gboolean spectrum;

static const GOptionEntry options[] = {
    {"place", 0, 0, G_OPTION_ARG_STRING, &place, N_("Take this fluid place, not the first"), N_("NAME")},
    {"levels", 0, 0, G_OPTION_ARG_STRING_ARRAY, &levels, N_("Give the distribution at these levels"), "X,…"},
    {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Solve for this time after an empty start"), "T"},
    {"quantiles", 0, 0, G_OPTION_ARG_STRING_ARRAY, &quantiles, N_("Find the least x with P(level ≤ x) ≥ p"),
     "P,…"},
    {"tails", 0, 0, G_OPTION_ARG_STRING_ARRAY, &tails, N_("Find the least x with P(level > x) ≤ p"), "P,…"},
    {"overflows", 0, 0, G_OPTION_ARG_STRING_ARRAY, &overflows, N_("Find the least capacity with P(full) ≤ p"),
     "P,…"},
    {"by", 0, 0, G_OPTION_ARG_STRING, &split_name, N_("Split the results"), "total|class|marking"},
    {"spectrum", 0, 0, G_OPTION_ARG_NONE, &spectrum, N_("Give the spectral terms"), NULL},
    {"up-to", 0, 0, G_OPTION_ARG_STRING, &most_level, N_("End the plots at this level"), "X"},
    G_OPTION_ENTRY_NULL,
};

/* `kept` comes to own the numbers. */
static gboolean read_list(const char *option, GStrv texts, PnValues *numbers, GPtrArray *kept,
                          GError **error) {
  PnNumberList *list;
  if (!pn_command_parse_list(option, texts, &list, error))
    return FALSE;
  g_ptr_array_add(kept, list);
  *numbers = (PnValues){list->values, list->n};
  return TRUE;
}

static gboolean read_number(const char *option, const char *text, double *number, GError **error) {
  return (pn_command_parse_number(option, text, number, NULL) && *number >= 0) ||
         pn_fail(error, PN_ERROR_INPUT, _("%s takes one number that is not negative, not “%s”."), option,
                 text);
}

static gboolean read_split(const PnInvocation *invocation, PnFluidSplit *split, GError **error) {
  static const char *const names[] = {"total", "class", "marking"};
  const char *name =
      split_name != NULL ? split_name : names[invocation->list ? PN_FLUID_BY_MARKING : PN_FLUID_TOTAL];
  for (*split = 0; *split < G_N_ELEMENTS(names); ++*split)
    if (g_str_equal(name, names[*split]))
      return TRUE;
  return pn_fail(error, PN_ERROR_INPUT, _("--by takes total, class or marking, not “%s”."), name);
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  PnFluidRequest request = {
      .place = place,
      .finite = at != NULL,
      .spectrum = spectrum ? PN_SPECTRUM_ALWAYS : PN_SPECTRUM_NEVER,
      .plots = invocation->output != NULL,
  };
  if (invocation->chain != NULL && !g_str_equal(invocation->chain, "time")) {
    pn_fail(error, PN_ERROR_INPUT, _("Fluid levels follow the chain “time” only."));
    return NULL;
  }
  if (invocation->exact)
    pn_job_note(invocation->job, _("Fluid levels are given as decimals, not as fractions."));
  if (invocation->measures != NULL && invocation->measures[0] != NULL)
    pn_job_note(invocation->job, _("Measures are evaluated by the commands steady and transient."));

  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func((GDestroyNotify)pn_number_list_free);
  if (!read_list("--levels", levels, &request.levels, kept, error) ||
      !read_list("--quantiles", quantiles, &request.quantiles, kept, error) ||
      !read_list("--tails", tails, &request.tails, kept, error) ||
      !read_list("--overflows", overflows, &request.overflows, kept, error) ||
      !read_number("--at", at, &request.time, error) ||
      !read_number("--up-to", most_level, &request.most_level, error) ||
      !read_split(invocation, &request.split, error))
    return NULL;
  return pn_fluid_analyse(invocation->studies[0], &request, invocation->job, error);
}

const PnCommand pn_command_fluid = {
    .name = "fluid",
    .operands = N_("FILE"),
    .summary = N_("Find the distribution of a fluid level"),
    .n_operands = 1,
    .n_nets = 1,
    .options = options,
    .run = run,
};
