/* How long a fluid level spends at each height: exactly, since the level is linear between events. */
#pragma once

#include <glib.h>

#define PN_HISTOGRAM_BINS 40

/* A plain value. Bin i holds the levels above i * top / PN_HISTOGRAM_BINS, up to the next such edge. */
typedef struct {
  double top, capacity;
  double empty, full; /* the atoms, which are in no bin */
  double above;       /* the top */
  double total;
  double bins[PN_HISTOGRAM_BINS];
} PnHistogram;

/* A round top for levels up to `highest`, which is the capacity if that is near. */
double pn_histogram_choose_top(double highest, double capacity);

/* The level goes evenly from `from` to `to` in the time `span`. */
void pn_histogram_add(PnHistogram *histogram, double from, double to, double span);
/* Doubles the top, joining the bins in pairs, until it is at least `level`. What was above the old
 * top is forgotten. */
void pn_histogram_widen(PnHistogram *histogram, double level);
