/* PRISM's explicit files: transitions, states, labels, and one for each reward. */
#include "analysis/export/pn-export.h"
#include "analysis/export/pn-model-checkers.h"
#include "base/pn-order.h"
#include "base/pn-path.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const PnChainSource *source;
  guint32 *row_at, *number_of; /* PRISM's order of states, and its inverse */
  guint reward;
} Model;

static void put_transitions(PnSink *sink, gconstpointer data) {
  const Model *model = data;
  const PnChainSource *source = model->source;
  guint32 n = source->n_states;
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(PnChainEntry));
  guint64 n_entries = 0;
  for (guint32 row = 0; row < n && pn_sink_advance(sink, row, n); row++) {
    pn_chain_source_collect_row(source, row, entries);
    n_entries += entries->len;
  }
  pn_sink_put_count(sink, "", n);
  pn_sink_put_count(sink, " ", n_entries);
  for (guint32 state = 0; state < n && pn_sink_advance(sink, state, n); state++) {
    pn_chain_source_collect_row(source, model->row_at[state], entries);
    PnChainEntry *entry = (PnChainEntry *)entries->data;
    for (guint i = 0; i < entries->len; i++)
      entry[i].column = model->number_of[entry[i].column];
    g_array_sort(entries, pn_compare_uint32);
    for (guint i = 0; i < entries->len; i++) {
      pn_sink_put_count(sink, "\n", state);
      pn_sink_put_count(sink, " ", entry[i].column);
      pn_sink_put_number(sink, " ", entry[i].value);
    }
  }
  pn_sink_put(sink, "\n");
}

static void put_states(PnSink *sink, gconstpointer data) {
  const Model *model = data;
  const PnChainSource *source = model->source;
  g_autofree char *places = g_strjoinv(",", (char **)source->places);
  pn_sink_put(sink, "(");
  pn_sink_put(sink, places);
  for (guint32 state = 0; state < source->n_states && pn_sink_advance(sink, state, source->n_states);
       state++) {
    pn_chain_source_visit(source, model->row_at[state]);
    pn_sink_put_count(sink, ")\n", state);
    pn_sink_put(sink, ":(");
    for (guint place = 0; place < source->net->n_places; place++)
      pn_sink_put_count(sink, place > 0 ? "," : "", source->tokens[place]);
  }
  pn_sink_put(sink, ")\n");
}

static void put_labels(PnSink *sink, gconstpointer data) {
  const Model *model = data;
  const PnChainSource *source = model->source;
  pn_sink_put(sink, "0=\"init\" 1=\"deadlock\"");
  for (guint i = 0; i < source->labels->len; i++) {
    g_autofree char *entry = g_strdup_printf(" %u=\"%s\"", i + 2, pn_state_function(source->labels, i)->name);
    pn_sink_put(sink, entry);
  }
  for (guint32 state = 0; state < source->n_states && pn_sink_advance(sink, state, source->n_states);
       state++) {
    guint32 row = model->row_at[state];
    if (source->labels->len > 0)
      pn_chain_source_visit(source, row);
    for (guint i = 0, n_held = 0; i < source->labels->len + 2; i++) {
      if (!(i == 0   ? row == source->initial
            : i == 1 ? pn_chain_source_is_dead(source, row)
                     : pn_chain_source_holds(source, i - 2)))
        continue;
      if (n_held == 0)
        pn_sink_put_count(sink, "\n", state);
      pn_sink_put_count(sink, n_held++ == 0 ? ": " : " ", i);
    }
  }
  pn_sink_put(sink, "\n");
}

static void put_reward(PnSink *sink, gconstpointer data) {
  const Model *model = data;
  const PnChainSource *source = model->source;
  const PnStateFunction *reward = pn_state_function(source->rewards, model->reward);
  pn_sink_put(sink, "# Reward structure \"");
  pn_sink_put(sink, reward->name);
  pn_sink_put_count(sink, "\"\n# State rewards\n", source->n_states);
  pn_sink_put_count(sink, " ", reward->n_nonzero);
  for (guint32 state = 0; state < source->n_states && pn_sink_advance(sink, state, source->n_states);
       state++) {
    pn_chain_source_visit(source, model->row_at[state]);
    double value = pn_chain_source_get_reward(source, model->reward, model->row_at[state]);
    if (value != 0) {
      pn_sink_put_count(sink, "\n", state);
      pn_sink_put_number(sink, " ", value);
    }
  }
  pn_sink_put(sink, "\n");
}

/* PRISM numbers states in the lexicographic order of their values. A radix sort, from the last place to the
 * first and a byte at a time, that skips the bytes no marking uses. */
