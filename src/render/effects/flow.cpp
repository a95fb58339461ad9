#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Flow : public Animation {
public:
    Flow(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          course_(parameters, canvas),
          period_(parameters.duration("period_ms")),
          length_(static_cast<float>(parameters.count("length_pixels", course_.pixels()))) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const float start = 1 - beat_of(age, period_).phase;
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            return palette_.around(fraction(start + course_(x, y) / length_));
        });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Course course_;
    Duration period_;
    float length_;
};

}  // namespace

Effect flow() {
    return {{"flow",
             "A palette, drifting",
             {palette("ocean"), duration("period_ms", "8000"), pixels("length_pixels"),
              flag("reverse"), flag("vertical")}},
            make<Flow>};
}

}  // namespace ledd::render::effects
