project('penstock', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized', 'b_pch=false'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'io.github.penstock.Penstock'
pkgdatadir = get_option('prefix') / get_option('datadir') / 'penstock'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="penstock"',
  '-DG_LOG_DOMAIN="penstock"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-Wno-unused-parameter', # callbacks have fixed signatures
    '-Wno-missing-field-initializers',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

# OpenBLAS comes before GSL, so that it also serves as GSL's CBLAS.
core_deps = [
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('json-glib-1.0', include_type: 'system'),
  dependency('libxml-2.0', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
  dependency('gmp'),
  dependency('openblas', include_type: 'system'),
  dependency('lapacke', required: false), # some builds of OpenBLAS hold it themselves
  dependency('gsl'),
  cc.find_library('amd'), # Debian 12 has no pkg-config file for SuiteSparse
  cc.find_library('m'),
  dependency('threads'),
]
app_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('md4c'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

subdir('src')
subdir('data')
subdir('po')
if get_option('tests')
  subdir('tests')
endif

alias_target('programs', cli, window, schemas, translations[0])
