/* OpenBLAS, kept to the calling thread. Its own threads would ignore a job's limit, and their number can
 * change the rounding, so products are spread over a PnTeam in fixed parts instead. */
#pragma once

#include "base/pn-job.h"

#include <cblas.h>

/* Before a job's first call of LAPACK, or of BLAS on a matrix. OpenBLAS maps a buffer for each thread that is
 * inside it, and if that fails it tries again for ever. */
gboolean pn_blas_reserve(PnJob *job, GError **error);
