/* Our expressions as GreatSPN's editor and solvers take them alike. */
#pragma once

#include "model/pn-scope.h"

/* What an attribute can hold. The editor takes a formula anywhere, but hands most to the solvers as 1. */
typedef enum {
  PN_SLOT_INTEGER, /* a whole number: servers, a priority, an INTEGER constant */
  PN_SLOT_DECIMAL, /* a number: a REAL constant */
  PN_SLOT_COUNT, /* a whole number or an INTEGER constant: a marking; or an arc's weight, which may also read
                    the marking */
  PN_SLOT_RATE,  /* a number, a REAL constant, or a formula that reads the marking */
  PN_SLOT_CONDITION, /* a formula */
} PnSlot;

typedef struct {
  const PnScope *scope;
  GHashTable *places, *parameters; /* our names to theirs */
  GHashTable *integers;            /* our names of the parameters declared as integers */
  /* Set by pn_pnpro_spell(). */
  gboolean evaluated;   /* a formula or a parameter was written as its value */
  gboolean unportable;  /* as a guard, some solver will stop at it with a syntax error */
  gboolean varies;      /* it is a rate or a weight that reads the marking */
  gboolean needs_reals; /* it compares or rounds reals, which DSPN-Tool cannot */
} PnSpelling;

/* Fails on a logarithm of the marking, which the editor lacks, and on a number too large for a double. */
char *pn_pnpro_spell(const char *text, PnSpelling *spelling, PnSlot slot, GError **error);
