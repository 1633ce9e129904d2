#include "app/canvas/pn-tools.h"

#include "app/canvas/pn-drag.h"
#include "app/canvas/pn-feedback.h"
#include "app/canvas/pn-snap.h"
#include "app/canvas/pn-spot.h"
#include "app/canvas/pn-wiring.h"
#include "app/edit/pn-arrange.h"
#include "app/edit/pn-edit.h"

#include <glib/gi18n.h>

/* A click this close to a node is meant for it. */
#define NODE_REACH 4.0
#define LEAST_ZOOM_FOR_KNOBS 0.4
#define KNOB_REACH_PIXELS 26.0
#define DRAG_THRESHOLD 4.0
/* Of the distance past the edge, each frame. */
#define SCROLL_SHARE 0.25
#define MAX_SCROLL 24.0
#define CURSOR_STEP 40.0
/* How much a sideways distance counts against one straight ahead. */
#define SIDEWAYS_WEIGHT 2.5

typedef enum {
  PRESS_NONE,
  PRESS_UNDECIDED, /* a click so far */
  PRESS_DRAGGING,
  PRESS_PANNING,
} Press;

struct _PnTools {
  GObject parent_instance;
  PnSheet *sheet;
  PnTool tool;
  gboolean editable;

  PnPoint pointer; /* on screen */
  gboolean pointer_inside;
  GdkModifierType modifiers;
  PnSnap cursor; /* in the net: where a click, or Enter, would put a node */
  gboolean by_keyboard, space_held;
  char *knob_owner;

  Press press;
  PnPoint pressed_at; /* in the net */
  int n_presses;
  PnDrag *drag;
  PnWiring *wiring;
  guint scroller;
};

G_DEFINE_FINAL_TYPE(PnTools, pn_tools, G_TYPE_OBJECT)

const PnToolInfo *pn_tool_get_info(PnTool tool) {
  static const PnToolInfo all[PN_N_TOOLS] = {
      {"select", N_("Select"), "s", NULL, PN_KIND_NOTE},
      {"place", N_("Place"), "p", N_("Click to add a place, or click a place to add a token"), PN_KIND_PLACE},
      {"fluid-place", N_("Fluid Place"), "f", N_("Click to add a fluid place"), PN_KIND_FLUID_PLACE},
      {"transition", N_("Transition"), "t", N_("Click to add a transition"), PN_KIND_TIMED},
      {"immediate", N_("Immediate Transition"), "i", N_("Click to add a transition"), PN_KIND_IMMEDIATE},
      {"arc", N_("Arc"), "a", N_("Drag from a node, or click it, to start an arc"), PN_KIND_ARC},
      {"inhibitor", N_("Inhibitor Arc"), "h", N_("Drag from a node, or click it, to start an arc"),
       PN_KIND_INHIBITOR, PN_FORM_INHIBITOR},
      {"reset", N_("Reset Arc"), "e", N_("Drag from a place to the transition that empties it"), PN_KIND_ARC,
       PN_FORM_RESET},
      {"read", N_("Read Arc"), "d", N_("Drag from a place to a transition that leaves its tokens"),
       PN_KIND_ARC, PN_FORM_READ},
      {"note", N_("Note"), "n", N_("Click to add a note"), PN_KIND_NOTE},
  };
  return &all[tool];
}

static gboolean makes_arcs(PnTool tool) {
  return pn_kind_is_arc(pn_tool_get_info(tool)->kind);
}

/* Nodes or notes. */
static gboolean makes_nodes(PnTool tool) {
  return tool != PN_TOOL_SELECT && !makes_arcs(tool);
}

/* What is under the pointer, and how the tools show it */

/* The one arc that is selected, or NULL. */
static const PnShape *get_handled_arc(PnTools *self) {
  GHashTable *selection = pn_sheet_get_selection(self->sheet);
  GHashTableIter iter;
  gpointer id = NULL;
  g_hash_table_iter_init(&iter, selection);
  if (self->tool != PN_TOOL_SELECT || !g_hash_table_iter_next(&iter, &id, NULL))
    return NULL;
  const PnShape *shape = pn_scene_lookup(pn_sheet_get_scene(self->sheet), id);
  return shape && shape->path && g_hash_table_size(selection) == (shape->back ? 2 : 1) ? shape : NULL;
}

static PnSpot find_spot(PnTools *self, PnPoint point) {
  return pn_spot_find(self->sheet, point, get_handled_arc(self),
                      pn_scene_lookup(pn_sheet_get_scene(self->sheet), self->knob_owner));
}

