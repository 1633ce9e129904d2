/* GreatSPN's pair of .net and .def files. The .net has one object a line, its fields parted by spaces. */
#include "base/pn-error.h"
#include "expression/pn-name.h"
#include "formats/greatspn/pn-greatspn.h"
#include "formats/import/pn-drawing-read.h"
#include "formats/import/pn-reader.h"
#include "formats/import/pn-tidy.h"
#include "formats/import/pn-unknown.h"
#include "formats/text/pn-decode.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Coordinates are in inches of six grid units. */
#define SCALE (6 * PN_GREATSPN_GRID)
#define TEMPLATE (-7134)
#define DEFINED_IN_DEF (-510)
#define GENERAL 127
/* An arc weight from here up is a marking parameter, counted from 0. */
#define FIRST_PARAMETER_WEIGHT 20000

typedef struct {
  PnImport *import;
  const char *unread; /* the lines to come */
  char *line;
  char *at;          /* within the line */
  GHashTable *rates; /* from the .def: a transition's number to its expression */
  GPtrArray *marking_parameters, *places, *rate_parameters; /* of elements */
  GArray *priorities;                                       /* by group */
  GError *fault;                                            /* once set, reading yields zeros */
} Reader;

static gboolean is_sound(const Reader *reader) {
  return reader->fault == NULL;
}

/* Fields that are left on the line are numbers that place or group things, or else unknown. */
static void judge_rest(Reader *reader) {
  if (is_sound(reader) && reader->at[strspn(reader->at, G_CSET_DIGITS " \t.,+-eE")] != '\0')
    pn_unknown_judge_text(reader->import, g_strchomp(reader->at), _("the .net file"));
}

static void next_line(Reader *reader) {
  judge_rest(reader);
  while (is_sound(reader)) {
    if (*reader->unread == '\0') {
      pn_import_fail(reader->import, &reader->fault, _("The file ends too early."));
      return;
    }
    gsize length = strcspn(reader->unread, "\n");
    g_free(reader->line);
    reader->line = g_strndup(reader->unread, length);
    reader->unread += length + (reader->unread[length] == '\n');
    reader->import->line++;
    reader->at = (char *)pn_skip_spaces(reader->line);
    if (*reader->at != '\0')
      return;
  }
}

/* Valid until the next line. */
static char *read_word(Reader *reader) {
  char *word = (char *)pn_skip_spaces(reader->at), *end = word;
  while (*end != '\0' && pn_skip_spaces(end) == end)
    end = g_utf8_next_char(end);
  reader->at = (char *)pn_skip_spaces(end);
  *end = '\0';
  return word;
}

static char *read_rest(Reader *reader) {
  char *rest = g_strchomp(reader->at);
  reader->at += strlen(rest);
  return rest;
}

static void refuse_word(Reader *reader, const char *word) {
  if (is_sound(reader) && *word == '\0')
    pn_import_fail(reader->import, &reader->fault, _("A number is missing."));
  else if (is_sound(reader))
    pn_import_fail(reader->import, &reader->fault, _("“%s” is not valid here."), word);
}

static gint64 read_whole(Reader *reader, gint64 least, gint64 most) {
  const char *word = read_word(reader);
  gint64 value = 0;
  if (least > most || !g_ascii_string_to_signed(word, 10, least, most, &value, NULL))
    refuse_word(reader, word);
  return is_sound(reader) ? value : 0;
}

static PnPoint read_point(Reader *reader) {
  double xy[2];
  for (int i = 0; i < 2; i++) {
    const char *word = read_word(reader);
    if (!pn_parse_coordinate(word, &xy[i])) {
      refuse_word(reader, word);
      xy[i] = 0;
    }
  }
  return (PnPoint){xy[0], xy[1]};
}

/* Skips the list of layers, which ends in 0, and returns the text that may follow with a position of its own:
 * a colour domain, a guard or an inscription. Old files have no layers. */
static char *read_trailer(Reader *reader) {
  while (g_ascii_isdigit(*reader->at) && read_whole(reader, 0, G_MAXINT32) != 0)
    continue;
  if (*reader->at == '\0' || !is_sound(reader))
    return NULL;
  read_point(reader);
  return *reader->at != '\0' && is_sound(reader) ? read_rest(reader) : NULL;
}

/* The negative whole number that the word is, or else 0. */
static gint64 parse_code(const char *word) {
  double value;
  return *word == '-' && pn_parse_coordinate(word, &value) && value == floor(value) ? (gint64)value : 0;
}

