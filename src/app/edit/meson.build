app_sources += files(
  'pn-arrange.c',
  'pn-edit-arcs.c',
  'pn-edit-timing.c',
  'pn-edit.c',
  'pn-fragment.c',
)
