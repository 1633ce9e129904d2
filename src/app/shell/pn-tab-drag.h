/* What GTK gets wrong when a tab is dragged. */
#pragma once

#include <adwaita.h>

/* For each bar, once it has its view. */
void pn_tab_drag_mend(AdwTabBar *bar);