/* A number, or minus the index of a parameter. */
static void set_value(Reader *reader, PnElement *element, PnField field, const char *word,
                      const GPtrArray *parameters) {
  gint64 index = -parse_code(word);
  g_autofree char *name = index >= 1 && index <= parameters->len
                              ? pn_name_quote(pn_element_get_name(parameters->pdata[index - 1]))
                              : NULL;
  if (name == NULL && !g_ascii_isdigit(word[*word == '.']))
    refuse_word(reader, word);
  pn_import_set_expression(reader->import, element, field, name != NULL ? name : word, FALSE);
}

static void read_parameter(Reader *reader, GPtrArray *parameters) {
  const char *name = read_word(reader), *value = read_word(reader);
  PnElement *parameter =
      pn_import_add_parameter(reader->import, name, parse_code(value) == TEMPLATE ? NULL : value,
                              parameters == reader->marking_parameters, &reader->fault);
  g_ptr_array_add(parameters, parameter);
}

/* Names repeat in composed nets, so a node's key is its number. */
static PnElement *add_node(Reader *reader, PnKind kind, char *name, guint number) {
  char *tags = strchr(name, '|');
  if (tags != NULL)
    *tags++ = '\0';
  g_autofree char *key = g_strdup_printf("%s-%u", kind == PN_KIND_PLACE ? "place" : "transition", number);
  PnElement *node =
      is_sound(reader) ? pn_import_add(reader->import, kind, key, *name != '\0' ? name : NULL, &reader->fault)
                       : NULL;
  if (node != NULL && kind != PN_KIND_PLACE)
    pn_greatspn_set_tags(node, tags);
  else if (tags != NULL)
    pn_import_drop(reader->import, _("the tags of places"));
  return node;
}

/* The node's centre, and then where its name begins. */
static void read_positions(Reader *reader, PnElement *node) {
  PnPoint centre = read_point(reader), name = read_point(reader);
  pn_element_set_position(node, centre);
  pn_import_place_name(reader->import, node, (PnPoint){name.x - centre.x, name.y - centre.y}, PN_ANCHOR_LEFT);
}

static void read_orientation(Reader *reader, PnElement *transition) {
  static const double degrees[] = {90, 0, 135, 45};
  guint64 code;
  if (g_ascii_string_to_unsigned(read_word(reader), 10, 0, G_N_ELEMENTS(degrees) - 1, &code, NULL))
    pn_import_turn(transition, degrees[code]);
}

static void read_place(Reader *reader) {
  PnElement *place = add_node(reader, PN_KIND_PLACE, read_word(reader), reader->places->len + 1);
  if (place == NULL)
    return;
  g_ptr_array_add(reader->places, place);
  const char *marking = read_word(reader);
  read_positions(reader, place);
  if (read_trailer(reader) != NULL)
    pn_import_refuse_colours(reader->import, pn_element_get_name(place), &reader->fault);
  set_value(reader, place, PN_FIELD_TOKENS, marking, reader->marking_parameters);
}

static void set_weight(Reader *reader, PnElement *arc, gint64 weight, const char *inscription) {
  gint64 index = weight - FIRST_PARAMETER_WEIGHT;
  g_autofree char *text = index >= 0 && index < reader->marking_parameters->len
                              ? pn_name_quote(pn_element_get_name(reader->marking_parameters->pdata[index]))
                              : g_strdup_printf("%" G_GINT64_FORMAT, weight);
  if (!g_ascii_isdigit(*text))
    pn_job_note(reader->import->job, _("The arc weight %u was read as the parameter %s."), (guint)weight,
                text);
  pn_import_set_expression(reader->import, arc, PN_FIELD_WEIGHT, inscription != NULL ? inscription : text,
                           TRUE);
}

static void read_arc(Reader *reader, const PnElement *transition, PnKind kind, gboolean is_output) {
  next_line(reader);
  gint64 weight = read_whole(reader, -G_MAXINT32, G_MAXINT32),
         number = read_whole(reader, 1, reader->places->len);
  gint64 n_bends = read_whole(reader, 0, G_MAXINT32);
  const char *inscription = read_trailer(reader);
  if (!is_sound(reader))
    return;
  const char *ends[] = {pn_element_get_id(reader->places->pdata[number - 1]), pn_element_get_id(transition)};
  PnElement *arc =
      pn_import_add_arc(reader->import, kind, NULL, ends[is_output], ends[!is_output], &reader->fault);
  if (arc == NULL)
    return;
  /* A negative weight only means that the arc is drawn broken. */
  set_weight(reader, arc, ABS(weight), inscription);

  g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PnPoint));
  for (gint64 i = 0; i < n_bends && is_sound(reader); i++) {
    next_line(reader);
    g_array_append_vals(bends, (PnPoint[]){read_point(reader)}, 1);
  }
  pn_element_set_bends(arc, (PnPoint *)bends->data, bends->len);
  /* They are listed from the transition on. */
  if (!is_output)
    pn_tidy_reverse_bends(arc);
}

