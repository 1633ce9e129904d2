#include "analysis/export/pn-chain-source.h"

#include "analysis/measures/pn-measure.h"
#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

/* PRISM's, which Storm's properties share. */
#define KEYWORDS                                                                                             \
  "A bool C clock const ctmc deadlock double dtmc E endinit endinvariant endmodule endobservables "          \
  "endrewards endsystem F false filter formula func G global I init int invariant label max mdp min module " \
  "nondeterministic observable observables of P Pmax Pmin pomdp popta prob probabilistic pta R rate "        \
  "rewards Rmax Rmin S stochastic system true U W X ctmdp lts Pmaxmax Pmaxmin Pminmax Pminmin Rmaxmax "      \
  "Rmaxmin Rminmax Rminmin"
#define MOST_LOST_MASS 1e-9
/* The start state is left so much sooner than any other, which shifts no probability by more than the
 * inverse: the model checkers' usual tolerance. */
#define START_SPEED 1e6

static void note_lost_term(PnJob *job, const PnTerm *term, const char *name) {
  pn_job_note(job, _("Not exported: the term %s(…) of “%s”."), term->name, name);
}

/* Firings are a reward only in time, and not immediate ones, which fire in states that the chain lacks. */
static gboolean can_export(const PnCompiled *net, const PnTerm *term, gboolean in_time) {
  const guint8 *counted = term->meter.counted;
  gboolean can = (term->class->exports.label || term->class->exports.reward) && !term->reads_level;
  for (guint i = 0; can && counted && i < net->n_transitions; i++)
    can = !counted[i] || (in_time && net->transitions[i].priority == 0);
  return can;
}

/* A term goes by its measure's name if it is all of it, and is numbered otherwise. Returns whether one asks
 * for a mean time. */
static gboolean add_measure(PnChainSource *source, const PnMeasure *measure, const char *text,
                            gboolean in_time, PnJob *job) {
  g_autoptr(PnExpr) expr = pn_expr_parse(text, NULL);
  gboolean needs_time = FALSE;
  for (guint i = 0; i < pn_measure_get_n_terms(measure); i++) {
    const PnTerm *term = pn_measure_get_term(measure, i);
    if (!can_export(source->net, term, in_time)) {
      note_lost_term(job, term, pn_measure_get_name(measure));
      continue;
    }
    g_autofree char *wish = pn_expr_get_kind(expr) == PN_EXPR_CALL
                                ? g_strdup(pn_measure_get_name(measure))
                                : g_strdup_printf("%s_%u", pn_measure_get_name(measure), i + 1);
    PnStateFunction function = {pn_identifiers_make(source->identifiers, wish), term};
    if (term->class->exports.label)
      g_array_append_val(source->labels, function);
    if (term->class->exports.reward)
      g_array_append_val(source->rewards, function);
    needs_time |= term->class->exports.time;
  }
  return needs_time;
}

PnChainSource *pn_chain_source_new(const PnNet *editable, const PnCompiled *net, gboolean in_time,
                                   PnJob *job) {
  PnChainSource *source = g_new(PnChainSource, 1);
  *source = (PnChainSource){net,
                            g_new0(const char *, net->n_places + 1),
                            g_array_new(FALSE, FALSE, sizeof(PnStateFunction)),
                            g_array_new(FALSE, FALSE, sizeof(PnStateFunction)),
                            g_ptr_array_new_with_free_func((GDestroyNotify)pn_measure_free),
                            pn_identifiers_new(KEYWORDS, job),
                            g_new(gint32, net->n_places + 1)};
  for (guint i = 0; i < net->n_places; i++)
    source->places[i] = pn_identifiers_claim(source->identifiers, net->places[i].name);
  for (guint i = 0; i < net->n_places; i++)
    if (source->places[i] == NULL)
      source->places[i] = pn_identifiers_make(source->identifiers, net->places[i].name);
  gboolean needs_time = FALSE;
  for (guint i = 0; i < pn_net_get_size(editable); i++) {
    const PnElement *element = pn_net_get(editable, i);
    if (pn_element_get_kind(element) != PN_KIND_MEASURE)
      continue;
    g_autoptr(GError) fault = NULL;
    PnMeasure *measure = pn_measure_new(editable, net, element, &fault);
    g_ptr_array_add(source->measures, measure);
    if (measure != NULL)
      needs_time |= add_measure(source, measure, pn_element_get(element, PN_FIELD_VALUE), in_time, job);
    else
      pn_job_note(job, _("A measure is not exported. %s"), fault->message);
  }
  if (needs_time)
    g_array_append_vals(source->rewards, &(PnStateFunction){pn_identifiers_make(source->identifiers, "time")},
                        1);
  return source;
}

