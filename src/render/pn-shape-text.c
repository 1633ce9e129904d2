/* What is written in and beside each shape. */
#include "model/pn-label.h"
#include "render/pn-scene-private.h"

#include <glib/gi18n.h>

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
  } else {
    add_line(detail, "", unless_default(element, PN_FIELD_WEIGHT), "");
  }
  set_caption(&shape->captions[PN_CAPTION_NAME], PN_FACE_NAME, name);
  set_caption(&shape->captions[PN_CAPTION_DETAIL], PN_FACE_DETAIL, detail);
}
