/* From presses and motions to clicks and drags. */
#include "app/canvas/pn-tools-private.h"

#include "app/edit/pn-arrange.h"

#define DRAG_THRESHOLD 4.0
/* Of the distance past the edge, each frame. */
#define SCROLL_SHARE 0.25
#define MAX_SCROLL 24.0

static gboolean extends(GdkModifierType modifiers) {
  return (modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
}

static gboolean is_selected(PnTools *self, const PnShape *shape) {
  return g_hash_table_contains(pn_sheet_get_selection(self->sheet), shape->id);
}

static void set_by_pointer(PnTools *self) {
  if (self->by_keyboard) {
    self->by_keyboard = FALSE;
    g_signal_emit_by_name(self, "changed");
  }
}

static void open_menu(PnTools *self) {
  if (pn_tools_abort(self))
    return;
  const PnShape *shape = pn_tools_find_spot(self, self->pressed_at).shape;
  if (self->editable && !(shape && is_selected(self, shape)))
    pn_sheet_select_one(self->sheet, shape ? shape->id : NULL);
  g_signal_emit_by_name(self, "menu", self->pointer.x, self->pointer.y);
}

void pn_tools_press(PnTools *self, PnPoint at, guint button, int n_presses, GdkModifierType modifiers) {
  gtk_widget_grab_focus(GTK_WIDGET(self->sheet));
  set_by_pointer(self);
  self->pointer = at;
  self->pointer_inside = TRUE;
  self->pressed_at = pn_sheet_to_net(self->sheet, at);
  self->modifiers = modifiers;
  self->n_presses = n_presses;
  if (button == GDK_BUTTON_SECONDARY)
    open_menu(self);
  else if (!self->drag)
    self->press = button == GDK_BUTTON_MIDDLE || self->space_held ? PN_PRESS_PANNING : PN_PRESS_UNDECIDED;
  pn_tools_hover(self);
}

static PnDrag *start_selecting_drag(PnTools *self, PnSpot spot) {
  if (spot.kind == PN_SPOT_NOTHING)
    return pn_drag_band(self->sheet, self->pressed_at, extends(self->modifiers));
  gboolean in_group =
      is_selected(self, spot.shape) && g_hash_table_size(pn_sheet_get_selection(self->sheet)) > 1;
  if (!is_selected(self, spot.shape))
    pn_sheet_select_one(self->sheet, spot.shape->id);
  if (spot.kind == PN_SPOT_CAPTION)
    return pn_drag_caption(self->sheet, self->pressed_at, spot.shape, spot.index);
  if (spot.kind == PN_SPOT_END)
    return pn_drag_end(self->sheet, spot.shape, spot.index == 1);
  if (!spot.shape->path)
    return pn_drag_move(self->sheet, self->pressed_at, spot.shape);
  if (in_group && is_selected(self, spot.shape->source))
    return pn_drag_move(self->sheet, self->pressed_at, spot.shape->source);
  return spot.kind == PN_SPOT_BEND ? pn_drag_bend(self->sheet, spot.shape, spot.index)
                                   : pn_drag_new_bend(self->sheet, self->pressed_at, spot.shape);
}

static double find_excess(double position, double size) {
  return CLAMP((position - CLAMP(position, 0, size)) * SCROLL_SHARE, -MAX_SCROLL, MAX_SCROLL);
}

static gboolean on_scroll_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  PnTools *self = data;
  PnPoint by = {find_excess(self->pointer.x, gtk_widget_get_width(widget)),
                find_excess(self->pointer.y, gtk_widget_get_height(widget))};
  if (self->press != PN_PRESS_DRAGGING || (by.x == 0 && by.y == 0)) {
    self->scroller = 0;
    return G_SOURCE_REMOVE;
  }
  pn_sheet_pan(self->sheet, by);
  pn_tools_move(self, self->pointer, self->modifiers);
  return G_SOURCE_CONTINUE;
}

static void start_drag(PnTools *self) {
  PnSpot spot = pn_tools_find_spot(self, self->pressed_at);
  gboolean on_node = spot.kind == PN_SPOT_BODY && pn_kind_is_node(spot.shape->kind);
  self->press = self->editable ? PN_PRESS_DRAGGING : PN_PRESS_PANNING;
  if (!self->editable || self->wiring)
    return;
  if (spot.kind == PN_SPOT_KNOB || (on_node && self->tool != PN_TOOL_SELECT && self->tool != PN_TOOL_NOTE))
    pn_tools_start_wiring(self, spot.shape->id);
  else if (!pn_tool_makes_nodes(self->tool) || spot.kind != PN_SPOT_NOTHING)
    self->drag = start_selecting_drag(self, spot);
  else
    self->press = PN_PRESS_UNDECIDED;
}

