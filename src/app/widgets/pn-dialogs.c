#include "app/widgets/pn-dialogs.h"

#include "app/widgets/pn-widgets.h"
#include "base/pn-path.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  GtkWidget *parent; /* weak */
  PnAnswerFunc on_answer;
  gpointer data;
  GDestroyNotify destroy;
} Question;

static void question_free(gpointer data) {
  Question *question = data;
  if (question->destroy)
    question->destroy(question->data);
  g_clear_weak_pointer(&question->parent);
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
  Question *question = g_memdup2(&(Question){NULL, func, data, destroy}, sizeof(Question));
  g_set_weak_pointer(&question->parent, parent);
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

/* Choosing a file, which may take several dialogs. Reference-counted. */
typedef struct {
  GtkWidget *parent; /* weak */
  PnFileFunc on_file;
  gpointer data;
  GDestroyNotify destroy;
  char *title, *stem;
  PnFileType *types;
  const PnFileType *type; /* NULL until it is chosen */
  GFile *folder;
  GtkEditable *entry;
} Choice;

static GFile *last_folder;
static const char *last_endings;

static Choice *choice_new(GtkWidget *parent, PnFileFunc func, gpointer data, GDestroyNotify destroy) {
  Choice *choice = g_rc_box_new(Choice);
  *choice = (Choice){NULL, func, data, destroy};
  g_set_weak_pointer(&choice->parent, parent);
  return choice;
}

static void choice_clear(gpointer data) {
  Choice *choice = data;
  if (choice->destroy)
    choice->destroy(choice->data);
  g_clear_weak_pointer(&choice->parent);
  g_clear_object(&choice->folder);
  g_free(choice->title);
  g_free(choice->stem);
  g_free(choice->types);
}

static void choice_unref(gpointer choice) {
  g_rc_box_release_full(choice, choice_clear);
}

void pn_dialog_start_beside(GFile *file) {
  if (!file || !g_file_is_native(file))
    return;
  g_clear_object(&last_folder);
  last_folder = g_file_get_parent(file);
}

static char *add_ending(const char *stem, const PnFileType *type) {
  return g_strdup_printf("%s.%.*s", stem, (int)strcspn(type->endings, " "), type->endings);
}

static void on_named(GtkWidget *parent, guint answer, gpointer data) {
  const Choice *choice = data;
  if (answer == 0)
    return;
  g_autofree char *typed = g_strdelimit(g_strdup(gtk_editable_get_text(choice->entry)), "/", '-');
  g_autofree char *name =
      pn_path_has_ending(typed, choice->type->endings) ? g_strdup(typed) : add_ending(typed, choice->type);
  g_autoptr(GFile) file = g_file_get_child(choice->folder, name);
  pn_dialog_start_beside(file);
  choice->on_file(parent, file, choice->data);
}

static void on_name_changed(GtkEditable *entry, AdwMessageDialog *dialog) {
  adw_message_dialog_set_response_enabled(dialog, "1", *gtk_editable_get_text(entry) != '\0');
}

static void ask_for_name(Choice *choice) {
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", choice->stem, "activates-default", TRUE, NULL);
  g_autofree char *base = g_file_get_basename(choice->folder), *folder = g_filename_display_name(base);
  g_autofree char *body =
      g_strdup_printf(_("%s reads several files. They go into “%s”, and all begin with this name."),
                      choice->type->title, folder);
  choice->entry = GTK_EDITABLE(entry);
  pn_widget_set_label(entry, _("Name"));
  pn_dialog_ask(choice->parent, _("Name the Files"), body, entry,
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {_("_Export"), PN_ANSWER_SUGGESTED}, {NULL}},
                on_named, g_rc_box_acquire(choice), choice_unref);
  g_signal_connect_object(entry, "changed", G_CALLBACK(on_name_changed), find_window(entry),
                          G_CONNECT_DEFAULT);
  gtk_widget_grab_focus(entry);
}

static void choose_target(Choice *choice, const char *title);

/* A typed ending overrules the type. Without one the chooser comes back, for under a portal the program may
 * write to the chosen name only. */
static void check_ending(Choice *choice, GFile *file) {
  g_autofree char *base = g_file_get_basename(file);
  const PnFileType *type = choice->types;
  while (type->title && !pn_path_has_ending(base, type->endings))
    type++;
  if (type->title && !type->several) {
    choice->on_file(choice->parent, file, choice->data);
    return;
  }
  if (type->title)
    choice->type = type;
  g_free(choice->stem);
  choice->stem = g_filename_display_name(base);
  choose_target(choice, _("Confirm the Name with Its Ending"));
}

static void on_chosen(GtkFileChooser *chooser, int response, Choice *choice) {
  g_autoptr(GObject) owned = G_OBJECT(chooser);
  g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
  if (file && find_window(choice->parent)) {
    pn_dialog_start_beside(file);
    if (!choice->type) {
      choice->on_file(choice->parent, file, choice->data);
    } else if (choice->type->several) {
      choice->folder = g_object_ref(file);
      ask_for_name(choice);
    } else {
      check_ending(choice, file);
    }
  }
  choice_unref(choice);
}

