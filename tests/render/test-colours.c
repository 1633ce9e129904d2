#include "../support/pn-test.h"
#include "render/pn-series-look.h"

#include <math.h>

#define N_COLOURS 8
#define PLAINLY_APART 13 /* in CIELAB, where about 2 is just noticeable */

/* On linear RGB: full vision, and protanopia, deuteranopia and tritanopia after Machado, Oliveira and
 * Fernandes (2009). */
static const double visions[][3][3] = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
    {{0.152286, 1.052583, -0.204868}, {0.114503, 0.786281, 0.099216}, {-0.003882, -0.048116, 1.051998}},
    {{0.367322, 0.860646, -0.227968}, {0.280085, 0.672501, 0.047413}, {-0.011820, 0.042940, 0.968881}},
    {{1.255528, -0.076749, -0.178779}, {-0.078411, 0.930809, 0.147602}, {0.004733, 0.691367, 0.303900}},
};

/* To XYZ, as shares of white's. */
static const double to_xyz[3][3] = {
    {0.4339, 0.3762, 0.1899}, {0.2126, 0.7152, 0.0722}, {0.0177, 0.1095, 0.8728}};

typedef struct {
  double of[3];
} Colour;

static Colour transform(const double matrix[3][3], Colour colour) {
  Colour result;
  for (int i = 0; i < 3; i++) {
    double sum = matrix[i][0] * colour.of[0] + matrix[i][1] * colour.of[1] + matrix[i][2] * colour.of[2];
    result.of[i] = CLAMP(sum, 0, 1);
  }
  return result;
}

static Colour perceive(guint32 rgb, guint vision) {
  Colour colour;
  for (int i = 0; i < 3; i++) {
    double stored = (rgb >> (16 - 8 * i) & 0xff) / 255.0;
    colour.of[i] = stored <= 0.04045 ? stored / 12.92 : pow((stored + 0.055) / 1.055, 2.4);
  }
  colour = transform(to_xyz, transform(visions[vision], colour));
  double *f = colour.of;
  for (int i = 0; i < 3; i++)
    f[i] = f[i] > 0.008856 ? cbrt(f[i]) : 7.787 * f[i] + 16.0 / 116;
  return (Colour){{116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])}};
}

static void assert_apart(guint32 first, guint32 second) {
  g_test_message("%06x and %06x", first, second);
  for (guint vision = 0; vision < G_N_ELEMENTS(visions); vision++) {
    Colour a = perceive(first, vision), b = perceive(second, vision);
    g_assert_cmpfloat(hypot(a.of[0] - b.of[0], hypot(a.of[1] - b.of[1], a.of[2] - b.of[2])), >,
                      PLAINLY_APART);
  }
}

static void test_series(void) {
  for (PnNetStyle style = PN_NET_STYLE_LIGHT; style <= PN_NET_STYLE_PAPER; style++)
    for (guint look = 0; look < N_COLOURS; look++) {
      assert_apart(pn_look_get_colour(look, style), pn_net_palette_get(style)->background);
      for (guint other = 0; other < look; other++)
        assert_apart(pn_look_get_colour(look, style), pn_look_get_colour(other, style));
    }
}

static void test_heat(void) {
  for (guint vision = 0; vision < G_N_ELEMENTS(visions); vision++)
    for (int step = 0; step < 20; step++)
      g_assert_cmpfloat(perceive(pn_look_get_heat(step / 20.0), vision).of[0], <,
                        perceive(pn_look_get_heat((step + 1) / 20.0), vision).of[0]);
}

PN_TEST_CASES {
  g_test_add_func("/colours/series", test_series);
  g_test_add_func("/colours/heat", test_heat);
}
