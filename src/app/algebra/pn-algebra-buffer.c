#include "app/algebra/pn-algebra-buffer.h"

#include "algebra/pn-algebra-edit.h"

#include <adwaita.h>

/* Tags are slow in great numbers, and nobody reads that far. */
#define MOST_HIGHLIGHTED_CHARACTERS 30000
#define LONGEST_HIGHLIGHTED_LINE 3000
#define MOST_READY_MARKS 1000

struct _PnAlgebraBuffer {
  GtkTextBuffer parent_instance;
  PnAlgebra algebra;
  char *text; /* NULL until asked for */
  GtkTextTag *spans[PN_N_HIGHLIGHT_KINDS];
  GtkTextTag *fault, *ready, *can_fire;
};

G_DEFINE_FINAL_TYPE(PnAlgebraBuffer, pn_algebra_buffer, GTK_TYPE_TEXT_BUFFER)

static void on_theme_changed(PnAlgebraBuffer *self) {
  static const char *const colours[PN_N_HIGHLIGHT_KINDS][2] = {
      [PN_HIGHLIGHT_COMMENT] = {"#6b6a70", "#a3a2a0"},  [PN_HIGHLIGHT_KEYWORD] = {"#813d9c", "#dc8add"},
      [PN_HIGHLIGHT_ACTION] = {"#1a5fb4", "#99c1f1"},   [PN_HIGHLIGHT_NUMBER] = {"#a33b00", "#ffbe6f"},
      [PN_HIGHLIGHT_OPERATOR] = {"#813d9c", "#dc8add"},
  };
  gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  for (PnHighlightKind kind = 0; kind < PN_N_HIGHLIGHT_KINDS; kind++)
    g_object_set(self->spans[kind], "foreground", colours[kind][dark], NULL);
  GdkRGBA red;
  gdk_rgba_parse(&red, dark ? "#ff7b63" : "#c01c28");
  g_object_set(self->fault, "underline-rgba", &red, "background", dark ? "#5a2a2a" : "#fbe0e0", NULL);
  g_object_set(self->can_fire, "background", dark ? "#1f4a33" : "#d3f5e0", NULL);
}

/* Turns ascending byte offsets of a text into character offsets of the buffer. Iterators are made afresh from
 * those: in GTK 4.8 one that has outlived a change of tags miscounts its line. */
typedef struct {
  const char *text;
  guint bytes;
  int characters;
} Cursor;

static GtkTextIter advance(PnAlgebraBuffer *self, Cursor *cursor, guint bytes) {
  cursor->characters += (int)g_utf8_strlen(cursor->text + cursor->bytes, bytes - cursor->bytes);
  cursor->bytes = bytes;
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_offset(GTK_TEXT_BUFFER(self), &iter, cursor->characters);
  return iter;
}

static void apply(PnAlgebraBuffer *self, GtkTextTag *tag, Cursor *cursor, PnTextRange range) {
  GtkTextIter start = advance(self, cursor, range.start), end = advance(self, cursor, range.end);
  gtk_text_buffer_apply_tag(GTK_TEXT_BUFFER(self), tag, &start, &end);
}

/* Returns its length in characters. */
static int highlight_line(PnAlgebraBuffer *self, int number) {
  GtkTextIter start, end;
  gtk_text_buffer_get_iter_at_line(GTK_TEXT_BUFFER(self), &start, number);
  gtk_text_buffer_get_iter_at_line(GTK_TEXT_BUFFER(self), &end, number + 1);
  int offset = gtk_text_iter_get_offset(&start), length = gtk_text_iter_get_offset(&end) - offset;
  g_autofree char *line =
      length <= LONGEST_HIGHLIGHTED_LINE ? gtk_text_iter_get_slice(&start, &end) : g_strdup("");
  for (PnHighlightKind kind = 0; kind < PN_N_HIGHLIGHT_KINDS; kind++)
    gtk_text_buffer_remove_tag(GTK_TEXT_BUFFER(self), self->spans[kind], &start, &end);
  g_autoptr(GArray) spans = pn_algebra_highlight(line, self->algebra);
  Cursor cursor = {line, 0, offset};
  for (guint i = 0; i < spans->len; i++) {
    PnHighlight span = g_array_index(spans, PnHighlight, i);
    apply(self, self->spans[span.kind], &cursor, span.range);
  }
  return length;
}

static void highlight(PnAlgebraBuffer *self, int first_line, int last_line) {
  for (int line = first_line, done = 0; line <= last_line && done < MOST_HIGHLIGHTED_CHARACTERS; line++)
    done += highlight_line(self, line);
}

static void pn_algebra_buffer_insert_text(GtkTextBuffer *buffer, GtkTextIter *at, const char *text,
                                          int length) {
  int first = gtk_text_iter_get_line(at);
  GTK_TEXT_BUFFER_CLASS(pn_algebra_buffer_parent_class)->insert_text(buffer, at, text, length);
  highlight(PN_ALGEBRA_BUFFER(buffer), first, gtk_text_iter_get_line(at));
}

static void pn_algebra_buffer_delete_range(GtkTextBuffer *buffer, GtkTextIter *start, GtkTextIter *end) {
  GTK_TEXT_BUFFER_CLASS(pn_algebra_buffer_parent_class)->delete_range(buffer, start, end);
  highlight(PN_ALGEBRA_BUFFER(buffer), gtk_text_iter_get_line(start), gtk_text_iter_get_line(start));
}