static void read_timing(Reader *reader, PnElement *transition, guint number) {
  PnImport *import = reader->import;
  const char *name = pn_element_get_name(transition), *value = read_word(reader);
  const char *defined = g_hash_table_lookup(reader->rates, GUINT_TO_POINTER(number));
  gint64 servers = read_whole(reader, -G_MAXINT32, G_MAXINT32),
         group = read_whole(reader, 0, MAX(GENERAL, reader->priorities->len));
  if (!is_sound(reader))
    return;
  if (group == GENERAL) {
    pn_import_refuse_delay(import, name, defined != NULL ? defined : value, &reader->fault);
  } else if (servers < 0) {
    pn_import_fail(import, &reader->fault,
                   _("“%s” has a table of load-dependent rates, which cannot be represented."), name);
  } else if (group > reader->priorities->len) {
    pn_import_fail(import, &reader->fault, _("“%s” is in a priority group that the file lacks."), name);
  } else if (parse_code(value) == DEFINED_IN_DEF && defined == NULL) {
    pn_import_fail(import, &reader->fault,
                   _("The rate of “%s” is in the .def file, which is missing or lacks it."), name);
  } else {
    gint64 count = group > 0 ? g_array_index(reader->priorities, gint64, group - 1) : servers;
    g_autofree char *digits = g_strdup_printf("%" G_GINT64_FORMAT, count);
    pn_element_set_kind(transition, group > 0 ? PN_KIND_IMMEDIATE : PN_KIND_TIMED);
    if (group == 0 && servers == 0)
      pn_element_set(transition, PN_FIELD_SERVERS, PN_INFINITE_SERVERS);
    else
      pn_import_set_expression(import, transition, group > 0 ? PN_FIELD_PRIORITY : PN_FIELD_SERVERS, digits,
                               TRUE);
    PnField field = group > 0 ? PN_FIELD_WEIGHT : PN_FIELD_RATE;
    if (parse_code(value) == DEFINED_IN_DEF)
      pn_import_set_expression(import, transition, field, defined, FALSE);
    else
      set_value(reader, transition, field, value, reader->rate_parameters);
  }
}

static void read_transition(Reader *reader, guint number) {
  PnElement *transition = add_node(reader, PN_KIND_TIMED, read_word(reader), number);
  if (transition == NULL)
    return;
  read_timing(reader, transition, number);
  gint64 n_arcs = read_whole(reader, 0, G_MAXINT32);
  read_orientation(reader, transition);
  read_positions(reader, transition);
  read_point(reader); /* where its rate stands */
  pn_import_drop_captions(reader->import);
  char *guard = read_trailer(reader);
  if (guard != NULL && *guard == '[' && g_str_has_suffix(guard, "]")) {
    guard[strlen(guard) - 1] = '\0';
    guard++;
  }
  pn_import_set_expression(reader->import, transition, PN_FIELD_GUARD, guard, TRUE);

  enum {
    INPUTS,
    OUTPUTS,
    INHIBITORS
  };
  for (int list = INPUTS; list <= INHIBITORS; list++) {
    if (list != INPUTS) {
      next_line(reader);
      n_arcs = read_whole(reader, 0, G_MAXINT32);
    }
    for (gint64 i = 0; i < n_arcs && is_sound(reader); i++)
      read_arc(reader, transition, list == INHIBITORS ? PN_KIND_INHIBITOR : PN_KIND_ARC, list == OUTPUTS);
  }
}

static void read_group(Reader *reader) {
  read_word(reader);
  read_point(reader);
  g_array_append_vals(reader->priorities, (gint64[]){read_whole(reader, 0, G_MAXINT32)}, 1);
}

static void read_comment(Reader *reader) {
  g_autoptr(GString) comment = g_string_new(NULL);
  next_line(reader);
  read_rest(reader);
  for (next_line(reader); is_sound(reader) && *reader->at != '|'; next_line(reader))
    g_string_append_printf(comment, "%s%s", comment->len > 0 ? "\n" : "", read_rest(reader));
  read_rest(reader);
  if (is_sound(reader))
    pn_read_note(reader->import, NULL, comment->str, &reader->fault);
}

