#include "app/canvas/pn-canvas.h"

#include "app/canvas/pn-clipboard.h"
#include "app/canvas/pn-find-bar.h"
#include "app/edit/pn-arrange.h"
#include "app/edit/pn-edit-arcs.h"
#include "app/fields/pn-element-form.h"
#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-shortcuts.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>

#define PALETTE_WIDTH 52
/* The margin and padding round a floating bar's buttons. */
#define PALETTE_INSET 11
#define ZOOM_STEP 1.25

struct _PnCanvas {
  GtkWidget parent_instance;
  PnDocument *document;
  PnTools *tools;
  GSimpleActionGroup *actions;
  GtkWidget *popover;
  PnPoint menu_point; /* in the net */
  PnFindBar find;
  GtkWidget *tool_buttons[PN_N_TOOLS];

  GtkWidget *overlay, *palette, *tool_box, *variant_box, *empty, *hint, *find_bar, *find_entry, *found_label;
  GtkButton *zoom_button;
  PnSheet *sheet;
  GMenuModel *selection_menu, *sheet_menu, *view_menu;
};

G_DEFINE_FINAL_TYPE(PnCanvas, pn_canvas, GTK_TYPE_WIDGET)

static void update_actions(PnCanvas *self);

/* Popovers */

static void on_popover_closed(PnCanvas *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->sheet));
}

/* The last one stays until the next, since a menu acts only after it has closed. */
static void pop_up(PnCanvas *self, GtkWidget *popover, PnBox on_screen) {
  g_clear_pointer(&self->popover, gtk_widget_unparent);
  self->popover = popover;
  gtk_widget_set_parent(popover, GTK_WIDGET(self));
  int width = gtk_widget_get_width(GTK_WIDGET(self)), height = gtk_widget_get_height(GTK_WIDGET(self));
  GdkRectangle target = {(int)CLAMP(on_screen.x0, 0, width - 1), (int)CLAMP(on_screen.y0, 0, height - 1), 0,
                         0};
  target.width = (int)CLAMP(on_screen.x1 - target.x, 1, width - target.x);
  target.height = (int)CLAMP(on_screen.y1 - target.y, 1, height - target.y);
  gtk_popover_set_pointing_to(GTK_POPOVER(popover), &target);
  g_signal_connect_object(popover, "closed", G_CALLBACK(on_popover_closed), self, G_CONNECT_SWAPPED);
  gtk_popover_popup(GTK_POPOVER(popover));
}

/* On screen: the current element, or the middle of the view. */
static PnBox locate_current(PnCanvas *self) {
  const PnShape *shape = pn_scene_lookup(pn_sheet_get_scene(self->sheet), pn_sheet_get_current(self->sheet));
  PnBox box = !shape        ? pn_box_around(pn_box_centre(pn_sheet_get_visible(self->sheet)), 0, 0)
              : shape->path ? pn_box_around(shape->centre, 4, 4)
                            : shape->body;
  return pn_box_between(pn_sheet_to_screen(self->sheet, (PnPoint){box.x0, box.y0}),
                        pn_sheet_to_screen(self->sheet, (PnPoint){box.x1, box.y1}));
}

static void edit_selection(PnCanvas *self) {
  GHashTable *selection = pn_canvas_get_selection(self);
  if (g_hash_table_size(selection) == 0)
    return;
  pn_sheet_hold(self->sheet);
  GtkWidget *form = pn_element_form_new(self->document), *popover = gtk_popover_new();
  pn_element_form_show(PN_ELEMENT_FORM(form), selection);
  gtk_widget_set_size_request(form, 270, -1);
  gtk_widget_add_css_class(popover, "element-editor");
  gtk_popover_set_child(GTK_POPOVER(popover), pn_scroller_new(form));
  gtk_popover_set_position(GTK_POPOVER(popover), GTK_POS_RIGHT);
  g_signal_connect_swapped(form, "done", G_CALLBACK(gtk_popover_popdown), popover);
  pop_up(self, popover, locate_current(self));
  pn_fields_focus(form, NULL, pn_tools_get_field_meant(self->tools));
}

/* At a point of the sheet, or with NULL at the selection. */
static void show_menu(PnCanvas *self, const PnPoint *at) {
  GMenuModel *model = !pn_tools_get_editable(self->tools)                    ? self->view_menu
                      : g_hash_table_size(pn_canvas_get_selection(self)) > 0 ? self->selection_menu
                                                                             : self->sheet_menu;
  PnPoint point = at ? *at : pn_box_centre(locate_current(self));
  self->menu_point = pn_sheet_to_net(self->sheet, point);
  update_actions(self);
  GtkWidget *menu = gtk_popover_menu_new_from_model_full(model, GTK_POPOVER_MENU_NESTED);
  gtk_popover_set_has_arrow(GTK_POPOVER(menu), FALSE);
  gtk_widget_set_halign(menu, GTK_ALIGN_START);
  pop_up(self, menu, pn_box_around(point, 0, 0));
}

