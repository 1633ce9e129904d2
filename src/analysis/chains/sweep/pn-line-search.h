/* The least value of a function of one variable near a point of a grid: downhill along the grid, and then by
 * Brent's method between the two neighbours. */
#pragma once

#include <glib.h>

/* INFINITY where it has no value. */
typedef double (*PnLineFunc)(double x, gpointer data);

/* The grid ascends or descends, and is not left. The place of the minimum is found to about 1e-7, or that
 * share of the span between the neighbours if less; `func` sees it go by. */
double pn_line_search(PnLineFunc func, gpointer data, const double *grid, guint n, guint start);
