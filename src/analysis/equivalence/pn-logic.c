#include "analysis/equivalence/pn-logic.h"

#include "analysis/equivalence/pn-study-subject.h"
#include "analysis/pn-request.h"
#include "base/pn-error.h"
#include "equivalence/logic/pn-checker.h"
#include "equivalence/traces/pn-trace.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>

static gboolean belongs(const PnFormulaNode *node, PnLogic logic) {
  if (logic == PN_LOGIC_HML_FLT)
    return node->kind == PN_FORMULA_TRUE || (node->kind == PN_FORMULA_STEP && !node->number);
  if (node->kind == PN_FORMULA_VANISHING)
    return logic == PN_LOGIC_PML;
  return (node->kind != PN_FORMULA_NEVER && node->kind != PN_FORMULA_FLOW) || logic == PN_LOGIC_HML_FLB;
}

static gboolean validate(const PnFormula *formula, PnLogic logic, const PnCompiled *net, GError **error) {
  for (guint32 i = 0; i <= pn_formula_get_root(formula); i++) {
    const PnFormulaNode *node = pn_formula_get(formula, i);
    if (!belongs(node, logic)) {
      g_autofree char *text = pn_formula_to_text(formula, i, 40);
      return pn_fail(error, PN_ERROR_INPUT, _("“%s” is not a formula of %s."), text,
                     pn_logic_get_title(logic));
    }
    if (node->kind == PN_FORMULA_FLOW && node->name && pn_compiled_find_fluid_place(net, node->name) < 0)
      return pn_fail(error, PN_ERROR_INPUT, _("There is no fluid place “%s”."), node->name);
    if (node->kind == PN_FORMULA_FLOW && !node->name && net->n_fluid_places > 1)
      return pn_fail(error, PN_ERROR_INPUT,
                     _("The net has several fluid places. Name one, as in flow(q, 1)."));
  }
  return TRUE;
}

/* A misspelt action would otherwise just make the formula false. */
static void note_unknown_steps(const PnFormula *formula, const PnChecker *checker, PnJob *job) {
  for (guint32 i = 0, n_notes = 0; i <= pn_formula_get_root(formula) && n_notes < 10; i++) {
    const PnFormulaNode *node = pn_formula_get(formula, i);
    if ((node->kind == PN_FORMULA_STEP || node->kind == PN_FORMULA_NEVER) &&
        !pn_checker_knows_step(checker, node->name)) {
      g_autofree char *step = pn_formula_spell_step(node->name);
      pn_job_note(job, _("The step %s never occurs in this view of the net."), step);
      n_notes++;
    }
  }
}

static gboolean read_sojourn(const char **cursor, mpq_ptr rate) {
  static const char *const endless[] = {"infinite", "inf", "∞"};
  for (gsize i = 0; i < G_N_ELEMENTS(endless); i++) {
    if (g_str_has_prefix(*cursor, endless[i])) {
      *cursor += strlen(endless[i]);
      return TRUE;
    }
  }
  if (!pn_formula_scan_number(cursor, rate) || mpq_sgn(rate) <= 0)
    return FALSE;
  mpq_inv(rate, rate);
  return TRUE;
}

/* Writes out the ranges. An item that is none, or has too many numbers, stays for the caller to judge. */
static char *expand_ranges(const char *text, guint most) {
  g_auto(GStrv) items = g_strsplit(text, ",", -1);
  for (GStrv item = items; *item; item++) {
    g_autoptr(PnNumberList) range =
        strchr(*item, ':') ? pn_number_list_parse(*item, NULL, most, "", NULL) : NULL;
    if (!range)
      continue;
    g_auto(GStrv) numbers = g_new0(char *, range->n + 1);
    for (guint i = 0; i < range->n; i++)
      numbers[i] = pn_rational_to_fraction(&range->exact[i]);
    g_free(*item);
    *item = g_strjoinv(",", numbers);
  }
  return g_strjoinv(",", items);
}

