#include "ledd/hw/linux_board.h"

#include <pthread.h>
#include <sys/prctl.h>

#include <thread>

#include "ledd/hw/lines.h"
#include "ledd/hw/pwm.h"
#include "ledd/hw/spi.h"

namespace ledd::hw {
namespace {

using namespace std::chrono_literals;

class SystemClock final : public Clock {
public:
    Time now() override { return current_time(); }

    // A sleep ends late by a varying amount, so the last stretch is spent watching the clock.
    void wait_until(Time deadline) override {
        constexpr Duration wake_early = 100us;
        const Time start = now();
        if (!burst_start_) {
            burst_start_ = start;
        }
        if (deadline - start > wake_early) {
            std::this_thread::sleep_until(deadline - wake_early);
            slept_ += now() - start;
        }
        while (now() < deadline) {
        }
    }

    // A real-time thread that never sleeps starves a single core, until the kernel stops it for
    // 50 ms, perhaps with a row lit. Here the outputs are off.
    void rest() override {
        constexpr int least_sleep_divisor = 10;
        if (burst_start_) {
            std::this_thread::sleep_for((now() - *burst_start_) / least_sleep_divisor - slept_);
        }
        burst_start_.reset();
        slept_ = {};
    }

    bool prioritize_thread() override {
        prctl(PR_SET_TIMERSLACK, 1UL);
        // Well below the kernel's interrupt threads, which the SPI transfers depend on.
        const sched_param priority{.sched_priority = 10};
        return pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority) == 0;
    }

private:
    std::optional<Time> burst_start_;  ///< Only of a burst that keeps time.
    Duration slept_{};
};

}  // namespace

Port LinuxBoard::open(const config::Chain& chain) {
    if (const auto problem = bufsiz_problem(chain)) {
        throw Error(*problem);
    }
    const config::Hookup hookup = config::hookup_of(chain.wiring);
    Port port{.clock = std::make_unique<SystemClock>()};
    // Enable comes first: it holds the outputs off while the other pins settle.
    if (hookup.pwm != nullptr) {
        port.pwm = open_pwm(*hookup.pwm);
    }
    port.lines = open_lines(chain);
    if (hookup.spi != nullptr) {
        port.spi = open_spi(*hookup.spi);
    }
    return port;
}

}  // namespace ledd::hw
