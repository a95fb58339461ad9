#include <algorithm>

#include "brush.h"
#include "catalog.h"

namespace ledd::render::effects {
namespace {

class Progress : public Animation {
public:
    Progress(const Parameters& parameters, const Canvas& canvas)
        : brush_(parameters, canvas),
          along_(parameters, canvas),
          length_(parameters.number("percent") * static_cast<double>(canvas.width) / 100) {}

    void draw(Duration /*age*/, std::size_t first, Fine fine) const override {
        brush_.paint(first, fine, [this](std::size_t x, std::size_t) {
            return std::clamp(length_ - static_cast<double>(along_(x)), 0.0, 1.0);
        });
    }

    std::optional<Duration> next_change(Duration /*age*/) const override { return std::nullopt; }

private:
    Brush brush_;
    Direction along_;
    double length_;
};

}  // namespace

Effect progress() {
    return {
        {"progress",
         "A bar",
         {{"percent", "", ParameterType::number, 0, 100}, color(), background(), flag("reverse")}},
        make<Progress>};
}

}  // namespace ledd::render::effects
