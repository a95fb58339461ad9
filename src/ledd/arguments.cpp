#include "arguments.h"

#include <CLI/CLI.hpp>
#include <cstdlib>

namespace ledd {
namespace {

constexpr int exit_usage = 2;

void define_arguments(CLI::App& app, Arguments& arguments) {
    app.add_option("-c,--config", arguments.config_file, "The config")
        ->type_name("FILE")
        ->capture_default_str();
    app.add_flag("--user", arguments.user_bus, "Take the session bus, not the system bus");
    auto* simulate = app.add_flag("--simulate", arguments.simulate,
                                  "Drive models of the chips, and no hardware");
    app.add_option("--vcd", arguments.vcd_file, "Write the simulated pins as a trace for PulseView")
        ->type_name("FILE")
        ->needs(simulate);
    app.add_option("--state-dir", arguments.state_directory,
                   "Where presets, and pictures for \"restore\", are kept")
        ->type_name("DIR")
        ->envname("STATE_DIRECTORY");
    app.add_flag("--blank", arguments.blank, "Darken what a crashed daemon left lit, and exit")
        ->excludes(simulate);
    app.add_flag("-v,--verbose", arguments.verbose, "Log more");
    app.set_version_flag("--version", "ledd " LEDD_VERSION);
    app.footer("To try a config without hardware: ledd --simulate --user --config FILE");
}

}  // namespace

std::optional<int> parse_arguments(int argc, char** argv, Arguments& arguments) {
    CLI::App app("Drives the LED chips that `leddctl chips` lists.", "ledd");
    define_arguments(app, arguments);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? EXIT_SUCCESS : exit_usage;
    }
    return std::nullopt;
}

}  // namespace ledd