void pn_tools_move(PnTools *self, PnPoint at, GdkModifierType modifiers) {
  if (pn_point_distance(at, self->pointer) > 1)
    set_by_pointer(self);
  self->modifiers = modifiers;
  if (self->press == PN_PRESS_UNDECIDED &&
      pn_point_distance(at, pn_sheet_to_screen(self->sheet, self->pressed_at)) > DRAG_THRESHOLD)
    start_drag(self);
  self->pointer = at;
  if (self->press == PN_PRESS_PANNING)
    pn_sheet_pan(self->sheet, pn_point_subtract(pn_sheet_to_screen(self->sheet, self->pressed_at), at));
  if (self->drag)
    pn_drag_update(self->drag, pn_sheet_to_net(self->sheet, at), modifiers);
  if (self->press == PN_PRESS_DRAGGING && self->scroller == 0)
    self->scroller = gtk_widget_add_tick_callback(GTK_WIDGET(self->sheet), on_scroll_tick, self, NULL);
  pn_tools_hover(self);
}

static void remove_bend(PnTools *self, PnSpot spot) {
  PnElement *arc = pn_net_lookup(pn_sheet_get_net(self->sheet), spot.shape->id);
  pn_sheet_begin_edit(self->sheet);
  if (arc)
    pn_arrange_remove_bend(arc, spot.index);
  pn_document_commit(pn_sheet_get_document(self->sheet));
}

static void click(PnTools *self) {
  PnPoint point = pn_sheet_to_net(self->sheet, self->pointer);
  PnSpot spot = pn_tools_find_spot(self, point);
  g_autofree char *id = spot.shape ? g_strdup(spot.shape->id) : NULL;
  gboolean twice = self->n_presses == 2 && id && !extends(self->modifiers);
  if (!self->editable) {
    if (id)
      g_signal_emit_by_name(self, "clicked", id);
  } else if (twice && self->tool != PN_TOOL_PLACE && spot.kind != PN_SPOT_BEND) {
    pn_tools_abort(self);
    pn_sheet_select_one(self->sheet, id);
    g_signal_emit_by_name(self, "edit");
  } else if (self->wiring || self->tool != PN_TOOL_SELECT) {
    pn_tools_apply(self, point);
  } else if (spot.kind == PN_SPOT_KNOB) {
    pn_tools_start_wiring(self, id);
  } else if (twice) {
    remove_bend(self, spot);
  } else if (!extends(self->modifiers)) {
    pn_sheet_select_one(self->sheet, id);
  } else if (id) {
    pn_sheet_toggle(self->sheet, id);
  }
}

void pn_tools_release(PnTools *self) {
  PnPress press = self->press;
  self->press = PN_PRESS_NONE;
  if (press == PN_PRESS_UNDECIDED) {
    click(self);
  } else if (press == PN_PRESS_DRAGGING && self->drag) {
    pn_drag_finish(g_steal_pointer(&self->drag), TRUE);
  } else if (press == PN_PRESS_DRAGGING && self->wiring) {
    PnWiring *wiring = g_steal_pointer(&self->wiring);
    g_free(pn_wiring_finish(wiring));
    pn_wiring_free(wiring);
    pn_tools_set_wiring(self, NULL);
  }
  pn_tools_hover(self);
}

static GdkModifierType get_modifiers(gpointer controller) {
  return gtk_event_controller_get_current_event_state(controller);
}

static void on_pressed(GtkGestureClick *gesture, int n_presses, double x, double y, PnTools *self) {
  pn_tools_press(self, (PnPoint){x, y}, gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)),
                 n_presses, get_modifiers(gesture));
}

/* The motion controller gets no touches. */
static void on_drag_update(GtkGesture *gesture, GdkEventSequence *sequence, PnTools *self) {
  PnPoint at;
  if (sequence && gtk_gesture_get_point(gesture, sequence, &at.x, &at.y)) {
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    pn_tools_move(self, at, get_modifiers(gesture));
  }
}

static void on_drag_cancel(PnTools *self) {
  if (self->press != PN_PRESS_NONE)
    pn_tools_abort(self);
}

static void on_motion(GtkEventControllerMotion *motion, double x, double y, PnTools *self) {
  self->pointer_inside = TRUE;
  pn_tools_move(self, (PnPoint){x, y}, get_modifiers(motion));
}

static void on_leave(PnTools *self) {
  self->pointer_inside = FALSE;
  pn_tools_hover(self);
}

static void on_long_press(PnTools *self) {
  if (self->press == PN_PRESS_UNDECIDED)
    open_menu(self);
}

void pn_tools_add_pointer(PnTools *self) {
  GtkGesture *click_gesture = gtk_gesture_click_new(), *drag = gtk_gesture_drag_new(),
             *hold = gtk_gesture_long_press_new();
  GtkEventController *motion = gtk_event_controller_motion_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click_gesture), 0);
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
  gtk_gesture_single_set_touch_only(GTK_GESTURE_SINGLE(hold), TRUE);
  g_signal_connect_object(click_gesture, "pressed", G_CALLBACK(on_pressed), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(drag, "update", G_CALLBACK(on_drag_update), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(drag, "cancel", G_CALLBACK(on_drag_cancel), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(drag, "drag-end", G_CALLBACK(pn_tools_release), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(hold, "pressed", G_CALLBACK(on_long_press), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(motion, "motion", G_CALLBACK(on_motion), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(motion, "leave", G_CALLBACK(on_leave), self, G_CONNECT_SWAPPED);
  gpointer controllers[] = {click_gesture, drag, hold, motion};
  for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(self->sheet), controllers[i]);
}
