// The daemon's own code on an instrumented board. The simulator will not do for measuring cost:
// its chip models take far more time than ledd does.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string>

#include "ledd/base/time.h"

namespace ledd::bench {

/// In memory that the benchmark shares with its child.
struct Readings {
    std::atomic<Time> transfer_started;
    std::atomic<std::uint64_t> transfers;
    std::atomic<std::uint64_t> allocations;  ///< By operator new, on every thread.
    std::atomic<bool> takes_wire_time;
    /// When each of the first buses started each of its first transfers.
    std::array<std::array<std::atomic<Time>, 1024>, 4> starts;
};

/// For this process, from now on.
void count_allocations_in(Readings& readings);

[[noreturn]] void run_probed_daemon(const std::string& config_file, Readings& readings);

}  // namespace ledd::bench