/* A knob appears when the pointer is on its node, and stays while the pointer goes over to it. */
static void update_knob(PnTools *self, PnPoint point) {
  const PnScene *scene = pn_sheet_get_scene(self->sheet);
  const PnShape *owner = pn_scene_find_node(scene, point, 0), *old = pn_scene_lookup(scene, self->knob_owner);
  if (!owner && old &&
      pn_point_distance(pn_spot_locate_knob(self->sheet, old), point) <
          KNOB_REACH_PIXELS / pn_sheet_get_viewport(self->sheet)->zoom)
    owner = old;
  gboolean wanted = self->editable && self->tool == PN_TOOL_SELECT && self->pointer_inside &&
                    !self->by_keyboard && pn_sheet_get_viewport(self->sheet)->zoom >= LEAST_ZOOM_FOR_KNOBS;
  g_free(self->knob_owner);
  self->knob_owner = owner && wanted ? g_strdup(owner->id) : NULL;
}

static const char *choose_cursor(PnTools *self, PnSpot spot) {
  if (self->press == PRESS_PANNING || self->space_held)
    return self->press == PRESS_PANNING ? "grabbing" : "grab";
  if (!self->editable)
    return spot.shape && pn_kind_is_transition(spot.shape->kind) ? "pointer" : NULL;
  if (self->tool != PN_TOOL_SELECT || self->wiring || spot.kind == PN_SPOT_KNOB)
    return "crosshair";
  return spot.kind == PN_SPOT_NOTHING || spot.kind == PN_SPOT_BODY ? NULL : "move";
}

/* Brings the cursor and the knob up to date with the pointer. */
static void hover(PnTools *self) {
  GtkWidget *widget = GTK_WIDGET(self->sheet);
  PnPoint point = pn_sheet_to_net(self->sheet, self->pointer);
  gtk_widget_queue_draw(widget);
  if (self->drag)
    return;
  update_knob(self, point);
  if (!self->by_keyboard && makes_nodes(self->tool))
    self->cursor = pn_snap(self->sheet, point, NULL, self->modifiers);
  if (self->wiring)
    pn_wiring_aim(self->wiring, self->by_keyboard ? self->cursor.point : point, self->modifiers);
  const char *name = choose_cursor(self, find_spot(self, point));
  GdkCursor *cursor = gtk_widget_get_cursor(widget);
  if (g_strcmp0(name, cursor ? gdk_cursor_get_name(cursor) : NULL) != 0)
    gtk_widget_set_cursor_from_name(widget, name);
}

static void draw_handles(PnTools *self, GtkSnapshot *snapshot) {
  const PnShape *arc = get_handled_arc(self);
  for (guint i = 0; arc && arc->bends && i < arc->bends->len; i++)
    pn_feedback_handle(self->sheet, snapshot, pn_polyline_at(arc->bends, i));
  for (guint end = 0; arc && end < 2; end++)
    pn_feedback_handle(self->sheet, snapshot, pn_spot_locate_end(arc, end));
}

static void draw_ghost(PnTools *self, GtkSnapshot *snapshot) {
  const PnShape *node = pn_scene_find_node(pn_sheet_get_scene(self->sheet), self->cursor.point, 4);
  PnShape ghost = pn_ghost_new(pn_tool_get_info(self->tool)->kind, self->cursor.point);
  if (node) {
    pn_feedback_outline(self->sheet, snapshot, node, 0.5);
  } else {
    pn_snap_draw(&self->cursor, self->sheet, snapshot);
    pn_feedback_ghost(self->sheet, snapshot, &ghost);
  }
}

static void draw(GtkSnapshot *snapshot, gpointer data) {
  PnTools *self = data;
  const PnScene *scene = pn_sheet_get_scene(self->sheet);
  const PnShape *marked = NULL, *owner = pn_scene_lookup(scene, self->knob_owner);
  if (self->drag)
    pn_drag_draw(self->drag, snapshot);
  else if (self->wiring)
    pn_wiring_draw(self->wiring, snapshot);
  else if (makes_nodes(self->tool) && (self->by_keyboard || self->pointer_inside))
    draw_ghost(self, snapshot);
  else if (self->by_keyboard)
    marked = pn_scene_lookup(scene, pn_sheet_get_current(self->sheet));
  else if (self->pointer_inside && self->editable && self->press != PRESS_PANNING)
    marked = find_spot(self, pn_sheet_to_net(self->sheet, self->pointer)).shape;
  if (marked && !g_hash_table_contains(pn_sheet_get_selection(self->sheet), marked->id))
    pn_feedback_outline(self->sheet, snapshot, marked, self->by_keyboard ? 1 : 0.35);
  draw_handles(self, snapshot);
  if (owner && !self->drag && !self->wiring)
    pn_feedback_knob(self->sheet, snapshot, pn_spot_locate_knob(self->sheet, owner));
}

