core_sources += files(
  'pn-view-closure.c',
  'pn-view-shapes.c',
  'pn-view-terms.c',
  'pn-view.c',
)
