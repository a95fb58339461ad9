#include "session.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <csignal>
#include <ctime>
#include <thread>
#include <vector>

#include "ledd/base/error.h"
#include "ledd/base/file.h"
#include "ledd/base/text.h"

namespace ledd::bench {
namespace {

constexpr const char* service = "io.ledd1";
constexpr const char* chain_interface = "io.ledd1.Chain";

std::string chain_path(std::size_t chain) {
    return fmt::format("/io/ledd1/chains/c{}", chain);
}

std::string beside_benchmark(const std::string& name) {
    const std::string self = real_path("/proc/self/exe");
    return self.substr(0, self.rfind('/') + 1) + name;
}

std::string strip_keys(std::size_t bus, std::size_t pixels) {
    return fmt::format(
        R"("chip": "SM16704", "count": {}, "color_order": "GRBW", "level_shifter": true,
                          "spi": {{"device": "/dev/spidev{}.0"}})",
        pixels, bus);
}

std::string config_text(std::size_t chains, std::size_t pixels, std::size_t buses) {
    std::vector<std::string> entries;
    for (std::size_t i = 0; i < chains; ++i) {
        std::vector<std::string> parts;
        for (std::size_t bus = i * buses; buses > 1 && parts.size() < buses; ++bus) {
            parts.push_back(fmt::format(R"("part{}")", bus));
            entries.push_back(
                fmt::format(R"({{"name": {}, {}}})", parts.back(), strip_keys(bus, pixels)));
        }
        entries.push_back(fmt::format(
            R"({{"name": "c{}", "gamma": 2.2, "brightness": 0.8, {}}})", i,
            buses > 1 ? R"("span": [)" + join(parts, ",") + "]" : strip_keys(i, pixels)));
    }
    return R"({"version": 1, "chains": [)" + join(entries, ",") + "]}";
}

double status_figure(const std::string& directory, const std::string& key) {
    const std::string status = read_attribute(directory + "/status").value_or("");
    return std::stod(status.substr(status.find("\n" + key + ":") + key.size() + 2));
}

}  // namespace

Session::Session(Daemon daemon, std::size_t chains, std::size_t pixels, std::size_t buses)
    : config_file_(beside_benchmark("bench.json")),
      readings_(new (mmap(nullptr, sizeof(Readings), PROT_READ | PROT_WRITE,
                          MAP_SHARED | MAP_ANONYMOUS, -1, 0)) Readings{}) {
    replace_file(config_file_, config_text(chains, pixels, buses));
    child_ = check_errno(fork(), "cannot fork");
    if (child_ == 0) {
        if (daemon == Daemon::probed) {
            run_probed_daemon(config_file_, *readings_);
        }
        dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
        execl(beside_benchmark("ledd").c_str(), "ledd", "--user", "--simulate", "--config",
              config_file_.c_str(), nullptr);
        std::_Exit(EXIT_FAILURE);
    }
    sd_bus* bus = nullptr;
    check_sd(sd_bus_open_user(&bus), "cannot reach the session bus");
    bus_.reset(bus);
    while (sd_bus_call_method(bus, service, "/", "org.freedesktop.DBus.Peer", "Ping", nullptr,
                              nullptr, "") < 0) {
        if (waitpid(child_, nullptr, WNOHANG) != 0) {
            throw std::runtime_error("the daemon did not start");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
}

Session::~Session() {
    kill(child_, SIGTERM);
    waitpid(child_, nullptr, 0);
    munmap(readings_, sizeof(Readings));
    unlink(config_file_.c_str());
}

void Session::ping() const {
    check_sd(sd_bus_call_method(bus_.get(), service, "/io/ledd1", "org.freedesktop.DBus.Peer",
                                "Ping", nullptr, nullptr, ""),
             "Ping");
}

void Session::set_frame(std::span<const std::uint8_t> frame) const {
    sd_bus_message* call = nullptr;
    check_sd(sd_bus_message_new_method_call(bus_.get(), &call, service, "/io/ledd1/chains/c0",
                                            chain_interface, "SetFrame"),
             "SetFrame");
    const Handle<sd_bus_message, sd_bus_message_unref> owner(call);
    check_sd(sd_bus_message_append_array(call, 'y', frame.data(), frame.size()), "SetFrame");
    check_sd(sd_bus_call(bus_.get(), call, 0, nullptr, nullptr), "SetFrame");
}

Fd Session::open_stream(std::size_t chain) const {
    sd_bus_message* reply = nullptr;
    check_sd(sd_bus_call_method(bus_.get(), service, chain_path(chain).c_str(), chain_interface,
                                "OpenStream", nullptr, &reply, "i", 1),
             "OpenStream");
    const Handle<sd_bus_message, sd_bus_message_unref> owner(reply);
    int fd = -1;
    check_sd(sd_bus_message_read(reply, "h", &fd), "OpenStream");
    return Fd(check_errno(dup(fd), "OpenStream"));
}

std::uint64_t Session::frames_sent(std::size_t chain) const {
    std::uint64_t frames = 0;
    check_sd(sd_bus_get_property_trivial(bus_.get(), service, chain_path(chain).c_str(),
                                         chain_interface, "FramesSent", nullptr, 't', &frames),
             "FramesSent");
    return frames;
}

double Session::cpu_seconds() const {
    clockid_t clock = 0;
    check_sd(-clock_getcpuclockid(child_, &clock), "cannot read the daemon's CPU time");
    timespec used{};
    check_errno(clock_gettime(clock, &used), "cannot read the daemon's CPU time");
    return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) * 1e-9;
}

double Session::status_kb(const std::string& key) const {
    return status_figure(fmt::format("/proc/{}", child_), key);
}

double Session::context_switches() const {
    const std::string tasks = fmt::format("/proc/{}/task/", child_);
    double switches = 0;
    for (const std::string& task : list_directory(tasks)) {
        switches += status_figure(tasks + task, "voluntary_ctxt_switches") +
                    status_figure(tasks + task, "nonvoluntary_ctxt_switches");
    }
    return switches;
}

}  // namespace ledd::bench
