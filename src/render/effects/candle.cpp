#include <algorithm>

#include "brush.h"
#include "catalog.h"
#include "chance.h"

namespace ledd::render::effects {
namespace {

class Candle : public Animation {
public:
    Candle(const Parameters& parameters, const Canvas& canvas)
        : brush_(parameters, canvas),
          period_(parameters.duration("period_ms")),
          flicker_(static_cast<float>(parameters.share("flicker"))),
          size_(parameters.count("size_pixels", std::max(canvas.width, canvas.height))) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const Fixed time = drift_of(age, period_);
        const Fixed slow = drift_of(age, 6 * period_);
        brush_.paint(first, fine, [&](std::size_t x, std::size_t y) {
            const auto column = static_cast<Fixed>(x / size_) * cell;
            const auto row = static_cast<Fixed>(y / size_) * cell;
            // A flame burns calmly for a while, and then a draught catches it.
            const float draught = smooth_noise(column, row + 999 * cell, slow);
            return 1 - flicker_ * (0.25F + 0.75F * draught) * smooth_noise(column, row, 3 * time);
        });
    }

private:
    Brush brush_;
    Duration period_;
    float flicker_;
    std::size_t size_;
};

}  // namespace

Effect candle() {
    return {{"candle",
             "Flickers as flames do",
             {color("#ff8018"), background(), duration("period_ms", "400"), share("flicker", "0.6"),
              pixels("size_pixels")}},
            make<Candle>};
}

}  // namespace ledd::render::effects
