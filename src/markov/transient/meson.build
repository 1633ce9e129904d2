core_sources += files(
  'pn-implicit.c',
  'pn-poisson.c',
  'pn-powers.c',
  'pn-squaring.c',
  'pn-transient-problem.c',
  'pn-transient-solver.c',
  'pn-uniformisation.c',
)
