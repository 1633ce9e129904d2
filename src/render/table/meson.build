core_sources += files(
  'pn-plot-table.c',
  'pn-table-text.c',
)
