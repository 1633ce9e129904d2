/* The "win" actions and their keys. */
#include "app/files/pn-exporting.h"
#include "app/files/pn-opening.h"
#include "app/files/pn-saving.h"
#include "app/pn-keys.h"
#include "app/pn-settings.h"
#include "app/pn-window-private.h"

static const char *const mode_names[] = {"edit", "animate", "compare"};

static gboolean is_named(GSimpleAction *action, const char *name) {
  return g_str_equal(g_action_get_name(G_ACTION(action)), name);
}

static void new_tab(GSimpleAction *action, GVariant *parameter, gpointer self) {
  pn_window_show_start(self);
}

static void open_file(GSimpleAction *action, GVariant *parameter, gpointer self) {
  pn_choose_and_show(self);
}

static void close_tab(GSimpleAction *action, GVariant *parameter, gpointer self) {
  adw_tab_view_close_page(PN_WINDOW(self)->tabs, adw_tab_view_get_selected_page(PN_WINDOW(self)->tabs));
}

/* In a comparison, the net that has the focus. */
static void save(GSimpleAction *action, GVariant *parameter, gpointer self) {
  PnDocument *document = pn_canvas_get_document(pn_page_get_canvas(pn_window_get_page(self)));
  pn_save(pn_window_add_document(self, document), is_named(action, "save-as"), NULL);
}

static void export(GSimpleAction *action, GVariant *parameter, gpointer self) {
  PnPage *page = pn_window_get_page(self);
  if (is_named(action, "export-drawing"))
    pn_export_drawing(page);
  else if (is_named(action, "export-net"))
    pn_export_net(page);
  else if (is_named(action, "export-states"))
    pn_export_states(page);
  else
    pn_copy_drawing(page);
}

static void undo(GSimpleAction *action, GVariant *parameter, gpointer self) {
  pn_page_undo(pn_window_get_page(self), is_named(action, "redo"));
}

static void set_mode(GSimpleAction *action, GVariant *name, gpointer self) {
  for (PnMode mode = 0; mode < G_N_ELEMENTS(mode_names); mode++)
    if (g_str_equal(mode_names[mode], g_variant_get_string(name, NULL)))
      pn_page_set_mode(pn_window_get_page(self), mode);
}

static void set_panel(GSimpleAction *action, GVariant *state, gpointer self) {
  g_simple_action_set_state(action, state);
  pn_window_update_actions(self);
}

static void cycle_focus(GSimpleAction *action, GVariant *backwards, gpointer self) {
  pn_page_cycle_focus(pn_window_get_page(self), g_variant_get_boolean(backwards));
}

/* These work wherever the focus is. */
static void pass_to_canvas(GSimpleAction *action, GVariant *parameter, gpointer self) {
  g_action_group_activate_action(pn_canvas_get_actions(pn_page_get_canvas(pn_window_get_page(self))),
                                 g_action_get_name(G_ACTION(action)), NULL);
}

static const GActionEntry general_actions[] = {
    {"new-tab", new_tab}, {"open", open_file}, {"close-tab", close_tab}};

static const GActionEntry page_actions[] = {
    {"save", save},
    {"save-as", save},
    {"export-drawing", export},
    {"export-net", export},
    {"export-states", export},
    {"copy-drawing", export},
    {"undo", undo},
    {"redo", undo},
    {"mode", NULL, "s", "'edit'", set_mode},
    {"show-inspector", NULL, NULL, "true", set_panel},
    {"show-results", NULL, NULL, "true", set_panel},
    {"cycle-focus", cycle_focus, "b"},
    {"find", pass_to_canvas},
    {"layout", pass_to_canvas},
    {"zoom-in", pass_to_canvas},
    {"zoom-out", pass_to_canvas},
    {"zoom-reset", pass_to_canvas},
    {"zoom-fit", pass_to_canvas},
};

static const PnKey keys[] = {
    {"<Control>n|<Control>t", "win.new-tab"},
    {"<Control>o", "win.open"},
    {"<Control>w", "win.close-tab"},
    {"<Control>s", "win.save"},
    {"<Control><Shift>s", "win.save-as"},
    {"<Control>e", "win.export-drawing"},
    {"<Control><Shift>c", "win.copy-drawing"},
    {"<Control>z", "win.undo"},
    {"<Control><Shift>z|<Control>y", "win.redo"},
    {"<Control>1", "win.mode::edit"},
    {"<Control>2", "win.mode::animate"},
    {"<Control>3", "win.mode::compare"},
    {"F9", "win.show-inspector"},
    {"<Control>F9", "win.show-results"},
    {"<Control>f", "win.find"},
    {"<Control>l", "win.layout"},
    {"<Control>plus|<Control>equal|<Control>KP_Add", "win.zoom-in"},
    {"<Control>minus|<Control>KP_Subtract", "win.zoom-out"},
    {"<Control>0|<Control>KP_0", "win.zoom-reset"},
    {"<Control>9", "win.zoom-fit"},
    {NULL},
};

/* Ahead of the paneds, which have their own idea of it. */
static const PnKey early_keys[] = {
    {"F6", "win.cycle-focus(false)"}, {"<Shift>F6", "win.cycle-focus(true)"}, {NULL}};

static GSimpleAction *find(PnWindow *self, const char *name) {
  return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

static gboolean is_on(PnWindow *self, const char *name) {
  g_autoptr(GVariant) state = g_action_get_state(G_ACTION(find(self, name)));
  return g_variant_get_boolean(state);
}

static gboolean is_available(PnPage *page, const char *name) {
  if (g_str_equal(name, "undo") || g_str_equal(name, "redo"))
    return pn_page_can_undo(page, g_str_equal(name, "redo"));
  if (g_str_equal(name, "layout"))
    return pn_canvas_get_editable(pn_page_get_canvas(page));
  return !g_str_has_prefix(name, "show-") || pn_page_get_mode(page) == PN_MODE_EDIT;
}

void pn_window_update_actions(PnWindow *self) {
  PnPage *page = pn_window_get_page(self);
  for (guint i = 0; i < G_N_ELEMENTS(page_actions); i++)
    g_simple_action_set_enabled(find(self, page_actions[i].name),
                                page && is_available(page, page_actions[i].name));
  if (!page)
    return;
  g_simple_action_set_state(find(self, "mode"), g_variant_new_string(mode_names[pn_page_get_mode(page)]));
  pn_page_set_panels(page, is_on(self, "show-inspector"), is_on(self, "show-results"));
}

void pn_window_add_actions(PnWindow *self) {
  g_action_map_add_action_entries(G_ACTION_MAP(self), general_actions, G_N_ELEMENTS(general_actions), self);
  g_action_map_add_action_entries(G_ACTION_MAP(self), page_actions, G_N_ELEMENTS(page_actions), self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "settings", pn_settings_get_actions());
  pn_keys_add(GTK_WIDGET(self), keys);
  gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(pn_keys_add(GTK_WIDGET(self), early_keys)),
                                             GTK_PHASE_CAPTURE);
}
