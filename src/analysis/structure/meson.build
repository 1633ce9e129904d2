core_sources += files(
  'pn-closed-classes.c',
  'pn-dead-markings.c',
  'pn-invariants.c',
  'pn-structure-analysis.c',
  'pn-structure-parts.c',
)
