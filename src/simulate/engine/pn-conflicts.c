#include "simulate/engine/pn-conflicts.h"

#define NO_LINK G_MAXUINT32

/* The consumers of a contested place form a linked list, from its head. */
typedef struct {
  guint32 transition, next;
} Link;

void pn_conflicts_init(PnConflicts *conflicts, const PnCompiled *net, const PnTransfer *transfers) {
  *conflicts = (PnConflicts){
      .transfers = transfers,
      .order = g_new(guint32, net->n_transitions + 1),
      .group_end = g_new(guint32, net->n_transitions + 1),
      .excess = g_new(gint64, net->n_places + 1),
      .head = g_new(guint32, net->n_places + 1),
      .stack = g_new(guint32, net->n_transitions + 1),
      .placed = g_new(guint8, net->n_transitions + 1),
      .links = g_array_new(FALSE, FALSE, sizeof(Link)),
  };
}

void pn_conflicts_clear(PnConflicts *conflicts) {
  g_free(conflicts->order);
  g_free(conflicts->group_end);
  g_free(conflicts->excess);
  g_free(conflicts->head);
  g_free(conflicts->stack);
  g_free(conflicts->placed);
  g_array_unref(conflicts->links);
}

static void find_excess(PnConflicts *self, const guint32 *transitions, guint n, const gint32 *tokens) {
  for (guint k = 0; k < n; k++) {
    const PnIncidences *inputs = &self->transfers[transitions[k]].inputs;
    for (guint i = 0; i < inputs->n; i++) {
      self->excess[inputs->items[i].place] = -(gint64)tokens[inputs->items[i].place];
      self->head[inputs->items[i].place] = NO_LINK;
    }
  }
  for (guint k = 0; k < n; k++) {
    const PnIncidences *inputs = &self->transfers[transitions[k]].inputs;
    for (guint i = 0; i < inputs->n; i++)
      self->excess[inputs->items[i].place] += inputs->items[i].weight;
  }
}

static void link_consumers(PnConflicts *self, const guint32 *transitions, guint n) {
  g_array_set_size(self->links, 0);
  for (guint k = 0; k < n; k++) {
    const PnIncidences *inputs = &self->transfers[transitions[k]].inputs;
    self->placed[transitions[k]] = FALSE;
    for (guint i = 0; i < inputs->n; i++) {
      guint32 place = inputs->items[i].place;
      if (self->excess[place] <= 0)
        continue;
      Link link = {transitions[k], self->head[place]};
      self->head[place] = self->links->len;
      g_array_append_val(self->links, link);
    }
  }
}

/* Depth first, so that few places are half dealt with at any point of the order. */
static guint add_group(PnConflicts *self, guint32 first, guint end) {
  guint depth = 0;
  self->stack[depth++] = first;
  self->placed[first] = TRUE;
  while (depth > 0) {
    guint32 t = self->stack[--depth];
    const PnIncidences *inputs = &self->transfers[t].inputs;
    self->order[end++] = t;
    for (guint i = 0; i < inputs->n; i++) {
      guint32 *head = &self->head[inputs->items[i].place];
      while (*head != NO_LINK) {
        Link link = g_array_index(self->links, Link, *head);
        if (!self->placed[link.transition])
          self->stack[depth++] = link.transition;
        self->placed[link.transition] = TRUE;
        *head = link.next;
      }
    }
  }
  return end;
}

void pn_conflicts_find(PnConflicts *conflicts, const guint32 *transitions, guint n, const gint32 *tokens) {
  find_excess(conflicts, transitions, n, tokens);
  link_consumers(conflicts, transitions, n);
  conflicts->n_groups = 0;
  for (guint k = 0, end = 0; k < n; k++)
    if (!conflicts->placed[transitions[k]])
      conflicts->group_end[conflicts->n_groups++] = end = add_group(conflicts, transitions[k], end);
}