/* Reads `n_items` items of `width` numbers each. */
static gboolean read_list(const char *text, guint n_items, guint width,
                          gboolean (*read)(const char **cursor, mpq_ptr value), PnRationals *values) {
  if (!g_utf8_validate(text, -1, NULL))
    return FALSE;
  /* In wider items, colons stand between the numbers. */
  g_autofree char *expanded = width == 1 ? expand_ranges(text, n_items) : NULL;
  text = expanded ? expanded : text;
  for (gsize i = 0; i < (gsize)n_items * width; i++) {
    if (i > 0 && *text++ != (i % width ? ':' : ','))
      return FALSE;
    text = pn_skip_spaces(text);
    if (!read(&text, &values[i]))
      return FALSE;
    text = pn_skip_spaces(text);
  }
  return *text == '\0';
}

static char *join_list(const PnRequest *request, const char *name) {
  const char *const *texts = pn_request_get_texts(request, name);
  return texts[0] ? g_strjoinv(",", (GStrv)texts) : NULL;
}

static PnTrace *read_trace(const PnFormula *formula, const PnRequest *request, const PnCompiled *net,
                           GError **error) {
  guint length = pn_formula_get_root(formula), n = length + 1;
  g_autoptr(PnTrace) trace = pn_trace_new(length);
  for (guint i = 0; i < length; i++)
    trace->steps[i] = g_strdup(pn_formula_get(formula, length - i)->name);
  trace->n_places = MAX(net->n_fluid_places, 1);
  g_autofree char *sojourns = join_list(request, "sojourn"), *flows = join_list(request, "flow");
  trace->rates = sojourns ? pn_rationals_new(n) : NULL;
  trace->drifts = flows ? pn_rationals_new((gsize)n * trace->n_places) : NULL;
  if (trace->rates && !read_list(sojourns, n, 1, read_sojourn, trace->rates))
    pn_fail(
        error, PN_ERROR_INPUT,
        _("Give a positive mean sojourn time for each marking on the way, %u in all, with commas between."),
        n);
  else if (trace->drifts && !read_list(flows, n, trace->n_places, pn_formula_scan_number, trace->drifts))
    pn_fail(error, PN_ERROR_INPUT,
            _("Give the drift in each marking on the way, %u in all, with commas between. Join the drifts of "
              "several fluid places with colons."),
            n);
  else
    return g_steal_pointer(&trace);
  return NULL;
}

typedef struct {
  PnTable *table;
  const PnTrace *trace;
  const PnSubject *subject;
  gboolean exact;
} Prefixes;

static void add_prefix(guint position, mpq_srcptr probability, guint32 state, gpointer data) {
  const Prefixes *p = data;
  pn_table_add_row(
      p->table, (PnCell[]){position ? pn_cell_take_text(pn_formula_spell_step(p->trace->steps[position - 1]))
                                    : pn_cell_text(_("At the start")),
                           pn_cell_rational(probability, p->exact),
                           state == PN_NO_STATE ? pn_cell_text("")
                                                : pn_cell_take_text(pn_subject_describe(p->subject, state))});
}

static gboolean add_value(PnResult *result, const PnTrace *trace, const PnSubject *subject, gboolean exact,
                          PnJob *job, GError **error) {
  Prefixes prefixes = {pn_table_new("walk", _("Step by step")), trace, subject, exact};
  pn_table_add_column(prefixes.table, _("Step"), PN_COLUMN_TEXT);
  pn_table_add_column(prefixes.table, _("Probability"), PN_COLUMN_NUMBER);
  pn_table_add_column(prefixes.table, _("Likeliest marking"), PN_COLUMN_TEXT);
  pn_table_set_detail(prefixes.table, TRUE);
  pn_result_add_table(result, prefixes.table);
  g_auto(PnRational) value = pn_rational_zero();
  if (!pn_trace_weigh(trace, subject, NULL, NULL, &value, add_prefix, &prefixes, job, error))
    return FALSE;
  json_object_set_member(pn_result_get_json(result), "value", pn_json_rational(&value, exact));
  pn_result_add_fact(result, _("Probability"), PN_COLUMN_NUMBER, pn_cell_rational(&value, exact));
  return TRUE;
}

