/* The dialects that callers tell apart. */
#pragma once

typedef enum {
  PN_DIALECT_OTHER,
  PN_DIALECT_PENSTOCK, /* our own PNML */
  PN_DIALECT_PNML,
  PN_DIALECT_PIPE,
  PN_DIALECT_PNPRO,
  PN_DIALECT_NET_DEF, /* GreatSPN's pair of .net and .def */
  PN_DIALECT_DTSIPBC,
  PN_DIALECT_STAFP0,
} PnDialect;
