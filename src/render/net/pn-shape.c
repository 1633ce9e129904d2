#include "render/net/pn-shape.h"

#include "expression/pn-label.h"

#include <glib/gi18n.h>

#define MAX_COORDINATE 1e6
#define MAX_CAPTION_CHARACTERS 40
#define MAX_LABEL_CHARACTERS 28
#define MAX_NOTE_CHARACTERS 4000
#define BOX_WIDTH 40.0
#define BOX_HEIGHT 32.0
#define BOX_PADDING 7.0
/* A name that stands in for the label goes beside the box if it is wider than this. */
#define MAX_INNER_NAME_WIDTH 96.0
#define FLUID_RADIUS 24.0
#define NOTE_PADDING 10.0
#define CORNER_RADIUS 28.0
#define TWIN_SPACING 22.0

/* Coordinates from a file may be anything; cairo's are fixed-point numbers. */

static PnPoint confine(PnPoint point) {
  return (PnPoint){fmax(fmin(point.x, MAX_COORDINATE), -MAX_COORDINATE),
                   fmax(fmin(point.y, MAX_COORDINATE), -MAX_COORDINATE)};
}

static PnPoint turn(PnPoint point, int degrees) {
  if (degrees == 0)
    return point;
  double angle = degrees * G_PI / 180;
  return (PnPoint){point.x * cos(angle) - point.y * sin(angle), point.x * sin(angle) + point.y * cos(angle)};
}

gboolean pn_shape_holds(const PnShape *shape, PnPoint point, double margin) {
  if (pn_kind_is_place(shape->kind))
    return pn_point_distance(point, shape->centre) <= shape->half.x + margin;
  PnPoint local = turn(pn_point_subtract(point, shape->centre), -shape->rotation);
  return fabs(local.x) <= shape->half.x + margin && fabs(local.y) <= shape->half.y + margin;
}

PnBox pn_shape_get_caption_box(const PnShape *shape, PnCaption caption) {
  const PnShapeCaption *text = &shape->captions[caption];
  return pn_box_around(pn_point_add(shape->centre, text->offset), text->size.x / 2, text->size.y / 2);
}

PnPoint pn_token_get_offset(guint index, guint n_tokens) {
  static const PnPoint dots[PN_MAX_TOKEN_DOTS][PN_MAX_TOKEN_DOTS] = {
      {{0, 0}},
      {{-6, 0}, {6, 0}},
      {{0, -7}, {-6.2, 3.8}, {6.2, 3.8}},
      {{-6, -6}, {6, -6}, {-6, 6}, {6, 6}},
      {{-7.5, -7.5}, {7.5, -7.5}, {0, 0}, {-7.5, 7.5}, {7.5, 7.5}},
  };
  return dots[n_tokens - 1][index];
}

void pn_shape_read_geometry(PnShape *shape, const PnElement *element) {
  for (PnCaption which = 0; which < PN_N_CAPTIONS; which++) {
    PnPoint offset;
    shape->captions[which].pinned = pn_element_get_offset(element, which, &offset);
    if (shape->captions[which].pinned)
      shape->captions[which].offset = confine(offset);
  }
  if (pn_kind_is_arc(shape->kind)) {
    guint n_bends = 0;
    const PnPoint *bends = pn_element_get_bends(element, &n_bends);
    g_clear_pointer(&shape->bends, g_array_unref);
    if (n_bends > 0)
      shape->bends = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(PnPoint)), n_bends);
    for (guint i = 0; i < n_bends; i++)
      pn_polyline_at(shape->bends, i) = confine(bends[i]);
    return;
  }
  shape->centre = confine(pn_element_get_position(element));
  shape->rotation = pn_kind_is_transition(shape->kind) ? pn_element_get_rotation(element) % 180 : 0;
  PnPoint a = turn(shape->half, shape->rotation);
  PnPoint b = turn((PnPoint){shape->half.x, -shape->half.y}, shape->rotation);
  shape->body = pn_box_around(shape->centre, MAX(fabs(a.x), fabs(b.x)), MAX(fabs(a.y), fabs(b.y)));
}

/* What is written in and beside each shape. */

static void add_line(GString *lines, const char *before, const char *text, const char *after) {
  if (!text)
    return;
  g_autofree char *brief = pn_lettering_shorten(text, MAX_CAPTION_CHARACTERS);
  if (lines->len > 0)
    g_string_append_c(lines, '\n');
  g_string_append(g_string_append(g_string_append(lines, before), brief), after);
}

static const char *unless_default(const PnElement *element, PnField field) {
  const char *text = pn_element_get(element, field);
  return g_strcmp0(text, pn_field_get_default(field)) == 0 ? NULL : text;
}

