app_sources += files(
  'pn-start-view.c',
  'pn-thumbnail.c',
)
