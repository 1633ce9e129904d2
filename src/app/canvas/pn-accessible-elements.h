/* The net's elements for screen readers. GTK 4.8 exposes nothing but widgets, so each element has an
 * invisible one. In a large net only the first few and the current one have. */
#pragma once

#include "app/canvas/pn-tiles.h"
#include "render/net/pn-net-render.h"

/* All but the table is borrowed. */
typedef struct {
  GtkWidget *parent;
  const PnNet *net;
  const PnScene *scene;
  const GPtrArray *decorations;
  GHashTable *widgets; /* by id; removing one unparents it */
} PnAccessibleElements;

/* Makes the element's widget if it has none. */
void pn_accessible_elements_add(const PnAccessibleElements *self, const char *id);
/* After the element's decoration changed. */
void pn_accessible_elements_describe(const PnAccessibleElements *self, const char *id);
/* After the net changed. `current` may be NULL. */
void pn_accessible_elements_update(const PnAccessibleElements *self, const char *current);
void pn_accessible_elements_allocate(const PnAccessibleElements *self, const PnViewport *view);
