// The daemon's command line. It is apart from main, because CLI11 and the daemon's headers together
// take a compiler more memory than a small board has.
#pragma once

#include <optional>
#include <string>

namespace ledd {

struct Arguments {
    std::string config_file;
    std::string state_directory;
    std::string vcd_file;
    bool simulate = false;
    bool user_bus = false;
    bool blank = false;
    bool verbose = false;
};

/// `arguments` holds the defaults. Returns the exit status if there is nothing more to do.
std::optional<int> parse_arguments(int argc, char** argv, Arguments& arguments);

}  // namespace ledd
