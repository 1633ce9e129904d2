#include "app/views/pn-table-view.h"

#include "app/views/pn-row-model.h"
#include "app/views/pn-row-order.h"
#include "base/pn-error.h"
#include "render/export/pn-result-export.h"
#include "render/table/pn-table-text.h"

#include <glib/gi18n.h>

/* Every column costs some hundreds of widgets. */
#define MOST_SHOWN_COLUMNS 40
/* GTK's heights are 32-bit numbers of pixels. */
#define MOST_SHOWN_ROWS 20000000u
#define CELLS_PER_STEP 80
#define MOST_COPIED_ROWS 100000
#define COLUMN_KEY "pn-column"
#define SAMPLED_ROWS 40
#define CELL_PADDING 20
#define HEADING_PADDING 34
#define WIDEST_COLUMN 360
#define LEAST_PADDING 13
#define SHORTEST_NAME 80
#define TOOLS_WIDTH 40
/* Laying out a text takes time, even what is cut off. */
#define LONGEST_CELL 400

struct _PnTableView {
  PnViewer parent_instance;
  GtkColumnView *columns;
  GtkWidget *filter_bar, *filter_button, *sort_button;
  GtkEditable *filter;
  GtkLabel *count, *fault, *remark;
  GtkSingleSelection *selection;
  PnRowModel *model;
  GHashTable *cells; /* the GtkListItem of each cell that is bound */
  PnRunner *runner;
  PnListing *given; /* the latest table */
  PnListing *shown; /* which lags behind while it is sorted */
  GQuark id;        /* of the table that the columns were made for */
  guint n_columns;
  int sort_column, compared_column;
  gboolean descending, requeried;
};

G_DEFINE_FINAL_TYPE(PnTableView, pn_table_view, PN_TYPE_VIEWER)

static guint row_chosen_signal;

/* Columns and cells */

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
  /* The names of rows may differ at either end. */
  GtkInscriptionOverflow overflow = get_index(factory) == 0 ? GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE
                                                            : GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END;
  GtkWidget *cell = g_object_new(GTK_TYPE_INSCRIPTION, "text-overflow", overflow, "wrap-mode",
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

static void read_sorter(PnTableView *self) {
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

static void make_columns(PnTableView *self) {
  GListModel *columns = gtk_column_view_get_columns(self->columns);
  for (guint n; (n = g_list_model_get_n_items(columns)) > 0;) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, n - 1);
    gtk_column_view_remove_column(self->columns, column);
  }
  for (guint i = 0; i < MIN(self->n_columns, MOST_SHOWN_COLUMNS); i++)
    add_column(self, i);
}

