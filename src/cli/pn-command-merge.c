#include "base/pn-error.h"
#include "cli/pn-command.h"

#include <glib/gi18n.h>

/* JSON-GLib parses by recursion, and its tree takes many times the size of the text. */
#define MOST_DEPTH 64
#define PIECE 65536
#define BYTES_PER_BYTE 30.0

static gboolean is_too_deep(const char *text, gsize length) {
  int depth = 0;
  gboolean quoted = FALSE;
  for (gsize i = 0; i < length && depth <= MOST_DEPTH; i++) {
    if (quoted && text[i] == '\\')
      i++;
    else if (text[i] == '"')
      quoted = !quoted;
    else if (!quoted)
      depth += (text[i] == '[' || text[i] == '{') - (depth > 0 && (text[i] == ']' || text[i] == '}'));
  }
  return depth > MOST_DEPTH;
}

/* In pieces, so that a pipe will do and an endless one meets the memory limit. */
static GString *read_text(const char *path, const char *name, PnJob *job, GError **error) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GInputStream) stream = G_INPUT_STREAM(g_file_read(file, pn_job_get_cancellable(job), error));
  g_autoptr(GString) text = g_string_new(NULL);
  char piece[PIECE];
  for (gssize length = 1; length > 0; g_string_append_len(text, piece, length)) {
    length =
        stream ? g_input_stream_read(stream, piece, sizeof piece, pn_job_get_cancellable(job), error) : -1;
    if (length < 0 || !pn_job_reserve(job, BYTES_PER_BYTE * (double)text->len, name, error))
      return NULL;
  }
  return g_steal_pointer(&text);
}

static JsonObject *read_part(const char *path, const char *name, PnJob *job, GError **error) {
  g_autoptr(GString) contents = read_text(path, name, job, error);
  if (!contents)
    return NULL;
  const char *text = contents->str;
  gsize length = contents->len;
  g_autoptr(JsonParser) parser = json_parser_new_immutable();
  JsonNode *root = length > 0 && !is_too_deep(text, length) &&
                           json_parser_load_from_data(parser, text, (gssize)length, NULL)
                       ? json_parser_get_root(parser)
                       : NULL;
  if (root && JSON_NODE_HOLDS_OBJECT(root))
    return json_node_dup_object(root);
  return pn_fail_null(error, PN_ERROR_INPUT, _("“%s” is no output of a command with --shard and --json."),
                      name);
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)json_object_unref);
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (const char *const *path = invocation->operands; *path; path++) {
    char *name = g_filename_display_name(*path);
    g_ptr_array_add(names, name);
    JsonObject *part = read_part(*path, name, invocation->job, error);
    if (!part)
      return NULL;
    g_ptr_array_add(parts, part);
  }
  return pn_analysis_merge((JsonObject *const *)parts->pdata, (const char *const *)names->pdata, parts->len,
                           invocation->job, error);
}

static const PnAnalysisClass class = {"merge", N_("Join the shards of a sweep or a simulation"),
                                      (const PnOption[]){{NULL}}};
const PnCommand pn_command_merge = {&class, N_("PART…"), 1, 0, run, .more_operands = TRUE};
