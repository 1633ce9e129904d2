/* Which of a set of enabled transitions compete for tokens. */
#pragma once

#include "semantics/pn-compiled.h"

/* A group is linked by contested places, and independent of every other group. */
typedef struct {
  guint n_groups;
  guint32 *order;     /* the transitions group by group, those that share a place close together */
  guint32 *group_end; /* in `order` */
  gint64 *excess;     /* by input place: what all of them need, less what it holds; contested if positive */

  const PnTransfer *transfers; /* by transition */
  guint32 *head, *stack;
  guint8 *placed;
  GArray *links;
} PnConflicts;

void pn_conflicts_init(PnConflicts *conflicts, const PnCompiled *net, const PnTransfer *transfers);
void pn_conflicts_clear(PnConflicts *conflicts);

/* In time linear in the transitions' input arcs. */
void pn_conflicts_find(PnConflicts *conflicts, const guint32 *transitions, guint n, const gint32 *tokens);
