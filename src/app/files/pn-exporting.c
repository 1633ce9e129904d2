#include "app/files/pn-exporting.h"

#include "analysis/export/pn-export.h"
#include "app/document/pn-document-file.h"
#include "app/document/pn-workspace.h"
#include "app/fields/pn-field-entry.h"
#include "app/widgets/pn-dialogs.h"
#include "app/widgets/pn-widgets.h"
#include "app/workers/pn-task.h"
#include "base/pn-error.h"
#include "formats/pn-save.h"
#include "render/net/pn-net-export.h"

#include <glib/gi18n.h>

typedef enum {
  DRAWING,
  NET,
  STATES
} Subject;

typedef struct {
  Subject subject;
  PnNet *net;
  PnStudy *study;
  GFile *file; /* NULL for the clipboard */
  GdkTexture *texture;
} Export;

static void export_clear(gpointer data) {
  Export *export = data;
  pn_net_free(export->net);
  pn_study_unref(export->study);
  g_clear_object(&export->file);
  g_clear_object(&export->texture);
}

static void export_unref(gpointer export) {
  g_rc_box_release_full(export, export_clear);
}

static gboolean write_states(const Export *export, const char *name, PnJob *job, GError **error) {
  PnChainFormat format;
  return pn_chain_format_from_path(name, &format)
             ? pn_export_chain(export->study, PN_CHAIN_TIME, format, export->file, job, error)
             : pn_export_graph(export->study, PN_VIEW_RAW, export->file, job, error);
}

static GBytes *make_bytes(const Export *export, const char *name, PnJob *job, GError **error) {
  PnDrawingFormat drawing = PN_DRAWING_PNG;
  PnNetFormat format = PN_NET_FORMAT_PNML;
  pn_drawing_format_from_path(name, &drawing);
  pn_net_format_from_path(name, &format);
  return export->subject == DRAWING
             ? pn_net_export_drawing(export->net, drawing, job, error)
             : pn_save_bytes(export->net, format == PN_NET_FORMAT_PNPRO ? format : PN_NET_FORMAT_PNML, job,
                             error);
}

static gboolean run(gpointer data, PnJob *job, GError **error) {
  Export *export = data;
  if (pn_net_get_fault(export->net))
    return pn_fail(error, PN_ERROR_INPUT, "%s", pn_net_get_fault(export->net));
  g_autofree char *name = export->file ? pn_file_dup_title(export->file) : g_strdup("");
  if (export->subject == STATES)
    return write_states(export, name, job, error);
  g_autoptr(GBytes) bytes = make_bytes(export, name, job, error);
  if (!bytes || !pn_job_check(job, error))
    return FALSE;
  if (export->file)
    return pn_save_contents(export->file, bytes, error);
  export->texture = gdk_texture_new_from_bytes(bytes, error);
  return export->texture != NULL;
}

static void on_done(GtkWidget *canvas, gpointer data, const char *const *notes, const GError *error) {
  const Export *export = data;
  g_autofree char *name = export->file ? pn_file_dup_title(export->file) : NULL;
  g_autofree char *outcome =
      name ? g_strdup_printf(_("Exported “%s”"), name) : g_strdup(_("Copied to the clipboard"));
  if (export->texture)
    gdk_clipboard_set_texture(gtk_widget_get_clipboard(canvas), export->texture);
  if (error)
    pn_dialog_tell(canvas, _("Could Not Export"), error->message);
  else if (notes && notes[0])
    pn_dialog_list(canvas, outcome, notes);
  else
    pn_toast(canvas, "%s", outcome);
}

static void start(GtkWidget *canvas, guint answer, gpointer data) {
  Export *export = data;
  if (answer == 1)
    pn_task_run(canvas, _("Exporting"), run, on_done, g_rc_box_acquire(export), export_unref);
}

/* The chooser has asked about a single file. For several, it knew only the folder. */
static void confirm(GtkWidget *canvas, Export *export) {
  g_autoptr(GPtrArray) files = pn_export_list_companions(export->net, export->file);
  g_autoptr(GPtrArray) taken = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  g_ptr_array_set_free_func(files, g_object_unref);
  g_ptr_array_insert(files, 0, g_object_ref(export->file));
  for (guint i = 0; i < files->len; i++) {
    /* Other tools' formats hold less than the net does. */
    if (pn_workspace_find(files->pdata[i])) {
      pn_dialog_tell(canvas, _("Could Not Export"), _("That file is open in a tab. Choose another name."));
      return;
    }
    if (files->len > 1 && g_file_query_exists(files->pdata[i], NULL))
      g_ptr_array_add(taken, pn_file_dup_title(files->pdata[i]));
  }
  if (taken->len == 0)
    start(canvas, 1, export);
  else
    pn_dialog_ask(
        canvas, _("Replace Files?"), _("The folder already holds:"),
        pn_bullets_new((const char *const *)taken->pdata),
        (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("_Replace"), PN_ANSWER_DESTRUCTIVE}, {NULL}}, start,
        g_rc_box_acquire(export), export_unref);
}

static void on_file_chosen(GtkWidget *canvas, GFile *file, gpointer subject) {
  PnDocument *document = pn_canvas_get_document(PN_CANVAS(canvas));
  Export *export = g_rc_box_new(Export);
  *export = (Export){GPOINTER_TO_INT(subject), pn_net_copy(pn_document_get_net(document)),
                     pn_study_ref(pn_document_get_study(document))};
  if (g_set_object(&export->file, file))
    confirm(canvas, export);
  else
    start(canvas, 1, export);
  export_unref(export);
}

static void ask(PnCanvas *canvas, Subject subject, const PnFileType *types) {
  pn_fields_commit(GTK_WIDGET(canvas));
  g_autofree char *stem = pn_document_dup_stem(pn_canvas_get_document(canvas));
  pn_dialog_save(GTK_WIDGET(canvas), _("Export"), stem, types, on_file_chosen, GINT_TO_POINTER(subject),
                 NULL);
}

void pn_export_drawing(PnCanvas *canvas) {
  ask(canvas, DRAWING,
      (PnFileType[]){{"SVG", "svg"},
                     {"PDF", "pdf"},
                     {"PNG", "png"},
                     {"TikZ", "tex tikz"},
                     {"Graphviz DOT", "dot gv"},
                     {NULL}});
}

void pn_export_net(PnCanvas *canvas) {
  ask(canvas, NET, (PnFileType[]){{"GreatSPN", "pnpro"}, {"ISO PNML", "pnml", .tag = "-iso"}, {NULL}});
}

void pn_export_states(PnCanvas *canvas) {
  ask(canvas, STATES,
      (PnFileType[]){{"Matrix Market", "mtx"},
                     {"PRISM", "tra", .several = TRUE},
                     {"Storm", "drn"},
                     {"Graphviz DOT", "dot gv"},
                     {NULL}});
}

void pn_copy_drawing(PnCanvas *canvas) {
  on_file_chosen(GTK_WIDGET(canvas), NULL, GINT_TO_POINTER(DRAWING));
}
