/* One text on its way to a net: its statements as trees, and the budget that every stage draws on. */
#pragma once

#include "algebra/pn-algebra-text.h"
#include "base/pn-job.h"
#include "base/pn-number.h"
#include "model/pn-net.h"

#define PN_ALGEBRA_MAX_BYTES (16u << 20)
#define PN_ALGEBRA_MAX_EXPRESSION_BYTES 65536u
#define PN_ALGEBRA_MAX_DEPTH 2000u       /* of brackets, and of terms with their names expanded */
#define PN_ALGEBRA_MAX_ACTIVITIES 50000u /* with the names expanded, and in a stratified form */
#define PN_ALGEBRA_MAX_PLACES 100000u
#define PN_ALGEBRA_MAX_TRANSITIONS 100000u
#define PN_ALGEBRA_MAX_ARCS 500000u
/* Bounds time and memory where no count above does. A step is one comparison or one byte stored. */
#define PN_ALGEBRA_MAX_STEPS 200000000u

/* Twice the number of a name in PnSource.actions, plus 1 for its conjugate. */
typedef guint32 PnAction;

/* A probability or a weight. Equal texts share one. */
typedef struct {
  char *text;
  gboolean literal; /* it names no parameter */
  gboolean simple;  /* it needs no brackets inside a product or a power */
  gboolean evaluated;
  mpq_t value;
} PnAmount;

typedef enum {
  PN_SYNTAX_ACTIVITY,
  PN_SYNTAX_STOP,
  PN_SYNTAX_NAME,     /* once resolved, its child is the term that it stands for */
  PN_SYNTAX_SEQUENCE, /* these three have two or more children */
  PN_SYNTAX_CHOICE,
  PN_SYNTAX_PARALLEL,
  PN_SYNTAX_ITERATION, /* start, body, end */
  PN_SYNTAX_POSTFIX,   /* its first child, under each of the others in turn, which are of these kinds: */
  PN_SYNTAX_RELABEL,   /* the actions are pairs: from, to */
  PN_SYNTAX_RESTRICT,
  PN_SYNTAX_SYNCHRONISE,
} PnSyntaxKind;

typedef struct {
  PnSyntaxKind kind;
  PnTextRange range;
  GPtrArray *children; /* or NULL */
  GArray *actions;     /* of PnAction, or NULL */
  PnAmount *amount;    /* of an activity */
  PnTextRange amount_range;
  gboolean immediate;

  /* Found by pn_source_resolve(). */
  gboolean visited;
  gboolean begins_parallel;
  guint height;       /* 0 while it is being visited */
  guint n_activities; /* saturates just past the limit */
} PnSyntax;

typedef enum {
  PN_STATEMENT_PARAMETER,
  PN_STATEMENT_MEASURE,
  PN_STATEMENT_TERM,
  PN_STATEMENT_MAIN,
} PnStatementKind;

typedef struct {
  PnStatementKind kind;
  PnTextRange range, name_range, value_range;
  char *name, *value;
  PnSyntax *process;
} PnStatement;

typedef struct {
  const char *text;
  PnAlgebra algebra;
  GArray *statements;
  GPtrArray *processes; /* owns every node */
  GPtrArray *actions;   /* names */
  GHashTable *amounts;  /* by text */
  const PnSyntax *main;
  PnNet *definitions; /* the parameters and measures */

  guint64 steps, next_check;
  PnTextFault *fault;
  PnJob *job;
  GError **error;
} PnSource;

/* Borrows its arguments. Every stage reports into this `fault` and this `error`. */
PnSource *pn_source_new(const char *text, PnAlgebra algebra, PnTextFault *fault, PnJob *job, GError **error);
void pn_source_free(PnSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnSource, pn_source_free)

gboolean pn_source_parse(PnSource *source);
/* Binds the names, evaluates the amounts, and checks all that needs no net. */
gboolean pn_source_resolve(PnSource *source);

/* These return FALSE, with PN_ERROR_INPUT and PN_ERROR_LIMIT. */
gboolean pn_source_fail(PnSource *source, PnTextRange range, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean pn_source_exceed(PnSource *source, PnTextRange range, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean pn_source_exceed_depth(PnSource *source, PnTextRange range);
gboolean pn_source_check_length(PnSource *source, gsize bytes);
/* Counts work done for that part of the text. FALSE past the limit, or when the job is cancelled. */
gboolean pn_source_spend(PnSource *source, guint64 steps, PnTextRange range);

/* As labels spell it: "a", "^a". */
char *pn_source_spell_action(const PnSource *source, PnAction action);

static inline guint pn_syntax_count_children(const PnSyntax *process) {
  return process->children != NULL ? process->children->len : 0;
}

static inline PnSyntax *pn_syntax_get_child(const PnSyntax *process, guint index) {
  return g_ptr_array_index(process->children, index);
}

static inline PnAction pn_syntax_get_action(const PnSyntax *process, guint index) {
  return g_array_index(process->actions, PnAction, index);
}

void pn_syntax_add_child(PnSyntax *process, PnSyntax *child);
