#include "base/pn-number.h"
#include "render/net/pn-net-source.h"
#include "render/pn-latex.h"

/* TeX's lengths end near 16,000 points, and a page much sooner. */
#define POINTS_PER_UNIT 0.6
#define MAX_EXTENT_POINTS 8000.0

typedef struct {
  GString *out;
  PnPoint origin;
  double scale;
  PnLatexNeeds needs;
} Writer;

static void append_number(GString *out, double value) {
  g_autofree char *text = pn_double_to_text(round(value * 10) / 10 + 0.0, 8);
  g_string_append(out, text);
}

static void append_point(const Writer *writer, PnPoint point) {
  g_string_append_c(writer->out, '(');
  append_number(writer->out, (point.x - writer->origin.x) * writer->scale);
  g_string_append_c(writer->out, ',');
  append_number(writer->out, (writer->origin.y - point.y) * writer->scale);
  g_string_append_c(writer->out, ')');
}

static void append_length(const Writer *writer, const char *key, double units) {
  g_string_append_printf(writer->out, ", %s=", key);
  append_number(writer->out, units * writer->scale);
  g_string_append(writer->out, "pt");
}

static void append_text(Writer *writer, const char *text) {
  g_string_append(writer->out, " {");
  writer->needs |= pn_latex_append_text(writer->out, text ? text : "", "\\strut\\\\\\strut ");
  g_string_append(writer->out, "};\n");
}

static void write_text(Writer *writer, const char *style, PnPoint centre, const char *text) {
  if (!text)
    return;
  g_string_append_printf(writer->out, "  \\node[%s] at ", style);
  append_point(writer, centre);
  append_text(writer, text);
}

static void write_arc(Writer *writer, const PnShape *arc) {
  static const char *const styles[PN_N_FORMS] = {"arc", "inhibitor", "reset arc", "read arc"};
  g_string_append_printf(writer->out, "  \\draw[%s] ",
                         arc->kind == PN_KIND_FLUID_ARC ? "pipe" : styles[arc->form]);
  for (guint i = 0; i < arc->path->len; i++) {
    g_string_append(writer->out, i > 0 ? " -- " : "");
    append_point(writer, pn_polyline_at(arc->path, i));
  }
  g_string_append(writer->out, ";\n");
  if (arc->form == PN_FORM_INHIBITOR)
    write_text(writer, "inhibitor end",
               pn_polyline_walk(arc->path, pn_polyline_length(arc->path) - 4.5, NULL), "");
}

static void write_tokens(Writer *writer, const PnShape *place) {
  if (place->tokens < 0 || place->tokens > PN_MAX_TOKEN_DOTS) {
    g_autofree char *count =
        place->tokens < 0 ? g_strdup("?") : g_strdup_printf("%" G_GINT64_FORMAT, place->tokens);
    write_text(writer, "caption", place->centre, count);
    return;
  }
  for (guint i = 0; i < place->tokens; i++)
    write_text(writer, "token", pn_point_add(place->centre, pn_token_get_offset(i, place->tokens)), "");
}

static void write_node(Writer *writer, const PnShape *shape) {
  static const char *const styles[] = {[PN_KIND_PLACE] = "place",
                                       [PN_KIND_FLUID_PLACE] = "fluid place",
                                       [PN_KIND_TIMED] = "transition",
                                       [PN_KIND_IMMEDIATE] = "immediate",
                                       [PN_KIND_NOTE] = "note"};
  g_string_append_printf(writer->out, "  \\node[%s", styles[shape->kind]);
  append_length(writer, "minimum width", 2 * shape->half.x);
  append_length(writer, "minimum height", 2 * shape->half.y);
  if (shape->kind == PN_KIND_NOTE)
    append_length(writer, "text width", 2 * shape->half.x - 8);
  if (shape->rotation != 0)
    g_string_append_printf(writer->out, ", rotate=%d",
                           shape->rotation >= 90 ? 180 - shape->rotation : -shape->rotation);
  g_string_append(writer->out, "] at ");
  append_point(writer, shape->centre);
  append_text(writer, shape->text);
  if (shape->kind == PN_KIND_PLACE)
    write_tokens(writer, shape);
}

GString *pn_scene_to_tikz(const PnScene *scene, PnJob *job) {
  PnBox bounds = pn_scene_get_bounds(scene);
  double extent = MAX(MAX(bounds.x1 - bounds.x0, bounds.y1 - bounds.y0), 1);
  Writer writer = {
      g_string_new("\\begin{tikzpicture}[x=1pt, y=1pt, font=\\footnotesize, inner sep=0pt,\n"
                   "    place/.style={circle, draw, thick, fill=white},\n"
                   "    fluid place/.style={place, double, double distance=1.6pt},\n"
                   "    transition/.style={draw, thick, fill=white},\n"
                   "    immediate/.style={transition, line width=2.4pt},\n"
                   "    token/.style={circle, fill, minimum size=4.4pt},\n"
                   "    note/.style={draw=gray, align=left},\n"
                   "    caption/.style={align=center},\n"
                   "    arc/.style={-stealth, semithick},\n"
                   "    reset arc/.style={>=stealth, ->>, semithick},\n"
                   "    read arc/.style={stealth-stealth, semithick},\n"
                   "    pipe/.style={-stealth, line width=2.6pt, gray},\n"
                   "    inhibitor/.style={semithick, shorten >=2pt},\n"
                   "    inhibitor end/.style={circle, draw, semithick, fill=white, minimum size=5pt}]\n"),
      {bounds.x0, bounds.y1},
      MIN(POINTS_PER_UNIT, MAX_EXTENT_POINTS / extent)};
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++)
    (shape->path ? write_arc : write_node)(&writer, shape);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++)
    for (PnCaption which = 0; which < PN_N_CAPTIONS; which++)
      write_text(&writer, "caption", pn_point_add(shape->centre, shape->captions[which].offset),
                 shape->captions[which].text);
  pn_latex_declare_needs(writer.out, writer.needs, job);
  return g_string_append(writer.out, "\\end{tikzpicture}\n");
}
