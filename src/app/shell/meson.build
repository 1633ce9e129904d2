app_sources += files(
  'pn-application.c',
  'pn-closing.c',
  'pn-page-actions.c',
  'pn-page.c',
  'pn-tab-drag.c',
  'pn-window.c',
)
