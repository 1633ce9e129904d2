/* Trees of sums, for drawing a leaf in proportion to its value. Sums are recomputed and never adjusted, so no
 * rounding accumulates and a NAN shows at the root only while its leaf holds it. The nodes are wide: a node's
 * running totals are searched without a branch, which a binary tree would mispredict at every level. */
#pragma once

#include <glib.h>

#define PN_FAN 16

typedef struct {
  double value[PN_FAN];
  double upto[PN_FAN]; /* running totals */
  guint32 first_child; /* 0 if the values are leaves */
  guint32 parent_slot; /* node * PN_FAN + position, as for leaves */
  guint32 stale;       /* 0 or 1 */
} PnSumNode;

/* Node 0 is the parent of all roots, and means nothing. */
typedef struct {
  PnSumNode *nodes;
  guint32 *roots, *first_slot; /* by tree */
  guint32 *queue;              /* of stale nodes */
  guint n_queued;
} PnSumForest;

/* Tree i has first[i + 1] - first[i] leaves, all 0, in the slots from first_slot[i] on. */
void pn_sum_forest_init(PnSumForest *forest, const guint32 *first, guint n_trees);
void pn_sum_forest_clear(PnSumForest *forest);

static inline double pn_sum_forest_get(const PnSumForest *forest, guint32 slot) {
  return forest->nodes[slot / PN_FAN].value[slot % PN_FAN];
}

static inline void pn_sum_forest_set(PnSumForest *forest, guint32 slot, double value) {
  PnSumNode *node = &forest->nodes[slot / PN_FAN];
  node->value[slot % PN_FAN] = value;
  forest->queue[forest->n_queued] = slot / PN_FAN;
  forest->n_queued += !node->stale;
  node->stale = 1;
}

/* Brings the sums up to date, for the functions below. All leaves of a tree are equally deep, so the queue
 * has each node after its children. */
static inline void pn_sum_forest_add_up(PnSumForest *forest) {
  for (guint next = 0; next < forest->n_queued; next++) {
    PnSumNode *node = &forest->nodes[forest->queue[next]];
    double sum = 0;
#pragma GCC unroll 4
    for (guint i = 0; i < PN_FAN; i += 4) { /* in fours, which do not wait for each other */
      const double *value = node->value + i;
      double two = value[0] + value[1], three = two + value[2], four = three + value[3];
      node->upto[i] = sum + value[0];
      node->upto[i + 1] = sum + two;
      node->upto[i + 2] = sum + three;
      node->upto[i + 3] = sum += four;
    }
    node->stale = 0;
    pn_sum_forest_set(forest, node->parent_slot, sum);
  }
  forest->n_queued = 0;
}

static inline double pn_sum_forest_get_total(const PnSumForest *forest, guint tree) {
  return forest->nodes[forest->roots[tree]].upto[PN_FAN - 1];
}

/* The leaf, counted within its tree, at `position` when their values are laid end to end. The total must be
 * positive, and so is that leaf. */
static inline guint32 pn_sum_forest_select(const PnSumForest *forest, guint tree, double position) {
  for (guint32 at = forest->roots[tree];;) {
    const PnSumNode *node = &forest->nodes[at];
    guint child = 0;
#pragma GCC unroll 16
    for (guint i = 0; i < PN_FAN - 1; i++)
      child += node->upto[i] <= position;
    while (G_UNLIKELY(node->value[child] == 0)) /* rounding left the position past the end */
      child--;
    if (node->first_child == 0)
      return at * PN_FAN + child - forest->first_slot[tree];
    position -= child > 0 ? node->upto[child - 1] : 0;
    at = node->first_child + child;
  }
}