static void on_menu(PnCanvas *self, double x, double y) {
  show_menu(self, &(PnPoint){x, y});
}

/* The "canvas" actions and their keys */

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
                 {"split", pn_edit_split},
                 {"rotate", pn_arrange_rotate},
                 {"straighten", pn_arrange_straighten},
                 {"free-captions", pn_arrange_free_captions}};
  PnCanvas *self = data;
  GHashTable *ids = pn_canvas_get_selection(self);
  if (pn_action_is(action, "cut"))
    pn_clipboard_copy(self->sheet);
  PnNet *net = pn_sheet_begin_edit(self->sheet);
  for (guint i = 0; i < G_N_ELEMENTS(changes); i++)
    if (pn_action_is(action, changes[i].name))
      changes[i].change(net, ids);
  if (pn_action_is(action, "align"))
    pn_arrange_align(net, ids, g_variant_get_int32(parameter));
  else if (pn_action_is(action, "distribute"))
    pn_arrange_distribute(net, ids, g_variant_get_boolean(parameter));
  else if (pn_action_is(action, "add-token") || pn_action_is(action, "remove-token"))
    pn_edit_add_tokens(net, ids, pn_action_is(action, "add-token") ? 1 : -1);
  else if (pn_action_is(action, "count") && !pn_edit_add_tokens(net, ids, g_variant_get_int32(parameter)))
    pn_edit_add_weight(net, ids, g_variant_get_int32(parameter));
  pn_document_commit(self->document);
}

static void use_clipboard(GSimpleAction *action, GVariant *parameter, gpointer data) {
  PnCanvas *self = data;
  PnPoint pointer;
  const PnPoint *at = pn_action_is(action, "paste-here")            ? &self->menu_point
                      : pn_tools_get_pointer(self->tools, &pointer) ? &pointer
                                                                    : NULL;
  if (pn_action_is(action, "copy"))
    pn_clipboard_copy(self->sheet);
  else if (pn_action_is(action, "duplicate") ? pn_clipboard_duplicate(self->sheet)
                                             : pn_clipboard_paste(self->sheet, at))
    pn_tools_set_tool(self->tools, PN_TOOL_SELECT);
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
  if (pn_action_is(action, "zoom-fit"))
    pn_sheet_fit(self->sheet);
  else
    pn_sheet_zoom(self->sheet,
                  pn_action_is(action, "zoom-in")    ? present * ZOOM_STEP
                  : pn_action_is(action, "zoom-out") ? present / ZOOM_STEP
                                                     : 1,
                  NULL);
}

static void open_part(GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (pn_action_is(action, "find"))
    pn_find_bar_show(&PN_CANVAS(self)->find);
  else if (pn_action_is(action, "edit"))
    edit_selection(self);
  else
    show_menu(self, NULL);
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
  ORDINARY_ARCS,
  READ_ARCS,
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
    {{"reverse", change_selection}, ORDINARY_ARCS},
    {{"split", change_selection}, READ_ARCS},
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

static const PnShortcut keys[] = {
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
  for (PnTool tool = 0; tool < PN_N_TOOLS; tool++)
    gtk_widget_set_visible(self->tool_buttons[tool], has_tool(self, tool));
  /* The rarer arcs unfold beside the inhibitor's button, while one of the three is in hand. */
  graphene_rect_t button;
  gboolean unfolded = pn_tool_get_info(pn_tools_get_tool(self->tools))->form != PN_FORM_ORDINARY;
  if (unfolded && gtk_widget_compute_bounds(self->tool_buttons[PN_TOOL_INHIBITOR], self->overlay, &button))
    gtk_widget_set_margin_top(self->variant_box, MAX((int)button.origin.y - PALETTE_INSET, 0));
  gtk_widget_set_visible(self->variant_box, unfolded);
}

static void update_actions(PnCanvas *self) {
  guint n_placed = 0, n_places = 0, n_transitions = 0, n_arcs = 0, n_by_form[PN_N_FORMS] = {0};
  GHashTableIter iter;
  gpointer id;
  for (g_hash_table_iter_init(&iter, pn_canvas_get_selection(self));
       g_hash_table_iter_next(&iter, &id, NULL);) {
    const PnElement *element = pn_net_lookup(pn_document_get_net(self->document), id);
    PnKind kind = element ? pn_element_get_kind(element) : PN_KIND_NOTE;
    const PnShape *shape = pn_scene_lookup(pn_sheet_get_scene(self->sheet), id);
    n_by_form[shape ? shape->form : PN_FORM_ORDINARY] += pn_kind_is_arc(kind);
    n_arcs += pn_kind_is_arc(kind);
    n_placed += !pn_kind_is_arc(kind);
    n_places += kind == PN_KIND_PLACE;
    n_transitions += pn_kind_is_transition(kind);
  }
  const gboolean met[N_NEEDS] = {[ALWAYS] = TRUE,
                                 [EDITABLE] = TRUE,
                                 [CLIPBOARD] = pn_clipboard_can_paste(self->sheet),
                                 [ANY] = n_placed + n_arcs > 0,
                                 [PLACED] = n_placed > 0,
                                 [TWO_PLACED] = n_placed > 1,
                                 [THREE_PLACED] = n_placed > 2,
                                 [PLACES] = n_places > 0,
                                 [ARCS] = n_arcs > 0,
                                 [ORDINARY_ARCS] = n_by_form[PN_FORM_ORDINARY] > 0,
                                 [READ_ARCS] = n_by_form[PN_FORM_READ] > 0,
                                 [TURNABLE] = n_placed > 1 || n_transitions > 0};
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), actions[i].entry.name)),
        met[actions[i].need] && (actions[i].need == ALWAYS || pn_canvas_get_editable(self)));
  update_tools(self);
}

