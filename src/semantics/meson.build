core_sources += files(
  'pn-compiled.c',
  'pn-contest.c',
  'pn-firing.c',
  'pn-masses.c',
  'pn-observable.c',
  'pn-rule.c',
  'pn-steps.c',
  'pn-weighted-steps.c',
)
