/* What a frame costs while dragging, panning and zooming a large net, and how long the main loop stands still
 * while a larger one opens. Times are the main thread's processor time, which other programs do not disturb.
 */
#include "../window/pn-ui.h"
#include "base/pn-init.h"

#include "app/canvas/pn-canvas.h"
#include "app/files/pn-opening.h"
#include "base/pn-order.h"

#define N_FRAMES 90
#define SPACING 90.0

static double read_clock_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec * 1e-6;
}

/* A chequerboard of places and transitions, each with arcs to its right and lower neighbours. */
static PnNet *make_net(guint columns, guint rows) {
  PnNet *net = pn_net_new(PN_TIMING_CONTINUOUS);
  for (guint i = 0; i < columns * rows; i++) {
    guint row = i / columns, column = i % columns;
    gboolean is_place = (row + column) % 2 == 0;
    g_autofree char *name = g_strdup_printf("%c%u", is_place ? 'p' : 't', i);
    PnElement *node = pn_net_add(net, is_place ? PN_KIND_PLACE : PN_KIND_TIMED, name, name);
    pn_element_set_position(node, (PnPoint){column * SPACING, row * SPACING});
    pn_element_set(node, is_place ? PN_FIELD_TOKENS : PN_FIELD_RATE, is_place && i % 6 != 0 ? NULL : "2");
  }
  for (guint i = 0; i < columns * rows; i++) {
    if (i % columns + 1 < columns)
      pn_net_add_arc(net, PN_KIND_ARC, NULL, pn_net_get(net, i), pn_net_get(net, i + 1));
    if (i + columns < columns * rows)
      pn_net_add_arc(net, PN_KIND_ARC, NULL, pn_net_get(net, i), pn_net_get(net, i + columns));
  }
  return net;
}

static guint n_painted;

static void on_painted(GdkFrameClock *clock, gpointer data) {
  n_painted++;
}

static void draw_frame(void) {
  gtk_widget_queue_draw(GTK_WIDGET(PN_SHEET(pn_ui_sheet(pn_ui_canvas()))));
  for (guint before = n_painted; n_painted == before;)
    g_main_context_iteration(NULL, TRUE);
}

static void rest(void) {
  for (guint i = 0; i < 60; i++)
    draw_frame();
}

static void report(const char *title, double *times) {
  qsort(times, N_FRAMES, sizeof *times, pn_compare_doubles);
  g_print("%-44s median %5.1f ms   95%% %5.1f ms   worst %5.1f ms\n", title, times[N_FRAMES / 2],
          times[N_FRAMES * 95 / 100], times[N_FRAMES - 1]);
}

static void measure_drag(const char *title, PnPoint start, guint button) {
  PnTools *tools = pn_canvas_get_tools(pn_ui_canvas());
  double times[N_FRAMES];
  rest();
  pn_tools_press(tools, start, button, 1, 0);
  for (guint i = 0; i < N_FRAMES; i++) {
    double before = read_clock_ms(), angle = 2 * G_PI * (i + 1) / N_FRAMES;
    pn_tools_move(tools, (PnPoint){start.x + 300 * sin(angle), start.y + 90 * (1 - cos(angle))}, 0);
    draw_frame();
    times[i] = read_clock_ms() - before;
  }
  pn_tools_abort(tools);
  report(title, times);
}

static void measure_zoom(const char *title) {
  PnSheet *sheet = PN_SHEET(pn_ui_sheet(pn_ui_canvas()));
  double times[N_FRAMES];
  for (guint i = 0; i < N_FRAMES; i++) {
    double before = read_clock_ms();
    pn_sheet_zoom(sheet, pn_sheet_get_viewport(sheet)->zoom * 0.98, NULL);
    draw_frame();
    times[i] = read_clock_ms() - before;
  }
  report(title, times);
}

static void measure_frames(void) {
  pn_ui_open_net(make_net(50, 40));
  gtk_widget_activate_action(pn_ui_window(), "win.show-results", NULL);
  PnCanvas *canvas = pn_ui_canvas();
  rest();
  pn_ui_screenshot("large-fitted");
  measure_drag("2,000 nodes in view: panning", pn_ui_locate_node(canvas, "t1025"), GDK_BUTTON_MIDDLE);
  measure_drag("2,000 nodes in view: dragging one", pn_ui_locate_node(canvas, "t1025"), GDK_BUTTON_PRIMARY);
  gtk_widget_activate_action(GTK_WIDGET(canvas), "canvas.select-all", NULL);
  measure_drag("2,000 nodes in view: dragging all", pn_ui_locate_node(canvas, "t1025"), GDK_BUTTON_PRIMARY);
  pn_canvas_select(canvas, NULL);
  pn_sheet_zoom(PN_SHEET(pn_ui_sheet(canvas)), 1, NULL);
  measure_drag("2,000 nodes at 100%: panning", pn_ui_locate_node(canvas, "t1025"), GDK_BUTTON_MIDDLE);
  measure_drag("2,000 nodes at 100%: dragging one", pn_ui_locate_node(canvas, "t1025"), GDK_BUTTON_PRIMARY);
  pn_ui_screenshot("large");
  measure_zoom("2,000 nodes: zooming out");
}

/* The longest turn of the main loop until the net is drawn. */
static double find_longest_turn(guint n_shapes_wanted) {
  double longest = 0;
  for (guint n_shapes = 0, n_turns_after = 0; n_turns_after < 200;
       n_turns_after += n_shapes >= n_shapes_wanted) {
    double before = read_clock_ms();
    pn_ui_wait_step(g_get_monotonic_time(), "the net");
    longest = MAX(longest, read_clock_ms() - before);
    if (pn_ui_page())
      pn_scene_get_shapes(pn_sheet_get_scene(PN_SHEET(pn_ui_sheet(pn_ui_canvas()))), &n_shapes);
  }
  return longest;
}

static void measure_opening(void) {
  g_autoptr(PnNet) net = make_net(100, 100);
  g_autofree char *path = pn_ui_scratch_path("large.pnml");
  g_autoptr(GFile) file = g_file_new_for_path(path);
  pn_test_save(net, path);
  pn_open_and_show(pn_ui_window(), file);
  g_print("%-44s longest stall %5.1f ms\n", "10,000 nodes: opening", find_longest_turn(pn_net_get_size(net)));
  double before = read_clock_ms();
  pn_net_add(pn_document_begin(pn_ui_document()), PN_KIND_PLACE, NULL, NULL);
  pn_document_commit(pn_ui_document());
  double edit = read_clock_ms() - before;
  double after = find_longest_turn(pn_net_get_size(net) + 1);
  g_print("%-44s longest stall %5.1f ms\n", "10,000 nodes: adding one", MAX(edit, after));
}

int main(int argc, char **argv) {
  pn_init();
  g_test_init(&argc, &argv, NULL);
  pn_ui_init();
  pn_ui_open_window();
  g_signal_connect(gtk_widget_get_frame_clock(pn_ui_window()), "after-paint", G_CALLBACK(on_painted), NULL);
  g_print("Software rendering, %d × %d pixels\n", gtk_widget_get_width(pn_ui_window()),
          gtk_widget_get_height(pn_ui_window()));
  measure_opening();
  measure_frames();
  pn_ui_close_window();
  return 0;
}
