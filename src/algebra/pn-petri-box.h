/* A net under construction (Best, Devillers and Hall's Petri box).
 *
 * No arcs are kept. A place is a set of ports, each "before" or "after" a unit, and a transition is a set of
 * units: the weight of an arc is the number of ports that the two share. So gluing touches only places, and
 * the postfix operators only transitions. In dtsiPBC every occurrence of an activity is a unit; in StAFP0
 * every action is. */
#pragma once

#include "algebra/pn-source.h"

/* Ascending numbers, maybe repeated. */
typedef struct {
  guint32 n;
  guint32 items[];
} PnBag;

#define PN_PORT_BEFORE(unit) (2 * (unit))
#define PN_PORT_AFTER(unit) (2 * (unit) + 1)

typedef struct {
  const PnBag *units;
  PnBag *label; /* of PnAction */
  gboolean immediate;
} PnBoxTransition;

/* Lists of numbers in compressed rows: list k is items[first[k]] up to items[first[k + 1]]. */
typedef struct {
  guint n;
  guint32 *first, *items;
} PnLists;

typedef struct PnPetriBox {
  PnSource *source;
  GPtrArray *storage;    /* owns the bags and transitions */
  GPtrArray *activities; /* of PnSyntax: the occurrences, from left to right */
  GArray *units;         /* of guint32, by occurrence */
  guint n_units;
  GPtrArray *transitions;   /* those of the term being built come last */
  GHashTable *synchronised; /* the transitions among them that have several units */
  GPtrArray *places;        /* of PnBag: the entries, the inner places, the exits */
  guint n_entries;
  PnLists places_of_port, occurrences_of_unit; /* once it is built */
  GPtrArray *place_ids;                        /* once it has made a net */
} PnPetriBox;

PnPetriBox *pn_petri_box_build(PnSource *source);
void pn_petri_box_free(PnPetriBox *box);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnPetriBox, pn_petri_box_free)

/* Room for n items. NULL past the budget, which is charged to that part of the text. */
PnBag *pn_petri_box_new_bag(PnPetriBox *box, guint64 n, PnTextRange range);
void pn_bag_sort(PnBag *bag);
guint pn_bag_hash(gconstpointer bag);
gboolean pn_bag_equal(gconstpointer a, gconstpointer b);

void pn_lists_clear(PnLists *lists);

GHashTable *pn_petri_box_new_transition_set(void);
/* Adds the transition of one unit, with the activity's actions. */
gboolean pn_petri_box_add_transition(PnPetriBox *box, guint32 unit, const PnSyntax *activity);
/* Applies a relabelling, a restriction or a synchronisation to the transitions from `first` on. */
gboolean pn_petri_box_apply(PnPetriBox *box, const PnSyntax *operation, guint first);

PnNet *pn_petri_box_to_net(PnPetriBox *box);
