#include <algorithm>

#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Gradient : public Animation {
public:
    Gradient(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          course_(parameters, canvas) {}

    void draw(Duration /*age*/, std::size_t first, Fine fine) const override {
        const float step = 1 / std::max(course_.length() - 1, 1.F);
        shade(canvas_, first, fine,
              [&](std::size_t x, std::size_t y) { return palette_.along(course_(x, y) * step); });
    }

    std::optional<Duration> next_change(Duration /*age*/) const override { return std::nullopt; }

private:
    Canvas canvas_;
    Palette palette_;
    Course course_;
};

}  // namespace

Effect gradient() {
    return {{"gradient",
             "A palette from end to end, still",
             {palette("sunset"), flag("reverse"), flag("vertical")}},
            make<Gradient>};
}

}  // namespace ledd::render::effects
