app_sources += files(
  'pn-progress.c',
  'pn-runner.c',
  'pn-task.c',
)
