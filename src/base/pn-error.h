#pragma once

#include <glib.h>

#define PN_ERROR (pn_error_quark())

/* Every message is a translated sentence that names its cause. */
typedef enum {
  PN_ERROR_INPUT,     /* a file, an expression or an option is wrong */
  PN_ERROR_NO_ANSWER, /* the question has none: an unstable place, a timeless trap, an undefined rate */
  PN_ERROR_UNBOUNDED, /* the net has infinitely many markings */
  PN_ERROR_LIMIT,     /* an analysis met a stated limit */
  PN_ERROR_CANCELLED,
  PN_ERROR_UNDEFINED_MEASURE, /* it has no value in some marking; the message names both */
} PnErrorCode;

GQuark pn_error_quark(void);

/* Sets a PN_ERROR and returns FALSE, so that failing takes one statement. */
gboolean pn_fail(GError **error, PnErrorCode code, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The same where failure is NULL. */
#define pn_fail_null(...) (pn_fail(__VA_ARGS__), NULL)
