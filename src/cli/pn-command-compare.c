#include "cli/pn-command.h"

#include "analysis/compare/pn-compare.h"
#include "analysis/compare/pn-renaming.h"
#include "base/pn-error.h"
#include "expression/pn-label.h"

#include <glib/gi18n.h>
#include <string.h>

static const PnOption options[] = {
    {"by", PN_OPTION_TEXT, N_("Decide only this relation, and show all its evidence"), N_("RELATION")},
    {"rename", PN_OPTION_TEXTS, N_("Rename an action in both nets, or after 1: or 2: in one"), N_("OLD=NEW")},
    {"hide", PN_OPTION_TEXTS, N_("Make an action silent in both nets, or after 1: or 2: in one"),
     N_("ACTION")},
    PN_OPTION_EXACT,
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
  for (const char *const *item = pn_request_get_texts(invocation->request, "rename"); *item; item++) {
    const char *sign = strchr(*item, '=');
    if (!sign)
      return pn_fail(error, PN_ERROR_INPUT, _("--rename takes OLD=NEW, not “%s”."), *item);
    g_autofree char *action = g_strndup(*item, sign - *item);
    if (!add_renaming(invocation, renamings, action, sign + 1, error))
      return FALSE;
  }
  for (const char *const *item = pn_request_get_texts(invocation->request, "hide"); *item; item++)
    if (!add_renaming(invocation, renamings, *item, PN_LABEL_TAU, error))
      return FALSE;
  return TRUE;
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  g_autoptr(GHashTable) first = pn_renaming_new();
  g_autoptr(GHashTable) second = pn_renaming_new();
  const char *relation_name = pn_request_get_text(invocation->request, "by");
  PnCompareRequest request = {.second = invocation->studies[1],
                              .all = relation_name == NULL,
                              .renamings = {first, second},
                              .evidence =
                                  !pn_request_wants(invocation->request, PN_WANT_JSON) || invocation->output,
                              .list = pn_request_wants(invocation->request, PN_WANT_LISTING),
                              .exact = pn_request_get_flag(invocation->request, "exact")};
  if ((relation_name && !pn_relation_parse(relation_name, &request.relation, error)) ||
      !read_renamings(invocation, request.renamings, error))
    return NULL;
  return pn_compare_run(invocation->studies[0], &request, invocation->job, error);
}

static const PnAnalysisClass class = {
    "compare", N_("Decide which equivalences hold between two nets, with evidence"), options};
const PnCommand pn_command_compare = {&class, N_("FILE FILE"), 2, 2, run};
