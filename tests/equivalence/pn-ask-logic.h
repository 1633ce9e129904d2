/* Asks pn_logic_class. */
#pragma once

#include "analysis/equivalence/pn-logic.h"
#include "analysis/pn-analyses.h"

typedef struct {
  PnLogic logic;
  const char *formula, *sojourns, *flows;
  gboolean markings, exact;
} Question;

static inline PnResult *ask_logic(PnStudy *study, const Question *question, PnJob *job, GError **error) {
  g_autoptr(PnRequest) request = pn_request_new(&pn_logic_class, question->markings ? PN_WANT_EXTRAS : 0);
  pn_request_set(request, "logic", pn_logic_get_name(question->logic), NULL, NULL);
  pn_request_set(request, "formula", question->formula, NULL, NULL);
  pn_request_set(request, "sojourn", question->sojourns, NULL, NULL);
  pn_request_set(request, "flow", question->flows, NULL, NULL);
  pn_request_set_flag(request, "exact", question->exact);
  return pn_request_run(request, study, job, error);
}
