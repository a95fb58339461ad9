// From a scene to the levels that a driver takes, within a current that is granted in between.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ledd/base/levels.h"
#include "ledd/output/look.h"
#include "ledd/power/meter.h"
#include "ledd/render/corrector.h"
#include "ledd/render/scene.h"

namespace ledd::output {

/// Currents leave out the chips' own.
struct Wish {
    double ma = 0;             ///< Already cut to what the packages can bear, if the chain can dim.
    double bearable = 1;       ///< The share of the picture that they can bear.
    std::optional<Time> next;  ///< When to compose again, though nothing is asked.
};

struct Painting {
    Levels levels;
    double duty = 1;
    double ma = 0;
    bool limiting = false;
};

/// Does not allocate after the first picture.
class Painter {
public:
    explicit Painter(const config::Chain& chain);

    Wish compose(const Look& look, Time now, double lit_share);

    /// What was last composed, dimmed to fit. Good until the next call.
    Painting finish(double granted_ma);

    /// For a chain that cannot dim: why `wish` cannot be shown, or nothing if it can.
    std::optional<std::string> refusal(const Wish& wish, double room_ma) const;

    double idle_ma() const { return meter_.load().idle_ma; }

private:
    std::string supply_;
    bool can_dim_;
    bool dims_by_enable_;
    render::Corrector corrector_;
    power::Meter meter_;
    render::Picture picture_;
    std::vector<double> brightness_;
    LevelBuffer levels_;
    LevelBuffer dimmed_;
    double duty_ = 1;
    double undimmed_ma_ = 0;
};

}  // namespace ledd::output