/* Connected first, so that no other handler reads the old text. */
static void on_changed(PnAlgebraBuffer *self) {
  g_clear_pointer(&self->text, g_free);
}

const char *pn_algebra_buffer_get_text(PnAlgebraBuffer *self) {
  if (self->text == NULL)
    g_object_get(self, "text", &self->text, NULL);
  return self->text;
}

static void find_range(PnAlgebraBuffer *self, PnTextRange range, GtkTextIter *start, GtkTextIter *end) {
  Cursor cursor = {pn_algebra_buffer_get_text(self)};
  *start = advance(self, &cursor, range.start);
  *end = advance(self, &cursor, range.end);
}

void pn_algebra_buffer_replace(PnAlgebraBuffer *self, PnTextRange range, const char *text) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
  GtkTextIter start, end;
  find_range(self, range, &start, &end);
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, text, -1);
  gtk_text_buffer_end_user_action(buffer);
}

void pn_algebra_buffer_select(PnAlgebraBuffer *self, PnTextRange range) {
  GtkTextIter start, end;
  find_range(self, range, &start, &end);
  gtk_text_buffer_select_range(GTK_TEXT_BUFFER(self), &start, &end);
}

static void remove_everywhere(PnAlgebraBuffer *self, GtkTextTag *tag) {
  GtkTextIter start, end;
  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(self), &start, &end);
  gtk_text_buffer_remove_tag(GTK_TEXT_BUFFER(self), tag, &start, &end);
}

void pn_algebra_buffer_mark_fault(PnAlgebraBuffer *self, const PnTextRange *range) {
  remove_everywhere(self, self->fault);
  if (range == NULL)
    return;
  GtkTextIter start, end;
  find_range(self, *range, &start, &end);
  /* Something is missing here: the mark goes on what stands before. */
  if (range->start == range->end)
    gtk_text_iter_backward_char(&start);
  gtk_text_buffer_apply_tag(GTK_TEXT_BUFFER(self), self->fault, &start, &end);
}

void pn_algebra_buffer_mark_ready(PnAlgebraBuffer *self, const GArray *ready) {
  remove_everywhere(self, self->ready);
  remove_everywhere(self, self->can_fire);
  Cursor lines = {pn_algebra_buffer_get_text(self)}, shades = lines;
  for (guint i = 0; ready != NULL && i < MIN(ready->len, MOST_READY_MARKS); i++) {
    PnReadyActivity activity = g_array_index(ready, PnReadyActivity, i);
    apply(self, self->ready, &lines, activity.range);
    if (activity.can_fire)
      apply(self, self->can_fire, &shades, activity.range);
  }
}

PnAlgebraBuffer *pn_algebra_buffer_new(PnAlgebra algebra, const char *text) {
  PnAlgebraBuffer *self = g_object_new(PN_TYPE_ALGEBRA_BUFFER, NULL);
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(self);
  self->algebra = algebra;
  static const char *const names[PN_N_HIGHLIGHT_KINDS] = {"comment", "keyword", "action", "number",
                                                          "operator"};
  for (PnHighlightKind kind = 0; kind < PN_N_HIGHLIGHT_KINDS; kind++)
    self->spans[kind] = gtk_text_buffer_create_tag(buffer, names[kind], NULL);
  g_object_set(self->spans[PN_HIGHLIGHT_KEYWORD], "weight", PANGO_WEIGHT_BOLD, NULL);
  g_object_set(self->spans[PN_HIGHLIGHT_OPERATOR], "weight", PANGO_WEIGHT_BOLD, NULL);
  self->ready = gtk_text_buffer_create_tag(buffer, "ready", "overline", PANGO_OVERLINE_SINGLE, NULL);
  self->can_fire = gtk_text_buffer_create_tag(buffer, "can-fire", NULL);
  self->fault = gtk_text_buffer_create_tag(buffer, "fault", "underline", PANGO_UNDERLINE_ERROR, NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(on_theme_changed), self,
                          G_CONNECT_SWAPPED);
  on_theme_changed(self);

  GtkTextIter start;
  gtk_text_buffer_set_text(buffer, text, -1);
  gtk_text_buffer_get_start_iter(buffer, &start);
  gtk_text_buffer_place_cursor(buffer, &start);
  gtk_text_buffer_set_max_undo_levels(buffer, 0);
  return self;
}

static void pn_algebra_buffer_finalize(GObject *object) {
  g_free(PN_ALGEBRA_BUFFER(object)->text);
  G_OBJECT_CLASS(pn_algebra_buffer_parent_class)->finalize(object);
}

static void pn_algebra_buffer_class_init(PnAlgebraBufferClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = pn_algebra_buffer_finalize;
  GTK_TEXT_BUFFER_CLASS(klass)->insert_text = pn_algebra_buffer_insert_text;
  GTK_TEXT_BUFFER_CLASS(klass)->delete_range = pn_algebra_buffer_delete_range;
}

static void pn_algebra_buffer_init(PnAlgebraBuffer *self) {
  g_signal_connect(self, "changed", G_CALLBACK(on_changed), NULL);
}
