#include "ledd/output/painter.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ledd/power/budget.h"

namespace ledd::output {
namespace {

using namespace std::chrono_literals;

constexpr Duration animation_interval = 10ms;
/// Dithering is flicker unless it is fast.
constexpr Duration dither_interval = 2500us;

}  // namespace

Painter::Painter(const config::Chain& chain)
    : supply_(chain.supply),
      can_dim_(chain.can_dim()),
      dims_by_enable_(config::abilities_of(chain.wiring).dims_by_enable),
      corrector_(chain),
      meter_(power::load_of(chain), chain.scan_rows(), chain.max_level()),
      levels_(chain.levels(), chain.max_level()),
      dimmed_(dims_by_enable_ ? 0 : chain.levels(), chain.max_level()) {}

Wish Painter::compose(const Look& look, Time now, double lit_share) {
    look.scene.render(now, picture_);
    Wish wish{.next = look.next_change(now)};
    if (wish.next) {
        wish.next = std::max(*wish.next, now + animation_interval);
    }

    brightness_.resize(look.dimmers.size());
    std::ranges::transform(look.dimmers, brightness_.begin(),
                           [now](const Dimmer& dimmer) { return dimmer.level(now); });
    // Dimming by enable keeps every grey that the chain's few levels have. Enable may be tied low,
    // so dark is sent as levels too.
    if (dims_by_enable_) {
        duty_ = std::exchange(brightness_.front(), brightness_.front() > 0 ? 1 : 0);
    }
    corrector_.set_brightness(brightness_);
    if (levels_.write([this](auto levels) { return corrector_.correct(picture_, levels); })) {
        wish.next = now + dither_interval;
    }

    const power::Draw draw = meter_.measure(levels_);
    const double on_share = duty_ * lit_share;
    undimmed_ma_ = draw.ma * on_share;
    wish.bearable = draw.bearable < on_share ? draw.bearable / on_share : 1;
    wish.ma = can_dim_ ? undimmed_ma_ * wish.bearable : undimmed_ma_;
    return wish;
}

Painting Painter::finish(double granted_ma) {
    if (granted_ma >= undimmed_ma_) {
        return {.levels = levels_, .duty = duty_, .ma = undimmed_ma_};
    }
    const double factor = granted_ma / undimmed_ma_;
    if (dims_by_enable_) {
        return {.levels = levels_, .duty = duty_ * factor, .ma = granted_ma, .limiting = true};
    }
    const power::Draw draw =
        dimmed_.write([&](auto out) { return meter_.dim(levels_, factor, out); });
    return {.levels = dimmed_, .ma = draw.ma, .limiting = true};
}

std::optional<std::string> Painter::refusal(const Wish& wish, double room_ma) const {
    constexpr std::string_view remedy =
        "This chain cannot dim: light fewer outputs, or give it a pwm channel or a depth above 1";
    if (can_dim_) {
        return std::nullopt;
    }
    if (wish.bearable < 1) {
        return fmt::format("the frame would overheat a chip, which can bear {:.0f}% of it. {}",
                           std::floor(100 * wish.bearable), remedy);
    }
    if (!power::fits(wish.ma, room_ma)) {
        return fmt::format("the frame draws {:.1f} mA, and supply {} has {:.1f} mA for it. {}",
                           wish.ma, supply_, room_ma, remedy);
    }
    return std::nullopt;
}

}  // namespace ledd::output
