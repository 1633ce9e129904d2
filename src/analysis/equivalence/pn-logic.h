/* Checks a formula of one of the five logics on a net. The result is negative if it fails in the initial
 * marking. */
#pragma once

#include "analysis/equivalence/pn-relation.h"
#include "analysis/pn-result.h"

typedef struct {
  PnSpace *space;
  PnGraph *view;
  GArray *states; /* of the view */
} PnSatisfying;

/* Where the formula holds; NULL if the result has no table "markings". */
const PnSatisfying *pn_logic_get_satisfying(const PnResult *result);
