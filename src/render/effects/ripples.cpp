#include <algorithm>
#include <array>
#include <cmath>

#include "brush.h"
#include "catalog.h"
#include "chance.h"

namespace ledd::render::effects {
namespace {

struct Ring {
    float x;
    float y;
    float radius;
    Light color;
};

class Ripples : public Animation {
public:
    Ripples(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          period_(parameters.duration("period_ms")),
          reach_(static_cast<float>(parameters.count("size_pixels", 2 * feature_pixels(canvas)))) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        std::array<Ring, 5> rings{};
        for (std::size_t i = 0; i < rings.size(); ++i) {
            const Event drop = event_of(age, period_, i, rings.size(), canvas_);
            rings[i] = {.x = drop.x,
                        .y = drop.y,
                        .radius = drop.phase * reach_,
                        .color = dimmed(palette_.along(drop.lot), (1 - drop.phase * drop.phase) *
                                                                      saturated(12 * drop.phase))};
        }
        const float sharpness = 1 / std::max(reach_ / 12, 1.1F);
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            Light light{};
            for (const Ring& ring : rings) {
                const float dx = static_cast<float>(x) - ring.x;
                const float dy = static_cast<float>(y) - ring.y;
                const float crest =
                    1 - std::abs(std::sqrt(dx * dx + dy * dy) - ring.radius) * sharpness;
                if (crest > 0) {
                    light = brighter(light, dimmed(ring.color, crest));
                }
            }
            return light;
        });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Duration period_;
    float reach_;
};

}  // namespace

Effect ripples() {
    return {{"ripples",
             "Rings that spread from where drops fall",
             {palette("ice"), duration("period_ms", "3000"), pixels("size_pixels")}},
            make<Ripples>};
}

}  // namespace ledd::render::effects
