#include "app/pn-dialogs.h"

#include "app/pn-widgets.h"
#include "base/pn-path.h"

#include <glib/gi18n.h>

typedef struct {
  GtkWidget *parent; /* weak */
  PnFileFunc on_file;
  PnAnswerFunc on_answer;
  gpointer data;
  GDestroyNotify destroy;
  GPtrArray *endings; /* of each file type */
  GFile *file;
} Question;

static Question *question_new(GtkWidget *parent, gpointer data, GDestroyNotify destroy) {
  Question *question = g_memdup2(&(Question){.data = data, .destroy = destroy}, sizeof(Question));
  g_set_weak_pointer(&question->parent, parent);
  return question;
}

static void question_free(gpointer data) {
  Question *question = data;
  if (question->destroy)
    question->destroy(question->data);
  g_clear_weak_pointer(&question->parent);
  g_clear_pointer(&question->endings, g_ptr_array_unref);
  g_clear_object(&question->file);
  g_free(question);
}

static GtkWindow *find_window(GtkWidget *widget) {
  return widget ? GTK_WINDOW(gtk_widget_get_root(widget)) : NULL;
}

static void on_response(AdwMessageDialog *dialog, const char *response, Question *question) {
  if (find_window(question->parent) && question->on_answer)
    question->on_answer(question->parent, (guint)g_ascii_strtoull(response, NULL, 10), question->data);
  g_object_set_data(G_OBJECT(dialog), "question", NULL);
  g_signal_handlers_disconnect_by_data(dialog, question);
}

void pn_dialog_ask(GtkWidget *parent, const char *heading, const char *body, GtkWidget *extra,
                   const PnAnswer *answers, PnAnswerFunc func, gpointer data, GDestroyNotify destroy) {
  static const AdwResponseAppearance looks[] = {ADW_RESPONSE_DEFAULT, ADW_RESPONSE_SUGGESTED,
                                                ADW_RESPONSE_DESTRUCTIVE};
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(find_window(parent), heading, body));
  adw_message_dialog_set_extra_child(dialog, extra);
  adw_message_dialog_set_close_response(dialog, "0");
  adw_message_dialog_set_default_response(dialog, "0");
  for (guint i = 0; answers[i].label; i++) {
    g_autofree char *response = g_strdup_printf("%u", i);
    adw_message_dialog_add_response(dialog, response, answers[i].label);
    adw_message_dialog_set_response_appearance(dialog, response, looks[answers[i].look]);
    if (answers[i].look == PN_ANSWER_SUGGESTED)
      adw_message_dialog_set_default_response(dialog, response);
  }
  Question *question = question_new(parent, data, destroy);
  question->on_answer = func;
  g_object_set_data_full(G_OBJECT(dialog), "question", question, question_free);
  g_signal_connect(dialog, "response", G_CALLBACK(on_response), question);
  gtk_window_present(GTK_WINDOW(dialog));
}

void pn_dialog_tell(GtkWidget *parent, const char *heading, const char *body) {
  pn_dialog_ask(parent, heading, body, NULL, (PnAnswer[]){{_("_Close"), PN_ANSWER_PLAIN}, {NULL}}, NULL, NULL,
                NULL);
}

void pn_dialog_list(GtkWidget *parent, const char *heading, const char *const *lines) {
  pn_dialog_ask(parent, heading, "", pn_bullets_new(lines),
                (PnAnswer[]){{_("_Close"), PN_ANSWER_PLAIN}, {NULL}}, NULL, NULL, NULL);
}

static gboolean shows_toasts(GtkWidget *widget, gconstpointer data) {
  return ADW_IS_TOAST_OVERLAY(widget);
}

void pn_toast_show(GtkWidget *parent, AdwToast *toast) {
  GtkWindow *window = find_window(parent);
  GtkWidget *overlay = window ? pn_widget_search(GTK_WIDGET(window), shows_toasts, NULL) : NULL;
  if (overlay)
    adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(overlay), g_object_ref(toast));
}

void pn_toast(GtkWidget *parent, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *markup = g_markup_escape_text(text, -1);
  g_autoptr(AdwToast) toast = adw_toast_new(markup);
  adw_toast_set_timeout(toast, 3);
  pn_toast_show(parent, toast);
}

