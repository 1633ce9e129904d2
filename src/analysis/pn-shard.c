#include "analysis/pn-shard.h"

#include "base/pn-error.h"
#include "formats/pn-load.h"
#include "formats/pn-save.h"

#include <glib/gi18n.h>

enum {
  REQUEST,
  NET,
  SHARD,
  PAYLOAD,
  CHECKSUM,
  N_FIELDS
};
static const char *const field_names[N_FIELDS] = {"request", "net", "shard", "payload", "checksum"};

typedef struct {
  const char *fields[N_FIELDS], *name;
  guint shard, n_shards;
} Part;

gboolean pn_shard_parse(const char *text, guint *shard, guint *n_shards, GError **error) {
  g_auto(GStrv) words = g_strsplit(text ? text : "", "/", 2);
  guint64 part = 0, parts = 0;
  if (text &&
      (g_strv_length(words) != 2 || !g_ascii_string_to_unsigned(words[1], 10, 1, G_MAXINT32, &parts, NULL) ||
       !g_ascii_string_to_unsigned(words[0], 10, 1, parts, &part, NULL)))
    return pn_fail(error, PN_ERROR_INPUT, _("--shard takes a part such as 1/4, not “%s”."), text);
  *shard = part;
  *n_shards = parts;
  return TRUE;
}

static char *sum_up(const Part *part) {
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
  for (guint i = 0; i < CHECKSUM; i++)
    g_checksum_update(checksum, (const guchar *)part->fields[i], (gssize)strlen(part->fields[i]) + 1);
  return g_strdup(g_checksum_get_string(checksum));
}

void pn_shard_write(PnResult *result, const char *member, const char *request, guint shard, guint n_shards,
                    const char *payload) {
  g_autoptr(GBytes) saved =
      pn_save_bytes(pn_study_get_net(pn_result_get_study(result)), PN_NET_FORMAT_PENSTOCK, NULL, NULL);
  g_autofree char *net = g_strndup(g_bytes_get_data(saved, NULL), g_bytes_get_size(saved));
  g_autofree char *which = g_strdup_printf("%u/%u", shard, n_shards);
  Part part = {{request, net, which, payload}};
  g_autofree char *checksum = sum_up(&part);
  part.fields[CHECKSUM] = checksum;
  JsonObject *object = json_object_new();
  for (guint i = 0; i < N_FIELDS; i++)
    json_object_set_string_member(object, field_names[i], part.fields[i]);
  json_object_set_object_member(pn_result_get_json(result), member, object);
}

gboolean pn_shard_is_in(JsonObject *json, const char *member) {
  JsonNode *node = json_object_get_member(json, member);
  return node && JSON_NODE_HOLDS_OBJECT(node);
}

gboolean pn_shard_fail_damaged(const char *name, GError **error) {
  return pn_fail(error, PN_ERROR_INPUT, _("“%s” is damaged, or was written by another version."), name);
}

static gboolean read_part(JsonObject *json, Part *part, GError **error) {
  for (guint i = 0; i < N_FIELDS; i++)
    if (!(part->fields[i] = pn_json_get_text(json_object_get_member(json, field_names[i]))))
      return pn_shard_fail_damaged(part->name, error);
  g_autofree char *checksum = sum_up(part);
  return (g_str_equal(checksum, part->fields[CHECKSUM]) &&
          pn_shard_parse(part->fields[SHARD], &part->shard, &part->n_shards, NULL)) ||
         pn_shard_fail_damaged(part->name, error);
}

static gboolean belongs_with(const Part *part, const Part *first) {
  return part->n_shards == first->n_shards && g_str_equal(part->fields[REQUEST], first->fields[REQUEST]) &&
         g_str_equal(part->fields[NET], first->fields[NET]);
}

static gboolean read_parts(JsonObject *const *objects, const char *const *names, guint n, const char *member,
                           Part *parts, GError **error) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < n; i++) {
    gboolean present = pn_shard_is_in(objects[i], member);
    parts[i].name = names[i];
    if (present && !read_part(json_object_get_object_member(objects[i], member), &parts[i], error))
      return FALSE;
    if (!present || !belongs_with(&parts[i], &parts[0]))
      return pn_fail(error, PN_ERROR_INPUT, _("“%s” and “%s” come from different studies."), names[0],
                     names[i]);
    if (!g_hash_table_add(seen, GUINT_TO_POINTER(parts[i].shard)))
      return pn_fail(error, PN_ERROR_INPUT, _("Shard %u of %u is given twice."), parts[i].shard,
                     parts[i].n_shards);
  }
  for (guint shard = 1; n < parts[0].n_shards; shard++)
    if (!g_hash_table_contains(seen, GUINT_TO_POINTER(shard)))
      return pn_fail(error, PN_ERROR_INPUT, _("Shard %u of %u is missing."), shard, parts[0].n_shards);
  return TRUE;
}

static PnStudy *read_study(const Part *part, PnJob *job, GError **error) {
  g_autoptr(GBytes) contents = g_bytes_new(part->fields[NET], strlen(part->fields[NET]));
  g_autoptr(PnLoaded) loaded = pn_load_bytes(contents, "shard.pnml", NULL, job, NULL);
  if (loaded && loaded->net)
    return pn_study_new(g_steal_pointer(&loaded->net));
  if (pn_job_check(job, error))
    pn_shard_fail_damaged(part->name, error);
  return NULL;
}

PnShards *pn_shards_read(JsonObject *const *parts, const char *const *names, guint n_parts,
                         const char *member, PnJob *job, GError **error) {
  g_return_val_if_fail(n_parts > 0, NULL);
  g_autofree Part *read = g_new0(Part, n_parts);
  PnStudy *study =
      read_parts(parts, names, n_parts, member, read, error) ? read_study(&read[0], job, error) : NULL;
  if (!study)
    return NULL;
  PnShards *shards = g_new(PnShards, 1);
  *shards = (PnShards){study, read[0].fields[REQUEST], n_parts, g_new(const char *, n_parts),
                       g_new(const char *, n_parts)};
  for (guint i = 0; i < n_parts; i++) {
    shards->payloads[read[i].shard - 1] = read[i].fields[PAYLOAD];
    shards->names[read[i].shard - 1] = read[i].name;
  }
  return shards;
}

void pn_shards_free(PnShards *shards) {
  if (!shards)
    return;
  pn_study_unref(shards->study);
  g_free(shards->payloads);
  g_free(shards->names);
  g_free(shards);
}
