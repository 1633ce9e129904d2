/* Random streams: xoshiro256++ (Blackman and Vigna, 2021), seeded through SplitMix64. GSL's generators take
 * 32-bit seeds, which would repeat among a million runs, and the quick ones give only 32 bits a call. */
#pragma once

#include <glib.h>

/* A plain value: a copy goes on with the same numbers. */
typedef struct {
  guint64 word[4];
} PnRandom;

static inline guint64 pn_random_mix(guint64 x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31);
}

/* Different arguments give different states: a, b and c can be read back from the words. */
static inline PnRandom pn_random_stream(guint64 seed, guint64 run, guint64 branch) {
  guint64 a = pn_random_mix(seed), b = pn_random_mix(a ^ run), c = pn_random_mix(b ^ branch);
  return (PnRandom){{c, pn_random_mix(c), a ^ pn_random_mix(c + 1), b ^ pn_random_mix(c + 2)}};
}

static inline guint64 pn_random_rotate(guint64 x, int bits) {
  return (x << bits) | (x >> (64 - bits));
}

/* Strictly between 0 and 1. */
static inline double pn_random_uniform(PnRandom *random) {
  guint64 *s = random->word;
  guint64 bits = pn_random_rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = pn_random_rotate(s[3], 45);
  return (double)(gint64)((bits >> 11) | 1) * 0x1p-53;
}
