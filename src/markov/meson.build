core_sources += files(
  'pn-accuracy.c',
  'pn-arithmetic.c',
  'pn-blas.c',
  'pn-chain.c',
  'pn-components.c',
  'pn-ellpack.c',
  'pn-process.c',
  'pn-rates.c',
  'pn-sparse.c',
)

subdir('elimination')
subdir('steady')
subdir('transient')
subdir('views')
