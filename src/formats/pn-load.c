#include "formats/pn-load.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"
#include "formats/import/pn-reader.h"
#include "formats/import/pn-unknown.h"
#include "formats/text/pn-decode.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_LISTED_NETS 60

/* The first that knows a file reads it. */
#define READERS(ROW)                                                                                         \
  ROW(pn_dtsipbc_reader)                                                                                     \
  ROW(pn_stafp0_reader)                                                                                      \
  ROW(pn_pipe_reader)                                                                                        \
  ROW(pn_pnml_reader)                                                                                        \
  ROW(pn_pnpro_reader)                                                                                       \
  ROW(pn_netdef_reader)

#define DECLARE(reader) extern const PnReader reader;
#define POINT_TO(reader) &(reader),
READERS(DECLARE)
static const PnReader *const readers[] = {READERS(POINT_TO) NULL};

void pn_loaded_free(PnLoaded *loaded) {
  if (loaded == NULL)
    return;
  g_strfreev(loaded->net_names);
  pn_net_free(loaded->net);
  pn_net_free(loaded->doubtful);
  g_clear_error(&loaded->fault);
  g_free(loaded->text);
  g_free(loaded);
}

void pn_loaded_ignore_unknown(PnLoaded *loaded, PnJob *job) {
  if (loaded->doubtful == NULL)
    return;
  g_clear_error(&loaded->fault);
  loaded->net = g_steal_pointer(&loaded->doubtful);
  pn_job_note(job, "%s", pn_net_get_doubt(loaded->net));
}

gboolean pn_load_get_kind(guint index, const char **title, const char **endings) {
  if (index + 1 >= G_N_ELEMENTS(readers))
    return FALSE;
  *title = _(readers[index]->title);
  *endings = readers[index]->endings;
  return TRUE;
}

const char *const *pn_load_get_endings(void) {
  static GStrv endings;
  if (g_once_init_enter(&endings)) {
    g_autoptr(GString) all = g_string_new(readers[0]->endings);
    for (guint i = 1; readers[i] != NULL; i++)
      g_string_append_printf(all, " %s", readers[i]->endings);
    g_once_init_leave(&endings, g_strsplit(all->str, " ", -1));
  }
  return (const char *const *)endings;
}

static GStrv name_nets(const PnReaderInput *source, const GPtrArray *nets) {
  GStrv names = g_new0(char *, nets->len + 1);
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < nets->len; i++) {
    const PnXml *net = g_ptr_array_index(nets, i);
    const char *given = pn_xml_get_label(net, "name");
    if (given == NULL)
      given = pn_xml_get(net, "name");
    if (given == NULL && nets->len > 1)
      given = pn_xml_get(net, "id");
    names[i] = given != NULL ? g_strdup(given) : pn_reader_input_dup_stem(source);
    while (g_hash_table_contains(taken, names[i])) {
      g_autofree char *repeated = names[i];
      names[i] = g_strdup_printf("%s (%u)", repeated, i + 1);
    }
    g_hash_table_add(taken, names[i]);
  }
  return names;
}

static char *list_nets(GStrv names) {
  GString *list = g_string_new(NULL);
  for (guint i = 0; names[i] != NULL && i <= MOST_LISTED_NETS; i++)
    g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", i < MOST_LISTED_NETS ? names[i] : "…");
  return g_string_free(list, FALSE);
}

/* By name, or else by id. */
static gboolean choose_net(const char *wish, GStrv names, const GPtrArray *nets, guint *chosen,
                           GError **error) {
  for (*chosen = 0; names[*chosen] != NULL; ++*chosen)
    if (wish == NULL || g_str_equal(names[*chosen], wish))
      return TRUE;
  for (*chosen = 0; *chosen < nets->len; ++*chosen)
    if (g_strcmp0(pn_xml_get(g_ptr_array_index(nets, *chosen), "id"), wish) == 0)
      return TRUE;
  g_autofree char *list = list_nets(names);
  return pn_fail(error, PN_ERROR_INPUT, _("There is no net “%s”. The file has: %s."), wish, list);
}

static void refuse_dialect(const PnReaderInput *source, GError **error) {
  g_autoptr(GString) kinds = g_string_new(NULL);
  for (guint i = 0; readers[i] != NULL; i++)
    g_string_append_printf(kinds, "%s%s (.%.*s)", i > 0 ? ", " : "", _(readers[i]->title),
                           (int)strcspn(readers[i]->endings, " "), readers[i]->endings);
  if (*pn_skip_spaces(source->text) == '\0')
    pn_fail(error, PN_ERROR_INPUT, _("The file is empty."));
  else if (source->root != NULL)
    pn_fail(error, PN_ERROR_INPUT, _("This is XML, but <%s> begins none of these: %s."), source->root->name,
            kinds->str);
  else
    pn_fail(error, PN_ERROR_INPUT,
            _("This is no PNML or other known file. These open, an algebra text only with its ending: %s."),
            kinds->str);
}

/* XML is parsed, into *tree, only once a reader wants it: an algebra's text may begin with < too. */
static const PnReader *find_reader(PnReaderInput *source, PnXmlTree **tree, PnJob *job, GError **error) {
  for (const PnReader *const *reader = readers; *reader != NULL; reader++) {
    if ((*reader)->root != NULL && *tree == NULL && *pn_skip_spaces(source->text) == '<') {
      if ((*tree = pn_xml_parse(source->text, job, error)) == NULL)
        return NULL;
      source->root = pn_xml_tree_get_root(*tree);
    }
    if (((*reader)->root == NULL || pn_xml_is(source->root, (*reader)->root)) &&
        ((*reader)->sniff == NULL || (*reader)->sniff(source)))
      return *reader;
  }
  refuse_dialect(source, error);
  return NULL;
}

