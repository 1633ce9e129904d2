#include "equivalence/traces/pn-trace.h"

#include "markov/views/pn-exact-row.h"

#include <glib/gi18n.h>

PnTrace *pn_trace_new(guint length) {
  PnTrace *trace = g_new(PnTrace, 1);
  *trace = (PnTrace){.length = length, .steps = g_new0(char *, length + 1)};
  return trace;
}

void pn_trace_free(PnTrace *trace) {
  for (guint i = 0; i < trace->length; i++)
    g_free(trace->steps[i]);
  g_free(trace->steps);
  g_clear_pointer(&trace->rates, pn_rationals_free);
  g_clear_pointer(&trace->drifts, pn_rationals_free);
  g_free(trace);
}

void pn_trace_observe(PnTrace *trace, guint position, const PnSubject *subject, const int *places,
                      guint32 state) {
  if (!pn_subject_is_continuous(subject))
    return;
  if (!trace->rates) {
    trace->rates = pn_rationals_new(trace->length + 1);
    trace->n_places = subject->drifts ? subject->drifts->n_places : 0;
    trace->drifts = subject->drifts ? pn_rationals_new((trace->length + (gsize)1) * trace->n_places) : NULL;
  }
  pn_graph_sum_row(subject->graph, state, &trace->rates[position]);
  for (guint q = 0; q < trace->n_places; q++)
    if (!places || places[q] != PN_UNPAIRED)
      mpq_set(&trace->drifts[(gsize)position * trace->n_places + q],
              pn_drifts_get(subject->drifts, state, places ? (guint)places[q] : q));
}

static gboolean matches(const PnTrace *trace, gsize position, const PnSubject *subject, const int *places,
                        guint32 state) {
  for (guint q = 0; trace->drifts && q < trace->n_places; q++) {
    mpq_srcptr wanted = &trace->drifts[position * trace->n_places + q];
    if (subject->drifts
            ? !mpq_equal(wanted, pn_drifts_get(subject->drifts, state, places ? (guint)places[q] : q))
            : mpq_sgn(wanted) != 0)
      return FALSE;
  }
  if (!trace->rates)
    return TRUE;
  g_auto(PnRational) rate = pn_rational_zero();
  pn_graph_sum_row(subject->graph, state, &rate);
  return mpq_equal(&rate, &trace->rates[position]);
}

static PnExactRow *new_start(const PnSubject *subject, const double *start) {
  PnExactRow *row = pn_exact_row_new();
  g_auto(PnRational) mass = pn_rational_zero();
  for (guint32 s = 0; s < (start ? pn_subject_count_states(subject) : 1); s++) {
    mpq_set_d(&mass, start ? start[s] : 1);
    if (mpq_sgn(&mass) > 0)
      pn_exact_row_add(row, 0, s, &mass, NULL);
  }
  return row;
}

/* The probability of each label and target after one more step: only of `step`, unless that is NULL. It
 * stops short if the job is cancelled. */
static PnExactRow *take_step(const PnSubject *subject, const PnExactRow *before, const char *step,
                             PnJob *job) {
  const PnRows *rows = pn_graph_get_rows(subject->graph);
  PnExactRow *after = pn_exact_row_new();
  g_auto(PnRational) factor = pn_rational_zero();
  for (const PnRowEntry *entry = before->items; entry != before->items + before->n && pn_job_check(job, NULL);
       entry++) {
    guint32 s = entry->target;
    mpq_set(&factor, &entry->weight);
    if (pn_subject_is_continuous(subject) && rows->first[s] < rows->first[s + 1]) {
      pn_graph_sum_row(subject->graph, s, &factor);
      mpq_div(&factor, &entry->weight, &factor);
    }
    for (guint32 e = rows->first[s]; e < rows->first[s + 1]; e++) {
      guint32 event = pn_rows_event(rows, e), label = rows->label[event];
      if (!step || g_str_equal(step, pn_graph_get_label(subject->graph, label)))
        pn_exact_row_add(after, label, rows->target[e], pn_graph_get_exact_weight(subject->graph, event),
                         &factor);
    }
  }
  pn_exact_row_combine(after);
  return after;
}

static guint32 find_likeliest(const PnExactRow *row) {
  guint best = 0;
  for (guint i = 1; i < row->n; i++)
    if (mpq_cmp(&row->items[i].weight, &row->items[best].weight) > 0)
      best = i;
  return row->n ? row->items[best].target : PN_NO_STATE;
}

