/* How soon results follow an edit, how long the main loop stalls, how soon Cancel acts, and how a table of a
 * million rows scrolls. Times are from the clock; in brackets is processor time, which other programs do not
 * inflate. */
#include "../window/pn-ui-results.h"
#include "app/workers/pn-runner.h"
#include "base/pn-init.h"

#include <time.h>

#define N_EDITS 9
#define N_FRAMES 60

/* Customers in a ring of three stations: (N + 1)(N + 2)/2 markings. */
#define RING                                                                                                 \
  "param speed value=1; param N value=%u; place a tokens=N; timed ab rate=speed in=a out=b;"                 \
  "timed bc rate=2 in=b out=c; timed ca rate=3 in=c out=a; measure idle value='P(#a == 0)'"

typedef struct {
  double clock, processor; /* in milliseconds */
} Span;

static Span woke, longest_stall;

static Span read_clocks(clockid_t processor) {
  struct timespec used;
  clock_gettime(processor, &used);
  return (Span){(double)g_get_monotonic_time() / 1e3, (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6};
}

static Span since(Span start, clockid_t processor) {
  Span now = read_clocks(processor);
  return (Span){now.clock - start.clock, now.processor - start.processor};
}

static Span longer(Span a, Span b) {
  return (Span){fmax(a.clock, b.clock), fmax(a.processor, b.processor)};
}

/* A stall is the time from one poll of the main loop to the next. */
static int poll_and_time(GPollFD *descriptors, guint n, int timeout) {
  longest_stall = longer(longest_stall, since(woke, CLOCK_THREAD_CPUTIME_ID));
  int ready = g_poll(descriptors, n, timeout);
  woke = read_clocks(CLOCK_THREAD_CPUTIME_ID);
  return ready;
}

static void forget_stalls(void) {
  woke = read_clocks(CLOCK_THREAD_CPUTIME_ID);
  longest_stall = (Span){0, 0};
}

static void report(const char *what, Span span, double target) {
  g_print("%-58s %7.1f ms (%7.1f)", what, span.clock, span.processor);
  if (target > 0)
    g_print("  target %3.0f: %s", target, span.clock <= target ? "met" : "MISSED");
  g_print("\n");
}

static int compare_spans(const void *a, const void *b) {
  return (((const Span *)a)->clock > ((const Span *)b)->clock) -
         (((const Span *)a)->clock < ((const Span *)b)->clock);
}

static Span find_median(Span *spans, guint n) {
  qsort(spans, n, sizeof *spans, compare_spans);
  return spans[n / 2];
}

static void note_paint(gboolean *painted) {
  *painted = TRUE;
}

static void await_paint(void) {
  GdkFrameClock *clock = gtk_widget_get_frame_clock(pn_ui_window());
  gboolean painted = FALSE;
  gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_paint), &painted);
  gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  pn_ui_wait_until(painted);
  g_signal_handler_disconnect(clock, handler);
}

static void await_result(PnPane *pane) {
  pn_ui_wait_until(pn_pane_get_state(pane) != PN_PANE_WORKING);
  g_assert_cmpint(pn_pane_get_state(pane), ==, PN_PANE_CURRENT);
  await_paint();
}

static void time_edits(const char *net, const char *pane_name, const char *parameter) {
  PnPane *pane = pn_ui_show_pane(pane_name);
  Span spans[N_EDITS];
  pn_ui_await_pane(pane, PN_PANE_CURRENT);
  for (guint i = 0; i < N_EDITS; i++) {
    g_autofree char *value = g_strdup_printf("1.0%u", i + 1);
    Span start = read_clocks(CLOCK_PROCESS_CPUTIME_ID);
    pn_document_set_parameter(pn_ui_document(), parameter, value, TRUE);
    await_result(pane);
    spans[i] = since(start, CLOCK_PROCESS_CPUTIME_ID);
    pn_ui_settle();
  }
  pn_document_set_parameter(pn_ui_document(), parameter, "1", TRUE);
  g_autofree char *what = g_strdup_printf("edit to painted result, %s, %s", net, pane_name);
  report(what, find_median(spans, N_EDITS), 100);
}

static void open_ring(guint customers) {
  g_autofree char *description = g_strdup_printf(RING, customers);
  pn_ui_open_net(pn_test_net(description));
}

