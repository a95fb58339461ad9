// Why a request is turned down, besides InvalidInput. Each becomes a D-Bus error of its own.
#pragma once

#include <stdexcept>

namespace ledd::daemon {

/// The chain's wiring cannot do it.
struct NotSupported : std::runtime_error {
    using runtime_error::runtime_error;
};

struct TooMany : std::runtime_error {
    using runtime_error::runtime_error;
};

/// The frame does not fit the supply or the package, and the chain cannot dim.
struct OverBudget : std::runtime_error {
    using runtime_error::runtime_error;
};

/// A reload failed when the old config could no longer run on.
struct HalfReloaded : std::runtime_error {
    using runtime_error::runtime_error;
};

/// One line for each error.
struct BadConfig : std::runtime_error {
    using runtime_error::runtime_error;
};

}  // namespace ledd::daemon
