/* The keyboard as a pointer: moving among the elements, nudging them, and a cursor for the drawing tools. */
#include "app/canvas/pn-tools-private.h"

#include "app/edit/pn-arrange.h"

#define CURSOR_STEP 40.0
/* How much a sideways distance counts against one straight ahead. */
#define SIDEWAYS_WEIGHT 2.5

static const PnShape *get_current(PnTools *self) {
  return pn_scene_lookup(pn_sheet_get_scene(self->sheet), pn_sheet_get_current(self->sheet));
}

static void set_by_keyboard(PnTools *self) {
  if (self->by_keyboard)
    return;
  const PnShape *current = get_current(self);
  self->by_keyboard = TRUE;
  self->cursor = PN_NO_SNAP;
  self->cursor.point = current ? current->centre
                               : pn_point_snap(pn_box_centre(pn_sheet_get_visible(self->sheet)), CURSOR_STEP);
  g_signal_emit_by_name(self, "changed");
}

static void go_to(PnTools *self, const PnShape *shape, gboolean extend) {
  if (!shape)
    return;
  self->cursor = PN_NO_SNAP;
  self->cursor.point = shape->centre;
  pn_sheet_reveal(self->sheet, shape->box);
  gboolean selects = self->editable && !self->wiring;
  if (selects && !extend)
    pn_sheet_select_one(self->sheet, shape->id);
  else if (selects && !g_hash_table_contains(pn_sheet_get_selection(self->sheet), shape->id))
    pn_sheet_toggle(self->sheet, shape->id);
  else
    pn_sheet_set_current(self->sheet, shape->id);
}

/* With no direction, the nearest node. */
static const PnShape *find_neighbour(PnTools *self, PnPoint direction) {
  const PnShape *best = NULL;
  double least = INFINITY;
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(pn_sheet_get_scene(self->sheet), &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (!pn_kind_is_node(shape->kind) || (self->wiring && !pn_wiring_accepts(self->wiring, shape)))
      continue;
    PnPoint to = pn_point_subtract(shape->centre, self->cursor.point);
    double ahead = to.x * direction.x + to.y * direction.y,
           aside = fabs(to.x * direction.y - to.y * direction.x);
    double cost = direction.x == 0 && direction.y == 0 ? hypot(to.x, to.y)
                  : ahead > 0                          ? ahead + SIDEWAYS_WEIGHT * aside
                                                       : INFINITY;
    if (cost < least) {
      least = cost;
      best = shape;
    }
  }
  return best;
}

static void move_cursor(PnTools *self, PnPoint direction, double step) {
  PnPoint point = pn_point_add(self->cursor.point, (PnPoint){direction.x * step, direction.y * step});
  self->cursor = pn_snap(self->sheet, point, NULL, 0);
  pn_sheet_reveal(self->sheet, pn_box_around(self->cursor.point, CURSOR_STEP, CURSOR_STEP));
}

static void nudge(PnTools *self, PnPoint direction, double step) {
  pn_arrange_move(pn_sheet_begin_edit(self->sheet), pn_sheet_get_selection(self->sheet),
                  (PnPoint){direction.x * step, direction.y * step});
  pn_document_commit(pn_sheet_get_document(self->sheet));
  if (get_current(self))
    pn_sheet_reveal(self->sheet, get_current(self)->body);
}

static void on_arrow(PnTools *self, PnPoint direction, GdkModifierType modifiers) {
  gboolean jumps = (modifiers & GDK_CONTROL_MASK) != 0, shifted = (modifiers & GDK_SHIFT_MASK) != 0;
  const PnShape *current = get_current(self);
  if (current && !self->wiring && !pn_tool_makes_nodes(self->tool))
    self->cursor.point = current->centre;
  if (!jumps && pn_tool_makes_nodes(self->tool)) {
    move_cursor(self, direction, shifted ? PN_GRID : CURSOR_STEP);
  } else if (!jumps && self->wiring) {
    /* Past the last node that would do, the arc ends at a new one. */
    const PnShape *target = shifted ? NULL : find_neighbour(self, direction);
    if (target)
      go_to(self, target, FALSE);
    else
      move_cursor(self, direction, 3 * CURSOR_STEP);
  } else if (!jumps && self->tool == PN_TOOL_SELECT &&
             g_hash_table_size(pn_sheet_get_selection(self->sheet)) > 0) {
    nudge(self, direction, shifted ? 1 : PN_GRID);
  } else {
    go_to(self, find_neighbour(self, current ? direction : (PnPoint){0, 0}), shifted);
  }
}

