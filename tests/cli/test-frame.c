/* What all commands share: options, output, messages and exit statuses. */
#include "../support/pn-test.h"
#include "formats/pn-save.h"

#include <json-glib/json-glib.h>
#include <signal.h>
#include <string.h>

static char *save(const char *description) {
  g_autoptr(PnNet) net = pn_test_net(description);
  char *path = g_build_filename(pn_test_scratch_folder(), "net.pnml", NULL);
  pn_test_save(net, path);
  return path;
}

static void test_json(void) {
  g_autofree char *path = save("param λ value=1; param big value=1e20; place 'a \"b\"\\' tokens=λ;"
                               "timed t rate=0.1 in='a \"b\"\\'");
  g_autofree char *out = NULL;
  g_autofree char *info = NULL;
  g_assert_cmpint(pn_test_run_cli(&out, NULL, "graph", path, "--set", "λ=2", "--list", "--json", NULL), ==,
                  0);
  g_autoptr(JsonNode) answer = json_from_string(out, NULL);
  JsonObject *object = json_node_get_object(answer);
  g_assert_cmpint(json_object_get_int_member(object, "states"), ==, 3);
  g_assert_cmpint(json_object_get_int_member(object, "dead"), ==, 1);
  JsonObject *start = json_array_get_object_element(json_object_get_array_member(object, "markings"), 0);
  g_assert_cmpint(json_object_get_int_member(start, "a \"b\"\\"), ==, 2);
  g_assert_nonnull(strstr(out, "\"weight\": 0.1}"));
  g_assert_cmpint(pn_test_run_cli(&info, NULL, "info", path, "--json", NULL), ==, 0);
  g_assert_nonnull(strstr(info, "\"big\": 1e+20\n"));
}

static void test_statuses(void) {
  static const struct {
    const char *command, *option, *value;
    int status;
    const char *words;
  } cases[] = {
      {"grapf", NULL, NULL, 2, "grapf"},
      {"graph", "--bogus", NULL, 2, "--bogus"},
      {"graph", "extra", NULL, 2, "Usage"},
      {"graph", "--set", "M=1", 2, "“M”"},
      {"graph", "--set", "N", 2, "NAME=VALUE"},
      {"graph", "--set", "N=1/2", 2, "net.pnml: Place “p”"},
      {"graph", "--threads", "0", 2, "--threads"},
      {"graph", "--max-memory", "much", 2, "much"},
      {"graph", "--table", "none", 2, "states edges"},
      {"graph", "-o", "x.doc", 2, "csv"},
      {"graph", "-o", "/no/such/folder/x.csv", 2, "folder"},
      {"graph", "--view", "visible", 2, "discrete"},
      {"graph", "--max-states", "100000", 3, "100000"},
      {"graph", "--max-states", "100001", 0, ""},
      {"graph", "--max-memory", "1MiB", 3, "memory"},
  };
  g_autofree char *path = save("param N value=100000; place p tokens=N; timed t in=p");
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *err = NULL;
    int status = pn_test_run_cli(NULL, &err, cases[i].command, path, cases[i].option, cases[i].value, NULL);
    if (status != cases[i].status || strstr(err, cases[i].words) == NULL)
      g_error("case %" G_GSIZE_FORMAT " exits with %d: %s", i, status, err);
  }
}

static void test_table_file(void) {
  g_autofree char *path = save("place p tokens=2; timed t in=p");
  g_autofree char *table = g_strconcat(path, ".CSV", NULL);
  g_autofree char *text = NULL;
  g_assert_cmpint(pn_test_run_cli(NULL, NULL, "graph", path, "-o", table, NULL), ==, 0);
  g_assert_true(g_file_get_contents(table, &text, NULL, NULL));
  g_assert_nonnull(strstr(text, "0,2 p,tangible,1"));
}

/* The analysis would end with status 3. */
static void test_plot_ending_comes_first(void) {
  g_autofree char *path = save("timed t out=p");
  g_autofree char *err = NULL;
  g_assert_cmpint(pn_test_run_cli(NULL, &err, "steady", path, "--plot", "tokens", "-o", "x.tex", NULL), ==,
                  2);
  g_assert_nonnull(strstr(err, "svg pdf png csv."));
}

static void test_control_characters(void) {
  g_autofree char *path = save("place p tokens=1");
  g_autofree char *out = NULL;
  const char *measure = "a\033b\xc2\x9bz=E(#p)";
  g_assert_cmpint(pn_test_run_cli(&out, NULL, "steady", path, "--measure", measure, NULL), ==, 0);
  g_assert_nonnull(strstr(out, "a b z"));
}

static void test_input_is_kept(void) {
  g_autofree char *path = save("place p tokens=1; timed t in=p");
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *output = NULL;
  const char *script = "penstock-cli convert net.pnml other.pnml --plain && cp other.pnml other.kept && cp "
                       "net.pnml net.kept &&"
                       "ln -s other.pnml link.pnml && ln -s . here && ln -s net.pnml link.svg &&"
                       "for names in 'other.pnml link.pnml' 'link.pnml other.pnml' 'other.pnml "
                       "here/other.pnml' 'net.pnml link.svg'; do"
                       "  penstock-cli convert $names; [ $? = 2 ] || exit 1; "
                       "done && cmp other.pnml other.kept && cmp net.pnml net.kept && penstock-cli convert "
                       "net.pnml here/net.pnml";
  if (pn_test_run_shell(folder, script, &output) != 0)
    g_error("%s", output);
}

