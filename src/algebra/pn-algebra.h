/* The process algebras dtsiPBC and StAFP0: a text in, a net out. */
#pragma once

#include "algebra/pn-source-map.h"
#include "base/pn-job.h"
#include "model/pn-net.h"

/* By the ending, in either case. FALSE if it is neither algebra's. */
gboolean pn_algebra_from_path(const char *path, PnAlgebra *algebra);

/* The net of a UTF-8 text, with its parameters and measures, and without a name or positions. A wrong text
 * fails with PN_ERROR_INPUT and one past a limit with PN_ERROR_LIMIT, in a message that begins with line and
 * column. `map`, `fault` and `job` may be NULL. */
PnNet *pn_algebra_compile(const char *text, PnAlgebra algebra, PnSourceMap **map, PnTextFault *fault,
                          PnJob *job, GError **error);

/* A StAFP0 text with the same net, whose model is E1 || … || En with no || inside any part. Parameters,
 * measures and the comments between statements are kept. Fails as pn_algebra_compile() does. */
char *pn_algebra_stratify(const char *text, PnTextFault *fault, PnJob *job, GError **error);
