#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Cycle : public Animation {
public:
    Cycle(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          period_(parameters.duration("period_ms")) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const Light light = palette_.around(beat_of(age, period_).phase);
        shade(canvas_, first, fine, [&light](std::size_t, std::size_t) { return light; });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Duration period_;
};

}  // namespace

Effect cycle() {
    return {{"cycle",
             "All pixels pass through a palette together",
             {palette("rainbow"), duration("period_ms", "20000")}},
            make<Cycle>};
}

}  // namespace ledd::render::effects
