#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Blink : public Animation {
public:
    Blink(const Parameters& parameters, const Canvas& canvas)
        : brush_(parameters, canvas),
          period_(parameters.duration("period_ms")),
          lit_(std::chrono::round<Duration>(period_ * parameters.share("duty"))) {}

    void draw(Duration age, std::size_t first, Fine fine) const override {
        const double mix = age % period_ < lit_ ? 1 : 0;
        brush_.paint(first, fine, [mix](std::size_t, std::size_t) { return mix; });
    }

    std::optional<Duration> next_change(Duration age) const override {
        const Duration into = age % period_;
        return age - into + (into < lit_ ? lit_ : period_);
    }

private:
    Brush brush_;
    Duration period_;
    Duration lit_;
};

}  // namespace

Effect blink() {
    return {{"blink",
             "On and off",
             {color(), background(), duration("period_ms", "1000"), share("duty", "0.5")}},
            make<Blink>};
}

}  // namespace ledd::render::effects
