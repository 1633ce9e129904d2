#include "analysis/export/pn-export.h"
#include "analysis/net-chain/pn-chain-options.h"
#include "base/pn-error.h"
#include "cli/pn-command.h"
#include "formats/pn-load.h"
#include "formats/pn-save.h"
#include "formats/pn-writers.h"
#include "render/net/pn-net-export.h"
#include "render/net/pn-net-layout.h"

#include <glib/gi18n.h>
#include <string.h>

static const PnOption options[] = {
    {"plain", PN_OPTION_FLAG, N_("Write standard PNML without Penstock’s data")},
    {"layout", PN_OPTION_FLAG, N_("Lay the net out afresh")},
    {"graph", PN_OPTION_FLAG, N_("Write the reachability graph as DOT, not the net")},
    {"view", PN_OPTION_CHOICE, N_("Write this view of the graph"), "raw|visible|interleaving"},
    {"stratify", PN_OPTION_FLAG, N_("Write a StAFP0 text in stratified form")},
    PN_OPTION_CHAIN,
    PN_OPTION_EXACT,
    {NULL},
};

typedef enum {
  TARGET_NET,
  TARGET_DRAWING,
  TARGET_GRAPH,
  TARGET_CHAIN,
  TARGET_TEXT,
} TargetKind;

typedef struct {
  TargetKind kind;
  PnNetFormat net;
  PnDrawingFormat drawing;
  PnChainFormat chain;
  GFile *file;
  const PnRequest *request;
} Target;

static gboolean is_given(const Target *target, const char *option) {
  return pn_request_get_text(target->request, option) != NULL;
}

static gboolean choose_target(const char *path, Target *target, GError **error) {
  PnAlgebra algebra;
  if (pn_net_format_from_path(path, &target->net))
    target->kind = TARGET_NET;
  else if (pn_drawing_format_from_path(path, &target->drawing))
    target->kind =
        (is_given(target, "graph") || is_given(target, "view")) && target->drawing == PN_DRAWING_DOT
            ? TARGET_GRAPH
            : TARGET_DRAWING;
  else if (pn_chain_format_from_path(path, &target->chain))
    target->kind = TARGET_CHAIN;
  else if (is_given(target, "stratify") && pn_algebra_from_path(path, &algebra) &&
           algebra == PN_ALGEBRA_STAFP0)
    target->kind = TARGET_TEXT;
  else
    return pn_fail(
        error, PN_ERROR_INPUT,
        _("Cannot tell what to write to “%s”. A net ends in .pnml or .pnpro; a drawing in .svg, .pdf, .png, "
          ".tex or .dot; a chain in .mtx, .tra or .drn; and with --stratify a text in .stafp."),
        path);
  return TRUE;
}

static gboolean check_options(const PnInvocation *invocation, const Target *target, GError **error) {
  const struct {
    const char *name;
    gboolean applies;
  } uses[] = {
      {"plain", target->kind == TARGET_NET && target->net == PN_NET_FORMAT_PENSTOCK},
      {"layout", target->kind == TARGET_NET || target->kind == TARGET_DRAWING},
      {"graph", target->kind == TARGET_GRAPH},
      {"view", target->kind == TARGET_GRAPH},
      {"chain", target->kind == TARGET_CHAIN},
      {"exact", target->kind != TARGET_CHAIN},
  };
  const char *unfit = invocation->output != NULL ? "-o" : NULL;
  for (guint i = 0; i < G_N_ELEMENTS(uses); i++)
    if (is_given(target, uses[i].name) && !uses[i].applies)
      unfit = pn_request_name_option(target->request, uses[i].name);
  return unfit == NULL || pn_fail(error, PN_ERROR_INPUT, _("The option %s does not apply to “%s”."), unfit,
                                  invocation->operands[1]);
}

