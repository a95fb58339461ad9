// Keeps other sites' pages, open in a browser inside the house, from talking to this one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "http.h"

namespace ledd::web {

struct Authority {
    std::string host;  ///< In lower case, without brackets or a final dot.
    std::string port;  ///< Empty if none is given.
};

/// Of "name", "name:80" or "[::1]:80".
Authority split_authority(std::string_view text);

/// Throws a Refusal unless Host is an address, this machine's name or one of `extra_hosts`, and
/// Origin, if there is one, is the same place. Comparing the two is not enough: a foreign site can
/// point its own name at this machine.
void check_host_and_origin(const Request& request, const std::vector<std::string>& extra_hosts);

/// Without a domain.
std::string machine_name();

}  // namespace ledd::web
