/* Where the parts of a compiled net stand in its text, so that a marking can be read as the paper's dynamic
 * expression. Immutable once built. */
#pragma once

#include "algebra/pn-algebra-text.h"

typedef struct PnSourceMap PnSourceMap;
struct PnPetriBox;

/* Takes over the index of a box that has made its net. */
PnSourceMap *pn_source_map_new(struct PnPetriBox *box);
void pn_source_map_free(PnSourceMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSourceMap, pn_source_map_free)

typedef struct {
  PnTextRange range;
  gboolean can_fire; /* it is not kept waiting by a partner, a restriction or an immediate activity */
} PnReadyActivity;

/* The activities whose turn it is, as PnReadyActivity in the order of the text. One in a named term is listed
 * once, if any copy of it is ready. `tokens` has an entry for each place, in the net's order. */
GArray *pn_source_map_find_ready(const PnSourceMap *map, const gint32 *tokens);

guint pn_source_map_count_places(const PnSourceMap *map);
const char *pn_source_map_get_place_id(const PnSourceMap *map, guint place);
gint32 pn_source_map_get_initial_tokens(const PnSourceMap *map, guint place);
