/* The "canvas" actions and their keys. */
#include "app/canvas/pn-canvas-private.h"

#include "app/edit/pn-arrange.h"
#include "app/pn-keys.h"
#include "app/pn-task.h"
#include "render/pn-layout.h"

#include <glib/gi18n.h>

#define ZOOM_STEP 1.25

static gboolean is_named(GSimpleAction *action, const char *name) {
  return g_str_equal(g_action_get_name(G_ACTION(action)), name);
}

static gboolean has_tool(PnCanvas *self, PnTool tool) {
  return pn_timing_has_kind(pn_net_get_timing(pn_document_get_net(self->document)),
                            pn_tool_get_info(tool)->kind);
}

static PnTool find_tool(GVariant *name) {
  PnTool tool = PN_N_TOOLS - 1;
  while (tool > PN_TOOL_SELECT &&
         !g_str_equal(pn_tool_get_info(tool)->name, g_variant_get_string(name, NULL)))
    tool--;
  return tool;
}

static void choose_tool(GSimpleAction *action, GVariant *name, gpointer data) {
  PnCanvas *self = data;
  if (has_tool(self, find_tool(name)))
    pn_tools_set_tool(self->tools, find_tool(name));
  gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void add_here(GSimpleAction *action, GVariant *name, gpointer data) {
  PnCanvas *self = data;
  const PnElement *element =
      pn_edit_add(pn_sheet_begin_edit(self->sheet), pn_tool_get_info(find_tool(name))->kind,
                  pn_point_snap(self->menu_point, PN_GRID));
  pn_document_commit(self->document);
  pn_canvas_select(self, pn_element_get_id(element));
}

static void change_selection(GSimpleAction *action, GVariant *parameter, gpointer data) {
  static const struct {
    const char *name;
    void (*change)(PnNet *net, GHashTable *ids);
  } changes[] = {{"delete", pn_edit_delete},
                 {"cut", pn_edit_delete},
                 {"reverse", pn_edit_reverse},
                 {"rotate", pn_arrange_rotate},
                 {"straighten", pn_arrange_straighten},
                 {"free-captions", pn_arrange_free_captions}};
  PnCanvas *self = data;
  GHashTable *ids = pn_canvas_get_selection(self);
  if (is_named(action, "cut"))
    pn_canvas_copy(self);
  PnNet *net = pn_sheet_begin_edit(self->sheet);
  for (guint i = 0; i < G_N_ELEMENTS(changes); i++)
    if (is_named(action, changes[i].name))
      changes[i].change(net, ids);
  if (is_named(action, "align"))
    pn_arrange_align(net, ids, g_variant_get_int32(parameter));
  else if (is_named(action, "distribute"))
    pn_arrange_distribute(net, ids, g_variant_get_boolean(parameter));
  else if (is_named(action, "add-token") || is_named(action, "remove-token") || is_named(action, "count"))
    pn_edit_count(net, ids,
                  parameter                       ? g_variant_get_int32(parameter)
                  : is_named(action, "add-token") ? 1
                                                  : -1);
  pn_document_commit(self->document);
}

static void use_clipboard(GSimpleAction *action, GVariant *parameter, gpointer data) {
  PnCanvas *self = data;
  PnPoint pointer;
  if (is_named(action, "copy"))
    pn_canvas_copy(self);
  else if (is_named(action, "duplicate"))
    pn_canvas_duplicate(self);
  else if (is_named(action, "paste-here"))
    pn_canvas_paste(self, &self->menu_point);
  else
    pn_canvas_paste(self, pn_tools_get_pointer(self->tools, &pointer) ? &pointer : NULL);
}

static void select_all(GSimpleAction *action, GVariant *parameter, gpointer data) {
  PnCanvas *self = data;
  GHashTable *ids = pn_ids_new();
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(pn_sheet_get_scene(self->sheet), &n_shapes);
  for (guint i = 0; i < n_shapes; i++)
    g_hash_table_add(ids, g_strdup(shapes[i].id));
  pn_tools_set_tool(self->tools, PN_TOOL_SELECT);
  pn_sheet_select(self->sheet, ids);
}

static void zoom(GSimpleAction *action, GVariant *parameter, gpointer data) {
  PnCanvas *self = data;
  double present = pn_sheet_get_viewport(self->sheet)->zoom;
  if (is_named(action, "zoom-fit"))
    pn_sheet_fit(self->sheet);
  else
    pn_sheet_zoom(self->sheet,
                  is_named(action, "zoom-in")    ? present * ZOOM_STEP
                  : is_named(action, "zoom-out") ? present / ZOOM_STEP
                                                 : 1,
                  NULL);
}

static void open_part(GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (is_named(action, "find"))
    pn_canvas_find(self);
  else if (is_named(action, "edit"))
    pn_canvas_edit_selection(self);
  else
    pn_canvas_show_menu(self, NULL);
}

static gboolean lay_out_copy(gpointer net, PnJob *job, GError **error) {
  return pn_layout_net(net, job, error);
}

static void on_laid_out(GtkWidget *widget, gpointer net, const char *const *notes, const GError *error) {
  PnCanvas *self = PN_CANVAS(widget);
  if (error || !pn_canvas_get_editable(self))
    return;
  pn_tools_abort(self->tools);
  pn_arrange_like(pn_sheet_begin_edit(self->sheet), net);
  pn_document_commit(self->document);
  pn_sheet_fit(self->sheet);
}

static void lay_out(GSimpleAction *action, GVariant *parameter, gpointer data) {
  PnCanvas *self = data;
  pn_task_run(GTK_WIDGET(self), _("Laying out"), lay_out_copy, on_laid_out,
              pn_net_copy(pn_document_get_net(self->document)), (GDestroyNotify)pn_net_free);
}

typedef enum {
  ALWAYS,
  EDITABLE,
  CLIPBOARD,
  ANY,
  PLACED,
  TWO_PLACED,
  THREE_PLACED,
  PLACES,
  ARCS,
  TURNABLE,
  N_NEEDS
} Need;

static const struct {
  GActionEntry entry;
  Need need;
} actions[] = {
    {{"tool", NULL, "s", "'select'", choose_tool}, EDITABLE},
    {{"add", add_here, "s"}, EDITABLE},
    {{"select-all", select_all}, EDITABLE},
    {{"layout", lay_out}, EDITABLE},
    {{"paste", use_clipboard}, EDITABLE},
    {{"paste-here", use_clipboard}, CLIPBOARD},
    {{"copy", use_clipboard}, PLACED},
    {{"duplicate", use_clipboard}, PLACED},
    {{"cut", change_selection}, PLACED},
    {{"delete", change_selection}, ANY},
    {{"count", change_selection, "i"}, ANY},
    {{"add-token", change_selection}, PLACES},
    {{"remove-token", change_selection}, PLACES},
    {{"reverse", change_selection}, ARCS},
    {{"straighten", change_selection}, ARCS},
    {{"free-captions", change_selection}, ANY},
    {{"rotate", change_selection}, TURNABLE},
    {{"align", change_selection, "i"}, TWO_PLACED},
    {{"distribute", change_selection, "b"}, THREE_PLACED},
    {{"edit", open_part}, ANY},
    {{"find", open_part}, ALWAYS},
    {{"menu", open_part}, ALWAYS},
    {{"zoom-in", zoom}, ALWAYS},
    {{"zoom-out", zoom}, ALWAYS},
    {{"zoom-reset", zoom}, ALWAYS},
    {{"zoom-fit", zoom}, ALWAYS},
};

static const PnKey keys[] = {
    {"<Control>x", "canvas.cut"},
    {"<Control>c", "canvas.copy"},
    {"<Control>v", "canvas.paste"},
    {"<Control>d", "canvas.duplicate"},
    {"<Control>a", "canvas.select-all"},
    {"Delete|KP_Delete|BackSpace", "canvas.delete"},
    {"plus|equal|KP_Add", "canvas.count(1)"},
    {"minus|KP_Subtract", "canvas.count(-1)"},
    {"r", "canvas.rotate"},
    {"<Shift>r", "canvas.reverse"},
    {"F2", "canvas.edit"},
    {"Menu|<Shift>F10", "canvas.menu"},
    {NULL},
};

static void update_tools(PnCanvas *self) {
  if (!has_tool(self, pn_tools_get_tool(self->tools)))
    pn_tools_set_tool(self->tools, PN_TOOL_SELECT);
  g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), "tool")),
                            g_variant_new_string(pn_tool_get_info(pn_tools_get_tool(self->tools))->name));
  PnTool tool = 0;
  for (GtkWidget *button = gtk_widget_get_first_child(self->tool_box); button;
       button = gtk_widget_get_next_sibling(button))
    gtk_widget_set_visible(button, has_tool(self, tool++));
}

