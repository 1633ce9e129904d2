#include "formats/pn-load.h"

#include "base/pn-error.h"
#include "formats/pn-decode.h"
#include "formats/pn-file-limits.h"
#include "formats/pn-readers.h"
#include "model/pn-name.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_BYTES ((gsize)PN_MAX_FILE_MIB << 20)
#define MOST_LISTED_NETS 60

typedef struct {
  const char *file_name; /* as given */
  GFile *file;           /* or NULL */
  const char *net_name;
  PnJob *job;
} Source;

void pn_loaded_free(PnLoaded *loaded) {
  if (loaded == NULL)
    return;
  g_strfreev(loaded->net_names);
  pn_net_free(loaded->net);
  g_clear_error(&loaded->fault);
  g_free(loaded->text);
  g_free(loaded);
}

const char *const *pn_load_get_endings(void) {
  static const char *const endings[] = {"pnml", "xml", "pnpro", "net", "dtsi", "stafp", NULL};
  return endings;
}

static char *dup_stem(const char *file_name) {
  char *stem = g_filename_display_basename(file_name), *dot = strrchr(stem, '.');
  if (dot != NULL && dot > stem)
    *dot = '\0';
  return stem;
}

static gboolean refuse_size(GError **error) {
  return pn_fail(error, PN_ERROR_INPUT, _("The file is larger than the limit of %d MiB."), PN_MAX_FILE_MIB);
}

/* In pieces, since a pipe or a device tells no size. */
static GBytes *read_contents(GFile *file, PnJob *job, GError **error) {
  const gsize piece = 1 << 16;
  GCancellable *cancellable = job != NULL ? pn_job_get_cancellable(job) : NULL;
  g_autoptr(GError) fault = NULL;
  g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, &fault);
  g_autoptr(GFileInfo) info =
      stream != NULL
          ? g_file_input_stream_query_info(stream, G_FILE_ATTRIBUTE_STANDARD_SIZE, cancellable, NULL)
          : NULL;
  if (info != NULL && g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_STANDARD_SIZE) > MOST_BYTES)
    refuse_size(&fault);

  g_autoptr(GByteArray) contents = g_byte_array_new();
  for (gssize got = 1; fault == NULL && got > 0;) {
    guint size = contents->len;
    g_byte_array_set_size(contents, size + piece);
    got = g_input_stream_read(G_INPUT_STREAM(stream), contents->data + size, piece, cancellable, &fault);
    g_byte_array_set_size(contents, size + MAX(got, 0));
    if (contents->len > MOST_BYTES)
      refuse_size(&fault);
  }
  if (fault == NULL)
    return g_byte_array_free_to_bytes(g_steal_pointer(&contents));
  if (!pn_job_check(job, error))
    return NULL;
  /* GIO's own words for these repeat the path. */
  pn_fail(error, PN_ERROR_INPUT, "%s",
          g_error_matches(fault, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)      ? _("There is no such file.")
          : g_error_matches(fault, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY) ? _("This is a folder, not a file.")
                                                                        : fault->message);
  return NULL;
}