static gboolean sort_states(const Model *model, PnJob *job, GError **error) {
  const PnChainSource *source = model->source;
  guint32 n = source->n_states;
  g_autofree guint32 *keys = g_new(guint32, n);
  for (guint32 row = 0; row < n; row++)
    model->row_at[row] = row;
  for (guint place = source->net->n_places; place-- > 0;) {
    guint32 used = 0;
    for (guint32 row = 0; row < n; row++)
      used |= keys[row] =
          pn_space_get_place_tokens(source->space, pn_chain_source_find_marking(source, row), place);
    for (guint shift = 0; shift < 32 && used >> shift != 0; shift += 8) {
      guint32 next[257] = {0};
      for (guint32 row = 0; row < n; row++)
        next[(keys[row] >> shift & 0xff) + 1]++;
      for (guint digit = 1; digit < 256; digit++)
        next[digit] += next[digit - 1];
      for (guint32 i = 0; i < n; i++)
        model->number_of[next[keys[model->row_at[i]] >> shift & 0xff]++] = model->row_at[i];
      memcpy(model->row_at, model->number_of, n * sizeof *model->row_at);
    }
    if (!pn_job_progress(job, -1, error, _("Writing the file")))
      return FALSE;
  }
  for (guint32 state = 0; state < n; state++)
    model->number_of[model->row_at[state]] = state;
  return TRUE;
}

static void add_companion(GPtrArray *files, const char *part, const char *ending) {
  g_autoptr(GFile) folder = g_file_get_parent(files->pdata[0]);
  g_autofree char *stem = g_file_get_basename(files->pdata[0]);
  if (pn_path_has_ending(stem, "tra"))
    *strrchr(stem, '.') = '\0';
  g_autofree char *name = g_strjoin(".", stem, part, ending, NULL);
  g_ptr_array_add(files, folder != NULL ? g_file_get_child(folder, name) : g_file_new_for_path(name));
}

/* PRISM itself would number the rewards, but its model2.srew may well belong to another model. */
static GPtrArray *list_files(const PnChainSource *source, GFile *file) {
  GPtrArray *files = g_ptr_array_new_with_free_func(g_object_unref);
  g_ptr_array_add(files, g_object_ref(file));
  add_companion(files, "sta", NULL);
  add_companion(files, "lab", NULL);
  for (guint i = 0; source != NULL && i < source->rewards->len; i++)
    add_companion(files, i == 0 ? "srew" : pn_state_function(source->rewards, i)->name,
                  i == 0 ? NULL : "srew");
  return files;
}

GPtrArray *pn_export_list_companions(const PnNet *net, GFile *file) {
  g_autofree char *name = g_file_get_basename(file);
  if (!pn_path_has_ending(name, "tra"))
    return g_ptr_array_new();
  g_autoptr(PnJob) job = pn_job_new(NULL);
  g_autoptr(PnCompiledRef) compiled = pn_compiled_new(net, NULL);
  g_autoptr(PnChainSource) source = compiled != NULL ? pn_chain_source_new(net, compiled, TRUE, job) : NULL;
  GPtrArray *files = list_files(source, file);
  g_ptr_array_remove_index(files, 0);
  return files;
}

gboolean pn_export_prism(const PnChainSource *source, GFile *file, PnJob *job, GError **error) {
  static const struct {
    PnSinkFunc func;
    const char *option;
  } parts[] = {{put_transitions, "trans"},
               {put_states, "states"},
               {put_labels, "labels"},
               {put_reward, "staterewards"}};
  const guint first_reward = G_N_ELEMENTS(parts) - 1;
  guint32 n = source->n_states;
  if (!pn_job_reserve(job, 3.0 * sizeof(guint32) * n, _("the file"), error))
    return FALSE;
  g_autofree guint32 *row_at = g_new(guint32, n), *number_of = g_new(guint32, n);
  g_autoptr(GPtrArray) files = list_files(source, file);
  g_autofree Model *models = g_new(Model, files->len);
  g_autofree PnSinkFile *sinks = g_new(PnSinkFile, files->len);
  g_autoptr(GString) command = g_string_new(source->continuous ? "prism -ctmc" : "prism -dtmc");
  for (guint i = 0; i < files->len; i++) {
    guint part = MIN(i, first_reward);
    models[i] = (Model){source, row_at, number_of, i - part};
    sinks[i] = (PnSinkFile){files->pdata[i], parts[part].func, &models[i], job};
    g_autofree char *base = g_file_get_basename(files->pdata[i]), *name = g_filename_display_name(base),
                    *quoted = g_shell_quote(name);
    g_string_append_printf(command, " -import%s %s", parts[part].option, quoted);
  }
  if (!sort_states(models, job, error) || !pn_sink_save_together(sinks, files->len, error))
    return FALSE;
  pn_job_note(job, _("The chain is in several files. Load them with: %s"), command->str);
  return TRUE;
}
