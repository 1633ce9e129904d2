/* Finding nodes by name or label, and notes by their text. */
#pragma once

#include "app/canvas/pn-tools.h"

/* It borrows all of these, and must live as long as they do. */
typedef struct {
  PnSheet *sheet;
  PnTools *tools;
  GtkWidget *box, *entry, *count;
  guint shown; /* which of the matches */
} PnFindBar;

void pn_find_bar_connect(PnFindBar *self);
void pn_find_bar_show(PnFindBar *self);
