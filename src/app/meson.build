app_sources = files(
  'pn-application.c',
  'pn-dialogs.c',
  'pn-keys.c',
  'pn-page.c',
  'pn-progress.c',
  'pn-runner.c',
  'pn-settings.c',
  'pn-task.c',
  'pn-widgets.c',
  'pn-window-actions.c',
  'pn-window-closing.c',
  'pn-window.c',
)

subdir('algebra')
subdir('animate')
subdir('canvas')
subdir('compare')
subdir('document')
subdir('edit')
subdir('fields')
subdir('files')
subdir('help')
subdir('inspector')
subdir('panes')
subdir('start')
subdir('views')