/* A conjugate is written with a circumflex, as in the papers, where its first letter has such a form. */
static char *typeset_label(const char *label) {
  if (g_str_equal(label, PN_LABEL_TAU))
    return g_strdup("τ");
  GString *text = g_string_new(NULL);
  for (const char *at = label; *at; at++) {
    if (*at == '^' && g_ascii_isalpha(at[1])) {
      g_string_append_c(text, *++at);
      g_string_append(text, "\u0302");
    } else {
      g_string_append_c(text, *at);
    }
  }
  g_autofree char *whole = g_string_free(text, FALSE);
  return pn_lettering_shorten(whole, MAX_LABEL_CHARACTERS);
}

static gboolean name_goes_inside(const PnElement *element) {
  g_autofree char *name = pn_lettering_shorten(pn_element_get_name(element), MAX_CAPTION_CHARACTERS);
  double width = pn_lettering_measure(PN_FACE_LABEL, name).x;
  PnPoint offset;
  return width <= (pn_element_get_offset(element, PN_CAPTION_NAME, &offset) ? BOX_WIDTH - BOX_PADDING
                                                                            : MAX_INNER_NAME_WIDTH);
}

static void describe_box(PnShape *shape, const PnElement *element, GString *name) {
  const char *label = pn_element_get(element, PN_FIELD_LABEL);
  gboolean label_is_name = !label || g_str_equal(label, pn_element_get_name(element));
  if (!label_is_name)
    shape->text = typeset_label(label);
  else if (name_goes_inside(element))
    shape->text = typeset_label(pn_element_get_name(element));
  if (!label_is_name || !shape->text)
    add_line(name, "", pn_element_get_name(element), "");
  double width = shape->text ? pn_lettering_measure(PN_FACE_LABEL, shape->text).x + 2 * BOX_PADDING : 0;
  shape->half = (PnPoint){ceil(MAX(width, BOX_WIDTH) / 2), BOX_HEIGHT / 2};
}

static void describe_firing(const PnElement *element, PnTiming timing, GString *detail) {
  if (pn_element_get_kind(element) == PN_KIND_IMMEDIATE) {
    add_line(detail, "w = ", pn_element_get_or_default(element, PN_FIELD_WEIGHT), "");
    add_line(detail, "π = ", unless_default(element, PN_FIELD_PRIORITY), "");
  } else if (timing == PN_TIMING_CONTINUOUS) {
    const char *servers = unless_default(element, PN_FIELD_SERVERS);
    add_line(detail, "", pn_element_get_or_default(element, PN_FIELD_RATE), "");
    if (servers) {
      g_autofree char *line =
          g_strdup_printf(_("servers: %s"), g_str_equal(servers, PN_INFINITE_SERVERS) ? "∞" : servers);
      add_line(detail, "", line, "");
    }
  } else {
    add_line(detail, "", pn_element_get_or_default(element, PN_FIELD_PROBABILITY), "");
    if (timing == PN_TIMING_DISCRETE_WEIGHTED)
      add_line(detail, "w = ", unless_default(element, PN_FIELD_WEIGHT), "");
  }
  add_line(detail, "[", pn_element_get(element, PN_FIELD_GUARD), "]");
}

static void describe_tokens(PnShape *shape, const PnElement *element, const PnScope *scope, GString *detail) {
  const char *text = pn_element_get(element, PN_FIELD_TOKENS);
  if (!text || g_ascii_string_to_signed(text, 10, 0, G_MAXINT32, &shape->tokens, NULL))
    return;
  gint32 value = 0;
  shape->tokens = pn_scope_evaluate_whole(scope, text, 0, &value, NULL) ? value : -1;
  add_line(detail, "", text, "");
}

static void set_caption(PnShapeCaption *caption, PnFace face, GString *text) {
  if (text->len == 0)
    return;
  caption->text = g_strdup(text->str);
  caption->size = pn_lettering_measure(face, text->str);
}

PnPoint pn_shape_get_usual_half(PnKind kind) {
  double radius = kind == PN_KIND_PLACE ? PN_PLACE_DIAMETER / 2 : FLUID_RADIUS;
  return pn_kind_is_place(kind) ? (PnPoint){radius, radius} : (PnPoint){BOX_WIDTH / 2, BOX_HEIGHT / 2};
}

