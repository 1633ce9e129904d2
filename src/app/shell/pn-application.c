#include "app/shell/pn-application.h"

#include "app/files/pn-opening.h"
#include "app/help/pn-help.h"
#include "app/shell/pn-closing.h"
#include "app/shell/pn-window.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-settings.h"
#include "app/widgets/pn-widgets.h"
#include "pn-config.h"

#include <glib/gi18n.h>

struct _PnApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE(PnApplication, pn_application, ADW_TYPE_APPLICATION)

static void quit(GSimpleAction *action, GVariant *parameter, gpointer data) {
  pn_close_all_windows(data);
}

static void show_about(GSimpleAction *action, GVariant *parameter, gpointer data) {
  adw_show_about_window(gtk_application_get_active_window(data), "application-name", "Penstock",
                        "application-icon", PN_APP_ID, "version", PN_VERSION, "comments",
                        _("Draw, animate and analyse stochastic and fluid Petri nets"), "license-type",
                        GTK_LICENSE_GPL_3_0, NULL);
}

static void show_help(GSimpleAction *action, GVariant *parameter, gpointer data) {
  pn_help_show(gtk_application_get_active_window(data));
}

static void show_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer data) {
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(PN_RESOURCE("ui/pn-shortcuts.ui"));
  GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
  gtk_window_set_transient_for(window, gtk_application_get_active_window(data));
  gtk_window_present(window);
}

static void apply_colour_scheme(void) {
  g_autoptr(GVariant) state = g_action_group_get_action_state(pn_settings_get_actions(), "color-scheme");
  const char *name = g_variant_get_string(state, NULL);
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                     g_str_equal(name, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                     : g_str_equal(name, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                  : ADW_COLOR_SCHEME_DEFAULT);
}

/* Without a compositor, the clear space around a popover's arrow is black. style.css drops its shadow. */
static gboolean on_widget_realized(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                                   gpointer data) {
  GObject *widget = g_value_get_object(values);
  if (GTK_IS_POPOVER(widget) && !gdk_display_is_composited(gdk_display_get_default()))
    gtk_popover_set_has_arrow(GTK_POPOVER(widget), FALSE);
  return TRUE;
}

static void pn_application_startup(GApplication *application) {
  static const GActionEntry actions[] = {
      {"quit", quit}, {"about", show_about}, {"help", show_help}, {"shortcuts", show_shortcuts}};
  static const char *const keys[][3] = {
      {"app.quit", "<Control>q"}, {"app.help", "F1"}, {"app.shortcuts", "<Control>question"}};
  G_APPLICATION_CLASS(pn_application_parent_class)->startup(application);
  g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions), application);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    gtk_application_set_accels_for_action(GTK_APPLICATION(application), keys[i][0], keys[i] + 1);
  gtk_window_set_default_icon_name(PN_APP_ID);
  g_type_class_unref(g_type_class_ref(GTK_TYPE_WIDGET));
  g_signal_add_emission_hook(g_signal_lookup("realize", GTK_TYPE_WIDGET), 0, on_widget_realized, NULL, NULL);
  g_signal_connect(pn_settings_get_actions(), "action-state-changed::color-scheme", apply_colour_scheme,
                   NULL);
  apply_colour_scheme();
}

static void explain_draft_failure(GtkWidget *window, AdwToast *toast) {
  pn_dialog_tell(window, adw_toast_get_title(toast), g_object_get_data(G_OBJECT(toast), "reason"));
}

/* The reason comes after a path that is too long for a toast. */
static void tell_draft_failure(const GError *error) {
  GtkWindow *window = gtk_application_get_active_window(GTK_APPLICATION(g_application_get_default()));
  g_autoptr(AdwToast) toast = g_object_new(ADW_TYPE_TOAST, "title", _("No Draft Could Be Kept"), "timeout", 0,
                                           "button-label", _("_Details"), NULL);
  g_object_set_data_full(G_OBJECT(toast), "reason", g_strdup(error->message), g_free);
  g_signal_connect_object(toast, "button-clicked", G_CALLBACK(explain_draft_failure), window,
                          G_CONNECT_SWAPPED);
  pn_toast_show(GTK_WIDGET(window), toast);
}

static void pn_application_activate(GApplication *application) {
  static const PnWorkspaceShell shell = {pn_window_add_tab, pn_window_show_tab, tell_draft_failure};
  GtkWindow *active = gtk_application_get_active_window(GTK_APPLICATION(application));
  if (active) {
    gtk_window_present(active);
    return;
  }
  pn_workspace_open(&shell);
  PnWindow *window = pn_window_new(GTK_APPLICATION(application));
  pn_window_show_start(window);
  gtk_window_present(GTK_WINDOW(window));
  pn_offer_drafts(GTK_WIDGET(window));
}

/* Changes that go with a window keep their drafts: it was destroyed without asking. */
static void pn_application_window_removed(GtkApplication *application, GtkWindow *window) {
  GTK_APPLICATION_CLASS(pn_application_parent_class)->window_removed(application, window);
  GListModel *documents = pn_workspace_get_documents();
  for (guint i = g_list_model_get_n_items(documents); i > 0; i--) {
    g_autoptr(PnDocument) document = g_list_model_get_item(documents, i - 1);
    if (gtk_widget_is_ancestor(GTK_WIDGET(pn_page_find(document)), GTK_WIDGET(window)))
      pn_workspace_remove(document, FALSE);
  }
  if (!gtk_application_get_windows(application))
    pn_workspace_close();
}

static void pn_application_open(GApplication *application, GFile **files, int n_files, const char *hint) {
  pn_application_activate(application);
  for (int i = 0; i < n_files; i++)
    pn_open_and_show(GTK_WIDGET(gtk_application_get_active_window(GTK_APPLICATION(application))), files[i]);
}

static int pn_application_handle_local_options(GApplication *application, GVariantDict *options) {
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("penstock %s\n", PN_VERSION);
  return 0;
}

GApplication *pn_application_new(void) {
  g_set_application_name("Penstock");
  return g_object_new(PN_TYPE_APPLICATION, "application-id", PN_APP_ID, "flags", G_APPLICATION_HANDLES_OPEN,
                      NULL);
}

static void pn_application_class_init(PnApplicationClass *klass) {
  GApplicationClass *application_class = G_APPLICATION_CLASS(klass);
  application_class->startup = pn_application_startup;
  application_class->activate = pn_application_activate;
  GTK_APPLICATION_CLASS(klass)->window_removed = pn_application_window_removed;
  application_class->open = pn_application_open;
  application_class->handle_local_options = pn_application_handle_local_options;
}

static void pn_application_init(PnApplication *self) {
  g_application_set_option_context_parameter_string(G_APPLICATION(self), _("[FILE…]"));
  g_application_add_main_option(G_APPLICATION(self), "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                _("Print the version"), NULL);
}
