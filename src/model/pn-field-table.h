/* Which fields each kind of element has in each timing, and what they may hold. */
#pragma once

#include "expression/pn-range.h"
#include "model/pn-element.h"

typedef enum {
  PN_TIMING_CONTINUOUS,
  PN_TIMING_DISCRETE,
  PN_TIMING_DISCRETE_WEIGHTED,
} PnTiming;

typedef enum {
  PN_CONTENT_TEXT,
  PN_CONTENT_NAME,
  PN_CONTENT_LABEL,
  PN_CONTENT_CONSTANT, /* an expression over parameters */
  PN_CONTENT_VARYING,  /* which may also read the marking */
  PN_CONTENT_MEASURE,
} PnContent;

typedef struct {
  PnField field;
  guint kinds, timings; /* as sets of bits */
  PnContent content;
  PnRange range;
} PnFieldRow;

/* NULL if the field means nothing for that kind under that timing. Such a field is kept, and ignored. */
const PnFieldRow *pn_field_find_row(PnField field, PnKind kind, PnTiming timing);

static inline gboolean pn_field_applies(PnField field, PnKind kind, PnTiming timing) {
  return pn_field_find_row(field, kind, timing) != NULL;
}