PnField pn_tools_get_field_meant(PnTools *self) {
  static const PnField details[] = {PN_FIELD_TOKENS, PN_FIELD_RATE, PN_FIELD_PROBABILITY, PN_FIELD_WEIGHT,
                                    PN_FIELD_CAPACITY};
  PnSpot spot = find_spot(self, pn_sheet_to_net(self->sheet, self->pointer));
  if (self->by_keyboard || spot.kind != PN_SPOT_CAPTION || spot.index != PN_CAPTION_DETAIL)
    return PN_N_FIELDS;
  for (guint i = 0; i < G_N_ELEMENTS(details); i++)
    if (pn_field_applies(details[i], spot.shape->kind, pn_net_get_timing(pn_sheet_get_net(self->sheet))))
      return details[i];
  return PN_N_FIELDS;
}

/* The tool and its gesture */

static void announce(PnTools *self) {
  hover(self);
  g_signal_emit_by_name(self, "changed");
}

const char *pn_tools_get_hint(PnTools *self) {
  if (self->by_keyboard && self->tool != PN_TOOL_SELECT)
    return _("Arrow keys move, Enter confirms, Escape stops");
  if (self->wiring)
    return _("End at a ringed node, or on empty canvas to add one");
  const char *hint = pn_tool_get_info(self->tool)->hint;
  return hint ? _(hint) : NULL;
}

static void set_wiring(PnTools *self, PnWiring *wiring) {
  self->wiring = wiring;
  announce(self);
}

static void start_wiring(PnTools *self, const char *node) {
  g_clear_pointer(&self->wiring, pn_wiring_free);
  set_wiring(self, pn_wiring_new(self->sheet, node, pn_tool_get_info(self->tool)->form,
                                 pn_tool_get_info(self->tool)->kind));
}

gboolean pn_tools_abort(PnTools *self) {
  gboolean busy = self->drag || self->wiring;
  self->press = PRESS_NONE;
  if (self->drag)
    pn_drag_finish(g_steal_pointer(&self->drag), FALSE);
  g_clear_pointer(&self->wiring, pn_wiring_free);
  announce(self);
  return busy;
}

PnTool pn_tools_get_tool(PnTools *self) {
  return self->tool;
}

void pn_tools_set_tool(PnTools *self, PnTool tool) {
  self->tool = tool;
  pn_tools_abort(self);
}

gboolean pn_tools_get_editable(PnTools *self) {
  return self->editable;
}

void pn_tools_set_editable(PnTools *self, gboolean editable) {
  self->editable = editable;
  pn_tools_set_tool(self, PN_TOOL_SELECT);
}

void pn_tools_point_out(PnTools *self, const char *id) {
  (self->editable ? pn_sheet_select_one : pn_sheet_set_current)(self->sheet, id);
}

gboolean pn_tools_get_pointer(PnTools *self, PnPoint *point) {
  *point = pn_sheet_to_net(self->sheet, self->pointer);
  return self->pointer_inside && !self->by_keyboard;
}

/* An arc that ends at a new node goes on from there, so that a chain takes one click a node. */
static void continue_wiring(PnTools *self, PnPoint point) {
  pn_wiring_aim(self->wiring, point, self->modifiers);
  gboolean on_node = pn_wiring_is_on_node(self->wiring);
  if (!on_node && self->modifiers & GDK_SHIFT_MASK && !self->by_keyboard) {
    pn_wiring_add_bend(self->wiring);
    return;
  }
  PnWiring *wiring = g_steal_pointer(&self->wiring);
  g_autofree char *end = pn_wiring_finish(wiring);
  if (!end && !pn_wiring_is_at_start(wiring)) {
    self->wiring = wiring;
    gtk_widget_error_bell(GTK_WIDGET(self->sheet));
    return;
  }
  pn_wiring_free(wiring);
  start_wiring(self, on_node ? NULL : end);
}

static void add_token(PnTools *self) {
  PnDocument *document = pn_sheet_get_document(self->sheet);
  pn_edit_add_tokens(pn_document_begin(document), pn_sheet_get_selection(self->sheet),
                     self->modifiers & GDK_SHIFT_MASK ? -1 : 1);
  pn_document_commit(document);
}

