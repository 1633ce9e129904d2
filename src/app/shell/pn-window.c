#include "app/shell/pn-window.h"

#include "app/fields/pn-field-entry.h"
#include "app/files/pn-opening.h"
#include "app/shell/pn-closing.h"
#include "app/shell/pn-page-actions.h"
#include "app/shell/pn-tab-drag.h"
#include "app/start/pn-start-view.h"
#include "app/widgets/pn-settings.h"
#include "app/widgets/pn-shortcuts.h"
#include "app/widgets/pn-widgets.h"

#include <glib/gi18n.h>

struct _PnWindow {
  AdwApplicationWindow parent_instance;
  AdwTabPage *menu_tab; /* weak: the one whose menu is open */

  AdwTabView *tabs;
  AdwTabBar *tab_bar;
  GtkStack *title_stack;
  GtkWidget *history_buttons, *document_buttons;
};

G_DEFINE_FINAL_TYPE(PnWindow, pn_window, ADW_TYPE_APPLICATION_WINDOW)

PnPage *pn_window_get_page(PnWindow *self) {
  return pn_tab_get_page(adw_tab_view_get_selected_page(self->tabs));
}

/* A window that is being destroyed has left the application, but still loses its tabs one by one. */
static gboolean is_alive(PnWindow *self) {
  return gtk_window_get_application(GTK_WINDOW(self)) != NULL;
}

static void label_tab(AdwTabPage *tab) {
  PnDocument *document = pn_page_get_document(pn_tab_get_page(tab));
  g_autofree char *title =
      g_strconcat(pn_document_get_modified(document) ? "• " : "", pn_document_get_title(document), NULL);
  g_autofree char *path =
      pn_document_get_file(document) ? g_file_get_parse_name(pn_document_get_file(document)) : NULL;
  g_autofree char *tooltip = g_markup_escape_text(path ? path : pn_document_get_title(document), -1);
  g_object_set(tab, "title", title, "tooltip", tooltip, NULL);
}

static void update(PnWindow *self) {
  if (!is_alive(self))
    return;
  PnPage *page = pn_window_get_page(self);
  g_autofree char *title =
      page ? g_strconcat(adw_tab_page_get_title(adw_tab_view_get_selected_page(self->tabs)), " – Penstock",
                         NULL)
           : NULL;
  gtk_window_set_title(GTK_WINDOW(self), title ? title : "Penstock");
  gtk_stack_set_visible_child_name(self->title_stack, page ? "modes" : "name");
  gtk_widget_set_visible(self->history_buttons, page != NULL);
  gtk_widget_set_visible(self->document_buttons, page != NULL);
  adw_tab_bar_set_autohide(self->tab_bar, page == NULL);
  pn_page_actions_update(self->tabs);
}

void pn_window_add_tab(GtkWidget *widget, PnDocument *document) {
  PnWindow *self = PN_WINDOW(gtk_widget_get_root(widget));
  AdwTabPage *tab = adw_tab_view_append(self->tabs, GTK_WIDGET(pn_page_new(document)));
  label_tab(tab);
  g_signal_connect_object(document, "notify", G_CALLBACK(label_tab), tab, G_CONNECT_SWAPPED);
}

void pn_window_show_tab(GtkWidget *widget, PnDocument *document, PnDocument *compared_with) {
  PnWindow *self = PN_WINDOW(gtk_widget_get_root(widget));
  AdwTabPage *previous = adw_tab_view_get_selected_page(self->tabs);
  PnPage *page = pn_page_find(document);
  if (compared_with)
    pn_page_compare(page, compared_with);
  pn_page_present(page);
  if (previous && !pn_tab_get_page(previous) && pn_window_get_page(self))
    adw_tab_view_close_page(self->tabs, previous);
}

void pn_window_show_start(PnWindow *self) {
  AdwTabPage *tab = NULL;
  for (int i = 0; i < adw_tab_view_get_n_pages(self->tabs); i++)
    if (!pn_tab_get_page(adw_tab_view_get_nth_page(self->tabs, i)))
      tab = adw_tab_view_get_nth_page(self->tabs, i);
  if (!tab) {
    tab = adw_tab_view_append(self->tabs, pn_start_view_new());
    adw_tab_page_set_title(tab, _("New Tab"));
  }
  adw_tab_view_set_selected_page(self->tabs, tab);
  gtk_widget_grab_focus(adw_tab_page_get_child(tab));
}

