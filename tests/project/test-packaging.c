/* What is installed, held against the desktop's validators. */
#include "../support/pn-test.h"
#include "pn-config.h"

#include <json-glib/json-glib.h>
#include <string.h>

static char *run(const char *script) {
  char *output = NULL;
  if (pn_test_run_shell(pn_test_scratch_folder(), script, &output) != 0)
    g_error("%s\n%s", script, output);
  return output;
}

static void assert_prints(const char *script, const char *expected) {
  g_autofree char *output = run(script);
  g_assert_cmpstr(output, ==, expected);
}

static void test_installed(void) {
  g_free(run("meson install -C \"$PN_BUILD_DIR\" --no-rebuild --destdir \"$PWD/root\";"
             "ln -s \"$(dirname \"$(find root -name bin)\")\" prefix"));
  assert_prints("desktop-file-validate prefix/share/applications/" PN_APP_ID ".desktop", "");
  g_free(run("appstreamcli validate --no-net prefix/share/metainfo/" PN_APP_ID ".metainfo.xml"));
  assert_prints("grep -o 'docs/images/[a-z-]*.png' prefix/share/metainfo/* | (cd prefix/share/penstock; "
                "xargs ls) | wc -l",
                "2\n");
  assert_prints("glib-compile-schemas --strict --dry-run prefix/share/glib-2.0/schemas", "");
  assert_prints("groff -man -ww -z -Kutf8 prefix/share/man/man1/penstock{,-cli}.1", "");
  g_free(run("cd prefix/share; ls icons/hicolor/scalable/apps/" PN_APP_ID
             ".svg icons/hicolor/symbolic/apps/" PN_APP_ID
             "-symbolic.svg locale/{de,ru}/LC_MESSAGES/penstock.mo ../bin/penstock"));
  assert_prints("export XDG_DATA_DIRS=$PWD/prefix/share; update-mime-database prefix/share/mime;"
                "for f in documents.pnml forked.stafp loop-1.dtsi; do"
                "  gio info -a standard::content-type prefix/share/penstock/examples/$f | awk "
                "'/content-type/ {print $2}';"
                "done",
                "application/x-pnml+xml\ntext/x-stafp\ntext/x-dtsipbc\n");
  assert_prints(
      "prefix/bin/penstock-cli graph prefix/share/penstock/examples/documents.pnml | head -n 1 | xargs",
      "States 4\n");
}

static void test_completion(void) {
  static const char *const cases[][2] = {{"ste", "steady\n"},
                                         {"graph x --vi", "--view\n"},
                                         {"graph x --view i", "interleaving\n"},
                                         {"graph --list x", "\n"}};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *script = g_strdup_printf(
        "set +e; . \"$PN_SOURCE_DIR/data/completion/penstock-cli\"; COMP_WORDS=(penstock-cli %s);"
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
        "_penstock_cli penstock-cli \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo \"${COMPREPLY[@]}\"",
        cases[i][0]);
    assert_prints(script, cases[i][1]);
  }
}

static void test_flatpak_manifest(void) {
  g_autofree char *text = pn_test_read_source("flatpak/" PN_APP_ID ".json");
  g_autoptr(JsonNode) root = json_from_string(text, NULL);
  JsonObject *manifest = json_node_get_object(root);
  g_assert_cmpstr(json_object_get_string_member(manifest, "id"), ==, PN_APP_ID);
  JsonArray *modules = json_object_get_array_member(manifest, "modules");
  for (guint i = 0; i + 1 < json_array_get_length(modules); i++) {
    JsonArray *sources = json_object_get_array_member(json_array_get_object_element(modules, i), "sources");
    JsonObject *source = json_array_get_object_element(sources, 0);
    g_assert_true(g_str_has_prefix(json_object_get_string_member(source, "url"), "https://"));
    g_assert_true(
        g_regex_match_simple("^[0-9a-f]{64}$", json_object_get_string_member(source, "sha256"), 0, 0));
  }
}

/* Against the strings of today's source, so that a new one cannot stay untranslated. */
static void test_translations_are_complete(void) {
  assert_prints(
      "\"$PN_SOURCE_DIR/po/update\" --template fresh.pot; cd \"$PN_SOURCE_DIR/po\";"
      "msgcmp --use-untranslated penstock.pot \"$HOME/fresh.pot\";"
      "for l in $(cat LINGUAS); do msgcmp $l.po \"$HOME/fresh.pot\"; msgfmt --check -o /dev/null $l.po; done",
      "");
}

PN_TEST_CASES {
  g_test_add_func("/packaging/installed", test_installed);
  g_test_add_func("/packaging/completion", test_completion);
  g_test_add_func("/packaging/flatpak-manifest", test_flatpak_manifest);
  g_test_add_func("/packaging/translations-are-complete", test_translations_are_complete);
}
