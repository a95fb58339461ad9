#pragma once

#include <string>

#include "ledd/cli/daemon.h"

namespace ledd::cli {

/// If `chain` is made of panels, finds their scan, colour order and fold by asking what is seen,
/// and prints the keys for them. Returns false for any other chain, and if nobody answers.
bool find_panel_settings(Client& client, const std::string& name);

}  // namespace ledd::cli
