core_sources += files(
  'pn-drawing-read.c',
  'pn-import.c',
  'pn-reader.c',
  'pn-tidy.c',
  'pn-translate.c',
  'pn-unknown.c',
)
