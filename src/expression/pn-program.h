/* An expression compiled for evaluation in many markings, its constant parts folded. It reads tokens, and
 * real inputs: the fluid levels, or in a measure's arithmetic its terms. What reads no input is exact: it is
 * computed with 64-bit fractions, and again with GMP when these overflow. Immutable. */
#pragma once

#include "expression/pn-operation.h"

typedef struct PnProgram PnProgram;

/* What a NAME, CALL, STEP or TOKENS node stands for. */
typedef struct {
  enum {
    PN_LEAF_CONSTANT,
    PN_LEAF_TOKENS,
    PN_LEAF_INPUT,
  } kind;
  guint index;
  mpq_srcptr constant;
} PnLeaf;

typedef gboolean (*PnResolveFunc)(const PnExpr *expr, PnLeaf *leaf, gconstpointer data, GError **error);

/* A condition's value is 1 wherever the expression is not 0. */
PnProgram *pn_program_new(const PnExpr *expr, gboolean is_condition, PnResolveFunc resolve,
                          gconstpointer data, GError **error);
void pn_program_free(PnProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnProgram, pn_program_free)

/* Ascending, each at most once. */
typedef struct {
  const guint32 *items;
  guint n;
} PnIndices;

/* Sorts an array of guint32 and drops its repeats. The result borrows from it. */
PnIndices pn_indices_from_array(GArray *array);

/* What it reads of the tokens and of the inputs. `program` may be NULL, which reads nothing. */
PnIndices pn_program_get_places(const PnProgram *program);
PnIndices pn_program_get_inputs(const PnProgram *program);

/* NULL unless the value is defined and the same in every marking. */
mpq_srcptr pn_program_get_constant(const PnProgram *program);

typedef enum {
  PN_SIGN_UNKNOWN,
  PN_SIGN_NOT_NEGATIVE,
  PN_SIGN_POSITIVE, /* as 1 / (1 + #p) is */
} PnSign;

/* What is plain to see, wherever it is defined, if no input is negative. */
PnSign pn_program_get_sign(const PnProgram *program);
/* The folded tree as text, with place p written as #p: equal trees give equal texts. */
char *pn_program_describe(const PnProgram *program);

const PnOperation *pn_program_get_root(const PnProgram *program);

/* As the functions of pn-operation.h, for a program without inputs. */
PnFraction pn_program_run_small(const PnProgram *program, const gint32 *tokens);
double pn_program_run(const PnProgram *program, const gint32 *tokens);
/* `inputs` may be NULL if there are none. */
gboolean pn_program_run_exact(const PnProgram *program, const gint32 *tokens, const PnRationals *inputs,
                              mpq_ptr value);
/* For a program that reads no tokens. With IEEE infinities. */
double pn_program_run_real(const PnProgram *program, const double *inputs);

/* As a function of the inputs. Its parts are the largest subexpressions that read none: markings with equal
 * parts give the same function. A part is NAN where it is undefined, which matters only if it is used. */
guint pn_program_get_n_parts(const PnProgram *program);
void pn_program_get_parts(const PnProgram *program, const gint32 *tokens, double *parts);
/* The parts and the operations that read an input, by their slots. */
const PnOperation *const *pn_program_get_slots(const PnProgram *program, guint *n_slots);
