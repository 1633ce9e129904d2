/* One writer for each model checker. */
#pragma once

#include "analysis/export/pn-chain-source.h"

gboolean pn_export_prism(const PnChainSource *source, GFile *file, PnJob *job, GError **error);
gboolean pn_export_storm(const PnChainSource *source, GFile *file, PnJob *job, GError **error);