/* Moving tabs */

static void on_tab_attached(PnWindow *self, AdwTabPage *tab) {
  PnPage *page = pn_tab_get_page(tab);
  g_signal_connect_object(tab, "notify::title", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  if (page)
    g_signal_connect_object(page, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
}

static void close_if_empty(gpointer data) {
  g_autoptr(PnWindow) self = data;
  if (is_alive(self) && adw_tab_view_get_n_pages(self->tabs) == 0)
    gtk_window_close(GTK_WINDOW(self));
}

/* This is no closing: the tab may be on its way to another window, or back to this one. */
static void on_tab_detached(PnWindow *self, AdwTabPage *tab) {
  PnPage *page = pn_tab_get_page(tab);
  g_signal_handlers_disconnect_by_data(tab, self);
  if (page)
    g_signal_handlers_disconnect_by_func(page, update, self);
  if (is_alive(self))
    g_idle_add_once(close_if_empty, g_object_ref(self));
}

/* The keys go to the tab that has arrived. */
static void on_transfer_changed(PnWindow *self) {
  AdwTabPage *tab = adw_tab_view_get_selected_page(self->tabs);
  if (adw_tab_view_get_is_transferring_page(self->tabs))
    pn_fields_commit(GTK_WIDGET(self));
  else if (tab && !gtk_widget_get_focus_child(adw_tab_page_get_child(tab)))
    gtk_widget_grab_focus(adw_tab_page_get_child(tab));
}

static AdwTabView *open_window_like(PnWindow *self) {
  PnWindow *other = pn_window_new(gtk_window_get_application(GTK_WINDOW(self)));
  const char *const panels[] = {"show-inspector", "show-results"};
  for (guint i = 0; i < G_N_ELEMENTS(panels); i++) {
    g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(self), panels[i]);
    g_action_group_change_action_state(G_ACTION_GROUP(other), panels[i], state);
  }
  gtk_window_present(GTK_WINDOW(other));
  return other->tabs;
}

/* In a ring, in the order of opening; itself if it is the only one. */
static PnWindow *find_next_window(PnWindow *self) {
  GListModel *windows = gtk_window_get_toplevels();
  guint count = g_list_model_get_n_items(windows);
  gboolean passed = FALSE;
  for (guint i = 0; i < 2 * count; i++) {
    g_autoptr(GObject) window = g_list_model_get_item(windows, i % count);
    if (passed && PN_IS_WINDOW(window))
      return PN_WINDOW(window);
    passed = passed || window == G_OBJECT(self);
  }
  return self;
}

/* Keys still arrive while a tab is dragged, and its place must stay as it was left. */
static AdwTabPage *get_tab_meant(PnWindow *self) {
  if (adw_tab_view_get_is_transferring_page(self->tabs))
    return NULL;
  return self->menu_tab ? self->menu_tab : adw_tab_view_get_selected_page(self->tabs);
}

static void move_tab(PnWindow *self, AdwTabView *tabs) {
  AdwTabPage *tab = get_tab_meant(self);
  g_clear_weak_pointer(&self->menu_tab);
  adw_tab_view_transfer_page(self->tabs, tab, tabs, adw_tab_view_get_n_pages(tabs));
  gtk_window_present(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(tabs))));
}

static void move_to_new_window(GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (get_tab_meant(self) && adw_tab_view_get_n_pages(PN_WINDOW(self)->tabs) > 1)
    move_tab(self, open_window_like(self));
}

static void move_to_next_window(GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (get_tab_meant(self) && find_next_window(self) != self)
    move_tab(self, find_next_window(self)->tabs);
}

static void move_left(GSimpleAction *action, GVariant *parameter, gpointer self) {
  adw_tab_view_reorder_backward(PN_WINDOW(self)->tabs, get_tab_meant(self));
}

static void move_right(GSimpleAction *action, GVariant *parameter, gpointer self) {
  adw_tab_view_reorder_forward(PN_WINDOW(self)->tabs, get_tab_meant(self));
}

