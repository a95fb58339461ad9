#include <cmath>

#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Plasma : public Animation {
public:
    Plasma(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          period_(parameters.duration("period_ms")),
          size_(static_cast<float>(parameters.count("size_pixels", feature_pixels(canvas)))) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const float time = beat_of(age, period_).phase;
        const float step = 0.25F / size_;
        const float middle_x = static_cast<float>(canvas_.width) * step * wave(time);
        const float middle_y = static_cast<float>(canvas_.height) * step * wave(2 * time + 0.25F);
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            const float u = static_cast<float>(x) * step;
            const float v = static_cast<float>(y) * step;
            const float radius =
                std::sqrt((u - middle_x) * (u - middle_x) + (v - middle_y) * (v - middle_y));
            const float sum = wave(u + 2 * time) + wave(1.3F * v + 3 * (1 - time)) +
                              wave(0.6F * (u + v) + 1 - time) +
                              wave(1.4F * radius + 4 * (1 - time));
            return palette_.around(fraction(0.45F * sum + time));
        });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Duration period_;
    float size_;
};

}  // namespace

Effect plasma() {
    return {{"plasma",
             "Waves of colour that run through each other",
             {palette("party"), duration("period_ms", "20000"), pixels("size_pixels")}},
            make<Plasma>};
}

}  // namespace ledd::render::effects