/* Rewriting a file in place is safe only if it is ours, and stays so. */
static gboolean check_source(GFile *source, PnStudy *study, const Target *target, GError **error) {
  g_autoptr(GPtrArray) companions = pn_export_list_companions(pn_study_get_net(study), target->file);
  gboolean writes_over = pn_file_is_same(source, target->file);
  for (guint i = 0; i < companions->len; i++)
    writes_over |= pn_file_is_same(source, companions->pdata[i]);
  if (!writes_over || target->kind == TARGET_TEXT)
    return TRUE;
  g_autoptr(PnLoaded) loaded = pn_load_file(source, NULL, NULL, error);
  if (loaded == NULL)
    return FALSE;
  gboolean stays =
      target->kind == TARGET_NET && target->net == PN_NET_FORMAT_PENSTOCK && !is_given(target, "plain");
  return (loaded->dialect == PN_DIALECT_PENSTOCK && !loaded->imported && stays) ||
         pn_fail(error, PN_ERROR_INPUT,
                 _("Writing over the input would lose some of it. Choose another name."));
}

static GBytes *stratify_text(GFile *source, PnJob *job, GError **error) {
  g_autoptr(PnLoaded) loaded = pn_load_file(source, NULL, job, error);
  if (loaded == NULL)
    return NULL;
  if (loaded->dialect != PN_DIALECT_STAFP0)
    return pn_fail_null(error, PN_ERROR_INPUT, _("Only a StAFP0 text can be stratified."));
  char *text = pn_algebra_stratify(loaded->text, NULL, job, error);
  return text != NULL ? g_bytes_new_take(text, strlen(text)) : NULL;
}

static gboolean write_net(const PnNet *original, const Target *target, PnJob *job, GError **error) {
  gboolean plain = is_given(target, "plain");
  g_autoptr(GError) problem = NULL;
  if (!plain && target->net != PN_NET_FORMAT_PNPRO && !pn_require_sound_net(original, &problem))
    pn_job_note(job, _("The net has problems. %s"), problem->message);
  g_autoptr(PnNet) net = pn_net_copy(original);
  if (is_given(target, "layout") ? !pn_layout_net(net, job, error)
                                 : target->net == PN_NET_FORMAT_PNPRO && !pn_layout_complete(net, job, error))
    return FALSE;
  if (target->kind == TARGET_NET)
    return pn_save_file(net, plain ? PN_NET_FORMAT_PNML : target->net, target->file, job, error);
  g_autoptr(GBytes) drawing = pn_net_export_drawing(net, target->drawing, job, error);
  return drawing != NULL && pn_save_contents(target->file, drawing, error);
}

static gboolean convert(const PnInvocation *invocation, const Target *target, GError **error) {
  PnStudy *study = invocation->studies[0];
  PnJob *job = invocation->job;
  g_autoptr(GFile) source = g_file_new_for_path(invocation->operands[0]);
  if (!check_source(source, study, target, error))
    return FALSE;
  /* The stratified form has the same net, so for any other target there is nothing more to it. */
  gboolean stratify = is_given(target, "stratify");
  g_autoptr(GBytes) stratified = stratify ? stratify_text(source, job, error) : NULL;
  if (stratify && stratified == NULL)
    return FALSE;

  switch (target->kind) {
  case TARGET_TEXT:
    return pn_save_contents(target->file, stratified, error);
  case TARGET_GRAPH:
    return pn_export_graph(study, pn_request_get_whole(target->request, "view"), target->file, job, error);
  case TARGET_CHAIN:
    return pn_export_chain(study, pn_request_get_whole(target->request, "chain"), target->chain, target->file,
                           job, error);
  default:
    return write_net(pn_study_get_net(study), target, job, error);
  }
}

static PnResult *run(PnInvocation *invocation, GError **error) {
  const char *path = invocation->operands[1];
  g_autoptr(GFile) file = g_file_new_for_path(path);
  Target target = {.file = file, .request = invocation->request};
  if (!choose_target(path, &target, error) || !check_options(invocation, &target, error) ||
      !convert(invocation, &target, error))
    return NULL;
  PnResult *result = pn_result_new(invocation->studies[0]);
  g_autofree char *name = g_filename_display_name(path);
  json_object_set_string_member(pn_result_get_json(result), "written", name);
  return result;
}

static const PnAnalysisClass class = {
    "convert", N_("Write a net, its drawing, its graph or its chain in another format"), options,
    .takes_faulty_nets = TRUE};
const PnCommand pn_command_convert = {&class, N_("IN OUT"), 2, 1, run};
