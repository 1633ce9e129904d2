app_sources += files(
  'pn-definitions.c',
  'pn-element-form.c',
  'pn-field-entry.c',
  'pn-inspector.c',
  'pn-note-editor.c',
  'pn-parameter-slider.c',
  'pn-problem-list.c',
)
