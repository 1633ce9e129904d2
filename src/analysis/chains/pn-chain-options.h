/* What steady states, transients and sweeps are all asked with. */
#pragma once

#include "analysis/pn-study.h"

typedef enum {
  PN_CHAIN_TIME,
  PN_CHAIN_EMBEDDED,
  PN_CHAIN_DTMC,    /* discrete timings only */
  PN_CHAIN_VISIBLE, /* discrete timings only */
} PnChainKind;

/* Reads "time", "embedded", "dtmc" or "visible"; NULL is "time". */
gboolean pn_chain_kind_parse(const char *text, PnChainKind *kind, GError **error);
const char *pn_chain_kind_to_string(PnChainKind kind);
gboolean pn_chain_kind_applies(PnChainKind kind, PnTiming timing);
/* The same, with a PN_ERROR_INPUT that says why not. */
gboolean pn_chain_kind_require(PnChainKind kind, PnTiming timing, GError **error);

/* Whether times are real numbers, and not counts of ticks or steps. */
gboolean pn_transient_is_continuous(PnTiming timing, PnChainKind chain);
/* Fails with PN_ERROR_INPUT if the chain has no such time. */
gboolean pn_transient_check_time(PnTiming timing, PnChainKind chain, double time, GError **error);
/* Warns of a number of steps so large that it may not be the one that was typed. */
void pn_transient_note_rounding(PnTiming timing, PnChainKind chain, double time, PnJob *job);

/* All zero is the default. The measures are those of the study's net. */
typedef struct {
  PnChainKind chain;
  gboolean exact; /* fractions */
  gboolean lump;  /* solve the smallest quotient that keeps the measures, and give only those */
  /* The names of the measures that must have a value, or NULL. Any other that has none earns a note. */
  const char *const *required;
} PnChainOptions;

gboolean pn_chain_options_require(const PnChainOptions *options, const char *measure);
