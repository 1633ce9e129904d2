app_sources += files(
  'pn-animate.c',
  'pn-animation-plan.c',
  'pn-choices.c',
  'pn-flights.c',
  'pn-live-charts.c',
  'pn-player.c',
  'pn-step-menu.c',
)
