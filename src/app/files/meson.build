app_sources += files(
  'pn-exporting.c',
  'pn-file-banner.c',
  'pn-open-questions.c',
  'pn-opening.c',
  'pn-recent.c',
  'pn-saving.c',
)
