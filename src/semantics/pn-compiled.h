/* A net frozen for analysis: numbered nodes, evaluated parameters, compiled expressions. It is immutable,
 * so threads share it freely. A marking is an array of gint32, one for each discrete place. */
#pragma once

#include "model/pn-scope.h"
#include "semantics/pn-rule.h"

typedef struct {
  const char *id, *name;
  gint32 capacity; /* or PN_UNLIMITED */
} PnPlace;

typedef struct {
  const char *id, *name;
  double capacity;           /* or INFINITY */
  mpq_srcptr exact_capacity; /* or NULL */
} PnFluidPlace;

typedef struct {
  const char *id;
  guint32 place, transition;
  gboolean fills; /* it runs from the transition into the place */
  PnQuantity flow;
} PnFluidArc;

/* Everything is numbered in the net's order. */
typedef struct {
  const char *name;
  PnTiming timing;
  gboolean has_immediates;
  guint n_places, n_transitions, n_fluid_places, n_fluid_arcs;
  const PnPlace *places;
  const PnRule *transitions;
  const PnFluidPlace *fluid_places;
  const PnFluidArc *fluid_arcs;
  const gint32 *initial;
  const PnScope *scope;
} PnCompiled;

/* Fails with PN_ERROR_INPUT on the net's first blocking problem. */
const PnCompiled *pn_compiled_new(const PnNet *net, GError **error);
const PnCompiled *pn_compiled_ref(const PnCompiled *net);
void pn_compiled_unref(const PnCompiled *net);

/* For g_autoptr(PnCompiledRef). */
typedef const PnCompiled PnCompiledRef;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnCompiledRef, pn_compiled_unref)

/* By name; -1 if there is none. */
int pn_compiled_find_transition(const PnCompiled *net, const char *name);
int pn_compiled_find_fluid_place(const PnCompiled *net, const char *name);

/* How many places of a marking an error names. */
#define PN_MARKING_IN_MESSAGE 12

/* "p1 + 2 p3", or "∅". Cut short with an ellipsis after `most` places, unless that is 0. */
char *pn_compiled_describe_marking(const PnCompiled *net, const gint32 *tokens, guint most);
/* "“t1”, “t2”", cut short when there are many. */
char *pn_compiled_describe_transitions(const PnCompiled *net, const guint32 *transitions, guint n);
