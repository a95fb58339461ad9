#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Wipe : public Animation {
public:
    Wipe(const Parameters& parameters, const Canvas& canvas)
        : canvas_(canvas),
          palette_(parameters.palette(canvas.channels)),
          course_(parameters, canvas),
          period_(parameters.duration("period_ms")) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const Beat beat = beat_of(age, period_);
        const Light coming = palette_[beat.count];
        const Light going = beat.count == 0 ? Light{} : palette_[beat.count - 1];
        const float edge = beat.phase * course_.length();
        shade(canvas_, first, fine, [&](std::size_t x, std::size_t y) {
            return mixed(going, coming, saturated(edge - course_(x, y)));
        });
    }

private:
    Canvas canvas_;
    Palette palette_;
    Course course_;
    Duration period_;
};

}  // namespace

Effect wipe() {
    return {
        {"wipe",
         "Each of a palette's colours sweeps over the one before",
         {palette("rainbow"), duration("period_ms", "2000"), flag("reverse"), flag("vertical")}},
        make<Wipe>};
}

}  // namespace ledd::render::effects
