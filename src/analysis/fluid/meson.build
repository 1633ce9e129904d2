core_sources += files(
  'pn-fluid-chain.c',
  'pn-fluid-curve.c',
  'pn-fluid-flows.c',
  'pn-fluid-formula.c',
  'pn-fluid-grid.c',
  'pn-fluid-mean.c',
  'pn-fluid-method.c',
  'pn-fluid-plots.c',
  'pn-fluid-spectrum.c',
  'pn-fluid-tables.c',
  'pn-fluid-term.c',
  'pn-fluid.c',
)
