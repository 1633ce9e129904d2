/* The columns and cells of a table view. */
#include "app/views/pn-table-view-private.h"

#define COLUMN_KEY "pn-column"
#define SAMPLED_ROWS 40
#define CELL_PADDING 20
#define HEADING_PADDING 34
#define WIDEST_COLUMN 360
/* Laying out a text takes time, even what is cut off. */
#define LONGEST_CELL 400

static guint get_index(gpointer object) {
  return GPOINTER_TO_UINT(g_object_get_data(object, COLUMN_KEY));
}

static char *format_cell(PnTableView *self, guint position, guint column, int digits) {
  if (self->shown == NULL || position >= pn_listing_get_size(self->shown))
    return g_strdup("");
  char *text = pn_listing_format(self->shown, position, column, digits);
  if (g_utf8_strlen(text, -1) > LONGEST_CELL + 3)
    g_strlcpy(g_utf8_offset_to_pointer(text, LONGEST_CELL), "…", sizeof "…");
  return g_strdelimit(text, "\r\n", ' ');
}

static void fill_cell(PnTableView *self, GtkListItem *item) {
  g_autofree char *text =
      format_cell(self, gtk_list_item_get_position(item), get_index(item), PN_SHOWN_DIGITS);
  gtk_inscription_set_text(GTK_INSCRIPTION(gtk_list_item_get_child(item)), text);
}

/* Every digit of a number, and all of a long text. */
static gboolean on_tooltip(GtkWidget *cell, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip,
                           GtkListItem *item) {
  PnTableView *self = PN_TABLE_VIEW(gtk_widget_get_ancestor(cell, PN_TYPE_TABLE_VIEW));
  g_autofree char *text = format_cell(self, gtk_list_item_get_position(item), get_index(item), 0);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(cell, text);
  int width;
  pango_layout_get_pixel_size(layout, &width, NULL);
  gtk_tooltip_set_text(tooltip, text);
  return width > gtk_widget_get_width(cell) ||
         g_strcmp0(text, gtk_inscription_get_text(GTK_INSCRIPTION(cell))) != 0;
}

static void on_setup(GtkListItemFactory *factory, GtkListItem *item) {
  GtkWidget *cell =
      g_object_new(GTK_TYPE_INSCRIPTION, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, "wrap-mode",
                   PANGO_WRAP_CHAR, "has-tooltip", TRUE, NULL);
  g_signal_connect(cell, "query-tooltip", G_CALLBACK(on_tooltip), item);
  g_object_set_data(G_OBJECT(item), COLUMN_KEY, GUINT_TO_POINTER(get_index(factory)));
  gtk_list_item_set_child(item, cell);
  gtk_list_item_set_activatable(item, FALSE);
}

static void on_bind(PnTableView *self, GtkListItem *item) {
  g_hash_table_add(self->cells, item);
  fill_cell(self, item);
}

static void on_unbind(PnTableView *self, GtkListItem *item) {
  g_hash_table_remove(self->cells, item);
}

typedef struct {
  PnTableView *view;
  int column;
} Heading;

/* GTK 4.8 does not tell which heading was clicked, but it asks that column's sorter first. */
static int note_comparison(gconstpointer a, gconstpointer b, gpointer data) {
  const Heading *heading = data;
  heading->view->compared_column = heading->column;
  return -1;
}

void pn_table_view_read_sorter(PnTableView *self) {
  self->compared_column = PN_UNSORTED;
  GtkOrdering ordering = gtk_sorter_compare(gtk_column_view_get_sorter(self->columns), self, self->model);
  self->sort_column = self->compared_column;
  self->descending = ordering == GTK_ORDERING_LARGER;
}

