#pragma once

#include <sys/types.h>
#include <systemd/sd-bus.h>

#include <cstdint>
#include <span>
#include <string>

#include "ledd/base/handle.h"
#include "probe.h"

namespace ledd::bench {

/// A daemon in a child process, with SM16704 chains named c0, c1 and so on, and a client of it.
class Session {
public:
    enum class Daemon { probed, simulated };

    /// With `buses` above 1, each chain is a span with that many parts of `pixels`.
    Session(Daemon daemon, std::size_t chains, std::size_t pixels, std::size_t buses = 1);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    void ping() const;
    void set_frame(std::span<const std::uint8_t> frame) const;
    Fd open_stream(std::size_t chain) const;
    std::uint64_t frames_sent(std::size_t chain) const;

    Readings& readings() const { return *readings_; }
    double cpu_seconds() const;
    /// A line of /proc/PID/status, such as "VmRSS".
    double status_kb(const std::string& key) const;
    /// Of all threads.
    double context_switches() const;

private:
    std::string config_file_;
    Readings* readings_;
    pid_t child_ = 0;
    Handle<sd_bus, sd_bus_flush_close_unref> bus_;
};

}  // namespace ledd::bench