static void make_sort_menu(GtkMenuButton *button, gpointer view) {
  const PnListing *shown = PN_TABLE_VIEW(view)->shown;
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint i = 0; shown != NULL && i < MIN(pn_table_get_n_columns(shown->table), MOST_SHOWN_COLUMNS); i++) {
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
static int choose_width(PnTableView *self, PangoLayout *layout, guint column, gboolean tight) {
  guint size = pn_listing_get_size(self->shown), n_samples = MIN(size, SAMPLED_ROWS);
  g_autofree char *longest = g_strdup("");
  for (guint i = 0; i < n_samples; i++) {
    guint position = (guint)((guint64)i * (size - 1) / MAX(n_samples - 1, 1));
    char *text = format_cell(self, position, column, PN_SHOWN_DIGITS);
    gboolean longer = g_utf8_strlen(text, -1) > g_utf8_strlen(longest, -1);
    g_free(longer ? longest : text);
    longest = longer ? text : longest;
  }
  int cell = measure(layout, g_strdelimit(longest, "123456789", '0'));
  int title = measure(layout, pn_table_get_column_title(self->shown->table, column));
  return MIN(tight ? MAX(cell, title) + LEAST_PADDING
                   : MAX(cell * 21 / 20 + CELL_PADDING, title + HEADING_PADDING),
             WIDEST_COLUMN);
}

/* Where that brings the last column into sight, the columns close up, and the names in the first are cut
 * short. Returns whether they are. */
static gboolean choose_widths(PnTableView *self, int *widths, guint n) {
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
  GtkWidget *parent = gtk_widget_get_parent(GTK_WIDGET(self)); /* a new view has no width yet */
  int room = parent != NULL ? gtk_widget_get_width(parent) - TOOLS_WIDTH : 0, total = 0,
      tight[MOST_SHOWN_COLUMNS];
  for (guint i = 0; i < n; i++)
    total += widths[i] = choose_width(self, layout, i, FALSE);
  if (total <= room || n == 0)
    return FALSE;
  for (guint i = 0; i < n; i++)
    room -= tight[i] = choose_width(self, layout, i, TRUE);
  gboolean has_names = pn_table_get_column_kind(self->shown->table, 0) == PN_COLUMN_TEXT;
  tight[0] += MIN(room, 0);
  if (room >= 0 || (has_names && tight[0] >= SHORTEST_NAME))
    memcpy(widths, tight, n * sizeof *widths);
  return room < 0 && widths[0] == tight[0];
}

/* Also titles and widens the columns. */
static void fill_cells(PnTableView *self) {
  GListModel *columns = gtk_column_view_get_columns(self->columns);
  guint n = self->shown != NULL ? g_list_model_get_n_items(columns) : 0;
  int widths[MOST_SHOWN_COLUMNS];
  guint growing = choose_widths(self, widths, n) ? 0 : self->n_columns - 1;
  for (guint i = 0; i < n; i++) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, i);
    gtk_column_view_column_set_title(column, pn_table_get_column_title(self->shown->table, i));
    /* Only a need that has grown overrides a width that the user has set. */
    int width = widths[i];
    if (width <= GPOINTER_TO_INT(g_object_get_data(G_OBJECT(column), "needed")))
      continue;
    g_object_set_data(G_OBJECT(column), "needed", GINT_TO_POINTER(width));
    gtk_column_view_column_set_expand(column, width == WIDEST_COLUMN || i == growing);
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

/* The rows on show, and their order */

typedef struct {
  PnListing *listing;
  PnRowQuery query;
} Order;

static void free_order(gpointer data) {
  Order *order = data;
  pn_listing_unref(order->listing);
  g_free((gpointer)order->query.filter);
  g_free(order);
}

/* A faulty condition keeps no row, and its message is the note. */
static gpointer put_in_order(gpointer input, PnJob *job, GError **error) {
  const Order *order = input;
  GError *failure = NULL;
  GArray *rows = pn_row_order_new(order->listing->table, &order->query, job, &failure);
  if (g_error_matches(failure, PN_ERROR, PN_ERROR_INPUT)) {
    pn_job_note(job, "%s", failure->message);
    g_error_free(failure);
    rows = g_array_new(FALSE, FALSE, sizeof(guint32));
  } else if (rows == NULL) {
    g_propagate_error(error, failure);
    return NULL;
  }
  return pn_listing_new(order->listing->table, order->listing->result, rows);
}

static void replace_listing(PnListing **slot, PnListing *listing) {
  pn_discard(*slot, (GDestroyNotify)pn_listing_unref);
  *slot = listing;
}

guint pn_table_view_get_chosen(PnTableView *self) {
  guint position = gtk_single_selection_get_selected(self->selection);
  gboolean valid = self->shown != NULL && position < pn_listing_get_size(self->shown);
  return valid ? pn_listing_get_row(self->shown, position) : PN_NO_ROW;
}

void pn_table_view_choose(PnTableView *self, guint row) {
  guint position = row;
  const GArray *order = row != PN_NO_ROW && self->shown != NULL ? self->shown->order : NULL;
  if (order != NULL)
    for (position = 0; position < order->len && g_array_index(order, guint32, position) != row;)
      position++;
  gtk_single_selection_set_selected(self->selection, position);
}

static void on_selected(PnTableView *self) {
  g_signal_emit(self, row_chosen_signal, 0, pn_table_view_get_chosen(self));
}

static void describe_size(PnTableView *self) {
  const PnListing *shown = self->shown;
  guint size = shown != NULL ? pn_listing_get_size(shown) : 0;
  guint n_rows = shown != NULL ? pn_table_get_n_rows(shown->table) : 0;
  g_autofree char *count = g_strdup_printf(_("%u of %u"), size, n_rows);
  gtk_label_set_text(self->count, count);
  gboolean cut =
      size > MOST_SHOWN_ROWS || (shown != NULL && pn_table_get_n_columns(shown->table) > MOST_SHOWN_COLUMNS);
  gtk_widget_set_visible(GTK_WIDGET(self->remark), cut);
}

static void describe_filter(PnTableView *self, const char *fault) {
  gboolean markings = self->shown != NULL && pn_table_get_space(self->shown->table) != NULL;
  g_object_set(self->filter, "placeholder-text",
               markings ? _("Words, or a condition such as #p > 0") : _("Words that a row must hold"), NULL);
  pn_widget_set_class(GTK_WIDGET(self->filter), "error", fault != NULL);
  gtk_label_set_text(self->fault, fault != NULL ? fault : "");
  gtk_widget_set_visible(GTK_WIDGET(self->fault), fault != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->count), fault == NULL);
}

