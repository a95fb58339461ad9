#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Stripes : public Animation {
public:
    Stripes(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          course_(parameters, canvas),
          step_(parameters.duration("step_ms")),
          length_(parameters.count("length_pixels", 3)) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const std::size_t repeat = length_ * palette_.size();
        const std::size_t shift =
            repeat - static_cast<std::size_t>(age / step_ % std::int64_t(repeat));
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            return palette_[(course_.index(x, y) + shift) / length_];
        });
    }

    std::optional<Duration> next_change(Duration age) const override {
        return next_step(age, step_);
    }

private:
    Canvas canvas_;
    Palette palette_;
    Course course_;
    Duration step_;
    std::size_t length_;
};

}  // namespace

Effect stripes() {
    return {{"stripes",
             "A palette's colours in turn, marching",
             {palette("christmas"), duration("step_ms", "200"), pixels("length_pixels"),
              flag("reverse"), flag("vertical")}},
            make<Stripes>};
}

}  // namespace ledd::render::effects