static void add_actions(PnCanvas *self) {
  self->actions = g_simple_action_group_new();
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), &actions[i].entry, 1, self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", G_ACTION_GROUP(self->actions));
  GtkShortcutController *shortcuts = pn_shortcuts_add(GTK_WIDGET(self->sheet), keys);
  for (PnTool tool = 0; tool < PN_N_TOOLS; tool++) {
    g_autofree char *action = g_strconcat("canvas.tool::", pn_tool_get_info(tool)->name, NULL);
    pn_shortcuts_add_one(shortcuts, &(PnShortcut){pn_tool_get_info(tool)->key, action});
  }
}

GActionGroup *pn_canvas_get_actions(PnCanvas *self) {
  return G_ACTION_GROUP(self->actions);
}

/* The widget */

static void update(PnCanvas *self) {
  gboolean editable = pn_tools_get_editable(self->tools);
  const char *hint = pn_tools_get_hint(self->tools);
  guint n_shapes = 0;
  pn_scene_get_shapes(pn_sheet_get_scene(self->sheet), &n_shapes);
  gtk_widget_set_visible(self->palette, editable);
  gtk_widget_set_visible(self->empty,
                         editable && n_shapes == 0 && !hint &&
                             pn_net_count(pn_document_get_net(self->document), PN_KIND_PLACE) == 0);
  gtk_widget_set_visible(self->hint, hint != NULL);
  gtk_label_set_label(GTK_LABEL(self->hint), hint ? hint : "");
  update_actions(self);
}

static void on_selection_changed(PnCanvas *self) {
  update_actions(self);
  g_signal_emit_by_name(self, "selection-changed");
}

static void on_zoom_changed(PnCanvas *self) {
  /* Translators: a zoom in percent. */
  g_autofree char *text =
      g_strdup_printf(_("%d%%"), (int)lround(100 * pn_sheet_get_viewport(self->sheet)->zoom));
  gtk_button_set_label(self->zoom_button, text);
}

static void on_clicked(PnCanvas *self, const char *id) {
  g_signal_emit_by_name(self, "element-clicked", id);
}

static GtkWidget *add_tool_button(PnCanvas *self, const PnToolInfo *tool) {
  g_autofree char *icon = g_strdup_printf("pn-tool-%s-symbolic", tool->name);
  g_autofree char *tooltip = g_strdup_printf("%s (%c)", _(tool->title), g_ascii_toupper(*tool->key));
  GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", icon, "tooltip-text", tooltip,
                                   "focus-on-click", FALSE, "action-name", "canvas.tool", "action-target",
                                   g_variant_new_string(tool->name), "name", tool->name, NULL);
  pn_widget_set_label(button, _(tool->title));
  gtk_widget_add_css_class(button, "flat");
  gtk_box_append(GTK_BOX(tool->form > PN_FORM_INHIBITOR ? self->variant_box : self->tool_box), button);
  return button;
}

