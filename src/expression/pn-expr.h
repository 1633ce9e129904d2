/* Expressions as trees. The same syntax serves rates, guards and measures: a call that is not built in,
 * such as P(...) or level(q), is kept for whoever compiles the tree. */
#pragma once

#include "base/pn-number.h"

#define PN_MAX_EXPR_DEPTH 200

typedef enum {
  PN_EXPR_NUMBER, /* true is 1 and false is 0 */
  PN_EXPR_NAME,   /* a parameter, `dead`, or the argument of a call; a conjugate's name begins with ^ */
  PN_EXPR_TOKENS, /* #name */
  PN_EXPR_CALL,   /* name(children) */
  PN_EXPR_STEP,   /* {a, b}; its name is the canonical text */
  PN_EXPR_NEGATE,
  PN_EXPR_NOT,
  PN_EXPR_ADD, /* two or more children, as have MULTIPLY, AND, OR, MIN and MAX */
  PN_EXPR_MULTIPLY,
  PN_EXPR_SUBTRACT,
  PN_EXPR_DIVIDE,
  PN_EXPR_POWER,
  PN_EXPR_EQUAL,
  PN_EXPR_UNEQUAL,
  PN_EXPR_LESS,
  PN_EXPR_AT_MOST,
  PN_EXPR_GREATER,
  PN_EXPR_AT_LEAST,
  PN_EXPR_AND,
  PN_EXPR_OR,
  PN_EXPR_IF,
  PN_EXPR_MIN,
  PN_EXPR_MAX,
  PN_EXPR_ABS,
  PN_EXPR_FLOOR,
  PN_EXPR_CEIL,
  PN_EXPR_EXP,
  PN_EXPR_LOG,
  PN_EXPR_SQRT,
} PnExprKind;

static inline gboolean pn_expr_kind_is_comparison(PnExprKind kind) {
  return kind >= PN_EXPR_EQUAL && kind <= PN_EXPR_AT_LEAST;
}

/* Its value is 0 or 1. */
static inline gboolean pn_expr_kind_is_condition(PnExprKind kind) {
  return pn_expr_kind_is_comparison(kind) || kind == PN_EXPR_AND || kind == PN_EXPR_OR || kind == PN_EXPR_NOT;
}

/* An operator's symbol or a function's name. */
const char *pn_expr_kind_to_string(PnExprKind kind);

typedef struct PnExpr PnExpr;

/* Fails with PN_ERROR_INPUT, giving the column. A decimal comma is read where it can mean nothing else. */
PnExpr *pn_expr_parse(const char *text, GError **error);
/* Lends the tree that a name stands for, or leaves `definition` NULL. */
typedef gboolean (*PnDefineFunc)(const char *name, PnExpr **definition, gpointer data, GError **error);
/* The same, with definitions put in for the names that stand outside any PN_EXPR_CALL. */
PnExpr *pn_expr_parse_defined(const char *text, PnDefineFunc define, gpointer data, GError **error);
/* Reads the longest expression at *cursor and advances past it, for languages that embed expressions. It
 * knows no decimal comma. On failure *cursor is at the fault and the message gives no column. */
PnExpr *pn_expr_scan(const char **cursor, GError **error);
void pn_expr_free(PnExpr *expr);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnExpr, pn_expr_free)

PnExprKind pn_expr_get_kind(const PnExpr *expr);
mpq_srcptr pn_expr_get_number(const PnExpr *expr);
const char *pn_expr_get_name(const PnExpr *expr);
guint pn_expr_get_n_children(const PnExpr *expr);
const PnExpr *pn_expr_get_child(const PnExpr *expr, guint index);
/* What a call takes at that position, as a small letter of pn-term-table.h; 0 if nothing is known. */
char pn_expr_get_argument(const PnExpr *expr, guint index);
/* Its nodes. */
guint pn_expr_get_size(const PnExpr *expr);
/* Where a name or step stands in the text, in bytes. */
void pn_expr_get_span(const PnExpr *expr, gsize *start, gsize *end);

typedef enum {
  PN_MENTION_PARAMETER = 1 << 0,  /* a bare name */
  PN_MENTION_PLACE = 1 << 1,      /* #p, level(q), fluid_change(q, n) */
  PN_MENTION_TRANSITION = 1 << 2, /* throughput(t), enabled(t) */
  PN_MENTION_NODE = PN_MENTION_PLACE | PN_MENTION_TRANSITION,
  PN_MENTION_ACTION = 1 << 3, /* frequency(a), steps_with(a) */
} PnMention;

/* The text with such mentions renamed by `names` (old to new), and otherwise as typed. Text that does not
 * parse is returned unchanged. */
char *pn_expr_rename(const char *text, PnMention mention, GHashTable *names);

/* The text with its decimal commas as full stops. "1,000" counts only where the comma is the locale's. */
char *pn_expr_normalise_commas(const char *text, gboolean comma_is_decimal);
