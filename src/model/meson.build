core_sources += files(
  'pn-arc-form.c',
  'pn-check.c',
  'pn-element.c',
  'pn-field-table.c',
  'pn-net.c',
  'pn-scope.c',
)
