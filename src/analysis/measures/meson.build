core_sources += files(
  'pn-measure.c',
  'pn-measuring.c',
  'pn-rare-event-bound.c',
  'pn-reward.c',
  'pn-term-work.c',
  'pn-term.c',
)

subdir('terms')
