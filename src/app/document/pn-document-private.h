#pragma once

#include "app/document/pn-document-file.h"
#include "app/document/pn-history.h"

struct _PnDocument {
  GObject parent_instance;
  PnNet *net;
  PnHistory *history;
  PnStudy *study;
  gboolean study_is_exact; /* even its geometry is the net's */
  PnScope *scope;          /* made on demand */
  gboolean step_open, step_previewed, setting_parameter;

  PnAlgebra algebra;
  char *text, *saved_text;
  GCancellable *layout;

  GFile *origin;
  char *stamp, *title;
  guint number;
  gboolean saves_there, saving, has_saved_state;
  guint64 saved_state;

  gboolean modified, can_undo, can_redo;
};

/* Brings the properties up to date. */
void pn_document_update(PnDocument *self);
/* Emits "changed", and "revised" if the meaning changed. */
void pn_document_announce(PnDocument *self);
