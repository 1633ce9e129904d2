#include "app/widgets/pn-shortcuts.h"

void pn_shortcuts_add_one(GtkShortcutController *controller, const PnShortcut *key) {
  g_autofree char *name = NULL;
  g_autoptr(GVariant) target = NULL;
  g_action_parse_detailed_name(key->action, &name, &target, NULL);
  g_auto(GStrv) triggers = g_strsplit(key->trigger, "|", -1);
  for (char **trigger = triggers; *trigger; trigger++) {
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(*trigger), gtk_named_action_new(name));
    gtk_shortcut_set_arguments(shortcut, target);
    gtk_shortcut_controller_add_shortcut(controller, shortcut);
  }
}

GtkShortcutController *pn_shortcuts_add(GtkWidget *widget, const PnShortcut *keys) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  gtk_widget_add_controller(widget, controller);
  for (const PnShortcut *key = keys; key->trigger; key++)
    pn_shortcuts_add_one(GTK_SHORTCUT_CONTROLLER(controller), key);
  return GTK_SHORTCUT_CONTROLLER(controller);
}
