core_sources += files(
  'pn-balance.c',
  'pn-drifts.c',
  'pn-pair-table.c',
  'pn-partition.c',
  'pn-refine.c',
  'pn-residue.c',
  'pn-subject.c',
  'pn-system.c',
)

subdir('bisimulation')
subdir('isomorphism')
subdir('logic')
subdir('traces')
