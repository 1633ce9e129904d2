#include "app/shell/pn-page-actions.h"

#include "app/fields/pn-field-entry.h"
#include "app/files/pn-exporting.h"
#include "app/files/pn-saving.h"
#include "app/shell/pn-page.h"
#include "app/widgets/pn-shortcuts.h"

static const char *const mode_names[] = {"edit", "animate", "compare"};

static PnPage *get_page(AdwTabView *tabs) {
  return pn_tab_get_page(adw_tab_view_get_selected_page(tabs));
}

/* In a comparison, the net that has the focus, unless that is only a copy of a file. */
static void save(GSimpleAction *action, GVariant *parameter, gpointer tabs) {
  PnPage *page = get_page(tabs);
  PnPage *focused = pn_page_find(pn_canvas_get_document(pn_page_get_canvas(page)));
  pn_fields_commit(GTK_WIDGET(page));
  page = focused ? focused : page;
  pn_save(GTK_WIDGET(page), pn_page_get_document(page), pn_action_is(action, "save-as"), NULL);
}

static void export(GSimpleAction *action, GVariant *parameter, gpointer tabs) {
  PnCanvas *canvas = pn_page_get_canvas(get_page(tabs));
  if (pn_action_is(action, "export-drawing"))
    pn_export_drawing(canvas);
  else if (pn_action_is(action, "export-net"))
    pn_export_net(canvas);
  else if (pn_action_is(action, "export-states"))
    pn_export_states(canvas);
  else
    pn_copy_drawing(canvas);
}

static void undo(GSimpleAction *action, GVariant *parameter, gpointer tabs) {
  pn_page_undo(get_page(tabs), pn_action_is(action, "redo"));
}

static void set_mode(GSimpleAction *action, GVariant *name, gpointer tabs) {
  for (PnMode mode = 0; mode < G_N_ELEMENTS(mode_names); mode++)
    if (g_str_equal(mode_names[mode], g_variant_get_string(name, NULL)))
      pn_page_set_mode(get_page(tabs), mode);
}

static void set_panel(GSimpleAction *action, GVariant *state, gpointer tabs) {
  g_simple_action_set_state(action, state);
  pn_page_actions_update(tabs);
}

static void cycle_focus(GSimpleAction *action, GVariant *backwards, gpointer tabs) {
  pn_page_cycle_focus(get_page(tabs), g_variant_get_boolean(backwards));
}

/* These work wherever the focus is. */
static void pass_to_canvas(GSimpleAction *action, GVariant *parameter, gpointer tabs) {
  g_action_group_activate_action(pn_canvas_get_actions(pn_page_get_canvas(get_page(tabs))),
                                 g_action_get_name(G_ACTION(action)), NULL);
}

static const GActionEntry actions[] = {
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

static const PnShortcut keys[] = {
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
static const PnShortcut early_keys[] = {
    {"F6", "win.cycle-focus(false)"}, {"<Shift>F6", "win.cycle-focus(true)"}, {NULL}};

static GSimpleAction *find(AdwTabView *tabs, const char *name) {
  return G_SIMPLE_ACTION(
      g_action_map_lookup_action(G_ACTION_MAP(gtk_widget_get_root(GTK_WIDGET(tabs))), name));
}

static gboolean is_on(AdwTabView *tabs, const char *name) {
  g_autoptr(GVariant) state = g_action_get_state(G_ACTION(find(tabs, name)));
  return g_variant_get_boolean(state);
}

static gboolean is_available(PnPage *page, const char *name) {
  if (g_str_equal(name, "undo") || g_str_equal(name, "redo"))
    return pn_page_can_undo(page, g_str_equal(name, "redo"));
  if (g_str_equal(name, "layout"))
    return pn_canvas_get_editable(pn_page_get_canvas(page));
  return !g_str_has_prefix(name, "show-") || pn_page_get_mode(page) == PN_MODE_EDIT;
}

void pn_page_actions_update(AdwTabView *tabs) {
  PnPage *page = get_page(tabs);
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_simple_action_set_enabled(find(tabs, actions[i].name), page && is_available(page, actions[i].name));
  if (!page)
    return;
  g_simple_action_set_state(find(tabs, "mode"), g_variant_new_string(mode_names[pn_page_get_mode(page)]));
  pn_page_set_panels(page, is_on(tabs, "show-inspector"), is_on(tabs, "show-results"));
}

void pn_page_actions_add(GtkApplicationWindow *window, AdwTabView *tabs) {
  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), tabs);
  pn_shortcuts_add(GTK_WIDGET(window), keys);
  gtk_event_controller_set_propagation_phase(
      GTK_EVENT_CONTROLLER(pn_shortcuts_add(GTK_WIDGET(window), early_keys)), GTK_PHASE_CAPTURE);
}
