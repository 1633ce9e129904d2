/* The user's settings. Where their schema is not installed they last only while the program runs. */
#pragma once

#include <gio/gio.h>

/* NULL without the schema. */
GSettings *pn_settings_get(void);
/* A stateful action for each of show-grid, snap-to-grid and color-scheme. */
GActionGroup *pn_settings_get_actions(void);
gboolean pn_settings_is_on(const char *key);

/* A path in the build folder that the program runs from; there is nothing at it once installed. */
char *pn_build_path(const char *relative);
