#include "formats/import/pn-unknown.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_QUOTED_CHARACTERS 60

/* These patterns see a text as words in lower case: "maxServer_count" is "max server count". Short stems
 * must be whole words, or "generated" would be a rate. */
static const struct {
  const char *title, *words;
  gboolean only_in_arcs;
} topics[] = {
    /* Translators: these follow "may give". */
    {N_("the kind or weight of an arc"),
     "inhibit|inscription|multiplicit|arc ?(type|kind)|(read|test) ?arc|\\b(reset|transport|flush)\\b"},
    {N_("servers"), "server|concurrency|enabling degree"},
    {N_("a priority"), "priorit|\\bprio\\b"},
    {N_("a probability or a weight"), "probab|weight|preselect|\\b(prob|chance)\\b"},
    {N_("a rate or a general delay"),
     "delay|duration|distribution|stochastic|exponential|determinis|immediate|interval|urgen|invariant|"
     "latency|deadline|erlang|weibull|timing|time(d|r|s|out)?\\b|\\b((fir|serv|arriv|fail)[a-z]*)?rates?\\b|"
     "\\b(mean|lambda|age|eft|lft|earliest|latest|clock|speed|policy|firing|uniform|exp)\\b"},
    {N_("a guard"), "guard|condition|predicate|enabling"},
    {N_("a capacity"), "capacit|\\b(bound|limit|cap)\\b"},
    {N_("tokens, fluid or further nodes"),
     "marking|fluid|continuous|shared (place|transition)|\\btokens?\\b"},
    {N_("the kind or weight of an arc"), "\\b(kind|type|read|test|equal)\\b", TRUE},
};

/* Names that are about the drawing or the file, whatever else they say: "font-weight", "creationTime". */
#define LOOKS                                                                                                \
  "graphic|offset|\\b(position|colou?r|font|line|stroke|style|display|show|view|zoom|date|creat[a-z]*|"      \
  "modifi[a-z]*|saved|read ?only)\\b|time ?(stamp|unit|zone)|. [xy]$"
/* Names of what holds people's own words, which may be about anything. */
#define PROSE                                                                                                \
  "(name|labels?|annotation|title|caption|description|comments?|documentation|notes?|author|activity|id|"    \
  "graphics)$"
/* Values that tools write where there is nothing to say. */
#define IDLE                                                                                                 \
  "^((urgent|infiniteServer|inhibitor|reset)=false|(priority|time|capacity)=0|guard=true|"                   \
  "(weight|probability|servers)=1(\\.0)?)$"
#define KNOWN_TO_ALL "[^/@]+@(id|schemaLocation)|toolspecific@(tool|version)"

typedef struct {
  PnImport *import;
  GRegex *topics[G_N_ELEMENTS(topics)], *looks, *prose, *idle, *known;
  GString *path;
} Judge;

static void judge_clear(Judge *judge) {
  for (guint i = 0; i < G_N_ELEMENTS(topics); i++)
    g_clear_pointer(&judge->topics[i], g_regex_unref);
  g_clear_pointer(&judge->looks, g_regex_unref);
  g_clear_pointer(&judge->prose, g_regex_unref);
  g_clear_pointer(&judge->idle, g_regex_unref);
  g_clear_pointer(&judge->known, g_regex_unref);
  if (judge->path != NULL)
    g_string_free(judge->path, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Judge, judge_clear)

/* Compiles the pattern on first use, since most files have nothing unknown. */
static gboolean matches(GRegex **regex, const char *pattern, const char *text) {
  if (*regex == NULL)
    *regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_DOTALL, 0, NULL);
  return g_regex_match(*regex, text, 0, NULL);
}

static char *split_words(const char *text) {
  GString *words = g_string_new(NULL);
  for (const char *at = text; *at != '\0'; at++) {
    if (at > text && g_ascii_isupper(*at) &&
        (g_ascii_islower(at[-1]) || (g_ascii_isupper(at[-1]) && g_ascii_islower(at[1]))))
      g_string_append_c(words, ' ');
    g_string_append_c(words, g_ascii_isalpha(*at) ? g_ascii_tolower(*at) : ' ');
  }
  return g_string_free(words, FALSE);
}

/* The element itself, or the nearest above it, of that name. */
static const PnXml *find_around(const PnXml *xml, const char *name) {
  while (xml != NULL && !pn_xml_is(xml, name))
    xml = xml->parent;
  return xml;
}

/* What the text speaks of, or NULL. */
static const char *find_topic(Judge *judge, const char *text, const PnXml *owner) {
  g_autofree char *words = split_words(text);
  for (guint i = 0; i < G_N_ELEMENTS(topics); i++)
    if ((!topics[i].only_in_arcs || find_around(owner, "arc") != NULL) &&
        matches(&judge->topics[i], topics[i].words, words))
      return _(topics[i].title);
  return NULL;
}

static char *shorten(const char *text) {
  gboolean fits = g_utf8_strlen(text, -1) <= MOST_QUOTED_CHARACTERS;
  g_autofree char *start = fits ? g_strdup(text) : g_utf8_substring(text, 0, MOST_QUOTED_CHARACTERS);
  return g_strconcat(g_strdelimit(start, "\n\t", ' '), fits ? "" : "…", NULL);
}

static void doubt(const Judge *judge, const char *what, const PnXml *owner, const char *topic) {
  const char *tool = pn_xml_peek(find_around(owner, "toolspecific"), "tool");
  g_autofree char *where = tool != NULL ? g_strdup_printf(_("<%s> of %s"), owner->name, tool)
                                        : g_strdup_printf("<%s>", owner->name);
  g_autofree char *brief = shorten(what);
  pn_import_doubt(judge->import, brief, where, topic);
}