static GStrv name_nets(const Source *source, const GPtrArray *nets) {
  GStrv names = g_new0(char *, nets->len + 1);
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < nets->len; i++) {
    const PnXml *net = g_ptr_array_index(nets, i);
    const char *given = pn_xml_is(net, "gspn") ? pn_xml_get(net, "name") : pn_xml_get_label(net, "name");
    if (given == NULL && nets->len > 1)
      given = pn_xml_get(net, "id");
    names[i] = given != NULL ? g_strdup(given) : dup_stem(source->file_name);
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

/* By name, or else by id. `nets` may be NULL. */
static gboolean choose_net(const Source *source, GStrv names, const GPtrArray *nets, guint *chosen,
                           GError **error) {
  for (*chosen = 0; names[*chosen] != NULL; ++*chosen)
    if (source->net_name == NULL || g_str_equal(names[*chosen], source->net_name))
      return TRUE;
  for (*chosen = 0; nets != NULL && *chosen < nets->len; ++*chosen)
    if (g_strcmp0(pn_xml_get(g_ptr_array_index(nets, *chosen), "id"), source->net_name) == 0)
      return TRUE;
  g_autofree char *list = list_nets(names);
  return pn_fail(error, PN_ERROR_INPUT, _("There is no net “%s”. The file has: %s."), source->net_name, list);
}

static PnDialect tell_dialect(const PnXml *net) {
  if (pn_xml_is(net, "gspn"))
    return PN_DIALECT_PNPRO;
  if (pn_pnml_is_ours(net))
    return PN_DIALECT_PENSTOCK;
  return pn_pipe_recognise(net) ? PN_DIALECT_PIPE : PN_DIALECT_PNML;
}

static gboolean load_xml(const Source *source, const char *text, PnLoaded *loaded, GError **error) {
  g_autoptr(PnXmlTree) tree = pn_xml_parse(text, source->job, error);
  g_autoptr(PnImport) import = pn_import_new(source->job);
  if (tree == NULL || !pn_pnml_check_version(import, pn_xml_tree_get_root(tree), error))
    return FALSE;
  const PnXml *root = pn_xml_tree_get_root(tree);
  gboolean is_project = pn_xml_is(root, "project");
  if (!is_project && !pn_xml_is(root, "pnml"))
    return pn_fail(error, PN_ERROR_INPUT, _("This is XML, but <%s> is neither PNML nor a GreatSPN project."),
                   root->name);
  g_autoptr(GPtrArray) nets = g_ptr_array_new();
  for (const PnXml *xml = root->children; xml != NULL; xml = xml->next)
    if (pn_xml_is(xml, is_project ? "gspn" : "net"))
      g_ptr_array_add(nets, (gpointer)xml);
  if (nets->len == 0)
    return pn_fail(error, PN_ERROR_INPUT, _("The file holds no net."));

  guint chosen;
  loaded->net_names = name_nets(source, nets);
  if (!choose_net(source, loaded->net_names, nets, &chosen, error))
    return FALSE;
  const PnXml *net = g_ptr_array_index(nets, chosen);
  pn_net_set_name(import->net, loaded->net_names[chosen]);
  loaded->dialect = tell_dialect(net);
  if (is_project && pn_xml_child(root, "measures") != NULL)
    pn_import_drop(import, _("measures"));
  if (loaded->dialect == PN_DIALECT_PNPRO  ? pn_pnpro_read(import, net, &loaded->fault)
      : loaded->dialect == PN_DIALECT_PIPE ? pn_pipe_read(import, net, &loaded->fault)
                                           : pn_pnml_read(import, net, &loaded->fault))
    loaded->net = pn_import_finish(import, &loaded->fault);
  loaded->imported = !import->own || import->reduced || nets->len > 1;
  return TRUE;
}

/* For the dialects that hold one net, which is called after the file. */
static gboolean name_only_net(const Source *source, PnLoaded *loaded, GError **error) {
  guint chosen;
  loaded->net_names = g_new0(char *, 2);
  loaded->net_names[0] = dup_stem(source->file_name);
  if (loaded->net != NULL)
    pn_net_set_name(loaded->net, loaded->net_names[0]);
  return choose_net(source, loaded->net_names, NULL, &chosen, error);
}

/* The text of the file beside this one that has the other ending, in either case; NULL if there is none. */
static char *read_companion(const Source *source, const char *ending) {
  g_autoptr(GFile) folder = source->file != NULL ? g_file_get_parent(source->file) : NULL;
  if (folder == NULL)
    return NULL;
  g_autofree char *stem = g_file_get_basename(source->file), *upper = g_ascii_strup(ending, -1);
  if (strrchr(stem, '.') != NULL)
    *strrchr(stem, '.') = '\0';
  for (int i = 0; i < 2; i++) {
    g_autofree char *name = g_strconcat(stem, ".", i == 0 ? ending : upper, NULL);
    g_autoptr(GFile) file = g_file_get_child(folder, name);
    g_autoptr(GBytes) contents = read_contents(file, source->job, NULL);
    if (contents != NULL)
      return pn_decode(contents, source->job, NULL);
  }
  return NULL;
}

static gboolean load_netdef(const Source *source, const char *text, PnLoaded *loaded, GError **error) {
  gboolean is_net = g_str_has_prefix(pn_skip_spaces(text), "|0|");
  g_autofree char *companion = read_companion(source, is_net ? "def" : "net");
  if (!is_net && (companion == NULL || !g_str_has_prefix(pn_skip_spaces(companion), "|0|")))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("This looks like a GreatSPN .def file, but its .net file is missing."));
  g_autoptr(PnImport) import = pn_import_new(source->job);
  loaded->dialect = PN_DIALECT_NET_DEF;
  loaded->imported = TRUE;
  if (pn_netdef_read(import, is_net ? text : companion, is_net ? companion : text, &loaded->fault))
    loaded->net = pn_import_finish(import, &loaded->fault);
  /* The lines that a message gives are those of the .net file. */
  if (!is_net && g_error_matches(loaded->fault, PN_ERROR, PN_ERROR_INPUT)) {
    g_autofree char *stem = dup_stem(source->file_name);
    g_prefix_error(&loaded->fault, "%s.net: ", stem);
  }
  return name_only_net(source, loaded, error);
}