void pn_shape_describe(PnShape *shape, const PnElement *element, PnTiming timing, const PnScope *scope) {
  g_autoptr(GString) name = g_string_new(NULL);
  g_autoptr(GString) detail = g_string_new(NULL);
  if (pn_kind_is_place(shape->kind)) {
    shape->half = pn_shape_get_usual_half(shape->kind);
    add_line(name, "", pn_element_get_name(element), "");
    if (shape->kind == PN_KIND_PLACE)
      describe_tokens(shape, element, scope, detail);
    add_line(detail, "≤ ", pn_element_get(element, PN_FIELD_CAPACITY), "");
  } else if (pn_kind_is_transition(shape->kind)) {
    describe_box(shape, element, name);
    describe_firing(element, timing, detail);
  } else if (shape->kind == PN_KIND_FLUID_ARC) {
    add_line(detail, "", pn_element_get_or_default(element, PN_FIELD_FLOW), "");
  } else if (shape->kind == PN_KIND_NOTE) {
    const char *text = pn_element_get(element, PN_FIELD_TEXT);
    shape->text = pn_lettering_shorten(text ? text : "", MAX_NOTE_CHARACTERS);
    PnPoint size = pn_lettering_measure(PN_FACE_NOTE, shape->text);
    shape->half = (PnPoint){MAX(size.x, BOX_WIDTH) / 2 + NOTE_PADDING, size.y / 2 + NOTE_PADDING};
  } else if (shape->form != PN_FORM_RESET) {
    add_line(detail, "", unless_default(element, PN_FIELD_WEIGHT), "");
  }
  set_caption(&shape->captions[PN_CAPTION_NAME], PN_FACE_NAME, name);
  set_caption(&shape->captions[PN_CAPTION_DETAIL], PN_FACE_DETAIL, detail);
}

/* The paths of arcs. */

typedef struct {
  const PnShape *low, *high;
  PnShape *arc;
} Joint;

static int compare_joints(gconstpointer first, gconstpointer second) {
  const Joint *a = first, *b = second;
  if (a->low != b->low)
    return a->low < b->low ? -1 : 1;
  if (a->high != b->high)
    return a->high < b->high ? -1 : 1;
  return (a->arc > b->arc) - (a->arc < b->arc);
}

void pn_shapes_bow_twins(PnShape *arcs, guint n_arcs) {
  g_autoptr(GArray) all = g_array_sized_new(FALSE, FALSE, sizeof(Joint), n_arcs);
  for (PnShape *arc = arcs; arc < arcs + n_arcs; arc++) {
    Joint joint = {MIN(arc->source, arc->target), MAX(arc->source, arc->target), arc};
    if (!arc->bends)
      g_array_append_val(all, joint);
  }
  g_array_sort(all, compare_joints);
  const Joint *joints = (const Joint *)all->data;
  for (guint first = 0, end = 0; first < all->len; first = end) {
    while (end < all->len && joints[end].low == joints[first].low && joints[end].high == joints[first].high)
      end++;
    for (guint i = first; i < end; i++) {
      double aside = ((i - first) - (end - first - 1) / 2.0) * TWIN_SPACING;
      joints[i].arc->bow = joints[i].arc->source == joints[i].low ? aside : -aside;
    }
  }
}

static void trace(PnShape *arc) {
  PnPoint from = arc->source->centre, to = arc->target->centre;
  if (!arc->bends && arc->bow != 0) {
    PnPoint along = pn_point_direction(from, to), middle = pn_point_mix(from, to, 0.5);
    double reach = arc->bow * (arc->kind == PN_KIND_FLUID_ARC ? 2.8 : 2.2);
    pn_polyline_add_curve(arc->path, from, (PnPoint){middle.x - along.y * reach, middle.y + along.x * reach},
                          to);
  } else {
    pn_polyline_add_way(arc->path, from, arc->bends, to, CORNER_RADIUS);
  }
}

static gboolean is_in_node(PnPoint point, gconstpointer node) {
  return pn_shape_holds(node, point, 0.5);
}

PnPoint pn_shape_find_edge(const PnShape *node, PnPoint towards) {
  return pn_segment_find_exit(node->centre, towards, is_in_node, node);
}

void pn_shape_route(PnShape *arc) {
  if (arc->path)
    g_array_set_size(arc->path, 0);
  else
    arc->path = g_array_sized_new(FALSE, FALSE, sizeof(PnPoint), 2);
  trace(arc);
  pn_polyline_trim(arc->path, is_in_node, arc->source, arc->target);
  arc->centre = pn_polyline_walk(arc->path, pn_polyline_length(arc->path) / 2, NULL);
  arc->body = PN_BOX_EMPTY;
  for (guint i = 0; i < arc->path->len; i++)
    arc->body = pn_box_join(arc->body, pn_box_around(pn_polyline_at(arc->path, i), 4, 4));
}
