cli_sources = files(
  'pn-command-compare.c',
  'pn-command-convert.c',
  'pn-command-merge.c',
  'pn-command.c',
  'pn-input.c',
  'pn-main.c',
  'pn-options.c',
  'pn-output.c',
  'pn-print-json.c',
  'pn-print.c',
  'pn-terminal.c',
)
