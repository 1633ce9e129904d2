#include "analysis/pn-request.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  char *subject; /* what messages call the option */
  GStrv texts;
  PnNumberList *numbers;
  guint64 whole;
} Value;

struct PnRequest {
  const PnAnalysisClass *analysis;
  PnWants wants;
  Value *values; /* by option */
};

static void value_clear(Value *value) {
  g_free(value->subject);
  g_strfreev(value->texts);
  pn_number_list_free(value->numbers);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Value, value_clear)

static gboolean parse_choice(const char *choices, const char *text, Value *value, GError **error) {
  g_auto(GStrv) words = g_strsplit(choices, "|", -1);
  for (; words[value->whole] != NULL; value->whole++)
    if (g_str_equal(words[value->whole], text))
      return TRUE;
  g_autofree char *known = g_strjoinv(", ", words);
  return pn_fail(error, PN_ERROR_INPUT, _("%s takes one of %s, not “%s”."), value->subject, known, text);
}

static int compare_with(mpq_srcptr number, const char *bound) {
  g_autoptr(PnNumberList) list = pn_number_list_parse(bound, NULL, 1, "", NULL);
  return mpq_cmp(number, list->exact);
}

static gboolean parse_number(const PnOption *option, const char *text, Value *value, GError **error) {
  /* Here "1,5" is a list of two, whatever it is in an expression. */
  g_autoptr(GError) fault = NULL;
  value->numbers = pn_number_list_parse(text, NULL, 1, "", &fault);
  if (g_error_matches(fault, PN_ERROR, PN_ERROR_LIMIT))
    return pn_fail(error, PN_ERROR_INPUT, _("%s takes one number, such as 2.5, not “%s”."), value->subject,
                   text);
  if (value->numbers == NULL)
    return pn_fail(error, PN_ERROR_INPUT, _("%s needs a number."), value->subject);
  mpq_srcptr number = value->numbers->exact;
  if (option->least != NULL && compare_with(number, option->least) < 0)
    return pn_fail(error, PN_ERROR_INPUT, _("%s must be at least %s."), value->subject, option->least);
  if (option->most != NULL && compare_with(number, option->most) > 0)
    return pn_fail(error, PN_ERROR_INPUT, _("%s must be at most %s."), value->subject, option->most);
  g_autofree char *digits = pn_rational_to_fraction(number);
  return option->type != PN_OPTION_WHOLE ||
         g_ascii_string_to_unsigned(digits, 10, 0, G_MAXUINT64, &value->whole, NULL) ||
         pn_fail(error, PN_ERROR_INPUT, _("%s needs a whole number."), value->subject);
}

/* The value is to be cleared even on failure. */
static gboolean parse(const PnOption *option, const char *const *texts, const char *label, Value *value,
                      GError **error) {
  value->subject = label != NULL ? g_strdup_printf(_("“%s”"), label) : g_strconcat("--", option->name, NULL);
  guint n = texts != NULL ? g_strv_length((GStrv)texts) : 0;
  value->texts = g_strdupv(n > 0 ? (GStrv)texts + (pn_option_is_list(option) ? 0 : n - 1)
                                 : (char *[]){(char *)option->fallback, NULL});
  const char *text = value->texts[0];
  if (text == NULL)
    return TRUE;
  g_autofree char *all = g_strjoinv(",", value->texts);
  switch (option->type) {
  case PN_OPTION_FLAG:
    return parse_choice("false|true", text, value, error);
  case PN_OPTION_CHOICE:
    return parse_choice(option->argument, text, value, error);
  case PN_OPTION_NUMBER:
  case PN_OPTION_WHOLE:
    return parse_number(option, text, value, error);
  case PN_OPTION_SHARD:
    return pn_shard_parse(text, &(guint){0}, &(guint){0}, error);
  case PN_OPTION_NUMBERS:
    value->numbers = pn_number_list_parse(all, NULL, PN_MAX_LISTED_NUMBERS, value->subject, error);
    return value->numbers != NULL;
  case PN_OPTION_TEXT:
  case PN_OPTION_TEXTS:
    break;
  }
  return TRUE;
}

gboolean pn_option_read_number(const PnOption *option, const char *text, const char *label, double *number,
                               GError **error) {
  g_auto(Value) value = {0};
  gboolean sound = parse(option, (const char *[]){text, NULL}, label, &value, error);
  if (sound && value.numbers != NULL)
    *number = value.numbers->values[0];
  return sound;
}

void pn_offer_names(const PnNet *net, PnKind kind, GStrvBuilder *choices) {
  for (guint i = 0; i < pn_net_get_size(net); i++) {
    const PnElement *element = pn_net_get(net, i);
    if (pn_element_get_kind(element) == kind)
      g_strv_builder_add_many(choices, pn_element_get_name(element), pn_element_get_name(element), NULL);
  }
}

