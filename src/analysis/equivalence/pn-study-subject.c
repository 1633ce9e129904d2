#include "analysis/equivalence/pn-study-subject.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <string.h>

#define BRIEF_NUMBER 40
#define BRIEF_LIST 300
#define BRIEF_MARKINGS 3

static gpointer make_drifts(PnStudy *study, gconstpointer data, PnJob *job, GError **error) {
  const PnSubject *subject = data;
  return pn_drifts_new(subject->space, subject->graph, 0, pn_space_get_net(subject->space)->n_fluid_places,
                       job, error);
}

gboolean pn_study_get_subject(PnStudy *study, PnViewKind view, PnSubject *subject, PnJob *job,
                              GError **error) {
  *subject = (PnSubject){.graph = pn_study_get_view(study, view, job, error)};
  subject->space = subject->graph ? pn_study_get_space(study, job, error) : NULL;
  if (!subject->space || pn_space_get_net(subject->space)->n_fluid_places == 0)
    return subject->space != NULL;
  const char *key = subject->graph == pn_space_get_graph(subject->space) ? "drifts raw" : "drifts tangible";
  subject->drifts =
      pn_study_remember(study, key, make_drifts, subject, (GDestroyNotify)pn_drifts_free, job, error);
  return subject->drifts != NULL;
}

gboolean pn_subject_require_timed_start(const PnSubject *subject, GError **error) {
  if (!pn_subject_is_continuous(subject) ||
      !(pn_graph_get_rows(subject->graph)->flags[0] & PN_STATE_VANISHING))
    return TRUE;
  g_autofree char *marking = pn_subject_describe(subject, 0);
  return pn_fail(
      error, PN_ERROR_INPUT,
      _("The initial marking %s is vanishing. The fluid relations and logics need a tangible one."), marking);
}

guint32 *pn_subject_classify_markings(const PnSubject *subject, const guint32 *class_of) {
  guint32 n_markings = pn_space_get_n_states(subject->space), *classes = g_new(guint32, n_markings);
  memset(classes, 0xff, n_markings * sizeof *classes);
  for (guint32 s = 0; s < pn_subject_count_states(subject); s++)
    classes[pn_graph_get_origin(subject->graph, s)] = class_of[s];
  return classes;
}

PnCell pn_cell_rational(mpq_srcptr value, gboolean exact) {
  return exact ? pn_cell_exact(value) : pn_cell_number(pn_rational_to_double(value));
}

JsonNode *pn_json_rational(mpq_srcptr value, gboolean exact) {
  g_auto(PnCell) cell = pn_cell_rational(value, exact);
  return pn_json_cell(&cell);
}

JsonNode *pn_json_take_array(JsonArray *array) {
  JsonNode *node = json_node_new(JSON_NODE_ARRAY);
  json_node_take_array(node, array);
  return node;
}

char *pn_brief_rational(mpq_srcptr value) {
  g_autofree char *text = pn_rational_to_fraction(value);
  if (strlen(text) <= BRIEF_NUMBER)
    return g_steal_pointer(&text);
  /* A long trace may be less likely than any double. */
  mpf_t real;
  mpf_init2(real, 64);
  mpf_set_q(real, value);
  mpf_abs(real, real);
  char digits[8];
  mp_exp_t exponent;
  mpf_get_str(digits, &exponent, 10, 6, real);
  mpf_clear(real);
  if (ABS(exponent) < 300) {
    g_autofree char *decimal = pn_double_to_text(pn_rational_to_double(value), 6);
    return g_strconcat("≈", decimal, NULL);
  }
  return g_strdup_printf("≈%s%c%s%se%ld", mpq_sgn(value) < 0 ? "-" : "", digits[0], digits[1] ? "." : "",
                         digits + 1, (long)exponent - 1);
}

static char *brief_list(const PnTrace *trace, guint n, char *(*spell)(const PnTrace *trace, guint position)) {
  GString *text = g_string_new(NULL);
  for (guint begin = 0, end; begin < n; begin = end) {
    g_string_append(text, begin ? ", " : "");
    if (text->len > BRIEF_LIST)
      return g_string_free(g_string_append(text, "…"), FALSE);
    g_autofree char *item = spell(trace, begin);
    for (end = begin + 1; end < n; end++) {
      g_autofree char *next = spell(trace, end);
      if (!g_str_equal(item, next))
        break;
    }
    g_string_append(text, item);
    if (end - begin > 3)
      g_string_append_printf(text, " ×%u", end - begin);
    else
      end = begin + 1;
  }
  return g_string_free(text, FALSE);
}

static char *spell_step(const PnTrace *trace, guint position) {
  return pn_formula_spell_step(trace->steps[position]);
}

char *pn_trace_spell_sojourn(const PnTrace *trace, guint position) {
  if (mpq_sgn(&trace->rates[position]) == 0)
    return g_strdup("inf");
  g_auto(PnRational) mean;
  mpq_init(&mean);
  mpq_inv(&mean, &trace->rates[position]);
  return pn_rational_to_fraction(&mean);
}

char *pn_trace_spell_drifts(const PnTrace *trace, guint position) {
  GString *text = g_string_new(NULL);
  for (guint q = 0; q < trace->n_places; q++) {
    g_autofree char *drift = pn_rational_to_text(&trace->drifts[(gsize)position * trace->n_places + q]);
    g_string_append_printf(text, "%s%s", q ? ":" : "", drift);
  }
  return g_string_free(text, FALSE);
}

char *pn_brief_steps(const PnTrace *trace) {
  return trace->length ? brief_list(trace, trace->length, spell_step) : g_strdup(_("(no step)"));
}

char *pn_brief_sojourns(const PnTrace *trace) {
  return brief_list(trace, trace->length + 1, pn_trace_spell_sojourn);
}

char *pn_brief_drifts(const PnTrace *trace) {
  return brief_list(trace, trace->length + 1, pn_trace_spell_drifts);
}

char *pn_brief_markings(const PnSubject *subject, const guint32 *states, guint n_states, guint32 offset) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(n_states, BRIEF_MARKINGS); i++) {
    g_autofree char *marking = pn_subject_describe(subject, states[i] - offset);
    g_string_append_printf(text, "%s%s", i ? "; " : "", marking);
  }
  if (n_states > BRIEF_MARKINGS)
    g_string_append_printf(text, "; … (+%u)", n_states - BRIEF_MARKINGS);
  return g_string_free(text, FALSE);
}