void pn_chain_source_free(PnChainSource *source) {
  g_free(source->places);
  g_array_unref(source->labels);
  g_array_unref(source->rewards);
  g_ptr_array_unref(source->measures);
  pn_identifiers_free(source->identifiers);
  g_free(source->tokens);
  g_free(source);
}

static gboolean is_start(const PnChainSource *source, guint32 state) {
  return state == source->chain->matrix->n;
}

guint32 pn_chain_source_find_marking(const PnChainSource *source, guint32 state) {
  return pn_graph_get_origin(source->graph, is_start(source, state) ? 0 : source->chain->state[state]);
}

gboolean pn_chain_source_is_dead(const PnChainSource *source, guint32 state) {
  return !is_start(source, state) &&
         (pn_graph_get_rows(source->graph)->flags[source->chain->state[state]] & PN_STATE_DEAD) != 0;
}

double pn_chain_source_collect_row(const PnChainSource *source, guint32 state, GArray *entries) {
  const PnSparse *matrix = source->chain->matrix;
  gboolean starts = is_start(source, state);
  double sum = 0;
  g_array_set_size(entries, 0);
  for (guint32 i = starts ? 0 : matrix->first[state]; i < (starts ? matrix->n : matrix->first[state + 1]);
       i++) {
    PnChainEntry entry = starts ? (PnChainEntry){i, source->start_rate * source->chain->initial[i]}
                                : (PnChainEntry){matrix->column[i], matrix->value[i]};
    if (entry.value > 0) {
      g_array_append_val(entries, entry);
      sum += entry.value;
    }
  }
  if (entries->len > 0 || !source->continuous)
    return sum;
  g_array_append_vals(entries, &(PnChainEntry){state, 1}, 1);
  return 1;
}

void pn_chain_source_visit(const PnChainSource *source, guint32 state) {
  pn_space_get_tokens(source->space, pn_chain_source_find_marking(source, state), source->tokens);
}

/* NAN where it is undefined. */
static double observe(const PnChainSource *source, const PnTerm *term) {
  double value;
  return pn_observable_get_value(term->observables[0], source->tokens, &value, NULL) ? value : NAN;
}

gboolean pn_chain_source_holds(const PnChainSource *source, guint label) {
  return observe(source, pn_state_function(source->labels, label)->term) != 0;
}

double pn_chain_source_get_reward(const PnChainSource *source, guint reward, guint32 state) {
  const PnTerm *term = pn_state_function(source->rewards, reward)->term;
  if (is_start(source, state))
    return 0;
  if (term == NULL || term->meter.rate)
    return term != NULL ? observe(source, term) : 1;
  const PnRows *rows = pn_graph_get_rows(source->graph);
  guint32 origin = source->chain->state[state];
  double rate = 0;
  for (guint32 edge = rows->first[origin]; edge < rows->first[origin + 1]; edge++) {
    guint n_fired, count = 0;
    const guint32 *fired = pn_graph_get_transitions(source->graph, pn_rows_event(rows, edge), &n_fired);
    for (guint i = 0; i < n_fired; i++)
      count += term->counted[fired[i]] != 0;
    rate += rows->weight[pn_rows_event(rows, edge)] * (term->meter.once_a_step ? count > 0 : count);
  }
  return rate;
}

