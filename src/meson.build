config = configuration_data()
config.set_quoted('PN_APP_ID', app_id)
config.set_quoted('PN_VERSION', meson.project_version())
config.set_quoted('PN_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('PN_DATA_DIR', pkgdatadir)
configure_file(output: 'pn-config.h', configuration: config)

core_sources = []
subdir('base')
subdir('expression')
subdir('model')
subdir('algebra')
subdir('formats')
subdir('semantics')
subdir('explore')
subdir('structure')
subdir('markov')
subdir('equivalence')
subdir('fluid')
subdir('simulate')
subdir('analysis')
subdir('render')
subdir('cli')
subdir('app')

# Precompiled headers hide a missing include, so only CI's further builds turn them on.
core_pch = '../build-aux/pch/core.h'
app_pch = '../build-aux/pch/app.h'

core = declare_dependency(
  link_with: static_library('penstock-core', core_sources, c_pch: core_pch, dependencies: core_deps),
  include_directories: include_directories('.'),
  dependencies: core_deps,
)
cli = executable('penstock-cli', cli_sources, dependencies: core, install: true)

resources = gnome.compile_resources('pn-resources', '../data/resources.xml', source_dir: '..', c_name: 'pn')
# Linked whole, since nothing calls the resources or the types that only templates name.
app = declare_dependency(
  link_whole: static_library('penstock-app', app_sources, resources, c_pch: app_pch, dependencies: [core, app_deps]),
  dependencies: [core, app_deps],
)
window = executable('penstock', 'app/pn-main.c', dependencies: app, install: true)
