core_sources += files(
  'pn-algebra-read.c',
  'pn-identifiers.c',
  'pn-load.c',
  'pn-replace.c',
  'pn-save.c',
  'pn-writers.c',
)

subdir('greatspn')
subdir('import')
subdir('pnml')
subdir('text')
