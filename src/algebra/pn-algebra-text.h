/* Which algebra a text is written in, and where its parts stand. */
#pragma once

#include <glib.h>

typedef enum {
  PN_ALGEBRA_DTSIPBC, /* *.dtsi, compiled to a discrete net */
  PN_ALGEBRA_STAFP0,  /* *.stafp, compiled to a discrete-weighted net */
} PnAlgebra;

/* In bytes; `end` is just past the last one. */
typedef struct {
  guint start, end;
} PnTextRange;

/* Where a text is wrong. Lines and columns count from 1, columns in characters. */
typedef struct {
  guint line, column;
  PnTextRange range;
} PnTextFault;