/* Takes the text. */
static gboolean load_algebra(const Source *source, char *text, PnAlgebra algebra, PnLoaded *loaded,
                             GError **error) {
  loaded->dialect = algebra == PN_ALGEBRA_DTSIPBC ? PN_DIALECT_DTSIPBC : PN_DIALECT_STAFP0;
  loaded->text = text;
  loaded->net = pn_algebra_compile(text, algebra, NULL, NULL, source->job, &loaded->fault);
  return name_only_net(source, loaded, error);
}

static gboolean load_contents(const Source *source, GBytes *contents, PnLoaded *loaded, GError **error) {
  if (g_bytes_get_size(contents) > MOST_BYTES)
    return refuse_size(error);
  g_autofree char *text = pn_decode(contents, source->job, error);
  if (text == NULL)
    return FALSE;
  const char *start = pn_skip_spaces(text);
  PnAlgebra algebra;
  if (pn_algebra_from_path(source->file_name, &algebra) && !g_str_has_prefix(start, "<?xml") &&
      !g_str_has_prefix(start, "<pnml") && !g_str_has_prefix(start, "<project"))
    return load_algebra(source, g_steal_pointer(&text), algebra, loaded, error);
  if (*start == '<')
    return load_xml(source, text, loaded, error);
  if (*start == '|')
    return load_netdef(source, text, loaded, error);
  if (*start == '\0')
    return pn_fail(error, PN_ERROR_INPUT, _("The file is empty."));
  return pn_fail(
      error, PN_ERROR_INPUT,
      _("This is no PNML, PIPE or GreatSPN file. The name of an algebra text must end in .dtsi or .stafp."));
}

static void name_file(const Source *source, GError **error) {
  g_autofree char *name = g_filename_display_name(source->file_name);
  if (!g_error_matches(*error, PN_ERROR, PN_ERROR_CANCELLED))
    g_prefix_error(error, "%s: ", name);
}

/* Reads the source's file unless `contents` are given. */
static PnLoaded *load(const Source *source, GBytes *contents, GError **error) {
  g_autoptr(PnLoaded) loaded = g_new0(PnLoaded, 1);
  GError *fault = NULL;
  g_autoptr(GBytes) bytes =
      contents != NULL ? g_bytes_ref(contents) : read_contents(source->file, source->job, &fault);
  if (bytes != NULL && load_contents(source, bytes, loaded, &fault) && loaded->fault != NULL) {
    gboolean offers_more = loaded->text != NULL || loaded->net_names[1] != NULL;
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
  return load(&(Source){file_name, NULL, net_name, job}, contents, error);
}

PnLoaded *pn_load_file(GFile *file, const char *net_name, PnJob *job, GError **error) {
  g_autofree char *name = g_file_get_basename(file);
  return load(&(Source){name != NULL ? name : "", file, net_name, job}, NULL, error);
}

PnNet *pn_load_path(const char *path, const char *net_name, PnJob *job, GError **error) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(PnLoaded) loaded = load(&(Source){path, file, net_name, job}, NULL, error);
  if (loaded == NULL)
    return NULL;
  if (net_name == NULL && loaded->net_names[1] != NULL) {
    g_autofree char *list = list_nets(loaded->net_names + 1);
    g_autofree char *remark =
        g_strdup_printf(_("The first net of the file, “%s”, was taken. Choose another with --net: %s."),
                        loaded->net_names[0], list);
    if (loaded->fault != NULL) {
      pn_fail(error, loaded->fault->code, "%s %s", loaded->fault->message, remark);
      return NULL;
    }
    pn_job_note(job, "%s", remark);
  }
  if (loaded->fault != NULL)
    g_propagate_error(error, g_steal_pointer(&loaded->fault));
  return g_steal_pointer(&loaded->net);
}
