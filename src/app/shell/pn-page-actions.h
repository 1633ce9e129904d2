/* Those of a window's actions that work on the page of its current tab, and their keys. */
#pragma once

#include <adwaita.h>

void pn_page_actions_add(GtkApplicationWindow *window, AdwTabView *tabs);
/* After a change of the current tab or of what its page can do. Also gives the page the window's panels. */
void pn_page_actions_update(AdwTabView *tabs);
