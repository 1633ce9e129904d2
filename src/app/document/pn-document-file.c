#include "app/document/pn-document-file.h"

#include "formats/pn-save.h"

void pn_contents_free(PnContents *contents) {
  pn_net_free(contents->net);
  g_free(contents->text);
  g_free(contents);
}

GBytes *pn_contents_to_bytes(const PnContents *contents) {
  return contents->text ? g_bytes_new(contents->text, strlen(contents->text))
                        : pn_save_bytes(contents->net, PN_NET_FORMAT_PENSTOCK, NULL, NULL);
}

char *pn_file_dup_stamp(GFile *file) {
  g_autoptr(GFileInfo) info =
      g_file_query_info(file, G_FILE_ATTRIBUTE_ETAG_VALUE "," G_FILE_ATTRIBUTE_STANDARD_SIZE,
                        G_FILE_QUERY_INFO_NONE, NULL, NULL);
  if (!info || !g_file_info_has_attribute(info, G_FILE_ATTRIBUTE_STANDARD_SIZE))
    return NULL;
  const char *tag = g_file_info_get_attribute_string(info, G_FILE_ATTRIBUTE_ETAG_VALUE);
  return g_strdup_printf("%s/%" G_GUINT64_FORMAT, tag ? tag : "",
                         g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_STANDARD_SIZE));
}

char *pn_file_dup_title(GFile *file) {
  g_autofree char *name = g_file_get_basename(file);
  return g_filename_display_name(name ? name : "");
}
