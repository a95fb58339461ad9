#include <algorithm>

#include "brush.h"
#include "catalog.h"
#include "chance.h"

namespace ledd::render::effects {
namespace {

class Fire : public Animation {
public:
    Fire(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          course_(canvas, canvas.height > 1, parameters.flag("reverse") != (canvas.height > 1)),
          period_(parameters.duration("period_ms")),
          reach_(std::max(static_cast<float>(parameters.share("height")) * course_.length(), 1.F)) {
    }

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const Fixed time = drift_of(age, period_);
        // A tongue of flame is about twice as tall as it is wide.
        const float tall = std::max(reach_ / 3, 3.F);
        const Fixed up_step = step_for(tall);
        const Fixed side_step = step_for(tall / 1.8F);
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            const Fixed up = static_cast<Fixed>(course_.index(x, y)) * up_step - 3 * time;
            const Fixed side = static_cast<Fixed>(course_.across(x, y)) * side_step;
            const float fuel = 0.65F * smooth_noise(side, up, 2 * time) +
                               0.35F * smooth_noise(2 * side, 2 * up - 2 * time, 3 * time);
            const float risen = course_(x, y) / reach_;
            return palette_.along(0.72F + 0.35F * fuel - risen * (1.65F - 1.55F * fuel) -
                                  0.1F * risen * risen);
        });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Course course_;
    Duration period_;
    float reach_;
};

}  // namespace

Effect fire() {
    return {
        {"fire",
         "Flames that rise from the bottom, or from the start of a strip",
         {palette("fire"), duration("period_ms", "1200"), share("height", "0.8"), flag("reverse")}},
        make<Fire>};
}

}  // namespace ledd::render::effects
