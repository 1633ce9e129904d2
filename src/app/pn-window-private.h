#pragma once

#include "app/pn-window.h"

struct _PnWindow {
  AdwApplicationWindow parent_instance;
  GListStore *documents;
  PnDrafts *drafts;

  AdwTabView *tabs;
  AdwTabBar *tab_bar;
  GtkStack *title_stack;
  GtkWidget *history_buttons, *document_buttons;
};

void pn_window_add_actions(PnWindow *self);
void pn_window_update_actions(PnWindow *self);
void pn_window_show_start(PnWindow *self);
/* Asks before a tab or the window closes on unsaved changes. */
void pn_window_guard_closing(PnWindow *self);
