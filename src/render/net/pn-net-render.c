#include "render/net/pn-net-render.h"

#include "render/net/pn-captions.h"
#include "render/pn-net-palette.h"
#include "render/pn-outline.h"

/* Below these sizes of a drawing unit on screen, texts and then all small parts are left out. */
#define LEAST_SCALE_FOR_TEXT 0.36
#define LEAST_SCALE_FOR_DETAIL 0.2

#define PIPE_WIDTH 8.0
#define PIPE_DASH 12.0
#define INHIBITOR_RADIUS 4.5
/* From the tip of an arrowhead to its notch. */
#define HEAD_DEPTH 8.0
#define TOKEN_RADIUS 3.6
#define BADGE_PADDING 10.0

typedef struct {
  cairo_t *cr;
  const PnNetPalette *palette;
  PnLettering *lettering; /* NULL if texts are left out */
  gboolean detailed;
  double pixel; /* in drawing units */
} Painter;

typedef struct {
  const PnShape *shape;
  PnOrnament ornament, back; /* the second is that of a read arc's output half */
  gboolean selected;
} Visible;

static void fill(const Painter *painter, guint32 colour, double alpha) {
  pn_net_palette_use(painter->cr, colour, alpha);
  cairo_fill(painter->cr);
}

static void stroke(const Painter *painter, guint32 colour, double alpha, double width) {
  pn_net_palette_use(painter->cr, colour, alpha);
  cairo_set_line_width(painter->cr, MAX(width, 0.6 * painter->pixel));
  cairo_stroke(painter->cr);
}

static void write_text(const Painter *painter, PnFace face, guint32 colour, const char *text,
                       PnPoint centre) {
  if (!painter->lettering || !text)
    return;
  pn_net_palette_use(painter->cr, colour, 1);
  pn_lettering_draw(painter->lettering, painter->cr, face, text, centre);
}

/* Traces the line but for its first and last stretches, and returns where it stops. */
static PnPoint trace_part(cairo_t *cr, const GArray *line, double skipped, double left_out) {
  double end = MAX(pn_polyline_length(line) - left_out, 0), way = 0;
  PnPoint start = pn_polyline_walk(line, MIN(skipped, end), NULL), stop = pn_polyline_walk(line, end, NULL);
  cairo_move_to(cr, start.x, start.y);
  for (guint i = 1; i < line->len; i++) {
    way += pn_point_distance(pn_polyline_at(line, i - 1), pn_polyline_at(line, i));
    if (way > skipped && way < end)
      cairo_line_to(cr, pn_polyline_at(line, i).x, pn_polyline_at(line, i).y);
  }
  cairo_line_to(cr, stop.x, stop.y);
  return stop;
}

static PnPoint trace_line(cairo_t *cr, const GArray *line, double left_out) {
  return trace_part(cr, line, 0, left_out);
}

void pn_shape_trace(cairo_t *cr, const PnShape *shape, double margin) {
  if (shape->path) {
    trace_line(cr, shape->path, 0);
  } else if (pn_kind_is_place(shape->kind)) {
    pn_outline_circle(cr, shape->centre, shape->half.x + margin);
  } else {
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    cairo_translate(cr, shape->centre.x, shape->centre.y);
    cairo_rotate(cr, shape->rotation * G_PI / 180);
    pn_outline_rounded(cr, pn_box_around((PnPoint){0, 0}, shape->half.x + margin, shape->half.y + margin),
                       MAX(3 + margin, 0.5));
    cairo_set_matrix(cr, &matrix);
  }
}

static PnPoint tip_of(const GArray *line) {
  return pn_polyline_at(line, line->len - 1);
}

static void fill_head(cairo_t *cr, PnPoint notch, PnPoint tip) {
  pn_outline_head(cr, tip, pn_point_direction(notch, tip), 11, MAX(4.4, 1.4 * cairo_get_line_width(cr)), 2.4);
  cairo_fill(cr);
}

void pn_arc_paint(cairo_t *cr, const GArray *line, PnArcForm form) {
  if (form == PN_FORM_INHIBITOR) {
    PnPoint stop = trace_line(cr, line, 2 * INHIBITOR_RADIUS + 1);
    pn_outline_circle(cr, pn_point_mix(stop, tip_of(line), 0.45), INHIBITOR_RADIUS);
    cairo_stroke(cr);
    return;
  }
  PnPoint stop = trace_part(cr, line, form == PN_FORM_READ ? HEAD_DEPTH : 0, HEAD_DEPTH);
  cairo_stroke(cr);
  fill_head(cr, stop, tip_of(line));
  if (form == PN_FORM_RESET)
    fill_head(cr, pn_polyline_walk(line, MAX(pn_polyline_length(line) - 2 * HEAD_DEPTH, 0), NULL), stop);
  if (form == PN_FORM_READ)
    fill_head(cr, pn_polyline_walk(line, HEAD_DEPTH, NULL), pn_polyline_at(line, 0));
}

