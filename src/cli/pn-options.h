/* The options that all commands share. */
#pragma once

#include "cli/pn-command.h"

typedef struct {
  GStrv operands;
  PnRequest *common; /* which owns the texts below */
  const char *const *settings, *const *measures;
  const char *net, *output, *plot, *table;
  gboolean list, json, ignore_unknown;
} PnOptions;

void pn_options_clear(PnOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PnOptions, pn_options_clear)

/* Reads these, and into the request the command's own, and limits the job; `arguments` begins with the
 * command's name. On --help it prints the help and exits. */
gboolean pn_options_parse(PnOptions *options, const PnCommand *command, char **arguments, PnRequest *request,
                          PnJob *job, GError **error);