static GtkFileChooser *chooser_new(Choice *choice, const char *title, GtkFileChooserAction action) {
  GtkFileChooser *chooser =
      GTK_FILE_CHOOSER(gtk_file_chooser_native_new(title, find_window(choice->parent), action, NULL, NULL));
  if (last_folder)
    gtk_file_chooser_set_current_folder(chooser, last_folder, NULL);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  if (action == GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER)
    gtk_file_chooser_native_set_accept_label(GTK_FILE_CHOOSER_NATIVE(chooser), _("_Select"));
  g_signal_connect(chooser, "response", G_CALLBACK(on_chosen), g_rc_box_acquire(choice));
  return chooser;
}

static void add_filter(GtkFileChooser *chooser, const PnFileType *type) {
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
  g_auto(GStrv) endings = g_strsplit(type->endings, " ", -1);
  gtk_file_filter_set_name(filter, type->title);
  for (char **ending = endings; *ending; ending++)
    gtk_file_filter_add_suffix(filter, *ending);
  if (!endings[0])
    gtk_file_filter_add_pattern(filter, "*");
  gtk_file_chooser_add_filter(chooser, filter);
}

void pn_dialog_open(GtkWidget *parent, const char *title, const PnFileType *types, PnFileFunc func,
                    gpointer data, GDestroyNotify destroy) {
  Choice *choice = choice_new(parent, func, data, destroy);
  GtkFileChooser *chooser = chooser_new(choice, title, GTK_FILE_CHOOSER_ACTION_OPEN);
  for (; types->title; types++)
    add_filter(chooser, types);
  add_filter(chooser, &(PnFileType){_("All Files"), ""});
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
  choice_unref(choice);
}

static void choose_target(Choice *choice, const char *title) {
  GtkFileChooser *chooser;
  if (choice->type->several) {
    chooser = chooser_new(choice, _("Choose a Folder for the Files"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER);
  } else {
    g_autofree char *name = add_ending(choice->stem, choice->type);
    chooser = chooser_new(choice, title, GTK_FILE_CHOOSER_ACTION_SAVE);
    add_filter(chooser, choice->type);
    gtk_file_chooser_set_current_name(chooser, name);
  }
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void on_type_row(GtkWidget *list, GtkListBoxRow *row, Choice *choice) {
  choice->type = &choice->types[gtk_list_box_row_get_index(row)];
  gtk_window_close(find_window(list));
}

static void on_type(GtkWidget *parent, guint answer, gpointer data) {
  Choice *choice = data;
  if (!choice->type)
    return;
  g_autofree char *stem = choice->stem;
  choice->stem = g_strconcat(stem, choice->type->tag, NULL);
  last_endings = choice->type->endings;
  choose_target(choice, choice->title);
}

/* A chooser does not tell when its type changes, so it could not keep the name's ending in step. */
static void ask_for_type(Choice *choice) {
  GtkWidget *list = pn_boxed_list_new(), *focus = NULL;
  pn_widget_set_label(list, _("Format"));
  gtk_widget_set_margin_top(list, 6);
  for (const PnFileType *type = choice->types; type->title; type++) {
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", type->title, "activatable", TRUE,
                                  "receives-default", TRUE, NULL);
    g_autofree char *ending = add_ending("", type);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                              g_object_new(GTK_TYPE_LABEL, "label", ending, "css-classes",
                                           (const char *[]){"dim-label", NULL}, NULL));
    gtk_list_box_append(GTK_LIST_BOX(list), row);
    if (!focus || g_strcmp0(type->endings, last_endings) == 0)
      focus = row;
  }
  g_signal_connect(list, "row-activated", G_CALLBACK(on_type_row), choice);
  pn_dialog_ask(choice->parent, _("Which Format?"), "", list,
                (PnAnswer[]){{_("_Cancel"), PN_ANSWER_PLAIN}, {NULL}}, on_type, g_rc_box_acquire(choice),
                choice_unref);
  gtk_widget_grab_focus(focus);
}

void pn_dialog_save(GtkWidget *parent, const char *title, const char *stem, const PnFileType *types,
                    PnFileFunc func, gpointer data, GDestroyNotify destroy) {
  Choice *choice = choice_new(parent, func, data, destroy);
  gsize n_types = 1;
  while (types[n_types].title)
    n_types++;
  choice->types = g_memdup2(types, (n_types + 1) * sizeof *types);
  choice->title = g_strdup(title);
  choice->stem = g_strdup(stem);
  if (n_types > 1) {
    ask_for_type(choice);
  } else {
    choice->type = choice->types;
    choose_target(choice, title);
  }
  choice_unref(choice);
}
