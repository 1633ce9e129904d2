app_sources += files(
  'pn-definitions.c',
  'pn-inspector.c',
  'pn-parameter-slider.c',
  'pn-problem-list.c',
)
