#include <algorithm>

#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Scanner : public Animation {
public:
    Scanner(const Parameters& parameters, const Canvas& canvas)
        : brush_(parameters, canvas),
          course_(parameters, canvas),
          period_(parameters.duration("period_ms")),
          tail_(static_cast<float>(parameters.count("tail_pixels", course_.pixels() / 3 + 1))) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        // Out and back are one loop of twice the length, on which each pixel lies twice.
        const float loop = std::max(2 * (course_.length() - 1), 1.F);
        const float head = beat_of(age, period_).phase * loop;
        const auto glow = [&](float place) {
            const float behind = head - place + (head < place ? loop : 0);
            const float left = saturated(1 - behind / tail_);
            return std::max(left * left, behind - loop + 1);
        };
        brush_.paint(first, fine, [&](std::size_t x, std::size_t y) {
            return std::max(glow(course_(x, y)), glow(loop - course_(x, y)));
        });
    }

private:
    Brush brush_;
    Course course_;
    Duration period_;
    float tail_;
};

}  // namespace

Effect scanner() {
    return {{"scanner",
             "A light that sweeps to and fro",
             {color("red"), background(), duration("period_ms", "3000"), pixels("tail_pixels"),
              flag("reverse"), flag("vertical")}},
            make<Scanner>};
}

}  // namespace ledd::render::effects
