app_sources += files(
  'pn-dialogs.c',
  'pn-settings.c',
  'pn-shortcuts.c',
  'pn-widgets.c',
)
