core_sources += files(
  'pn-chain-options.c',
  'pn-firings.c',
  'pn-net-chain.c',
)
