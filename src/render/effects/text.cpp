#include <fmt/core.h>

#include <algorithm>

#include "brush.h"
#include "catalog.h"
#include "ledd/base/error.h"
#include "ledd/render/font.h"

namespace ledd::render::effects {
namespace {

class Marquee : public Animation {
public:
    Marquee(const Parameters& parameters, const Canvas& canvas)
        : brush_(parameters, canvas),
          columns_(typeset(parameters.text("text"))),
          step_(parameters.duration("step_ms")),
          scroll_(parameters.flag("scroll")),
          width_(std::int64_t(canvas.width)) {
        std::size_t fitting = canvas.height / font_rows;
        if (!scroll_ && !columns_.empty()) {
            fitting = std::min(fitting, canvas.width / columns_.size());
        }
        scale_ = std::int64_t(parameters.count("scale", std::max<std::size_t>(fitting, 1),
                                               canvas.height / capital_rows));
        length_ = std::ssize(columns_) * scale_;
        top_ = std::max<std::int64_t>(
            (std::int64_t(canvas.height) - std::int64_t{font_rows} * scale_ + 1) / 2, 0);
    }

    void draw(Duration age, std::size_t first, std::span<std::uint16_t> fine) const override {
        // Scrolling text leaves on the left before it comes in again on the right.
        const std::int64_t left = scroll_ ? width_ - 1 - age / step_ % (width_ + length_)
                                          : std::max<std::int64_t>((width_ - length_) / 2, 0);
        brush_.paint(first, fine, [this, left](std::size_t x, std::size_t y) {
            return is_inked(std::int64_t(x) - left, std::int64_t(y) - top_) ? 1.0 : 0.0;
        });
    }

    std::optional<Duration> next_change(Duration age) const override {
        return scroll_ ? std::optional(next_step(age, step_)) : std::nullopt;
    }

private:
    bool is_inked(std::int64_t x, std::int64_t y) const {
        return x >= 0 && x < length_ && y >= 0 && y < std::int64_t{font_rows} * scale_ &&
               (columns_[static_cast<std::size_t>(x / scale_)] >> (y / scale_) & 1) != 0;
    }

    Brush brush_;
    std::vector<std::uint8_t> columns_;
    Duration step_;
    bool scroll_;
    std::int64_t width_;
    std::int64_t scale_ = 1;
    std::int64_t length_ = 0;
    std::int64_t top_ = 0;
};

std::unique_ptr<const Animation> make_text(const Parameters& parameters, const Canvas& canvas) {
    if (canvas.height < capital_rows) {
        throw InvalidInput(fmt::format("text needs a matrix of {} rows or more; this one is {}x{}",
                                       capital_rows, canvas.width, canvas.height));
    }
    return std::make_unique<Marquee>(parameters, canvas);
}

}  // namespace

Effect text() {
    return {{"text",
             "Text on a matrix",
             {{"text", "", ParameterType::text, 0, max_parameter_bytes},
              color(),
              background(),
              duration("step_ms", "60"),
              flag("scroll", "true"),
              pixels("scale")},
             true},
            make_text};
}

}  // namespace ledd::render::effects
