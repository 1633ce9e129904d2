app_sources += files(
  'pn-curve-chooser.c',
  'pn-graph-view.c',
  'pn-listing.c',
  'pn-plot-view.c',
  'pn-row-model.c',
  'pn-row-order.c',
  'pn-table-view.c',
  'pn-verdict-badge.c',
  'pn-viewer.c',
)
