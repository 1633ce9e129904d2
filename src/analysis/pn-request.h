/* An analysis as the front ends know it, and a request to run it. The command line, the panes, shards and
 * saved requests all give an option its value as text, and that is parsed and checked here alone. */
#pragma once

#include "analysis/pn-number-list.h"
#include "analysis/pn-shard.h"

typedef enum {
  PN_OPTION_FLAG,    /* "true" or "false" */
  PN_OPTION_CHOICE,  /* one of the words of its `argument`, which stand between bars */
  PN_OPTION_NUMBER,  /* a constant expression, such as 1/3 */
  PN_OPTION_WHOLE,   /* the same, with a whole value that is not negative */
  PN_OPTION_SHARD,   /* "2/8" */
  PN_OPTION_TEXT,    /* for the analysis to read */
  PN_OPTION_NUMBERS, /* as in pn-number-list.h; several texts add up */
  PN_OPTION_TEXTS,   /* any number of them */
} PnOptionType;

/* Adds to `choices` the word and then the translated title of each value that suits the net. */
typedef void (*PnOfferFunc)(const PnNet *net, GStrvBuilder *choices);
/* The names of the elements of one kind. */
void pn_offer_names(const PnNet *net, PnKind kind, GStrvBuilder *choices);

/* The texts that users read are marked with N_(). */
typedef struct {
  const char *name; /* --name; but --no-name for a flag that is true by default */
  PnOptionType type;
  const char *help, *argument; /* for --help; with no help, the command has no such option of its own */
  const char *label;           /* with none, a plain pane has no such control */
  const char *fallback;        /* the default, or NULL */
  const char *least, *most;    /* of a number, as texts so that they are exact; or NULL */
  PnOfferFunc offer;           /* makes its control a drop-down list */
} PnOption;

#define PN_OPTION_EXACT                                                                                      \
  { "exact", PN_OPTION_FLAG, .label = N_("Fractions") }
/* The measures that must have a value: those given with --measure. */
#define PN_OPTION_REQUIRED                                                                                   \
  { "required", PN_OPTION_TEXTS }
#define PN_OPTION_PART                                                                                       \
  { "shard", PN_OPTION_SHARD, N_("Do only this part, to be merged later"), "I/N" }

static inline gboolean pn_option_is_list(const PnOption *option) {
  return option->type == PN_OPTION_NUMBERS || option->type == PN_OPTION_TEXTS;
}

/* What a front end will show of the result, so that nothing else need be made. It is not saved. */
typedef enum {
  PN_WANT_JSON = 1 << 0,
  PN_WANT_LIST = 1 << 1, /* a row for each state */
  PN_WANT_LISTING = PN_WANT_JSON | PN_WANT_LIST,
  PN_WANT_PLOTS = 1 << 2,
  PN_WANT_EXTRAS = 1 << 3, /* the tables that are not printed, for a file or a pane */
  PN_WANT_HASTE = 1 << 4,  /* only what needs no search of the markings, since they are many */
} PnWants;

typedef struct PnRequest PnRequest;

/* How a pane shows an analysis. With no title, there is none. */
typedef struct {
  const char *title;
  const char *order;  /* ids of the views that come first, separated by spaces; then plots, then tables */
  const char *button; /* with a mnemonic; by default "Solve" */
  gboolean prefers_tables;    /* where a table and a plot share an id */
  gboolean partial;           /* it heeds PN_WANT_HASTE, and so answers at once for a large net */
  gboolean chooses_first_row; /* of each table, as it comes to the front */
  gboolean manual;            /* it explores no markings, and runs only when the button is pressed */
} PnPaneHints;

typedef struct {
  const char *name, *summary; /* of its command */
  const PnOption *options;    /* up to one without a name */
  PnResult *(*run)(PnStudy *study, const PnRequest *request, PnJob *job, GError **error);

  /* The rest may be left out. */
  PnPaneHints pane;
  const char *operand;        /* the option that the command takes after the file */
  gboolean takes_faulty_nets; /* else the command refuses a net that does not compile */
  /* The result as a net, which -o saves. */
  PnNet *(*make_net)(PnStudy *study, const PnRequest *request, PnJob *job, GError **error);
  /* The member of a shard's JSON that pn_shard_write() fills, and the whole result from all shards. `request`
   * is new, for it to read theirs into. */
  const char *shard_member;
  PnResult *(*merge)(const PnShards *shards, PnRequest *request, PnJob *job, GError **error);
} PnAnalysisClass;

/* NULL if it has none of that name. */
const PnOption *pn_analysis_find_option(const PnAnalysisClass *analysis, const char *name);

/* With every option at its default. */
PnRequest *pn_request_new(const PnAnalysisClass *analysis, PnWants wants);
void pn_request_free(PnRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PnRequest, pn_request_free)
void pn_request_add_wants(PnRequest *request, PnWants wants);

/* Gives an option its value, or with NULL its default. A PN_ERROR_INPUT names the translated `label` of the
 * field that the text comes from or, if that is NULL, the option of the command line. */
gboolean pn_request_set(PnRequest *request, const char *name, const char *text, const char *label,
                        GError **error);
/* The same for an option that is given several times. Unless it takes a list, the last counts. */
gboolean pn_request_set_all(PnRequest *request, const char *name, const char *const *texts, const char *label,
                            GError **error);
/* The same for numbers at hand. */
gboolean pn_request_set_numbers(PnRequest *request, const char *name, const double *numbers, guint n,
                                GError **error);
void pn_request_set_flag(PnRequest *request, const char *name, gboolean flag);
/* Checks a text as pn_request_set() would, and gives its number. */
gboolean pn_option_read_number(const PnOption *option, const char *text, const char *label, double *number,
                               GError **error);

const PnAnalysisClass *pn_request_get_analysis(const PnRequest *request);
/* Whether it wants all of these. */
gboolean pn_request_wants(const PnRequest *request, PnWants wants);
/* For messages: "--until", or "“Run length”". */
const char *pn_request_name_option(const PnRequest *request, const char *name);

/* An option with no value gives FALSE, 0, NAN, NULL, or a list that is empty. All is borrowed. */
gboolean pn_request_get_flag(const PnRequest *request, const char *name);
/* Also the index of a choice. */
guint64 pn_request_get_whole(const PnRequest *request, const char *name);
double pn_request_get_number(const PnRequest *request, const char *name);
PnValues pn_request_get_numbers(const PnRequest *request, const char *name);
const char *pn_request_get_text(const PnRequest *request, const char *name);
const char *const *pn_request_get_texts(const PnRequest *request, const char *name);

PnResult *pn_request_run(const PnRequest *request, PnStudy *study, PnJob *job, GError **error);

/* {"analysis": "transient", "options": {"chain": ["time"], "at": ["0:1:5", "1/3"]}}, with the values as they
 * were typed. pn_request_load() reads it. */
JsonObject *pn_request_save(const PnRequest *request);
