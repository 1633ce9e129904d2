core_sources += files(
  'pn-accuracy.c',
  'pn-blas.c',
  'pn-chain.c',
  'pn-components.c',
  'pn-ellpack.c',
  'pn-evolve.c',
  'pn-long-run.c',
  'pn-numbers.c',
  'pn-passage.c',
  'pn-process.c',
  'pn-rates.c',
  'pn-sparse.c',
  'pn-view-closure.c',
  'pn-view-shapes.c',
  'pn-view-terms.c',
  'pn-view.c',
)

subdir('elimination')
subdir('steady')
subdir('transient')
