/* Writing documents, in the background. A failure is told to the user and changes nothing. */
#pragma once

#include "app/pn-page.h"

typedef void (*PnSavedFunc)(PnPage *page);

/* Asks for a file if `ask` or if the document has none. `then`, if given, runs once it is saved. */
void pn_save(PnPage *page, gboolean ask, PnSavedFunc then);
