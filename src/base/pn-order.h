/* For sorting and searching arrays. */
#pragma once

#include <glib.h>
#include <string.h>

static inline int pn_compare_uint32(const void *a, const void *b) {
  guint32 left = *(const guint32 *)a, right = *(const guint32 *)b;
  return (left > right) - (left < right);
}

static inline int pn_compare_doubles(const void *a, const void *b) {
  double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}

/* By bytes, whatever the locale. */
static inline int pn_compare_strings(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Indices, as guint32, into the doubles at `values`: that of the largest comes first. */
static inline int pn_compare_largest_first(const void *a, const void *b, void *values) {
  return pn_compare_doubles((const double *)values + *(const guint32 *)b,
                            (const double *)values + *(const guint32 *)a);
}
