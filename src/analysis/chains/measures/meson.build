core_sources += files(
  'pn-fluid-change.c',
  'pn-measuring-lump.c',
  'pn-measuring-notes.c',
  'pn-measuring-term.c',
  'pn-measuring.c',
  'pn-rare-event-bound.c',
  'pn-reward.c',
)