static void add_column(PnTableView *self, guint index) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_object_set_data(G_OBJECT(factory), COLUMN_KEY, GUINT_TO_POINTER(index));
  g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
  g_signal_connect_swapped(factory, "bind", G_CALLBACK(on_bind), self);
  g_signal_connect_swapped(factory, "unbind", G_CALLBACK(on_unbind), self);
  g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(NULL, factory);
  g_autoptr(GtkSorter) sorter = GTK_SORTER(gtk_custom_sorter_new(
      note_comparison, g_memdup2(&(Heading){self, (int)index}, sizeof(Heading)), g_free));
  gtk_column_view_column_set_sorter(column, sorter);
  gtk_column_view_column_set_resizable(column, TRUE);
  gtk_column_view_append_column(self->columns, column);
}

void pn_table_view_make_columns(PnTableView *self) {
  GListModel *columns = gtk_column_view_get_columns(self->columns);
  for (guint n; (n = g_list_model_get_n_items(columns)) > 0;) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, n - 1);
    gtk_column_view_remove_column(self->columns, column);
  }
  for (guint i = 0; i < MIN(self->n_columns, PN_MOST_SHOWN_COLUMNS); i++)
    add_column(self, i);
}

void pn_table_view_make_sort_menu(GtkMenuButton *button, gpointer view) {
  const PnListing *shown = PN_TABLE_VIEW(view)->shown;
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint i = 0; shown != NULL && i < MIN(pn_table_get_n_columns(shown->table), PN_MOST_SHOWN_COLUMNS);
       i++) {
    g_autoptr(GString) label = g_string_new(pn_table_get_column_title(shown->table, i));
    g_string_replace(label, "_", "__", 0);
    g_autofree char *action = g_strdup_printf("table.sort(%u)", i);
    g_menu_append(menu, label->str, action);
  }
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static int measure(PangoLayout *layout, const char *text) {
  int width;
  pango_layout_set_text(layout, text, -1);
  pango_layout_get_pixel_size(layout, &width, NULL);
  return width;
}

/* By the longest text of some rows spread over the table. Digits count as the widest. */
static int choose_width(PnTableView *self, PangoLayout *layout, guint column) {
  guint size = pn_listing_get_size(self->shown), n_samples = MIN(size, SAMPLED_ROWS);
  g_autofree char *longest = g_strdup("");
  for (guint i = 0; i < n_samples; i++) {
    guint position = (guint)((guint64)i * (size - 1) / MAX(n_samples - 1, 1));
    char *text = format_cell(self, position, column, PN_SHOWN_DIGITS);
    gboolean longer = g_utf8_strlen(text, -1) > g_utf8_strlen(longest, -1);
    g_free(longer ? longest : text);
    longest = longer ? text : longest;
  }
  int width = measure(layout, g_strdelimit(longest, "123456789", '0')) * 21 / 20 + CELL_PADDING;
  return MIN(
      MAX(width, measure(layout, pn_table_get_column_title(self->shown->table, column)) + HEADING_PADDING),
      WIDEST_COLUMN);
}

void pn_table_view_fill_cells(PnTableView *self) {
  GListModel *columns = gtk_column_view_get_columns(self->columns);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
  for (guint i = 0; self->shown != NULL && i < g_list_model_get_n_items(columns); i++) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, i);
    gtk_column_view_column_set_title(column, pn_table_get_column_title(self->shown->table, i));
    /* Only a need that has grown overrides a width that the user has set. */
    int width = choose_width(self, layout, i);
    if (width <= GPOINTER_TO_INT(g_object_get_data(G_OBJECT(column), "needed")))
      continue;
    g_object_set_data(G_OBJECT(column), "needed", GINT_TO_POINTER(width));
    gtk_column_view_column_set_expand(column, width == WIDEST_COLUMN || i + 1 == self->n_columns);
    gtk_column_view_column_set_fixed_width(column,
                                           MAX(width, gtk_column_view_column_get_fixed_width(column)));
  }
  if (self->shown != NULL)
    pn_widget_set_label(GTK_WIDGET(self->columns), pn_table_get_title(self->shown->table));
  GHashTableIter cells;
  g_hash_table_iter_init(&cells, self->cells);
  for (gpointer item; g_hash_table_iter_next(&cells, &item, NULL);)
    fill_cell(self, item);
}
