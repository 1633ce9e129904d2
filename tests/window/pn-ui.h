/* Driving the real window in a test. The application runs in the test's process, under
 * tests/window/on-screen; clicks and keys go through the X server. Whatever waits runs the main loop, and
 * fails the test with a screenshot if it waits in vain; PN_PATIENCE sets for how many seconds. */
#pragma once

#include "../support/pn-test.h"
#include "app/document/pn-workspace.h"
#include "app/shell/pn-window.h"

/* Starts the application; it comes after pn_init() and g_test_init(). */
void pn_ui_init(void);
/* Each test gets a new window that fills the screen, and ends by destroying it. */
void pn_ui_add_test(const char *path, GTestFunc test);
/* For programs that run no tests. */
void pn_ui_open_window(void);
void pn_ui_close_window(void);

/* The one that input goes to, unless a dialog is open: the first, or the one last turned to. */
GtkWidget *pn_ui_window(void);
void pn_ui_turn_to(GtkWidget *other);
/* Of the current tab. */
PnPage *pn_ui_page(void);
PnDocument *pn_ui_document(void);
PnCanvas *pn_ui_canvas(void);

/* These show the document in a new tab. The last takes the net, and lays it out if need be. */
PnDocument *pn_ui_open_path(const char *path);
PnDocument *pn_ui_open_example(const char *name);
PnDocument *pn_ui_open_net(PnNet *net);
void pn_ui_resize(int width, int height);
void pn_ui_set_dark(gboolean dark);

/* Waiting */

#define pn_ui_wait_until(condition)                                                                          \
  for (gint64 pn_ui_start = g_get_monotonic_time(); !(condition);)                                           \
  pn_ui_wait_step(pn_ui_start, G_STRLOC ": " #condition)
void pn_ui_wait_step(gint64 start, const char *what);
/* Until all input so far is handled and drawn. */
void pn_ui_settle(void);

/* Finding. Only widgets that are on screen count, in any window or popover, the newest window first. A widget
 * goes by its label (without mnemonics), its text, its tooltip, its name, its accessible name or its type's
 * name. A text that ends in * matches whatever holds what comes before. */

/* NULL if there is none just now. `root` may be NULL. */
GtkWidget *pn_ui_peek(GtkWidget *root, const char *text);
/* These wait for it. */
GtkWidget *pn_ui_find(const char *text);
GtkWidget *pn_ui_find_in(GtkWidget *root, const char *text);

/* Input. Coordinates are the widget's own. */

/* Waits for the widget to be sensitive, scrolls it into view and clicks its middle. */
void pn_ui_click(const char *text);
void pn_ui_click_widget(GtkWidget *widget);
void pn_ui_click_at(GtkWidget *widget, double x, double y, int button, int times);
void pn_ui_point_at(GtkWidget *widget, double x, double y);
void pn_ui_drag(GtkWidget *widget, double x0, double y0, double x1, double y1);
/* Keys as xdotool names them, separated by spaces: "ctrl+a Delete". */
void pn_ui_keys(const char *keys);
void pn_ui_type(const char *text);
/* Any other xdotool command: "mousedown 1", "keydown shift". */
void pn_ui_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Waits for a file dialog and answers it. */
void pn_ui_choose_file(const char *path);

/* The drawing of a canvas, and where a point of its net, or the node with that name, is in it. */
GtkWidget *pn_ui_sheet(PnCanvas *canvas);
PnPoint pn_ui_locate(PnCanvas *canvas, PnPoint in_net);
PnPoint pn_ui_locate_node(PnCanvas *canvas, const char *name);
void pn_ui_click_node(PnCanvas *canvas, const char *name);

/* A path in a folder that goes when the program ends. */
char *pn_ui_scratch_path(const char *name);
/* Writes $PN_SCREENSHOTS/NAME.png, if that is set. */
void pn_ui_screenshot(const char *name);

/* In the current tab's net: the node with that name, the arc between two, and how many there are of a kind.
 */
const PnElement *pn_ui_node(const char *name);
const PnElement *pn_ui_arc(const char *source, const char *target);
guint pn_ui_count(PnKind kind);
/* On the current canvas, between points of its net. */
void pn_ui_click_net(PnPoint point, int button, int times);
void pn_ui_drag_net(PnPoint from, PnPoint to);
/* Types into the inspector's field with that accessible name, and presses Enter. */
void pn_ui_fill(const char *field, const char *text);
