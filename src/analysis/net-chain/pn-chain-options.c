#include "analysis/net-chain/pn-chain-options.h"

#include "base/pn-error.h"

#include <glib/gi18n.h>
#include <math.h>

static const char *const names[] = {
    [PN_CHAIN_TIME] = "time",
    [PN_CHAIN_EMBEDDED] = "embedded",
    [PN_CHAIN_DTMC] = "dtmc",
    [PN_CHAIN_VISIBLE] = "visible",
};

const char *pn_chain_kind_to_string(PnChainKind kind) {
  return names[kind];
}

gboolean pn_chain_kind_require(PnChainKind kind, PnTiming timing, GError **error) {
  return timing != PN_TIMING_CONTINUOUS || kind == PN_CHAIN_TIME || kind == PN_CHAIN_EMBEDDED ||
         pn_fail(error, PN_ERROR_INPUT, _("The chain “%s” exists only in discrete time."), names[kind]);
}

gboolean pn_transient_is_continuous(PnTiming timing, PnChainKind chain) {
  return timing == PN_TIMING_CONTINUOUS && chain == PN_CHAIN_TIME;
}

gboolean pn_transient_check_time(PnTiming timing, PnChainKind chain, double time, GError **error) {
  g_autofree char *text = pn_double_to_text(time, 0);
  if (!(time >= 0 && isfinite(time)))
    return pn_fail(error, PN_ERROR_INPUT, _("A time must be 0 or more, not %s."), text);
  if (!pn_transient_is_continuous(timing, chain) && time != floor(time))
    return pn_fail(error, PN_ERROR_INPUT,
                   _("This chain counts steps, so a time must be a whole number, not %s."), text);
  return TRUE;
}

void pn_transient_note_rounding(PnTiming timing, PnChainKind chain, double time, PnJob *job) {
  if (!pn_transient_is_continuous(timing, chain) && time >= 0x1p53)
    pn_job_note(job, _("A number of steps above 2^53 is rounded to 16 digits. In a periodic chain that may "
                       "change the result."));
}

gboolean pn_chain_options_require(const PnChainOptions *options, const char *measure) {
  return options->required && g_strv_contains(options->required, measure);
}

void pn_chain_offer(const PnNet *net, GStrvBuilder *choices) {
  gboolean continuous = pn_net_get_timing(net) == PN_TIMING_CONTINUOUS;
  const char *titles[] = {continuous ? _("In time") : _("Semi-Markov"), _("Embedded"), _("All steps"),
                          C_("chain", "Visible")};
  for (PnChainKind kind = 0; kind < G_N_ELEMENTS(names); kind++)
    if (pn_chain_kind_require(kind, pn_net_get_timing(net), NULL))
      g_strv_builder_add_many(choices, names[kind], titles[kind], NULL);
}

PnChainOptions pn_request_get_chain_options(const PnRequest *request) {
  return (PnChainOptions){pn_request_get_whole(request, "chain"), pn_request_get_flag(request, "exact"),
                          pn_request_get_flag(request, "lump"), pn_request_get_texts(request, "required")};
}
