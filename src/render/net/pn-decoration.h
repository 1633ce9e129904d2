/* What is shown on top of a net without being part of it: a marking, levels, lights and values. Elements go
 * by id; ids that the net lacks are ignored. */
#pragma once

#include "render/pn-net-palette.h"

typedef struct PnDecoration PnDecoration;

PnDecoration *pn_decoration_new(void);
void pn_decoration_free(PnDecoration *decoration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnDecoration, pn_decoration_free)

/* In place of the initial tokens. */
void pn_decoration_set_tokens(PnDecoration *decoration, const char *place, gint64 tokens);
/* Fills a fluid place to `fraction` of its height. */
void pn_decoration_set_level(PnDecoration *decoration, const char *place, double fraction);
void pn_decoration_set_light(PnDecoration *decoration, const char *element, PnLight light);
/* A short text in a pill at a node or on an arc. */
void pn_decoration_set_badge(PnDecoration *decoration, const char *element, const char *text);
/* Shows fluid in a pipe, its dashes moved `phase` drawing units towards the target. */
void pn_decoration_set_running(PnDecoration *decoration, const char *pipe, double phase);
/* Tokens on their way, `fraction` of the way from the arc's source. */
void pn_decoration_set_travelling(PnDecoration *decoration, const char *arc, double fraction, guint tokens);

/* All that is set for one element. */
typedef struct {
  gboolean has_tokens, has_level, running;
  gint64 tokens;
  guint travelling;
  double level, phase, way;
  PnLight light;
  char *badge;
} PnOrnament;

/* Overwrites the parts of `ornament` that the decoration sets for the element. The badge is borrowed. */
void pn_decoration_apply(const PnDecoration *decoration, const char *element, PnOrnament *ornament);

/* Calls `func`, perhaps twice, for each element that the two decorate differently. Either may be NULL. */
void pn_decoration_compare(const PnDecoration *a, const PnDecoration *b,
                           void (*func)(const char *element, gpointer data), gpointer data);