gboolean pn_trace_weigh(const PnTrace *trace, const PnSubject *subject, const int *places,
                        const double *start, mpq_ptr probability, PnPrefixFunc func, gpointer data,
                        PnJob *job, GError **error) {
  g_autoptr(PnExactRow) mass = new_start(subject, start);
  for (guint position = 0; position <= trace->length; position++) {
    if (!pn_job_progress(job, position / (trace->length + 1.0), error, _("Following a trace")))
      return FALSE;
    if (position > 0) {
      g_autoptr(PnExactRow) before = mass;
      mass = take_step(subject, before, trace->steps[position - 1], job);
    }
    for (PnRowEntry *entry = mass->items; entry != mass->items + mass->n; entry++) {
      if (!pn_job_check(job, error))
        return FALSE;
      if (!matches(trace, position, subject, places, entry->target))
        mpq_set_ui(&entry->weight, 0, 1);
    }
    pn_exact_row_combine(mass);
    if (func || position == trace->length)
      pn_exact_row_sum(mass, probability);
    if (func)
      func(position, probability, find_likeliest(mass), data);
  }
  return pn_job_check(job, error);
}

/* A trace found on the way, with where it ends. All its entries have its last label. */
typedef struct Prefix Prefix;
struct Prefix {
  const Prefix *parent;
  guint length;
  PnExactRow *mass;
  double probability; /* negative once it has been listed */
};

static void prefix_free(gpointer item) {
  pn_exact_row_free(((Prefix *)item)->mass);
  g_free(item);
}

static char *describe_letter(const PnSubject *subject, const PnRowEntry *entry) {
  g_auto(PnRational) rate = pn_rational_zero();
  if (pn_subject_is_continuous(subject))
    pn_graph_sum_row(subject->graph, entry->target, &rate);
  g_autofree char *text = pn_rational_to_fraction(&rate);
  return g_strdup_printf("%u %u %s", entry->label,
                         subject->drifts ? subject->drifts->profile[entry->target] : 0, text);
}

static void extend(const PnSubject *subject, const Prefix *parent, GPtrArray *prefixes, PnJob *job) {
  g_autoptr(PnExactRow) after = take_step(subject, parent->mass, NULL, job);
  g_autoptr(GHashTable) by_letter = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (const PnRowEntry *entry = after->items; entry != after->items + after->n; entry++) {
    g_autofree char *letter = describe_letter(subject, entry);
    Prefix *prefix = g_hash_table_lookup(by_letter, letter);
    if (!prefix) {
      prefix = g_memdup2(&(Prefix){parent, parent->length + 1, pn_exact_row_new()}, sizeof *prefix);
      g_ptr_array_add(prefixes, prefix);
      g_hash_table_insert(by_letter, g_steal_pointer(&letter), prefix);
    }
    pn_exact_row_add(prefix->mass, entry->label, entry->target, &entry->weight, NULL);
    prefix->probability += mpq_get_d(&entry->weight);
  }
}

static PnTrace *spell(const PnSubject *subject, const Prefix *last) {
  PnTrace *trace = pn_trace_new(last->length);
  for (const Prefix *prefix = last; prefix; prefix = prefix->parent) {
    const PnRowEntry *entry = prefix->mass->items;
    pn_trace_observe(trace, prefix->length, subject, NULL, entry->target);
    if (prefix->parent)
      trace->steps[prefix->length - 1] = g_strdup(pn_graph_get_label(subject->graph, entry->label));
  }
  return trace;
}

GPtrArray *pn_trace_list_likeliest(const PnSubject *subject, const double *start, guint count, guint longest,
                                   PnJob *job, GError **error) {
  g_autoptr(GPtrArray) traces = g_ptr_array_new_with_free_func((GDestroyNotify)pn_trace_free);
  g_autoptr(GPtrArray) prefixes = g_ptr_array_new_with_free_func(prefix_free);
  g_ptr_array_add(prefixes, g_memdup2(&(Prefix){.mass = new_start(subject, start)}, sizeof(Prefix)));
  while (traces->len < count) {
    Prefix *best = prefixes->pdata[0];
    for (guint i = 1; i < prefixes->len; i++)
      if (((Prefix *)prefixes->pdata[i])->probability > best->probability)
        best = prefixes->pdata[i];
    if (best->probability < 0)
      break;
    best->probability = -1;
    if (best->length > 0)
      g_ptr_array_add(traces, spell(subject, best));
    if (best->length < longest)
      extend(subject, best, prefixes, job);
    if (!pn_job_check(job, error))
      return NULL;
  }
  return g_steal_pointer(&traces);
}
