/* Shortcuts from tables. They act after the focused widget has had its turn, so text fields keep their keys.
 */
#pragma once

#include <gtk/gtk.h>

/* An array of these ends with an empty one. */
typedef struct {
  const char *trigger; /* "<Control>s", with | between alternatives */
  const char *action;  /* a detailed name: "win.mode::edit" */
} PnShortcut;

GtkShortcutController *pn_shortcuts_add(GtkWidget *widget, const PnShortcut *keys);
void pn_shortcuts_add_one(GtkShortcutController *controller, const PnShortcut *key);

/* For a handler that serves several actions. */
static inline gboolean pn_action_is(GSimpleAction *action, const char *name) {
  return g_str_equal(g_action_get_name(G_ACTION(action)), name);
}
