#include "app/help/pn-markdown.h"

#include "app/widgets/pn-widgets.h"

#include <adwaita.h>
#include <md4c.h>

typedef struct {
  const char *folder;
  GCallback on_link;
  gpointer data;
  GPtrArray *boxes; /* the page, and the list items that are open */
  GArray *numbers;  /* the next of each open list; 0 for bullets */
  GString *markup;  /* of the text so far */
  GtkGrid *table;
  int row, column;
  char *image; /* the path, while its description is read */
} Builder;

static void append(Builder *builder, GtkWidget *widget) {
  gtk_box_append(builder->boxes->pdata[builder->boxes->len - 1], widget);
}

static GtkWidget *take_text(Builder *builder, const char *css_class) {
  GtkWidget *label = pn_text_new("", css_class);
  gtk_label_set_markup(GTK_LABEL(label), g_strchomp(builder->markup->str));
  g_object_set(label, "selectable", TRUE, "focusable", FALSE, "yalign", 0.0f, NULL);
  g_signal_connect_swapped(label, "activate-link", builder->on_link, builder->data);
  g_string_truncate(builder->markup, 0);
  return label;
}

static void end_paragraph(Builder *builder) {
  if (builder->markup->len > 0)
    append(builder, take_text(builder, NULL));
}

static void begin_item(Builder *builder) {
  guint *number = &g_array_index(builder->numbers, guint, builder->numbers->len - 1);
  g_autofree char *mark = *number > 0 ? g_strdup_printf("%u.", (*number)++) : g_strdup("•");
  GtkWidget *item = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8,
                                "hexpand", TRUE, NULL);
  gtk_box_append(GTK_BOX(item), g_object_new(GTK_TYPE_LABEL, "label", mark, "valign", GTK_ALIGN_START,
                                             "width-chars", 2, NULL));
  gtk_box_append(GTK_BOX(item), box);
  append(builder, item);
  g_ptr_array_add(builder->boxes, box);
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *data) {
  Builder *builder = data;
  end_paragraph(builder);
  if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
    guint first = type == MD_BLOCK_OL ? ((const MD_BLOCK_OL_DETAIL *)detail)->start : 0;
    g_array_append_val(builder->numbers, first);
  } else if (type == MD_BLOCK_LI) {
    begin_item(builder);
  } else if (type == MD_BLOCK_TABLE) {
    builder->table = g_object_new(GTK_TYPE_GRID, "css-classes", (const char *[]){"table", NULL}, NULL);
    builder->row = -1;
    append(builder, GTK_WIDGET(builder->table));
  } else if (type == MD_BLOCK_TR) {
    builder->row++;
    builder->column = 0;
  }
  return 0;
}

/* As GitHub makes them. */
static char *make_anchor(const char *heading) {
  GString *anchor = g_string_new(NULL);
  for (const char *at = heading; *at; at = g_utf8_next_char(at))
    if (g_unichar_isalnum(g_utf8_get_char(at)) || strchr(" -_", *at))
      g_string_append_unichar(anchor, *at == ' ' ? '-' : g_unichar_tolower(g_utf8_get_char(at)));
  return g_string_free(anchor, FALSE);
}

static void end_heading(Builder *builder, guint level) {
  GtkWidget *label = take_text(builder, level == 1 ? "title-1" : level == 2 ? "title-3" : "heading");
  g_autofree char *anchor = make_anchor(gtk_label_get_text(GTK_LABEL(label)));
  g_object_set(label, "name", anchor, "margin-top", level > 1 ? 12 : 0, NULL);
  append(builder, label);
}

static void end_code(Builder *builder) {
  GtkWidget *label = take_text(builder, "monospace");
  gtk_label_set_wrap(GTK_LABEL(label), FALSE);
  append(builder, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "vscrollbar-policy",
                               GTK_POLICY_NEVER, "css-classes", (const char *[]){"code", NULL}, NULL));
}

