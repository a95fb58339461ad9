// The wiring, as `check`, `doctor` and `init` show it.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "ledd/doctor/wires.h"

namespace ledd::cli {

/// With a blank line after it; empty for no wires.
std::string wiring_table(const std::vector<ledd::doctor::Wire>& wires);

/// A list of objects with `chain`, `signal`, `line` and `pin`, which is null if it is not known.
nlohmann::ordered_json wiring_json(const std::vector<ledd::doctor::Wire>& wires);

}  // namespace ledd::cli
