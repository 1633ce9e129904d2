fs = import('fs')

core_tests = []
app_tests = []
subdir('algebra')
subdir('app')
subdir('base')
subdir('chains')
subdir('cli')
subdir('equivalence')
subdir('examples')
subdir('explore')
subdir('fluid')
subdir('formats')
subdir('fuzz')
subdir('markov')
subdir('model')
subdir('project')
subdir('render')
subdir('simulate')
subdir('structure')
subdir('window')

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
  'TSAN_OPTIONS': 'halt_on_error=1:suppressions=' + meson.current_source_dir() / 'library-races.txt',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}
# GTK leaves too much behind for a leak check.
window_env = test_env + {'ASAN_OPTIONS': 'detect_leaks=0'}

# The tests that start threads: those of the search, solvers, runs and sweeps, and the window's workers.
threaded = [
  'app/row-order',
  'app/runner',
  'base/base',
  'chains/sweep',
  'equivalence/refine',
  'explore/generator',
  'explore/space',
  'fluid/dense',
  'markov/stationary',
  'markov/transient',
  'simulate/command',
  'window/results',
]
foreach name : threaded
  assert(fs.is_file(name.replace('/', '/test-') + '.c'), 'There are no tests ' + name)
endforeach

test_programs = [cli, window, schemas, desktop_files, translations[0]]
# Linking takes longer than most tests, so there are two programs. Each file of tests is a process of its own.
foreach program, parts : {
  'core-tests': [core_tests, support, core_pch],
  'app-tests': [app_tests, window_support, app_pch],
}
  tests = executable(program, parts[0], 'support/pn-test-main.c', dependencies: parts[1], c_pch: parts[2])
  test_programs += tests
  foreach file : parts[0]
    suite = fs.name(fs.parent(file))
    name = fs.stem(file).substring(5) # after "test-"
    in_window = suite == 'window'
    # The window is slow under the sanitizers, so CI takes only the flows that start and abandon workers.
    sanitized = in_window ? name == 'results' : suite != 'project'
    test(name, in_window ? on_screen : tests,
      args: [in_window ? tests : [], suite / name],
      env: in_window ? window_env : test_env,
      depends: [cli, window, schemas, desktop_files, translations[0]],
      suite: [suite, sanitized ? 'sanitized' : [], suite / name in threaded ? 'threaded' : []],
      protocol: 'tap',
      priority: in_window ? 1 : 0,
      timeout: 600,
    )
  endforeach
endforeach
alias_target('test-programs', test_programs)

benchmark('peers', find_program('benchmark/peers.py'), args: cli, timeout: 1800, verbose: true)
foreach name : ['canvas', 'equivalence', 'results', 'simulate']
  program = executable('bench-' + name, 'benchmark/bench-' + name + '.c', dependencies: window_support)
  benchmark(name, on_screen, args: program, env: test_env, timeout: 900, verbose: true)
endforeach