/* Whether a target can be reached in a vanishing marking and left at once, unseen by the chain. */
static gboolean is_fleeting(const PnChainSource *source, const PnTerm *target, PnJob *job) {
  const PnRows *rows = pn_graph_get_rows(source->graph);
  for (guint32 state = 0; state < rows->n_states && pn_job_check(job, NULL); state++) {
    if ((rows->flags[state] & PN_STATE_VANISHING) == 0)
      continue;
    pn_space_get_tokens(source->space, pn_graph_get_origin(source->graph, state), source->tokens);
    gboolean holds = observe(source, target) != 0;
    for (guint32 edge = rows->first[state]; holds && edge < rows->first[state + 1]; edge++) {
      pn_space_get_tokens(source->space, pn_graph_get_origin(source->graph, rows->target[edge]),
                          source->tokens);
      if (observe(source, target) == 0)
        return TRUE;
    }
  }
  return FALSE;
}

/* Counts where each is not 0, and drops those that are undefined somewhere or would mean something else. */
static gboolean check_functions(PnChainSource *source, GArray *functions, PnJob *job, GError **error) {
  gboolean are_labels = functions == source->labels,
           is_reduced = source->chain->matrix->n < pn_graph_get_rows(source->graph)->n_states;
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < functions->len;) {
    PnStateFunction *function = pn_state_function(functions, i);
    gboolean keeps = !are_labels || !is_reduced || function->term->class->exports.reward ||
                     !is_fleeting(source, function->term, job);
    for (guint32 state = 0; keeps && state < source->n_states; state++) {
      if (!pn_job_progress(job, (double)state / source->n_states, error, _("Writing the file")))
        return FALSE;
      pn_chain_source_visit(source, state);
      double value =
          are_labels ? observe(source, function->term) : pn_chain_source_get_reward(source, i, state);
      keeps = isfinite(value);
      function->n_nonzero += value != 0;
    }
    if (keeps) {
      g_string_append_printf(names, "%s\"%s\"", i++ > 0 ? ", " : "", function->name);
    } else {
      note_lost_term(job, function->term, function->name);
      g_array_remove_index(functions, i);
    }
  }
  if (names->len > 0)
    pn_job_note(job, are_labels ? _("Labels for the measures: %s.") : _("Rewards for the measures: %s."),
                names->str);
  return TRUE;
}

gboolean pn_chain_source_attach(PnChainSource *source, const PnSpace *space, const PnChain *chain,
                                const PnChainMatrix *matrix, PnJob *job, GError **error) {
  source->space = space;
  source->graph = chain->graph;
  source->chain = matrix;
  source->continuous = chain->clock == PN_CLOCK_RATES;
  source->n_states = matrix->matrix->n;
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnChainEntry));
  guint32 n_initial = 0;
  double fastest = 0;
  for (guint32 state = 0; state < source->n_states; state++) {
    if (!pn_job_check(job, error))
      return FALSE;
    double sum = pn_chain_source_collect_row(source, state, entries);
    if (!source->continuous && sum < 1 - MOST_LOST_MASS)
      return pn_fail(error, PN_ERROR_NO_ANSWER,
                     _("This chain loses probability, which only Matrix Market can hold."));
    fastest = MAX(fastest, sum);
    if (matrix->initial[state] > 0 && n_initial++ == 0)
      source->initial = state;
  }
  /* Given several initial states, the model checkers take them for equally likely, or answer for each. */
  if (n_initial > 1) {
    source->initial = source->n_states++;
    source->start_rate = source->continuous ? pn_round_up(MIN(START_SPEED * fastest, G_MAXDOUBLE / 2)) : 1;
    pn_job_note(
        job, "%s",
        source->continuous
            ? _("The initial marking is vanishing, so it stays as a start state that is left a million "
                "times faster than any other. Time-bounded properties will be slow to check.")
            : _("The initial marking is vanishing, so it stays as a start state. That takes one step: "
                "add 1 to every bound on steps."));
  }
  return check_functions(source, source->labels, job, error) &&
         check_functions(source, source->rewards, job, error);
}
