/* A program along a straight line of levels, as between two events of a run. */
#pragma once

#include "expression/pn-program.h"

/* The slots of a program that these functions take. They are evaluated in arrays on the stack. */
#define PN_MAX_LEVEL_NODES 256

/* The level of fluid place q as base[q] + slope[q] * s. Only the places that are read are looked at. */
typedef struct {
  const double *base, *slope;
} PnLevelLine;

/* The value at one point of the line. NAN where it is undefined. */
double pn_program_get_point(const PnProgram *program, const double *parts, const PnLevelLine *line, double s);
/* The same at a point that has probability, such as a capacity: what differs only by rounding is equal there,
 * so that 3 × 0.3 is 0.9 and floor(0.3 / 0.1) is 3. */
double pn_program_get_atom(const PnProgram *program, const double *parts, const PnLevelLine *line, double s);
/* The same where a piece ends: sides of a comparison that cross there are equal, whatever the rounding. */
double pn_program_get_crossing(const PnProgram *program, const double *parts, const PnLevelLine *line,
                               double s);

#define PN_MAX_PIECE_DEGREE 8

/* An open interval of s on which the function is smooth. A condition is constant there. */
typedef struct {
  double from, to;
  int degree;                                   /* -1 if it is no polynomial: use pn_program_get_point() */
  double coefficients[PN_MAX_PIECE_DEGREE + 1]; /* of s^0 up to s^degree; NAN if it is undefined */
} PnPiece;

/* The first piece of (from, to), where `to` may be INFINITY; the next begins at piece->to. Pieces end where a
 * comparison, min, max, abs, floor or ceil switches, so there may be no last one. Linear crossings are solved
 * directly and others by interval bisection, which returns FALSE if it cannot tell two sides
 * apart. */
gboolean pn_program_get_piece(const PnProgram *program, const double *parts, const PnLevelLine *line,
                              double from, double to, PnPiece *piece);
