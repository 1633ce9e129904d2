#include "render/plot/pn-axis.h"

#include "base/pn-number.h"

#include <math.h>

/* Narrower ranges would leave too few doubles between the ticks. */
#define LEAST_RELATIVE_WIDTH 5e-13
#define HUGE_VALUE 1e300
#define TINY_VALUE 1e-300
#define SLACK 1e-7

static double transform(const PnAxis *axis, double value) {
  return axis->logarithmic ? log10(value) : value;
}

double pn_axis_get_position(const PnAxis *axis, double value) {
  double least = transform(axis, axis->least), most = transform(axis, axis->most);
  return axis->from + (transform(axis, value) - least) / (most - least) * (axis->to - axis->from);
}

double pn_axis_get_value(const PnAxis *axis, double position) {
  double least = transform(axis, axis->least), most = transform(axis, axis->most);
  double value = least + (position - axis->from) / (axis->to - axis->from) * (most - least);
  return axis->logarithmic ? pow(10, value) : value;
}

double pn_axis_get_cell_edge(const PnAxis *axis, const double *values, guint n, guint edge) {
  guint second = CLAMP(edge, 1, MAX(n, 2) - 1);
  double a = transform(axis, values[second - 1]), b = n > 1 ? transform(axis, values[second]) : a;
  if (a == b)
    b += a != 0 && !axis->logarithmic ? fabs(a) : 1;
  double value = a + (b - a) * (edge == 0 ? -0.5 : edge == n && n > 1 ? 1.5 : 0.5);
  return axis->logarithmic ? pow(10, value) : value;
}

void pn_axis_set_range(PnAxis *axis, double least, double most) {
  if (!(least <= most)) {
    least = axis->logarithmic ? 0.1 : 0;
    most = 1;
  }
  double lowest = axis->logarithmic ? TINY_VALUE : -HUGE_VALUE;
  least = CLAMP(least, lowest, HUGE_VALUE);
  most = CLAMP(most, lowest, HUGE_VALUE);
  double size = fmax(fabs(least), fabs(most));
  if (size < TINY_VALUE) {
    least = 0;
    most = 1;
  } else if (most - least <= size * LEAST_RELATIVE_WIDTH) {
    least -= size / 2;
    most += size / 2;
  }
  axis->least = least;
  axis->most = most;
}

static double count_intervals(const PnAxis *axis, double spacing) {
  return fmax(fabs(axis->to - axis->from) / spacing, 2);
}

static double round_step(double rough) {
  return pn_round_up(rough * (1 - SLACK));
}

static double get_linear_step(const PnAxis *axis, double spacing) {
  double step = round_step((axis->most - axis->least) / count_intervals(axis, spacing));
  /* A single tick would give no scale. */
  while (floor(axis->most / step + SLACK) - ceil(axis->least / step - SLACK) < 1)
    step = round_step(step * 0.4);
  return axis->whole ? fmax(step, 1) : step;
}

static double count_decades(const PnAxis *axis) {
  return log10(axis->most) - log10(axis->least);
}

static double get_decade_step(const PnAxis *axis, double spacing) {
  double rough = count_decades(axis) / count_intervals(axis, spacing);
  return rough > 2 && rough <= 3 ? 3 : fmax(round_step(rough), 1);
}

/* A logarithmic axis too, if it has fewer than two powers of ten to mark. */
static gboolean has_linear_ticks(const PnAxis *axis) {
  return !axis->logarithmic || floor(log10(axis->most) + SLACK) - ceil(log10(axis->least) - SLACK) < 1;
}

void pn_axis_round(PnAxis *axis, double spacing) {
  if (!axis->logarithmic || count_decades(axis) < 0.5) {
    double step = get_linear_step(axis, spacing);
    double least = floor(axis->least / step + SLACK) * step;
    if (!axis->logarithmic || least > 0)
      axis->least = least;
    axis->most = ceil(axis->most / step - SLACK) * step;
  } else {
    axis->least = pow(10, floor(log10(axis->least) + SLACK));
    axis->most = pow(10, ceil(log10(axis->most) - SLACK));
  }
}

static void append_power(GString *text, int exponent) {
  static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  g_autofree char *digits = g_strdup_printf("%d", exponent);
  g_string_append(text, "10");
  for (const char *digit = digits; *digit; digit++)
    g_string_append(text, *digit == '-' ? "⁻" : raised[*digit - '0']);
}

static void add_tick(GArray *ticks, double value, GString *text) {
  PnTick tick = {value};
  g_string_replace(text, "-", "−", 1);
  g_strlcpy(tick.text, text->str, sizeof tick.text);
  g_array_append_val(ticks, tick);
  g_string_truncate(text, 0);
}

static void append_decimal(GString *text, double value, int decimals) {
  char format[16], digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_snprintf(format, sizeof format, "%%.%df", MAX(decimals, 0));
  g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, value));
}

static void add_linear_ticks(const PnAxis *axis, double spacing, GArray *ticks) {
  g_autoptr(GString) text = g_string_new(NULL);
  double step = get_linear_step(axis, spacing);
  int step_exponent = (int)floor(log10(step) + SLACK);
  int exponent = (int)floor(log10(fmax(fabs(axis->least), fabs(axis->most))) + SLACK);
  gboolean plain = exponent >= -3 && exponent < 6;
  gint64 first = (gint64)ceil(axis->least / step - SLACK), last = (gint64)floor(axis->most / step + SLACK);
  for (gint64 i = first; i <= last; i++) {
    double value = (double)i * step;
    if (i == 0) {
      g_string_append_c(text, '0');
    } else if (plain) {
      append_decimal(text, value, -step_exponent);
    } else {
      append_decimal(text, value / pow(10, exponent), exponent - step_exponent);
      append_power(g_string_append(text, "×"), exponent);
    }
    add_tick(ticks, value, text);
  }
}

static void add_decade_ticks(const PnAxis *axis, double spacing, GArray *ticks) {
  g_autoptr(GString) text = g_string_new(NULL);
  int step = (int)get_decade_step(axis, spacing);
  int first = (int)ceil(log10(axis->least) - SLACK), last = (int)floor(log10(axis->most) + SLACK);
  gboolean plain = first >= -3 && last <= 4;
  while (floor((double)last / step) - ceil((double)first / step) < 1)
    step = step == 3 ? 2 : (int)round_step(step * 0.4);
  for (int exponent = first; exponent <= last; exponent++) {
    if (exponent % step != 0)
      continue;
    if (plain || exponent == 0)
      append_decimal(text, pow(10, exponent), -exponent);
    else
      append_power(text, exponent);
    add_tick(ticks, pow(10, exponent), text);
  }
}

GArray *pn_axis_get_ticks(const PnAxis *axis, double spacing) {
  GArray *ticks = g_array_new(FALSE, FALSE, sizeof(PnTick));
  if (has_linear_ticks(axis))
    add_linear_ticks(axis, spacing, ticks);
  else
    add_decade_ticks(axis, spacing, ticks);
  return ticks;
}
