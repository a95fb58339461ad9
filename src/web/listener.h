#pragma once

#include <string>

#include "ledd/base/handle.h"

namespace ledd::web {

/// The socket that systemd passed; without one, a socket on `address`, such as "0.0.0.0:8080" or
/// "[::1]:8080". Port 0 takes any free port, and the log says which.
Fd open_listener(const std::string& address);

}  // namespace ledd::web
