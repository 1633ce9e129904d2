core_sources += files(
  'pn-exact-sum.c',
  'pn-histogram.c',
  'pn-interval.c',
  'pn-moments.c',
)