GtkWidget *pn_canvas_new(PnDocument *document) {
  PnCanvas *self = g_object_new(PN_TYPE_CANVAS, NULL);
  self->document = g_object_ref(document);
  pn_sheet_set_document(self->sheet, document);
  self->tools = pn_tools_new(self->sheet);
  add_actions(self);
  self->find = (PnFindBar){self->sheet, self->tools, self->find_bar, self->find_entry, self->found_label};
  pn_find_bar_connect(&self->find);
  for (PnTool tool = 0; tool < PN_N_TOOLS; tool++)
    self->tool_buttons[tool] = add_tool_button(self, pn_tool_get_info(tool));
  g_object_connect(self->sheet, "swapped-object-signal::scene-changed", update, self,
                   "swapped-object-signal::selection-changed", on_selection_changed, self,
                   "swapped-object-signal::zoom-changed", on_zoom_changed, self, NULL);
  g_object_connect(self->tools, "swapped-signal::changed", update, self, "swapped-signal::clicked",
                   on_clicked, self, "swapped-signal::edit", edit_selection, self, "swapped-signal::menu",
                   on_menu, self, NULL);
  pn_canvas_set_editable(self, TRUE);
  on_zoom_changed(self);
  return GTK_WIDGET(self);
}

PnDocument *pn_canvas_get_document(PnCanvas *self) {
  return self->document;
}

/* Parts may outlive their canvas's disposal, so these calls allow for it. */
void pn_canvas_set_editable(PnCanvas *self, gboolean editable) {
  if (!self->tools)
    return;
  editable = editable && !pn_document_get_text(self->document);
  pn_tools_set_editable(self->tools, editable);
  if (!editable)
    pn_sheet_select_one(self->sheet, NULL);
  pn_sheet_set_inset(self->sheet, editable ? PALETTE_WIDTH : 0);
}

gboolean pn_canvas_get_editable(PnCanvas *self) {
  return self->tools && pn_tools_get_editable(self->tools);
}

void pn_canvas_set_decoration(PnCanvas *self, const char *layer, PnDecoration *decoration) {
  if (!self->tools) {
    g_clear_pointer(&decoration, pn_decoration_free);
    return;
  }
  pn_sheet_set_decoration(self->sheet, layer, decoration);
  g_signal_emit_by_name(self, "decorated");
}

gboolean pn_canvas_get_shown_tokens(PnCanvas *self, const char *place, gint64 *tokens) {
  PnOrnament ornament = self->tools ? pn_sheet_get_ornament(self->sheet, place) : (PnOrnament){0};
  if (ornament.has_tokens)
    *tokens = ornament.tokens;
  return ornament.has_tokens;
}

GHashTable *pn_canvas_get_selection(PnCanvas *self) {
  return pn_sheet_get_selection(self->sheet);
}

void pn_canvas_select(PnCanvas *self, const char *id) {
  if (self->tools)
    pn_tools_point_out(self->tools, id);
}

void pn_canvas_reveal(PnCanvas *self, const char *id) {
  if (self->tools)
    pn_sheet_reveal_element(self->sheet, id);
}

PnTools *pn_canvas_get_tools(PnCanvas *self) {
  return self->tools;
}

static gboolean pn_canvas_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(PN_CANVAS(widget)->sheet));
}

static void pn_canvas_realize(GtkWidget *widget) {
  PnCanvas *self = PN_CANVAS(widget);
  GtkRequisition bar;
  GTK_WIDGET_CLASS(pn_canvas_parent_class)->realize(widget);
  gtk_widget_get_preferred_size(gtk_widget_get_parent(GTK_WIDGET(self->zoom_button)), NULL, &bar);
  pn_sheet_set_corner(self->sheet, (PnPoint){bar.width, bar.height});
}

static void pn_canvas_dispose(GObject *object) {
  PnCanvas *self = PN_CANVAS(object);
  g_clear_pointer(&self->popover, gtk_widget_unparent);
  if (self->sheet)
    g_signal_handlers_disconnect_by_data(self->sheet, self);
  g_clear_object(&self->tools);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", NULL);
  g_clear_object(&self->actions);
  gtk_widget_dispose_template(GTK_WIDGET(self), PN_TYPE_CANVAS);
  G_OBJECT_CLASS(pn_canvas_parent_class)->dispose(object);
}

static void pn_canvas_finalize(GObject *object) {
  g_object_unref(PN_CANVAS(object)->document);
  G_OBJECT_CLASS(pn_canvas_parent_class)->finalize(object);
}

static void pn_canvas_class_init(PnCanvasClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = pn_canvas_dispose;
  G_OBJECT_CLASS(klass)->finalize = pn_canvas_finalize;
  widget_class->grab_focus = pn_canvas_grab_focus;
  widget_class->realize = pn_canvas_realize;
  g_signal_new("element-clicked", PN_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
  g_signal_new("selection-changed", PN_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("decorated", PN_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_type_ensure(PN_TYPE_SHEET);
  gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name(widget_class, "canvas");
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-canvas.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, overlay);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, sheet);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, palette);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, tool_box);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, variant_box);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, empty);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, hint);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, find_bar);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, find_entry);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, found_label);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, zoom_button);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, selection_menu);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, sheet_menu);
  gtk_widget_class_bind_template_child(widget_class, PnCanvas, view_menu);
}

static void pn_canvas_init(PnCanvas *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
}
