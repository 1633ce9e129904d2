/* The command, with its files handed to the programs that are meant to read them. */
#include "pn-formats-test.h"

typedef struct {
  const char *name;
  const char *reader; /* a command that succeeds if the reader is there, or NULL */
  const char *script; /* run beside odd.pnml and copies of the fixtures */
  const char *output; /* must be among what it prints */
  int status;
} Case;

static const Case cases[] = {
    {"xmllint", "command -v xmllint",
     "penstock-cli convert odd.pnml a.pnpro; penstock-cli convert odd.pnml a.svg; penstock-cli convert "
     "odd.pnml a.pnml --plain;"
     "xmllint --noout odd.pnml a.pnpro a.svg; xmllint --xpath 'string(//*[local-name()=\"place\"])' a.pnml",
     "<b>&\"x\\_{$%#^~ é"},
    {"dot", "command -v dot",
     "penstock-cli convert odd.pnml net.dot; dot -Tplain net.dot | grep -c ^node;"
     "penstock-cli convert odd.pnml graph.dot --graph; dot -Tsvg graph.dot | grep -o '>2 .*<'",
     "4\n>2 &lt;b&gt;&amp;&quot;x\\_{$%#^~ é<"},
    {"pdflatex", "command -v pdflatex && kpsewhich tikz.sty",
     "penstock-cli convert odd.pnml net.tex; printf %s '\\documentclass{article}\\usepackage{tikz}"
     "\\begin{document}\\input{net}\\end{document}' >a.tex; pdflatex -halt-on-error -interaction=nonstopmode "
     "a.tex",
     "Output written on a.pdf"},
    /* Two machines that are each down with probability 1/4. */
    {"scipy", "/usr/bin/python3 -c 'import scipy'",
     "penstock-cli convert odd.pnml q.mtx; /usr/bin/python3 -c '"
     "import scipy.io, scipy.linalg\n"
     "p = scipy.linalg.null_space(scipy.io.mmread(\"q.mtx\").toarray().T)[:, 0]\n"
     "print(*(\"%.9f\" % (16 * x / p.sum()) for x in p))'",
     "9.000000000 6.000000000 1.000000000"},
    {"through-every-format", NULL,
     "penstock-cli convert repair.net a.PNPRO --set N=1; penstock-cli convert a.PNPRO a.pnml; penstock-cli "
     "graph a.pnml --json | tr -d ' \\n'",
     "\"states\":3"},
    {"view", NULL,
     "penstock-cli convert silent-2.pnml a.dot --view visible; grep -q tau a.dot || head -1 a.dot",
     "digraph"},
    {"cyrillic", NULL,
     "sed s/down/отказ/g odd.pnml >a.pnml; penstock-cli convert a.pnml a.tex; head -1 a.tex",
     "% Some characters need \\usepackage[T2A]{fontenc}"},
    {"layout", NULL, "penstock-cli convert odd.pnml odd.pnml --layout; grep -c '<position' odd.pnml", "4"},
    {"stratify", NULL, "penstock-cli convert nested.stafp a.stafp --stratify; cat a.stafp", "||"},
    {"faulty-net", NULL, "penstock-cli convert version-1.pnml a.pnml; cmp a.pnml version-1.pnml",
     "has problems"},
    {"stratify-a-net", NULL, "penstock-cli convert odd.pnml a.stafp --stratify", "Only a StAFP0 text", 2},
    {"unknown-ending", NULL, "penstock-cli convert odd.pnml a.docx", ".pnpro", 2},
    {"stray-option", NULL, "penstock-cli convert odd.pnml a.svg --plain", "--plain", 2},
    {"companion-over-the-input", NULL, "cp odd.pnml a.sta; penstock-cli convert a.sta a.tra",
     "Choose another name", 2},
    {"over-an-import", NULL, "penstock-cli convert queue-pipe.xml ./queue-pipe.xml", "Choose another name",
     2},
};

static void run_case(gconstpointer data) {
  const Case *test = data;
  const char *folder = pn_test_scratch_folder();
  g_autofree char *found = NULL, *output = NULL;
  if (test->reader != NULL && pn_test_run_shell(folder, test->reader, &found) != 0) {
    g_test_skip_printf("%s is not installed.", test->name);
    return;
  }
  g_autoptr(PnNet) net = pn_test_net("place up tokens=2; timed fail servers=infinite in=up out=down;"
                                     "timed mend rate=3 servers=infinite label=^x|y in=down out=up");
  pn_element_set(pn_net_lookup(net, "up"), PN_FIELD_NAME, "<b>&\"x\\_{$%#^~ é");
  g_autofree char *path = scratch_path("odd.pnml");
  pn_test_save(net, path);

  g_autofree char *script = g_strconcat(
      "cp \"$PN_SOURCE_DIR\"/{tests/formats/files/*,data/examples/{silent-2.pnml,nested.stafp}} .\n",
      test->script, NULL);
  int status = pn_test_run_shell(folder, script, &output);
  assert_contains(output, test->output);
  g_assert_cmpint(status, ==, test->status);
}

PN_TEST_CASES {
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/convert/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], run_case);
  }
}
