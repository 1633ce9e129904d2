#include "render/net/pn-net-source.h"

static void append_quoted(GString *out, const char *key, const char *text) {
  g_string_append_printf(out, "%s\"", key);
  for (const char *at = text ? text : ""; *at; at++) {
    if (*at == '\n')
      g_string_append(out, "\\n");
    else if (*at == '&')
      g_string_append(out, "&amp;");
    else if (*at == '"' || *at == '\\')
      g_string_append_c(g_string_append_c(out, '\\'), *at);
    else if (!g_ascii_iscntrl(*at))
      g_string_append_c(out, *at);
  }
  g_string_append_c(out, '"');
}

static char *spell_tokens(gint64 tokens) {
  static const char *const dots[PN_MAX_TOKEN_DOTS + 1] = {"", "•", "••", "•\n••", "••\n••", "••\n•••"};
  if (tokens < 0)
    return g_strdup("?");
  return tokens <= PN_MAX_TOKEN_DOTS ? g_strdup(dots[tokens]) : g_strdup_printf("%" G_GINT64_FORMAT, tokens);
}

static const char *describe_look(const PnShape *shape) {
  switch (shape->kind) {
  case PN_KIND_PLACE:
    return "shape=circle, fixedsize=true";
  case PN_KIND_FLUID_PLACE:
    return "shape=doublecircle, fixedsize=true, color=\"#1a5fb4\"";
  case PN_KIND_IMMEDIATE:
    return "shape=box, penwidth=4";
  case PN_KIND_NOTE:
    return "shape=note";
  case PN_KIND_INHIBITOR:
    return "arrowhead=odot";
  case PN_KIND_FLUID_ARC:
    return "penwidth=4, arrowsize=0.7, color=\"#1a5fb4\"";
  case PN_KIND_ARC:
    return shape->form == PN_FORM_RESET  ? "arrowhead=normalnormal"
           : shape->form == PN_FORM_READ ? "dir=both"
                                         : "arrowhead=normal";
  default:
    return "shape=box";
  }
}

static void append_node(GString *out, const PnShape *shape) {
  const char *name = shape->captions[PN_CAPTION_NAME].text, *detail = shape->captions[PN_CAPTION_DETAIL].text;
  g_autofree char *beside =
      name && detail ? g_strconcat(name, "\n", detail, NULL) : g_strdup(name ? name : detail);
  g_autofree char *inside =
      shape->kind == PN_KIND_PLACE ? spell_tokens(shape->tokens) : g_strdup(shape->text);
  append_quoted(out, " label=", inside);
  if (beside)
    append_quoted(out, ", xlabel=", beside);
  g_string_append_printf(out, ", pos=\"%ld,%ld\"", lround(shape->centre.x), -lround(shape->centre.y));
}

GString *pn_scene_to_dot(const PnScene *scene, const char *name) {
  GString *out = g_string_new(NULL);
  append_quoted(out, "digraph ", name);
  g_string_append(out, " {\n  rankdir=LR;\n  nodesep=0.5;\n  node [width=0.55, height=0.45];\n");
  guint n_shapes = 0;
  const PnShape *shapes = pn_scene_get_shapes(scene, &n_shapes);
  for (const PnShape *shape = shapes; shape < shapes + n_shapes; shape++) {
    if (shape->path)
      continue;
    g_string_append_printf(out, "  n%td [%s,", shape - shapes, describe_look(shape));
    append_node(out, shape);
    g_string_append(out, "];\n");
  }
  for (const PnShape *arc = shapes; arc < shapes + n_shapes; arc++) {
    if (!arc->path)
      continue;
    g_string_append_printf(out, "  n%td -> n%td [%s", arc->source - shapes, arc->target - shapes,
                           describe_look(arc));
    if (arc->captions[PN_CAPTION_DETAIL].text)
      append_quoted(out, ", label=", arc->captions[PN_CAPTION_DETAIL].text);
    g_string_append(out, "];\n");
  }
  return g_string_append(out, "}\n");
}
