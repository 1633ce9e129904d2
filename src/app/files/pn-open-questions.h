/* What a file leaves for the user to decide. */
#pragma once

#include "app/document/pn-document.h"
#include "app/widgets/pn-dialogs.h"

typedef void (*PnNetChosenFunc)(GtkWidget *parent, const char *name, gpointer data);

void pn_ask_for_net(GtkWidget *parent, const char *const *names, PnNetChosenFunc func, gpointer data,
                    GDestroyNotify destroy);
/* `refusal` names unknown data. `func` gets 1 if the file is to be opened regardless. */
void pn_ask_about_unknown(GtkWidget *parent, const char *refusal, PnAnswerFunc func, gpointer data,
                          GDestroyNotify destroy);
/* For the parameters that have none, if there are such. */
void pn_ask_for_values(GtkWidget *parent, PnDocument *document);
