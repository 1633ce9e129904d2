app_sources += files(
  'pn-algebra-buffer.c',
  'pn-algebra-help.c',
  'pn-algebra-view.c',
  'pn-algebra-work.c',
)