static void add_node(PnTools *self, PnPoint point) {
  PnDocument *document = pn_sheet_get_document(self->sheet);
  PnKind kind = pn_tool_get_info(self->tool)->kind;
  const PnElement *element = pn_edit_add(pn_document_begin(document), kind,
                                         pn_snap(self->sheet, point, NULL, self->modifiers).point);
  pn_document_commit(document);
  pn_sheet_select_one(self->sheet, pn_element_get_id(element));
  if (kind == PN_KIND_NOTE) {
    pn_tools_set_tool(self, PN_TOOL_SELECT);
    g_signal_emit_by_name(self, "edit");
  }
}

/* A click with a tool other than Select, at a point of the net. */
static void apply_tool(PnTools *self, PnPoint point) {
  const PnShape *node = pn_scene_find_node(pn_sheet_get_scene(self->sheet), point, NODE_REACH);
  pn_sheet_hold(self->sheet);
  if (self->wiring) {
    continue_wiring(self, point);
  } else if (makes_arcs(self->tool)) {
    const PnShape *shape = node ? node : find_spot(self, point).shape;
    pn_sheet_select_one(self->sheet, shape ? shape->id : NULL);
    start_wiring(self, node ? node->id : NULL);
  } else if (!node) {
    add_node(self, point);
  } else {
    pn_sheet_select_one(self->sheet, node->id);
    if (self->tool == PN_TOOL_PLACE && node->kind == PN_KIND_PLACE)
      add_token(self);
  }
}

/* From presses and motions to clicks and drags */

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
  const PnShape *shape = find_spot(self, self->pressed_at).shape;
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
    self->press = button == GDK_BUTTON_MIDDLE || self->space_held ? PRESS_PANNING : PRESS_UNDECIDED;
  hover(self);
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
  if (self->press != PRESS_DRAGGING || (by.x == 0 && by.y == 0)) {
    self->scroller = 0;
    return G_SOURCE_REMOVE;
  }
  pn_sheet_pan(self->sheet, by);
  pn_tools_move(self, self->pointer, self->modifiers);
  return G_SOURCE_CONTINUE;
}

static void start_drag(PnTools *self) {
  PnSpot spot = find_spot(self, self->pressed_at);
  gboolean on_node = spot.kind == PN_SPOT_BODY && pn_kind_is_node(spot.shape->kind);
  self->press = self->editable ? PRESS_DRAGGING : PRESS_PANNING;
  if (!self->editable || self->wiring)
    return;
  if (spot.kind == PN_SPOT_KNOB || (on_node && self->tool != PN_TOOL_SELECT && self->tool != PN_TOOL_NOTE))
    start_wiring(self, spot.shape->id);
  else if (!makes_nodes(self->tool) || spot.kind != PN_SPOT_NOTHING)
    self->drag = start_selecting_drag(self, spot);
  else
    self->press = PRESS_UNDECIDED;
}

void pn_tools_move(PnTools *self, PnPoint at, GdkModifierType modifiers) {
  if (pn_point_distance(at, self->pointer) > 1)
    set_by_pointer(self);
  self->modifiers = modifiers;
  if (self->press == PRESS_UNDECIDED &&
      pn_point_distance(at, pn_sheet_to_screen(self->sheet, self->pressed_at)) > DRAG_THRESHOLD)
    start_drag(self);
  self->pointer = at;
  if (self->press == PRESS_PANNING)
    pn_sheet_pan(self->sheet, pn_point_subtract(pn_sheet_to_screen(self->sheet, self->pressed_at), at));
  if (self->drag)
    pn_drag_update(self->drag, pn_sheet_to_net(self->sheet, at), modifiers);
  if (self->press == PRESS_DRAGGING && self->scroller == 0)
    self->scroller = gtk_widget_add_tick_callback(GTK_WIDGET(self->sheet), on_scroll_tick, self, NULL);
  hover(self);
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
  PnSpot spot = find_spot(self, point);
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
    apply_tool(self, point);
  } else if (spot.kind == PN_SPOT_KNOB) {
    start_wiring(self, id);
  } else if (twice) {
    remove_bend(self, spot);
  } else if (!extends(self->modifiers)) {
    pn_sheet_select_one(self->sheet, id);
  } else if (id) {
    pn_sheet_toggle(self->sheet, id);
  }
}

static void on_release(PnTools *self) {
  Press press = self->press;
  self->press = PRESS_NONE;
  if (press == PRESS_UNDECIDED) {
    click(self);
  } else if (press == PRESS_DRAGGING && self->drag) {
    pn_drag_finish(g_steal_pointer(&self->drag), TRUE);
  } else if (press == PRESS_DRAGGING && self->wiring) {
    PnWiring *wiring = g_steal_pointer(&self->wiring);
    g_free(pn_wiring_finish(wiring));
    pn_wiring_free(wiring);
    set_wiring(self, NULL);
  }
  hover(self);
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
  if (self->press != PRESS_NONE)
    pn_tools_abort(self);
}

