/* The terms of measures. A row gives a term's name and arguments, which is all that parsing, renaming and
 * checking need. The rest is in its class, pn_term_NAME, in analysis/measures/terms.
 *
 * Each argument is a letter: c a condition, e an expression, t a transition, a an action, x either of these
 * two, q a fluid place, and last s for any number of steps. A capital may be left out. */
#pragma once

#define PN_TERMS(ROW)                                                                                        \
  ROW(P, "c")                                                                                                \
  ROW(E, "e")                                                                                                \
  ROW(throughput, "t")                                                                                       \
  ROW(frequency, "a")                                                                                        \
  ROW(steps_with, "a")                                                                                       \
  ROW(moves, "cc")                                                                                           \
  ROW(trace, "cS")                                                                                           \
  ROW(time_until, "c")                                                                                       \
  ROW(reached, "c")                                                                                          \
  ROW(fluid_change, "qe")
