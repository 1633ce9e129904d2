core_sources += files(
  'pn-adjacency.c',
  'pn-conflicts.c',
  'pn-race-tables.c',
  'pn-race.c',
  'pn-simulator.c',
  'pn-step-diagram.c',
  'pn-stepper.c',
  'pn-sum-forest.c',
  'pn-trap.c',
)
