#include "app/document/pn-document-private.h"
#include "formats/pn-save.h"

PnContents *pn_document_dup_contents(PnDocument *self) {
  PnContents *contents = g_new0(PnContents, 1);
  contents->net = self->text ? NULL : pn_net_copy(self->net);
  contents->text = g_strdup(self->text);
  /* Half a gesture is no state of the history. */
  contents->state = self->step_open ? G_MAXUINT64 : pn_history_get_state(self->history);
  return contents;
}

void pn_contents_free(PnContents *contents) {
  pn_net_free(contents->net);
  g_free(contents->text);
  g_free(contents);
}

GBytes *pn_contents_to_bytes(const PnContents *contents) {
  return contents->text ? g_bytes_new(contents->text, strlen(contents->text))
                        : pn_save_bytes(contents->net, PN_NET_FORMAT_PENSTOCK, NULL, NULL);
}

const char *pn_document_get_ending(PnDocument *self) {
  return !self->text ? "pnml" : self->algebra == PN_ALGEBRA_DTSIPBC ? "dtsi" : "stafp";
}

GFile *pn_document_get_file(PnDocument *self) {
  return self->saves_there ? self->origin : NULL;
}

GFile *pn_document_get_origin(PnDocument *self) {
  return self->origin;
}

const char *pn_document_get_stamp(PnDocument *self) {
  return self->stamp;
}

void pn_document_set_origin(PnDocument *self, GFile *origin, gboolean saves_there, const char *stamp) {
  g_autofree char *old_stamp = self->stamp;
  self->stamp = g_strdup(stamp);
  self->saves_there = saves_there;
  g_set_object(&self->origin, origin);
  pn_document_update(self);
  /* The folder may be new though the title is not. */
  g_object_notify(G_OBJECT(self), "title");
}

gboolean pn_document_get_modified(PnDocument *self) {
  return self->modified;
}

void pn_document_set_saved(PnDocument *self, const PnContents *contents) {
  self->has_saved_state = contents != NULL;
  self->saved_state = contents ? contents->state : 0;
  g_free(self->saved_text);
  self->saved_text = contents ? g_strdup(contents->text) : NULL;
  pn_document_update(self);
}

gboolean pn_document_get_saving(PnDocument *self) {
  return self->saving;
}

void pn_document_set_saving(PnDocument *self, gboolean saving) {
  self->saving = saving;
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
