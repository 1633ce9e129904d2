app_sources += files(
  'pn-chooser.c',
  'pn-controls.c',
  'pn-facts.c',
  'pn-fluid-pane.c',
  'pn-logic-pane.c',
  'pn-pane.c',
  'pn-quotient-pane.c',
  'pn-results.c',
  'pn-simulation-pane.c',
  'pn-states-pane.c',
  'pn-sweep-pane.c',
  'pn-transient-pane.c',
)
