/* Closing a tab, a window or all windows without losing changes. */
#pragma once

#include <adwaita.h>

/* From now on the window and its tabs ask before they close on unsaved changes. */
void pn_closing_guard(GtkWindow *window, AdwTabView *tabs);
/* No window goes until all changes, in whichever window, are saved or discarded. */
void pn_close_all_windows(GtkApplication *application);