/* Takes the listing. `fault` is that of the filter, or NULL. */
static void show_listing(PnTableView *self, PnListing *listing, const char *fault) {
  guint size = listing != NULL ? MIN(pn_listing_get_size(listing), MOST_SHOWN_ROWS) : 0;
  if (self->requeried || self->shown == NULL || size != pn_listing_get_size(self->shown)) {
    pn_table_view_choose(self, PN_NO_ROW);
    gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->columns)), 0);
  }
  self->requeried = FALSE;
  replace_listing(&self->shown, listing);
  guint n_columns = g_list_model_get_n_items(gtk_column_view_get_columns(self->columns));
  fill_cells(self);
  pn_row_model_resize(self->model, size, CELLS_PER_STEP / MAX(n_columns, 1));
  describe_size(self);
  describe_filter(self, fault);
  pn_viewer_update(PN_VIEWER(self));
  if (pn_table_view_get_chosen(self) != PN_NO_ROW)
    on_selected(self);
}

/* Back to all rows as they come, so that the headings and the filter never claim what is not so. */
static void forget_query(PnTableView *self) {
  gtk_editable_set_text(self->filter, "");
  gtk_column_view_sort_by_column(self->columns, NULL, GTK_SORT_ASCENDING);
}

static void on_ordered(gpointer owner, gpointer output, const char *const *notes, const GError *error) {
  if (output != NULL) {
    show_listing(owner, output, notes != NULL ? notes[0] : NULL);
  } else {
    pn_toast(owner, "%s", error->message);
    forget_query(owner);
  }
}

static void query(PnTableView *self) {
  static const PnWork work = {put_in_order, on_ordered, free_order, (GDestroyNotify)pn_listing_unref};
  const char *filter = gtk_editable_get_text(self->filter);
  if (self->given == NULL || (self->sort_column == PN_UNSORTED && *filter == '\0')) {
    pn_runner_cancel(self->runner);
    show_listing(self, self->given != NULL ? pn_listing_ref(self->given) : NULL, NULL);
    return;
  }
  Order order = {pn_listing_ref(self->given), {g_strdup(filter), self->sort_column, self->descending}};
  pn_runner_start(self->runner, &work, g_memdup2(&order, sizeof order));
}

static void on_query_changed(PnTableView *self) {
  read_sorter(self);
  self->requeried = TRUE;
  pn_runner_cancel(self->runner);
  query(self);
}