static void draw_pipe(const Painter *painter, const PnShape *pipe, const PnOrnament *ornament) {
  const PnNetPalette *palette = painter->palette;
  PnPoint stop = trace_line(painter->cr, pipe->path, 13);
  stroke(painter, palette->fluid, 1, PIPE_WIDTH);
  trace_line(painter->cr, pipe->path, 13);
  stroke(painter, ornament->running ? palette->fluid_level : palette->fluid_pale, 1, PIPE_WIDTH - 3);
  if (ornament->running) {
    const double dashes[] = {0.01, PIPE_DASH - 0.01};
    double phase = isfinite(ornament->phase) ? fmod(ornament->phase, PIPE_DASH) : 0;
    cairo_save(painter->cr);
    cairo_set_line_cap(painter->cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_dash(painter->cr, dashes, 2, PIPE_DASH - phase);
    trace_line(painter->cr, pipe->path, 13);
    stroke(painter, 0xffffff, 0.95, 3.6);
    cairo_restore(painter->cr);
  }
  pn_outline_head(painter->cr, tip_of(pipe->path), pn_point_direction(stop, tip_of(pipe->path)), 14, 8.5, 0);
  fill(painter, palette->fluid, 1);
}

static void draw_arc(const Painter *painter, const Visible *visible) {
  const PnShape *arc = visible->shape;
  guint32 colour = visible->selected ? painter->palette->accent : painter->palette->arc;
  if (!painter->detailed) {
    trace_line(painter->cr, arc->path, 0);
    gboolean is_pipe = arc->kind == PN_KIND_FLUID_ARC;
    stroke(painter, is_pipe ? painter->palette->fluid : colour, 1, is_pipe ? PIPE_WIDTH : 1.4);
  } else if (arc->kind == PN_KIND_FLUID_ARC) {
    draw_pipe(painter, arc, &visible->ornament);
  } else {
    pn_net_palette_use(painter->cr, colour, 1);
    cairo_set_line_width(painter->cr, MAX(1.4, 0.6 * painter->pixel));
    pn_arc_paint(painter->cr, arc->path, arc->form);
  }
}

/* Smaller, if it is wider than `room`. */
static void write_within(const Painter *painter, PnFace face, guint32 colour, const char *text,
                         PnPoint centre, double room) {
  double scale = MIN(1, room / pn_lettering_measure(face, text).x);
  cairo_save(painter->cr);
  cairo_translate(painter->cr, centre.x, centre.y);
  cairo_scale(painter->cr, scale, scale);
  write_text(painter, face, colour, text, (PnPoint){0, 0});
  cairo_restore(painter->cr);
}

static void draw_count(const Painter *painter, gint64 count, PnPoint centre, double room, guint32 colour) {
  char text[24] = "?";
  if (count >= 0)
    g_snprintf(text, sizeof text, "%" G_GINT64_FORMAT, count);
  write_within(painter, PN_FACE_COUNT, colour, text, centre, room);
}

static void draw_tokens(const Painter *painter, const PnShape *place, gint64 tokens) {
  if (tokens < 0 || tokens > PN_MAX_TOKEN_DOTS) {
    draw_count(painter, tokens, place->centre, PN_PLACE_DIAMETER - 7, painter->palette->ink);
    return;
  }
  for (guint i = 0; i < tokens; i++)
    pn_outline_circle(painter->cr, pn_point_add(place->centre, pn_token_get_offset(i, tokens)),
                      tokens == 1 ? TOKEN_RADIUS + 0.8 : TOKEN_RADIUS);
  fill(painter, painter->palette->ink, 1);
}

static void draw_tank(const Painter *painter, const PnShape *place, const PnOrnament *ornament) {
  double radius = place->half.x - 4.5;
  pn_outline_circle(painter->cr, place->centre, radius);
  fill(painter, painter->palette->fluid_pale, 1);
  if (ornament->has_level && ornament->level > 0) {
    double angle = asin(1 - 2 * ornament->level);
    cairo_new_sub_path(painter->cr);
    cairo_arc(painter->cr, place->centre.x, place->centre.y, radius, angle, G_PI - angle);
    fill(painter, painter->palette->fluid_level, 1);
  }
  pn_outline_circle(painter->cr, place->centre, radius);
  stroke(painter, painter->palette->fluid, 1, 1.5);
}

/* The label stays upright in a turned box if it fits so. */
static void draw_label(const Painter *painter, const PnShape *box) {
  if (!box->text || !painter->lettering)
    return;
  cairo_save(painter->cr);
  cairo_translate(painter->cr, box->centre.x, box->centre.y);
  if (box->rotation != 0 && pn_lettering_measure(PN_FACE_LABEL, box->text).x > 2 * box->half.y - 5) {
    int degrees = (box->rotation + 180) % 180;
    cairo_rotate(painter->cr, (degrees >= 90 ? degrees - 180 : degrees) * G_PI / 180);
  }
  write_text(painter, PN_FACE_LABEL, painter->palette->ink, box->text, (PnPoint){0, 0});
  cairo_restore(painter->cr);
}

static void draw_body(const Painter *painter, const Visible *visible, guint32 inside, guint32 edge,
                      double width) {
  const PnShape *shape = visible->shape;
  pn_shape_trace(painter->cr, shape, width > 2 ? 1 - width / 2 : 0);
  pn_net_palette_use(painter->cr, inside, 1);
  cairo_fill_preserve(painter->cr);
  if (visible->ornament.light != PN_LIGHT_NONE) {
    pn_net_palette_use(painter->cr, painter->palette->lights[visible->ornament.light], 0.2);
    cairo_fill_preserve(painter->cr);
  }
  stroke(painter, visible->selected ? painter->palette->accent : edge, 1, width);
}

static void draw_node(const Painter *painter, const Visible *visible) {
  const PnShape *shape = visible->shape;
  const PnNetPalette *palette = painter->palette;
  if (shape->kind == PN_KIND_PLACE) {
    draw_body(painter, visible, palette->place, palette->ink, 1.6);
    draw_tokens(painter, shape, visible->ornament.has_tokens ? visible->ornament.tokens : shape->tokens);
  } else if (shape->kind == PN_KIND_FLUID_PLACE) {
    draw_body(painter, visible, palette->place, palette->fluid, 1.6);
    draw_tank(painter, shape, &visible->ornament);
  } else if (shape->kind == PN_KIND_NOTE) {
    draw_body(painter, visible, palette->note, palette->note_edge, 1);
    write_text(painter, PN_FACE_NOTE, palette->ink, shape->text, shape->centre);
  } else {
    draw_body(painter, visible, palette->transition, palette->ink,
              shape->kind == PN_KIND_IMMEDIATE ? 4.4 : 1.6);
    draw_label(painter, shape);
  }
}

/* Enabled is a ring, chosen a broad band, and a problem a dashed ring. */
static void draw_halo(const Painter *painter, const Visible *visible) {
  const PnShape *shape = visible->shape;
  PnLight light = visible->ornament.light;
  double line = shape->kind == PN_KIND_FLUID_ARC ? PIPE_WIDTH : 0;
  if (visible->selected) {
    pn_shape_trace(painter->cr, shape, 3);
    stroke(painter, painter->palette->accent, 0.3, 7 + line);
  }
  if (light == PN_LIGHT_NONE)
    return;
  const double dashes[] = {5, 3.5};
  cairo_set_dash(painter->cr, dashes, light == PN_LIGHT_PROBLEM ? 2 : 0, 0);
  pn_shape_trace(painter->cr, shape, light == PN_LIGHT_CHOSEN ? 3.5 : 4.5);
  if (shape->path)
    stroke(painter, painter->palette->lights[light], 0.55, 6 + line);
  else
    stroke(painter, painter->palette->lights[light], 1, light == PN_LIGHT_CHOSEN ? 6 : 2.4);
  cairo_set_dash(painter->cr, NULL, 0, 0);
}

static void draw_captions(const Painter *painter, const PnShape *shape) {
  const PnShapeCaption *name = &shape->captions[PN_CAPTION_NAME],
                       *detail = &shape->captions[PN_CAPTION_DETAIL];
  write_text(painter, PN_FACE_NAME, painter->palette->ink, name->text,
             pn_point_add(shape->centre, name->offset));
  write_text(painter, PN_FACE_DETAIL, painter->palette->detail, detail->text,
             pn_point_add(shape->centre, detail->offset));
}

static void draw_ornaments(const Painter *painter, const PnShape *shape, const PnOrnament *ornament) {
  if (ornament->badge && painter->lettering) {
    double width = pn_lettering_measure(PN_FACE_BADGE, ornament->badge).x + BADGE_PADDING;
    PnBox box = pn_shape_get_badge_box(shape, MIN(width, PN_BADGE_REACH));
    pn_outline_rounded(painter->cr, box, 8);
    fill(painter, painter->palette->badge, 1);
    write_within(painter, PN_FACE_BADGE, painter->palette->badge_ink, ornament->badge, pn_box_centre(box),
                 PN_BADGE_REACH - BADGE_PADDING);
  }
  if (ornament->travelling > 0 && shape->path) {
    PnPoint at = pn_polyline_walk(shape->path, ornament->way * pn_polyline_length(shape->path), NULL);
    double radius = ornament->travelling > 1 ? 10 : 5.5;
    pn_outline_circle(painter->cr, at, radius + 2);
    fill(painter, painter->palette->lights[PN_LIGHT_CHOSEN], 1);
    pn_outline_circle(painter->cr, at, radius);
    fill(painter, painter->palette->ink, 1);
    if (ornament->travelling > 1)
      draw_count(painter, ornament->travelling, at, 14, painter->palette->background);
  }
}

static GArray *find_visible(cairo_t *cr, const PnScene *scene, const PnNetLook *look) {
  GArray *all = g_array_new(FALSE, FALSE, sizeof(Visible));
  PnBox clip;
  cairo_clip_extents(cr, &clip.x0, &clip.y0, &clip.x1, &clip.y1);
  clip = pn_box_grow(clip, PN_SHAPE_MARGIN);
  PnBox wide = {clip.x0 - PN_BADGE_REACH, clip.y0, clip.x1 + PN_BADGE_REACH, clip.y1};
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (!pn_box_meets(shape->box, wide))
      continue;
    Visible visible = {.shape = shape};
    for (guint i = 0; i < look->n_decorations; i++) {
      pn_decoration_apply(look->decorations[i], shape->id, &visible.ornament);
      if (shape->back)
        pn_decoration_apply(look->decorations[i], shape->back, &visible.back);
    }
    visible.back.way = 1 - visible.back.way;
    visible.ornament.light = MAX(visible.ornament.light, visible.back.light);
    gboolean seen = shape->path ? pn_polyline_meets_box(shape->path, clip) ||
                                      pn_box_meets(pn_shape_get_caption_box(shape, PN_CAPTION_DETAIL), clip)
                                : pn_box_meets(shape->box, clip);
    if (!seen && !visible.ornament.badge)
      continue;
    visible.selected = look->selection && g_hash_table_contains(look->selection, shape->id);
    g_array_append_val(all, visible);
  }
  return all;
}

