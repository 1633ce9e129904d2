/* What steady states, transients and sweeps are all asked with. */
#pragma once

#include "analysis/pn-request.h"

typedef enum {
  PN_CHAIN_TIME,
  PN_CHAIN_EMBEDDED,
  PN_CHAIN_DTMC,    /* discrete timings only */
  PN_CHAIN_VISIBLE, /* discrete timings only */
} PnChainKind;

const char *pn_chain_kind_to_string(PnChainKind kind);
/* Fails with PN_ERROR_INPUT if the timing has no such chain. */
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

typedef struct {
  PnChainOptions options;
  const double *times; /* in any order; whole numbers unless pn_transient_is_continuous() */
  guint n_times;       /* with none, the horizon is the one time */
  gboolean list;       /* the JSON object lists the distributions */
  gboolean curves;     /* also make the plots against time */
  gboolean by_class;   /* among them the one by class of the net's default bisimulation */
  double horizon;      /* where curves end; if 0, at the last time or, with none, where the net has settled */
  gboolean keep; /* the table "distribution" has all times, and not only the last, however large the net */
} PnTransientRequest;

/* In the order of PnChainKind. */
#define PN_CHAIN_NAMES "time|embedded|dtmc|visible"

void pn_chain_offer(const PnNet *net, GStrvBuilder *choices);

#define PN_OPTION_CHAIN                                                                                      \
  { "chain", PN_OPTION_CHOICE, NULL, PN_CHAIN_NAMES, N_("Chain"), .offer = pn_chain_offer }
#define PN_CHAIN_OPTIONS                                                                                     \
  PN_OPTION_CHAIN, PN_OPTION_EXACT, PN_OPTION_REQUIRED, {                                                    \
    "lump", PN_OPTION_FLAG, N_("Solve the smallest quotient that keeps the measures")                        \
  }

/* Of an analysis that has PN_CHAIN_OPTIONS. They borrow from the request. */
PnChainOptions pn_request_get_chain_options(const PnRequest *request);