void pn_table_view_set_table(PnTableView *self, PnTable *table, PnResult *result) {
  if (table == pn_table_view_get_table(self))
    return;
  gboolean reshaped = table != NULL && (pn_table_get_n_columns(table) != self->n_columns ||
                                        g_quark_from_string(pn_table_get_id(table)) != self->id);
  if (reshaped) {
    replace_listing(&self->given, NULL);
    forget_query(self);
    query(self);
    self->n_columns = pn_table_get_n_columns(table);
    self->id = g_quark_from_string(pn_table_get_id(table));
    make_columns(self);
  }
  replace_listing(&self->given, table != NULL ? pn_listing_new(table, result, NULL) : NULL);
  query(self);
}

PnTable *pn_table_view_get_table(PnTableView *self) {
  return self->given != NULL ? self->given->table : NULL;
}

const PnListing *pn_table_view_get_listing(PnTableView *self) {
  return self->shown;
}

/* The headings take no keyboard focus, so a menu does the same. */
static void on_sort(GtkWidget *widget, const char *action, GVariant *parameter) {
  PnTableView *self = PN_TABLE_VIEW(widget);
  int index = g_variant_get_int32(parameter);
  g_autoptr(GtkColumnViewColumn) column =
      g_list_model_get_item(gtk_column_view_get_columns(self->columns), (guint)index);
  gboolean descending = index == self->sort_column && !self->descending;
  gtk_column_view_sort_by_column(self->columns, column,
                                 descending ? GTK_SORT_DESCENDING : GTK_SORT_ASCENDING);
}

static void on_filter_toggled(PnTableView *self, GtkToggleButton *button) {
  gboolean active = gtk_toggle_button_get_active(button);
  gtk_widget_set_visible(self->filter_bar, active);
  if (active)
    gtk_widget_grab_focus(GTK_WIDGET(self->filter));
  else
    gtk_editable_set_text(self->filter, "");
}

static void on_stop_filter(PnTableView *self) {
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->filter_button), FALSE);
  gtk_widget_grab_focus(self->filter_button);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data) {
  gboolean chosen = pn_table_view_get_chosen(PN_TABLE_VIEW(widget)) != PN_NO_ROW;
  pn_table_view_choose(PN_TABLE_VIEW(widget), PN_NO_ROW);
  return chosen;
}

static const char *get_id(PnViewer *viewer) {
  const PnListing *shown = PN_TABLE_VIEW(viewer)->shown;
  return shown != NULL ? pn_table_get_id(shown->table) : NULL;
}

static gpointer capture(PnViewer *viewer) {
  return pn_listing_ref(PN_TABLE_VIEW(viewer)->shown);
}

static gboolean write_listing(gpointer data, GFile *file, PnJob *job, GError **error) {
  const PnListing *listing = data;
  return pn_table_export_rows(listing->table, listing->order, file, job, error);
}

static GBytes *get_text(gpointer data, PnJob *job, GError **error) {
  const PnListing *listing = data;
  g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
  if (pn_listing_get_size(listing) > MOST_COPIED_ROWS)
    return pn_fail_null(error, PN_ERROR_LIMIT, _("The table is too long to copy. Filter or export it."));
  if (!pn_table_write(listing->table, listing->order, PN_TABLE_TABS, stream, job, error) ||
      !g_output_stream_close(stream, NULL, error))
    return NULL;
  return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(stream));
}

static void pn_table_view_dispose(GObject *object) {
  PnTableView *self = PN_TABLE_VIEW(object);
  if (self->runner != NULL) {
    g_signal_handlers_disconnect_by_data(gtk_column_view_get_sorter(self->columns), self);
    g_signal_handlers_disconnect_by_data(self->selection, self);
    g_signal_handlers_disconnect_by_data(self->filter, self);
    pn_row_model_resize(self->model, 0, 0);
  }
  pn_runner_clear(&self->runner);
  replace_listing(&self->given, NULL);
  replace_listing(&self->shown, NULL);
  G_OBJECT_CLASS(pn_table_view_parent_class)->dispose(object);
}