static guint32 get_marking(guint row, gpointer data) {
  const PnSatisfying *satisfying = data;
  return pn_graph_get_origin(satisfying->view, g_array_index(satisfying->states, guint32, row));
}

static PnCell get_cell(guint row, guint column, gpointer data) {
  return pn_cell_take_text(pn_space_describe(((const PnSatisfying *)data)->space, get_marking(row, data), 0));
}

static void satisfying_free(gpointer item) {
  g_array_unref(((PnSatisfying *)item)->states);
  g_free(item);
}

static gboolean add_markings(PnResult *result, const guint8 *holds, const PnSubject *subject, gboolean list,
                             PnJob *job, GError **error) {
  PnSatisfying *satisfying = g_new(PnSatisfying, 1);
  *satisfying =
      (PnSatisfying){(PnSpace *)subject->space, subject->graph, g_array_new(FALSE, FALSE, sizeof(guint32))};
  pn_result_attach(result, "satisfying", satisfying, satisfying_free);
  for (guint32 s = 0; s < pn_subject_count_states(subject); s++)
    if (holds[s])
      g_array_append_val(satisfying->states, s);
  guint n = satisfying->states->len;
  pn_result_add_fact(result, _("Markings where it holds"), PN_COLUMN_COUNT, pn_cell_number(n));
  pn_result_add_fact(result, _("Markings where it fails"), PN_COLUMN_COUNT,
                     pn_cell_number(pn_subject_count_states(subject) - n));
  PnTable *table = pn_table_new("markings", _("Markings where it holds"));
  pn_table_add_column(table, _("Marking"), PN_COLUMN_TEXT);
  pn_table_set_source(table, n, get_cell, satisfying, NULL);
  pn_table_set_markings(table, subject->space, get_marking, satisfying, NULL);
  pn_result_add_table(result, table);
  if (!list)
    return TRUE;
  if (!pn_json_reserve_markings(subject->space, n, job, error))
    return FALSE;
  JsonArray *markings = json_array_new();
  json_object_set_array_member(pn_result_get_json(result), "markings", markings);
  for (guint row = 0; row < n && pn_job_check(job, NULL); row++)
    json_array_add_element(markings, pn_json_marking(subject->space, get_marking(row, satisfying)));
  return pn_job_check(job, error);
}

static gboolean add_verdict(PnResult *result, const PnFormula *formula, PnChecker *checker,
                            const PnSubject *subject, const PnRequest *request, PnJob *job, GError **error) {
  guint32 root = pn_formula_get_root(formula);
  g_autofree guint8 *everywhere = NULL;
  gboolean holds;
  gboolean markings = pn_request_wants(request, PN_WANT_LIST) || pn_request_wants(request, PN_WANT_EXTRAS);
  if ((markings && !(everywhere = pn_checker_decide_all(checker, root, job, error))) ||
      !pn_checker_decide(checker, root, 0, &holds, job, error))
    return FALSE;
  json_object_set_boolean_member(pn_result_get_json(result), "holds", holds);
  pn_result_set_negative(result, !holds);
  pn_result_add_fact(result, _("At the start"), PN_COLUMN_TEXT,
                     pn_cell_text(holds ? _("holds") : _("fails")));
  const PnFormulaNode *node = pn_formula_get(formula, root);
  if (node->kind == PN_FORMULA_STEP) {
    g_auto(PnRational) weight = pn_rational_zero();
    if (!pn_checker_weigh(checker, node->name, node->left, 0, &weight, job, error))
      return FALSE;
    pn_result_add_fact(result, _("Weight of the first step"), PN_COLUMN_NUMBER,
                       pn_cell_rational(&weight, pn_request_get_flag(request, "exact")));
  }
  return !everywhere ||
         add_markings(result, everywhere, subject, pn_request_wants(request, PN_WANT_LISTING), job, error);
}

