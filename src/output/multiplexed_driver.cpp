// Shift registers with a pulsed enable: grey by binary code modulation, scanned rows, or both.
#include <algorithm>
#include <array>
#include <utility>

#include "drivers.h"
#include "ledd/output/cycle.h"
#include "link.h"
#include "planes.h"

namespace ledd::output {
namespace {

class MultiplexedDriver final : public Driver {
public:
    MultiplexedDriver(const config::Chain& chain, hw::Port port)
        : wiring_(*config::enable_of<config::Multiplexed>(chain.wiring)),
          rows_(chain.scan_rows()),
          idle_pins_(config::hookup_of(chain.wiring).idle),
          link_(std::move(port), chain.wiring),
          planes_(chain),
          min_pulse_(min_enable_pulse(chain)),
          costs_(measure_costs()),
          cycle_(plan_cycle(costs_, wiring_.depth, rows_, wiring_.refresh_hz, min_pulse_)),
          period_s_(to_seconds(cycle_.length)) {}

    bool prioritize_thread() override { return link_.clock().prioritize_thread(); }

    void show(Levels levels, double duty) override {
        planes_.compute(levels.narrow);
        const bool any_on =
            std::ranges::any_of(levels.narrow, [](std::uint8_t level) { return level != 0; });
        unit_ = any_on ? std::chrono::duration_cast<Duration>(cycle_.unit * duty) : Duration{};
        refresh();
    }

    bool needs_refresh() const override { return unit_ > Duration{}; }

    // A cycle ends with the outputs off and no row driven, so it is safe to stop after any.
    void refresh() override {
        hw::Clock& clock = link_.clock();
        const Time start = clock.now();
        try {
            for (unsigned row = 0; row < rows_; ++row) {
                light_row(row);
            }
        } catch (const hw::Error&) {
            link_.disable_outputs();
            link_.set(row_pins, idle_pins_);
            throw;
        }
        link_.set(row_pins, idle_pins_);
        clock.wait_until(start + cycle_.length);
        clock.rest();
        note_rate(start);
    }

    double refresh_hz() const override { return 1 / period_s_; }
    double lit_share() const override { return cycle_.lit_share; }

private:
    static constexpr hw::Pins row_pins = ~hw::Pins{} << hw::pin::first_row_bit;

    /// With the outputs off and the planes still dark. The median ignores a pre-emption.
    Costs measure_costs() {
        const auto typical = [this](auto action) {
            std::array<Duration, 5> times{};
            for (Duration& time : times) {
                const Time start = link_.clock().now();
                action();
                time = link_.clock().now() - start;
            }
            std::ranges::sort(times);
            return times[times.size() / 2];
        };
        const Duration shift = typical([this] { link_.shift(planes_.at(0, 0)); });
        const Duration write = typical([this] { link_.pulse_latch(); }) / 2;
        link_.clock().rest();
        return {write, shift};
    }

    // Latch and rows move only while the outputs are off, so nothing ghosts. The longest plane
    // comes first: each then hides the shift of the next, and the shortest has none to hide.
    void light_row(unsigned row) {
        bool shifted = false;
        select_row(row);
        for (unsigned bit = wiring_.depth; bit-- > 0;) {
            if (!std::exchange(shifted, false)) {
                link_.shift(planes_.at(row, bit));
            }
            link_.pulse_latch();
            const Duration on_time = unit_ * (1U << bit);
            if (on_time < costs_.write + min_pulse_) {
                continue;
            }
            link_.enable_outputs();
            // The write that ends the pulse takes time too.
            const Time end = link_.clock().now() + on_time - costs_.write;
            if (bit > 0 && hides_shift(on_time, costs_)) {
                link_.shift(planes_.at(row, bit - 1));
                shifted = true;
            }
            link_.clock().wait_until(end);
            link_.disable_outputs();
        }
    }

    void select_row(unsigned row) {
        if (!wiring_.scan) {
            return;
        }
        hw::Pins active = row;
        if (wiring_.scan->select == config::Scan::Select::line_per_row) {
            // Two rows must never be driven at once, and lines do not switch together.
            link_.set(row_pins, idle_pins_);
            active = hw::Pins{1} << row;
        }
        link_.set(row_pins, idle_pins_ ^ active << hw::pin::first_row_bit);
    }

    /// From start to start, so that whatever happens between cycles counts.
    void note_rate(Time start) {
        constexpr double smoothing = 1.0 / 32;
        if (last_start_) {
            period_s_ += smoothing * (to_seconds(start - *last_start_) - period_s_);
        }
        last_start_ = needs_refresh() ? std::optional(start) : std::nullopt;
    }

    config::Multiplexed wiring_;
    unsigned rows_;
    hw::Pins idle_pins_;
    Link link_;
    Planes planes_;
    Duration min_pulse_;
    Costs costs_;
    Cycle cycle_;
    Duration unit_{};  ///< The cycle's, dimmed.
    double period_s_;
    std::optional<Time> last_start_;
};

}  // namespace

std::unique_ptr<Driver> make_multiplexed_driver(const config::Chain& chain, hw::Port port) {
    return std::make_unique<MultiplexedDriver>(chain, std::move(port));
}

}  // namespace ledd::output
