core_sources += files(
  'pn-drawing-read.c',
  'pn-import.c',
  'pn-reader.c',
  'pn-special-arcs.c',
  'pn-tidy.c',
  'pn-translate.c',
  'pn-unknown.c',
)
