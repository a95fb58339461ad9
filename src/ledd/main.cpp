#include <sysexits.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <list>

#include "ledd/base/error.h"
#include "ledd/base/log.h"
#include "ledd/base/resources.h"
#include "ledd/bus/service.h"
#include "ledd/daemon/crash.h"
#include "ledd/daemon/daemon.h"
#include "ledd/daemon/errors.h"
#include "ledd/hw/linux_board.h"

namespace {

using namespace ledd;

constexpr int exit_usage = 2;
/// All that would end the daemon with the LEDs lit, and that are not meant as a crash.
constexpr std::array stop_signals{SIGTERM, SIGINT, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGPWR};

struct Arguments {
    daemon::Options options;
    std::string vcd_file;
    bool user_bus = false;
    bool blank = false;
    bool verbose = false;
};

void define_arguments(CLI::App& app, Arguments& arguments) {
    daemon::Options& options = arguments.options;
    app.add_option("-c,--config", options.config_file, "The config")
        ->type_name("FILE")
        ->capture_default_str();
    app.add_flag("--user", arguments.user_bus, "Take the session bus, not the system bus");
    auto* simulate =
        app.add_flag("--simulate", options.simulate, "Drive models of the chips, and no hardware");
    app.add_option("--vcd", arguments.vcd_file, "Write the simulated pins as a trace for PulseView")
        ->type_name("FILE")
        ->needs(simulate);
    app.add_option("--state-dir", options.state_directory,
                   "Where presets, and pictures for \"restore\", are kept")
        ->type_name("DIR")
        ->envname("STATE_DIRECTORY");
    app.add_flag("--blank", arguments.blank, "Darken what a crashed daemon left lit, and exit")
        ->excludes(simulate);
    app.add_flag("-v,--verbose", arguments.verbose, "Log more");
    app.set_version_flag("--version", "ledd " LEDD_VERSION);
    app.footer("To try a config without hardware: ledd --simulate --user --config FILE");
}

/// Before any thread starts, so that only the event loop sees them.
void block_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGHUP);
    for (const int signal : stop_signals) {
        sigaddset(&signals, signal);
    }
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::signal(SIGPIPE, SIG_IGN);
}

std::unique_ptr<hw::Board> make_board(const Arguments& arguments, const config::Config& config) {
    if (!arguments.options.simulate) {
        return std::make_unique<hw::LinuxBoard>();
    }
    return std::make_unique<sim::Board>(
        sim::Options{.vcd_path = arguments.vcd_file, .traced = config::as_wired(config).chains});
}

void serve(const Arguments& arguments) {
    config::Loaded loaded = daemon::load_config(arguments.options);
    block_signals();
    const EventLoop loop = make_event_loop();
    // The name comes before the hardware, so that a second daemon touches no pin.
    bus::Connection connection(loop.get(), arguments.user_bus);
    const auto board = make_board(arguments, *loaded.config);
    daemon::Daemon daemon(loop.get(), *board, arguments.options, std::move(loaded));
    const bus::Service service(connection, daemon);

    std::list<SignalWatch> watches;
    for (const int signal : stop_signals) {
        watches.emplace_back(loop.get(), signal, [&loop] { sd_event_exit(loop.get(), 0); });
    }
    watches.emplace_back(loop.get(), SIGHUP, [&daemon] {
        try {
            daemon.reload();
        } catch (const std::runtime_error& error) {
            log::debug("SIGHUP has no caller to tell: {}", error.what());
        }
    });
    check_sd(sd_event_loop(loop.get()), "the event loop failed");
}

int run(int argc, char** argv) {
    Arguments arguments;
    {
        CLI::App app("Drives the LED chips that `leddctl chips` lists.", "ledd");
        define_arguments(app, arguments);
        try {
            app.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app.exit(error) == 0 ? EXIT_SUCCESS : exit_usage;
        }
    }
    log::start(arguments.verbose ? log::Level::debug : log::Level::info);
    if (arguments.blank) {
        hw::LinuxBoard board;
        return daemon::blank_after_crash(board) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    serve(arguments);
    return EXIT_SUCCESS;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        explain_resource_limits();
        return run(argc, argv);
    } catch (const daemon::BadConfig&) {
        return EX_CONFIG;  // Its errors are in the log. The unit does not restart on this status.
    } catch (const std::exception& error) {
        log::write(log::Level::error, error.what());
        return EXIT_FAILURE;
    }
}
