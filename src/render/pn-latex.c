#include "render/pn-latex.h"

#include <glib/gi18n.h>

/* What pdfLaTeX takes as it is: with no package, and with fontenc. */
#define NATIVE "ßæÆœŒøØłŁıȷ¡¿§¶©®°£€¥¢‘’“”–—‰™¼½¾ªº"
#define QUOTES "«»„"
#define IN_T1 "ĄąĘęĮįŲųÐðÞþĐđŊŋ‹›‚"
#define MOST_ACCENTS 4

/* Each character is followed by its command in math mode, and then a space. */
static const char symbols[] =
    "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ϵ\\epsilon ζ\\zeta η\\eta θ\\theta ϑ\\vartheta ι\\iota "
    "κ\\kappa λ\\lambda μ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho ς\\varsigma σ\\sigma τ\\tau υ\\upsilon φ\\varphi "
    "ϕ\\phi χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon "
    "Φ\\Phi Ψ\\Psi Ω\\Omega Α\\mathrm{A} Β\\mathrm{B} Ε\\mathrm{E} Ζ\\mathrm{Z} Η\\mathrm{H} Ι\\mathrm{I} "
    "Κ\\mathrm{K} Μ\\mathrm{M} Ν\\mathrm{N} Ο\\mathrm{O} Ρ\\mathrm{P} Τ\\mathrm{T} Χ\\mathrm{X} "
    "→\\to ←\\gets ↔\\leftrightarrow ↑\\uparrow ↓\\downarrow ↕\\updownarrow ↗\\nearrow ↘\\searrow ↙\\swarrow "
    "↖\\nwarrow ↦\\mapsto ⇒\\Rightarrow ⇐\\Leftarrow ⇔\\Leftrightarrow ⇑\\Uparrow ⇓\\Downarrow "
    "⇌\\rightleftharpoons ⟶\\longrightarrow ⟵\\longleftarrow ≤\\leq ≥\\geq ≠\\neq ≈\\approx ≡\\equiv ∼\\sim "
    "≪\\ll ≫\\gg ∝\\propto −- ±\\pm ∓\\mp ×\\times ÷\\div ·\\cdot ⋅\\cdot ∗\\ast ∘\\circ •\\bullet ⊕\\oplus "
    "⊗\\otimes ⁄/ ∞\\infty …\\ldots ∅\\emptyset ∈\\in ∉\\notin ⊂\\subset ⊆\\subseteq ⊃\\supset ⊇\\supseteq "
    "∪\\cup ∩\\cap ∧\\wedge ∨\\vee ¬\\neg ∀\\forall ∃\\exists ⊤\\top ⊥\\bot ∑\\sum ∏\\prod ∫\\int √\\surd "
    "✓\\surd ∂\\partial ∇\\nabla ∆\\Delta ℓ\\ell ′' ‖\\| ∥\\| ⟨\\langle ⟩\\rangle ⌊\\lfloor ⌋\\rfloor "
    "⌈\\lceil ⌉\\rceil †\\dagger ‡\\ddagger << >> || \\\\backslash ";

static const struct {
  gunichar mark;
  const char *in_text, *in_math;
} accents[] = {{0x300, "`", "grave"}, {0x301, "'", "acute"}, {0x302, "^", "hat"},   {0x303, "~", "tilde"},
               {0x304, "=", "bar"},   {0x306, "u", "breve"}, {0x307, ".", "dot"},   {0x308, "\"", "ddot"},
               {0x30a, "r", NULL},    {0x30b, "H", NULL},    {0x30c, "v", "check"}, {0x323, "d", NULL},
               {0x327, "c", NULL},    {0x331, "b", NULL}};

/* The command, up to the next space; or NULL. */
static const char *find_symbol(gunichar character) {
  if (character < 0x80 && strchr("<>|\\", (int)character) == NULL)
    return NULL;
  for (const char *at = symbols; *at != '\0'; at = strchr(at, ' ') + 1)
    if (g_utf8_get_char(at) == character)
      return g_utf8_next_char(at);
  return NULL;
}

/* A Latin letter or a symbol, with any accents on it. FALSE, and nothing appended, for anything else. */
static gboolean append_accented(GString *out, const gunichar *parts, gsize n) {
  const char *symbol = find_symbol(parts[0]),
             *commands[G_UNICHAR_MAX_DECOMPOSITION_LENGTH + MOST_ACCENTS] = {0};
  if (symbol == NULL && (parts[0] >= 0x80 || !g_ascii_isalpha(parts[0])))
    return FALSE;
  for (gsize i = 1; i < n; i++) {
    for (guint k = 0; k < G_N_ELEMENTS(accents); k++)
      if (accents[k].mark == parts[i])
        commands[i] = symbol != NULL ? accents[k].in_math : accents[k].in_text;
    if (commands[i] == NULL)
      return FALSE;
  }
  g_string_append(out, symbol != NULL ? "$" : "");
  for (gsize i = n - 1; i > 0; i--)
    g_string_append_printf(out, "\\%s{", commands[i]);
  if (symbol != NULL)
    g_string_append_len(out, symbol, (gssize)strcspn(symbol, " "));
  else
    g_string_append_c(out, (char)parts[0]);
  for (gsize i = 1; i < n; i++)
    g_string_append_c(out, '}');
  g_string_append(out, symbol != NULL ? "$" : "");
  return TRUE;
}

