#include "formats/text/pn-decode.h"

#include "base/pn-error.h"
#include "expression/pn-name.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define FALLBACK_ENCODING "Windows-1252"
#define MOST_STRAY_BYTES 1000
#define MOST_COORDINATE 1e9

/* A mark stands before those it begins with. */
static const struct {
  const char *encoding, *mark;
  gsize length;
} marks[] = {
    {"UTF-32LE", "\xff\xfe\0\0", 4},
    {"UTF-32BE", "\0\0\xfe\xff", 4},
    {"UTF-16LE", "\xff\xfe", 2},
    {"UTF-16BE", "\xfe\xff", 2},
};

static const char *find_wide_encoding(const char *data, gsize size) {
  for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
    if (size >= marks[i].length && memcmp(data, marks[i].mark, marks[i].length) == 0)
      return marks[i].encoding;

  gsize zeros[4] = {0}, groups = MIN(size, 1024) / 4;
  for (gsize i = 0; i < 4 * groups; i++)
    zeros[i % 4] += data[i] == '\0';
  gsize even = zeros[0] + zeros[2], odd = zeros[1] + zeros[3];
  if (groups > 0 && zeros[2] + zeros[3] == 2 * groups)
    return "UTF-32LE";
  if (groups > 0 && zeros[0] + zeros[1] == 2 * groups)
    return "UTF-32BE";
  if (MAX(even, odd) > groups / 2)
    return odd > even ? "UTF-16LE" : "UTF-16BE";
  return NULL;
}

static char *find_declared_encoding(const char *data, gsize size) {
  g_autofree char *head = g_strndup(data, MIN(size, 256));
  char *end = strstr(head, "?>");
  if (end == NULL || !g_str_has_prefix(head + strspn(head, " \t\r\n"), "<?xml"))
    return NULL;
  *end = '\0';
  const char *at = strstr(head, "encoding");
  if (at == NULL)
    return NULL;
  at += strlen("encoding");
  at += strspn(at, " \t=\"'");
  gsize length = strspn(at, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-_.");
  /* The bytes have already shown that it is no Unicode. */
  if (length == 0 || g_ascii_strncasecmp(at, "UTF", 3) == 0)
    return NULL;
  /* Files that say Latin-1 mean its Windows superset. */
  g_autofree char *name = g_strndup(at, length);
  return g_strdup(g_ascii_strcasecmp(name, "ISO-8859-1") == 0 ? FALLBACK_ENCODING : name);
}

/* NULL unless all of it is text in that encoding. */
static char *convert(const char *data, gsize size, const char *encoding) {
  gsize length = 0;
  g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
  return text != NULL && g_utf8_validate_len(text, length, NULL) ? g_steal_pointer(&text) : NULL;
}

static guint count_lines(const char *start, const char *end) {
  guint line = 1;
  for (const char *at = start; at < end; at++)
    line += *at == '\n';
  return line;
}

/* UTF-8 into which a few bytes of the fallback have strayed; NULL if those are not few. */
static char *mend_utf8(const char *data, gsize size) {
  g_autoptr(GString) text = g_string_sized_new(size);
  gsize n_sound = 0, n_stray = 0;
  for (const char *at = data, *end = data + size, *fault; at < end && n_stray <= MOST_STRAY_BYTES;
       at = fault + (fault < end)) {
    g_utf8_validate_len(at, end - at, &fault);
    n_sound += (fault - at) - g_utf8_strlen(at, fault - at);
    g_string_append_len(text, at, fault - at);
    if (fault < end) {
      g_autofree char *stray = convert(fault, 1, FALLBACK_ENCODING);
      g_string_append(text, stray != NULL ? stray : "\ufffd");
      n_stray++;
    }
  }
  return n_stray <= MIN(n_sound, MOST_STRAY_BYTES) ? g_string_free(g_steal_pointer(&text), FALSE) : NULL;
}

static char *convert_narrow(const char *data, gsize size, PnJob *job) {
  if (memchr(data, '\0', size) != NULL)
    return NULL;
  const char *fault;
  if (g_utf8_validate_len(data, size, &fault))
    return g_strndup(data, size);
  g_autofree char *declared = find_declared_encoding(data, size);
  char *text = declared != NULL ? convert(data, size, declared) : NULL;
  if (text != NULL)
    return text;

  pn_job_note(job, _("Line %u is not UTF-8 and was read as %s. If names look wrong, save the file as UTF-8."),
              count_lines(data, fault), FALLBACK_ENCODING);
  text = mend_utf8(data, size);
  if (text == NULL)
    text = convert(data, size, FALLBACK_ENCODING);
  return text != NULL ? text : convert(data, size, "ISO-8859-1");
}

static void normalise(char *text) {
  const char *from = text;
  while (g_str_has_prefix(from, "\xef\xbb\xbf"))
    from += 3;
  char *to = text;
  for (; *from != '\0'; from++) {
    /* Twice converted files end their lines in CR CR LF. */
    if (*from == '\r' && (from[1] == '\n' || (from[1] == '\r' && from[2] == '\n')))
      continue;
    *to++ = *from == '\r' ? '\n' : *from;
  }
  /* The end-of-file mark of DOS. */
  if (to > text && to[-1] == '\x1a')
    to--;
  *to = '\0';
}

char *pn_decode(GBytes *contents, PnJob *job, GError **error) {
  gsize size;
  const char *data = g_bytes_get_data(contents, &size);
  if (size == 0)
    return g_strdup("");
  const char *wide = find_wide_encoding(data, size);
  char *text = wide != NULL ? convert(data, size, wide) : convert_narrow(data, size, job);
  if (text == NULL) {
    const char *zero = wide == NULL ? memchr(data, '\0', size) : data;
    return pn_fail_null(
        error, PN_ERROR_INPUT,
        _("Line %u holds binary data, so this is not a text file. If it is an archive, unpack it first."),
        count_lines(data, zero));
  }
  normalise(text);
  return text;
}

char *pn_trim(const char *text) {
  const char *start = pn_skip_spaces(text), *end = start + strlen(start);
  while (end > start) {
    const char *last = g_utf8_find_prev_char(start, end);
    if (last == NULL || pn_skip_spaces(last) < end)
      break;
    end = last;
  }
  return g_strndup(start, end - start);
}

gboolean pn_parse_coordinate(const char *text, double *value) {
  char number[64], *end;
  if (text == NULL || g_strlcpy(number, pn_skip_spaces(text), sizeof number) >= sizeof number)
    return FALSE;
  *value = g_ascii_strtod(g_strdelimit(number, ",", '.'), &end);
  return end > number && *pn_skip_spaces(end) == '\0' && fabs(*value) <= MOST_COORDINATE;
}
