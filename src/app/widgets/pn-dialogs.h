/* Every dialog, so that one file knows the toolkit's. `parent` is any widget in the window. Texts are plain,
 * never markup. A callback runs only if the user chose something and `parent` still exists. */
#pragma once

#include <adwaita.h>

/* An array of these ends with an empty one. */
typedef struct {
  const char *title;   /* translated */
  const char *endings; /* separated by spaces: "tex tikz" */
  const char *tag;     /* added to the name that is offered, or NULL */
  gboolean several;    /* other files go beside it, so the user chooses a folder and then a name */
} PnFileType;

typedef void (*PnFileFunc)(GtkWidget *parent, GFile *file, gpointer data);

/* `destroy`, if given, frees `data` in any case. */
void pn_dialog_open(GtkWidget *parent, const char *title, const PnFileType *types, PnFileFunc func,
                    gpointer data, GDestroyNotify destroy);
/* The file has one of the endings, and is the very one that the user chose and agreed to replace. But for a
 * type with `several`, `func` must ask before it replaces any. The strings in `types` are not copied. */
void pn_dialog_save(GtkWidget *parent, const char *title, const char *stem, const PnFileType *types,
                    PnFileFunc func, gpointer data, GDestroyNotify destroy);
/* The next file dialog starts in the folder of this file, if that is one on disk. It may be NULL. */
void pn_dialog_start_beside(GFile *file);

typedef enum {
  PN_ANSWER_PLAIN,
  PN_ANSWER_SUGGESTED,
  PN_ANSWER_DESTRUCTIVE,
} PnAnswerLook;

/* An array of these ends with an empty one. Escape gives the first. */
typedef struct {
  const char *label; /* translated, with a mnemonic */
  PnAnswerLook look;
} PnAnswer;

typedef void (*PnAnswerFunc)(GtkWidget *parent, guint answer, gpointer data);

/* `extra` is a widget to show below the body, or NULL. It lives until `func` has returned. */
void pn_dialog_ask(GtkWidget *parent, const char *heading, const char *body, GtkWidget *extra,
                   const PnAnswer *answers, PnAnswerFunc func, gpointer data, GDestroyNotify destroy);
void pn_dialog_tell(GtkWidget *parent, const char *heading, const char *body);
void pn_dialog_list(GtkWidget *parent, const char *heading, const char *const *lines);

void pn_toast(GtkWidget *parent, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* One that the caller made, and may go on to change. */
void pn_toast_show(GtkWidget *parent, AdwToast *toast);
