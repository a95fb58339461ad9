#pragma once

#include <string>

namespace ledd::cli {

/// Prints the chip table, and the chips that `file` defines if it is not empty. Returns the exit
/// status.
int list_chips(const std::string& file, bool json);

}  // namespace ledd::cli