static void read_net(Reader *reader) {
  enum {
    MARKING_PARAMETERS,
    PLACES,
    RATE_PARAMETERS,
    GROUPS,
    TRANSITIONS,
    N_SECTIONS
  };
  static const int counted[] = {MARKING_PARAMETERS, PLACES, RATE_PARAMETERS, TRANSITIONS, GROUPS};
  read_comment(reader);
  next_line(reader);
  const char *mark = read_word(reader);
  if (!g_str_equal(mark, "f"))
    refuse_word(reader, mark);
  gint64 counts[N_SECTIONS];
  for (int i = 0; i < N_SECTIONS; i++)
    counts[counted[i]] = read_whole(reader, 0, G_MAXINT32);

  /* Then come a count that is always 0, and that of the layers, whose names end the file. */
  read_word(reader);
  guint64 n_layers = g_ascii_strtoull(read_word(reader), NULL, 10);

  for (int section = 0; section < N_SECTIONS; section++)
    for (guint number = 1; number <= counts[section] && (next_line(reader), is_sound(reader)); number++) {
      if (section == PLACES)
        read_place(reader);
      else if (section == GROUPS)
        read_group(reader);
      else if (section == TRANSITIONS)
        read_transition(reader, number);
      else
        read_parameter(reader,
                       section == RATE_PARAMETERS ? reader->rate_parameters : reader->marking_parameters);
    }
  for (guint64 i = 0; is_sound(reader) && *pn_skip_spaces(reader->unread) != '\0'; i++) {
    next_line(reader);
    if (i < n_layers)
      read_rest(reader);
  }
  judge_rest(reader);
}

/* Each rate is a line "|number" and then its expression. The line "|256" ends them, unless it begins the rate
 * of that transition; the sections after it begin with % or |. */
static GHashTable *read_rates(const char *def) {
  GHashTable *rates = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  for (const char *bar = strchr(def, '|'); bar != NULL && g_ascii_isdigit(bar[1]);) {
    char *start;
    guint number = (guint)g_ascii_strtoull(bar + 1, &start, 10);
    for (bar = strchr(start, '\n'); bar != NULL && bar[1 + strspn(bar + 1, " \t")] != '|';)
      bar = strchr(bar + 1, '\n');
    g_autofree char *body = g_strndup(start, bar != NULL ? (gsize)(bar - start) : strlen(start));
    if (number == 256 && strchr(body, '%') != NULL)
      break;
    g_hash_table_insert(rates, GUINT_TO_POINTER(number), pn_trim(body));
    bar = bar != NULL ? strchr(bar, '|') : NULL;
  }
  return rates;
}

/* After the rates a .def file has results, each "|name x y : formula;", and colours, each in brackets. */
static void judge_def(PnImport *import, const char *def) {
  const char *results = strstr(def, "\n%"), *end = results != NULL ? strrchr(results, '|') : NULL;
  if (end == NULL)
    return;
  if (strchr(results, '|') != end)
    pn_import_drop(import, _("measures"));
  g_autofree char *rest = pn_trim(end + 1);
  if (*rest == '(' || strstr(results, "(@") != NULL)
    pn_import_drop(import, _("unused colours"));
  else if (g_str_has_suffix(rest, ";"))
    pn_import_drop(import, _("measures"));
  else if (*rest != '\0')
    pn_unknown_judge_text(import, rest, _("the .def file"));
}

static gboolean read_pair(PnImport *import, const char *net, const char *def, GError **error) {
  g_autoptr(GHashTable) rates = read_rates(def != NULL ? def : "");
  g_autoptr(GPtrArray) marking_parameters = g_ptr_array_new(), places = g_ptr_array_new(),
                       rate_parameters = g_ptr_array_new();
  g_autoptr(GArray) priorities = g_array_new(FALSE, FALSE, sizeof(gint64));
  Reader reader = {import,          net,       g_strdup(""), NULL, rates, marking_parameters, places,
                   rate_parameters, priorities};
  reader.at = reader.line;
  import->scale = SCALE;
  import->line = 0;
  read_net(&reader);
  g_free(reader.line);
  judge_def(import, def != NULL ? def : "");
  if (is_sound(&reader))
    return TRUE;
  g_propagate_error(error, reader.fault);
  return FALSE;
}

static gboolean sniff(const PnReaderInput *source) {
  return *pn_skip_spaces(source->text) == '|';
}

static gboolean is_net(const char *text) {
  return text != NULL && g_str_has_prefix(pn_skip_spaces(text), "|0|");
}

/* Either file of the pair opens it. */
static gboolean read_either(PnImport *import, const PnReaderInput *source, GError **error) {
  g_autofree char *other =
      pn_reader_input_read_companion(source, is_net(source->text) ? "def" : "net", import->job);
  if (is_net(source->text))
    return read_pair(import, source->text, other, error);
  if (!is_net(other))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("This looks like a GreatSPN .def file, but its .net file is missing."));
  g_autofree char *stem = pn_reader_input_dup_stem(source);
  import->companion = g_strconcat(stem, ".net", NULL);
  return read_pair(import, other, source->text, error);
}

const PnReader pn_netdef_reader = {N_("GreatSPN net"), "net", PN_DIALECT_NET_DEF, .sniff = sniff,
                                   .read = read_either};
