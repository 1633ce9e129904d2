/* Users' texts in LaTeX. */
#include "render/pn-latex.h"
#include "support/pn-test.h"

static void test_spelling(void) {
  static const char *const cases[][2] = {
      {"λ₁²", "$\\lambda$\\textsubscript{1}\\textsuperscript{2}"},
      {"a→b", "a$\\to$b"},
      {"x̂ č λ̄", "\\^{x} \\v{c} $\\bar{\\lambda}$"},
      {"µs ≠ 1½", "{$\\mu$}s $\\neq$ 1½"},
      {"a--b", "a{-}-b"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) out = g_string_new(NULL);
    g_assert_cmpint(pn_latex_append_text(out, cases[i][0], " "), ==, 0);
    g_assert_cmpstr(out->str, ==, cases[i][1]);
  }
}

static void test_needs_are_declared(void) {
  static const char *const cases[][2] = {{"«очередь» й", "[T2A]{fontenc}"},
                                         {"będzie", "[T1]{fontenc}"},
                                         {"þ и", "LuaLaTeX"},
                                         {"队列", "LuaLaTeX"},
                                         {"한", "LuaLaTeX"},
                                         {"😀", "LuaLaTeX"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(PnJob) job = pn_job_new(NULL);
    pn_latex_declare_needs(out, pn_latex_append_text(out, cases[i][0], " "), job);
    g_auto(GStrv) notes = pn_job_take_notes(job);
    g_assert_nonnull(strstr(notes[0], cases[i][1]));
    g_autofree char *wanted = g_strdup_printf("%% %s\n%s", notes[0], cases[i][0]);
    g_assert_cmpstr(out->str, ==, wanted);
  }
}

/* Each character that claims to need nothing, alone and under an accent. */
static void test_all_else_compiles(void) {
  g_autoptr(GString) document = g_string_new("\\documentclass{article}\\begin{document}\n");
  guint n_taken = 0;
  for (gunichar character = 1; character < 0x20000; character++)
    for (glong n = 1; n <= 2 && g_unichar_isdefined(character) && g_unichar_validate(character); n++) {
      g_autofree char *text = g_ucs4_to_utf8((gunichar[]){character, 0x302}, n, NULL, NULL, NULL);
      gsize before = document->len;
      if (pn_latex_append_text(document, text, " ") != 0) {
        g_string_truncate(document, before);
        break;
      }
      g_string_append(document, "\n\n");
      n_taken++;
    }
  g_assert_cmpuint(n_taken, >, 2000);
  g_autofree char *path = g_build_filename(pn_test_scratch_folder(), "a.tex", NULL), *output = NULL;
  g_assert_true(g_file_set_contents(path, g_string_append(document, "\\end{document}\n")->str, -1, NULL));
  if (pn_test_run_shell(pn_test_scratch_folder(),
                        "pdflatex -draftmode -halt-on-error -interaction=nonstopmode a.tex", &output) != 0)
    g_error("%s", output);
}

PN_TEST_CASES {
  g_test_add_func("/latex/spelling", test_spelling);
  g_test_add_func("/latex/needs-are-declared", test_needs_are_declared);
  g_test_add_func("/latex/all-else-compiles", test_all_else_compiles);
}