static void read_net(const PnReader *reader, const PnReaderInput *source, const char *name, PnLoaded *loaded,
                     PnJob *job) {
  g_autoptr(PnImport) import = pn_import_new(job);
  pn_net_set_name(import->net, name);
  if (reader->read(import, source, &loaded->fault)) {
    if (reader->root != NULL)
      pn_unknown_judge_xml(import, source->root, reader->known);
    if (pn_job_check(job, &loaded->fault))
      loaded->net = pn_import_finish(import, &loaded->fault);
  }
  /* Last, so that it is offered only where the net then opens. */
  if (loaded->net != NULL && import->doubt != NULL) {
    loaded->doubtful = g_steal_pointer(&loaded->net);
    loaded->fault = g_steal_pointer(&import->doubt);
  }
  loaded->dialect = reader->dialect == PN_DIALECT_PNML && import->own ? PN_DIALECT_PENSTOCK : reader->dialect;
  loaded->imported = !import->own || import->reduced || loaded->net_names[1] != NULL;
}

static gboolean load_contents(PnReaderInput source, GBytes *contents, const char *net_name, PnLoaded *loaded,
                              PnJob *job, GError **error) {
  g_autofree char *text =
      pn_check_file_size(g_bytes_get_size(contents), error) ? pn_decode(contents, job, error) : NULL;
  g_autoptr(PnXmlTree) tree = NULL;
  source.text = text;
  const PnReader *reader = text != NULL ? find_reader(&source, &tree, job, error) : NULL;
  if (reader == NULL)
    return FALSE;

  g_autoptr(GPtrArray) nets = g_ptr_array_new();
  if (reader->list != NULL)
    reader->list(source.root, nets);
  else
    g_ptr_array_add(nets, (gpointer)source.root);
  if (nets->len == 0)
    return pn_fail(error, PN_ERROR_INPUT, _("The file holds no net."));
  guint chosen;
  loaded->net_names = name_nets(&source, nets);
  if (!choose_net(net_name, loaded->net_names, nets, &chosen, error))
    return FALSE;
  for (guint i = 0; i < nets->len; i++)
    pn_xml_set_state(nets->pdata[i], i == chosen ? PN_XML_READ : PN_XML_SKIPPED);
  source.net = nets->pdata[chosen];
  read_net(reader, &source, loaded->net_names[chosen], loaded, job);
  if (reader->keeps_text)
    loaded->text = g_steal_pointer(&text);
  return TRUE;
}

static void name_file(const PnReaderInput *source, GError **error) {
  g_autofree char *name = g_filename_display_name(source->file_name);
  if (!g_error_matches(*error, PN_ERROR, PN_ERROR_CANCELLED))
    g_prefix_error(error, "%s: ", name);
}

/* Reads the source's file unless `contents` are given. */
static PnLoaded *load(const PnReaderInput *source, GBytes *contents, const char *net_name, PnJob *job,
                      GError **error) {
  g_autoptr(PnLoaded) loaded = g_new0(PnLoaded, 1);
  GError *fault = NULL;
  g_autoptr(GBytes) bytes =
      contents != NULL ? g_bytes_ref(contents) : pn_read_contents(source->file, job, &fault);
  if (bytes != NULL && load_contents(*source, bytes, net_name, loaded, job, &fault) &&
      loaded->fault != NULL) {
    gboolean offers_more = loaded->text != NULL || loaded->doubtful != NULL || loaded->net_names[1] != NULL;
    if (offers_more && loaded->fault->code != PN_ERROR_CANCELLED)
      name_file(source, &loaded->fault);
    else
      fault = g_steal_pointer(&loaded->fault);
  }
  if (fault == NULL)
    return g_steal_pointer(&loaded);
  name_file(source, &fault);
  g_propagate_error(error, fault);
  return NULL;
}

PnLoaded *pn_load_bytes(GBytes *contents, const char *file_name, const char *net_name, PnJob *job,
                        GError **error) {
  return load(&(PnReaderInput){file_name}, contents, net_name, job, error);
}

PnLoaded *pn_load_file(GFile *file, const char *net_name, PnJob *job, GError **error) {
  g_autofree char *name = g_file_get_basename(file);
  return load(&(PnReaderInput){name != NULL ? name : "", file}, NULL, net_name, job, error);
}

PnNet *pn_load_path(const char *path, const char *net_name, PnJob *job, GError **error) {
  return pn_load_path_full(path, net_name, FALSE, job, error);
}

PnNet *pn_load_path_full(const char *path, const char *net_name, gboolean ignore_unknown, PnJob *job,
                         GError **error) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(PnLoaded) loaded = load(&(PnReaderInput){path, file}, NULL, net_name, job, error);
  if (loaded == NULL)
    return NULL;
  if (ignore_unknown)
    pn_loaded_ignore_unknown(loaded, job);
  if (loaded->doubtful != NULL) {
    g_autoptr(GError) doubt = g_steal_pointer(&loaded->fault);
    pn_fail(&loaded->fault, PN_ERROR_INPUT, _("%s --ignore-unknown opens the file without it."),
            doubt->message);
  }
  if (net_name == NULL && loaded->net_names[1] != NULL) {
    g_autofree char *list = list_nets(loaded->net_names + 1);
    g_autofree char *remark =
        g_strdup_printf(_("The first net of the file, “%s”, was taken. Choose another with --net: %s."),
                        loaded->net_names[0], list);
    if (loaded->fault != NULL)
      return pn_fail_null(error, loaded->fault->code, "%s %s", loaded->fault->message, remark);
    pn_job_note(job, "%s", remark);
  }
  if (loaded->fault != NULL)
    g_propagate_error(error, g_steal_pointer(&loaded->fault));
  return g_steal_pointer(&loaded->net);
}
