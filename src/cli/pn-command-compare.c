#include "cli/pn-command.h"

#include "analysis/equivalence/pn-compare.h"
#include "analysis/equivalence/pn-renaming.h"
#include "base/pn-error.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

static char *relation_name;
static GStrv renames, hidden;

static const GOptionEntry options[] = {
    {"by", 0, 0, G_OPTION_ARG_STRING, &relation_name,
     N_("Decide only this relation, and show all its evidence"), N_("RELATION")},
    {"rename", 0, 0, G_OPTION_ARG_STRING_ARRAY, &renames,
     N_("Rename an action in both nets, or after 1: or 2: in one"), N_("OLD=NEW")},
    {"hide", 0, 0, G_OPTION_ARG_STRING_ARRAY, &hidden,
     N_("Make an action silent in both nets, or after 1: or 2: in one"), N_("ACTION")},
    {NULL},
};

static gboolean add_renaming(const PnInvocation *invocation, GHashTable *const renamings[2],
                             const char *action, const char *label, GError **error) {
  int only = g_str_has_prefix(action, "1:") ? 0 : g_str_has_prefix(action, "2:") ? 1 : -1;
  action += only < 0 ? 0 : 2;
  g_autofree char *canonical = pn_label_parse(action, NULL);
  gboolean found = FALSE;
  for (int side = 0; side < 2; side++) {
    if (only == !side)
      continue;
    if (!pn_renaming_add(renamings[side], action, label, error))
      return FALSE;
    g_auto(GStrv) actions = pn_net_list_actions(pn_study_get_net(invocation->studies[side]));
    found = found || g_strv_contains((const char *const *)actions, canonical);
  }
  return found || pn_fail(error, PN_ERROR_INPUT, _("There is no action “%s” to rename or hide."), action);
}

static gboolean read_renamings(const PnInvocation *invocation, GHashTable *const renamings[2],
                               GError **error) {
  for (char **item = renames; item && *item; item++) {
    const char *sign = strchr(*item, '=');
    if (!sign)
      return pn_fail(error, PN_ERROR_INPUT, _("--rename takes OLD=NEW, not “%s”."), *item);
    g_autofree char *action = g_strndup(*item, sign - *item);
    if (!add_renaming(invocation, renamings, action, sign + 1, error))
      return FALSE;
  }
  for (char **item = hidden; item && *item; item++)
    if (!add_renaming(invocation, renamings, *item, PN_LABEL_TAU, error))
      return FALSE;
  return TRUE;
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  g_autoptr(GHashTable) first = pn_renaming_new();
  g_autoptr(GHashTable) second = pn_renaming_new();
  PnCompareRequest request = {.second = invocation->studies[1],
                              .all = relation_name == NULL,
                              .renamings = {first, second},
                              .evidence = !invocation->json || invocation->output,
                              .list = invocation->list && invocation->json,
                              .exact = invocation->exact};
  if ((relation_name && !pn_relation_parse(relation_name, &request.relation, error)) ||
      !read_renamings(invocation, request.renamings, error))
    return NULL;
  return pn_compare_run(invocation->studies[0], &request, invocation->job, error);
}

const PnCommand pn_command_compare = {
    .name = "compare",
    .operands = N_("FILE FILE"),
    .summary = N_("Decide which equivalences hold between two nets, with evidence"),
    .n_operands = 2,
    .n_nets = 2,
    .options = options,
    .run = run,
};
