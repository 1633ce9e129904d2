app_sources += files(
  'pn-accessible-elements.c',
  'pn-canvas.c',
  'pn-clipboard.c',
  'pn-drag.c',
  'pn-feedback.c',
  'pn-find-bar.c',
  'pn-sheet.c',
  'pn-snap.c',
  'pn-spot.c',
  'pn-tiles.c',
  'pn-tools.c',
  'pn-wiring.c',
)
