#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Breathe : public Animation {
public:
    Breathe(const Parameters& parameters, const Canvas& canvas)
        : brush_(parameters, canvas), period_(parameters.duration("period_ms")) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const double mix = swell(phase_of(age, period_));
        brush_.paint(first, fine, [mix](std::size_t, std::size_t) { return mix; });
    }

private:
    Brush brush_;
    Duration period_;
};

}  // namespace

Effect breathe() {
    return {{"breathe", "Swells and ebbs", {color(), background(), duration("period_ms", "4000")}},
            make<Breathe>};
}

}  // namespace ledd::render::effects
