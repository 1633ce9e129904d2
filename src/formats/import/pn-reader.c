#include "formats/import/pn-reader.h"

#include "base/pn-error.h"
#include "formats/text/pn-decode.h"
#include "formats/text/pn-file-limits.h"

#include <glib/gi18n.h>
#include <string.h>

char *pn_reader_input_dup_stem(const PnReaderInput *source) {
  char *stem = g_filename_display_basename(source->file_name), *dot = strrchr(stem, '.');
  if (dot != NULL && dot > stem)
    *dot = '\0';
  return stem;
}

gboolean pn_check_file_size(guint64 bytes, GError **error) {
  return bytes <= (guint64)PN_MAX_FILE_MIB << 20 ||
         pn_fail(error, PN_ERROR_INPUT, _("The file is larger than the limit of %d MiB."), PN_MAX_FILE_MIB);
}

/* In pieces, since a pipe or a device tells no size. */
GBytes *pn_read_contents(GFile *file, PnJob *job, GError **error) {
  const gsize piece = 1 << 16;
  GCancellable *cancellable = job != NULL ? pn_job_get_cancellable(job) : NULL;
  g_autoptr(GError) fault = NULL;
  g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, &fault);
  g_autoptr(GFileInfo) info =
      stream != NULL
          ? g_file_input_stream_query_info(stream, G_FILE_ATTRIBUTE_STANDARD_SIZE, cancellable, NULL)
          : NULL;
  if (info != NULL)
    pn_check_file_size(g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_STANDARD_SIZE), &fault);

  g_autoptr(GByteArray) contents = g_byte_array_new();
  for (gssize got = 1; fault == NULL && got > 0;) {
    guint size = contents->len;
    g_byte_array_set_size(contents, size + piece);
    got = g_input_stream_read(G_INPUT_STREAM(stream), contents->data + size, piece, cancellable, &fault);
    g_byte_array_set_size(contents, size + MAX(got, 0));
    if (fault == NULL)
      pn_check_file_size(contents->len, &fault);
  }
  if (fault == NULL)
    return g_byte_array_free_to_bytes(g_steal_pointer(&contents));
  if (!pn_job_check(job, error))
    return NULL;
  /* GIO's own words for these repeat the path. */
  return pn_fail_null(error, PN_ERROR_INPUT, "%s",
                      g_error_matches(fault, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ? _("There is no such file.")
                      : g_error_matches(fault, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY)
                          ? _("This is a folder, not a file.")
                          : fault->message);
}

char *pn_reader_input_read_companion(const PnReaderInput *source, const char *ending, PnJob *job) {
  g_autoptr(GFile) folder = source->file != NULL ? g_file_get_parent(source->file) : NULL;
  if (folder == NULL)
    return g_strdup(source->companion);
  g_autofree char *stem = g_file_get_basename(source->file), *upper = g_ascii_strup(ending, -1);
  if (strrchr(stem, '.') != NULL)
    *strrchr(stem, '.') = '\0';
  for (int i = 0; i < 2; i++) {
    g_autofree char *name = g_strconcat(stem, ".", i == 0 ? ending : upper, NULL);
    g_autoptr(GFile) file = g_file_get_child(folder, name);
    g_autoptr(GBytes) contents = pn_read_contents(file, job, NULL);
    if (contents != NULL)
      return pn_decode(contents, job, NULL);
  }
  return NULL;
}
