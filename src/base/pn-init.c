#include "base/pn-init.h"

#include "base/pn-memory.h"
#include "pn-config.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <langinfo.h>
#include <locale.h>
#include <malloc.h>
#include <signal.h>

/* A program run from its build folder finds the catalogues compiled there. */
static char *find_locale_dir(void) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  if (program != NULL) {
    g_autofree char *folder = g_path_get_dirname(program);
    g_autofree char *built = g_build_filename(folder, "..", "po", NULL);
    if (g_file_test(built, G_FILE_TEST_IS_DIR))
      return g_steal_pointer(&built);
  }
  return g_strdup(PN_LOCALE_DIR);
}

void pn_init(void) {
  g_autofree char *locale_dir = find_locale_dir();
  setlocale(LC_ALL, "");
  /* Scripts and containers often run without a locale, and still pass names in UTF-8. */
  if (g_str_equal(nl_langinfo(CODESET), "ANSI_X3.4-1968"))
    setlocale(LC_CTYPE, "C.UTF-8");
  bindtextdomain(GETTEXT_PACKAGE, locale_dir);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  gsl_set_error_handler_off();
  /* Past ulimit -f, a write then fails as on a full disk. */
  signal(SIGXFSZ, SIG_IGN);
  /* Each further arena would take 64 MiB of a limited address space. */
  if (pn_memory_get_address_space(&(PnAddressSpace){0}))
    mallopt(M_ARENA_MAX, 1);
}
