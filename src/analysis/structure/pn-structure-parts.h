/* The parts that a structure result is put together from. */
#pragma once

#include "analysis/pn-result.h"
#include "structure/pn-semiflows.h"

/* Past this many rows, the command line prints a table of markings only under --list, and JSON lists no
 * more. */
#define PN_STRUCTURE_MOST_LISTED 100
/* Places or transitions named in one cell. */
#define PN_STRUCTURE_MOST_NAMED 40

/* Adds one kind, and returns them; they belong to the study. On failure the JSON field is null. */
const GPtrArray *pn_result_add_semiflows(PnResult *result, PnSemiflowKind kind, PnJob *job, GError **error);
/* What the place semiflows do not span; null without those. Fails only when cancelled. */
gboolean pn_result_add_signed_invariants(PnResult *result, const GPtrArray *semiflows, PnJob *job,
                                         GError **error);
gboolean pn_result_add_dead_markings(PnResult *result, const PnSpace *space, PnJob *job, GError **error);
gboolean pn_result_add_closed_classes(PnResult *result, const PnSpace *space, PnJob *job, GError **error);

/* A part that has no answer becomes a note. Only cancelling stops the whole. */
gboolean pn_structure_go_on_without(const char *part, const GError *fault, PnJob *job, GError **error);
/* A fact and a JSON field. `answer` is TRUE, FALSE, or negative for unknown. */
void pn_result_add_answer(PnResult *result, const char *title, const char *field, int answer);
/* "t1, t2", cut short when there are many. */
char *pn_structure_join_transitions(const PnCompiled *net, const guint32 *transitions, guint n);
JsonArray *pn_structure_list_transitions(const PnCompiled *net, const guint32 *transitions, guint n);
/* Both kinds of semiflow and the signed invariants, as tables and JSON fields. Explores nothing. */
gboolean pn_result_add_invariants(PnResult *result, PnJob *job, GError **error);