static gboolean read_logic(const PnRequest *request, PnTiming timing, PnLogic *logic, GError **error) {
  const char *name = pn_request_get_text(request, "logic");
  *logic = pn_logic_get_default(timing);
  if ((name && !pn_logic_parse(name, logic, error)) || !pn_logic_require(*logic, timing, error)) {
    g_prefix_error(error, _("%s: "), pn_request_name_option(request, "logic"));
    return FALSE;
  }
  return *logic == PN_LOGIC_HML_FLT ||
         (!pn_request_get_text(request, "sojourn") && !pn_request_get_text(request, "flow")) ||
         pn_fail(error, PN_ERROR_INPUT, _("Lists of sojourn times and drifts belong to the logic hml-flt."));
}

static PnResult *run(PnStudy *study, const PnRequest *request, PnJob *job, GError **error) {
  const PnCompiled *net = pn_study_get_compiled(study, job, error);
  PnLogic logic;
  if (!net || !read_logic(request, net->timing, &logic, error))
    return NULL;
  g_autoptr(PnFormula) formula = pn_formula_parse(pn_request_get_text(request, "formula"), error);
  g_autoptr(PnTrace) trace = NULL;
  PnSubject subject;
  if (!formula || !validate(formula, logic, net, error) ||
      (logic == PN_LOGIC_HML_FLT && !(trace = read_trace(formula, request, net, error))) ||
      !pn_study_get_subject(study, pn_relation_get_view(pn_logic_get_relation(logic)), &subject, job,
                            error) ||
      !pn_subject_require_timed_start(&subject, error))
    return NULL;
  g_autoptr(PnResult) result = pn_result_new(study);
  g_autoptr(PnChecker) checker = pn_checker_new(&subject, formula);
  note_unknown_steps(formula, checker, job);
  json_object_set_string_member(pn_result_get_json(result), "logic", pn_logic_get_name(logic));
  pn_result_set_method(result, _("%s, in exact arithmetic"), pn_logic_get_title(logic));
  if (trace ? !add_value(result, trace, &subject, pn_request_get_flag(request, "exact"), job, error)
            : !add_verdict(result, formula, checker, &subject, request, job, error))
    return NULL;
  return g_steal_pointer(&result);
}

const PnSatisfying *pn_logic_get_satisfying(const PnResult *result) {
  return pn_result_get_attached(result, "satisfying");
}

static void offer_logics(const PnNet *net, GStrvBuilder *choices) {
  PnLogic usual = pn_logic_get_default(pn_net_get_timing(net));
  g_strv_builder_add_many(choices, pn_logic_get_name(usual), pn_logic_get_title(usual), NULL);
  for (PnLogic logic = 0; logic < PN_N_LOGICS; logic++)
    if (logic != usual && pn_logic_require(logic, pn_net_get_timing(net), NULL))
      g_strv_builder_add_many(choices, pn_logic_get_name(logic), pn_logic_get_title(logic), NULL);
}

static const PnOption options[] = {
    {"formula", PN_OPTION_TEXT, NULL, N_("FORMULA"), N_("Formula")},
    {"logic", PN_OPTION_TEXT, N_("ipml, spml, pml, hml-flb or hml-flt; hml-flb or spml by default"),
     N_("LOGIC"), N_("Logic"), .offer = offer_logics},
    /* With none, that quantity is unobserved. The drifts of several fluid places are joined, as in "1:-2". */
    {"sojourn", PN_OPTION_TEXTS, N_("For hml-flt: the mean sojourn times on the way"), "1/3,1/2",
     N_("Sojourn times")},
    {"flow", PN_OPTION_TEXTS, N_("For hml-flt: the drifts on the way"), "3,-2", N_("Drifts")},
    PN_OPTION_EXACT,
    {NULL},
};

const PnAnalysisClass pn_logic_class = {
    "check", N_("Check a formula of a modal logic"),        options,
    run,     .pane = {N_("Logic"), .button = N_("C_heck")}, .operand = "formula"};