/* Through all that is drawn, in the net's order. */
static void step_through(PnTools *self, gboolean backwards, gboolean extend) {
  const PnNet *net = pn_sheet_get_net(self->sheet);
  const PnElement *current = pn_net_lookup(net, pn_sheet_get_current(self->sheet));
  guint size = pn_net_get_size(net), index = current     ? pn_net_index_of(net, current)
                                             : backwards ? 0
                                                         : size - 1;
  const PnShape *shape = NULL;
  for (guint i = 0; i < size && !shape; i++) {
    index = (index + (backwards ? size - 1 : 1)) % size;
    shape = pn_scene_lookup(pn_sheet_get_scene(self->sheet), pn_element_get_id(pn_net_get(net, index)));
  }
  go_to(self, shape, extend);
}

static void on_enter(PnTools *self) {
  g_autofree char *current = g_strdup(pn_sheet_get_current(self->sheet));
  if (!self->editable) {
    if (current)
      g_signal_emit_by_name(self, "clicked", current);
  } else if (self->tool == PN_TOOL_SELECT && !self->wiring) {
    g_signal_emit_by_name(self, "edit");
  } else {
    pn_tools_apply(self, self->cursor.point);
  }
}

static gboolean on_escape(PnTools *self) {
  if (pn_tools_abort(self))
    return TRUE;
  if (self->tool != PN_TOOL_SELECT)
    pn_tools_set_tool(self, PN_TOOL_SELECT);
  else if (g_hash_table_size(pn_sheet_get_selection(self->sheet)) > 0)
    pn_sheet_select_one(self->sheet, NULL);
  else
    return FALSE;
  return TRUE;
}

static gboolean find_direction(guint key, PnPoint *direction) {
  *direction = (PnPoint){
      (key == GDK_KEY_Right || key == GDK_KEY_KP_Right) - (key == GDK_KEY_Left || key == GDK_KEY_KP_Left),
      (key == GDK_KEY_Down || key == GDK_KEY_KP_Down) - (key == GDK_KEY_Up || key == GDK_KEY_KP_Up)};
  return direction->x != 0 || direction->y != 0;
}

static gboolean on_key_pressed(PnTools *self, guint key, guint code, GdkModifierType modifiers) {
  if (key == GDK_KEY_Escape)
    return on_escape(self);
  if (key == GDK_KEY_space && self->editable) {
    self->space_held = TRUE;
    pn_tools_hover(self);
    return GDK_EVENT_STOP;
  }
  /* No other edit may begin in the middle of a drag. */
  if (self->drag)
    return GDK_EVENT_STOP;
  PnPoint direction;
  gboolean arrow = find_direction(key, &direction), plain = !(modifiers & GDK_CONTROL_MASK);
  gboolean paging = plain && (key == GDK_KEY_Page_Down || key == GDK_KEY_Page_Up);
  gboolean entering = plain && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space);
  if (modifiers & GDK_ALT_MASK || !(arrow || paging || entering))
    return GDK_EVENT_PROPAGATE;
  set_by_keyboard(self);
  self->modifiers = modifiers & GDK_SHIFT_MASK;
  if (arrow)
    on_arrow(self, direction, modifiers);
  else if (paging)
    step_through(self, key == GDK_KEY_Page_Up, (modifiers & GDK_SHIFT_MASK) != 0);
  else
    on_enter(self);
  pn_tools_hover(self);
  return GDK_EVENT_STOP;
}

static void let_go_of_space(PnTools *self) {
  self->space_held = FALSE;
  pn_tools_hover(self);
}

static void on_key_released(PnTools *self, guint key) {
  if (key == GDK_KEY_space)
    let_go_of_space(self);
}

void pn_tools_add_keys(PnTools *self) {
  GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
  g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key_pressed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(keys, "key-released", G_CALLBACK(on_key_released), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(focus, "leave", G_CALLBACK(let_go_of_space), self, G_CONNECT_SWAPPED);
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(GTK_WIDGET(self->sheet), keys);
  gtk_widget_add_controller(GTK_WIDGET(self->sheet), focus);
}
