app_sources += files(
  'pn-animate.c',
  'pn-choices.c',
  'pn-flights.c',
  'pn-live-charts.c',
  'pn-player.c',
  'pn-stage.c',
  'pn-step-menu.c',
)
