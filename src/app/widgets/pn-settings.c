#include "app/widgets/pn-settings.h"

#include "pn-config.h"

char *pn_build_path(const char *relative) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname(program ? program : "/");
  return g_build_filename(folder, "..", relative, NULL);
}

static GSettings *open_settings(void) {
  g_autofree char *folder = pn_build_path("data");
  GSettingsSchemaSource *installed = g_settings_schema_source_get_default();
  g_autoptr(GSettingsSchemaSource) built =
      g_settings_schema_source_new_from_directory(folder, installed, TRUE, NULL);
  g_autoptr(GSettingsSchema) schema =
      built || installed ? g_settings_schema_source_lookup(built ? built : installed, PN_APP_ID, TRUE) : NULL;
  return schema ? g_settings_new_full(schema, NULL, NULL) : NULL;
}

GSettings *pn_settings_get(void) {
  static GSettings *settings;
  static gboolean opened;
  if (!opened)
    settings = open_settings();
  opened = TRUE;
  return settings;
}

GActionGroup *pn_settings_get_actions(void) {
  static const GActionEntry fallbacks[] = {{"show-grid", NULL, NULL, "true"},
                                           {"snap-to-grid", NULL, NULL, "true"},
                                           {"color-scheme", NULL, "s", "'system'"}};
  static GSimpleActionGroup *actions;
  if (actions)
    return G_ACTION_GROUP(actions);
  actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(actions), fallbacks, G_N_ELEMENTS(fallbacks), NULL);
  for (guint i = 0; pn_settings_get() && i < G_N_ELEMENTS(fallbacks); i++) {
    g_autoptr(GAction) action = g_settings_create_action(pn_settings_get(), fallbacks[i].name);
    g_action_map_add_action(G_ACTION_MAP(actions), action);
  }
  return G_ACTION_GROUP(actions);
}

gboolean pn_settings_is_on(const char *key) {
  g_autoptr(GVariant) state = g_action_group_get_action_state(pn_settings_get_actions(), key);
  return g_variant_get_boolean(state);
}