static void check_script(const char *script) {
  g_autofree char *output = NULL, *traced = g_strconcat("set -x;", script, NULL);
  if (pn_test_run_shell(pn_test_scratch_folder(), traced, &output) != 0)
    g_error("%s", output);
}

static void test_output_over_input(void) {
  g_free(save("place p tokens=1; timed t in=p out=q; timed u in=q out=p"));
  check_script("cp net.pnml kept; ln net.pnml hard.pnml; ln -s net.pnml soft.pnml; ln -s net.pnml soft.csv\n"
               "for command in steady quotient; do\n"
               "  penstock-cli $command net.pnml -o soft.csv 2>&1 | grep 'is the input'; done\n"
               "penstock-cli quotient net.pnml -o other.pnml; [ ! -e other.pnml~ ]\n"
               "for name in net.pnml hard.pnml soft.pnml; do cat kept > net.pnml\n"
               "  penstock-cli quotient net.pnml -o $name 2>&1 | grep $name~\n"
               "  cmp $name~ kept; cmp net.pnml other.pnml; done");
}

/* The pipe that stands for the second file holds the export up, with the draft of the first written. */
static void test_signals_leave_nothing(void) {
  g_free(save("place p tokens=100000; timed t in=p"));
  check_script("stop() { mkdir $1; cd $1; echo old > x.tra; mkfifo x.sta\n"
               "  env --default-signal penstock-cli convert ../net.pnml x.tra & exec 3< x.sta; kill -$1 $!\n"
               "  status=0; wait $! || status=$?\n"
               "  [ $status = $((128 + $(kill -l $1))) -a $(<x.tra) = old -a $(ls -A | wc -l) = 2 ]; }\n"
               "for signal in TERM HUP INT PIPE; do stop $signal & started+=($!); done\n"
               "for job in ${started[*]}; do wait $job; done");
}

static void test_closed_pipe_is_quiet(void) {
  g_free(save("place p tokens=30000; timed t in=p"));
  check_script(
      "env --default-signal penstock-cli graph net.pnml --list 2> errors | head -1; [ ! -s errors ]");
}

/* The sanitizers map terabytes. */
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define CAN_LIMIT_ADDRESSES

static void test_address_limits(void) {
  check_script("cp $PN_SOURCE_DIR/data/examples/{kanban,on-off}.pnml .\n"
               "run() { (ulimit -t 60 $1; exec penstock-cli ${@:2} > /dev/null 2> errors); }\n"
               "refused() { run \"$@\" || [ $? = 3 ] && grep 'Not enough memory' errors; }\n"
               "refused '-v 250000' steady kanban.pnml --set N=7\n"
               "refused '-d 60000' graph kanban.pnml --set N=7\n"
               "refused '-d 100000' fluid on-off.pnml\n"
               "run '-v 400000' fluid on-off.pnml --threads 64\n"
               "run '-d 100000' info on-off.pnml\n"
               "for limit in 8000 14000 20000 50000 170000; do\n"
               "  for command in steady 'transient --at 1e6' quotient; do\n"
               "    set -- \"-d $limit\" $command kanban.pnml --set N=1\n"
               "    run \"$@\" || refused \"$@\"; done; done");
}
#endif

static gboolean catches_interruption(const char *process) {
  g_autofree char *path = g_strdup_printf("/proc/%s/status", process);
  g_autofree char *status = NULL;
  g_assert_true(g_file_get_contents(path, &status, NULL, NULL));
  return (g_ascii_strtoull(strstr(status, "SigCgt:") + strlen("SigCgt:"), NULL, 16) >> (SIGINT - 1) & 1) != 0;
}

static void test_interruption(void) {
  g_autofree char *path = save("timed t out=p guard='#p >= 0'");
  g_autofree char *program = g_build_filename(g_getenv("PN_BUILD_DIR"), "src", "penstock-cli", NULL);
  g_autoptr(GSubprocess) process =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, program, "graph", path, NULL);
  g_autofree char *id = g_strdup(g_subprocess_get_identifier(process));
  while (!catches_interruption(id))
    g_usleep(1000);
  g_subprocess_send_signal(process, SIGINT);
  g_assert_true(g_subprocess_wait(process, NULL, NULL));
  g_assert_cmpint(g_subprocess_get_exit_status(process), ==, 130);
}

PN_TEST_CASES {
  g_test_add_func("/cli/json", test_json);
  g_test_add_func("/cli/statuses", test_statuses);
  g_test_add_func("/cli/table-file", test_table_file);
  g_test_add_func("/cli/plot-ending-comes-first", test_plot_ending_comes_first);
  g_test_add_func("/cli/control-characters", test_control_characters);
  g_test_add_func("/cli/input-is-kept", test_input_is_kept);
  g_test_add_func("/cli/output-over-input", test_output_over_input);
  g_test_add_func("/cli/signals-leave-nothing", test_signals_leave_nothing);
  g_test_add_func("/cli/closed-pipe-is-quiet", test_closed_pipe_is_quiet);
#ifdef CAN_LIMIT_ADDRESSES
  g_test_add_func("/cli/address-limits", test_address_limits);
#endif
  g_test_add_func("/cli/interruption", test_interruption);
}
