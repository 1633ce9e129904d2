/* Text, progress and interruption at a terminal. */
#pragma once

#include "base/pn-job.h"

#include <stdio.h>

/* The exit status. */
typedef enum {
  PN_STATUS_ANSWERED = 0,
  PN_STATUS_NO = 1,
  PN_STATUS_BAD_INPUT = 2,
  PN_STATUS_NO_ANSWER = 3,
  PN_STATUS_INTERRUPTED = 130,
} PnStatus;

/* In the locale's encoding, with control characters made harmless: names come from other people's files. */
void pn_terminal_put_line(FILE *stream, const char *text);

/* A job that reports to standard error, if that is a terminal, and that Ctrl+C and other signals cancel, so
 * that no temporary file is left. From now on, running out of memory ends the program with a message. */
PnJob *pn_terminal_start_job(void);
/* If a signal other than Ctrl+C cancelled the job, ends the program as that signal would have. */
void pn_terminal_yield_to_signal(void);
/* Wipes the progress line, and prints the notes that have gathered. */
void pn_terminal_show_notes(PnJob *job);
