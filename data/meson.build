datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'

desktop_files = []
desktop_files += i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'applications',
)
desktop_files += i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'metainfo',
)
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime' / 'packages')

install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0' / 'schemas')
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')

install_man('man/penstock.1', 'man/penstock-cli.1')
install_data('completion/penstock-cli', install_dir: datadir / 'bash-completion' / 'completions')
install_subdir('examples', install_dir: pkgdatadir)
install_subdir('..' / 'docs', install_dir: pkgdatadir)
# For Help in a program that is not installed.
run_command('ln', '-sfn', meson.project_source_root() / 'docs', meson.current_build_dir() / 'docs', check: true)
foreach size : ['scalable', 'symbolic']
  install_subdir('..' / 'icons' / size / 'apps', install_dir: datadir / 'icons' / 'hicolor' / size)
endforeach

# Each step is skipped where its tool is missing, as it may be without a desktop.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