/* Unicode's subscripts and superscripts lie in several blocks. */
static const char *name_script(gunichar c) {
  if ((c >= 0x2080 && c <= 0x209c) || (c >= 0x1d62 && c <= 0x1d6a) || c == 0x2c7c)
    return "\\textsubscript";
  return c == 0xb2 || c == 0xb3 || c == 0xb9 || (c >= 0x2070 && c <= 0x207f) ||
                 g_unichar_type(c) == G_UNICODE_MODIFIER_LETTER
             ? "\\textsuperscript"
             : "";
}

static PnLatexNeeds append_other(GString *out, gunichar character) {
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
  gboolean native = g_utf8_strchr(NATIVE, -1, character) != NULL;
  gsize n = g_unichar_fully_decompose(character, TRUE, parts, G_N_ELEMENTS(parts));
  /* A variant of plainer characters, as are ₁, ﬁ and µ. */
  if (!native && parts[0] != character && !g_unichar_ismark(parts[n - 1])) {
    g_autofree char *plain = g_ucs4_to_utf8(parts, (glong)n, NULL, NULL, NULL);
    g_autoptr(GString) inner = g_string_new(NULL);
    if (g_unichar_get_script(character) != G_UNICODE_SCRIPT_HANGUL &&
        pn_latex_append_text(inner, plain, " ") == 0) {
      g_string_append_printf(out, "%s{%s}", name_script(character), inner->str);
      return 0;
    }
  }
  g_string_append_unichar(out, character);
  if ((character >= 0x400 && character <= 0x45f) || character == 0x490 || character == 0x491)
    return PN_LATEX_T2A;
  return native                                         ? 0
         : g_utf8_strchr(QUOTES, -1, character) != NULL ? PN_LATEX_QUOTES
         : g_utf8_strchr(IN_T1, -1, character) != NULL  ? PN_LATEX_T1
                                                        : PN_LATEX_UNICODE;
}

/* Returns where the next character begins, past any accents that went with this one. */
static const char *append_letter(GString *out, const char *at, PnLatexNeeds *needs) {
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH + MOST_ACCENTS] = {g_utf8_get_char(at)};
  gsize n = find_symbol(parts[0]) != NULL
                ? 1
                : g_unichar_fully_decompose(parts[0], FALSE, parts, G_UNICHAR_MAX_DECOMPOSITION_LENGTH);
  const char *end = g_utf8_next_char(at);
  for (; n <= MOST_ACCENTS && g_unichar_ismark(g_utf8_get_char(end)); end = g_utf8_next_char(end))
    parts[n++] = g_utf8_get_char(end);
  if (append_accented(out, parts, n))
    return end;
  if (find_symbol(g_utf8_get_char(at)) != NULL)
    append_accented(out, (gunichar[]){g_utf8_get_char(at)}, 1);
  else if ((guchar)*at < 0x80)
    g_string_append_c(out, *at);
  else
    *needs |= append_other(out, g_utf8_get_char(at));
  return g_utf8_next_char(at);
}

PnLatexNeeds pn_latex_append_text(GString *out, const char *text, const char *line_break) {
  PnLatexNeeds needs = 0;
  for (const char *at = text, *next; *at != '\0'; at = next) {
    next = g_utf8_next_char(at);
    if (*at == '\n')
      g_string_append(out, line_break);
    else if (strchr("#$%&_{}", *at))
      g_string_append_printf(out, "\\%c", *at);
    else if (*at == '^' || *at == '~')
      g_string_append_printf(out, "\\%c{}", *at);
    /* A preceding \\ would take these for its options; and -- is a ligature. */
    else if (*at == '[' || *at == '*' || (*at == '-' && *next == '-'))
      g_string_append_printf(out, "{%c}", *at);
    else if (!g_unichar_iscntrl(g_utf8_get_char(at)))
      next = append_letter(out, at, &needs);
  }
  return needs;
}

void pn_latex_declare_needs(GString *out, PnLatexNeeds needs, PnJob *job) {
  if (needs == 0)
    return;
  gboolean fontenc_does = needs < PN_LATEX_UNICODE && (~needs & (PN_LATEX_T1 | PN_LATEX_T2A)) != 0;
  g_autofree char *sentence =
      fontenc_does ? g_strdup_printf(_("Some characters need \\usepackage[%s]{fontenc} in LaTeX’s preamble."),
                                     needs & PN_LATEX_T2A ? "T2A" : "T1")
                   : g_strdup(_("Some characters need LuaLaTeX or XeLaTeX, with the package fontspec and a "
                                "font that has them."));
  g_autofree char *line = g_strconcat("% ", sentence, "\n", NULL);
  g_string_prepend(out, line);
  pn_job_note(job, "%s", sentence);
}