static void bench_edits(void) {
  static const char *const panes[] = {"states", "steady", "transient", "sweep", "fluid"};
  pn_ui_open_example("documents.pnml");
  for (guint i = 0; i < G_N_ELEMENTS(panes); i++)
    time_edits("4 markings", panes[i], "text");
  open_ring(43);
  for (guint i = 0; i + 1 < G_N_ELEMENTS(panes); i++)
    time_edits("990 markings", panes[i], "speed");
}

static void bench_large_analysis(void) {
  PnDocument *document = pn_ui_open_example("kanban.pnml");
  PnPane *pane = pn_ui_show_pane("steady");
  pn_document_set_parameter(document, "N", "5", TRUE);
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  Span slowest = {0, 0};
  for (gint64 delay = 400; delay <= 3200; delay *= 2) {
    gint64 due = g_get_monotonic_time() + delay * 1000;
    pn_pane_run(pane);
    pn_ui_wait_until(g_get_monotonic_time() > due);
    GtkWidget *progress = pn_ui_peek(GTK_WIDGET(pane), "PnProgress");
    if (progress == NULL)
      break;
    Span start = read_clocks(CLOCK_PROCESS_CPUTIME_ID);
    gtk_widget_activate_action(progress, "progress.cancel", NULL);
    pn_ui_wait_until(pn_runner_count_workers() == 0);
    slowest = longer(slowest, since(start, CLOCK_PROCESS_CPUTIME_ID));
  }
  report("Cancel to the worker's end, 2.5 million markings, slowest", slowest, 200);

  pn_document_set_parameter(document, "N", "5 + 0", TRUE);
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  forget_stalls();
  pn_pane_run(pane);
  await_result(pane);
  pn_ui_settle();
  pn_document_set_parameter(document, "N", "1", TRUE);
  await_result(pane);
  report("longest stall while they are solved, shown and dropped", longest_stall, 50);
}

static void time_scrolling(const char *what, GtkAdjustment *position, double step) {
  Span spans[N_FRAMES];
  for (guint i = 0; i < N_FRAMES; i++) {
    gtk_adjustment_set_value(position, (i + 1) * step);
    await_paint();
    spans[i] = since((Span){0, 0}, CLOCK_THREAD_CPUTIME_ID);
  }
  for (guint i = N_FRAMES - 1; i > 0; i--)
    spans[i] = (Span){spans[i].clock - spans[i - 1].clock, spans[i].processor - spans[i - 1].processor};
  report(what, find_median(spans + 1, N_FRAMES - 1), 50);
}

static void time_query(const char *what, PnTableView *view, int column, const char *filter) {
  const PnListing *before = pn_table_view_get_listing(view);
  Span start = read_clocks(CLOCK_PROCESS_CPUTIME_ID);
  if (filter != NULL)
    gtk_editable_set_text(GTK_EDITABLE(pn_ui_find_in(GTK_WIDGET(view), "GtkSearchEntry")), filter);
  else
    gtk_widget_activate_action(GTK_WIDGET(view), "table.sort", "i", column);
  pn_ui_wait_until(pn_table_view_get_listing(view) != before);
  await_paint();
  report(what, since(start, CLOCK_PROCESS_CPUTIME_ID), 0);
}

static void bench_long_table(void) {
  open_ring(1413);
  PnPane *pane = pn_ui_show_pane("states");
  pn_ui_await_pane(pane, PN_PANE_WAITING);
  pn_pane_run(pane);
  await_result(pane);
  PnTableView *view = PN_TABLE_VIEW(pn_pane_get_view(pane));
  g_assert_cmpuint(pn_listing_get_size(pn_table_view_get_listing(view)), >, 1000000);
  GtkAdjustment *position =
      gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(pn_ui_find_in(GTK_WIDGET(view), "GtkColumnView")));
  pn_ui_wait_until(gtk_adjustment_get_upper(position) > 1e7);
  time_scrolling("a frame of scrolling a million rows by the wheel", position, 40);
  time_scrolling("a frame of dragging their scroll bar", position,
                 gtk_adjustment_get_upper(position) / N_FRAMES);
  pn_ui_click("Filter");
  forget_stalls();
  time_query("sorting them by a number", view, 3, NULL);
  time_query("sorting them by marking", view, 1, NULL);
  time_query("filtering them", view, 0, "\"700 b\"");
  report("longest stall meanwhile", longest_stall, 50);
}

int main(int argc, char **argv) {
  pn_init();
  g_test_init(&argc, &argv, NULL);
  pn_ui_init();
  g_main_context_set_poll_func(NULL, poll_and_time);
  pn_ui_open_window();
  bench_edits();
  bench_large_analysis();
  bench_long_table();
  pn_ui_close_window();
  return 0;
}
