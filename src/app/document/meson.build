app_sources += files(
  'pn-document-file.c',
  'pn-document.c',
  'pn-drafts.c',
  'pn-history.c',
  'pn-workspace.c',
)
