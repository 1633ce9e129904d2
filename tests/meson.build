# SUITE/test-NAME.c is the program SUITE-NAME.
suites = {
  'algebra': ['dtsipbc', 'limits', 'rules', 'stafp', 'syntax'],
  'app': ['edits', 'history', 'player', 'row-order', 'runner'],
  'base': ['base'],
  'chains': ['measures', 'random', 'rarity', 'results', 'sweep'],
  'cli': ['frame'],
  'equivalence': ['backward', 'commands', 'compare', 'logic', 'properties', 'quotient', 'refine', 'views'],
  'examples': ['gallery', 'shared-memory'],
  'explore': ['space', 'steps'],
  'fluid': ['analysis', 'dense', 'stationary', 'term', 'transient'],
  'formats': ['any-file', 'convert', 'exports', 'imports', 'own-format'],
  'fuzz': ['seeds'],
  'markov': ['components', 'evolve', 'stationary'],
  'model': ['expressions', 'net'],
  'project': ['layers', 'manual', 'packaging'],
  'render': ['axis', 'chart', 'colours', 'graph-drawing', 'nets', 'result-export'],
  'simulate': ['command', 'estimates', 'simulator', 'solvers', 'timeline'],
  'structure': ['analysis', 'semiflows'],
  'window': [
    'accessibility',
    'algebra',
    'animate',
    'compare',
    'drawing',
    'files',
    'fluid',
    'inspector',
    'main-job',
    'results',
    'shell',
    'structure',
    'tutorial',
    'viewers',
  ],
}

support_sources = files(
  'support/pn-test-files.c',
  'support/pn-test-net.c',
  'support/pn-test-pairs.c',
  'support/pn-test-threads.c',
  'support/pn-test.c',
)
support = declare_dependency(
  link_with: static_library('test-support', support_sources, dependencies: core),
  dependencies: core,
)

window_sources = files(
  'window/pn-ui-find.c',
  'window/pn-ui-input.c',
  'window/pn-ui-net.c',
  'window/pn-ui-results.c',
  'window/pn-ui.c',
)
window_support = declare_dependency(
  link_with: static_library('window-support', window_sources, dependencies: [support, app_deps]),
  dependencies: [support, app],
)
on_screen = find_program('window/on-screen')

test_env = {
  'PN_SOURCE_DIR': meson.project_source_root(),
  'PN_BUILD_DIR': meson.project_build_root(),
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': 'C',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'library-leaks.txt',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}
# GTK leaves too much behind for a leak check.
window_env = test_env + {'ASAN_OPTIONS': 'detect_leaks=0'}

foreach suite, names : suites
  in_window = suite == 'window'
  needs = {'window': window_support, 'app': [support, app]}.get(suite, support)
  foreach name : names
    program = executable(suite + '-' + name, suite / 'test-' + name + '.c', dependencies: needs)
    # The window is slow under the sanitizers, so CI takes only the flows that start and abandon workers.
    sanitized = in_window ? name == 'results' : suite != 'project'
    test(name, in_window ? on_screen : program,
      args: in_window ? program : [],
      env: in_window ? window_env : test_env,
      depends: [cli, window, schemas, desktop_files, translations[0]],
      suite: sanitized ? [suite, 'sanitized'] : [suite],
      protocol: 'tap',
      priority: in_window ? 1 : 0,
      timeout: 300,
    )
  endforeach
endforeach

benchmark('peers', find_program('benchmark/peers.py'), args: cli, timeout: 1800, verbose: true)
foreach name : ['canvas', 'equivalence', 'results', 'simulate']
  program = executable('bench-' + name, 'benchmark/bench-' + name + '.c', dependencies: window_support)
  benchmark(name, on_screen, args: program, env: test_env, timeout: 900, verbose: true)
endforeach
