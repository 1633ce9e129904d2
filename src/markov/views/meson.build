core_sources += files(
  'pn-exact-row.c',
  'pn-view-closure.c',
  'pn-view-shapes.c',
  'pn-view.c',
)
