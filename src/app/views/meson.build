app_sources += files(
  'pn-curve-chooser.c',
  'pn-graph-view.c',
  'pn-graph-viewport.c',
  'pn-listing.c',
  'pn-plot-input.c',
  'pn-plot-view.c',
  'pn-row-model.c',
  'pn-row-order.c',
  'pn-table-columns.c',
  'pn-table-view.c',
  'pn-verdict-badge.c',
  'pn-viewer.c',
)
