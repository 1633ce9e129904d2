/* Past these a file is refused. */
#pragma once

#define PN_MAX_FILE_MIB 256
#define PN_MAX_FILE_ELEMENTS 2000000
#define PN_MAX_XML_DEPTH 200
