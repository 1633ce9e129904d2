/* A command of penstock-cli. Opening files, the common options, printing, -o and the exit status are done for
 * it. Most are made from an analysis. */
#pragma once

#include "analysis/pn-analyses.h"

typedef struct {
  const char *const *operands; /* after the command's name */
  const char *output;          /* or NULL */
  const char *const *measures; /* the names given with --measure */
  PnRequest *request;          /* with the command's own options, and what is wanted of the result */
  PnStudy *studies[2];         /* of the leading operands, with --set, --measure and --net applied */
  gboolean output_taken;       /* set by a command that wrote `output` itself */
  PnJob *job;
} PnInvocation;

typedef struct {
  const PnAnalysisClass *class; /* its name, summary and options */
  const char *operands;         /* for the usage line, marked with N_() */
  guint n_operands;
  guint n_nets; /* how many of the operands are nets to open */
  PnResult *(*run)(PnInvocation *invocation, GError **error);
  gboolean more_operands;     /* n_operands is only the least */
  const char *output_endings; /* that it writes itself under -o, separated by spaces: "pnml dot" */
} PnCommand;

PnCommand pn_command_for(const PnAnalysisClass *analysis);

/* These take two nets or none, or write files. Their classes have no `run`. */
extern const PnCommand pn_command_compare, pn_command_merge, pn_command_convert;
