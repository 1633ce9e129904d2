#pragma once

#include "app/views/pn-row-model.h"
#include "app/views/pn-row-order.h"
#include "app/views/pn-table-view.h"

/* Every column costs some hundreds of widgets. */
#define PN_MOST_SHOWN_COLUMNS 40
/* GTK's heights are 32-bit numbers of pixels. */
#define PN_MOST_SHOWN_ROWS 20000000u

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

/* Makes the columns, in place of any others. */
void pn_table_view_make_columns(PnTableView *self);
/* Titles and widens the columns for the table on show, and writes its texts into the cells. */
void pn_table_view_fill_cells(PnTableView *self);
/* Sets sort_column and descending from the headings. */
void pn_table_view_read_sorter(PnTableView *self);
/* A GtkMenuButtonCreatePopupFunc. */
void pn_table_view_make_sort_menu(GtkMenuButton *button, gpointer view);
