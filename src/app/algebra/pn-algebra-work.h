/* What the text view has done on workers. Each function is a PnWork's `run`. */
#pragma once

#include "algebra/pn-algebra.h"
#include "algebra/pn-source-map.h"

typedef struct {
  PnAlgebra algebra;
  char text[];
} PnAlgebraInput;

/* Freed with g_free(). */
PnAlgebraInput *pn_algebra_input_new(PnAlgebra algebra, const char *text);

/* Either the net and its map, or the error and its place. */
typedef struct {
  PnNet *net;
  PnSourceMap *map;
  GError *error;
  PnTextFault fault;
} PnCompilation;

void pn_compilation_free(gpointer compilation);

/* To a PnCompilation; it never fails. */
gpointer pn_algebra_work_compile(gpointer input, PnJob *job, GError **error);
/* To the stratified text. */
gpointer pn_algebra_work_stratify(gpointer input, PnJob *job, GError **error);
/* To a PnNet with positions. */
gpointer pn_algebra_work_draw(gpointer input, PnJob *job, GError **error);
