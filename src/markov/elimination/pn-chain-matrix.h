#pragma once

#include "markov/pn-chain.h"