static gboolean has_ending(const Question *question, const char *name) {
  for (guint i = 0; i < question->endings->len; i++)
    if (pn_path_has_ending(name, question->endings->pdata[i]))
      return TRUE;
  return FALSE;
}

static char *add_chosen_ending(GtkFileChooser *chooser, const Question *question, const char *name) {
  GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
  const char *endings =
      question->endings->pdata[filter ? GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(filter), "index")) : 0];
  return g_strdup_printf("%s.%.*s", name, (int)strcspn(endings, " "), endings);
}

static void on_replace(GtkWidget *parent, guint answer, gpointer data) {
  const Question *question = data;
  if (answer == 1)
    question->on_file(parent, question->file, question->data);
}

/* The chooser has asked about replacing only the name as it was typed. TRUE if the question lives on. */
static gboolean complete_name(GtkFileChooser *chooser, Question *question) {
  g_autofree char *uri = g_file_get_uri(question->file);
  if (has_ending(question, uri))
    return FALSE;
  g_autofree char *whole = add_chosen_ending(chooser, question, uri);
  g_object_unref(question->file);
  question->file = g_file_new_for_uri(whole);
  if (!g_file_query_exists(question->file, NULL))
    return FALSE;
  g_autofree char *name = g_file_get_parse_name(question->file);
  g_autofree char *body = g_strdup_printf(_("“%s” already exists."), name);
  pn_dialog_ask(question->parent, _("Replace File?"), body, NULL,
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("_Replace"), PN_ANSWER_DESTRUCTIVE}, {NULL}},
                on_replace, question, question_free);
  return TRUE;
}

static GFile *last_folder;

void pn_dialog_start_beside(GFile *file) {
  if (!file || !g_file_is_native(file))
    return;
  g_clear_object(&last_folder);
  last_folder = g_file_get_parent(file);
}

static void on_chosen(GtkFileChooser *chooser, int response, Question *question) {
  g_autoptr(GObject) owned = G_OBJECT(chooser);
  question->file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
  if (question->file && find_window(question->parent)) {
    pn_dialog_start_beside(question->file);
    if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE &&
        complete_name(chooser, question))
      return;
    question->on_file(question->parent, question->file, question->data);
  }
  question_free(question);
}

static GtkFileChooser *chooser_new(const char *title, GtkFileChooserAction action, const PnFileType *types,
                                   Question *question) {
  GtkFileChooser *chooser =
      GTK_FILE_CHOOSER(gtk_file_chooser_native_new(title, find_window(question->parent), action, NULL, NULL));
  question->endings = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; types[i].title; i++) {
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) endings = g_strsplit(types[i].endings, " ", -1);
    g_ptr_array_add(question->endings, g_strdup(types[i].endings));
    gtk_file_filter_set_name(filter, types[i].title);
    for (char **ending = endings; *ending; ending++)
      gtk_file_filter_add_suffix(filter, *ending);
    g_object_set_data(G_OBJECT(filter), "index", GUINT_TO_POINTER(i));
    gtk_file_chooser_add_filter(chooser, filter);
  }
  if (last_folder)
    gtk_file_chooser_set_current_folder(chooser, last_folder, NULL);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  g_signal_connect(chooser, "response", G_CALLBACK(on_chosen), question);
  return chooser;
}

void pn_dialog_open(GtkWidget *parent, const char *title, const PnFileType *types, PnFileFunc func,
                    gpointer data, GDestroyNotify destroy) {
  Question *question = question_new(parent, data, destroy);
  question->on_file = func;
  GtkFileChooser *chooser = chooser_new(title, GTK_FILE_CHOOSER_ACTION_OPEN, types, question);
  g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
  gtk_file_filter_set_name(all, _("All Files"));
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_chooser_add_filter(chooser, all);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void pn_dialog_save(GtkWidget *parent, const char *title, const char *stem, const PnFileType *types,
                    PnFileFunc func, gpointer data, GDestroyNotify destroy) {
  Question *question = question_new(parent, data, destroy);
  question->on_file = func;
  GtkFileChooser *chooser = chooser_new(title, GTK_FILE_CHOOSER_ACTION_SAVE, types, question);
  /* A chooser does not tell when its type changes, so an ending in the name would overrule the user's choice.
   */
  g_autofree char *name = types[1].title ? g_strdup(stem) : add_chosen_ending(chooser, question, stem);
  gtk_file_chooser_set_current_name(chooser, name);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
