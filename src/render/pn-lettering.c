#include "render/pn-lettering.h"

#include <pango/pangocairo.h>

#define NOTE_WIDTH 260
#define LONGEST_LINE 200
#define MAX_KEPT_LAYOUTS 4000
#define LINE_SPACING 1.25

static const struct {
  double size;
  PangoWeight weight;
} faces[PN_N_FACES] = {
    [PN_FACE_NAME] = {13, PANGO_WEIGHT_NORMAL},  [PN_FACE_DETAIL] = {12, PANGO_WEIGHT_NORMAL},
    [PN_FACE_LABEL] = {13, PANGO_WEIGHT_NORMAL}, [PN_FACE_COUNT] = {15, PANGO_WEIGHT_BOLD},
    [PN_FACE_BADGE] = {11, PANGO_WEIGHT_BOLD},   [PN_FACE_NOTE] = {13, PANGO_WEIGHT_NORMAL},
};

struct PnLettering {
  PangoContext *context;
  GHashTable *layouts[PN_N_FACES];
};

static PangoContext *new_context(void) {
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  return context;
}

static PangoLayout *new_layout(PangoContext *context, PnFace face, const char *text) {
  PangoLayout *layout = pango_layout_new(context);
  PangoFontDescription *font = pango_font_description_new();
  pango_font_description_set_family_static(font, "Cantarell,Adwaita Sans,sans-serif");
  pango_font_description_set_absolute_size(font, faces[face].size * PANGO_SCALE);
  pango_font_description_set_weight(font, faces[face].weight);
  pango_layout_set_font_description(layout, font);
  pango_font_description_free(font);
  if (face == PN_FACE_NOTE) {
    pango_layout_set_width(layout, NOTE_WIDTH * PANGO_SCALE);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  } else {
    pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
  }
  pango_layout_set_text(layout, text, -1);
  return layout;
}

static PangoRectangle shape(PnFace face, const char *text) {
  PangoContext *context = new_context();
  g_autoptr(PangoLayout) layout = new_layout(context, face, text);
  g_object_unref(context);
  PangoRectangle extents;
  pango_layout_get_extents(layout, NULL, &extents);
  return extents;
}

/* In Pango units. Other scripts share a few slots, which at worst costs a second measurement. */
static int measure_character(PnFace face, gunichar character) {
  static _Thread_local struct {
    gunichar character;
    int width;
  } known[PN_N_FACES][512];
  guint slot = character < 128 ? character : 128 + character % 384;
  if (known[face][slot].character != character) {
    char text[8] = {0};
    g_unichar_to_utf8(character, text);
    known[face][slot].character = character;
    known[face][slot].width = shape(face, text).width;
  }
  return known[face][slot].width;
}

PnPoint pn_lettering_measure(PnFace face, const char *text) {
  if (face == PN_FACE_NOTE) {
    PangoRectangle extents = shape(face, text);
    return (PnPoint){pango_units_to_double(extents.width), pango_units_to_double(extents.height)};
  }
  double widest = 0, width = 0;
  guint lines = 1;
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    lines += *at == '\n';
    width = *at == '\n' ? 0 : width + measure_character(face, g_utf8_get_char(at));
    widest = MAX(widest, width);
  }
  return (PnPoint){widest / PANGO_SCALE, lines * faces[face].size * LINE_SPACING};
}

char *pn_lettering_shorten(const char *text, glong most) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  if (g_utf8_strlen(valid, -1) <= most)
    return g_steal_pointer(&valid);
  *g_utf8_offset_to_pointer(valid, most - 1) = '\0';
  return g_strconcat(valid, "…", NULL);
}

PnLettering *pn_lettering_new(void) {
  PnLettering *lettering = g_new0(PnLettering, 1);
  lettering->context = new_context();
  for (PnFace face = 0; face < PN_N_FACES; face++)
    lettering->layouts[face] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  return lettering;
}

void pn_lettering_free(PnLettering *lettering) {
  for (PnFace face = 0; face < PN_N_FACES; face++)
    g_hash_table_unref(lettering->layouts[face]);
  g_object_unref(lettering->context);
  g_free(lettering);
}

void pn_lettering_draw(PnLettering *lettering, cairo_t *cr, PnFace face, const char *text, PnPoint centre) {
  GHashTable *layouts = lettering->layouts[face];
  PangoLayout *layout = g_hash_table_lookup(layouts, text);
  if (!layout) {
    if (g_hash_table_size(layouts) >= MAX_KEPT_LAYOUTS)
      g_hash_table_remove_all(layouts);
    layout = new_layout(lettering->context, face, text);
    g_hash_table_insert(layouts, g_strdup(text), layout);
  }
  PangoRectangle extents;
  pango_layout_get_extents(layout, NULL, &extents);
  cairo_move_to(cr, centre.x - pango_units_to_double(extents.x + extents.width / 2),
                centre.y - pango_units_to_double(extents.y + extents.height / 2));
  pango_cairo_show_layout(cr, layout);
  cairo_new_path(cr);
}

/* On one line, and no longer than could ever show. */
static GString *tidy(const char *text) {
  GString *line = g_string_new(NULL);
  guint length = 0;
  for (const char *at = text; *at != '\0' && length < LONGEST_LINE; at = g_utf8_next_char(at), length++) {
    gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(line, g_unichar_iscntrl(character) ? ' ' : character);
  }
  return line;
}

double pn_lettering_measure_line(PnFace face, const char *text) {
  g_autoptr(GString) line = tidy(text);
  return pn_lettering_measure(face, line->str).x;
}

void pn_lettering_draw_line(PnLettering *lettering, cairo_t *cr, PnFace face, const char *text,
                            PnPoint anchor, double align, double room) {
  g_autoptr(GString) line = tidy(text != NULL ? text : "");
  double width = pn_lettering_measure(face, line->str).x;
  for (gsize kept = line->len; width > room && kept > 0;) {
    kept = (gsize)(g_utf8_prev_char(line->str + kept) - line->str);
    g_string_append(g_string_truncate(line, kept), "…");
    width = pn_lettering_measure(face, line->str).x;
  }
  pn_lettering_draw(lettering, cr, face, line->str, (PnPoint){anchor.x + (0.5 - align) * width, anchor.y});
}