static void on_motion(GtkEventControllerMotion *motion, double x, double y, PnTools *self) {
  self->pointer_inside = TRUE;
  pn_tools_move(self, (PnPoint){x, y}, get_modifiers(motion));
}

static void on_leave(PnTools *self) {
  self->pointer_inside = FALSE;
  hover(self);
}

static void on_long_press(PnTools *self) {
  if (self->press == PRESS_UNDECIDED)
    open_menu(self);
}

static void listen_to_pointer(PnTools *self) {
  GtkGesture *click_gesture = gtk_gesture_click_new(), *drag = gtk_gesture_drag_new(),
             *hold = gtk_gesture_long_press_new();
  GtkEventController *motion = gtk_event_controller_motion_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click_gesture), 0);
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
  gtk_gesture_single_set_touch_only(GTK_GESTURE_SINGLE(hold), TRUE);
  g_signal_connect_object(click_gesture, "pressed", G_CALLBACK(on_pressed), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(drag, "update", G_CALLBACK(on_drag_update), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(drag, "cancel", G_CALLBACK(on_drag_cancel), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(drag, "drag-end", G_CALLBACK(on_release), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(hold, "pressed", G_CALLBACK(on_long_press), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(motion, "motion", G_CALLBACK(on_motion), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(motion, "leave", G_CALLBACK(on_leave), self, G_CONNECT_SWAPPED);
  gpointer controllers[] = {click_gesture, drag, hold, motion};
  for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(self->sheet), controllers[i]);
}

/* The keyboard as a pointer: moving among the elements, nudging them, and a cursor for the drawing tools */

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
  if (current && !self->wiring && !makes_nodes(self->tool))
    self->cursor.point = current->centre;
  if (!jumps && makes_nodes(self->tool)) {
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
    const char *id = pn_element_get_id(pn_net_get(net, index));
    shape = pn_scene_lookup(pn_sheet_get_scene(self->sheet), id);
    shape = shape && g_str_equal(shape->id, id) ? shape : NULL;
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
    apply_tool(self, self->cursor.point);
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
    hover(self);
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
  hover(self);
  return GDK_EVENT_STOP;
}

static void let_go_of_space(PnTools *self) {
  self->space_held = FALSE;
  hover(self);
}

static void on_key_released(PnTools *self, guint key) {
  if (key == GDK_KEY_space)
    let_go_of_space(self);
}

static void listen_to_keys(PnTools *self) {
  GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
  g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key_pressed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(keys, "key-released", G_CALLBACK(on_key_released), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(focus, "leave", G_CALLBACK(let_go_of_space), self, G_CONNECT_SWAPPED);
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(GTK_WIDGET(self->sheet), keys);
  gtk_widget_add_controller(GTK_WIDGET(self->sheet), focus);
}

/* A gesture's own changes come only after it was taken from here. */
static void on_document_changed(PnTools *self) {
  if (self->drag || self->wiring) {
    g_clear_pointer(&self->drag, pn_drag_free);
    pn_tools_abort(self);
  }
}

PnTools *pn_tools_new(PnSheet *sheet) {
  PnTools *self = g_object_new(PN_TYPE_TOOLS, NULL);
  self->sheet = sheet;
  pn_sheet_set_overlay(sheet, draw, self);
  listen_to_pointer(self);
  listen_to_keys(self);
  g_signal_connect_object(pn_sheet_get_document(sheet), "changed", G_CALLBACK(on_document_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(sheet, "unmap", G_CALLBACK(pn_tools_abort), self, G_CONNECT_SWAPPED);
  return self;
}

static void pn_tools_finalize(GObject *object) {
  PnTools *self = PN_TOOLS(object);
  if (self->scroller != 0)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self->sheet), self->scroller);
  pn_sheet_set_overlay(self->sheet, NULL, NULL);
  g_clear_pointer(&self->drag, pn_drag_free);
  g_clear_pointer(&self->wiring, pn_wiring_free);
  g_free(self->knob_owner);
  G_OBJECT_CLASS(pn_tools_parent_class)->finalize(object);
}

static void pn_tools_class_init(PnToolsClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = pn_tools_finalize;
  g_signal_new("changed", PN_TYPE_TOOLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("clicked", PN_TYPE_TOOLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
  g_signal_new("edit", PN_TYPE_TOOLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("menu", PN_TYPE_TOOLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_DOUBLE,
               G_TYPE_DOUBLE);
}

static void pn_tools_init(PnTools *self) {
  self->editable = TRUE;
  self->cursor = PN_NO_SNAP;
}
