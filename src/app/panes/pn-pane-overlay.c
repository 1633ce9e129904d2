/* What a pane shows on the canvas. */
#include "app/panes/pn-pane-private.h"

#include "app/views/pn-table-view.h"

#define BADGE_DIGITS 3
#define LONGEST_BADGE 11

static void find_focus(GtkWidget *view, GHashTable *tokens, GPtrArray *lit) {
  if (PN_IS_TABLE_VIEW(view)) {
    guint row = pn_table_view_get_chosen(PN_TABLE_VIEW(view));
    if (row != PN_NO_ROW)
      pn_table_get_focus(pn_table_view_get_listing(PN_TABLE_VIEW(view))->table, row, tokens, lit);
  } else if (PN_IS_GRAPH_VIEW(view)) {
    const PnSpace *space;
    guint32 marking = pn_graph_view_get_marking(PN_GRAPH_VIEW(view), &space);
    if (marking != PN_NO_STATE)
      pn_focus_marking(space, marking, tokens);
  }
}

static void add_badges(PnDecoration *decoration, const GPtrArray *badges) {
  for (guint i = 0; i < badges->len; i++) {
    const PnBadge *badge = badges->pdata[i];
    PnCell value = badge->value;
    if (value.text != NULL && !isnan(value.number) && strlen(value.text) > LONGEST_BADGE)
      value.text = NULL;
    gboolean is_large = fabs(value.number) >= 999 && fabs(value.number) < 999999;
    value.number = is_large ? round(value.number) : value.number;
    g_autofree char *text =
        pn_cell_format(&value, is_large ? PN_COLUMN_COUNT : PN_COLUMN_NUMBER, BADGE_DIGITS);
    if (*text != '\0')
      pn_decoration_set_badge(decoration, badge->element, text);
  }
}

static void add_tokens(gpointer place, gpointer count, gpointer decoration) {
  pn_decoration_set_tokens(decoration, place, GPOINTER_TO_INT(count));
}

void pn_pane_decorate(PnPane *self) {
  if (self->canvas == NULL)
    return;
  g_autoptr(GHashTable) tokens = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) lit = g_ptr_array_new();
  PnDecoration *decoration = NULL;
  if (self->result != NULL && gtk_widget_get_mapped(GTK_WIDGET(self))) {
    decoration = pn_decoration_new();
    find_focus(self->view, tokens, lit);
    g_hash_table_foreach(tokens, add_tokens, decoration);
    for (guint i = 0; i < lit->len; i++)
      pn_decoration_set_light(decoration, lit->pdata[i], PN_LIGHT_CHOSEN);
    if (g_hash_table_size(tokens) == 0 && !self->dimmed &&
        gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->badge_button)))
      add_badges(decoration, pn_result_get_badges(self->result));
  }
  gtk_widget_set_visible(self->unfocus_button, g_hash_table_size(tokens) > 0);
  pn_canvas_set_decoration(self->canvas, self->kind->name, decoration);
}

void pn_pane_choose_nothing(PnPane *self) {
  if (PN_IS_TABLE_VIEW(self->view))
    pn_table_view_choose(PN_TABLE_VIEW(self->view), PN_NO_ROW);
  else if (PN_IS_GRAPH_VIEW(self->view))
    pn_graph_view_choose(PN_GRAPH_VIEW(self->view), PN_NO_STATE);
}