static void pn_table_view_finalize(GObject *object) {
  g_hash_table_unref(PN_TABLE_VIEW(object)->cells);
  G_OBJECT_CLASS(pn_table_view_parent_class)->finalize(object);
}

static void pn_table_view_class_init(PnTableViewClass *class) {
  static const PnFileType types[] = {{"CSV", "csv"}, {"LaTeX", "tex"}, {NULL}};
  PnViewerClass *viewer_class = PN_VIEWER_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = pn_table_view_dispose;
  G_OBJECT_CLASS(class)->finalize = pn_table_view_finalize;
  viewer_class->file_types = types;
  viewer_class->get_id = get_id;
  viewer_class->capture = capture;
  viewer_class->free_capture = (GDestroyNotify)pn_listing_unref;
  viewer_class->write = write_listing;
  viewer_class->get_text = get_text;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "table.sort", "i", on_sort);
  gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, on_escape, NULL);
  row_chosen_signal = g_signal_new("row-chosen", PN_TYPE_TABLE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void build_content(PnTableView *self) {
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(PN_RESOURCE("ui/pn-table-view.ui"));
  self->columns = GTK_COLUMN_VIEW(gtk_builder_get_object(builder, "columns"));
  self->selection = GTK_SINGLE_SELECTION(gtk_builder_get_object(builder, "selection"));
  self->filter_bar = GTK_WIDGET(gtk_builder_get_object(builder, "filter_bar"));
  self->filter = GTK_EDITABLE(gtk_builder_get_object(builder, "filter"));
  self->count = GTK_LABEL(gtk_builder_get_object(builder, "count"));
  self->fault = GTK_LABEL(gtk_builder_get_object(builder, "fault"));
  self->remark = GTK_LABEL(gtk_builder_get_object(builder, "remark"));
  pn_viewer_set_content(PN_VIEWER(self), GTK_WIDGET(gtk_builder_get_object(builder, "content")));
}

static void pn_table_view_init(PnTableView *self) {
  PnViewer *viewer = PN_VIEWER(self);
  g_autoptr(PnRowModel) model = pn_row_model_new();
  self->model = model;
  self->cells = g_hash_table_new(NULL, NULL);
  self->runner = pn_runner_new(self);
  self->sort_column = PN_UNSORTED;
  build_content(self);
  gtk_single_selection_set_model(self->selection, G_LIST_MODEL(model));
  self->filter_button =
      pn_viewer_add_tool(viewer, gtk_toggle_button_new(), "edit-find-symbolic", C_("verb", "Filter"));
  self->sort_button =
      pn_viewer_add_tool(viewer, gtk_menu_button_new(), "view-sort-descending-symbolic", C_("verb", "Sort"));
  gtk_menu_button_set_direction(GTK_MENU_BUTTON(self->sort_button), GTK_ARROW_LEFT);
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(self->sort_button), make_sort_menu, self, NULL);
  pn_viewer_watch(viewer, self->runner);
  g_signal_connect_swapped(self->runner, "cancelled", G_CALLBACK(forget_query), self);
  g_signal_connect_swapped(self->selection, "notify::selected", G_CALLBACK(on_selected), self);
  g_signal_connect_swapped(gtk_column_view_get_sorter(self->columns), "changed", G_CALLBACK(on_query_changed),
                           self);
  g_signal_connect_swapped(self->filter, "changed", G_CALLBACK(on_query_changed), self);
  g_signal_connect_swapped(self->filter, "stop-search", G_CALLBACK(on_stop_filter), self);
  g_signal_connect_swapped(self->filter_button, "toggled", G_CALLBACK(on_filter_toggled), self);
}

GtkWidget *pn_table_view_new(void) {
  PnViewer *self = g_object_new(PN_TYPE_TABLE_VIEW, NULL);
  pn_viewer_update(self);
  return GTK_WIDGET(self);
}