void pn_canvas_update_actions(PnCanvas *self) {
  guint n_placed = 0, n_places = 0, n_transitions = 0, n_arcs = 0;
  GHashTableIter iter;
  gpointer id;
  for (g_hash_table_iter_init(&iter, pn_canvas_get_selection(self));
       g_hash_table_iter_next(&iter, &id, NULL);) {
    const PnElement *element = pn_net_lookup(pn_document_get_net(self->document), id);
    PnKind kind = element ? pn_element_get_kind(element) : PN_KIND_NOTE;
    n_arcs += pn_kind_is_arc(kind);
    n_placed += !pn_kind_is_arc(kind);
    n_places += kind == PN_KIND_PLACE;
    n_transitions += pn_kind_is_transition(kind);
  }
  const gboolean met[N_NEEDS] = {[ALWAYS] = TRUE,
                                 [EDITABLE] = TRUE,
                                 [CLIPBOARD] = pn_canvas_can_paste(self),
                                 [ANY] = n_placed + n_arcs > 0,
                                 [PLACED] = n_placed > 0,
                                 [TWO_PLACED] = n_placed > 1,
                                 [THREE_PLACED] = n_placed > 2,
                                 [PLACES] = n_places > 0,
                                 [ARCS] = n_arcs > 0,
                                 [TURNABLE] = n_placed > 1 || n_transitions > 0};
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), actions[i].entry.name)),
        met[actions[i].need] && (actions[i].need == ALWAYS || pn_canvas_get_editable(self)));
  update_tools(self);
}

void pn_canvas_add_actions(PnCanvas *self) {
  self->actions = g_simple_action_group_new();
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), &actions[i].entry, 1, self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", G_ACTION_GROUP(self->actions));
  GtkShortcutController *shortcuts = pn_keys_add(GTK_WIDGET(self->sheet), keys);
  for (PnTool tool = 0; tool < PN_N_TOOLS; tool++) {
    g_autofree char *action = g_strconcat("canvas.tool::", pn_tool_get_info(tool)->name, NULL);
    pn_keys_add_one(shortcuts, &(PnKey){pn_tool_get_info(tool)->key, action});
  }
}

GActionGroup *pn_canvas_get_actions(PnCanvas *self) {
  return G_ACTION_GROUP(self->actions);
}
