#include <algorithm>
#include <cmath>

#include "brush.h"
#include "catalog.h"
#include "chance.h"

namespace ledd::render::effects {
namespace {

class Fireworks : public Animation {
public:
    Fireworks(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          period_(parameters.duration("period_ms")),
          reach_(
              static_cast<float>(parameters.count("size_pixels", 3 * feature_pixels(canvas) / 2))) {
    }

    void draw(Duration age, std::size_t first, Fine fine) const override {
        std::ranges::fill(fine, 0);
        constexpr std::size_t bursts = 3;
        for (std::size_t i = 0; i < bursts; ++i) {
            draw_burst(event_of(age, period_, i, bursts, canvas_), first, fine);
        }
    }

private:
    void draw_burst(const Event& burst, std::size_t first, Fine fine) const {
        const bool is_strip = canvas_.height == 1;
        const auto sparks =
            static_cast<unsigned>(is_strip ? 8 : std::clamp(2 * reach_, 10.F, 48.F));
        const float flash = saturated(1 - 8 * burst.phase);
        const Light color = mixed(palette_.along(burst.lot), {1, 1, 1, 0}, flash);
        for (unsigned spark = 0; spark < sparks; ++spark) {
            const float lot = chance(spark, static_cast<std::uint64_t>(burst.lot * 1e6F));
            const float turn = (static_cast<float>(spark) + lot) / static_cast<float>(sparks);
            const float speed = reach_ * (0.45F + 0.55F * fraction(37 * lot));
            // A spark's trail is where it was a moment ago.
            for (int trail = 0; trail < 4; ++trail) {
                const float time = std::max(burst.phase - 0.025F * static_cast<float>(trail), 0.F);
                const float radius = speed * (1 - (1 - time) * (1 - time) * (1 - time));
                const float x = burst.x + radius * (2 * wave(turn) - 1);
                const float y =
                    burst.y + radius * (2 * wave(turn + 0.25F) - 1) + 0.4F * reach_ * time * time;
                const float glow =
                    (1 - burst.phase * burst.phase) * (1 - 0.22F * static_cast<float>(trail));
                plot(x, is_strip ? 0 : y, dimmed(color, glow), first, fine);
            }
        }
    }

    void plot(float x, float y, const Light& light, std::size_t first, Fine fine) const {
        const long column = std::lround(x);
        const long row = std::lround(y);
        if (column < 0 || row < 0 || column >= static_cast<long>(canvas_.width) ||
            row >= static_cast<long>(canvas_.height)) {
            return;
        }
        const std::size_t pixel = row * canvas_.width + column;
        if (pixel >= first && pixel - first < fine.size() / canvas_.channels) {
            for (std::size_t channel = 0; channel < canvas_.channels; ++channel) {
                std::uint16_t& value = fine[(pixel - first) * canvas_.channels + channel];
                value = std::max(value, fine_of(light[channel], canvas_));
            }
        }
    }

    Canvas canvas_;
    Palette palette_;
    Duration period_;
    float reach_;
};

}  // namespace

Effect fireworks() {
    return {{"fireworks",
             "Bursts of sparks that sink and fade",
             {palette("rainbow"), duration("period_ms", "2500"), pixels("size_pixels")}},
            make<Fireworks>};
}

}  // namespace ledd::render::effects
