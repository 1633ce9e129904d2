/* A command of penstock-cli. Each turns its options into a request; opening files, the common options,
 * printing, -o and the exit status are done for it. */
#pragma once

#include "analysis/pn-number-list.h"
#include "analysis/pn-result.h"

/* The common options, as given. */
typedef struct {
  const char *const *operands; /* after the command's name */
  const char *chain;           /* or NULL */
  const char *output;          /* or NULL */
  const char *const *measures; /* the names given with --measure */
  gboolean exact, list, json;
  gboolean wants_plots;  /* -o names a picture, or --plot is given */
  PnStudy *studies[2];   /* of the leading operands, with --set, --measure and --net applied */
  gboolean output_taken; /* set by a command that wrote `output` itself */
  PnJob *job;
} PnInvocation;

typedef struct {
  const char *name;
  const char *operands; /* for the usage line, marked with N_() */
  const char *summary;  /* marked with N_() */
  guint n_operands;
  guint n_nets;                /* how many of the operands are nets to open */
  gboolean more_operands;      /* n_operands is only the least */
  const GOptionEntry *options; /* or NULL */
  PnResult *(*run)(PnInvocation *invocation, GError **error);
  const char *output_endings; /* that it writes itself under -o, separated by spaces: "pnml dot" */
  gboolean takes_faulty_nets; /* else a net that does not compile is refused beforehand */
} PnCommand;

/* An option that takes a list is a G_OPTION_ARG_STRING_ARRAY, and each of its `texts` adds to the list. If it
 * is not given, these make NULL and an empty list. */
char *pn_command_join_list(GStrv texts);
gboolean pn_command_parse_list(const char *option, GStrv texts, PnNumberList **list, GError **error);
/* These read one number, or a whole one from 1 to `most`. They leave the value as it is if `text` is NULL. */
gboolean pn_command_parse_number(const char *option, const char *text, double *number, GError **error);
gboolean pn_command_parse_count(const char *option, const char *text, double most, guint64 *count,
                                GError **error);

extern const PnCommand pn_command_info;
extern const PnCommand pn_command_graph;
extern const PnCommand pn_command_steady;
extern const PnCommand pn_command_transient;
extern const PnCommand pn_command_fluid;
extern const PnCommand pn_command_quotient;
extern const PnCommand pn_command_compare;
extern const PnCommand pn_command_check;
extern const PnCommand pn_command_simulate;
extern const PnCommand pn_command_sweep;
extern const PnCommand pn_command_merge;
extern const PnCommand pn_command_structure;
extern const PnCommand pn_command_convert;
