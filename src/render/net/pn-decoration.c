#include "render/net/pn-decoration.h"

#include "render/pn-lettering.h"

#define MAX_BADGE_CHARACTERS 18

struct PnDecoration {
  GHashTable *ornaments;
};

static void free_ornament(gpointer data) {
  PnOrnament *ornament = data;
  g_free(ornament->badge);
  g_free(ornament);
}

PnDecoration *pn_decoration_new(void) {
  PnDecoration *decoration = g_new0(PnDecoration, 1);
  decoration->ornaments = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_ornament);
  return decoration;
}

void pn_decoration_free(PnDecoration *decoration) {
  if (!decoration)
    return;
  g_hash_table_unref(decoration->ornaments);
  g_free(decoration);
}

static PnOrnament *obtain(PnDecoration *decoration, const char *element) {
  PnOrnament *ornament = g_hash_table_lookup(decoration->ornaments, element);
  if (!ornament) {
    ornament = g_new0(PnOrnament, 1);
    g_hash_table_insert(decoration->ornaments, g_strdup(element), ornament);
  }
  return ornament;
}

void pn_decoration_set_tokens(PnDecoration *decoration, const char *place, gint64 tokens) {
  PnOrnament *ornament = obtain(decoration, place);
  ornament->has_tokens = TRUE;
  ornament->tokens = tokens;
}

void pn_decoration_set_level(PnDecoration *decoration, const char *place, double fraction) {
  PnOrnament *ornament = obtain(decoration, place);
  ornament->has_level = TRUE;
  ornament->level = fraction > 0 ? MIN(fraction, 1) : 0;
}

void pn_decoration_set_light(PnDecoration *decoration, const char *element, PnLight light) {
  obtain(decoration, element)->light = light;
}

void pn_decoration_set_badge(PnDecoration *decoration, const char *element, const char *text) {
  PnOrnament *ornament = obtain(decoration, element);
  g_free(ornament->badge);
  ornament->badge = text ? pn_lettering_shorten(text, MAX_BADGE_CHARACTERS) : NULL;
}

void pn_decoration_set_running(PnDecoration *decoration, const char *pipe, double phase) {
  PnOrnament *ornament = obtain(decoration, pipe);
  ornament->running = TRUE;
  ornament->phase = phase;
}

void pn_decoration_set_travelling(PnDecoration *decoration, const char *arc, double fraction, guint tokens) {
  PnOrnament *ornament = obtain(decoration, arc);
  ornament->travelling = tokens;
  ornament->way = fraction;
}

void pn_decoration_apply(const PnDecoration *decoration, const char *element, PnOrnament *ornament) {
  const PnOrnament *own = g_hash_table_lookup(decoration->ornaments, element);
  if (!own)
    return;
  if (own->has_tokens) {
    ornament->has_tokens = TRUE;
    ornament->tokens = own->tokens;
  }
  if (own->has_level) {
    ornament->has_level = TRUE;
    ornament->level = own->level;
  }
  if (own->running) {
    ornament->running = TRUE;
    ornament->phase = own->phase;
  }
  if (own->travelling > 0) {
    ornament->travelling = own->travelling;
    ornament->way = own->way;
  }
  if (own->light != PN_LIGHT_NONE)
    ornament->light = own->light;
  if (own->badge)
    ornament->badge = own->badge;
}

static gboolean ornaments_equal(const PnOrnament *a, const PnOrnament *b) {
  return b && a->has_tokens == b->has_tokens && a->tokens == b->tokens && a->has_level == b->has_level &&
         a->level == b->level && a->running == b->running && a->phase == b->phase &&
         a->travelling == b->travelling && a->way == b->way && a->light == b->light &&
         g_strcmp0(a->badge, b->badge) == 0;
}

void pn_decoration_compare(const PnDecoration *a, const PnDecoration *b,
                           void (*func)(const char *element, gpointer data), gpointer data) {
  const PnDecoration *both[] = {a, b};
  for (guint side = 0; side < 2; side++) {
    const PnDecoration *other = both[1 - side];
    GHashTableIter iter;
    gpointer id, ornament;
    if (!both[side])
      continue;
    for (g_hash_table_iter_init(&iter, both[side]->ornaments); g_hash_table_iter_next(&iter, &id, &ornament);)
      if (!other || !ornaments_equal(ornament, g_hash_table_lookup(other->ornaments, id)))
        func(id, data);
  }
}
