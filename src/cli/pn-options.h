/* The options that all commands share. */
#pragma once

#include "cli/pn-command.h"

typedef struct {
  GStrv operands, settings, measures;
  char *chain, *net, *output, *plot, *table, *max_states, *max_memory, *threads;
  gboolean exact, list, json, ignore_unknown;
} PnOptions;

void pn_options_clear(PnOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnOptions, pn_options_clear)

/* Reads these and the command's own options; `arguments` begins with the command's name. On --help it prints
 * the help and exits. */
gboolean pn_options_parse(PnOptions *options, const PnCommand *command, char **arguments, GError **error);

/* Also notes the values that later options override. */
gboolean pn_options_limit_job(const PnOptions *options, PnJob *job, GError **error);