/* Whether an attribute or child of `owner` is in doubt. `inherited` is the topic of the owner, if known. */
static gboolean judge_item(Judge *judge, const PnXml *owner, const char *name, const char *value,
                           gboolean is_prose, const char *inherited) {
  g_autofree char *words = split_words(name), *pair = g_strconcat(name, "=", value, NULL);
  if (matches(&judge->looks, LOOKS, words) || (inherited == NULL && matches(&judge->idle, IDLE, pair)))
    return FALSE;
  const char *by_name = find_topic(judge, name, owner);
  const char *by_value = by_name == NULL && !is_prose ? find_topic(judge, value, owner) : NULL;
  const char *topic = by_name != NULL ? by_name : by_value != NULL || is_prose ? by_value : inherited;
  if (topic != NULL)
    doubt(judge, by_value != NULL ? pair : name, owner, topic);
  return topic != NULL;
}

static gboolean judge_attribute(Judge *judge, const PnXml *xml, const PnXmlAttribute *attribute,
                                const char *inherited) {
  /* In <param name="rate"> the name is no prose. */
  gboolean is_prose = (xml->state == PN_XML_READ || strcmp(attribute->name, "name") != 0) &&
                      matches(&judge->prose, PROSE, attribute->name);
  judge->import->line = xml->line;
  return *attribute->trimmed != '\0' &&
         judge_item(judge, xml, attribute->name, attribute->trimmed, is_prose, inherited);
}

/* What an element says as a label does, without counting that as read. */
static const char *peek_value(const PnXml *xml) {
  const PnXml *child = xml->children;
  if (child != NULL && child->next == NULL && (pn_xml_is(child, "text") || pn_xml_is(child, "value")))
    return child->text;
  return *xml->text == '\0' && pn_xml_peek(xml, "value") != NULL ? pn_xml_peek(xml, "value") : xml->text;
}

static gboolean judge_element(Judge *judge, const PnXml *xml, const char *inherited) {
  gboolean is_prose = matches(&judge->prose, PROSE, xml->name);
  judge->import->line = xml->line;
  gboolean in_doubt = judge_item(judge, xml->parent, xml->name, peek_value(xml), is_prose, inherited);
  for (const PnXmlAttribute *attribute = xml->attributes; !in_doubt && !is_prose && attribute->name != NULL;
       attribute++)
    in_doubt = judge_attribute(judge, xml, attribute, NULL);
  for (const PnXml *child = xml->children; !in_doubt && !is_prose && child != NULL; child = child->next)
    in_doubt = judge_element(judge, child, NULL);
  return in_doubt;
}

static gboolean is_known(Judge *judge, const PnXml *owner, char mark, const char *name, const char *value) {
  g_string_printf(judge->path, "%s%c%s=%s", owner->name, mark, name, value);
  return g_regex_match(judge->known, judge->path->str, 0, NULL);
}

static void drop(const Judge *judge, const PnXml *owner, const char *name, gboolean is_element) {
  const char *tool = pn_xml_peek(find_around(owner, "toolspecific"), "tool");
  g_autofree char *brief = shorten(name), *item = g_strdup_printf(is_element ? "<%s>" : _("“%s”"), brief);
  /* Translators: follows "Not imported:", with an XML name and another program's name. */
  g_autofree char *what = tool != NULL ? g_strdup_printf(_("%s of %s"), item, tool) : g_strdup(item);
  pn_import_drop(judge->import, what);
}

/* For an element that was read. A stranger in one such as <timed> may be a misspelling of what it lacks. */
static void sweep(Judge *judge, const PnXml *xml) {
  for (const PnXmlAttribute *attribute = xml->attributes; attribute->name != NULL; attribute++)
    if (!attribute->read && *attribute->trimmed != '\0' &&
        !is_known(judge, xml, '@', attribute->name, attribute->trimmed) &&
        !judge_attribute(judge, xml, attribute, find_topic(judge, xml->name, NULL)))
      drop(judge, xml, attribute->name, FALSE);
  judge->import->line = xml->line;
  if (pn_xml_is(xml, "toolspecific") && *xml->text != '\0' &&
      !judge_item(judge, xml, "text", xml->text, FALSE, NULL))
    drop(judge, xml, xml->text, FALSE);

  for (const PnXml *child = xml->children; child != NULL; child = child->next) {
    if (child->state == PN_XML_SKIPPED || pn_xml_is(child, "graphics") || pn_xml_is(child, "name") ||
        !pn_job_check(judge->import->job, NULL))
      continue;
    if (child->state == PN_XML_READ || pn_xml_is(child, "toolspecific"))
      sweep(judge, child);
    else if (!is_known(judge, xml, '/', child->name, peek_value(child)) &&
             !judge_element(judge, child, find_topic(judge, xml->name, NULL)))
      drop(judge, xml, child->name, TRUE);
  }
}

void pn_unknown_judge_xml(PnImport *import, const PnXml *root, const char *known) {
  g_autofree char *pattern =
      g_strdup_printf("^(" KNOWN_TO_ALL "|%s)(=|$)", known != NULL ? known : KNOWN_TO_ALL);
  g_auto(Judge) judge = {import, .known = g_regex_new(pattern, 0, 0, NULL), .path = g_string_new(NULL)};
  sweep(&judge, root);
}

void pn_unknown_judge_text(PnImport *import, const char *text, const char *where) {
  g_auto(Judge) judge = {import};
  const char *topic = find_topic(&judge, text, NULL);
  g_autofree char *brief = shorten(text), *quoted = g_strdup_printf(_("“%s”"), brief);
  if (topic != NULL)
    pn_import_doubt(import, brief, where, topic);
  else
    pn_import_drop(import, quoted);
}
