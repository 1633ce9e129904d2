app_sources += files(
  'pn-element-form.c',
  'pn-field-entry.c',
  'pn-note-editor.c',
)