void pn_net_render(cairo_t *cr, PnScene *scene, const PnNetLook *look) {
  double scale = 1, unused = 0;
  if (cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE)
    cairo_user_to_device_distance(cr, &scale, &unused);
  Painter painter = {cr, pn_net_palette_get(look->style),
                     scale >= LEAST_SCALE_FOR_TEXT ? pn_scene_get_lettering(scene) : NULL,
                     scale >= LEAST_SCALE_FOR_DETAIL, 1 / scale};
  g_autoptr(GArray) all = find_visible(cr, scene, look);
  if (all->len == 0)
    return;
  const Visible *first = (const Visible *)all->data, *end = first + all->len;
  cairo_save(cr);
  cairo_new_path(cr);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  if (!painter.lettering) {
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_FAST);
    cairo_set_tolerance(cr, 0.3);
  }
  for (const Visible *visible = first; visible < end; visible++) {
    draw_halo(&painter, visible);
    (visible->shape->path ? draw_arc : draw_node)(&painter, visible);
  }
  for (const Visible *visible = first; visible < end; visible++)
    draw_captions(&painter, visible->shape);
  for (const Visible *visible = first; visible < end; visible++) {
    draw_ornaments(&painter, visible->shape, &visible->ornament);
    draw_ornaments(&painter, visible->shape, &visible->back);
  }
  cairo_restore(cr);
}

void pn_net_render_fitted(cairo_t *cr, PnScene *scene, const PnNetLook *look, double width, double height) {
  PnBox bounds = pn_box_grow(pn_scene_get_bounds(scene), PN_SHAPE_MARGIN / 2);
  double scale = MIN(1, MIN(width / (bounds.x1 - bounds.x0), height / (bounds.y1 - bounds.y0)));
  if (!(scale > 0))
    return;
  cairo_save(cr);
  cairo_translate(cr, width / 2, height / 2);
  cairo_scale(cr, scale, scale);
  cairo_translate(cr, -pn_box_centre(bounds).x, -pn_box_centre(bounds).y);
  pn_net_render(cr, scene, look);
  cairo_restore(cr);
}
