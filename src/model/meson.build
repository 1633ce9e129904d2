core_sources += files(
  'pn-check.c',
  'pn-element.c',
  'pn-field-table.c',
  'pn-net.c',
  'pn-scope.c',
)