const PnOption *pn_analysis_find_option(const PnAnalysisClass *analysis, const char *name) {
  for (const PnOption *option = analysis->options; option->name != NULL; option++)
    if (g_str_equal(option->name, name))
      return option;
  return NULL;
}

static Value *find_value(const PnRequest *request, const char *name) {
  const PnOption *option = pn_analysis_find_option(request->analysis, name);
  if (option == NULL)
    g_error("The analysis %s has no option %s.", request->analysis->name, name);
  return &request->values[option - request->analysis->options];
}

PnRequest *pn_request_new(const PnAnalysisClass *analysis, PnWants wants) {
  guint n = 0;
  while (analysis->options[n].name != NULL)
    n++;
  PnRequest request = {analysis, wants, g_new0(Value, n)};
  for (guint i = 0; i < n; i++)
    parse(&analysis->options[i], NULL, NULL, &request.values[i], NULL);
  return g_memdup2(&request, sizeof request);
}

void pn_request_free(PnRequest *request) {
  for (guint i = 0; request->analysis->options[i].name != NULL; i++)
    value_clear(&request->values[i]);
  g_free(request->values);
  g_free(request);
}

void pn_request_add_wants(PnRequest *request, PnWants wants) {
  request->wants |= wants;
}

gboolean pn_request_set_all(PnRequest *request, const char *name, const char *const *texts, const char *label,
                            GError **error) {
  Value *kept = find_value(request, name), value = {0};
  gboolean sound = parse(pn_analysis_find_option(request->analysis, name), texts, label, &value, error);
  value_clear(sound ? kept : &value);
  if (sound)
    *kept = value;
  return sound;
}

gboolean pn_request_set(PnRequest *request, const char *name, const char *text, const char *label,
                        GError **error) {
  return pn_request_set_all(request, name, (const char *[]){text, NULL}, label, error);
}

gboolean pn_request_set_numbers(PnRequest *request, const char *name, const double *numbers, guint n,
                                GError **error) {
  g_auto(GStrv) texts = g_new0(char *, n + 1);
  for (guint i = 0; i < n; i++)
    texts[i] = pn_double_to_text(numbers[i], 0);
  return pn_request_set_all(request, name, (const char *const *)texts, NULL, error);
}

void pn_request_set_flag(PnRequest *request, const char *name, gboolean flag) {
  pn_request_set(request, name, flag ? "true" : "false", NULL, NULL);
}

const PnAnalysisClass *pn_request_get_analysis(const PnRequest *request) {
  return request->analysis;
}

gboolean pn_request_wants(const PnRequest *request, PnWants wants) {
  return (request->wants & wants) == wants;
}

const char *pn_request_name_option(const PnRequest *request, const char *name) {
  return find_value(request, name)->subject;
}

gboolean pn_request_get_flag(const PnRequest *request, const char *name) {
  return find_value(request, name)->whole != 0;
}

guint64 pn_request_get_whole(const PnRequest *request, const char *name) {
  return find_value(request, name)->whole;
}

PnValues pn_request_get_numbers(const PnRequest *request, const char *name) {
  const PnNumberList *list = find_value(request, name)->numbers;
  return list != NULL ? (PnValues){list->values, list->n} : (PnValues){0};
}

double pn_request_get_number(const PnRequest *request, const char *name) {
  PnValues numbers = pn_request_get_numbers(request, name);
  return numbers.n > 0 ? numbers.items[0] : NAN;
}

const char *const *pn_request_get_texts(const PnRequest *request, const char *name) {
  return (const char *const *)find_value(request, name)->texts;
}

const char *pn_request_get_text(const PnRequest *request, const char *name) {
  return find_value(request, name)->texts[0];
}

PnResult *pn_request_run(const PnRequest *request, PnStudy *study, PnJob *job, GError **error) {
  const PnAnalysisClass *analysis = request->analysis;
  if (analysis->operand != NULL && pn_request_get_text(request, analysis->operand) == NULL)
    return pn_fail_null(error, PN_ERROR_INPUT, _("%s needs a value."),
                        pn_request_name_option(request, analysis->operand));
  if (analysis->merge != NULL && pn_request_get_text(request, "shard") != NULL &&
      !pn_request_wants(request, PN_WANT_JSON))
    pn_job_note(job, _("Only the output under --json can be merged."));
  return analysis->run(study, request, job, error);
}

JsonObject *pn_request_save(const PnRequest *request) {
  JsonObject *saved = json_object_new(), *options = json_object_new();
  json_object_set_string_member(saved, "analysis", request->analysis->name);
  json_object_set_object_member(saved, "options", options);
  for (guint i = 0; request->analysis->options[i].name != NULL; i++) {
    if (request->values[i].texts[0] == NULL)
      continue;
    JsonArray *texts = json_array_new();
    json_object_set_array_member(options, request->analysis->options[i].name, texts);
    for (GStrv text = request->values[i].texts; *text != NULL; text++)
      json_array_add_string_element(texts, *text);
  }
  return saved;
}
