app_sources += files(
  'pn-help.c',
  'pn-markdown.c',
)
