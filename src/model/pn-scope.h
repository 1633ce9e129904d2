/* What the names in a net's expressions stand for: parameters with exact values, places by number, and
 * measures. */
#pragma once

#include "expression/pn-program.h"
#include "model/pn-net.h"

typedef struct PnScope PnScope;

/* Keeps nothing of the net. A faulty parameter fails only those who use it. Immutable. */
PnScope *pn_scope_new(const PnNet *net);
void pn_scope_free(PnScope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnScope, pn_scope_free)

mpq_srcptr pn_scope_get_parameter(const PnScope *scope, const char *name, GError **error);
/* Discrete places are numbered in the net's order. */
gboolean pn_scope_get_place(const PnScope *scope, const char *name, guint *index, GError **error);

/* The PnResolveFunc of parameters, #p and level(q), on which others fall back. */
gboolean pn_scope_resolve(const PnExpr *expr, PnLeaf *leaf, gconstpointer scope, GError **error);
/* An expression that may read the marking, but no level. */
PnProgram *pn_program_parse(const char *text, const PnScope *scope, GError **error);
/* A text for the measure of that name, with the other measures that it uses put in. A parameter's name comes
 * before a measure's. */
PnExpr *pn_scope_parse_measure(const PnScope *scope, const char *name, const char *text, GError **error);

/* The value of an expression that reads no marking. */
gboolean pn_scope_evaluate(const PnScope *scope, const char *text, mpq_ptr value, GError **error);
/* The same, for a whole number from `least`, 0 or 1, to G_MAXINT32. */
gboolean pn_scope_evaluate_whole(const PnScope *scope, const char *text, gint32 least, gint32 *value,
                                 GError **error);
