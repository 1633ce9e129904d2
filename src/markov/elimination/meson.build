core_sources += files(
  'pn-chain-matrix.c',
  'pn-dense-gth.c',
  'pn-gth-factors.c',
  'pn-gth.c',
  'pn-ordering.c',
  'pn-state-reduction.c',
  'pn-tangible-chain.c',
)
