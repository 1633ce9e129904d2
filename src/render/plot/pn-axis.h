/* An axis of a plot: the map from values to positions, and round ticks. */
#pragma once

#include <glib.h>

typedef struct {
  double least, most; /* least < most; both positive if logarithmic */
  double from, to;    /* their positions */
  gboolean logarithmic;
  gboolean whole; /* only whole numbers mean anything */
} PnAxis;

typedef struct {
  double value;
  char text[48];
} PnTick;

/* Not finite for a value that has no place on the axis. */
double pn_axis_get_position(const PnAxis *axis, double value);
double pn_axis_get_value(const PnAxis *axis, double position);
/* Where the cell around values[edge] begins, halfway from its neighbour; for an `edge` of n, where the last
 * ends. */
double pn_axis_get_cell_edge(const PnAxis *axis, const double *values, guint n, guint edge);

/* Makes a proper range of any finite values, even equal ones; of none (least > most, or NAN), some range. */
void pn_axis_set_range(PnAxis *axis, double least, double most);
/* Widens the range to end on ticks. */
void pn_axis_round(PnAxis *axis, double spacing);
/* An array of PnTick, ascending and about `spacing` or more apart. */
GArray *pn_axis_get_ticks(const PnAxis *axis, double spacing);