static void end_cell(Builder *builder, gboolean is_head) {
  GtkWidget *label = take_text(builder, is_head ? "heading" : NULL);
  int length = (int)g_utf8_strlen(gtk_label_get_text(GTK_LABEL(label)), -1);
  g_object_set(label, "width-chars", MIN(length, 10), "hexpand", TRUE, NULL);
  gtk_grid_attach(builder->table, label, builder->column++, builder->row, 1, 1);
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *data) {
  Builder *builder = data;
  if (type == MD_BLOCK_H)
    end_heading(builder, ((const MD_BLOCK_H_DETAIL *)detail)->level);
  else if (type == MD_BLOCK_CODE)
    end_code(builder);
  else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
    end_cell(builder, type == MD_BLOCK_TH);
  end_paragraph(builder);
  if (type == MD_BLOCK_LI)
    g_ptr_array_remove_index(builder->boxes, builder->boxes->len - 1);
  else if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    g_array_set_size(builder->numbers, builder->numbers->len - 1);
  return 0;
}

static const char *get_tag(MD_SPANTYPE type) {
  return type == MD_SPAN_EM ? "i" : type == MD_SPAN_STRONG ? "b" : type == MD_SPAN_A ? "a" : "span";
}

static int enter_span(MD_SPANTYPE type, void *detail, void *data) {
  Builder *builder = data;
  if (type == MD_SPAN_IMG) {
    const MD_ATTRIBUTE *source = &((const MD_SPAN_IMG_DETAIL *)detail)->src;
    end_paragraph(builder);
    builder->image = g_strdup_printf("%s/%.*s", builder->folder, (int)source->size, source->text);
  } else if (type == MD_SPAN_A) {
    const MD_ATTRIBUTE *target = &((const MD_SPAN_A_DETAIL *)detail)->href;
    g_autofree char *escaped = g_markup_escape_text(target->size > 0 ? target->text : "", target->size);
    g_string_append_printf(builder->markup, "<a href=\"%s\">", escaped);
  } else {
    g_string_append_printf(builder->markup, "<%s%s>", get_tag(type),
                           type == MD_SPAN_CODE ? " face=\"monospace\" size=\"90%\" insert_hyphens=\"false\""
                                                : "");
  }
  return 0;
}

static void end_image(Builder *builder) {
  g_autofree char *path = g_steal_pointer(&builder->image);
  g_autofree char *description = NULL;
  pango_parse_markup(builder->markup->str, -1, 0, NULL, &description, NULL, NULL);
  g_string_truncate(builder->markup, 0);
  g_autoptr(GdkTexture) texture = gdk_texture_new_from_filename(path, NULL);
  if (!texture)
    return;
  GtkWidget *picture =
      g_object_new(GTK_TYPE_PICTURE, "paintable", texture, "alternative-text", description, NULL);
  int width = gdk_texture_get_width(texture);
  append(builder, g_object_new(ADW_TYPE_CLAMP, "child", picture, "maximum-size", width,
                               "tightening-threshold", width, NULL));
}

static int leave_span(MD_SPANTYPE type, void *detail, void *data) {
  Builder *builder = data;
  if (type == MD_SPAN_IMG)
    end_image(builder);
  else
    g_string_append_printf(builder->markup, "</%s>", get_tag(type));
  return 0;
}

static int add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *data) {
  Builder *builder = data;
  g_autofree char *escaped = g_markup_escape_text(text, size);
  g_string_append(builder->markup, type == MD_TEXT_SOFTBR ? " " : escaped);
  return 0;
}

GtkWidget *pn_markdown_new(const char *text, const char *folder, GCallback on_link, gpointer data) {
  const MD_PARSER parser = {
      0, MD_FLAG_TABLES | MD_FLAG_NOHTML, enter_block, leave_block, enter_span, leave_span, add_text};
  GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
  g_autoptr(GPtrArray) boxes = g_ptr_array_new();
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GString) markup = g_string_new(NULL);
  g_ptr_array_add(boxes, page);
  gtk_widget_add_css_class(page, "manual");
  md_parse(text, strlen(text), &parser, &(Builder){folder, on_link, data, boxes, numbers, markup});
  return page;
}
