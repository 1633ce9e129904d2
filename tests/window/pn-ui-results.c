#include "pn-ui-results.h"

PnPane *pn_ui_show_pane(const char *name) {
  return pn_results_show(pn_ui_find_in(GTK_WIDGET(pn_ui_page()), "PnResults"), name);
}

void pn_ui_await_pane(PnPane *pane, PnPaneState state) {
  pn_ui_wait_until(gtk_widget_get_mapped(GTK_WIDGET(pane)) && pn_pane_get_state(pane) != PN_PANE_WORKING);
  pn_ui_settle();
  if (state != PN_PANE_FAILED)
    g_assert_no_error(pn_pane_get_failure(pane));
  g_assert_cmpint(pn_pane_get_state(pane), ==, state);
}

/* Its label has the same name. */
static GtkWidget *find_control(PnPane *pane, const char *name) {
  GtkWidget *found = pn_ui_find_in(GTK_WIDGET(pane), name);
  return GTK_IS_LABEL(found) ? gtk_label_get_mnemonic_widget(GTK_LABEL(found)) : found;
}

void pn_ui_pick(PnPane *pane, const char *list, const char *item) {
  GtkWidget *choice = find_control(pane, list);
  pn_ui_click_widget(choice);
  GtkWidget *popover = pn_ui_find_in(choice, "GtkPopover");
  pn_ui_click_widget(pn_ui_find_in(popover, item));
  pn_ui_wait_until(!gtk_widget_get_mapped(popover));
}

void pn_ui_enter(PnPane *pane, const char *entry, const char *text) {
  pn_ui_click_widget(find_control(pane, entry));
  pn_ui_keys("ctrl+a Delete");
  pn_ui_type(text);
}

char *pn_ui_dup_cell(PnPane *pane, guint position, guint column) {
  const PnListing *listing = pn_table_view_get_listing(PN_TABLE_VIEW(pn_pane_get_view(pane)));
  return pn_listing_format(listing, position, column, 6);
}

GtkWidget *pn_ui_get_area(PnPane *pane) {
  return pn_ui_find_in(pn_pane_get_view(pane), "GtkDrawingArea");
}

PnOrnament pn_ui_get_ornament_on(PnCanvas *canvas, const char *id) {
  return pn_sheet_get_ornament(PN_SHEET(pn_ui_sheet(canvas)), id);
}

PnOrnament pn_ui_get_ornament(const char *id) {
  return pn_ui_get_ornament_on(pn_ui_canvas(), id);
}
