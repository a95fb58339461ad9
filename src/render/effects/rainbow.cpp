#include <algorithm>
#include <array>
#include <cmath>

#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Rainbow : public Animation {
public:
    Rainbow(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          along_(parameters, canvas),
          period_(parameters.duration("period_ms")),
          length_(parameters.count("length_pixels", canvas.width)) {}

    // A pixel of one channel shows the red, which makes a travelling wave.
    void draw(Duration age, std::size_t first, Fine fine) const override {
        const double drift = phase_of(age, period_);
        for (std::size_t offset = 0; offset < fine.size(); offset += canvas_.channels, ++first) {
            const double turns =
                static_cast<double>(along_(first % canvas_.width)) / static_cast<double>(length_) -
                drift;
            const double hue = 6 * (turns - std::floor(turns));
            const std::array<double, 4> color{std::abs(hue - 3) - 1, 2 - std::abs(hue - 2),
                                              2 - std::abs(hue - 4), 0};
            for (std::size_t channel = 0; channel < canvas_.channels; ++channel) {
                const double value = std::clamp(color[channel], 0.0, 1.0);
                fine[offset + channel] = static_cast<std::uint16_t>(
                    to_fine(255) * (canvas_.has_grey ? value : std::round(value)));
            }
        }
    }

private:
    Canvas canvas_;
    Direction along_;
    Duration period_;
    std::size_t length_;
};

}  // namespace

Effect rainbow() {
    return {{"rainbow",
             "The spectrum, drifting",
             {duration("period_ms", "5000"), pixels("length_pixels"), flag("reverse")}},
            make<Rainbow>};
}

}  // namespace ledd::render::effects
