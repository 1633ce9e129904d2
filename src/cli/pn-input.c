#include "cli/pn-input.h"

#include "base/pn-error.h"
#include "formats/pn-load.h"

#include <glib/gi18n.h>
#include <string.h>

/* The name before the first "=", or NULL. */
static char *split(const char *option, const char *assignment, const char **value, GError **error) {
  const char *sign = strchr(assignment, '=');
  g_autofree char *name = sign != NULL ? g_strstrip(g_strndup(assignment, sign - assignment)) : NULL;
  if (name == NULL || *name == '\0' || sign[1] == '=')
    return pn_fail_null(error, PN_ERROR_INPUT, _("%s takes NAME=VALUE, not “%s”."), option, assignment);
  *value = sign + 1;
  return g_steal_pointer(&name);
}

/* Of two nets, it is enough that one has the parameter. */
static gboolean set_parameter(const GPtrArray *nets, const char *assignment, GError **error) {
  const char *value;
  g_autofree char *name = split("--set", assignment, &value, error);
  if (name == NULL)
    return FALSE;
  gboolean found = FALSE;
  for (guint i = 0; i < nets->len; i++) {
    if (pn_net_find(nets->pdata[i], PN_KIND_PARAMETER, name) == NULL && (found || i + 1 < nets->len))
      continue;
    if (!pn_net_set_parameter(nets->pdata[i], name, value, error))
      return FALSE;
    found = TRUE;
  }
  return TRUE;
}

static gboolean add_measure(const GPtrArray *nets, const char *assignment, GPtrArray *names, GError **error) {
  const char *value;
  char *name = split("--measure", assignment, &value, error);
  if (name == NULL)
    return FALSE;
  g_ptr_array_add(names, name);
  for (guint i = 0; i < nets->len; i++) {
    PnElement *measure = pn_net_find(nets->pdata[i], PN_KIND_MEASURE, name);
    pn_element_set(measure != NULL ? measure : pn_net_add(nets->pdata[i], PN_KIND_MEASURE, NULL, name),
                   PN_FIELD_VALUE, value);
  }
  return TRUE;
}

/* A GreatSPN template has no value until it is given one. */
static gboolean check_parameters(const PnNet *net, GError **error) {
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    const char *name = pn_element_get_name(element);
    if (pn_element_get_kind(element) == PN_KIND_PARAMETER && pn_element_get(element, PN_FIELD_VALUE) == NULL)
      return pn_fail(error, PN_ERROR_INPUT,
                     _("Parameter “%s” has no value. Give it one with --set %s=VALUE."), name, name);
  }
  return TRUE;
}

static gboolean check_net(PnStudy *study, PnJob *job, GError **error) {
  return check_parameters(pn_study_get_net(study), error) && pn_study_get_compiled(study, job, error) != NULL;
}

gboolean pn_input_open(const PnCommand *command, const PnOptions *options, PnInvocation *invocation,
                       GPtrArray *measure_names, GError **error) {
  if (command->n_nets == 0 && (*options->settings != NULL || *options->measures != NULL))
    return pn_fail(error, PN_ERROR_INPUT, _("“%s” opens no net, so it takes neither --set nor --measure."),
                   command->class->name);
  g_autoptr(GPtrArray) nets = g_ptr_array_new_with_free_func((GDestroyNotify)pn_net_free);
  for (guint i = 0; i < command->n_nets; i++) {
    PnNet *net = pn_load_path_full(options->operands[i], options->net, options->ignore_unknown,
                                   invocation->job, error);
    if (net == NULL)
      return FALSE;
    g_ptr_array_add(nets, net);
  }
  for (const char *const *setting = options->settings; *setting != NULL; setting++)
    if (!set_parameter(nets, *setting, error))
      return FALSE;
  for (const char *const *measure = options->measures; *measure != NULL; measure++)
    if (!add_measure(nets, *measure, measure_names, error))
      return FALSE;

  for (guint i = 0; i < command->n_nets; i++) {
    invocation->studies[i] = pn_study_new(g_steal_pointer(&nets->pdata[i]));
    if (!command->class->takes_faulty_nets && !check_net(invocation->studies[i], invocation->job, error)) {
      g_autofree char *file = g_filename_display_name(options->operands[i]);
      g_prefix_error(error, "%s: ", file);
      return FALSE;
    }
  }
  return TRUE;
}
