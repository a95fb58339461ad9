#include "brush.h"
#include "catalog.h"
#include "chance.h"

namespace ledd::render::effects {
namespace {

class Confetti : public Animation {
public:
    Confetti(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          period_(parameters.duration("period_ms")),
          density_(parameters.share("density")) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const Beat beat = beat_of(age, period_);
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            // Each pixel's periods start at a time of their own.
            const std::size_t pixel = y * canvas_.width + x;
            const float phase = beat.phase + chance(pixel, 0);
            const double luck = dice(pixel, beat.count + (phase < 1 ? 1U : 2U));
            return luck < density_ ? dimmed(palette_.along(static_cast<float>(luck / density_)),
                                            1 - fraction(phase))
                                   : Light{};
        });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Duration period_;
    double density_;
};

}  // namespace

Effect confetti() {
    return {{"confetti",
             "Specks of a palette's colours flash and fade",
             {palette("party"), duration("period_ms", "1500"), share("density", "0.4")}},
            make<Confetti>};
}

}  // namespace ledd::render::effects
