// Shift registers that hold one on/off picture. Enable is tied low, on a line, or on a PWM channel.
#include <algorithm>

#include "drivers.h"
#include "ledd/protocols/cycle.h"
#include "link.h"
#include "planes.h"

namespace ledd::output {
namespace {

class LatchedDriver final : public Driver {
public:
    LatchedDriver(const config::Chain& chain, hw::Port port)
        : link_(std::move(port), chain.wiring),
          planes_(chain),
          min_pulse_(protocols::min_enable_pulse(chain)),
          has_enable_line_(config::enable_of<config::Line>(chain.wiring) != nullptr) {}

    // Dim before the latch and brighten after it: no moment then draws more than both the old
    // picture and the new, and the noise that a chip powers up with is never seen.
    void show(Levels levels, double duty) override {
        planes_.compute(levels);
        if (duty < duty_) {
            set_duty(duty);
        }
        link_.shift(planes_.at(0, 0));
        link_.pulse_latch();
        if (duty > duty_) {
            set_duty(duty);
        }
        link_.clock().rest();
    }

private:
    void set_duty(double duty) {
        if (hw::PwmChannel* pwm = link_.pwm()) {
            pwm->set_low_time(low_time(duty, pwm->period()));
            if (duty < duty_) {
                // The hardware finishes the period that it is in.
                link_.clock().wait_until(link_.clock().now() + pwm->period());
            }
        } else if (has_enable_line_) {
            link_.set(hw::pin::enable, duty > 0 ? 0 : hw::pin::enable);
        }
        duty_ = duty;
    }

    /// Rounded down to where neither half of the period is too short a pulse.
    Duration low_time(double duty, Duration period) const {
        if (duty >= 1) {
            return period;
        }
        const Duration low =
            std::min(std::chrono::duration_cast<Duration>(period * duty), period - min_pulse_);
        return low < min_pulse_ ? Duration{} : low;
    }

    Link link_;
    Planes planes_;
    Duration min_pulse_;
    bool has_enable_line_;
    double duty_ = 0;
};

}  // namespace

std::unique_ptr<Driver> make_latched_driver(const config::Chain& chain, hw::Port port) {
    return std::make_unique<LatchedDriver>(chain, std::move(port));
}

}  // namespace ledd::output
