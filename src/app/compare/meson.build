app_sources += files(
  'pn-compare-mode.c',
  'pn-compare-side.c',
  'pn-evidence-view.c',
  'pn-exhibits.c',
  'pn-lattice.c',
  'pn-renamer.c',
)
