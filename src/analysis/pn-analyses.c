#include "analysis/pn-analyses.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>

#define ADDRESS(name) &(name),
const PnAnalysisClass *const pn_analyses[] = {PN_ANALYSES(ADDRESS) NULL};

static gboolean load_option(PnRequest *request, const char *name, JsonNode *node, GError **error) {
  gboolean sound =
      pn_analysis_find_option(pn_request_get_analysis(request), name) && JSON_NODE_HOLDS_ARRAY(node);
  guint n = sound ? json_array_get_length(json_node_get_array(node)) : 0;
  g_autofree const char **texts = g_new0(const char *, n + 1);
  for (guint i = 0; i < n && sound; i++)
    sound = (texts[i] = pn_json_get_text(json_array_get_element(json_node_get_array(node), i))) != NULL;
  return sound
             ? pn_request_set_all(request, name, texts, name, error)
             : pn_fail(error, PN_ERROR_INPUT, _("“%s” is damaged, or was written by another version."), name);
}

PnRequest *pn_request_load(JsonObject *saved, PnWants wants, GError **error) {
  const char *name = pn_json_get_text(json_object_get_member(saved, "analysis"));
  JsonNode *options = json_object_get_member(saved, "options"), *value;
  const PnAnalysisClass *const *analysis = pn_analyses;
  while (*analysis != NULL && g_strcmp0((*analysis)->name, name) != 0)
    analysis++;
  if (*analysis == NULL || options == NULL || !JSON_NODE_HOLDS_OBJECT(options))
    return pn_fail_null(error, PN_ERROR_INPUT,
                        _("The request is damaged, or was written by another version."));
  g_autoptr(PnRequest) request = pn_request_new(*analysis, wants);
  JsonObjectIter iter;
  for (json_object_iter_init(&iter, json_node_get_object(options));
       json_object_iter_next(&iter, &name, &value);)
    if (!load_option(request, name, value, error))
      return NULL;
  return g_steal_pointer(&request);
}

PnResult *pn_analysis_merge(JsonObject *const *parts, const char *const *names, guint n_parts, PnJob *job,
                            GError **error) {
  for (const PnAnalysisClass *const *analysis = pn_analyses; *analysis != NULL; analysis++) {
    if ((*analysis)->merge == NULL || !pn_shard_is_in(parts[0], (*analysis)->shard_member))
      continue;
    g_autoptr(PnShards) shards = pn_shards_read(parts, names, n_parts, (*analysis)->shard_member, job, error);
    g_autoptr(PnRequest) request = pn_request_new(*analysis, 0);
    return shards != NULL ? (*analysis)->merge(shards, request, job, error) : NULL;
  }
  return pn_fail_null(error, PN_ERROR_INPUT, _("“%s” is no output of a command with --shard and --json."),
                      names[0]);
}
