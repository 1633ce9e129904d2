core_sources += files(
  'pn-replication.c',
  'pn-timeline.c',
)

subdir('engine')
subdir('rewards')
subdir('statistics')
