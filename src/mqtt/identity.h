// Who this board is, where the settings do not say.
#pragma once

#include <string>

namespace ledd::mqtt {

/// Twelve hex digits that stay the same for one installation on one board.
std::string board_id();

std::string host_name();

}  // namespace ledd::mqtt
