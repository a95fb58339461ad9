#include <fmt/core.h>
#include <malloc.h>
#include <systemd/sd-daemon.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdlib>
#include <string>
#include <system_error>
#include <vector>

#include "feed.h"
#include "ledd/base/error.h"
#include "ledd/base/log.h"
#include "ledd/base/resources.h"
#include "ledd/base/text.h"
#include "listener.h"
#include "site.h"

namespace {

using namespace ledd;

constexpr int exit_usage = 2;
constexpr const char* system_state_directory = "/var/lib/ledd-web";

struct Options {
    std::string listen = "127.0.0.1:8080";
    std::string state_directory;
    std::vector<std::string> extra_hosts;
    bool user_bus = false;
    bool set_password = false;
};

void define_options(CLI::App& app, Options& options) {
    app.add_flag("--user", options.user_bus, "Find ledd on the session bus, not the system bus");
    app.add_option("--listen", options.listen, "Where to serve, unless systemd passes a socket")
        ->type_name("ADDRESS:PORT")
        ->capture_default_str();
    app.add_option("--state-dir", options.state_directory, "Where the password's hash is kept")
        ->type_name("DIR")
        ->envname("STATE_DIRECTORY");
    app.add_option("--allow-host", options.extra_hosts, "Further names that the page goes by")
        ->type_name("NAME")
        ->delimiter(',')
        ->envname("LEDD_WEB_HOSTS");
    app.add_flag("--set-password", options.set_password,
                 "Ask for the password, or read it from standard input, and exit");
    app.set_version_flag("--version", "ledd-web " LEDD_VERSION);
    app.footer("To begin: sudo ledd-web --set-password, then open http://BOARD.local:8080");
}

std::string default_state_directory(bool user_bus) {
    const char* const state_home = std::getenv("XDG_STATE_HOME");
    const char* const home = std::getenv("HOME");
    if (user_bus && state_home != nullptr && *state_home != '\0') {
        return fmt::format("{}/ledd-web", state_home);
    }
    return user_bus && home != nullptr ? fmt::format("{}/.local/state/ledd-web", home)
                                       : system_state_directory;
}

std::string password_command(const std::string& state_directory) {
    if (state_directory == system_state_directory) {
        return "sudo ledd-web --set-password";
    }
    std::string quoted;
    for (const char letter : state_directory) {
        quoted += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
    }
    return fmt::format("ledd-web --state-dir '{}' --set-password", quoted);
}

void set_password(const std::string& state_directory) {
    try {
        web::store_password(state_directory, web::ask_for_password());
    } catch (const std::system_error& error) {
        const bool denied = error.code() == std::errc::permission_denied;
        throw std::runtime_error(fmt::format("{}{}", error.what(), denied ? ". Use sudo." : ""));
    }
    fmt::print(stderr, "The password is set. Every browser must sign in with it.\n");
}

void serve(const Options& options) {
    // An arena for each connection's thread would hold on to megabytes.
    mallopt(M_ARENA_MAX, 1);
    // Before any thread starts, so that only the event loop sees them.
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &stops, nullptr);
    std::signal(SIGPIPE, SIG_IGN);

    const EventLoop loop = make_event_loop();
    const auto stop = [&loop] { sd_event_exit(loop.get(), 0); };
    const SignalWatch interrupted(loop.get(), SIGINT, stop);
    const SignalWatch terminated(loop.get(), SIGTERM, stop);

    web::Gate gate(options.state_directory, password_command(options.state_directory));
    if (!gate.secrets()) {
        log::warning("nothing is shown or changed until a password is set: {}", gate.command());
    }
    web::DaemonLink daemon(options.user_bus);
    web::Feed feed(loop.get(), daemon);
    web::Site site(gate, daemon, feed.topics(), options.extra_hosts);
    const web::Server server(web::open_listener(options.listen),
                             [&site](const web::Request& request) { return site.plan(request); });
    sd_notify(0, "READY=1");
    const int result = sd_event_loop(loop.get());
    feed.topics().close();
    check_sd(result, "the event loop failed");
}

int run(int argc, char** argv) {
    Options options;
    {
        CLI::App app("Serves a page, and an HTTP API, for the lights that ledd drives.",
                     "ledd-web");
        define_options(app, options);
        try {
            app.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app.exit(error) == 0 ? EXIT_SUCCESS : exit_usage;
        }
    }
    if (options.state_directory.empty()) {
        options.state_directory = default_state_directory(options.user_bus);
    }
    if (options.set_password) {
        set_password(options.state_directory);
    } else {
        log::start(log::Level::info);
        serve(options);
    }
    return EXIT_SUCCESS;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        explain_resource_limits();
        return run(argc, argv);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "ledd-web: %s\n", error.what());
        return dynamic_cast<const InvalidInput*>(&error) != nullptr ? exit_usage : EXIT_FAILURE;
    }
}