static void enable(PnWindow *self, const char *action, gboolean enabled) {
  g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), action)),
                              enabled);
}

/* `tab` is NULL once the menu has closed. */
static void on_tab_menu(PnWindow *self, AdwTabPage *tab) {
  g_set_weak_pointer(&self->menu_tab, tab);
  int count = adw_tab_view_get_n_pages(self->tabs),
      position = tab ? adw_tab_view_get_page_position(self->tabs, tab) : 0;
  enable(self, "move-left", position > 0);
  enable(self, "move-right", position < count - 1);
  enable(self, "move-to-new-window", !tab || count > 1);
  enable(self, "move-to-next-window", !tab || find_next_window(self) != self);
}

/* The window */

static void new_tab(GSimpleAction *action, GVariant *parameter, gpointer self) {
  pn_window_show_start(self);
}

static void open_file(GSimpleAction *action, GVariant *parameter, gpointer self) {
  pn_choose_and_show(self);
}

static void close_tab(GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (get_tab_meant(self))
    adw_tab_view_close_page(PN_WINDOW(self)->tabs, get_tab_meant(self));
}

static const GActionEntry actions[] = {
    {"new-tab", new_tab},
    {"open", open_file},
    {"close-tab", close_tab},
    {"move-left", move_left},
    {"move-right", move_right},
    {"move-to-new-window", move_to_new_window},
    {"move-to-next-window", move_to_next_window},
};

static const PnShortcut keys[] = {
    {"<Control>n|<Control>t", "win.new-tab"},
    {"<Control>o", "win.open"},
    {"<Control>w", "win.close-tab"},
    {"<Control><Shift>n", "win.move-to-new-window"},
    {"<Control><Shift>m", "win.move-to-next-window"},
    {NULL},
};

static gboolean on_drop(PnWindow *self, const GValue *value) {
  for (const GSList *file = g_value_get_boxed(value); file; file = file->next)
    pn_open_and_show(GTK_WIDGET(self), file->data);
  return TRUE;
}

PnWindow *pn_window_new(GtkApplication *application) {
  return g_object_new(PN_TYPE_WINDOW, "application", application, NULL);
}

static void pn_window_finalize(GObject *object) {
  g_clear_weak_pointer(&PN_WINDOW(object)->menu_tab);
  G_OBJECT_CLASS(pn_window_parent_class)->finalize(object);
}

static void pn_window_class_init(PnWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = pn_window_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, PN_RESOURCE("ui/pn-window.ui"));
  gtk_widget_class_bind_template_child(widget_class, PnWindow, tabs);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, tab_bar);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, title_stack);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, history_buttons);
  gtk_widget_class_bind_template_child(widget_class, PnWindow, document_buttons);
}

static void pn_window_init(PnWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  pn_widget_name_by_tooltips(GTK_WIDGET(self));
  /* In a text these go to its ends, and the tabs would take them first. */
  adw_tab_view_remove_shortcuts(
      self->tabs, ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_END |
                      ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME | ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END);
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "settings", pn_settings_get_actions());
  pn_shortcuts_add(GTK_WIDGET(self), keys);
  pn_page_actions_add(GTK_APPLICATION_WINDOW(self), self->tabs);
  pn_closing_guard(GTK_WINDOW(self), self->tabs);
  pn_tab_drag_mend(self->tab_bar);
  g_object_connect(self->tabs, "swapped-object-signal::notify::selected-page", update, self,
                   "swapped-object-signal::notify::is-transferring-page", on_transfer_changed, self,
                   "swapped-object-signal::page-attached", on_tab_attached, self,
                   "swapped-object-signal::page-detached", on_tab_detached, self,
                   "swapped-object-signal::create-window", open_window_like, self,
                   "swapped-object-signal::setup-menu", on_tab_menu, self, NULL);
  GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
  const char *const remembered[] = {"default-width", "default-height", "maximized"};
  for (guint i = 0; pn_settings_get() && i < G_N_ELEMENTS(remembered); i++)
    g_settings_bind(pn_settings_get(), remembered[i], self, remembered[i],
                    G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES);
}
