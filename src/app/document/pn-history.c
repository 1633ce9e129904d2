#include "app/document/pn-history.h"

typedef struct {
  guint index;
  PnElement *element;
} Entry;

/* What one of two nets has and the other lacks. */
typedef struct {
  GArray *entries; /* of Entry, by rising index */
  char *name;
  PnTiming timing;
} Side;

typedef struct {
  Side before, after;
  guint64 state;
} Step;

struct PnHistory {
  PnNet *recorded;
  GPtrArray *steps;
  guint n_done;
  guint64 last_state;
};

static void entry_clear(gpointer entry) {
  pn_element_free(((Entry *)entry)->element);
}

static void side_init(Side *side, const PnNet *net) {
  *side = (Side){g_array_new(FALSE, FALSE, sizeof(Entry)), g_strdup(pn_net_get_name(net)),
                 pn_net_get_timing(net)};
  g_array_set_clear_func(side->entries, entry_clear);
}

static void side_add(Side *side, const PnNet *net, guint index) {
  Entry entry = {index, pn_element_copy(pn_net_get(net, index), NULL)};
  g_array_append_val(side->entries, entry);
}

static void step_free(gpointer data) {
  Step *step = data;
  g_array_unref(step->before.entries);
  g_array_unref(step->after.entries);
  g_free(step->before.name);
  g_free(step->after.name);
  g_free(step);
}

/* NULL if the nets are equal. */
static Step *find_step(const PnNet *before, const PnNet *after) {
  Step *step = g_new0(Step, 1);
  side_init(&step->before, before);
  side_init(&step->after, after);
  guint i = 0, j = 0, n_before = pn_net_get_size(before), n_after = pn_net_get_size(after);
  while (i < n_before && j < n_after) {
    const PnElement *old = pn_net_get(before, i), *new = pn_net_get(after, j);
    if (pn_element_equal(old, new)) {
      i++;
      j++;
    } else if (!pn_net_lookup(after, pn_element_get_id(old))) {
      side_add(&step->before, before, i++);
    } else if (!pn_net_lookup(before, pn_element_get_id(new))) {
      side_add(&step->after, after, j++);
    } else {
      side_add(&step->before, before, i++);
      side_add(&step->after, after, j++);
    }
  }
  while (i < n_before)
    side_add(&step->before, before, i++);
  while (j < n_after)
    side_add(&step->after, after, j++);
  if (step->before.entries->len + step->after.entries->len == 0 &&
      step->before.timing == step->after.timing && g_str_equal(step->before.name, step->after.name))
    g_clear_pointer(&step, step_free);
  return step;
}

static guint first_index(const Side *side) {
  return side->entries->len > 0 ? g_array_index(side->entries, Entry, 0).index : G_MAXUINT;
}

/* Unstacks the net down to the first difference and stacks it again, which is linear however much differs. */
static void apply(PnNet *net, const Side *from, const Side *to) {
  g_autoptr(GPtrArray) kept = g_ptr_array_new();
  guint n_to_drop = from->entries->len, n_added = 0;
  for (guint size = pn_net_get_size(net); size > MIN(first_index(from), first_index(to)); size--) {
    PnElement *element = pn_net_steal(net, size - 1);
    if (n_to_drop > 0 && g_array_index(from->entries, Entry, n_to_drop - 1).index == size - 1) {
      pn_element_free(element);
      n_to_drop--;
    } else {
      g_ptr_array_add(kept, element);
    }
  }
  while (kept->len > 0 || n_added < to->entries->len) {
    guint size = pn_net_get_size(net);
    if (n_added < to->entries->len && g_array_index(to->entries, Entry, n_added).index == size)
      pn_net_insert(net, size, pn_element_copy(g_array_index(to->entries, Entry, n_added++).element, NULL));
    else
      pn_net_insert(net, size, g_ptr_array_steal_index(kept, kept->len - 1));
  }
  pn_net_set_name(net, to->name);
  pn_net_set_timing(net, to->timing);
}

gboolean pn_net_assign(PnNet *net, const PnNet *model) {
  Step *step = find_step(net, model);
  if (!step)
    return FALSE;
  apply(net, &step->before, &step->after);
  step_free(step);
  return TRUE;
}

PnHistory *pn_history_new(const PnNet *net) {
  PnHistory *history = g_new0(PnHistory, 1);
  history->recorded = pn_net_copy(net);
  history->steps = g_ptr_array_new_with_free_func(step_free);
  return history;
}

void pn_history_free(PnHistory *history) {
  pn_net_free(history->recorded);
  g_ptr_array_unref(history->steps);
  g_free(history);
}

gboolean pn_history_record(PnHistory *history, const PnNet *net) {
  Step *step = find_step(history->recorded, net);
  if (!step)
    return FALSE;
  step->state = ++history->last_state;
  g_ptr_array_set_size(history->steps, (int)history->n_done++);
  g_ptr_array_add(history->steps, step);
  apply(history->recorded, &step->before, &step->after);
  return TRUE;
}

gboolean pn_history_revert(PnHistory *history, PnNet *net) {
  return pn_net_assign(net, history->recorded);
}

gboolean pn_history_can_undo(const PnHistory *history) {
  return history->n_done > 0;
}

gboolean pn_history_can_redo(const PnHistory *history) {
  return history->n_done < history->steps->len;
}

void pn_history_undo(PnHistory *history, PnNet *net) {
  const Step *step = history->steps->pdata[--history->n_done];
  apply(net, &step->after, &step->before);
  apply(history->recorded, &step->after, &step->before);
}

void pn_history_redo(PnHistory *history, PnNet *net) {
  const Step *step = history->steps->pdata[history->n_done++];
  apply(net, &step->before, &step->after);
  apply(history->recorded, &step->before, &step->after);
}

guint64 pn_history_get_state(const PnHistory *history) {
  return history->n_done > 0 ? ((const Step *)history->steps->pdata[history->n_done - 1])->state : 0;
}
