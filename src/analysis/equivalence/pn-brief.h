/* Numbers, traces and markings as text for people. Front ends do not include this. */
#pragma once

#include "equivalence/traces/pn-trace.h"

/* Texts that fit in a sentence. A long fraction becomes a decimal after "≈", and repeats are counted, as in
 * "a ×60, b". */
char *pn_brief_rational(mpq_srcptr value);
char *pn_brief_steps(const PnTrace *trace);
char *pn_brief_sojourns(const PnTrace *trace);
char *pn_brief_drifts(const PnTrace *trace);
/* A few of the states' markings, each less `offset`, and how many more there are. */
char *pn_brief_markings(const PnSubject *subject, const guint32 *states, guint n_states, guint32 offset);

/* What a trace observes at one position, as `check` reads it: "1/3" or "inf"; "2" or "1:-2". */
char *pn_trace_spell_sojourn(const PnTrace *trace, guint position);
char *pn_trace_spell_drifts(const PnTrace *trace, guint position);
